//! Word alignment on public corpora, against people's reference links and other aligners' figures.

use tolmach::core::Alignment;

use crate::common::Folder;
use crate::write_head;

const HANSARDS: &str = "data/hansards/corpus.fr.gz data/hansards/corpus.en.gz";

fn error_rate(folder: &Folder, arguments: &str, corpus: &str) -> f64 {
    folder.write("links", folder.run(&format!("align {arguments}")));
    folder.figure(&format!("aer data/{corpus}/test.gold links"), "/aer")
}

/// Checks a model's forward, reverse and symmetrised error rates, on the lines with references.
fn check_classic_model(model: &str, pairs: usize, limits: [f64; 3]) {
    let folder = Folder::new();
    write_head(&folder, "data/hansards/corpus", "gz", pairs);
    folder.run(&format!("align fr en --model {model} --save model"));
    write_head(&folder, "data/hansards/corpus", "gz", 447);
    for (direction, limit) in ["forward", "reverse", "both"].into_iter().zip(limits) {
        let found =
            error_rate(&folder, &format!("fr en --load model --direction {direction}"), "hansards");
        assert!(found <= limit, "{direction}: {found}");
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_default_aligns_hansards_well_however_it_is_run() {
    let folder = Folder::new();
    let found = error_rate(&folder, &format!("{HANSARDS} --save model"), "hansards");
    assert!(found < 4.6, "{found}");
    assert_eq!(folder.figure("aer data/hansards/test.wpt links --transpose", "/aer"), found);
    for flags in
        ["--load model --threads 1", "--load model --threads 5", "--memory 150M --threads 3"]
    {
        assert!(
            folder.run(&format!("align {HANSARDS} {flags}")).as_bytes() == folder.read("links"),
            "{flags}"
        );
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_default_aligns_small_corpora_well() {
    for (language, limit) in [("es", 15.5), ("ru", 18.0)] {
        let corpus = format!("xl-wa/{language}");
        let found = error_rate(
            &Folder::new(),
            &format!("data/{corpus}/corpus.en data/{corpus}/corpus.{language}"),
            &corpus,
        );
        assert!(found <= limit, "{language}: {found}");
    }
}

/// Downloads the encoder, unless it is in the user's cache.
#[cfg(feature = "encoder")]
#[test]
#[ignore = "needs TOLMACH_DATA"]
fn an_encoder_and_reference_links_lower_the_error_rate() {
    let encoder = "--encoder sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2";
    for (corpus, sides, limits) in [
        ("xl-wa/es", ["en", "es"], [12.0, 10.5]),
        ("xl-wa/ru", ["en", "ru"], [13.5, 12.0]),
        ("hansards", ["fr.gz", "en.gz"], [4.1, 3.8]),
    ] {
        let (folder, texts) =
            (Folder::new(), sides.map(|side| format!("data/{corpus}/corpus.{side}")));
        folder.run(&format!("align {} --save model", texts.join(" ")));
        let [test, dev] =
            ["test", "dev"].map(|set| folder.lines(&format!("data/{corpus}/{set}.gold")).len());
        for (side, text) in texts.iter().enumerate() {
            let lines = folder.lines(text);
            folder.write(&format!("test{side}"), lines[..test].join("\n"));
            folder.write(&format!("dev{side}"), lines[test..][..dev].join("\n"));
        }
        let gold = format!("--gold dev0 dev1 data/{corpus}/dev.gold");
        for (flags, limit) in ["", &gold].into_iter().zip(limits) {
            let found =
                error_rate(&folder, &format!("test0 test1 --load model {encoder} {flags}"), corpus);
            assert!(found < limit, "{corpus} {flags}: {found}");
        }
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_diagonal_model_is_no_worse_than_fast_align() {
    check_classic_model("diagonal", 100_484, [17.3, 18.2, 17.0]);
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn model_4_on_a_quarter_of_the_corpus_is_no_worse_than_mgiza_on_all() {
    check_classic_model("ibm4", 25_000, [13.4, 14.6, 11.1]);
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn symmetrising_gives_the_links_of_moses() {
    let folder = Folder::new();
    let ours = folder
        .run("symmetrize data/moses-small/en-fr.A3.final.gz data/moses-small/fr-en.A3.final.gz");
    let theirs = folder.lines("data/moses-small/aligned.grow-diag-final-and.gz");
    let in_order = |line: &String| line.parse::<Alignment>().unwrap().to_string();
    assert_eq!(ours.lines().collect::<Vec<_>>(), theirs.iter().map(in_order).collect::<Vec<_>>());
}

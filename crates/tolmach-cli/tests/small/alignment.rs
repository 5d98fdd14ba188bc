//! The commands for word alignment.

use crate::common::Folder;

const LINKS: &str = "0-0 1-1\n0-0 1-1\n\n0-0 1-1\n";

fn with_corpus() -> Folder {
    let folder = Folder::new();
    folder.write("de", "das haus\ndas buch\n\nein buch\n");
    folder.write("en", "the house\nthe book\nalone\na book\n");
    folder.write(
        "both",
        "das haus ||| the house\ndas buch ||| the book\n ||| alone\nein buch ||| a book\n",
    );
    folder
}

#[test]
fn a_saved_model_aligns_old_and_new_text() {
    let folder = with_corpus();
    let trained = folder.run("align de en --save model --scores");
    assert_eq!(folder.run("align both --load model --scores --threads 3"), trained);
    assert_eq!(trained.lines().nth(2), Some(" ||| 0.000 |||"));
    assert_eq!(folder.run("align de en --load model --memory 1G"), LINKS);
    assert_eq!(folder.json("info model")["model"], "joint");

    folder.write(
        "new",
        format!(
            "{}||| {}\nein ||| {}\n",
            "ein haus ".repeat(1000),
            "a house ".repeat(1000),
            "a ".repeat(50)
        ),
    );
    let links = folder.run("align new --load model");
    assert_eq!(links.lines().count(), 2);
    assert_eq!(folder.run("align new --memory 1M").lines().count(), 2);
}

#[test]
fn fast_aligns_flags_are_understood() {
    let folder = with_corpus();
    for (theirs, ours) in [("", "forward"), ("-r", "reverse")] {
        let [theirs, ours] = [
            format!("align -i both -d -o -v {theirs}"),
            format!("align de en --model diagonal --direction {ours}"),
        ]
        .map(|arguments| folder.output(&arguments));
        assert!(theirs.status.success() && theirs == ours);
        assert!(
            String::from_utf8_lossy(&theirs.stderr)
                .contains("iteration 4: diagonal, log likelihood")
        );
    }
}

#[test]
fn every_format_feeds_the_other_commands() {
    let folder = with_corpus();
    folder.write("gold", LINKS);
    for format in ["lines", "a3", "wpt"] {
        folder.write(
            "forward",
            folder.run(&format!("align de en --direction forward --format {format}")),
        );
        assert_eq!(folder.figure("aer gold forward", "/aer"), 0.0);
        assert_eq!(folder.run("symmetrize forward gold --method intersection"), LINKS);
        assert_eq!(
            folder.run("show de en --alignment forward --line 4"),
            "■ · ein\n· ■ buch\n│ book\na\n"
        );
        folder.run("phrases extract de en --alignment forward -o .");
        assert_eq!(folder.lines("phrase-table").len(), 7);
    }
    folder.run("show both --svg picture.svg");
    assert!(folder.lines("picture.svg")[0].starts_with("<svg"));
}

#[test]
fn a_dictionary_comes_out_and_goes_back_in() {
    let folder = with_corpus();
    let words = folder.run("dictionary de en");
    assert_eq!(
        words,
        "buch\tbook\t0.6667\t2\t1.0000\t1.0000\ndas\tthe\t0.6667\t2\t1.0000\t1.0000\n"
    );
    folder.write("words", words);
    folder.write("swapped", "buch das ||| the book");
    assert_eq!(folder.run("align swapped --dictionary words"), "0-1 1-0\n");
}

#[test]
fn misuse_is_explained() {
    let folder = with_corpus();
    folder.run("align de en --model ibm4 --direction forward --save model");
    folder.write("a3", folder.run("align de en --load model --format a3"));
    folder.write("short", "0-0\n");
    for (arguments, code, message) in [
        ("align de en --load model --direction both", 2, "one direction"),
        ("align de en --load model --model hmm", 2, "cannot be used with"),
        ("align de en --direction forward --symmetrize union", 2, "both directions"),
        ("align de en --threshold 2", 2, "from 0 to 1"),
        ("align de en --schedule ibm1:0", 2, "each stage an iteration"),
        ("align de en --memory lots", 2, "as in 500M"),
        ("align de en --save en", 2, "is an input"),
        ("align de short --load model", 1, "de has 4 lines but short has 1"),
        ("align de en --load de", 1, "not a Tolmach model"),
        ("translate -m model de", 1, "kind `aligner`"),
        ("symmetrize a3 a3", 1, "sides exchanged"),
        ("symmetrize a3 short", 1, "a3 has 4 sentence pairs but short has 1"),
        ("show de en --line 5", 1, "no line 5"),
    ] {
        folder.fails(arguments, code, message);
    }
}

#[test]
fn reference_links_are_learned_saved_and_checked() {
    let folder = with_corpus();
    folder.write("gold.de", "ein haus\n".repeat(20));
    folder.write("gold.en", "a house\n".repeat(20));
    folder.write("gold", "0-0 1-1\r\n".repeat(20) + "\r\n");
    let align = "align de en --gold gold.de gold.en gold";
    assert_eq!(folder.run(&format!("{align} --save model")), LINKS);
    assert_eq!(folder.run("align de en --load model"), LINKS);
    assert_eq!(folder.run("align de en --load model --threshold 1"), "\n".repeat(4));
    assert_eq!(folder.run("show de en --load model"), folder.run("show de en"));
    folder.write("tagged", "ein <b>haus</b>\n".repeat(20));
    assert_eq!(folder.run("project tagged gold.en --load model"), "a <b>house</b>\n".repeat(20));
    folder.fails("align de en --load model --direction forward", 2, "both directions");
    folder.fails(&format!("{align} --direction reverse"), 2, "both directions");
    folder.write("gold", "0-0 1-1\n");
    folder.fails(align, 1, "20");
    folder.fails("align de en --gold gold.de gold.en en", 1, "line 1");
}

#[cfg(feature = "encoder")]
#[test]
fn an_aligner_opens_only_with_the_encoder_that_it_was_saved_with() {
    let (folder, fixtures) =
        (with_corpus(), concat!(env!("CARGO_MANIFEST_DIR"), "/../tolmach-encoder/tests/fixtures"));
    std::fs::create_dir(folder.path("bert")).unwrap();
    for file in ["config.json", "tokenizer.json", "model.safetensors"] {
        folder.write(
            &format!("bert/{file}"),
            std::fs::read(format!("{fixtures}/bert/{file}")).unwrap(),
        );
    }
    let trained = folder.run("align de en --encoder bert --scores --save model");
    assert_ne!(trained, folder.run("align de en --scores"));
    assert_eq!(folder.run("align de en --encoder bert --scores --load model --threads 3"), trained);
    folder.fails("align de en --load model", 2, "the same --encoder");
    folder.fails("align de en --load model --encoder bert --encoder-layers 1", 2, "of 2 layers");
    folder.fails("align de en --encoder ./missing", 1, "neither a folder");
    folder.fails("align de en --encoder .", 1, "config.json");
}

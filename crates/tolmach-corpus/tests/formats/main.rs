//! Corpora in one file, as tools and people save them. All samples are model-written.

mod budget;
mod po;
mod tables;
#[cfg(feature = "xml")]
mod tmx;
#[cfg(feature = "xml")]
mod xliff;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_corpus::*;
use tolmach_io::reduce::Sharding;
use tolmach_io::{LineReader, ReadSettings};

type Outcome = Result<(Vec<String>, String), String>;

/// The pairs as `source>target`, and the summary. `choices` are such as `fr>en` and `#2,1`.
fn read_as(name: &str, bytes: impl AsRef<[u8]>, choices: &str) -> Outcome {
    let mut settings = CorpusSettings::default();
    let pair =
        |text: &str, mark| <[&str; 2]>::from(text.split_once(mark).unwrap()).map(String::from);
    match choices.strip_prefix('#') {
        Some(columns) => settings.columns = Some(pair(columns, ',')),
        None if choices == "fuzzy" => settings.keep_fuzzy = true,
        None if choices.is_empty() => {}
        None => {
            settings.languages =
                pair(choices, '>').map(|code| Some(code).filter(|code| !code.is_empty()))
        }
    }
    let read = |sharding: &Sharding| {
        let bytes = std::io::Cursor::new(bytes.as_ref().to_vec());
        let lines = LineReader::new(bytes, name, &ReadSettings::default()).unwrap();
        let reader = PairReader::one_file_within(lines, &settings, sharding)?;
        let summary = reader.report().map(ReadReport::summary).unwrap_or_default();
        Ok((reader.read_all()?, summary))
    };
    let [whole, spilled, cut] =
        [Sharding::default(), Sharding::within(Some(0), None), Sharding::of_words(3)].map(
            |sharding| read(&sharding).map_err(|error: tolmach_corpus::Error| error.to_string()),
        );
    assert_eq!([&spilled, &cut], [&whole; 2]);
    let (corpus, summary) = whole?;
    Ok((corpus.pairs().map(|(source, target)| format!("{source}>{target}")).collect(), summary))
}

fn pairs(text: &str, choices: &str) -> Vec<String> {
    read_as("file", text, choices).unwrap().0
}

fn fails(text: impl AsRef<[u8]>, choices: &str, expected: &str) {
    let error = read_as("file", text, choices).unwrap_err();
    assert!(error.contains(expected), "{error}");
}

/// The pairs of `text`, which must be the same however the file is saved.
fn pairs_however_saved(text: &str, choices: &str) -> Vec<String> {
    let expected = pairs(text, choices);
    let marked = format!("\u{feff}{text}");
    for bytes in [
        text.replace('\n', "\r\n").into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        text.replace('é', "e\u{301}").into_bytes(),
        #[cfg(feature = "encodings")]
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        #[cfg(feature = "encodings")]
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into_bytes(),
    ] {
        assert_eq!(read_as("file", &bytes, choices).unwrap().0, expected, "{bytes:?}");
    }
    expected
}

fn summary(text: &str, choices: &str) -> String {
    read_as("file", text, choices).unwrap().1
}

#[test]
#[cfg(not(feature = "xml"))]
fn tmx_and_xliff_name_the_missing_feature() {
    fails("<tmx></tmx>", "", "needs support for TMX");
    fails("<tmx></tmx>", "", "feature `xml`");
    fails("<xliff version='2.0'></xliff>", "", "feature `xml`");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn what_is_written_is_read(words in prop::collection::vec(["[a\"'=@<&,|é-]{1,4}( [b\";>]{1,3})?"; 2], 1..6)) {
        let corpus = ParallelCorpus::from_pairs(words.iter().map(|[source, target]| (source, target)));
        let expected = Vec::from_iter(words.iter().map(|pair| pair.join(">")));
        let tsv = Vec::from_iter(corpus.tsv_lines());
        prop_assert!(tsv.iter().flat_map(|line| line.split('\t')).all(|cell| !cell.starts_with(['=', '@', '-'])));
        prop_assert_eq!(&read_as("a.tsv", tsv.join("\n"), "").unwrap().0, &expected);
        #[cfg(feature = "xml")]
        prop_assert_eq!(pairs(&Vec::from_iter(corpus.tmx_lines(["fr", "en"])).join("\n"), ""), expected);
    }
}

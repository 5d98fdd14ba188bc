//! Files that are larger than the memory budget.

use std::io::Cursor;

use tolmach_corpus::{CorpusSettings, Lines, PairReader};
use tolmach_io::reduce::Sharding;
use tolmach_io::{LineReader, ReadSettings};

const PAIRS: usize = 6000;

fn open(name: &str, text: &str) -> LineReader {
    LineReader::new(Cursor::new(text.to_owned()), name, &ReadSettings::default()).unwrap()
}

/// In each, a source has two spaces in a row.
fn files() -> Vec<(&'static str, String)> {
    let body = |entry: &str| {
        String::from_iter((0..PAIRS).map(|at| {
            entry.replace("{s}", &format!("café  {at}")).replace("{t}", &format!("coffee {at}"))
        }))
    };
    vec![
        ("a.tsv", body("{s}\t{t}\n")),
        ("a.csv", body("\"{s}\",{t}\n")),
        ("a.jsonl", body("{\"fr\": \"{s}\", \"en\": \"{t}\"}\n")),
        ("a.po", body("msgid \"{s}\"\nmsgstr \"{t}\"\n\n")),
        #[cfg(feature = "xml")]
        (
            "a.tmx",
            format!(
                "<tmx>{}</tmx>",
                body(
                    "<tu><tuv lang='fr'><seg>{s}</seg></tuv><tuv lang='en'><seg>{t}</seg></tuv></tu>\n"
                )
            ),
        ),
        #[cfg(feature = "xml")]
        (
            "a.xlf",
            format!(
                "<xliff>{}</xliff>",
                body("<trans-unit><source>{s}</source><target>{t}</target></trans-unit>\n")
            ),
        ),
    ]
}

#[test]
fn every_format_comes_through_the_disk_whole_and_in_order() {
    let sharding = &Sharding::within(Some(0), None);
    for (name, text) in files() {
        let reader =
            PairReader::one_file_within(open(name, &text), &CorpusSettings::default(), sharding);
        let shards = reader.unwrap().read_shards(sharding, |shard| shard).unwrap();
        assert!(shards.count() > 10, "{name}");
        let mut at = 0;
        let visited = shards.for_each(|key, shard| {
            assert_eq!(key, at, "{name}");
            for (index, pair) in shard.pairs().enumerate() {
                assert_eq!(pair, (&*format!("café {at}"), &*format!("coffee {at}")), "{name}");
                assert_eq!(shard.written_form(index).unwrap().0, format!("café  {at}"), "{name}");
                at += 1;
            }
            Ok::<(), tolmach_io::Error>(())
        });
        assert_eq!((visited.ok(), at), (Some(()), PAIRS), "{name}");
    }
}

#[test]
fn a_folder_that_cannot_be_written_is_an_error() {
    let sharding = &Sharding::within(Some(0), Some("no such folder".into()));
    for (name, text) in files() {
        let reader =
            PairReader::one_file_within(open(name, &text), &CorpusSettings::default(), sharding);
        let error = reader.err().expect(name).to_string();
        assert!(error.contains("a temporary file in no such folder"), "{name}: {error}");
    }
}

#[test]
fn one_side_is_cut_into_shards() {
    let (text, sharding) = ("a b c d e\n\nf\ng h i j k l\nm", &Sharding::of_words(3));
    let whole = Lines::read(open("a", text)).unwrap();
    for shards in [Lines::read_shards(open("a", text), sharding), whole.to_shards(sharding)] {
        let shards = shards.unwrap();
        assert!(shards.count() > 1);
        let all = shards.gather(|all, shard| shard.iter().for_each(|line| all.push(line)));
        assert_eq!(*all.unwrap(), whole);
    }
}

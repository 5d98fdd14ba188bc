//! Small random corpora, and tables as maps that are easy to compare.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::collections::BTreeMap;

use proptest::{collection::vec, prelude::*};
use tolmach_core::{Alignment, Bitext, Link, Monitor, PhraseTable, Vocabulary, WordId};
use tolmach_io::{LineReader, ReadSettings};
use tolmach_phrase::{ExtractionSettings, MosesReader, Table};

/// By source and target phrase, p(f|e) and p(e|f).
pub(crate) type Probabilities = BTreeMap<(String, String), [f64; 2]>;

#[derive(Debug)]
pub(crate) struct Corpus {
    pub(crate) bitext: Bitext,
    pub(crate) links: Vec<Alignment>,
}

impl Corpus {
    pub(crate) fn new(pairs: &[(&str, &str, &str)]) -> Self {
        Self {
            bitext: Bitext::from_tokenized(pairs.iter().map(|pair| (pair.0, pair.1))),
            links: pairs.iter().map(|pair| pair.2.parse().unwrap()).collect(),
        }
    }

    pub(crate) fn extract(&self, max_length: usize) -> Table {
        let mut settings = ExtractionSettings::default();
        (settings.max_length, settings.keep_counts) = (max_length, true);
        Table::extract(&self.bitext, &self.links, &[], &settings, &Monitor::default()).unwrap()
    }
}

/// Links are sparse, so that there are many unlinked words and many segmentations.
pub(crate) fn corpus() -> impl Strategy<Value = Corpus> {
    let pair = ("([ab] ){1,5}", "([xy] ){1,7}", vec((0..5usize, 0..7usize), 0..5));
    vec(pair, 1..8).prop_map(|pairs| {
        let links = pairs.iter().map(|(source, target, links)| {
            links
                .iter()
                .map(|(i, j)| Link::new(i % (source.len() / 2), j % (target.len() / 2)))
                .collect()
        });
        let bitext = Bitext::from_tokenized(pairs.iter().map(|pair| (&pair.0, &pair.1)));
        Corpus { bitext, links: links.collect() }
    })
}

pub(crate) fn spelled(words: &[WordId], vocabulary: &Vocabulary) -> String {
    Vec::from_iter(words.iter().map(|&word| vocabulary.word(word).unwrap())).join(" ")
}

/// Goes by way of look-ups, so that it checks the table's index too.
pub(crate) fn probabilities(table: &Table) -> Probabilities {
    let entries = table.entries().flat_map(|entry| table.entries_of(entry.source()));
    let found = Probabilities::from_iter(entries.map(|entry| {
        let source = spelled(entry.source(), table.source_vocabulary());
        (
            (source, spelled(entry.target(), table.target_vocabulary())),
            entry.probabilities().map(f64::from),
        )
    }));
    assert_eq!(found.len(), table.len());
    found
}

pub(crate) fn assert_close(found: &Probabilities, expected: &Probabilities) {
    assert_eq!(Vec::from_iter(found.keys()), Vec::from_iter(expected.keys()));
    for ((pair, found), expected) in found.iter().zip(expected.values()) {
        assert!(
            (0..2).all(|side| (found[side] - expected[side]).abs() < 1e-5),
            "{pair:?}: {found:?}, {expected:?}"
        );
    }
}

pub(crate) fn read(text: &str) -> Table {
    let reader =
        LineReader::new(std::io::Cursor::new(text.to_owned()), "table", &ReadSettings::default());
    MosesReader::with_any_width(reader.unwrap(), &Monitor::default()).unwrap().finish(7).unwrap()
}

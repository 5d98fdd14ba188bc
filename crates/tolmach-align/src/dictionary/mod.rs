//! Bilingual word lists, drawn from links.

mod lexical;
mod read;

use std::fmt;

use hashbrown::HashMap;
use tolmach_core::{Alignment, Bitext, WordId};
use tolmach_io::escape_formula;

pub use lexical::lexical_tables;
pub use read::read_dictionary;

/// A word and a translation of it.
///
/// It displays as a row of tab-separated fields in the order below, with an apostrophe before any
/// word that a spreadsheet would take for a formula.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DictionaryEntry<'a> {
    /// The source word.
    pub source: &'a str,
    /// The target word.
    pub target: &'a str,
    /// From 0 to 1: twice the count, over both words' occurrences plus 2. It is the Dice
    /// coefficient, smoothed so that rare pairs score lower.
    pub score: f64,
    /// How often the two are linked.
    pub count: u64,
    /// The share of the source word's links that go to this target word.
    pub forward: f64,
    /// The share of the target word's links that go to this source word.
    pub reverse: f64,
}

/// Every pair of linked words that both have a letter, best first.
#[must_use]
pub fn dictionary<'a>(bitext: &'a Bitext, alignments: &[Alignment]) -> Vec<DictionaryEntry<'a>> {
    let texts = [bitext.source(), bitext.target()];
    let mut counts = HashMap::<[WordId; 2], u64>::new();
    let mut link_totals = texts.map(|text| vec![0; text.vocabulary().len()]);
    for (pair, links) in alignments.iter().enumerate() {
        let (source, target) = bitext.pair(pair);
        for words in links
            .iter()
            .filter_map(|link| Some([*source.get(link.source())?, *target.get(link.target())?]))
        {
            *counts.entry(words).or_default() += 1;
            (0..2).for_each(|side| link_totals[side][words[side].index()] += 1);
        }
    }
    let frequencies = texts.map(|text| text.frequencies());
    let entry = |(words, count): ([WordId; 2], u64)| {
        let [source, target] = [0, 1].map(|side| {
            texts[side]
                .vocabulary()
                .word(words[side])
                .filter(|word| word.contains(char::is_alphabetic))
        });
        let [forward, reverse] =
            [0, 1].map(|side| count as f64 / link_totals[side][words[side].index()] as f64);
        // A word with two links to the same word type counts as two occurrences.
        let occurrences: u64 =
            (0..2).map(|side| frequencies[side][words[side].index()].max(count)).sum();
        let score = 2.0 * count as f64 / (occurrences + 2) as f64;
        Some(DictionaryEntry { source: source?, target: target?, score, count, forward, reverse })
    };
    let mut entries: Vec<_> = counts.into_iter().filter_map(entry).collect();
    entries.sort_by(|a, b| {
        b.score.total_cmp(&a.score).then((a.source, a.target).cmp(&(b.source, b.target)))
    });
    entries
}

impl fmt::Display for DictionaryEntry<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { score, count, forward, reverse, .. } = self;
        let [source, target] = [self.source, self.target].map(escape_formula);
        write!(out, "{source}\t{target}\t{score:.4}\t{count}\t{forward:.4}\t{reverse:.4}")
    }
}

#[cfg(test)]
mod tests {
    use tolmach_io::{LineReader, ReadSettings};

    use super::*;
    use crate::Error;

    fn read(text: String) -> Result<Bitext, Error> {
        read_dictionary(LineReader::new(
            std::io::Cursor::new(text),
            "words",
            &ReadSettings::default(),
        )?)
    }

    #[test]
    fn entries_are_scored_written_and_read_back() {
        let bitext =
            Bitext::from_tokenized([("chat .", "cat ."), ("chat", "cat"), ("chat", "=tom")]);
        let entries =
            dictionary(&bitext, &["0-0 1-1", "0-0", "0-0"].map(|links| links.parse().unwrap()));
        let rows: Vec<String> = entries.iter().map(ToString::to_string).collect();
        assert_eq!(
            rows,
            ["chat\tcat\t0.5714\t2\t0.6667\t1.0000", "chat\t'=tom\t0.3333\t1\t0.3333\t1.0000"]
        );

        let read_back =
            read(rows.join("\n") + "\n\nchien \"dog\"\npomme de terre ||| potato").unwrap();
        assert!(read_back.target().vocabulary().words().eq(["cat", "=tom", "dog", "potato"]));
        assert_eq!(read_back.source().tokens(3), ["pomme", "de", "terre"]);
        let error = read("a b\nhot dog saucisse".into()).unwrap_err().to_string();
        assert!(error.starts_with("words, line 2"), "{error}");
    }
}

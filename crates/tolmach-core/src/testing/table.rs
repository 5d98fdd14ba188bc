//! A strategy for phrase tables.

use std::fmt;
use std::ops::Range;

use proptest::collection::vec;
use proptest::prelude::*;

use super::corpora::linked_pair;
use crate::{Bitext, PhrasePair, PhraseTable, Text, Vocabulary, WordId};

const COLUMNS: usize = 4;

/// A phrase table that is a plain list. Its one group of columns, `translation`, has four scores.
#[derive(Clone, Default)]
pub struct SmallTable {
    phrases: Bitext,
    pairs: Vec<PhrasePair>,
}

/// Tables of 1 to 20 pairs, with up to 3 words a side from those of a [`corpus`](super::corpus).
pub fn table() -> impl Strategy<Value = SmallTable> {
    let pair = (prop_oneof![linked_pair(1), linked_pair(3)], vec(-5.0..=0.0f32, COLUMNS));
    vec(pair, 1..=20).prop_map(|pairs| {
        let mut table = SmallTable::default();
        for ((source, target, links), scores) in pairs {
            table.phrases.push(source, target);
            let target = table.phrases.target().sentence(table.pairs.len());
            table.pairs.push(PhrasePair::new(target, scores, links.iter().copied()));
        }
        table
    })
}

impl SmallTable {
    /// Its source phrases, to draw a [`sentence`](super::sentence) from.
    #[must_use]
    pub fn sources(&self) -> &Text {
        self.phrases.source()
    }
}

impl PhraseTable for SmallTable {
    fn source_vocabulary(&self) -> &Vocabulary {
        self.sources().vocabulary()
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        self.phrases.target().vocabulary()
    }

    fn max_source_length(&self) -> usize {
        self.sources().sentences().map(<[WordId]>::len).max().unwrap_or(0)
    }

    fn columns(&self, name: &str) -> Option<Range<usize>> {
        (name == "translation").then_some(0..COLUMNS)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let entries = self.sources().sentences().zip(&self.pairs);
        entries.filter(|(own, _)| *own == source).map(|(_, pair)| pair.clone()).collect()
    }
}

/// A line for each pair, since a failing test prints its table.
impl fmt::Debug for SmallTable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = |(index, pair): (usize, &PhrasePair)| {
            let [source, target] =
                [self.sources(), self.phrases.target()].map(|side| side.tokens(index).join(" "));
            let links = crate::Alignment::from_iter(pair.links().iter().copied());
            let scores = pair.scores(0..COLUMNS).unwrap_or_default();
            format!("{source} ||| {target} ||| {scores:?} ||| {links}")
        };
        out.debug_list().entries(self.pairs.iter().enumerate().map(line)).finish()
    }
}

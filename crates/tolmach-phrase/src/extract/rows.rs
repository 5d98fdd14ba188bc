//! Turning scored pairs into rows of the table.

use tolmach_core::{PhraseStatistic, Span, WordId};

use super::records::{Scored, length, links, words};
use crate::Table;
use crate::table::{GroupLayout, TableBuilder};

pub(super) struct Rows<'a> {
    pub(super) statistics: &'a [&'a dyn PhraseStatistic],
    pub(super) keeps_counts: bool,
    /// Whether a phrase is a place in the corpus, rather than a copy of its words.
    pub(super) shares_text: bool,
}

impl Rows<'_> {
    pub(super) fn layouts(&self) -> Vec<GroupLayout> {
        let layout =
            |name: &str, width, is_pooled| GroupLayout { name: name.to_owned(), width, is_pooled };
        let statistics = self.statistics.iter().map(|own| layout(own.name(), own.events(), true));
        let counts = self.keeps_counts.then(|| layout(Table::COUNTS, 3, true));
        [layout(Table::TRANSLATION, 4, false)].into_iter().chain(statistics).chain(counts).collect()
    }

    /// A part of the table, and by side any words that it has copied.
    pub(super) fn build(&self, mut run: &[u8]) -> (TableBuilder, [Vec<WordId>; 2]) {
        let (mut part, mut copied) = (TableBuilder::new(&self.layouts()), [Vec::new(), Vec::new()]);
        let mut place = |side: usize, phrase: &[u8], start: u64| {
            if self.shares_text {
                return Span::new(start as usize, start as usize + length(phrase));
            }
            let start = copied[side].len();
            copied[side].extend(words(phrase));
            Span::new(start, copied[side].len())
        };
        let (mut last_source, mut scores, mut counts) = (&[][..], Vec::new(), Vec::new());
        while !run.is_empty() {
            let scored = Scored::take(&mut run);
            let variant = scored.pair.variant;
            if std::mem::replace(&mut last_source, variant.source) != variant.source {
                part.begin_source(place(0, variant.source, variant.starts[0]));
            }
            self.fill_scores(&scored, &mut counts, &mut scores);
            let links =
                links(variant.links, length(variant.source)).map(|link| link.map(|at| at as u8));
            part.push(place(1, variant.target, variant.starts[1]), links, &scores);
        }
        (part, copied)
    }

    fn fill_scores(&self, scored: &Scored<'_>, counts: &mut Vec<u32>, scores: &mut Vec<f32>) {
        let &Scored { pair, probabilities: [backward, forward], source_count } = scored;
        scores.clear();
        scores.extend([backward, pair.lexical[0], forward, pair.lexical[1]]);
        counts.clear();
        counts.resize(self.statistics.iter().map(|statistic| statistic.events()).sum(), 0);
        pair.variant.count_events(counts);
        let mut counts = &counts[..];
        for statistic in self.statistics {
            let (own, rest) = counts.split_at(statistic.events());
            let start = scores.len();
            scores.resize(start + own.len(), 0.0);
            statistic.estimate(own, &mut scores[start..]);
            counts = rest;
        }
        if self.keeps_counts {
            scores.extend([
                pair.target.count() as f32,
                source_count as f32,
                pair.variant.count as f32,
            ]);
        }
    }
}

//! The weighted mean of any two tables.

use tolmach_core::{PhraseTable, Vocabulary, WordId};
use tolmach_io::Spill;

use super::flat::Side;
use super::index::renumbered;
use super::{Entry, GroupLayout, PairIndex, Table, TableBuilder};
use crate::Error;
use crate::error::check_sizes;

impl Table {
    /// Every pair of either table, with `weight` times its scores in `other` plus the rest of its
    /// scores here.
    ///
    /// Where a table lacks a pair, its two [phrase probabilities](Entry::probabilities) count as 0,
    /// and its other scores as the same as in the table that has it. The result has the groups that
    /// both have.
    ///
    /// # Errors
    /// [`Error::Settings`] unless `weight` is from 0 to 1; [`Error::UnequalScores`] if the tables
    /// have different numbers of translation scores; [`Error::TooLarge`] if the result outgrows
    /// 32-bit positions.
    pub fn interpolated(&self, other: &Self, weight: f32) -> Result<Self, Error> {
        check_weight(weight)?;
        let layouts = self.shared_groups(other)?;
        let (first, second) = (self.flat(), other.flat());
        let joined = [(&first.source, &second.source), (&first.target, &second.target)].map(join);
        check_sizes([self.len() + other.len(), joined[0].1.len(), joined[1].1.len()])?;
        let mut mixer = Mixer {
            builder: TableBuilder::new(&layouts),
            layouts,
            columns: first.probability_columns(),
            shares: [1.0 - weight, weight],
            offset: first.target.words.len(),
        };
        let index = PairIndex::new(self, &Spill::never())?;
        let mut is_used = vec![false; self.len()];
        let mut is_begun = vec![false; self.source_count()];
        for source in 0..other.source_count() {
            let span = second.source_span(source).shifted(first.source.words.len());
            let own = self.find(&joined[0].1[span.range()]);
            mixer.builder.begin_source(span);
            for entry in other.entries_at(source) {
                let target = &joined[1].1[entry.target_span().shifted(mixer.offset).range()];
                let twin = own.and_then(|own| index.find(own, target));
                twin.inspect(|twin| is_used[twin.pair] = true);
                mixer.push([twin, Some(entry)]);
            }
            own.inspect(|&own| is_begun[own] = true);
            let rest = own.into_iter().flat_map(|own| self.entries_at(own));
            rest.filter(|entry| !is_used[entry.pair])
                .for_each(|entry| mixer.push([Some(entry), None]));
        }
        for source in (0..self.source_count()).filter(|&source| !is_begun[source]) {
            mixer.builder.begin_source(first.source_span(source));
            self.entries_at(source).for_each(|entry| mixer.push([Some(entry), None]));
        }
        Ok(mixer.builder.finish(joined).filtered(|entry| entry.probabilities() != [0.0; 2]))
    }

    fn shared_groups(&self, other: &Self) -> Result<Vec<GroupLayout>, Error> {
        let widths = [self, other].map(Self::translation_width);
        if widths[0] != widths[1] {
            return Err(Error::UnequalScores { first: widths[0], second: widths[1] });
        }
        let is_shared = |own: &GroupLayout| {
            other.columns(&own.name).is_some_and(|columns| columns.len() == own.width)
        };
        Ok(self.groups().into_iter().filter(|&x| is_shared(x)).cloned().collect())
    }
}

pub(crate) fn check_weight(weight: f32) -> Result<(), Error> {
    if (0.0..=1.0).contains(&weight) {
        return Ok(());
    }
    Err(Error::Settings(format!("the weight of a table is {weight}, but must be from 0 to 1")))
}

/// Both texts end to end, in a vocabulary that extends the first's.
fn join((first, second): (&Side, &Side)) -> (Vocabulary, Vec<WordId>) {
    let vocabulary: Vocabulary =
        first.vocabulary.words().chain(second.vocabulary.words()).collect();
    let words =
        [&first.words[..], &renumbered(&second.words, &second.vocabulary, &vocabulary)].concat();
    (vocabulary, words)
}

struct Mixer {
    builder: TableBuilder,
    layouts: Vec<GroupLayout>,
    columns: [usize; 2],
    shares: [f32; 2],
    /// Where the second table's target words start.
    offset: usize,
}

impl Mixer {
    fn push(&mut self, entries: [Option<Entry<'_>>; 2]) {
        let (entry, target) = match entries {
            [Some(first), _] => (first, first.target_span()),
            [_, Some(second)] => (second, second.target_span().shifted(self.offset)),
            _ => return,
        };
        let mut scores = Vec::new();
        for GroupLayout { name, width, .. } in &self.layouts {
            let rows =
                entries.map(|entry| entry.and_then(|entry| entry.scores(name)).unwrap_or_default());
            for column in 0..*width {
                let found = rows.map(|row| row.get(column).copied());
                let is_probability = name == Table::TRANSLATION && self.columns.contains(&column);
                let lacking =
                    if is_probability { 0.0 } else { found[0].or(found[1]).unwrap_or(0.0) };
                let [first, second] = found.map(|score| score.unwrap_or(lacking));
                let mean = self.shares[0] * first + self.shares[1] * second;
                scores.push(if first == second { first } else { mean });
            }
        }
        let links = entry.links().map(|link| [link.source() as u8, link.target() as u8]);
        self.builder.push(target, links, &scores);
    }
}

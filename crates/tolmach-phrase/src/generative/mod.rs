//! The generative phrase model (DeNero, Gillick, Zhang and Klein, 2006).
//!
//! One side of a sentence pair is cut into phrases, each is translated, and the translations are
//! put in order. EM sums over all the ways to do so that agree with the word links. Each of a
//! table's two phrase probabilities is learned by a model of its own, on the same lattices.

mod direction;
mod lattice;
mod sentence;
mod sentences;
mod settings;

use std::fmt;

use serde::Serialize;
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor, PhraseTable};
use tolmach_io::{Spill, Thousands};

use crate::table::{GivenPhrases, PairIndex, renumbered};
use crate::{Entry, Error, Table};
use direction::{Corpus, Direction};
use lattice::Unusable;
use sentence::Sentence;
use sentences::Sentences;
pub use settings::{EmSettings, PhraseModel};

/// EM in progress. [`Table::estimate`] runs it from start to end.
pub struct PhraseEm {
    start: Table,
    given: GivenPhrases,
    sentences: Sentences,
    directions: [Direction; 2],
    settings: EmSettings,
    report: EmReport,
}

/// How much of a corpus EM learned from, and how well it fitted.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct EmReport {
    /// The number of sentence pairs.
    pub pairs: usize,
    /// How many have no segmentation into the table's phrase pairs that agrees with their links.
    pub unsegmented: usize,
    /// How many hit the cap on work.
    pub capped: usize,
    /// Before each iteration, ln P(source | target) and ln P(target | source) of the rest.
    pub log_likelihoods: Vec<[f64; 2]>,
}

impl PhraseEm {
    /// Starts from the pairs and probabilities of `table`, with phrases of up to `max_length` words.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid, or the table lacks p(f|e) or p(e|f);
    /// [`Error::Links`] if the links do not fit the pairs; [`Error::Cancelled`] if the monitor
    /// cancels.
    pub fn new(
        table: &Table,
        bitext: &Bitext,
        alignments: &[Alignment],
        max_length: usize,
        settings: &EmSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        Self::within(&Spill::never(), table, (bitext, alignments), max_length, settings, monitor)
    }

    /// As [`new`](Self::new), with all that it keeps for each pair or occurrence under a budget.
    pub(crate) fn within(
        spill: &Spill,
        table: &Table,
        (bitext, alignments): (&Bitext, &[Alignment]),
        max_length: usize,
        settings: &EmSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        bitext.check_links(alignments)?;
        if table.translation_width() < 2 {
            return Err(Error::Settings("EM needs a table with both p(f|e) and p(e|f)".to_owned()));
        }
        monitor.stage("Finding segmentations", bitext.len())?;
        let (index, given) =
            rayon::join(|| PairIndex::new(table, spill), || GivenPhrases::new(table, spill));
        let (index, given) = (index?, given?);
        let [source, target] = [
            (bitext.source(), table.source_vocabulary()),
            (bitext.target(), table.target_vocabulary()),
        ]
        .map(|(text, vocabulary)| renumbered(text.words(), text.vocabulary(), vocabulary));
        let prepare = |pair: usize| {
            let words =
                (&source[bitext.source().range(pair)], &target[bitext.target().range(pair)]);
            Sentence::new(words, &alignments[pair], (table, &index), max_length, settings)
        };
        let sentences = Sentences::new(bitext.len(), prepare, spill, monitor)?;
        drop(index);
        let report = EmReport {
            pairs: sentences.len(),
            unsegmented: sentences.count_unusable(Unusable::NoSegmentation),
            capped: sentences.count_unusable(Unusable::TooMuchWork),
            log_likelihoods: Vec::new(),
        };
        let corpus = Corpus { sentences: &sentences, given: &given, settings };
        let [backward, forward] = [0, 1].map(|side| Direction::new(side, table, corpus, spill));
        let (start, settings) = (table.clone(), settings.clone());
        Ok(Self { start, given, sentences, directions: [backward?, forward?], settings, report })
    }

    /// One iteration in each direction.
    ///
    /// # Errors
    /// [`Cancelled`] if the monitor cancels.
    pub fn iterate(&mut self, monitor: &Monitor) -> Result<(), Cancelled> {
        let Self { sentences, given, settings, report, .. } = self;
        let number = report.log_likelihoods.len() + 1;
        monitor.stage(&format!("Phrase EM, iteration {number}"), 2 * sentences.len())?;
        let (corpus, [backward, forward]) =
            (Corpus { sentences, given, settings }, &mut self.directions);
        let (backward, forward) =
            rayon::join(|| backward.iterate(corpus, monitor), || forward.iterate(corpus, monitor));
        let (backward, forward) = (backward?, forward?);
        report.log_likelihoods.push([backward.0, forward.0]);
        // A table may give every segmentation of a sentence pair probability 0.
        report.unsegmented = report.pairs - report.capped - backward.1.max(forward.1);
        Ok(())
    }

    /// What has been found so far.
    #[must_use]
    pub fn report(&self) -> &EmReport {
        &self.report
    }

    /// The pairs to which both directions give some probability, with those probabilities and their
    /// other scores as they were.
    #[must_use]
    pub fn learned(&self) -> Table {
        self.in_memory(PhraseModel::Em, 1.0)
    }

    /// The same pairs, with the probabilities that they started from.
    #[must_use]
    pub fn restricted(&self) -> Table {
        self.in_memory(PhraseModel::Restricted, 1.0)
    }

    /// The learned pairs, and the rest as they started.
    #[must_use]
    pub fn filled(&self) -> Table {
        self.in_memory(PhraseModel::Filled, 1.0)
    }

    /// Every pair, with `weight` times its learned probabilities plus the rest of those that it
    /// started from. The weight is brought within 0 to 1.
    #[must_use]
    pub fn interpolated(&self, weight: f32) -> Table {
        self.in_memory(PhraseModel::Interpolated, weight.clamp(0.0, 1.0))
    }

    fn in_memory(&self, kind: PhraseModel, weight: f32) -> Table {
        self.table(kind, weight, &Spill::never()).expect("only spilling can fail")
    }

    /// `weight` matters only to an interpolated table.
    pub(crate) fn table(
        &self,
        kind: PhraseModel,
        weight: f32,
        spill: &Spill,
    ) -> Result<Table, Error> {
        let is_learned = |entry: Entry<'_>| self.has(entry.pair);
        let estimate = |entry: Entry<'_>| {
            let (first, learned) = (entry.probabilities(), self.probabilities(entry.pair));
            match kind {
                PhraseModel::Interpolated => {
                    [0, 1].map(|side| (1.0 - weight) * first[side] + weight * learned[side])
                }
                _ if is_learned(entry) => learned,
                _ => first,
            }
        };
        Ok(match kind {
            PhraseModel::Restricted => self.start.filtered(is_learned),
            PhraseModel::Em => self.start.reestimated(estimate, spill)?.filtered(is_learned),
            _ => self.start.reestimated(estimate, spill)?,
        })
    }

    fn probabilities(&self, pair: usize) -> [f32; 2] {
        // A positive probability must not underflow to 0 in `f32`.
        let narrowed =
            |wide: f64| if wide > 0.0 { (wide as f32).max(f32::MIN_POSITIVE) } else { 0.0 };
        self.directions.each_ref().map(|direction| narrowed(direction.probabilities[pair]))
    }

    fn has(&self, pair: usize) -> bool {
        !self.probabilities(pair).contains(&0.0)
    }
}

impl fmt::Debug for PhraseEm {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("PhraseEm").field("report", &self.report).finish_non_exhaustive()
    }
}

impl fmt::Display for EmReport {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { pairs, unsegmented, capped, .. } = *self;
        write!(
            out,
            "Of {} sentence pairs, {} ({:.1}%) have no segmentation and {} hit the cap on work",
            Thousands(pairs),
            Thousands(unsegmented),
            100.0 * unsegmented as f64 / pairs.max(1) as f64,
            Thousands(capped),
        )
    }
}

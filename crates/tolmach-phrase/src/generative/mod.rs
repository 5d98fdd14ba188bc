//! The generative phrase model (DeNero, Gillick, Zhang and Klein, 2006).
//!
//! One side of a sentence pair is cut into phrases, each is translated, and the translations are
//! put in order. EM sums over all the ways to do so that agree with the word links. Each of a
//! table's two phrase probabilities is learned by a model of its own, on the same lattices.

mod direction;
mod lattice;
mod sentence;
mod settings;

use std::fmt;

use rayon::prelude::*;
use serde::Serialize;
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor, PhraseTable};
use tolmach_io::Thousands;

use crate::table::{GivenPhrases, PairIndex, renumbered};
use crate::{Error, Table};
use direction::{Corpus, Direction};
use lattice::Unusable;
use sentence::Sentence;
pub use settings::EmSettings;

/// EM in progress. [`Table::estimate`] runs it from start to end.
pub struct PhraseEm {
    start: Table,
    given: GivenPhrases,
    sentences: Vec<Sentence>,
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
        settings.check()?;
        bitext.check_links(alignments)?;
        if table.translation_width() < 2 {
            return Err(Error::Settings("EM needs a table with both p(f|e) and p(e|f)".to_owned()));
        }
        monitor.stage("Finding segmentations", bitext.len())?;
        let (index, given) = rayon::join(|| PairIndex::new(table), || GivenPhrases::new(table));
        let [source, target] = [
            (bitext.source(), table.source_vocabulary()),
            (bitext.target(), table.target_vocabulary()),
        ]
        .map(|(text, vocabulary)| renumbered(text.words(), text.vocabulary(), vocabulary));
        let prepare = |(pair, links): (usize, &Alignment)| {
            monitor.advance(1)?;
            let words =
                (&source[bitext.source().range(pair)], &target[bitext.target().range(pair)]);
            Ok(Sentence::new(words, links, (table, &index), max_length, settings))
        };
        let sentences: Vec<Sentence> =
            alignments.par_iter().enumerate().map(prepare).collect::<Result<_, Cancelled>>()?;
        let count =
            |why| sentences.iter().filter(|one| one.edges.as_ref().err() == Some(&why)).count();
        let report = EmReport {
            pairs: sentences.len(),
            unsegmented: count(Unusable::NoSegmentation),
            capped: count(Unusable::TooMuchWork),
            log_likelihoods: Vec::new(),
        };
        let corpus = Corpus { sentences: &sentences, given: &given, settings };
        let directions = [0, 1].map(|side| Direction::new(side, table, corpus));
        Ok(Self {
            start: table.clone(),
            given,
            sentences,
            directions,
            settings: settings.clone(),
            report,
        })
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
        self.start
            .reestimated(|entry| self.probabilities(entry.pair))
            .filtered(|entry| self.has(entry.pair))
    }

    /// The same pairs, with the probabilities that they started from.
    #[must_use]
    pub fn restricted(&self) -> Table {
        self.start.filtered(|entry| self.has(entry.pair))
    }

    /// The learned pairs, and the rest as they started.
    #[must_use]
    pub fn filled(&self) -> Table {
        self.start.reestimated(|entry| match self.has(entry.pair) {
            true => self.probabilities(entry.pair),
            false => entry.probabilities(),
        })
    }

    /// Every pair, with `weight` times its learned probabilities plus the rest of those that it
    /// started from. The weight is brought within 0 to 1.
    #[must_use]
    pub fn interpolated(&self, weight: f32) -> Table {
        let weight = weight.clamp(0.0, 1.0);
        self.start.reestimated(|entry| {
            let (first, learned) = (entry.probabilities(), self.probabilities(entry.pair));
            [0, 1].map(|side| (1.0 - weight) * first[side] + weight * learned[side])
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

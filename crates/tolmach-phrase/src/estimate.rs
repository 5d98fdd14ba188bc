//! From word links to a finished table: extraction, smoothing, EM and pruning.

use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Bitext, Event, LinkedBitext, Monitor, PhraseStatistic};
use tolmach_io::reduce::Shards;

use crate::extract::Extraction;
use crate::table::check_weight;
use crate::{
    EmReport, EmSettings, Error, ExtractionSettings, PhraseEm, PhraseModel, Pruning, Smoothing,
    Table,
};

/// How to estimate a table's phrase probabilities. The default is as Moses does.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct PhraseModelSettings {
    /// Which table to end with.
    pub kind: PhraseModel,
    /// Of the heuristic table, before any EM.
    pub smoothing: Smoothing,
    /// For every kind but the heuristic.
    pub em: EmSettings,
    /// The learned table's share of an interpolated one.
    pub weight: f32,
    /// Of the finished table.
    pub pruning: Pruning,
}

impl Default for PhraseModelSettings {
    fn default() -> Self {
        Self {
            kind: PhraseModel::default(),
            smoothing: Smoothing::default(),
            em: EmSettings::default(),
            weight: 0.5,
            pruning: Pruning::default(),
        }
    }
}

impl PhraseModelSettings {
    /// Checks the settings, as estimation does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the weight is not from 0 to 1, or the EM or pruning settings are
    /// invalid.
    pub fn check(&self) -> Result<(), Error> {
        check_weight(self.weight)?;
        self.em.check()?;
        self.pruning.check()
    }

    /// Whether it has EM or the test of significance, which cannot work on shards.
    #[must_use]
    pub fn needs_whole_corpus(&self) -> bool {
        self.kind != PhraseModel::Heuristic || self.pruning.significance.is_some()
    }

    /// Checks that `extraction` leaves out no pair that this model needs.
    ///
    /// # Errors
    /// [`Error::Settings`] if `max_singleton_length` is set together with EM.
    pub fn check_against(&self, extraction: &ExtractionSettings) -> Result<(), Error> {
        if self.kind == PhraseModel::Heuristic || extraction.max_singleton_length.is_none() {
            return Ok(());
        }
        let problem = "EM needs every pair, so max_singleton_length cannot be set";
        Err(Error::Settings(problem.to_owned()))
    }
}

impl Table {
    /// As [`extract`](Self::extract), and then as `model` says. Also gives EM's report, if it ran.
    ///
    /// # Errors
    /// As [`extract`](Self::extract); and [`Error::Settings`] if `model` is invalid or conflicts
    /// with `extraction`.
    pub fn estimate(
        bitext: &Bitext,
        alignments: &[Alignment],
        statistics: &[&dyn PhraseStatistic],
        extraction: &ExtractionSettings,
        model: &PhraseModelSettings,
        monitor: &Monitor,
    ) -> Result<(Self, Option<EmReport>), Error> {
        model.check()?;
        model.check_against(extraction)?;
        // Extraction does all the pruning that need not wait for EM or the test of significance.
        let (mut first, mut later) = (Pruning::default(), model.pruning.clone());
        if !model.needs_whole_corpus() {
            std::mem::swap(&mut first, &mut later);
        } else if model.kind == PhraseModel::Heuristic {
            first.min_count = std::mem::take(&mut later.min_count);
        }
        let mut counting = extraction.clone();
        counting.keep_counts |= later.min_count > 1;
        let (settings, smoothing) = (&counting, model.smoothing);
        let mut table = Extraction { statistics, settings, smoothing, pruning: &first, monitor }
            .run_on(bitext, alignments)?;
        let mut report = None;
        if model.kind != PhraseModel::Heuristic {
            let (spill, longest) = (&extraction.spill(bitext), extraction.max_length);
            let mut em =
                PhraseEm::within(spill, &table, (bitext, alignments), longest, &model.em, monitor)?;
            (0..model.em.iterations).try_for_each(|_| em.iterate(monitor))?;
            monitor.report(Event::Summary(&em.report().to_string()));
            table = em.table(model.kind, model.weight, spill)?;
            report = Some(em.report().clone());
        }
        let table = table.pruned(&later, bitext, monitor)?;
        Ok((if extraction.keep_counts { table } else { table.without_counts() }, report))
    }

    /// The same pairs and scores from a corpus that is cut in any way, and is never all in memory.
    ///
    /// The table has a copy of each phrase. That suits one that is pruned, or is then
    /// [compacted](Self::compacted). Otherwise it is smaller if it is given the corpus's whole `text`.
    ///
    /// # Errors
    /// As [`estimate`](Self::estimate), and [`Error::Settings`] if `model`
    /// [needs the whole corpus](PhraseModelSettings::needs_whole_corpus).
    pub fn estimate_shards(
        corpus: Shards<LinkedBitext>,
        text: Option<&Bitext>,
        statistics: &[&dyn PhraseStatistic],
        extraction: &ExtractionSettings,
        model: &PhraseModelSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        model.check()?;
        if model.needs_whole_corpus() {
            let problem = "phrase EM and pruning by significance need the whole corpus in memory";
            return Err(Error::Settings(problem.to_owned()));
        }
        let (settings, smoothing, pruning) = (extraction, model.smoothing, &model.pruning);
        Extraction { statistics, settings, smoothing, pruning, monitor }.run(corpus, text)
    }
}

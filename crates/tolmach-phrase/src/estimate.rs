//! From word links to a finished table: extraction, smoothing, EM and pruning.

use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Bitext, Event, Monitor, PhraseStatistic};

use crate::extract::Scoring;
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
        let mut scoring = Scoring { smoothing: model.smoothing, ..Scoring::default() };
        let mut later = model.pruning.clone();
        if model.kind == PhraseModel::Heuristic {
            scoring.min_count = std::mem::take(&mut later.min_count);
            if later.significance.is_none() {
                scoring.selection =
                    std::mem::take(&mut later).selection(bitext.source().words().len());
            }
        }
        let mut counting = extraction.clone();
        counting.keep_counts |= later.min_count > 1;
        let mut table =
            Self::extract_with(bitext, alignments, statistics, &counting, scoring, monitor)?;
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
}

//! From word links to a scored table, with no text files and no global sort.
//!
//! Every occurrence of a pair is found, and assigned to a shard by its target phrase. Each shard
//! counts its target phrases, and reshards the occurrences by source phrase. Each of those shards
//! then holds all that its pairs' scores need, so they are smoothed and pruned before they are
//! stored. Shards fit the cache, run in parallel, and do not depend on the number of threads.

mod consistent;
mod occurrences;
mod repeats;
mod score;
mod shards;
mod targets;
mod words;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Bitext, Monitor, PhraseStatistic};
use tolmach_io::Spill;

use crate::error::check_sizes;
use crate::selection::Selection;
use crate::{Error, Smoothing, Table};
pub use consistent::consistent_phrases;
pub(crate) use shards::counting_sort;

/// Its id, its links, and its factor of the lexical weights, with what it takes to find those.
const RESIDENT_BYTES_PER_WORD: usize = 32;

/// An occurrence has one bit for each event.
const EVENTS_PER_PASS: usize = u16::BITS as usize;

/// How to extract a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ExtractionSettings {
    /// The most words on either side of a pair, up to 64. The default is 7.
    pub max_length: usize,
    /// Whether to keep the group [`Table::COUNTS`], which decoding does not need.
    pub keep_counts: bool,
    /// The most words on either side of a pair that is seen only once. Longer ones are left out,
    /// but still count towards the others' probabilities. By default none is.
    pub max_singleton_length: Option<usize>,
    /// About how many bytes to use, the bitext and its links included. Past that, occurrences,
    /// scores and EM's arrays spill to disk. It changes only the speed.
    pub memory: Option<usize>,
    /// Where they spill to, in files without names. The default is the system's temporary folder.
    pub spill_folder: Option<PathBuf>,
}

impl Default for ExtractionSettings {
    fn default() -> Self {
        Self {
            max_length: 7,
            keep_counts: false,
            max_singleton_length: None,
            memory: None,
            spill_folder: None,
        }
    }
}

impl ExtractionSettings {
    /// Checks the settings, as extraction does first.
    ///
    /// # Errors
    /// [`Error::Settings`] unless `max_length` is from 1 to 64.
    pub fn check(&self) -> Result<(), Error> {
        match self.max_length {
            1..=64 => Ok(()),
            length => Err(Error::Settings(format!(
                "the phrase length is {length}, but must be from 1 to 64"
            ))),
        }
    }

    /// What the budget leaves for the arrays that can spill, beside `bitext` and its links.
    #[must_use]
    pub fn spill(&self, bitext: &Bitext) -> Spill {
        // WebAssembly has no temporary folder, and panics if it is asked for one.
        let budget = self.memory.filter(|_| !cfg!(target_family = "wasm"));
        let Some(budget) = budget else { return Spill::never() };
        let words = bitext.source().words().len() + bitext.target().words().len();
        // The rest is for the shards being processed and the table's index, and for whatever comes
        // after.
        let room = budget.saturating_sub(RESIDENT_BYTES_PER_WORD * words) / 4;
        Spill::past(room, self.spill_folder.clone().unwrap_or_else(std::env::temp_dir))
    }
}

/// The smoothing and pruning that are done as each source phrase is scored. The default is none.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scoring {
    pub(crate) smoothing: Smoothing,
    pub(crate) min_count: u32,
    pub(crate) selection: Selection,
}

/// What every stage of one extraction reads.
#[derive(Clone, Copy)]
struct Job<'a> {
    bitext: &'a Bitext,
    alignments: &'a [Alignment],
    statistics: &'a [&'a dyn PhraseStatistic],
    settings: &'a ExtractionSettings,
    scoring: Scoring,
    spill: &'a Spill,
    monitor: &'a Monitor,
}

impl Table {
    /// Extracts every phrase pair that is consistent with the links, and scores it as Moses does.
    ///
    /// The table has the group [`TRANSLATION`](Self::TRANSLATION), and one for each of
    /// `statistics`. One pass over the corpus counts 16 kinds of event, and more take more passes.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid, or a statistic has over 16 events or a name
    /// that is taken; [`Error::Links`] if the links do not fit the pairs; [`Error::TooLarge`] if
    /// the corpus or the table outgrows 32-bit positions; [`Error::Io`] if spilling to disk fails;
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn extract(
        bitext: &Bitext,
        alignments: &[Alignment],
        statistics: &[&dyn PhraseStatistic],
        settings: &ExtractionSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        Self::extract_with(bitext, alignments, statistics, settings, Scoring::default(), monitor)
    }

    pub(crate) fn extract_with(
        bitext: &Bitext,
        alignments: &[Alignment],
        statistics: &[&dyn PhraseStatistic],
        settings: &ExtractionSettings,
        scoring: Scoring,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let spill = &settings.spill(bitext);
        let job = Job { bitext, alignments, statistics, settings, scoring, spill, monitor };
        job.check()?;
        // Every pass finds the same pairs in the same order, so their columns line up.
        let mut later = statistics;
        let mut table = Job { statistics: take_one_pass(&mut later), ..job }.run()?;
        while !later.is_empty() {
            let more = Job { statistics: take_one_pass(&mut later), ..job }.run()?;
            table = table.with_statistics_of(&more);
        }
        Ok(table)
    }
}

/// Removes from the front of `statistics` as many as one pass can count.
fn take_one_pass<'a>(
    statistics: &mut &'a [&'a dyn PhraseStatistic],
) -> &'a [&'a dyn PhraseStatistic] {
    let mut events = 0;
    let fitting = statistics.iter().take_while(|statistic| {
        events += statistic.events();
        events <= EVENTS_PER_PASS
    });
    statistics.split_off(..fitting.count()).unwrap_or_default()
}

impl Job<'_> {
    fn run(self) -> Result<Table, Error> {
        let by_target = occurrences::find(self)?;
        let (by_source, totals) = targets::count(self, by_target)?;
        score::score(self, by_source, &totals)
    }

    fn check(self) -> Result<(), Error> {
        let Self { bitext, alignments, statistics, .. } = self;
        self.settings.check()?;
        let mut names = vec![Table::TRANSLATION, Table::COUNTS];
        for statistic in statistics {
            let name = statistic.name();
            if statistic.events() > EVENTS_PER_PASS {
                return Err(Error::Settings(format!(
                    "the phrase statistic `{name}` counts over {EVENTS_PER_PASS} kinds of event; \
                     split it in two"
                )));
            } else if names.contains(&name) {
                return Err(Error::Settings(format!(
                    "the phrase table already has columns named `{name}`; rename that statistic"
                )));
            }
            names.push(name);
        }
        bitext.check_links(alignments)?;
        let links = alignments.iter().map(|links| links.len()).sum::<usize>();
        check_sizes([links, bitext.source().words().len(), bitext.target().words().len()])
    }
}

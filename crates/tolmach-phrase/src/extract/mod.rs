//! From word links to a scored table, with no text files and no global sort.
//!
//! Every occurrence of a pair is found, and shuffled by its target phrase. Each part counts its target
//! phrases, and shuffles the distinct pairs by source phrase. Each of those parts then holds all that its
//! pairs' scores need, so they are smoothed and pruned before they are stored. The table does not depend
//! on the number of shards or threads.

mod buckets;
mod consistent;
mod counter;
mod counts;
mod lexical;
mod passes;
mod profile;
mod records;
mod repeats;
mod rows;
mod score;
mod settings;
mod targets;

use std::borrow::Cow;
use std::sync::Arc;

use rayon::prelude::*;
use tolmach_core::{Alignment, Bitext, LinkedBitext, Monitor, PhraseStatistic, Vocabulary};
use tolmach_io::reduce::{Shards, Steps, offsets};

use crate::error::check_sizes;
use crate::smooth::CountsOfCounts;
use crate::table::Assembly;
use crate::{Error, Pruning, Smoothing, Table};
use buckets::Run;
pub use consistent::consistent_phrases;
pub use counter::PhraseCounter;
pub use counts::PhraseCounts;
use lexical::LexicalWeights;
use passes::{CountLinks, CountPhrases, CountWords};
use rows::Rows;
use score::ScoreSources;
pub use settings::ExtractionSettings;
use targets::{CountCounts, CountTargets};

/// The most kinds of event that one statistic counts.
const MOST_EVENTS: usize = 16;

/// Adds the steps of this crate. A worker can count the events of these `statistics`, which it knows by name.
pub fn add_steps(steps: &mut Steps, statistics: Vec<&'static dyn PhraseStatistic>) {
    steps.add_reduce::<CountWords>();
    steps.add_reduce::<CountLinks<'_>>();
    steps.add_shuffle(move |mut step: CountPhrases<'static>| {
        let unknown = |name| {
            tolmach_io::Error::shard(format!("this worker has no phrase statistic `{name}`"))
        };
        step.counter.find_statistics(&statistics).map(|()| step).map_err(unknown)
    });
    steps.add_reduce::<CountCounts>();
    steps.add_shuffle::<CountTargets, _>(Ok);
    steps.add_map::<ScoreSources>();
}

impl Table {
    /// Extracts every phrase pair that is consistent with the links, and scores it as Moses does.
    ///
    /// The table has the group [`TRANSLATION`](Self::TRANSLATION), and one for each of `statistics`.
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
        let (smoothing, pruning) = (Smoothing::None, &Pruning::default());
        Extraction { statistics, settings, smoothing, pruning, monitor }.run_on(bitext, alignments)
    }
}

/// One extraction, with the smoothing and pruning that are done as each source phrase is scored.
#[derive(Clone, Copy)]
pub(crate) struct Extraction<'a> {
    pub(crate) statistics: &'a [&'a dyn PhraseStatistic],
    pub(crate) settings: &'a ExtractionSettings,
    pub(crate) smoothing: Smoothing,
    /// Its test of significance is not made.
    pub(crate) pruning: &'a Pruning,
    pub(crate) monitor: &'a Monitor,
}

impl Extraction<'_> {
    pub(crate) fn run_on(self, bitext: &Bitext, alignments: &[Alignment]) -> Result<Table, Error> {
        let linked = LinkedBitext::new(bitext.clone(), alignments.to_vec())?;
        self.run(self.settings.sharding().linked(linked.into())?, Some(bitext))
    }

    /// If it is given the corpus's whole `text`, the table keeps that, and its phrases are places in it.
    pub(crate) fn run(
        self,
        corpus: Shards<LinkedBitext>,
        text: Option<&Bitext>,
    ) -> Result<Table, Error> {
        let Self { statistics, settings, smoothing, pruning, monitor } = self;
        self.check()?;
        let ([source, target], pairs) = corpus.clone().reduce(&CountWords, monitor)?;
        let (vocabularies, parts) =
            ([source.0.vocabulary(), target.0.vocabulary()], corpus.parts());
        let (corpus_words, selection) = (source.0.total(), pruning.selection(source.0.total()));
        monitor.stage("Extracting phrases", pairs)?;
        let weights = LexicalWeights::new(
            corpus.clone().reduce(&CountLinks(vocabularies.map(Cow::Borrowed)), monitor)?,
        );
        let mut counter = PhraseCounter::new(vocabularies, statistics, settings.max_length);
        if corpus.count() == 1 && selection.least_uses > 0.0 {
            // Smoothing counts even the pairs that affect no other's relative frequencies.
            counter.finds_unique = [true, smoothing == Smoothing::None];
        }
        let words_before = [source.1, target.1].map(offsets);
        let by_target = corpus.shuffle(&CountPhrases { counter, words_before, parts }, monitor)?;

        monitor.stage("Counting phrases", 0)?;
        let numbers = match smoothing {
            Smoothing::None => CountsOfCounts::default(),
            _ => by_target.clone().reduce(&CountCounts, monitor)?,
        };
        let longest_singleton = settings.max_singleton_length.unwrap_or(usize::MAX);
        let count =
            CountTargets { weights, min_count: pruning.min_count, longest_singleton, parts };
        let by_source = by_target.shuffle(&count, monitor)?;
        drop(count);

        monitor.stage("Scoring phrases", 0)?;
        let scored = by_source.map(&ScoreSources { smoothing, numbers, selection }, monitor)?;
        self.assemble(scored, vocabularies, text, corpus_words)
    }

    fn assemble(
        self,
        scored: Shards<Vec<Run>>,
        vocabularies: [&Vocabulary; 2],
        text: Option<&Bitext>,
        corpus_words: usize,
    ) -> Result<Table, Error> {
        let Self { statistics, settings, monitor, .. } = self;
        let sizes = text.map_or([0; 2], |text| text.sides().map(|side| side.words().len()));
        check_sizes(sizes)?;
        let rows =
            Rows { statistics, keeps_counts: settings.keep_counts, shares_text: text.is_some() };
        let mut table = Assembly::new(&rows.layouts(), &settings.spill_beside(sizes[0] + sizes[1]));
        scored.for_each(|_, runs| {
            let mut runs = Arc::unwrap_or_clone(runs).into_iter();
            // A few at a time, so that the rows are not all held twice.
            while runs.len() > 0 {
                let batch = Vec::from_iter(runs.by_ref().take(2 * rayon::current_num_threads()));
                let parts: Vec<_> = batch.into_par_iter().map(|run| rows.build(&run.0)).collect();
                parts.into_iter().try_for_each(|(part, words)| table.append(part, words))?;
                monitor.check()?;
            }
            Ok::<(), Error>(())
        })?;
        table.finish(vocabularies.map(Clone::clone), text, corpus_words)
    }

    fn check(self) -> Result<(), Error> {
        self.settings.check()?;
        let mut names = vec![Table::TRANSLATION, Table::COUNTS];
        for statistic in self.statistics {
            let name = statistic.name();
            if statistic.events() > MOST_EVENTS {
                return Err(Error::Settings(format!(
                    "the phrase statistic `{name}` counts over {MOST_EVENTS} kinds of event; \
                     split it in two"
                )));
            } else if names.contains(&name) {
                return Err(Error::Settings(format!(
                    "the phrase table already has columns named `{name}`; rename that statistic"
                )));
            }
            names.push(name);
        }
        Ok(())
    }
}

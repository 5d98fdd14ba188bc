//! Training one member of an ensemble, from its checkpoint if it has one.

use std::borrow::Cow;

use tolmach_core::{Bitext, Event, Monitor, WordCounts};
use tolmach_io::Thousands;
use tolmach_io::reduce::{Shards, offsets};

use super::cooccurrences::{self, CountStems};
use super::defaults::Fitted;
use super::prior::Prior;
use super::rounds::{Progress, Rounds};
use super::stemmed::StemPairs;
use super::survey::Survey;
use super::trainer::AlignerTrainer;
use crate::aligner::Parameters;
use crate::lexicon::{Pairs, Stems};
use crate::positions::{CLASSES, Positions};
use crate::{Aligner, AlignerSettings, Error};

/// Position models with few parameters learn from about this many sentence pairs.
const POSITION_SAMPLE: usize = 25_000;

/// A pair of stems, its probabilities and its count, and a copy for pruning or saving.
const BYTES_PER_PAIR: usize = 30;

/// What all members learn from.
pub(super) struct Members<'a> {
    pub(super) trainer: &'a AlignerTrainer<'a>,
    pub(super) corpus: &'a Shards<Bitext>,
    pub(super) survey: &'a Survey,
    pub(super) fitted: &'a Fitted,
    /// What each direction starts from.
    pub(super) first_positions: [Positions; 2],
}

impl Members<'_> {
    pub(super) fn train(&self, stem_length: usize, monitor: &Monitor) -> Result<Aligner, Error> {
        let (Self { trainer, survey, first_positions, .. }, settings) =
            (self, &self.fitted.settings);
        let AlignerTrainer { dictionary, counts, partial_links, checkpoints, .. } = trainer;
        let entry_words = dictionary.sides().map(|text| WordCounts::of(0, text));
        let (stems, spellings) =
            Stems::learn(&[&survey.words, &entry_words], stem_length, settings.ignores_order);
        let (pair_count, entries) = (survey.filtered.kept(), stems.apply(dictionary));
        let entries = Vec::from_iter((0..dictionary.len()).map(|entry| entries.pair(entry)));
        let stem_pairs = StemPairs {
            stems: Cow::Borrowed(&stems),
            filter: settings.filter.clone(),
            cognate_boost: settings.refinement.cognate_boost,
            given_links: partial_links.into(),
            sample_step: pair_count / POSITION_SAMPLE + 1,
            kept_before: (!settings.ignores_order).then(|| offsets(survey.kept.clone())),
        };
        let corpus = self.corpus.clone().map(&stem_pairs, monitor)?;
        let classes = &[0, 1].map(|side| self.classes(side, &spellings[side]));
        let prior = |pairs: &Pairs| Prior::new(pairs, &spellings, &entries, counts, settings);

        let is_seeded = if trainer.first_positions.is_some() { "-seeded" } else { "" };
        let name = &format!("aligner-{stem_length}{is_seeded}");
        let unbounded = AlignerSettings { memory: None, ..settings.clone() };
        let inputs = &(
            survey.fingerprint,
            unbounded,
            dictionary,
            counts,
            partial_links,
            first_positions,
            classes,
        );
        let save = |progress: &Progress| Ok(checkpoints.save(name, inputs, progress)?);
        let (prior, progress) = if let Some(saved) = checkpoints.load::<Progress>(name, inputs) {
            let done = saved.history.len();
            monitor.report(Event::Summary(&format!("Resuming the aligner after iteration {done}")));
            (prior(&saved.lexicon.pairs), saved)
        } else {
            let frequencies = corpus.clone().reduce(&CountStems(stems.counts()), monitor)?;
            let most = if settings.prune { settings.max_word_pairs } else { usize::MAX };
            let index = cooccurrences::index(&corpus, &entries, &frequencies, most, monitor)?;
            warn_of_full_rows(&index.0, &spellings[0], monitor);
            warn_of_budget(&index.0, settings, monitor);
            let prior = prior(&index.0);
            let first = Progress::first(index, frequencies, first_positions, &prior, settings);
            save(&first)?;
            (prior, first)
        };
        let rounds = Rounds { corpus, pair_count, prior, classes, settings, monitor };
        let Progress { lexicon, positions, history } = rounds.run(progress, save)?;
        let usual_threshold = self.fitted.threshold;
        let parameters = Parameters { lexicon, positions, history, usual_threshold };
        Ok(Aligner::new(stems, parameters, settings.links.clone()))
    }

    /// The class of each stem, by its commonest word, and then of unknown stems.
    fn classes(&self, side: usize, spellings: &[&str]) -> Vec<u8> {
        let class = |(rank, &word): (usize, &&str)| match self.trainer.taggers {
            Some(taggers) => taggers[side].tag(&[word]).first().map_or(0, |tag| usize::from(tag.0)),
            None => rank,
        };
        let classes = spellings.iter().enumerate().map(class).chain([CLASSES]);
        classes.map(|class| class.min(CLASSES - 1) as u8).collect()
    }
}

fn warn_of_full_rows(pairs: &Pairs, spellings: &[&str], monitor: &Monitor) {
    let mut full = pairs.sources().filter(|&stem| pairs.row(stem).len() == Pairs::MOST_PARTNERS);
    if let Some(word) = full.next().and_then(|stem| spellings.get(stem.index())) {
        monitor.warn(&format!(
            "a source word is paired with at most {} target words, the commonest; \
             `{word:.40}` and {} others reach that limit",
            Thousands(Pairs::MOST_PARTNERS),
            full.count()
        ));
    }
}

fn warn_of_budget(pairs: &Pairs, settings: &AlignerSettings, monitor: &Monitor) {
    let least = BYTES_PER_PAIR * pairs.len();
    if settings.memory.is_some_and(|budget| budget < least) {
        monitor.warn(&format!(
            "the aligner's word pairs need about {} MB, which is over the budget; \
             `AlignerSettings::max_word_pairs` limits them",
            Thousands(least.div_ceil(1 << 20))
        ));
    }
}

//! From a corpus to the pairs that are trained on, as the model's words.

use tolmach_core::{Alignment, Bitext, LinksDoNotFit, Text};
use tolmach_corpus::{AffixSplitter, ParallelCorpus, Tokenization, Truecaser};
use tolmach_io::reduce::Shards;

use super::held_out::Candidate;
use super::learner::LinkSource;
use super::trainer::Trainer;
use super::usable::{Measure, Usable};
use super::{fitting, held_out};
use crate::Error;
use crate::component::{Components, Part, Parts, TARGET_TOKENIZER, TOKENIZER};
use crate::text::{
    ExactMatches, Prepared, Surface, SurfaceTrainer, count_tokens, untag_corpus, untag_shards,
};

/// Affixes are split if the source has over this many times the target's vocabulary.
const RICHER: usize = 2;

pub(super) struct Selection {
    /// The tokenisers, casing and spacing.
    pub(super) parts: Parts,
    pub(super) pairs: Shards<Bitext>,
    /// By side, and then in `more_target`.
    pub(super) words: [usize; 3],
    /// The tags and the links, if they were given.
    pub(super) tags: Option<Text>,
    pub(super) alignments: Option<Vec<Alignment>>,
    /// For the language model.
    pub(super) more_target: Shards<Text>,
    pub(super) target_case: Truecaser,
    /// To tune on, as the corpus has them.
    pub(super) held: Option<ParallelCorpus>,
}

impl Trainer {
    pub(super) fn select(&self, corpus: Shards<ParallelCorpus>) -> Result<Selection, Error> {
        let (Self { settings, monitor, .. }, sharding) = (self, &self.settings.sharding());
        self.check_development_set()?;
        monitor.stage("Tokenising", 0)?;
        let (untagged, tags) =
            settings.tagged.then(|| untag_shards(corpus.clone(), sharding)).transpose()?.unzip();
        let finds_markup = !matches!(self.custom.links, LinkSource::Given(_));
        let Prepared { mut parts, pairs: all, more_target, surface, reverse, target_case } =
            SurfaceTrainer { settings, finds_markup, monitor }.prepare(
                self.tokenizers(&corpus)?,
                untagged.as_ref().unwrap_or(&corpus),
                &self.language_model_text,
            )?;
        parts.add(Part::new(Surface::NAME, surface))?;
        if settings.exact_matches
            && (settings.tokenization.is_for_prose() || settings.learn_from_types)
        {
            let matches = ExactMatches::learn(&corpus, sharding.spill(), monitor)?;
            parts.add(Part::new(ExactMatches::NAME, matches))?;
        }
        reverse
            .into_iter()
            .try_for_each(|reverse| parts.add(Part::new(Surface::REVERSE_NAME, reverse)))?;

        let measure = &Measure(settings.filter.clone());
        let (filtered, _) = all.clone().reduce(measure, monitor)?;
        filtered.warning().inspect(|warning| monitor.warn(warning));
        let (mut usable, mut count) = (Usable::new(&settings.filter), filtered.kept());
        if count == 0 {
            return Err(Error::NoUsablePairs);
        } else if settings.learn_from_types {
            count -= usable.leave_out_repeats(&all)?;
        }
        let held = self.hold_out(&all, (&usable, count), parts.components())?;
        usable.leave_out(held.iter().map(|&(pair, _)| pair));
        let (tags, alignments) = self.of_usable_pairs(&all, filtered.total(), &usable, tags)?;
        let (more_target, more_words) = held_out::removed_from(more_target, &held, sharding)?;
        let (held, pairs) = (held_out::fetch(corpus, &held, monitor)?, all.map(&usable, monitor)?);
        let (_, [source_words, target_words]) = pairs.clone().reduce(measure, monitor)?;
        let words = [source_words, target_words, more_words];
        Ok(Selection { parts, pairs, words, tags, alignments, more_target, target_case, held })
    }

    fn tokenizers(&self, corpus: &Shards<ParallelCorpus>) -> Result<Parts, Error> {
        let built_in = |name: &str| Part::new(name, self.settings.tokenization);
        let (source, target) = match self.affix_splitter(corpus)? {
            Some(splitter) => {
                (Some(Part::new(TOKENIZER, splitter)), Some(built_in(TARGET_TOKENIZER)))
            }
            None => (self.custom.tokenizer.clone(), self.custom.target_tokenizer.clone()),
        };
        let mut parts = Parts::default();
        for part in [source.unwrap_or_else(|| built_in(TOKENIZER))].into_iter().chain(target) {
            part.check_saving()?;
            parts.add(part)?;
        }
        Ok(parts)
    }

    /// It pays only where the target language has words for what the source has affixes.
    fn affix_splitter(
        &self,
        corpus: &Shards<ParallelCorpus>,
    ) -> Result<Option<AffixSplitter>, Error> {
        let Self { settings, custom, .. } = self;
        let needs_own_tokens = settings.tagged
            || settings.tokenization == Tokenization::Characters
            || settings.decoder.needs_blocks()
            || custom.tokenizer.is_some()
            || custom.target_tokenizer.is_some()
            || custom.tagger.is_some()
            || !matches!(custom.links, LinkSource::BuiltIn);
        if !settings.split_affixes || needs_own_tokens {
            return Ok(None);
        }
        let mut parts = Parts::default();
        parts.add(Part::new(TOKENIZER, settings.tokenization))?;
        let [source, target] = count_tokens(corpus, parts, &self.monitor)?;
        Ok((source.vocabulary().len() > RICHER * target.vocabulary().len())
            .then(|| AffixSplitter::from_counts(settings.tokenization, &source)))
    }

    /// Tuning comes last, so its pairs are checked before the long stages.
    fn check_development_set(&self) -> Result<(), Error> {
        let Some(pairs) = &self.development else { return Ok(()) };
        if pairs
            .pairs()
            .all(|(source, target)| source.trim().is_empty() || target.trim().is_empty())
        {
            return Err(tolmach_tune::Error::NoExamples.into());
        }
        if self.settings.tagged { untag_corpus(pairs, 0).map(drop) } else { Ok(()) }
    }

    fn hold_out(
        &self,
        corpus: &Shards<Bitext>,
        usable: (&Usable, usize),
        components: &Components,
    ) -> Result<Vec<Candidate>, Error> {
        let is_enough = |pairs: &ParallelCorpus| {
            !self.settings.enlarge_development_set
                || !fitting::are_few(&self.settings, pairs.target(), components)
        };
        if self.development.as_ref().is_some_and(is_enough) || self.settings.tuning.rounds == 0 {
            return Ok(Vec::new());
        }
        let held = held_out::choose(corpus, usable, self.settings.held_out, &self.monitor)?;
        if self.custom.language_model.as_ref().is_some_and(|model| model.is_given)
            && !held.is_empty()
        {
            if self.development.is_none() {
                self.monitor.warn(
                    "the given language model may have seen the corpus, so the weights are not \
                     tuned on part of it; give a development set",
                );
            }
            return Ok(Vec::new());
        }
        Ok(held)
    }

    /// Any tags and links that were given for all the `pairs`, cut down to those of the usable ones.
    fn of_usable_pairs(
        &self,
        corpus: &Shards<Bitext>,
        pairs: usize,
        usable: &Usable,
        tags: Option<Text>,
    ) -> Result<(Option<Text>, Option<Vec<Alignment>>), Error> {
        let links =
            if let LinkSource::Given(links) = &self.custom.links { Some(links) } else { None };
        if let Some(alignments) = links.map(Vec::len).filter(|&given| given != pairs) {
            return Err(LinksDoNotFit::UnequalLengths { pairs, alignments }.into());
        } else if tags.is_none() && links.is_none() {
            return Ok((None, None));
        }
        let mut kept = Vec::new();
        corpus.clone().for_each(|key, shard| {
            kept.extend(usable.of(key, &shard).into_iter().map(|pair| key + pair));
            // Checked before filtering, so that an error has the caller's pair number.
            Ok::<(), Error>(
                links.map_or(Ok(()), |links| shard.check_links_from(key, &links[key..]))?,
            )
        })?;
        Ok((
            tags.map(|tags| tags.select(kept.iter().copied())),
            links.map(|links| kept.iter().map(|&pair| links[pair].clone()).collect()),
        ))
    }
}

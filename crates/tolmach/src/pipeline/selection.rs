//! From a corpus to the pairs that are trained on, as the model's words.

use std::collections::HashSet;

use tolmach_core::{Alignment, Bitext, Text};
use tolmach_corpus::{AffixSplitter, ParallelCorpus, Tokenization, Truecaser};
use tolmach_document::Scanner;

use super::learner::LinkSource;
use super::trainer::Trainer;
use super::{fitting, held_out};
use crate::Error;
use crate::component::{Components, Part, Parts, TARGET_TOKENIZER, TOKENIZER};
use crate::text::{ExactMatches, Prepared, Surface, SurfaceTrainer, untag_corpus};

/// Affixes are split if the source has over this many times the target's vocabulary.
const RICHER: usize = 2;

pub(super) struct Selection {
    /// The tokenisers, casing and spacing.
    pub(super) parts: Parts,
    pub(super) bitext: Bitext,
    /// The tags and the links, if they were given.
    pub(super) tags: Option<Text>,
    pub(super) alignments: Option<Vec<Alignment>>,
    /// For the language model.
    pub(super) more_target: Text,
    pub(super) target_case: Truecaser,
    /// To tune on, as the corpus has them.
    pub(super) held: Option<ParallelCorpus>,
}

impl Trainer {
    pub(super) fn select(&self, corpus: &ParallelCorpus) -> Result<Selection, Error> {
        let Self { settings, monitor, .. } = self;
        self.check_development_set()?;
        monitor.stage("Tokenising", 0)?;
        let (untagged, tags) = settings.tagged.then(|| untag_corpus(corpus)).transpose()?.unzip();
        let mut parts = self.tokenizers(corpus)?;
        let scanner = Scanner::new(&settings.markup)?;
        let scanner = Some(&scanner).filter(|_| !matches!(self.custom.links, LinkSource::Given(_)));
        let Prepared { bitext, more_target, surface, reverse, target_case } =
            SurfaceTrainer { settings, components: parts.components(), scanner }
                .prepare(untagged.as_ref().unwrap_or(corpus), &self.language_model_text);
        parts.add(Part::new(Surface::NAME, surface))?;
        if settings.exact_matches
            && (settings.tokenization.is_for_prose() || settings.learn_from_types)
        {
            parts.add(Part::new(ExactMatches::NAME, ExactMatches::learn(corpus)))?;
        }
        reverse
            .into_iter()
            .try_for_each(|reverse| parts.add(Part::new(Surface::REVERSE_NAME, reverse)))?;
        let mut report = settings.filter.apply(&bitext);
        report.warning().inspect(|warning| monitor.warn(warning));
        if report.kept.is_empty() {
            return Err(Error::NoUsablePairs);
        }
        if settings.learn_from_types {
            let mut seen = HashSet::new();
            report.kept.retain(|&pair| seen.insert(bitext.pair(pair)));
        }
        let held = self.hold_out(&bitext, &report.kept, parts.components());
        let kept = Vec::from_iter(
            report.kept.into_iter().filter(|pair| held.binary_search(pair).is_err()),
        );
        let held_pairs = held
            .iter()
            .filter_map(|&pair| corpus.source().get(pair).zip(corpus.target().get(pair)));
        Ok(Selection {
            parts,
            target_case,
            tags: tags.map(|tags| tags.select(kept.iter().copied())),
            alignments: self.given_alignments(&bitext, &kept)?,
            more_target: held_out::removed_from(more_target, bitext.target(), &held),
            held: (!held.is_empty()).then(|| ParallelCorpus::from_pairs(held_pairs)),
            bitext: bitext.select(&kept),
        })
    }

    fn tokenizers(&self, corpus: &ParallelCorpus) -> Result<Parts, Error> {
        let built_in = |name: &str| Part::new(name, self.settings.tokenization);
        let (source, target) = match self.affix_splitter(corpus) {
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
    fn affix_splitter(&self, corpus: &ParallelCorpus) -> Option<AffixSplitter> {
        let Self { settings, custom, .. } = self;
        let needs_own_tokens = settings.tagged
            || settings.tokenization == Tokenization::Characters
            || settings.decoder.needs_blocks()
            || custom.tokenizer.is_some()
            || custom.target_tokenizer.is_some()
            || custom.tagger.is_some()
            || !matches!(custom.links, LinkSource::BuiltIn);
        if !settings.split_affixes || needs_own_tokens {
            return None;
        }
        let [source, target] =
            [corpus.source(), corpus.target()].map(|lines| lines.tokenize(&settings.tokenization));
        (source.vocabulary().len() > RICHER * target.vocabulary().len())
            .then(|| AffixSplitter::learn(settings.tokenization, &source))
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
        if self.settings.tagged { untag_corpus(pairs).map(drop) } else { Ok(()) }
    }

    fn hold_out(&self, bitext: &Bitext, usable: &[usize], components: &Components) -> Vec<usize> {
        let is_enough = |pairs: &ParallelCorpus| {
            !self.settings.enlarge_development_set
                || !fitting::are_few(&self.settings, pairs.target(), components)
        };
        if self.development.as_ref().is_some_and(is_enough) || self.settings.tuning.rounds == 0 {
            return Vec::new();
        }
        let held = held_out::choose(bitext, usable, self.settings.held_out);
        if self.custom.language_model.as_ref().is_some_and(|model| model.is_given)
            && !held.is_empty()
        {
            if self.development.is_none() {
                self.monitor.warn(
                    "the given language model may have seen the corpus, so the weights are not \
                     tuned on part of it; give a development set",
                );
            }
            return Vec::new();
        }
        held
    }

    fn given_alignments(
        &self,
        bitext: &Bitext,
        kept: &[usize],
    ) -> Result<Option<Vec<Alignment>>, Error> {
        let LinkSource::Given(alignments) = &self.custom.links else { return Ok(None) };
        // Checked before filtering, so that an error has the caller's pair number.
        bitext.check_links(alignments)?;
        Ok(Some(kept.iter().map(|&pair| alignments[pair].clone()).collect()))
    }
}

//! From a corpus to the pairs that are trained on, as the model's words.

use tolmach_core::{Alignment, Bitext, Text};
use tolmach_corpus::ParallelCorpus;
use tolmach_document::Scanner;

use super::held_out;
use super::learner::LinkSource;
use super::trainer::Trainer;
use crate::Error;
use crate::component::{Part, Parts, TOKENIZER};
use crate::text::{ExactMatches, Prepared, Surface, SurfaceTrainer, untag_corpus};

pub(super) struct Selection {
    /// The tokenisers, casing and spacing.
    pub(super) parts: Parts,
    pub(super) bitext: Bitext,
    /// The tags and the links, if they were given.
    pub(super) tags: Option<Text>,
    pub(super) alignments: Option<Vec<Alignment>>,
    /// For the language model.
    pub(super) more_target: Text,
    /// To tune on, as the corpus has them.
    pub(super) held: Option<ParallelCorpus>,
}

impl Trainer {
    pub(super) fn select(&self, corpus: &ParallelCorpus) -> Result<Selection, Error> {
        let Self { settings, monitor, .. } = self;
        self.check_development_set()?;
        monitor.stage("Tokenising", 0)?;
        let (untagged, tags) = settings.tagged.then(|| untag_corpus(corpus)).transpose()?.unzip();
        let mut parts = self.tokenizers()?;
        let scanner = Scanner::new(&settings.markup)?;
        let scanner = Some(&scanner).filter(|_| !matches!(self.custom.links, LinkSource::Given(_)));
        let Prepared { bitext, more_target, surface, reverse } =
            SurfaceTrainer { settings, components: parts.components(), scanner }
                .prepare(untagged.as_ref().unwrap_or(corpus), &self.language_model_text);
        parts.add(Part::new(Surface::NAME, surface))?;
        if settings.exact_matches && settings.tokenization.is_for_prose() {
            parts.add(Part::new(ExactMatches::NAME, ExactMatches::learn(corpus)))?;
        }
        reverse
            .into_iter()
            .try_for_each(|reverse| parts.add(Part::new(Surface::REVERSE_NAME, reverse)))?;
        let report = settings.filter.apply(&bitext);
        report.warning().inspect(|warning| monitor.warn(warning));
        if report.kept.is_empty() {
            return Err(Error::NoUsablePairs);
        }
        let held = self.hold_out(&bitext, &report.kept);
        let kept = Vec::from_iter(
            report.kept.into_iter().filter(|pair| held.binary_search(pair).is_err()),
        );
        let held_pairs = held
            .iter()
            .filter_map(|&pair| corpus.source().get(pair).zip(corpus.target().get(pair)));
        Ok(Selection {
            parts,
            tags: tags.map(|tags| tags.select(kept.iter().copied())),
            alignments: self.given_alignments(&bitext, &kept)?,
            more_target: held_out::removed_from(more_target, bitext.target(), &held),
            held: (!held.is_empty()).then(|| ParallelCorpus::from_pairs(held_pairs)),
            bitext: bitext.select(&kept),
        })
    }

    fn tokenizers(&self) -> Result<Parts, Error> {
        let built_in = Part::new(TOKENIZER, self.settings.tokenization);
        let source = self.custom.tokenizer.clone().unwrap_or(built_in);
        let mut parts = Parts::default();
        for part in [source].into_iter().chain(self.custom.target_tokenizer.clone()) {
            part.check_saving()?;
            parts.add(part)?;
        }
        Ok(parts)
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

    fn hold_out(&self, bitext: &Bitext, usable: &[usize]) -> Vec<usize> {
        if self.development.is_some() || self.settings.tuning.rounds == 0 {
            return Vec::new();
        }
        let held = held_out::choose(bitext, usable, self.settings.held_out);
        if self.custom.language_model.as_ref().is_some_and(|model| model.is_given)
            && !held.is_empty()
        {
            self.monitor.warn(
                "the given language model may have seen the corpus, so the weights are not tuned \
                 on part of it; give a development set",
            );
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

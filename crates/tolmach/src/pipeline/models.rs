//! Learning each component from the pairs and their links.

use std::sync::Arc;

use tolmach_core::PhraseStatistic;
use tolmach_corpus::CharacterTokenizer;
use tolmach_decode::WordList;
use tolmach_lm::NgramModel;
use tolmach_phrase::PairCounts;
use tolmach_reorder::tag_text;

use super::resuming::Stages;
use super::trainer::Trainer;
use crate::Error;
use crate::builtin::{
    BuiltInFeature, PlannedFeature, blocks, channel, names, phrase_table, word_classes,
};
use crate::component::{Part, TrainingContext};

impl Trainer {
    /// What phrase extraction must count.
    pub(super) fn statistics(&self, plan: &[PlannedFeature]) -> Vec<&dyn PhraseStatistic> {
        let built_in = plan.iter().filter_map(|feature| feature.statistic.map(|own| own as _));
        let mut statistics: Vec<&dyn PhraseStatistic> = built_in
            .chain(self.custom.statistics.iter().map(Arc::as_ref).map(|own| own as _))
            .collect();
        if self.settings.updatable && statistics.iter().all(|own| own.name() != PairCounts.name()) {
            statistics.push(&PairCounts);
        }
        statistics
    }

    /// Tags come with the text, or from the trainer's tagger, or else from induced word classes.
    pub(super) fn add_tagger(
        &self,
        context: &mut TrainingContext<'_>,
        plan: &[PlannedFeature],
    ) -> Result<(), Error> {
        let needs_tags = plan.iter().any(|feature| feature.needs.tags);
        let (tagger, has_tags) = (self.custom.tagger.as_ref(), context.tags().is_some());
        if !needs_tags && !self.custom.may_use_tags() {
            if has_tags || tagger.is_some() {
                self.monitor.warn("none of the reordering models looks at tags");
            }
            return Ok(());
        }
        match tagger {
            _ if has_tags => {}
            Some(tagger) => tagger.add_to(context)?,
            None if needs_tags => {
                context.add(Part::new(names::CLASSES, word_classes::learn(context)?))?
            }
            None => {}
        }
        if let Some(tagger) = context.components().tagger() {
            context.data.tags =
                Some(tag_text(context.whole()?.bitext.source(), &**tagger, &self.monitor)?);
            // This checks that each word got one tag.
            context.linked_text()?;
        }
        Ok(())
    }

    pub(super) fn add_phrase_table(
        &self,
        context: &mut TrainingContext<'_>,
        stages: &Stages,
    ) -> Result<(), Error> {
        if let Some(table) = &self.custom.phrase_table {
            return table.add_to(context);
        }
        stages.run(names::PHRASES, context, &|context| {
            let is_compact = context.settings().prune_threshold.is_some();
            let mut table = context.extract(!is_compact)?;
            if is_compact {
                context.monitor().check()?;
                table = phrase_table::compacted(&table, &context.settings().spill())?;
            }
            context.add(Part::new(names::PHRASES, table))
        })
    }

    pub(super) fn add_features(
        &self,
        context: &mut TrainingContext<'_>,
        plan: &[PlannedFeature],
        stages: &Stages,
    ) -> Result<(), Error> {
        let (language_model, additional) = (&self.custom.language_model, &self.custom.additional);
        let may_need_links = language_model.iter().chain(additional).any(|own| !own.is_given);
        let mut left_out = Vec::new();
        for (index, feature) in plan.iter().enumerate() {
            context.are_links_needed_later =
                may_need_links || plan[index + 1..].iter().any(|later| later.needs.links);
            match language_model.as_ref().filter(|_| feature.name == NgramModel::NAME) {
                Some(own) => own.add_to(context)?,
                None if (feature.is_supported)(context.components()) => {
                    stages.run(&feature.name, context, &|context| {
                        let part = (feature.learn)(context)?;
                        context.add(part)
                    })?;
                }
                None => left_out.push(feature.name.as_str()),
            }
            context.release_links();
        }
        if !left_out.is_empty() {
            self.monitor.warn(&format!(
                "the phrase table lacks what these features need, so they are left out: {}",
                left_out.join(", ")
            ));
        }
        if !self.word_list.is_empty() {
            let words = self.word_list.tokenize(&**context.components().target_tokenizer());
            context.add(Part::new(
                names::KNOWN_WORDS,
                WordList::new(&words, CharacterTokenizer::GAP),
            ))?;
        }
        additional.iter().try_for_each(|own| own.add_to(context))
    }

    /// Adds what the decoder needs besides the phrase-based model.
    pub(super) fn add_decoder_models(
        &self,
        context: &mut TrainingContext<'_>,
    ) -> Result<(), Error> {
        if self.settings.decoder.needs_channel() {
            context.add(Part::new(names::CHANNEL, channel::learn(context)?))?;
        } else if self.settings.decoder.needs_blocks() {
            context.add(Part::new(names::BLOCKS, blocks::learn(context, &self.cognates)?))?;
        }
        self.custom.decoder.iter().try_for_each(|own| own.add_to(context))
    }
}

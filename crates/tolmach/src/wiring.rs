//! Making a model's features from its parts.

use std::sync::Arc;

use tolmach_core::{PhraseTable, Weights};
use tolmach_decode::{
    FeatureSet, LanguageModelFeature, NoisyChannel, PhrasePenalty, UnknownWordPenalty, WordPenalty,
};
use tolmach_lm::NgramModel;
use tolmach_phrase::{Evidence, Guess, GuessingTable, TableScores};
use tolmach_reorder::{
    FutureDistortion, GaussianJumps, HierarchicalReordering, JumpFeature, LexicalReordering,
    LinearDistortion, OperationSequence, PolynomialDistortion,
};

use crate::Error;
use crate::features::{Declaration, FeatureKind, names_of};
use crate::translator::Parts;

impl Parts {
    /// The table as decoders are to see it.
    pub(crate) fn decoding_table(&self) -> Arc<dyn PhraseTable> {
        match names_of(&self.declarations, FeatureKind::Guess).next() {
            Some(_) => Arc::new(GuessingTable::new(Arc::clone(&self.table))),
            None => self.table.clone(),
        }
    }

    /// What the word decoders search by, if the model has it.
    pub(crate) fn noisy_channel(
        &self,
        weights: &Weights,
    ) -> Option<Result<NoisyChannel<NgramModel>, Error>> {
        let (channel, language_model) = (self.channel.clone()?, self.language_models.first()?);
        Some(NoisyChannel::new(channel, Arc::clone(language_model), weights).map_err(Into::into))
    }

    /// The features, or `None` if a part that one needs is lacking.
    pub(crate) fn features(&self) -> Option<FeatureSet> {
        use FeatureKind as Kind;
        let (table, learned, targets) =
            (&*self.table, &self.reordering, self.table.target_vocabulary());
        let mut language_models = self.language_models.iter().cloned();
        let mut class_models = self.class_models.iter().map(|part| Arc::clone(&part.model));
        self.declarations.iter().try_fold(
            FeatureSet::default(),
            |set, Declaration { kind, name, .. }| {
                Some(match *kind {
                    Kind::Translation => set.with_phrase_feature(TableScores::new(table, name)?),
                    Kind::LanguageModel => set.with_search_feature(LanguageModelFeature::new(
                        name,
                        language_models.next()?,
                        targets,
                    )),
                    Kind::ClassModel => set.with_search_feature(LanguageModelFeature::new(
                        name,
                        class_models.next()?,
                        targets,
                    )),
                    Kind::Evidence => set.with_phrase_feature(Evidence::new(table)?),
                    Kind::Guess => set.with_phrase_feature(Guess::new(table)),
                    Kind::OperationSequence => set.with_search_feature(OperationSequence::new(
                        learned.operations.clone()?,
                        self.table.clone(),
                    )),
                    Kind::Distortion => set.with_search_feature(FutureDistortion::default()),
                    Kind::DistortionToEnd => {
                        set.with_search_feature(FutureDistortion::with_end_jump(true))
                    }
                    Kind::LinearDistortion => set.with_search_feature(LinearDistortion),
                    Kind::PolynomialDistortion(degree) => {
                        set.with_search_feature(PolynomialDistortion::new(degree)?)
                    }
                    Kind::DistortionCounts => set.with_search_feature(learned.counts.clone()?),
                    Kind::DiscriminativeDistortion => {
                        set.with_search_feature(learned.discriminative.clone()?)
                    }
                    Kind::Jump => {
                        let feature = JumpFeature::new(learned.jumps.clone()?, targets);
                        set.with_search_feature(
                            learned
                                .tagging
                                .tagger()
                                .into_iter()
                                .fold(feature, JumpFeature::with_tagger),
                        )
                    }
                    Kind::GaussianJump => set.with_search_feature(GaussianJumps),
                    Kind::LexicalReordering(scheme) => set
                        .with_search_feature(LexicalReordering::with_scheme(table, name, scheme)?),
                    Kind::HierarchicalReordering => {
                        set.with_search_feature(HierarchicalReordering::new(table)?)
                    }
                    Kind::WordPenalty => set.with_phrase_feature(WordPenalty),
                    Kind::PhrasePenalty => set.with_phrase_feature(PhrasePenalty),
                    Kind::UnknownWordPenalty => set.with_phrase_feature(UnknownWordPenalty),
                })
            },
        )
    }
}

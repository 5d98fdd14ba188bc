//! The operation sequence model: n-grams of translation and reordering operations.

use std::sync::Arc;

use tolmach_decode::FeatureSet;
use tolmach_lm::{NgramModel, NgramSettings};
use tolmach_phrase::Table;
use tolmach_reorder::{OperationIds, OperationSequence, operation_shards};

use crate::builtin::feature::{BuiltInFeature, Needs, StartWeights};
use crate::builtin::ngrams::{shrinker, train};
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, Shrinker, TrainingContext, role,
};
use crate::{Error, Reordering, TrainingSettings};

pub(super) struct OperationModel {
    ngrams: Arc<NgramModel>,
    /// A compact model has these in place of its words.
    ids: Option<OperationIds>,
}

impl OperationModel {
    fn new(ngrams: NgramModel, ids: Option<OperationIds>) -> Self {
        Self { ngrams: if ids.is_some() { ngrams.without_words() } else { ngrams }.into(), ids }
    }
}

/// Only the built-in table is sure to have the same word ids when it is opened again.
fn ids_of(ngrams: &NgramModel, components: &Components) -> Option<OperationIds> {
    OperationIds::new(ngrams.vocabulary(), &**components.find::<Table>()?)
}

impl BuiltInFeature for OperationModel {
    const NAME: &str = "operation-sequence";
    type Settings = NgramSettings;

    fn requested(TrainingSettings { reordering, .. }: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(
            reordering.has(Reordering::Operations).then(|| reordering.operations.clone()),
        )
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        Ok(settings.check()?)
    }

    fn needs(_: &Self::Settings) -> Needs {
        Needs::LINKED_SHARDS
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let operations = operation_shards(context.data.corpus.linked(), context.monitor())?;
        context.release_links();
        // No operation occurs only once, so the warning about unigram discounts always comes.
        let (words, monitor) =
            (context.data.corpus.words[1], &context.monitor().without_warnings());
        let ngrams = train(operations, settings, words, context.settings(), monitor)?;
        let ids = ngrams.is_compact().then(|| ids_of(&ngrams, context.components())).flatten();
        Ok(Self::new(ngrams, ids))
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        start.word_bonus += 0.1;
        start.if_like_best(&[0.15])
    }
}

impl Component for OperationModel {
    const KIND: &str = "tolmach/operation-sequence";
    type Role = role::FeatureBuilder;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| {
            self.ngrams.write_to(writer, name);
            self.ids.iter().for_each(|ids| ids.write_to(writer, &format!("{name}/ids/slots")));
        });
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        let ids = loader.sections(|file, name| {
            let read = || OperationIds::read_from(file, &format!("{name}/ids/slots"));
            file.has_part(&format!("{name}/ids")).then(read).transpose()
        })?;
        Ok(Self { ngrams: loader.sections(NgramModel::read_from)?.into(), ids })
    }

    fn shrinker(&self, components: &Components) -> Option<Shrinker<Self>> {
        let ids = self.ids.clone().or_else(|| ids_of(&self.ngrams, components));
        let shrink = shrinker(&self.ngrams);
        Some(Box::new(move |threshold| Self::new(shrink(threshold), ids.clone())))
    }
}

impl FeatureBuilder for OperationModel {
    fn add_to(
        &self,
        features: FeatureSet,
        _: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let (model, table) = (Arc::clone(&self.ngrams), Arc::clone(components.table()));
        Ok(features.with_search_feature(match self.ids.clone() {
            Some(ids) => OperationSequence::with_ids(model, table, ids),
            None => OperationSequence::new(model, table),
        }))
    }
}

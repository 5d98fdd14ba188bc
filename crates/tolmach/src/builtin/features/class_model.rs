//! An n-gram model over induced classes of target words.

use std::sync::Arc;

use tolmach_decode::{FeatureSet, LanguageModelFeature};
use tolmach_lm::{ClassModel, NgramModel};
use tolmach_tag::WordClasses;

use crate::builtin::feature::{BuiltInFeature, StartWeights};
use crate::builtin::ngrams::{shrinker, train};
use crate::component::{
    Component, Components, FeatureBuilder, Loader, Saver, Shrinker, TrainingContext, role,
};
use crate::{ClassModelSettings, Error, TrainingSettings};

pub(super) struct ClassLanguageModel {
    /// The model has them only as a tagger, which cannot be saved.
    classes: Arc<WordClasses>,
    model: Arc<ClassModel>,
}

impl ClassLanguageModel {
    fn new(classes: impl Into<Arc<WordClasses>>, ngrams: NgramModel) -> Self {
        let classes = classes.into();
        Self { model: Arc::new(ClassModel::new(classes.clone(), ngrams)), classes }
    }
}

impl BuiltInFeature for ClassLanguageModel {
    const NAME: &str = "class-model";
    type Settings = ClassModelSettings;

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        settings.class_models.clone()
    }

    fn check(settings: &Self::Settings) -> Result<(), Error> {
        settings.check()
    }

    fn learn(settings: &Self::Settings, context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let (text, monitor) = (context.target_shards()?, context.monitor());
        let classes = WordClasses::induce_shards(&text, &settings.classes, monitor)?;
        let text = ClassModel::training_shards(text, &classes, monitor)?;
        // There are too few classes to estimate unigram discounts, which does no harm.
        let (words, monitor) = (context.data.corpus.target_words(), &monitor.without_warnings());
        Ok(Self::new(classes, train(text, &settings.ngrams, words, context.settings(), monitor)?))
    }

    fn start_weights(start: &mut StartWeights<'_>) -> Option<Vec<f32>> {
        let count = start.components.all::<Self>().count();
        start.word_bonus += 0.25 / count as f64;
        Some(vec![0.3 / count as f32])
    }
}

impl Component for ClassLanguageModel {
    const KIND: &str = "tolmach/class-model";
    type Role = role::FeatureBuilder;

    fn save<'a>(&'a self, saver: &mut Saver<'a>) -> Result<(), Error> {
        saver.sections(|writer, name| {
            self.classes.write_to(writer, &format!("{name}/classes"));
            self.model.ngrams().write_to(writer, &format!("{name}/ngrams"));
        });
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self::new(
            loader
                .sections(|file, name| WordClasses::read_from(file, &format!("{name}/classes")))?,
            loader.sections(|file, name| NgramModel::read_from(file, &format!("{name}/ngrams")))?,
        ))
    }

    fn shrinker(&self, _: &Components) -> Option<Shrinker<Self>> {
        let (classes, shrink) = (Arc::clone(&self.classes), shrinker(self.model.ngrams()));
        Some(Box::new(move |threshold| Self::new(Arc::clone(&classes), shrink(threshold))))
    }
}

impl FeatureBuilder for ClassLanguageModel {
    fn add_to(
        &self,
        features: FeatureSet,
        name: &str,
        components: &Components,
    ) -> Result<FeatureSet, Error> {
        let (model, words) = (Arc::clone(&self.model), components.table().target_vocabulary());
        Ok(features.with_search_feature(LanguageModelFeature::new(name, model, words)))
    }
}

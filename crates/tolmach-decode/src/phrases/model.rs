//! A phrase table, features and weights: all that gives a translation its score.

use std::{fmt, sync::Arc};

use tolmach_core::{
    PhrasePair, PhraseTable, Request, Segment, Span, Translation, TranslationOption, Weights,
    WordId,
};

use super::options::Options;
use super::rules::RuleCache;
use crate::features::{AnyFeature, AnyScorer, Isolated};
use crate::{Error, FeatureSet, SearchSettings};

pub(crate) struct Model {
    pub(crate) table: Arc<dyn PhraseTable>,
    features: FeatureSet,
    pub(crate) weights: Weights,
    pub(crate) settings: SearchSettings,
    pub(crate) cache: RuleCache,
}

impl fmt::Debug for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Model")
            .field("weights", &self.weights)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}

/// The scorer of each search feature for one sentence, in the order of the features.
pub(crate) type Scorers<'a> = Vec<Box<dyn AnyScorer + 'a>>;

impl Model {
    pub(crate) fn new(
        table: Arc<dyn PhraseTable>,
        features: FeatureSet,
        weights: &Weights,
        settings: &SearchSettings,
    ) -> Result<Self, Error> {
        settings.check()?;
        let (weights, cache) = (features.complete(weights)?, RuleCache::default());
        Ok(Self { table, features, weights, settings: settings.clone(), cache })
    }

    pub(crate) fn reweighted(&self, values: &[f32]) -> Self {
        Self {
            table: Arc::clone(&self.table),
            features: self.features.clone(),
            weights: self.weights.with_values(values),
            settings: self.settings.clone(),
            cache: RuleCache::default(),
        }
    }

    pub(crate) fn is_tunable(&self, name: &str) -> bool {
        let mut features = self.features.iter().map(AnyFeature::declaration);
        features.any(|feature| feature.name() == name && feature.is_tunable())
    }

    /// The size of the tunable weights: the unit in which a margin means the same for any model.
    pub(crate) fn scale(&self) -> f32 {
        let tunable = self.weights.iter().filter(|(name, _)| self.is_tunable(name));
        tunable.flat_map(|(_, weights)| weights).map(|weight| weight.abs()).sum()
    }

    fn weighted_features(&self) -> impl Iterator<Item = (&(dyn AnyFeature + 'static), &[f32])> {
        self.features.iter().zip(self.weights.iter().map(|(_, weights)| weights))
    }

    pub(crate) fn isolated(&self, source: &[WordId], pairs: &[PhrasePair]) -> Vec<Isolated> {
        let mut scores = vec![Isolated::default(); pairs.len()];
        self.weighted_features().for_each(|(feature, weights)| {
            feature.add_isolated(source, pairs, weights, &mut scores)
        });
        scores
    }

    pub(crate) fn scorers<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> Scorers<'a> {
        self.weighted_features()
            .filter_map(|(feature, weights)| feature.scorer(request, options, weights))
            .collect()
    }

    /// The translation that a path of options makes, scored afresh.
    pub(crate) fn translation(
        &self,
        options: &Options<'_>,
        path: &[u32],
        scorers: &mut Scorers<'_>,
    ) -> Translation {
        let (source, steps) = (options.source, &options.steps(path));
        let mut translation = Translation::default();
        let mut links = Vec::new();
        for TranslationOption { span, pair, .. } in steps.iter().map(|step| step.option) {
            let start = translation.tokens.len();
            translation
                .tokens
                .extend(pair.target_tokens(self.table.target_vocabulary()).map(String::from));
            translation
                .segments
                .push(Segment { source: span, target: Span::new(start, translation.tokens.len()) });
            links.extend(pair.links().iter().map(|link| link.shifted(span.start(), start)));
        }
        translation.links = links.into_iter().collect();
        let mut scorers = scorers.iter_mut();
        for (feature, weights) in self.weighted_features() {
            let mut values = vec![0.0; weights.len()];
            feature.add_values(source, steps, &mut scorers, &mut values);
            translation.features.extend(values);
        }
        translation.score = self.weights.dot(&translation.features);
        translation
    }
}

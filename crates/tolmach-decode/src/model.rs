//! A phrase table, features and weights: all that gives a translation its score.

use std::sync::Arc;

use tolmach_core::{
    Link, PhrasePair, PhraseTable, Request, Segment, Span, Step, Translation, TranslationOption,
    Weights, WordId,
};

use crate::features::{AnyFeature, AnyScorer, Isolated};
use crate::{Error, FeatureSet};

pub(crate) struct Model {
    pub(crate) table: Arc<dyn PhraseTable>,
    features: FeatureSet,
    pub(crate) weights: Weights,
}

/// The scorer of each search feature for one sentence, in the order of the features.
pub(crate) type Scorers<'a> = Vec<Box<dyn AnyScorer + 'a>>;

impl Model {
    pub(crate) fn new(
        table: Arc<dyn PhraseTable>,
        features: FeatureSet,
        weights: &Weights,
    ) -> Result<Self, Error> {
        Ok(Self { table, weights: features.complete(weights)?, features })
    }

    fn weighted_features(&self) -> impl Iterator<Item = (&(dyn AnyFeature + 'static), &[f32])> {
        self.features.iter().zip(self.weights.iter().map(|(_, weights)| weights))
    }

    pub(crate) fn isolated(&self, source: &[WordId], pair: &PhrasePair) -> Isolated {
        let mut score = Isolated::default();
        self.weighted_features()
            .for_each(|(feature, weights)| feature.add_isolated(source, pair, weights, &mut score));
        score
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

    /// The translation that `steps` make of the words `source`, scored afresh.
    pub(crate) fn translation(
        &self,
        source: &[WordId],
        steps: &[Step<'_>],
        scorers: &mut Scorers<'_>,
    ) -> Translation {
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
            links.extend(
                pair.links()
                    .iter()
                    .map(|link| Link::new(span.start() + link.source(), start + link.target())),
            );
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

//! A phrase table, features and weights: all that gives a translation its score.

use std::{fmt, sync::Arc};

use hashbrown::HashMap;
use tolmach_core::{
    PhrasePair, PhraseTable, Request, Span, Step, TranslationOption, Weights, WordId,
};

use super::rules::{Rule, RuleCache, Rules};
use crate::features::{AnyFeature, AnyScorer, Isolated};
use crate::{Error, FeatureSet, SearchSettings};

/// A phrase table, features and weights. A decoder of your own can [`search`](Self::search) it.
pub struct LogLinearModel {
    pub(crate) table: Arc<dyn PhraseTable>,
    features: FeatureSet,
    weights: Weights,
    pub(crate) settings: SearchSettings,
    cache: RuleCache,
}

impl fmt::Debug for LogLinearModel {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("LogLinearModel")
            .field("weights", &self.weights)
            .field("settings", &self.settings)
            .finish_non_exhaustive()
    }
}

/// The scorer of each search feature for one sentence, in the order of the features.
pub(crate) type Scorers<'a> = Vec<Box<dyn AnyScorer + 'a>>;

impl LogLinearModel {
    /// The model. Features that `weights` leaves out have their default weights.
    ///
    /// # Errors
    /// If a setting is out of range, two features share a name, or the weights do not fit them.
    pub fn new(
        table: Arc<dyn PhraseTable>,
        features: FeatureSet,
        weights: &Weights,
        settings: &SearchSettings,
    ) -> Result<Self, Error> {
        settings.check()?;
        let (weights, cache) = (features.complete(weights)?, RuleCache::default());
        Ok(Self { table, features, weights, settings: settings.clone(), cache })
    }

    /// Every feature's weights.
    #[must_use]
    pub fn weights(&self) -> &Weights {
        &self.weights
    }

    /// The same model with these weights, in the order of [`Weights::values`].
    #[must_use]
    pub fn reweighted(&self, values: &[f32]) -> Self {
        Self {
            table: Arc::clone(&self.table),
            features: self.features.clone(),
            weights: self.weights.with_values(values),
            settings: self.settings.clone(),
            cache: RuleCache::default(),
        }
    }

    /// Whether tuning may change the weights of the feature `name`.
    #[must_use]
    pub fn is_tunable(&self, name: &str) -> bool {
        let mut features = self.features.iter().map(AnyFeature::declaration);
        features.any(|feature| feature.name() == name && feature.is_tunable())
    }

    /// The L1 norm of the tunable weights. A margin that is a share of it suits any model.
    pub(crate) fn scale(&self) -> f32 {
        let tunable = self.weights.iter().filter(|(name, _)| self.is_tunable(name));
        tunable.flat_map(|(_, weights)| weights).map(|weight| weight.abs()).sum()
    }

    fn weighted_features(&self) -> impl Iterator<Item = (&(dyn AnyFeature + 'static), &[f32])> {
        self.features.iter().zip(self.weights.iter().map(|(_, weights)| weights))
    }

    /// The table's best translations of `source`, if it has any.
    pub(crate) fn table_rules(&self, source: &[WordId]) -> Option<Rules> {
        self.cache.get(source, || {
            let pairs = self.table.translations(source);
            (!pairs.is_empty()).then(|| self.best_rules(source, pairs, self.settings.table_limit))
        })
    }

    /// The rules that the table gives for this sentence alone. `source` has the ids of its tokens.
    pub(crate) fn revised_rules(&self, tokens: &[&str], source: &[WordId]) -> HashMap<Span, Rules> {
        let usual = |span: Span| source.get(span.range()).and_then(|words| self.table_rules(words));
        let best = |span: Span| {
            usual(span)
                .iter()
                .flat_map(|rules| rules.iter())
                .map(|rule| rule.pair.clone())
                .collect()
        };
        let ranked = |(span, pairs): (Span, Vec<PhrasePair>)| {
            let words = source.get(span.range()).filter(|_| !pairs.is_empty())?;
            Some((span, self.rescored(words, pairs, usual(span).as_deref().unwrap_or_default())))
        };
        self.table.revised_translations(tokens, &best).into_iter().filter_map(ranked).collect()
    }

    /// Guessing is the slow part of scoring, so a pair keeps the guess of a `usual` rule with its words.
    fn rescored(&self, source: &[WordId], mut pairs: Vec<PhrasePair>, usual: &[Rule]) -> Rules {
        let mut scores = Vec::with_capacity(pairs.len());
        for index in 0..pairs.len() {
            if let Some(same) =
                usual.iter().find(|rule| rule.pair.target() == pairs[index].target())
            {
                pairs.swap(scores.len(), index);
                scores.push(Isolated { exact: 0.0, ..same.score });
            }
        }
        let known = scores.len();
        scores.resize(pairs.len(), Isolated::default());
        for (feature, weights) in self.weighted_features() {
            let first = if feature.is_exact() { 0 } else { known };
            if first < pairs.len() {
                feature.add_isolated(source, &pairs[first..], weights, &mut scores[first..]);
            }
        }
        Rule::best_of(pairs, scores, 0)
    }

    /// The best `limit` of `pairs`, or all if that is 0.
    pub(crate) fn best_rules(
        &self,
        source: &[WordId],
        pairs: Vec<PhrasePair>,
        limit: usize,
    ) -> Rules {
        let scores = self.isolated(source, &pairs);
        Rule::best_of(pairs, scores, limit)
    }

    pub(crate) fn rule(&self, source: &[WordId], pair: PhrasePair) -> Rule {
        Rule { score: self.isolated(source, std::slice::from_ref(&pair))[0], pair }
    }

    fn isolated(&self, source: &[WordId], pairs: &[PhrasePair]) -> Vec<Isolated> {
        let mut scores = vec![Isolated::default(); pairs.len()];
        self.weighted_features().for_each(|(feature, weights)| {
            feature.add_isolated(source, pairs, weights, &mut scores)
        });
        scores
    }

    pub(crate) fn add_in_sentence(
        &self,
        request: &Request<'_>,
        options: &[TranslationOption<'_>],
        scores: &mut [Isolated],
    ) {
        self.weighted_features().for_each(|(feature, weights)| {
            feature.add_in_sentence(request, options, weights, scores)
        });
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

    /// The unweighted feature values of a whole translation of `source`.
    pub(crate) fn values(
        &self,
        source: &[WordId],
        steps: &[Step<'_>],
        scorers: &mut Scorers<'_>,
    ) -> Vec<f32> {
        let (mut all, mut scorers) = (Vec::new(), scorers.iter_mut());
        for (feature, weights) in self.weighted_features() {
            let start = all.len();
            all.resize(start + weights.len(), 0.0);
            feature.add_values(source, steps, &mut scorers, &mut all[start..]);
        }
        all
    }
}

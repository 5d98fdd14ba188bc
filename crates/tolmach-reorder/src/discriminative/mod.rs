//! Discriminative distortion (Green, Galley and Manning, 2010).
//!
//! A translation is a walk over the source: each linked target word in turn leads to its source
//! word. One classifier predicts the class of each move from the word that it reaches, and another
//! from the word that it leaves.

mod class;
mod counts;
mod curves;
mod likelihood;
mod owlqn;
mod storage;
mod templates;
mod train;

use std::sync::Arc;

use tolmach_core::{
    Feature, Request, SearchFeature, SearchScorer, Tagger, TranslationOption, Vocabulary,
};
use tolmach_io::Array;

use crate::softmax::to_log_probabilities;
use crate::tags::Tags;
use crate::walk::{MoveScores, Walk};
pub use class::DistortionClass;
use class::{ByClass, far_penalty};
pub use counts::DistortionCounts;
pub use curves::CostCurves;
pub use templates::{FeatureTemplate, TaggedSentence, Template};
pub use train::DiscriminativeSettings;

/// The log probability of each [`DistortionClass`] at one source position.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prediction {
    /// Of the move that reaches it.
    pub inbound: [f32; DistortionClass::COUNT],
    /// Of the move that leaves it.
    pub outbound: [f32; DistortionClass::COUNT],
}

/// The two classifiers. As a feature its values are the log probability of the moves by the inbound
/// one and by the outbound one, and the alignment penalty of -1 for each linked target word.
#[derive(Clone, Debug)]
pub struct DiscriminativeDistortion {
    templates: Vec<Arc<dyn FeatureTemplate>>,
    length_bounds: [usize; 3],
    has_far_penalty: bool,
    /// Such as `word maison`. Those whose weights are all 0 are left out.
    facts: Vocabulary,
    /// By fact: inbound, and outbound.
    weights: Array<[ByClass<f32>; 2]>,
    tags: Tags,
}

impl DiscriminativeDistortion {
    /// Takes tags from `tagger` for any request that has none of its own.
    #[must_use]
    pub fn with_tagger(self, tagger: Arc<dyn Tagger>) -> Self {
        Self { tags: Tags::by(tagger), ..self }
    }

    /// The predictions for the delimiter before a request's words, for each word, and for the
    /// delimiter after.
    #[must_use]
    pub fn predict(&self, request: &Request<'_>) -> Vec<Prediction> {
        let (tags, mut fact) = (self.tags.of(request), String::new());
        let sentence = TaggedSentence::new(request.tokens, &tags, self.length_bounds);
        let predict = |position: isize| {
            let mut scores = [[0.0; DistortionClass::COUNT]; 2];
            for template in &self.templates {
                spell_fact(&**template, &sentence, position, &mut fact);
                let weights =
                    self.facts.id(&fact).map(|fact| self.weights[fact.index()].as_flattened());
                let sums = scores.as_flattened_mut().iter_mut().zip(weights.unwrap_or_default());
                sums.for_each(|(score, weight)| *score += weight);
            }
            scores.iter_mut().for_each(|scores| to_log_probabilities(scores));
            let [inbound, outbound] = scores;
            Prediction { inbound, outbound }
        };
        sentence.positions().map(predict).collect()
    }

    /// Each fact that has a weight, as its template's name, a space and its value; with its inbound
    /// and its outbound weights.
    #[must_use]
    pub fn weights(
        &self,
    ) -> impl ExactSizeIterator<Item = (&str, &[[f32; DistortionClass::COUNT]; 2])> {
        self.facts.words().zip(self.weights.iter())
    }
}

fn spell_fact(
    template: &dyn FeatureTemplate,
    sentence: &TaggedSentence<'_>,
    position: isize,
    fact: &mut String,
) {
    fact.clear();
    fact.extend([template.name(), " "]);
    template.describe(sentence, position, fact);
}

impl Feature for DiscriminativeDistortion {
    fn name(&self) -> &str {
        "discriminative-distortion"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2, 0.2, -0.3]
    }
}

impl SearchFeature for DiscriminativeDistortion {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let scores = Predicted { at: self.predict(request), has_far_penalty: self.has_far_penalty };
        Walk::new(scores, request.tokens.len(), options)
    }
}

struct Predicted {
    /// By source position from -1.
    at: Vec<Prediction>,
    has_far_penalty: bool,
}

impl MoveScores for Predicted {
    #[inline(always)]
    fn of(&self, from: isize, to: isize) -> [f32; 2] {
        let class = DistortionClass::between(from, to).index();
        let penalty = if self.has_far_penalty { far_penalty(from, to) } else { 0.0 };
        let at = |position: isize| &self.at[(position + 1) as usize];
        [at(to).inbound[class] - penalty, at(from).outbound[class] - penalty]
    }
}

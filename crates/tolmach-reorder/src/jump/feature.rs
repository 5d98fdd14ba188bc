//! Jumps in the decoder. Each feature's values are the log probability of the jumps of all the
//! links, and -1 for each link, which offsets the higher cost of having many links.

use std::sync::Arc;

use hashbrown::HashMap;
use tolmach_core::{
    Feature, Request, SearchFeature, SearchScorer, Step, Tagger, Tally, TranslationOption,
    Vocabulary, WordId,
};

use super::context::WIDEST;
use super::{Condition, JumpModel};
use crate::tags::Tags;

/// The score of a jump that a model rules out.
const LEAST_LOG_PROBABILITY: f32 = -20.0;

/// The fixed Gaussian's standard deviation, in words. Tuning its weight amounts to changing this.
const DEVIATION: f32 = 5.0;

/// Scores the jump of each link by a [`JumpModel`].
#[derive(Clone, Debug)]
pub struct JumpFeature {
    model: JumpModel,
    /// The model's id for each target word of the phrase table; none if it does not look at them.
    target_ids: Vec<WordId>,
    tags: Tags,
}

impl JumpFeature {
    /// The feature for phrases whose target words are ids in `target_vocabulary`.
    #[must_use]
    pub fn new(model: JumpModel, target_vocabulary: &Vocabulary) -> Self {
        let mut levels = model.estimator.parts.iter().flat_map(|part| &part.levels);
        let looks = levels.any(|level| level.conditions.contains(&Condition::TargetWord));
        let words = target_vocabulary.words().filter(|_| looks);
        let target_ids =
            words.map(|word| model.describer.target_words.id_or_unknown(word)).collect();
        Self { model, target_ids, tags: Tags::default() }
    }

    /// Takes tags from `tagger` for any request that has none of its own.
    #[must_use]
    pub fn with_tagger(self, tagger: Arc<dyn Tagger>) -> Self {
        Self { tags: Tags::by(tagger), ..self }
    }
}

impl Feature for JumpFeature {
    fn name(&self) -> &str {
        "jump"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2, -0.5]
    }
}

impl SearchFeature for JumpFeature {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let JumpModel { describer, estimator } = &self.model;
        let contexts = describer.contexts(request.tokens, &self.tags.of(request));
        let (mut scores, mut rows) = (Vec::new(), HashMap::new());
        let links = Links::new(options, |position, word| {
            let word = self.target_ids.get(word.index()).copied().unwrap_or(WordId::UNKNOWN);
            *rows.entry((position, word)).or_insert_with(|| {
                let distribution =
                    estimator.distribution(&contexts[position].with(Condition::TargetWord, word.0));
                scores.extend(
                    distribution.iter().map(|p| (p.ln() as f32).max(LEAST_LOG_PROBABILITY)),
                );
                scores.len() - distribution.len()
            })
        });
        let (lowest, last) = (estimator.lowest, estimator.overall.len() as i32 - 1);
        Scorer {
            links,
            score: move |row: usize, jump: i32| {
                scores[row + (jump - lowest).clamp(0, last) as usize]
            },
        }
    }
}

/// Scores the jump of each link by a fixed Gaussian around 0.
#[derive(Clone, Copy, Debug, Default)]
pub struct GaussianJumps;

impl Feature for GaussianJumps {
    fn name(&self) -> &str {
        "gaussian-jump"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2, -0.5]
    }
}

impl SearchFeature for GaussianJumps {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let at_zero = -(DEVIATION * std::f32::consts::TAU.sqrt()).ln();
        let score = move |_, jump: i32| {
            at_zero - 0.5 * (jump.abs().min(WIDEST as i32) as f32 / DEVIATION).powi(2)
        };
        Scorer { links: Links::new(options, |_, _| 0), score }
    }
}

/// The links of all options, end to end.
struct Links {
    /// Each one's distribution, and its jump if its option opens the translation.
    all: Vec<(usize, i32)>,
    starts: Vec<usize>,
}

impl Links {
    /// `row` gives the distribution for a source position and a target word.
    fn new(options: &[TranslationOption<'_>], mut row: impl FnMut(usize, WordId) -> usize) -> Self {
        let mut links = Self { all: Vec::new(), starts: vec![0] };
        for TranslationOption { span, pair, .. } in options {
            for link in pair.links().iter().filter(|link| link.source() < span.len()) {
                let (position, word) =
                    (span.start() + link.source(), pair.target().get(link.target()));
                let row = row(position, word.copied().unwrap_or(WordId::UNKNOWN));
                links.all.push((row, link.target() as i32 - position as i32));
            }
            links.starts.push(links.all.len());
        }
        links
    }
}

struct Scorer<Score> {
    links: Links,
    score: Score,
}

impl<Score: Fn(usize, i32) -> f32> SearchScorer for Scorer<Score> {
    /// The number of target words so far.
    type State = i32;

    fn start(&self) -> i32 {
        0
    }

    #[inline]
    fn extend(&mut self, words: i32, step: &Step<'_>, tally: &mut impl Tally) -> i32 {
        self.anticipate(words, step, tally);
        words + step.option.pair.target().len() as i32
    }

    #[inline]
    fn anticipate(&self, words: i32, step: &Step<'_>, tally: &mut impl Tally) {
        let links =
            &self.links.all[self.links.starts[step.index]..self.links.starts[step.index + 1]];
        tally.add(0, links.iter().map(|&(row, jump)| (self.score)(row, words + jump)).sum());
        tally.add(1, -(links.len() as f32));
    }
}

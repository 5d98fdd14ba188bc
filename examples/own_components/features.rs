//! A phrase feature and a search feature.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tolmach::component::{SerdeComponent, TrainingContext, role};
use tolmach::core::{
    Bitext, Feature, PhraseFeature, PhrasePair, Request, SearchFeature, SearchScorer, Step, Tally,
    TranslationOption, WordId,
};

/// How far a phrase pair is from the corpus's ratio of target words to source words.
#[derive(Serialize, Deserialize)]
pub(crate) struct Growth(f32);

impl Growth {
    pub(crate) fn learn(bitext: &Bitext) -> Self {
        Self(bitext.target().words().len() as f32 / bitext.source().words().len() as f32)
    }
}

impl Feature for Growth {
    fn name(&self) -> &str {
        "growth"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![-0.5]
    }
}

impl PhraseFeature for Growth {
    fn score(&self, source: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        tally.add(0, (pair.target().len() as f32 - self.0 * source.len() as f32).abs());
    }
}

impl SerdeComponent for Growth {
    const KIND: &str = "own/growth";
    type Role = role::PhraseFeature;
}

/// The log probability of jumping to a source word, given its tag.
#[derive(Serialize, Deserialize)]
pub(crate) struct TagJumps(BTreeMap<String, f32>);

impl TagJumps {
    pub(crate) fn learn(context: &TrainingContext<'_>) -> Result<Self, &'static str> {
        let all_tags = context.tags().ok_or("it needs a tagger")?;
        let mut counts = BTreeMap::<String, (f32, f32)>::new();
        for (pair, links) in context.links().iter().enumerate() {
            let tags = all_tags.tokens(pair);
            for steps in links.transposed().windows(2) {
                let (from, to) = (steps[0].target(), steps[1].target());
                let (jumps, all) = counts.entry(tags[to].to_owned()).or_insert((1.0, 2.0));
                (*jumps, *all) = (*jumps + f32::from(to != from + 1), *all + 1.0);
            }
        }
        Ok(Self(counts.into_iter().map(|(tag, (jumps, all))| (tag, (jumps / all).ln())).collect()))
    }
}

impl Feature for TagJumps {
    fn name(&self) -> &str {
        "tag-jumps"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.3]
    }
}

impl SearchFeature for TagJumps {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        JumpScores(request.tags.iter().map(|&tag| *self.0.get(tag).unwrap_or(&0.0)).collect())
    }
}

/// The score of jumping to each word of one sentence.
struct JumpScores(Vec<f32>);

impl SearchScorer for JumpScores {
    /// The end of the last phrase.
    type State = usize;

    fn start(&self) -> usize {
        0
    }

    fn extend(&mut self, last_end: usize, step: &Step<'_>, tally: &mut impl Tally) -> usize {
        let span = step.option.span;
        if span.start() != last_end {
            tally.add(0, *self.0.get(span.start()).unwrap_or(&0.0));
        }
        span.end()
    }
}

impl SerdeComponent for TagJumps {
    const KIND: &str = "own/tag-jumps";
    type Role = role::SearchFeature;
}

//! Features that count words and phrases.

use tolmach_core::{Feature, PhraseFeature, PhrasePair, Tally, WordId};

/// Minus one for each target word. A negative weight offsets the language model's bias to short text.
#[derive(Clone, Copy, Debug, Default)]
pub struct WordPenalty;

impl Feature for WordPenalty {
    fn name(&self) -> &str {
        "word-penalty"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![-1.0]
    }
}

impl PhraseFeature for WordPenalty {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        tally.add(0, -(pair.target().len() as f32));
    }
}

/// One for each phrase.
#[derive(Clone, Copy, Debug, Default)]
pub struct PhrasePenalty;

impl Feature for PhrasePenalty {
    fn name(&self) -> &str {
        "phrase-penalty"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2]
    }
}

impl PhraseFeature for PhrasePenalty {
    fn score(&self, _: &[WordId], _: &PhrasePair, tally: &mut impl Tally) {
        tally.add(0, 1.0);
    }
}

/// Minus 100 for each unknown word, so that any real translation is preferred. It is never tuned.
#[derive(Clone, Copy, Debug, Default)]
pub struct UnknownWordPenalty;

impl Feature for UnknownWordPenalty {
    fn name(&self) -> &str {
        "unknown-word-penalty"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![1.0]
    }

    fn is_tunable(&self) -> bool {
        false
    }
}

impl PhraseFeature for UnknownWordPenalty {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        if pair.is_fallback() {
            tally.add(0, -100.0);
        }
    }
}

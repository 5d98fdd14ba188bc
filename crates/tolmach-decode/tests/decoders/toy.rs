//! A toy phrase model, in which words are single letters.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use proptest::prelude::*;
use tolmach_core::*;
use tolmach_decode::*;

/// Source letters to target letters and a score.
pub(crate) type Rules = BTreeMap<String, Vec<(String, f32)>>;

struct ToyTable(Rules, Vocabulary);

impl PhraseTable for ToyTable {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.1
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.1
    }

    fn max_source_length(&self) -> usize {
        3
    }

    fn columns(&self, _: &str) -> Option<Range<usize>> {
        Some(0..1)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let source: String = source.iter().map(|&word| self.1.word(word).unwrap_or("?")).collect();
        let pair = |(target, score): &(String, f32)| {
            let words: Vec<_> =
                letters(target).iter().map(|word| self.1.id(word).unwrap()).collect();
            PhrasePair::new(&words, [*score], [Link::new(0, 0)])
        };
        self.0.get(&source).into_iter().flatten().map(pair).collect()
    }
}

pub(crate) fn letters(text: &str) -> Vec<&str> {
    (0..text.len()).map(|at| &text[at..=at]).collect()
}

/// An arbitrary but fixed cost.
pub(crate) fn cost(a: usize, b: usize) -> f32 {
    -(((a * 31 + b * 17 + a * b * 7) % 23) as f32) / 8.0
}

pub(crate) struct Bigrams;

impl LanguageModel for Bigrams {
    type State = u32;

    fn word_id(&self, word: &str) -> WordId {
        WordId(word.as_bytes()[0].into())
    }

    fn sentence_start(&self) -> u32 {
        1
    }

    fn no_context(&self) -> u32 {
        0
    }

    fn score(&self, state: u32, word: WordId) -> (f32, u32) {
        (cost(state as usize, word.index()), word.0)
    }

    fn score_end(&self, state: u32) -> f32 {
        cost(state as usize, 2)
    }
}

/// The table's score, and a reordering cost that depends on where the last phrase started.
struct Toy(&'static str);

impl Feature for Toy {
    fn name(&self) -> &str {
        self.0
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![1.0]
    }
}

impl PhraseFeature for Toy {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        tally.add(0, pair.scores(0..1).map_or(0.0, |scores| scores[0]));
    }
}

impl SearchFeature for Toy {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Toy(self.0)
    }
}

impl SearchScorer for Toy {
    type State = usize;

    fn start(&self) -> usize {
        9
    }

    fn extend(&mut self, last: usize, step: &Step<'_>, tally: &mut impl Tally) -> usize {
        tally.add(0, cost(last, step.option.span.start()));
        step.option.span.start()
    }
}

pub(crate) fn rules() -> impl Strategy<Value = Rules> {
    prop::collection::btree_map(
        "[abc]|[ab]{2,3}",
        prop::collection::vec(("[xyz]{1,3}", -3.0..0.0f32), 1..3),
        0..14,
    )
}

pub(crate) fn model(rules: &Rules) -> (Arc<dyn PhraseTable>, FeatureSet) {
    let vocabulary = Vocabulary::from_iter(letters("abcxyz"));
    let features = FeatureSet::default()
        .with_phrase_feature(Toy("table"))
        .with_search_feature(Toy("order"))
        .with_search_feature(LanguageModelFeature::new("lm", Arc::new(Bigrams), &vocabulary))
        .with_phrase_feature(WordPenalty)
        .with_phrase_feature(PhrasePenalty)
        .with_phrase_feature(UnknownWordPenalty);
    (Arc::new(ToyTable(rules.clone(), vocabulary)), features)
}

pub(crate) fn limits(distortion_limit: usize, pop_limit: usize) -> SearchSettings {
    let mut settings = SearchSettings::default();
    (settings.distortion_limit, settings.pop_limit) = (distortion_limit, pop_limit);
    settings
}

pub(crate) fn stack(rules: &Rules, settings: &SearchSettings) -> StackDecoder {
    let (table, features) = model(rules);
    StackDecoder::new(table, features, &Weights::default(), settings).unwrap()
}

pub(crate) fn greedy(rules: &Rules, settings: &SearchSettings) -> GreedyDecoder {
    let (table, features) = model(rules);
    GreedyDecoder::new(table, features, &Weights::default(), settings).unwrap()
}

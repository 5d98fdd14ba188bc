//! A list of the target's words, for a model whose tokens are characters.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{
    Feature, Request, SearchFeature, SearchScorer, Step, Tally, Text, TranslationOption, Vocabulary,
};

/// Words with their counts.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct WordList {
    /// The token that separates words.
    gap: String,
    /// In order.
    words: Vec<(String, u32)>,
}

impl WordList {
    /// The words that the tokens of `text` spell, between each `gap` and the next.
    #[must_use]
    pub fn new(text: &Text, gap: &str) -> Self {
        let mut counts = BTreeMap::<String, u32>::new();
        for sentence in 0..text.len() {
            for word in
                text.tokens(sentence).split(|token| *token == gap).filter(|own| !own.is_empty())
            {
                let count = counts.entry(word.concat()).or_default();
                *count = count.saturating_add(1);
            }
        }
        Self { gap: gap.to_owned(), words: counts.into_iter().collect() }
    }

    /// The first word that starts as `prefix` does, and goes on with `token`.
    fn extended(&self, Prefix { word, bytes }: Prefix, token: &str) -> Option<Prefix> {
        let later = self.words.get(word as usize..)?;
        let start = later.first()?.0.as_bytes().get(..bytes as usize)?;
        let rest = |index: usize| later.get(index)?.0.as_bytes().strip_prefix(start);
        let index = later.partition_point(|(own, _)| {
            own.as_bytes().strip_prefix(start).is_some_and(|rest| rest < token.as_bytes())
        });
        let longer = Prefix { word: word + index as u32, bytes: bytes + token.len() as u32 };
        rest(index)?.starts_with(token.as_bytes()).then_some(longer)
    }

    fn count(&self, Prefix { word, bytes }: Prefix) -> Option<u32> {
        let (own, count) = self.words.get(word as usize)?;
        (own.len() == bytes as usize).then_some(*count)
    }
}

/// The letters of the current word so far, as the start of the first listed word that has them.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
struct Prefix {
    word: u32,
    bytes: u32,
}

/// Two values for each word that a translation spells: -1 if a [`WordList`] lacks it, and otherwise
/// the logarithm of its count. The first is charged as soon as no listed word starts in that way.
#[derive(Clone, Debug)]
pub struct WordListFeature {
    name: String,
    list: Arc<WordList>,
    vocabulary: Vocabulary,
}

impl WordListFeature {
    /// The feature called `name`, for phrase pairs whose target tokens are ids in `vocabulary`.
    #[must_use]
    pub fn new(name: &str, list: Arc<WordList>, vocabulary: &Vocabulary) -> Self {
        Self { name: name.to_owned(), list, vocabulary: vocabulary.clone() }
    }
}

impl Feature for WordListFeature {
    fn name(&self) -> &str {
        &self.name
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![1.0, 0.1]
    }
}

impl SearchFeature for WordListFeature {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Scorer(self)
    }
}

struct Scorer<'a>(&'a WordListFeature);

impl SearchScorer for Scorer<'_> {
    /// `None` inside a word that is not listed.
    type State = Option<Prefix>;

    fn start(&self) -> Self::State {
        Some(Prefix::default())
    }

    fn extend(
        &mut self,
        mut state: Self::State,
        step: &Step<'_>,
        tally: &mut impl Tally,
    ) -> Self::State {
        let WordListFeature { list, vocabulary, .. } = self.0;
        for token in step.option.pair.target_tokens(vocabulary) {
            if token == list.gap {
                self.finish(state, tally);
                state = self.start();
            } else if let Some(prefix) = state {
                state = list.extended(prefix, token);
                tally.add(0, -f32::from(state.is_none()));
            }
        }
        state
    }

    fn finish(&mut self, state: Self::State, tally: &mut impl Tally) {
        if let Some(prefix) = state.filter(|prefix| prefix.bytes > 0) {
            match self.0.list.count(prefix) {
                Some(count) => tally.add(1, (count.max(1) as f32).ln()),
                None => tally.add(0, -1.0),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};
    use tolmach_core::{Coverage, PhrasePair, Span};

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn the_values_are_those_of_counting_whole_words(listed in "[aéz_]{0,60}", spelled in "[aéz_]{0,12}") {
            let (mut text, vocabulary) = (Text::default(), Vocabulary::from_iter(["a", "_"]));
            text.push(listed.chars().map(String::from));
            let feature = WordListFeature::new("words", Arc::new(WordList::new(&text, "_")), &vocabulary);
            let (mut scorer, mut found) = (Scorer(&feature), [0.0; 2]);
            let mut state = scorer.start();
            for tokens in Vec::from_iter(spelled.chars().map(String::from)).chunks(2) {
                let pair = PhrasePair::from_tokens(tokens, &vocabulary, []);
                let step = Step::new(TranslationOption::new(Span::new(0, 1), &pair), 0, Coverage::default());
                state = scorer.extend(state, &step, &mut &mut found[..]);
            }
            scorer.finish(state, &mut &mut found[..]);

            let mut expected = [0.0; 2];
            for word in spelled.split('_').filter(|word| !word.is_empty()) {
                match listed.split('_').filter(|own| *own == word).count() {
                    0 => expected[0] -= 1.0,
                    count => expected[1] += (count as f32).ln(),
                }
            }
            prop_assert_eq!(found, expected);
        }
    }
}

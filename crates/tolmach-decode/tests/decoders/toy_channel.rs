//! A toy channel, in which each factor is an arbitrary but fixed cost.

use std::sync::Arc;

use proptest::prelude::*;
use tolmach_core::*;
use tolmach_decode::NoisyChannel;

use crate::toy::{Bigrams, cost, letters};

#[derive(Clone, Debug)]
pub(crate) struct ToyChannel {
    sources: Vocabulary,
    targets: Vocabulary,
    salt: usize,
    is_positional: bool,
}

pub(crate) fn channels() -> impl Strategy<Value = ToyChannel> {
    (0..10_000usize, any::<bool>()).prop_map(|(salt, is_positional)| ToyChannel {
        sources: Vocabulary::from_iter(letters("abc")),
        targets: Vocabulary::from_iter(letters("xyzw")),
        salt,
        is_positional,
    })
}

impl ToyChannel {
    pub(crate) fn with_bigrams(&self) -> NoisyChannel<Bigrams> {
        NoisyChannel::new(Arc::new(self.clone()), Arc::new(Bigrams), &Weights::default()).unwrap()
    }

    fn cost(&self, parts: impl IntoIterator<Item = usize>) -> f32 {
        let mixed =
            parts.into_iter().fold(self.salt, |sum, part| (sum * 131 + part % 97 + 1) % 10_007);
        cost(mixed, mixed / 23)
    }
}

impl LexicalModel for ToyChannel {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.sources
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.targets
    }

    fn probability(&self, source: WordId, target: Option<WordId>) -> f32 {
        self.cost([source.index(), target.map_or(9, WordId::index)]).exp()
    }

    fn candidates(&self, source: WordId, count: usize) -> Vec<WordId> {
        let known = self.sources.word(source).map_or(0, |_| count.min(2));
        (0..known as u32).map(|rank| WordId((source.0 + rank) % 3)).collect()
    }
}

impl ChannelModel for ToyChannel {
    fn infertile_words(&self, count: usize) -> Vec<WordId> {
        [WordId(3)].into_iter().take(count).collect()
    }

    fn fertility_score(&self, word: WordId, fertility: usize) -> f32 {
        self.cost([1, word.index(), fertility]) * fertility.min(2) as f32 - 0.1
    }

    fn placement_score(
        &self,
        source: &[WordId],
        cept: Cept<'_>,
        previous: Option<Cept<'_>>,
        place: TargetPlace,
    ) -> f32 {
        let context = match previous {
            _ if self.is_positional => [place.position, place.length],
            Some(previous) => [previous.word.index(), previous.generates.iter().sum()],
            None => [9, 9],
        };
        cept.generates
            .iter()
            .map(|&at| self.cost([at, source[at].index(), context[0], context[1]]))
            .sum()
    }

    fn is_positional(&self) -> bool {
        self.is_positional
    }

    fn null_score(&self, source_length: usize, spurious: usize) -> f32 {
        self.cost([2, source_length, spurious]) - 4.0 * spurious as f32
    }
}

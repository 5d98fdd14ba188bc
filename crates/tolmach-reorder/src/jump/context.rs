//! The value of every condition at a link.

use rayon::prelude::*;
use tolmach_core::{Vocabulary, WordId};
use tolmach_io::Array;

use super::Condition;
use crate::LinkedText;

/// Wider jumps count as this wide.
pub(super) const WIDEST: isize = 256;

/// A word's fertility starts from this many sightings of the mean.
const FERTILITY_PRIOR: f64 = 5.0;

const UNKNOWN: u32 = WordId::UNKNOWN.0;

/// By condition.
#[derive(Clone, Copy)]
pub(super) struct Context([u32; Condition::COUNT]);

impl Context {
    const NOTHING: Self = Self([UNKNOWN; Condition::COUNT]);

    #[inline]
    pub(super) fn with(mut self, condition: Condition, value: u32) -> Self {
        self.0[condition as usize] = value;
        self
    }

    /// Stands for the values of these conditions, in files too. Two keys all but never collide.
    #[inline]
    pub(super) fn key(&self, conditions: &[Condition]) -> u64 {
        conditions.iter().fold(1, |key, &condition| {
            let mixed =
                (key ^ u64::from(self.0[condition as usize])).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93).rotate_left(29)
        })
    }
}

#[derive(Clone, Copy)]
pub(super) struct Event {
    pub(super) context: Context,
    pub(super) jump: i32,
}

impl Event {
    pub(super) fn new(context: Context, jump: isize) -> Self {
        Self { context, jump: jump.clamp(-WIDEST, WIDEST) as i32 }
    }
}

/// Turns words into contexts.
#[derive(Debug)]
pub(super) struct Describer {
    pub(super) source_words: Vocabulary,
    pub(super) target_words: Vocabulary,
    pub(super) tags: Vocabulary,
    /// The target words that each source word gives on average, and then any other word.
    pub(super) fertilities: Array<f32>,
}

impl Describer {
    pub(super) fn learn(text: &LinkedText<'_>) -> Self {
        let (source, target) = (text.bitext.source(), text.bitext.target());
        let mut sums = vec![(0.0, 0.0); source.vocabulary().len() + 1];
        for &pair in text.pairs.iter().filter(|&&pair| !text.links[pair].is_empty()) {
            let (words, links) = (source.sentence(pair), &text.links[pair]);
            // Unlinked target words are shared out too, so that the lengths come out right.
            let share = target.sentence(pair).len() as f64 / links.len() as f64;
            links.iter().for_each(|link| sums[words[link.source()].index()].0 += share);
            words.iter().for_each(|word| sums[word.index()].1 += 1.0);
        }
        let (given, seen) = sums.iter().fold((1.0, 1.0), |all, one| (all.0 + one.0, all.1 + one.1));
        let fertility = |own: &(f64, f64)| {
            ((own.0 + FERTILITY_PRIOR * given / seen) / (own.1 + FERTILITY_PRIOR)) as f32
        };
        Self {
            source_words: source.vocabulary().clone(),
            target_words: target.vocabulary().clone(),
            tags: text.all_tags().map(|tags| tags.vocabulary().clone()).unwrap_or_default(),
            fertilities: sums.iter().map(fertility).collect(),
        }
    }

    pub(super) fn bare(&self, source_length: Option<usize>, source_word: Option<&str>) -> Context {
        Context::NOTHING
            .with(Condition::SourceLength, source_length.map_or(UNKNOWN, |length| length as u32))
            .with(
                Condition::SourceWord,
                source_word.map_or(UNKNOWN, |word| self.source_words.id_or_unknown(word).0),
            )
    }

    /// The context of each source word, as yet with no target word.
    pub(super) fn contexts(&self, tokens: &[&str], tags: &[&str]) -> Vec<Context> {
        let rounded = |growth: f32| (growth.round() as i32 as u32).wrapping_add(1 << 31);
        let (mut contexts, mut growth) = (Vec::with_capacity(tokens.len()), 0.0);
        for (position, token) in tokens.iter().enumerate() {
            let word = self.source_words.id_or_unknown(token);
            let tag = tags.get(position).map_or(UNKNOWN, |tag| self.tags.id_or_unknown(tag).0);
            contexts.push(
                self.bare(Some(tokens.len()), None)
                    .with(Condition::SourceWord, word.0)
                    .with(Condition::SourceClass, tag)
                    .with(Condition::SourcePosition, position as u32)
                    .with(Condition::ExpectedJump, rounded(growth)),
            );
            growth += self.fertilities[word.index().min(self.source_words.len())] - 1.0;
        }
        contexts
            .into_iter()
            .map(|context| context.with(Condition::ExpectedLength, rounded(growth)))
            .collect()
    }

    pub(super) fn events(&self, text: &LinkedText<'_>) -> Vec<Event> {
        let of_pair = |&pair: &usize| {
            let ((tokens, tags), target) = (text.source(pair), text.bitext.target().tokens(pair));
            let contexts = self.contexts(&tokens, &tags);
            text.links[pair].iter().map(move |link| {
                let word = self.target_words.id_or_unknown(target[link.target()]);
                let context = contexts[link.source()].with(Condition::TargetWord, word.0);
                Event::new(context, link.target() as isize - link.source() as isize)
            })
        };
        text.pairs.par_iter().flat_map_iter(of_pair).collect()
    }
}

//! Joining a target block to the words before it.
//!
//! Where two source blocks overlap, both translations have words for what they share. Those are
//! dropped from one or the other, whichever leaves the better correlated words, as in equation (18).
//! A join that is still prohibited is repaired by dropping a word beside it.

use smallvec::SmallVec;
use tolmach_core::WordId;

use super::choices::Choice;
use super::features::{FORBIDDING, Value, Values};
use super::{Adhesion, BlockDecoder};
use crate::model::Bond;

/// Two words are synonyms if they are both among this many best translations of a source word.
const SYNONYMS: usize = 3;

pub(super) type Words = SmallVec<[WordId; 12]>;

/// The end of a translation so far.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Ending {
    /// Enough settled words to score what follows, and then the open ones.
    pub(super) words: Words,
    /// How many are settled. The rest stand for the last block, and the next join may drop them.
    pub(super) settled: usize,
}

impl Ending {
    pub(super) fn open(&self) -> &[WordId] {
        &self.words[self.settled..]
    }
}

/// A bit for each open word that is dropped, and for each word of the new block.
pub(super) type Drops = [u8; 2];

pub(super) struct Join {
    pub(super) drops: Drops,
    /// The old ending's words without those dropped, and then the new block's.
    pub(super) words: Words,
    /// Those of all that follows the settled words, and of the join itself.
    pub(super) values: Values,
}

pub(super) fn kept<T: Copy>(words: &[T], dropped: u8) -> impl Iterator<Item = T> {
    (0..).zip(words).filter(move |(at, _)| dropped >> at & 1 == 0).map(|(_, &word)| word)
}

impl BlockDecoder {
    /// `shared` are the source words that `choice` has in common with the block before.
    pub(super) fn join(&self, ending: &Ending, choice: &Choice<'_>, shared: &[WordId]) -> Join {
        let doubled = self.doubled(ending.open(), choice.target, shared);
        let attempt = |drops: Drops| {
            let mut words = Words::from_slice(&ending.words[..ending.settled]);
            words.extend(kept(ending.open(), drops[0]).chain(kept(choice.target, drops[1])));
            Join { drops, values: self.score_words(&words, ending.settled), words }
        };
        let merit =
            |join: &Join| join.values.get(Value::Prohibited) + join.values.get(Value::Bonds);
        let better =
            |first: Join, second: Join| if merit(&second) > merit(&first) { second } else { first };

        let mut join = attempt([0, doubled[1]]);
        let is_same = || {
            let other = kept(ending.open(), doubled[0]).chain(choice.target.iter().copied());
            other.eq(join.words[ending.settled..].iter().copied())
        };
        if doubled[0] != 0 && !is_same() {
            join = better(join, attempt([doubled[0], 0]));
        }
        if join.values.get(Value::Prohibited) < 0.0 {
            let repairs = self.repairs(ending, choice, join.drops).map(attempt);
            let mends = |repair: &Join| {
                repair.values.get(Value::Prohibited) > join.values.get(Value::Prohibited)
            };
            if let Some(repair) = repairs.filter(mends).reduce(better) {
                join = repair;
                join.values.add(Value::Repairs, -1.0);
            }
        }
        if doubled[1] == 0 && !shared.is_empty() {
            join.values.add(Value::Disagreements, -1.0);
        }
        let factors = kept(choice.target, !doubled[1])
            .filter_map(|word| self.model.target().adhesion.get(word.index()));
        let adhesion = factors.map(|&[global, local]| match self.search.adhesion {
            Adhesion::None => 0.0,
            Adhesion::Global => global,
            Adhesion::Local => local,
        });
        join.values.add(Value::Adhesion, adhesion.sum());
        join
    }

    /// The values of `words` from `first` on.
    pub(super) fn score_words(&self, words: &[WordId], first: usize) -> Values {
        let mut values = Values::default();
        for end in first + 1..=words.len() {
            values.add(Value::Words, -1.0);
            match self.model.target().bond(&words[..end]) {
                Bond::Allowed(bond, context) => {
                    values.add(Value::Bonds, bond);
                    values.add(Value::Contexts, context as f32);
                }
                Bond::Prohibited => values.add(Value::Prohibited, FORBIDDING),
            }
        }
        values
    }

    /// The words that say the same in both: where the one ends as the other begins, or else up to
    /// one for each shared source word, wherever they are.
    fn doubled(&self, open: &[WordId], new: &[WordId], shared: &[WordId]) -> Drops {
        if shared.is_empty() {
            return [0, 0];
        }
        let lowest = |count: usize| ((1_u16 << count) - 1) as u8;
        if let Some(count) = (1..=new.len()).rfind(|&count| open.ends_with(&new[..count])) {
            return [lowest(count) << (open.len() - count), lowest(count)];
        }
        let mut doubled: Drops = [0, 0];
        for allows_synonyms in [false, true].into_iter().take(1 + usize::from(self.search.synonyms))
        {
            for (at, &word) in new.iter().enumerate() {
                let is_twin = |&old: &usize| {
                    doubled[0] >> old & 1 == 0
                        && (open[old] == word
                            || allows_synonyms && self.are_synonyms([open[old], word], shared))
                };
                if doubled[1] >> at & 1 == 0
                    && (doubled[1].count_ones() as usize) < shared.len()
                    && let Some(old) = (0..open.len()).rfind(is_twin)
                {
                    doubled = [doubled[0] | 1 << old, doubled[1] | 1 << at];
                }
            }
        }
        doubled
    }

    fn are_synonyms(&self, words: [WordId; 2], shared: &[WordId]) -> bool {
        shared.iter().any(|source| {
            let best = self.model.source.translations(source.0).iter().take(SYNONYMS);
            best.filter(|partner| words.contains(&WordId(partner.block))).count() == 2
        })
    }

    /// With one more word dropped, just before or just after the join. A block keeps at least one
    /// word, and the new one may not become something that its source prohibits.
    fn repairs(
        &self,
        ending: &Ending,
        choice: &Choice<'_>,
        [old, new]: Drops,
    ) -> impl Iterator<Item = Drops> {
        let left =
            |length: usize, dropped: u8| (0..length).filter(move |at| dropped >> at & 1 == 0);
        let before =
            left(ending.open().len(), old).skip(1).last().map(|last| [old | 1 << last, new]);
        let is_allowed = |&[_, new]: &Drops| {
            let rest = Words::from_iter(kept(choice.target, new));
            let prohibited =
                choice.block.map(|block| self.model.source.prohibited(block)).unwrap_or_default();
            !rest.is_empty()
                && prohibited
                    .iter()
                    .all(|partner| self.model.target().entry(partner.block) != &rest[..])
        };
        let after = left(choice.target.len(), new).next().map(|first| [old, new | 1 << first]);
        before.into_iter().chain(after.filter(is_allowed))
    }
}

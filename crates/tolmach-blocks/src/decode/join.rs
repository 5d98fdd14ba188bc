//! Joining a target block to the words before it.
//!
//! Where two source blocks overlap, both translations have words for what they share. Each of those
//! is dropped from one block or the other, and equation (18) chooses among the alternatives.

use smallvec::SmallVec;
use tolmach_core::WordId;

use super::choices::Choice;
use super::features::{FORBIDDING, Value, Values};
use super::{BlockDecoder, Joining};
use crate::model::Bond;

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
        let words_after = |drops: Drops| {
            let mut words = Words::from_slice(&ending.words[..ending.settled]);
            words.extend(kept(ending.open(), drops[0]).chain(kept(choice.target, drops[1])));
            words
        };
        let scored = |drops: Drops, words: Words| Join {
            drops,
            values: self.score_words(&words, ending.settled),
            words,
        };
        let better = |first: Join, second: Join| {
            let is_better = self.merit(ending, &second) > self.merit(ending, &first);
            if is_better { second } else { first }
        };

        // Bit n of an alternative says that doubled word n is dropped from the old block.
        let drops_of = |alternative: usize| {
            let mut drops: Drops = [0, 0];
            for (number, positions) in doubled.iter().enumerate() {
                let side = 1 - (alternative >> number & 1);
                drops[side] |= 1 << positions[side];
            }
            drops
        };
        let from_new = drops_of(0);
        let mut join = scored(from_new, words_after(from_new));
        for drops in (1..1 << doubled.len()).map(drops_of) {
            let words = words_after(drops);
            if words != join.words {
                join = better(join, scored(drops, words));
            }
        }
        if self.search.repairs && join.values.get(Value::Prohibited) < 0.0 {
            let repairs = self.repairs(ending, choice, join.drops);
            let mends = |repair: &Join| {
                repair.values.get(Value::Prohibited) > join.values.get(Value::Prohibited)
            };
            let repairs = repairs.map(|drops| scored(drops, words_after(drops)));
            if let Some(repair) = repairs.filter(mends).reduce(better) {
                join = repair;
                join.values.add(Value::Repairs, -1.0);
            }
        }
        if doubled.is_empty() && !shared.is_empty() {
            join.values.add(Value::Disagreements, -1.0);
        }
        let twice = Words::from_iter(kept(choice.target, !from_new[1]));
        join.values.add(Value::Adhesion, self.adhesion(shared, &twice));
        join
    }

    /// What alternatives are compared by, in order.
    fn merit(&self, ending: &Ending, join: &Join) -> [f32; 3] {
        let strongest = match self.search.joining {
            Joining::Strongest => {
                let seam = ending.words.len() - join.drops[0].count_ones() as usize;
                self.model.target().strongest_across(&join.words, seam)
            }
            Joining::Total => 0.0,
        };
        [join.values.get(Value::Prohibited), strongest, join.values.get(Value::Bonds)]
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

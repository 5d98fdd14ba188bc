//! Smoothing the relative frequencies of a table (Foster, Kuhn and Johnson, 2006).

use serde::{Deserialize, Serialize};
use tolmach_core::Merge;
use tolmach_io::Spill;

use crate::table::GivenPhrases;
use crate::{Entry, Error, Table};

/// Good-Turing does not discount counts above this.
const MOST_DISCOUNTED: usize = 10;

/// A way to trust rare phrase pairs less.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Smoothing {
    /// Relative frequencies.
    #[default]
    None,
    /// Counts of 1, 2 and more each have a discount. What that frees goes to phrases in proportion
    /// to how many distinct phrases they are paired with.
    KneserNey,
    /// A count r of up to 10 is worth (r + 1) n(r + 1) / n(r), where that is less.
    GoodTuring,
}

/// How many pairs have each count.
#[derive(Clone, Copy, Default, Serialize, Deserialize)]
pub(crate) struct CountsOfCounts {
    numbers: [u64; MOST_DISCOUNTED + 2],
    pairs: u64,
}

/// What smoothing needs to know about one phrase of a pair.
#[derive(Clone, Copy)]
pub(crate) struct Marginal {
    pub(crate) count: f32,
    /// The number of its pairs, and the sum of their discounts.
    pub(crate) partners: f64,
    pub(crate) freed: f64,
}

impl CountsOfCounts {
    pub(crate) fn add(&mut self, count: f32) {
        self.pairs += 1;
        if let Some(number) = self.numbers.get_mut(count.round() as usize) {
            *number += 1;
        }
    }

    fn good_turing(&self, count: f32) -> f32 {
        match self.numbers.get(count.round() as usize..) {
            Some(&[same, next, ..]) if next > 0 => {
                count.min((count + 1.0) * next as f32 / same as f32)
            }
            _ => count,
        }
    }

    /// As Chen and Goodman estimate it; or half of the count's class, if there are too few pairs.
    pub(crate) fn discount(&self, count: f32) -> f32 {
        let (number, class) =
            (|of: usize| self.numbers[of] as f32, (count.round() as usize).clamp(1, 3));
        let ratio = number(1) / (number(1) + 2.0 * number(2));
        let whole = class as f32;
        let discount = whole - (whole + 1.0) * ratio * number(class + 1) / number(class);
        if discount > 0.0 && discount < whole { discount } else { whole / 2.0 }.min(count)
    }
}

impl Merge for CountsOfCounts {
    fn merge(&mut self, other: Self) {
        self.numbers.merge(other.numbers);
        self.pairs.merge(other.pairs);
    }
}

impl Smoothing {
    /// p(f|e) and p(e|f) of a pair, from its count and its target's and source's marginals.
    pub(crate) fn probabilities(
        self,
        count: f32,
        marginals: [Marginal; 2],
        numbers: &CountsOfCounts,
    ) -> [f32; 2] {
        [0, 1].map(|side| {
            let (given, other) = (marginals[side], marginals[1 - side]);
            let smoothed = match self {
                Self::None => count,
                Self::GoodTuring => numbers.good_turing(count),
                Self::KneserNey => {
                    let backed_off = given.freed * other.partners / numbers.pairs as f64;
                    count - numbers.discount(count) + backed_off as f32
                }
            };
            (smoothed / given.count).min(1.0)
        })
    }
}

impl Table {
    /// The same pairs with both phrase probabilities smoothed. The table must have its
    /// [counts](Self::COUNTS), and should not yet be pruned.
    ///
    /// # Errors
    /// [`Error::NoSuchScores`] if smoothing is asked for and the table has no counts.
    pub fn smoothed(&self, smoothing: Smoothing) -> Result<Self, Error> {
        if smoothing == Smoothing::None {
            return Ok(self.clone());
        }
        self.require(Self::COUNTS)?;
        let counts = |entry: Entry<'_>| entry.counts().unwrap_or([1.0, 1.0, 0.0]);
        let mut numbers = CountsOfCounts::default();
        self.entries().for_each(|entry| numbers.add(counts(entry)[2]));
        let given = GivenPhrases::new(self, &Spill::never())?;
        let totals = |value: &dyn Fn(Entry<'_>) -> f64| {
            [0, 1].map(|side| {
                let mut totals = vec![0.0; given.lengths[side].len()];
                given.add_up(side, self.entries().map(value), &mut totals);
                totals
            })
        };
        let freed = totals(&|entry| numbers.discount(counts(entry)[2]).into());
        let partners = totals(&|_| 1.0);
        let smooth = |entry: Entry<'_>| {
            let marginals = [0, 1].map(|side| {
                let (count, phrase) =
                    (counts(entry)[side], given.numbers[side][entry.pair] as usize);
                Marginal { count, partners: partners[side][phrase], freed: freed[side][phrase] }
            });
            smoothing.probabilities(counts(entry)[2], marginals, &numbers)
        };
        Ok(self.reestimated(smooth, &Spill::never())?)
    }
}

//! Smoothing the relative frequencies of a table (Foster, Kuhn and Johnson, 2006).

use serde::{Deserialize, Serialize};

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
struct CountsOfCounts([f32; MOST_DISCOUNTED + 2]);

impl CountsOfCounts {
    fn of(table: &Table) -> Self {
        let mut numbers = [0_u32; MOST_DISCOUNTED + 2];
        for entry in table.entries() {
            if let Some(number) = numbers.get_mut(count(entry).round() as usize) {
                *number += 1;
            }
        }
        Self(numbers.map(|number| number as f32))
    }

    fn good_turing(&self, count: f32) -> f32 {
        match self.0.get(count.round() as usize..) {
            Some(&[same, next, ..]) if next > 0.0 => count.min((count + 1.0) * next / same),
            _ => count,
        }
    }

    /// As Chen and Goodman estimate it; or half of the count's class, if there are too few pairs.
    fn discount(&self, count: f32) -> f32 {
        let (numbers, class) = (&self.0, (count.round() as usize).clamp(1, 3));
        let ratio = numbers[1] / (numbers[1] + 2.0 * numbers[2]);
        let whole = class as f32;
        let discount = whole - (whole + 1.0) * ratio * numbers[class + 1] / numbers[class];
        if discount > 0.0 && discount < whole { discount } else { whole / 2.0 }.min(count)
    }
}

fn count(entry: Entry<'_>) -> f32 {
    entry.counts().map_or(0.0, |[_, _, pair]| pair)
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
        let numbers = CountsOfCounts::of(self);
        let share = |entry: Entry<'_>, side: usize, count: f32| {
            (count / entry.counts().map_or(1.0, |counts| counts[side])).min(1.0)
        };
        if smoothing == Smoothing::GoodTuring {
            return Ok(self.reestimated(|entry| {
                [0, 1].map(|side| share(entry, side, numbers.good_turing(count(entry))))
            }));
        }
        let given = GivenPhrases::new(self);
        let discounts = Vec::from_iter(self.entries().map(|entry| numbers.discount(count(entry))));
        let freed = [0, 1].map(|side| given.totals(side, discounts.iter().map(|&one| one.into())));
        let partners = [0, 1].map(|side| given.totals(side, std::iter::repeat(1.0)));
        Ok(self.reestimated(|entry| {
            let of = |totals: &[Vec<f64>; 2], side: usize| {
                totals[side][given.numbers[side][entry.pair] as usize]
            };
            [0, 1].map(|side| {
                let backed_off = of(&freed, side) * of(&partners, 1 - side) / self.len() as f64;
                share(entry, side, count(entry) - discounts[entry.pair] + backed_off as f32)
            })
        }))
    }
}

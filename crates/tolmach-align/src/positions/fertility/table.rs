//! Conditional distributions that fall back on their average.

use hashbrown::HashMap;
use serde::{Deserialize, Serialize};

use crate::fixed;
use crate::positions::widths::BUCKETS;

/// The count at which a row's own evidence weighs as much as the average of all rows.
const PULL_TO_AVERAGE: f32 = 16.0;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(try_from = "Stored", into = "Stored")]
pub(super) struct Table {
    columns: usize,
    probabilities: Vec<f32>,
}

/// A table as a model file has it. Every row that was never seen is the same, and is stored once.
#[derive(Serialize, Deserialize)]
struct Stored {
    distinct: Vec<Vec<f32>>,
    rows: Vec<u32>,
}

impl From<Table> for Stored {
    fn from(table: Table) -> Self {
        let (mut distinct, mut numbers) = (Vec::new(), HashMap::<&[u32], u32>::new());
        let rows = table.probabilities.chunks(table.columns).map(|row| {
            *numbers.entry(bytemuck::cast_slice(row)).or_insert_with(|| {
                distinct.push(row.to_vec());
                distinct.len() as u32 - 1
            })
        });
        Self { rows: rows.collect(), distinct }
    }
}

impl TryFrom<Stored> for Table {
    type Error = &'static str;

    fn try_from(Stored { distinct, rows }: Stored) -> Result<Self, Self::Error> {
        let columns = distinct.first().map_or(0, Vec::len);
        let row = |&number: &u32| {
            distinct.get(number as usize).filter(|row| row.len() == columns && columns <= BUCKETS)
        };
        let rows: Vec<_> =
            rows.iter().map(row).collect::<Option<_>>().ok_or("a row is malformed")?;
        Ok(Self { columns, probabilities: rows.into_iter().flatten().copied().collect() })
    }
}

impl Table {
    pub(super) fn uniform((rows, columns): (usize, usize)) -> Self {
        Self { columns, probabilities: vec![1.0 / columns as f32; rows * columns] }
    }

    pub(super) fn has_shape(&self, (rows, columns): (usize, usize)) -> bool {
        self.columns == columns && self.len() == rows * columns
    }

    pub(super) fn len(&self) -> usize {
        self.probabilities.len()
    }

    #[inline]
    pub(super) fn index(&self, row: usize, column: usize) -> usize {
        row * self.columns + column
    }

    #[inline]
    pub(super) fn get(&self, row: usize, column: usize) -> f64 {
        self.probabilities[self.index(row, column)].into()
    }

    pub(super) fn reestimate(&mut self, counts: &[u64]) {
        let mut pooled = vec![fixed::from(0.01); self.columns];
        counts
            .chunks(self.columns)
            .for_each(|row| pooled.iter_mut().zip(row).for_each(|(sum, count)| *sum += count));
        let scale = PULL_TO_AVERAGE / fixed::to(pooled.iter().sum());
        for (row, counts) in
            self.probabilities.chunks_mut(self.columns).zip(counts.chunks(self.columns))
        {
            let total = fixed::to(counts.iter().sum()) + PULL_TO_AVERAGE;
            for ((probability, &count), &pooled) in row.iter_mut().zip(counts).zip(&pooled) {
                *probability = (fixed::to(count) + scale * fixed::to(pooled)) / total;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::{prelude::*, test_runner::RngSeed};

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn every_row_sums_to_one(
            counts in prop::collection::vec(prop_oneof![Just(0), 0..1u64 << 36], 12),
        ) {
            let mut table = super::Table::uniform((3, 4));
            table.reestimate(&counts);
            prop_assert!(
                table
                    .probabilities
                    .chunks(4)
                    .all(|row| (row.iter().sum::<f32>() - 1.0).abs() < 1e-5)
            );
        }
    }
}

//! Adding up the partners of each block in turn, so that all pairs are never held at once.

use rayon::prelude::*;
use tolmach_core::{Cancelled, Monitor};

/// Units of work. Each takes every so many blocks, since the commonest come together.
const SHARES: usize = 64;

/// One block's count with every partner.
pub(super) struct Sums {
    pub(super) counts: Vec<f64>,
    /// The partners whose count is not 0.
    seen: Vec<u32>,
}

impl Sums {
    /// A partner that is out of range stands for none.
    #[inline]
    pub(super) fn add(&mut self, partner: u32, count: f64) {
        if let Some(sum) = self.counts.get_mut(partner as usize).filter(|_| count > 0.0) {
            self.seen.extend((*sum == 0.0).then_some(partner));
            *sum += count;
        }
    }

    /// The `most` partners with the highest `merit`, best first. Those with none are left out.
    pub(super) fn best(&self, most: usize, merit: impl Fn(u32, f64) -> Option<f64>) -> Vec<u32> {
        let mut best = Vec::<(f64, u32)>::new();
        for &partner in &self.seen {
            if let Some(merit) = merit(partner, self.counts[partner as usize])
                && best.get(most - 1).is_none_or(|worst| merit > worst.0)
            {
                best.insert(best.partition_point(|better| better.0 >= merit), (merit, partner));
                best.truncate(most);
            }
        }
        best.into_iter().map(|(_, partner)| partner).collect()
    }
}

/// What `row` makes of each block, in parallel. It starts with sums of 0.
pub(super) fn each_row<Row: Send>(
    [blocks, partners]: [usize; 2],
    monitor: &Monitor,
    row: impl Fn(usize, &mut Sums) -> Row + Sync,
) -> Result<Vec<Row>, Cancelled> {
    let share = |first: usize| {
        let mut sums = Sums { counts: vec![0.0; partners], seen: Vec::new() };
        let one = |block: usize| {
            let row = row(block, &mut sums);
            sums.seen.drain(..).for_each(|partner| sums.counts[partner as usize] = 0.0);
            monitor.check().map(|()| row)
        };
        let rows: Vec<Row> = (first..blocks).step_by(SHARES).map(one).collect::<Result<_, _>>()?;
        monitor.advance(rows.len()).map(|()| rows.into_iter())
    };
    let mut shares: Vec<_> = (0..SHARES).into_par_iter().map(share).collect::<Result<_, _>>()?;
    Ok((0..blocks).filter_map(|block| shares[block % SHARES].next()).collect())
}

//! The part of the table of source against target positions that is searched.

use std::ops::Range;

use super::Bead;
use super::length::Lengths;

/// How far a band reaches on either side of its guide, at first.
pub(super) const REACH: usize = 12;

/// A table of up to this many cells is searched whole.
const SMALL: usize = 250_000;

/// Widening stops at this many cells for each sentence, or at this many in all if that is more.
const CELLS_PER_SENTENCE: usize = 500;
const CELLS: usize = 20_000_000;

/// For each number of source sentences, the numbers of target sentences that may go with it. It
/// always has a path from start to end.
pub(super) struct Band {
    pub(super) rows: Vec<Range<usize>>,
    /// Where each row starts among all the cells, and where the last one ends.
    starts: Vec<usize>,
    reaches: Vec<usize>,
}

impl Band {
    /// Along anchors, which are pairs of sentences in rising order. Between two, the guide keeps the
    /// characters in proportion, and the band is wider the farther apart they are.
    pub(super) fn through(anchors: &[[usize; 2]], lengths: &Lengths) -> Self {
        let ends = lengths.sentences();
        let is_small = (ends[0] + 1).saturating_mul(ends[1] + 1) <= SMALL;
        let (mut points, mut reaches, mut from) = (Vec::new(), Vec::new(), [0, 0]);
        for &to in anchors.iter().chain([&ends]) {
            let gaps = [to[0] - from[0], to[1] - from[1]];
            let reach = REACH
                + (gaps[0].max(gaps[1]).isqrt() + gaps[0].abs_diff(gaps[1]))
                    .min(CELLS_PER_SENTENCE / 2);
            points.extend(
                (from[0]..to[0]).map(|source| [source, lengths.opposite(source, from, to)]),
            );
            reaches.resize(to[0] + 1, if is_small { ends[1] } else { reach });
            from = to;
        }
        points.push(ends);
        Self::along(&points, reaches)
    }

    pub(super) fn within(beads: &[Bead], reach: usize) -> Self {
        Self::along(
            &corners(beads),
            vec![reach; beads.last().map_or(0, |last| last.source.end) + 1],
        )
    }

    /// `points` rise, and end with the lengths of the documents.
    fn along(points: &[[usize; 2]], reaches: Vec<usize>) -> Self {
        let (mut rows, mut from) =
            (vec![Range { start: usize::MAX, end: 0 }; reaches.len()], [0, 0]);
        let last = points.last().map_or(0, |end| end[1]);
        for &to in points {
            for (row, &reach) in rows[from[0]..=to[0]].iter_mut().zip(&reaches[from[0]..]) {
                *row = row.start.min(from[1].saturating_sub(reach))
                    ..row.end.max(last.min(to[1] + reach) + 1);
            }
            from = to;
        }
        let mut starts = vec![0];
        rows.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len()));
        Self { rows, starts, reaches }
    }

    /// Centred on `beads`, and twice as wide wherever they came near its edge; if they did, and there
    /// is room.
    pub(super) fn widened(&self, beads: &[Bead]) -> Option<Self> {
        let (corners, [sources, targets]) = (corners(beads), self.ends());
        let (mut reaches, mut done) = (self.reaches.clone(), 0);
        for &[source, target] in &corners {
            let (row, reach) = (&self.rows[source], self.reaches[source]);
            let margin = reach / 3 + 1;
            if row.start > 0 && target < row.start + margin
                || row.end <= targets && target + margin >= row.end
            {
                let nearby = source.saturating_sub(8 * reach).max(done)
                    ..(source + 8 * reach).min(sources) + 1;
                done = done.max(nearby.end);
                reaches[nearby.start.min(nearby.end)..nearby.end]
                    .iter_mut()
                    .for_each(|own| *own = (*own).max(2 * reach));
                reaches[source] = reaches[source].max(2 * reach);
            }
        }
        let wider = (done > 0).then(|| Self::along(&corners, reaches))?;
        (wider.cells() <= CELLS.max(CELLS_PER_SENTENCE * (sources + targets))).then_some(wider)
    }

    /// The lengths of the documents.
    pub(super) fn ends(&self) -> [usize; 2] {
        [self.rows.len() - 1, self.rows[self.rows.len() - 1].end - 1]
    }

    pub(super) fn cells(&self) -> usize {
        self.starts[self.rows.len()]
    }

    #[inline]
    pub(super) fn cell(&self, [source, target]: [usize; 2]) -> Option<usize> {
        let row = &self.rows[source];
        row.contains(&target).then(|| self.starts[source] + target - row.start)
    }
}

fn corners(beads: &[Bead]) -> Vec<[usize; 2]> {
    [[0, 0]]
        .into_iter()
        .chain(beads.iter().map(|bead| [bead.source.end, bead.target.end]))
        .collect()
}

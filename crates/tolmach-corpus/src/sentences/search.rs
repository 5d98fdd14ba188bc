//! The best sequence of beads within a band, and each one's probability.

use std::ops::Range;

use tolmach_core::{Cancelled, Monitor, log_add};

use super::Bead;
use super::band::Band;

/// How far from the best path other paths count towards the confidences.
const NEAR: usize = 4;

const MOST_WIDENINGS: usize = 10;

/// A kind of bead.
pub(super) struct Shape {
    sizes: [usize; 2],
    /// The log of its probability according to Gale and Church, who have none beyond two sentences.
    pub(super) classic: f32,
    /// The same for documents that were translated more freely.
    pub(super) prior: f32,
}

const fn shape(source: usize, target: usize, classic: f32, prior: f32) -> Shape {
    Shape { sizes: [source, target], classic, prior }
}

pub(super) const ALL: &[Shape] = &[
    shape(1, 1, -0.12, -0.3),
    shape(1, 0, -4.62, -3.5),
    shape(0, 1, -4.62, -3.5),
    shape(2, 1, -2.42, -2.5),
    shape(1, 2, -2.42, -2.5),
    shape(2, 2, -4.51, -4.0),
    shape(3, 1, -5.5, -4.3),
    shape(1, 3, -5.5, -4.3),
    shape(3, 2, f32::NEG_INFINITY, -5.5),
    shape(2, 3, f32::NEG_INFINITY, -5.5),
    shape(4, 1, f32::NEG_INFINITY, -6.0),
    shape(1, 4, f32::NEG_INFINITY, -6.0),
];

pub(super) const CLASSIC: &[Shape] = ALL.split_at(8).0;

impl Shape {
    /// The sentences of such a bead that ends `at`.
    #[inline]
    pub(super) fn spans(&self, at: [usize; 2]) -> [Range<usize>; 2] {
        [at[0] - self.sizes[0]..at[0], at[1] - self.sizes[1]..at[1]]
    }

    /// The cell where such a bead starts, if the band has it.
    #[inline]
    fn start(&self, at: [usize; 2], band: &Band) -> Option<usize> {
        band.cell([at[0].checked_sub(self.sizes[0])?, at[1].checked_sub(self.sizes[1])?])
    }
}

/// `score` takes a shape and where it ends, and gives a finite logarithm.
pub(super) fn align(
    mut band: Band,
    shapes: &[Shape],
    mut score: impl FnMut(&Shape, [usize; 2]) -> f32,
    monitor: &Monitor,
) -> Result<Vec<Bead>, Cancelled> {
    let mut beads = best(&band, shapes, &mut score, monitor)?;
    for _ in 0..MOST_WIDENINGS {
        let Some(wider) = band.widened(&beads) else { break };
        band = wider;
        beads = best(&band, shapes, &mut score, monitor)?;
    }
    weigh(&mut beads, shapes, &mut score);
    Ok(beads)
}

fn best(
    band: &Band,
    shapes: &[Shape],
    score: &mut impl FnMut(&Shape, [usize; 2]) -> f32,
    monitor: &Monitor,
) -> Result<Vec<Bead>, Cancelled> {
    // A bead reaches back only a few rows, so their totals can go round in a ring.
    let ring = (band.rows.iter().map(Range::len).max().unwrap_or(0) * 5 + 1).next_power_of_two();
    let (mut totals, mut choices) = (vec![0.0; ring], Vec::with_capacity(band.cells()));
    for (source, row) in band.rows.iter().enumerate() {
        monitor.check()?;
        for at in row.clone().map(|target| [source, target]) {
            let mut best = (if at == [0, 0] { 0.0 } else { f64::NEG_INFINITY }, 0);
            for (number, shape) in (0_u8..).zip(shapes) {
                let Some(start) = shape.start(at, band) else { continue };
                let total = totals[start & (ring - 1)] + f64::from(score(shape, at));
                best = if total > best.0 { (total, number) } else { best };
            }
            totals[choices.len() & (ring - 1)] = best.0;
            choices.push(best.1);
        }
    }
    let (mut beads, mut at) = (Vec::new(), band.ends());
    while let Some(cell) = band.cell(at).filter(|&cell| cell > 0) {
        let [source, target] = shapes[usize::from(choices[cell])].spans(at);
        at = [source.start, target.start];
        beads.push(Bead { source, target, confidence: 0.0 });
    }
    beads.reverse();
    Ok(beads)
}

/// Forward-backward.
fn weigh(beads: &mut [Bead], shapes: &[Shape], score: &mut impl FnMut(&Shape, [usize; 2]) -> f32) {
    let band = &Band::within(beads, NEAR);
    let points = || {
        band.rows
            .iter()
            .enumerate()
            .flat_map(|(source, row)| row.clone().map(move |target| [source, target]))
    };
    let arcs = |at: [usize; 2]| {
        shapes.iter().filter_map(move |shape| Some((shape, shape.start(at, band)?)))
    };
    let [mut forward, mut backward] = [0, band.cells() - 1].map(|first| {
        Vec::from_iter(
            (0..band.cells()).map(|cell| if cell == first { 0.0 } else { f64::NEG_INFINITY }),
        )
    });
    for (cell, at) in points().enumerate() {
        for (shape, start) in arcs(at) {
            forward[cell] = log_add(forward[cell], forward[start] + f64::from(score(shape, at)));
        }
    }
    for (cell, at) in (0..band.cells()).rev().zip(points().rev()) {
        for (shape, start) in arcs(at) {
            backward[start] =
                log_add(backward[start], backward[cell] + f64::from(score(shape, at)));
        }
    }
    for Bead { source, target, confidence } in beads {
        let at = [source.end, target.end];
        let own = arcs(at)
            .find(|(shape, _)| shape.sizes == [source.len(), target.len()])
            .zip(band.cell(at));
        let Some(((shape, start), end)) = own else { continue };
        *confidence = (forward[start] + f64::from(score(shape, at)) + backward[end] - backward[0])
            .exp()
            .min(1.0) as f32;
    }
}

//! Which of many lines is highest where.
//!
//! Between two lines that are both on top somewhere, any other that is must pass above their
//! crossing. Few do, so splitting there, as quickhull does, needs no sorting.

/// A candidate's score along a direction.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) candidate: usize,
    pub(super) intercept: f64,
    pub(super) slope: f64,
}

impl Line {
    fn at(self, x: f64) -> f64 {
        self.intercept + self.slope * x
    }
}

/// Each candidate that is ever on top, from left to right, and where it takes over.
pub(super) fn upper_envelope(lines: impl Iterator<Item = Line> + Clone) -> Vec<(f64, usize)> {
    let extreme = |sign: f64| {
        let key = move |line: Line| (sign * line.slope, line.intercept);
        lines.clone().reduce(|best, line| if key(line) > key(best) { line } else { best })
    };
    let (Some(leftmost), Some(rightmost)) = (extreme(-1.0), extreme(1.0)) else {
        return Vec::new();
    };
    let mut envelope = vec![(f64::NEG_INFINITY, leftmost.candidate)];
    // Pairs of lines on the envelope, with the lines that may come between them; leftmost last.
    let mut open = vec![(leftmost, rightmost, above_crossing(leftmost, rightmost, lines))];
    while let Some((left, right, between)) = open.pop() {
        let x = crossing(left, right);
        match between
            .iter()
            .copied()
            .reduce(|best, line| if line.at(x) > best.at(x) { line } else { best })
        {
            Some(top) => {
                open.push((top, right, above_crossing(top, right, between.iter().copied())));
                open.push((left, top, above_crossing(left, top, between.into_iter())));
            }
            None if left.slope < right.slope => envelope.push((x, right.candidate)),
            None => {}
        }
    }
    envelope
}

fn crossing(left: Line, right: Line) -> f64 {
    (left.intercept - right.intercept) / (right.slope - left.slope)
}

fn above_crossing(left: Line, right: Line, lines: impl Iterator<Item = Line>) -> Vec<Line> {
    let x = crossing(left, right);
    let height = left.at(x);
    lines
        .filter(|line| {
            (line.at(x) > height) & (left.slope < line.slope) & (line.slope < right.slope)
        })
        .collect()
}

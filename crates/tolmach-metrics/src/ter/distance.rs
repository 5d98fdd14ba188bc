//! The edit distance inside TER. The standard searches only a band along the diagonal.

use std::ops::Range;

/// How far the band reaches on either side.
const REACH: usize = 25;

/// Beyond any distance, and safe to add to.
const FAR: u32 = u32::MAX / 2;

/// The table of a hypothesis against a reference, with a row for each prefix of the hypothesis.
pub(super) struct Distances<'a> {
    reference: &'a [u32],
    rows: Vec<Row>,
}

#[derive(Clone, Default)]
struct Row {
    columns: Range<usize>,
    costs: Vec<u32>,
}

impl Row {
    #[inline]
    fn at(&self, column: usize) -> u32 {
        self.costs.get(column.wrapping_sub(self.columns.start)).copied().unwrap_or(FAR)
    }

    fn fill(&mut self, above: &Self, word: u32, reference: &[u32]) {
        self.costs.clear();
        let (mut left, mut diagonal) = (FAR, above.at(self.columns.start.wrapping_sub(1)));
        for column in self.columns.clone() {
            let (up, differs) =
                (above.at(column), reference.get(column.wrapping_sub(1)) != Some(&word));
            left = (diagonal + u32::from(differs)).min(up.min(left) + 1).min(FAR);
            self.costs.push(left);
            diagonal = up;
        }
    }
}

/// Which words the cheapest edits leave alone.
pub(super) struct Matching {
    pub(super) is_wrong: Vec<bool>,
    pub(super) is_missed: Vec<bool>,
    /// For each prefix of the reference, how many words of the hypothesis go with it.
    pub(super) places: Vec<usize>,
}

impl<'a> Distances<'a> {
    pub(super) fn new(hypothesis: &[u32], reference: &'a [u32]) -> Self {
        let (columns, slope) =
            (reference.len() + 1, reference.len() as f64 / hypothesis.len().max(1) as f64);
        // Wide enough that each row meets the next.
        let reach =
            if slope / 2.0 > REACH as f64 { (slope / 2.0).ceil() as usize + REACH } else { REACH };
        let mut rows = vec![Row { columns: 0..columns, costs: (0..columns as u32).collect() }];
        for (above, &word) in hypothesis.iter().enumerate() {
            let middle = ((above + 1) as f64 * slope) as usize;
            let end =
                if above + 1 == hypothesis.len() { columns } else { columns.min(middle + reach) };
            let mut row = Row { columns: middle.saturating_sub(reach)..end, costs: Vec::new() };
            row.fill(&rows[above], word, reference);
            rows.push(row);
        }
        Self { reference, rows }
    }

    pub(super) fn total(&self) -> u32 {
        self.rows[self.rows.len() - 1].at(self.reference.len())
    }

    /// The distance of another order of the same words, whose first `same` are as they were.
    pub(super) fn of_reordered(&self, words: &[u32], same: usize) -> u32 {
        let (mut above, mut row) = (self.rows[same].clone(), Row::default());
        for (&word, own) in words[same..].iter().zip(&self.rows[same + 1..]) {
            row.columns = own.columns.clone();
            row.fill(&above, word, self.reference);
            std::mem::swap(&mut above, &mut row);
        }
        above.at(self.reference.len())
    }

    /// From the end, it prefers a match or substitution, and then a word too many.
    pub(super) fn matching(&self, hypothesis: &[u32]) -> Matching {
        let (mut row, mut column) = (hypothesis.len(), self.reference.len());
        let mut found = Matching {
            is_wrong: vec![true; row],
            is_missed: vec![true; column],
            places: vec![0; column + 1],
        };
        while row > 0 && column > 0 {
            let (cost, above) = (self.rows[row].at(column), &self.rows[row - 1]);
            let differs = hypothesis[row - 1] != self.reference[column - 1];
            if cost == above.at(column - 1) + u32::from(differs) {
                found.places[column] = row;
                (row, column) = (row - 1, column - 1);
                (found.is_wrong[row], found.is_missed[column]) = (differs, differs);
            } else if cost == above.at(column) + 1 {
                row -= 1;
            } else {
                found.places[column] = row;
                column -= 1;
            }
        }
        found
    }
}

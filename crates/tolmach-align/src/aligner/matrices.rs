//! An aligner's probabilities as `ndarray` matrices.

use ndarray::Array2;

use super::Aligner;
use crate::Direction;

impl Aligner {
    /// The probability of each link, with a row for each source word and a column for each target
    /// word. These are the confidences that links are chosen by.
    ///
    /// A pair of over 400 words a side is aligned in pieces along its diagonal, and the cells
    /// outside the pieces are 0.
    ///
    /// ```
    /// use tolmach_align::{Aligner, AlignerSettings, Bitext, Monitor};
    ///
    /// let bitext = Bitext::from_tokenized([
    ///     ("das haus", "the house"),
    ///     ("das buch", "the book"),
    ///     ("ein buch", "a book"),
    /// ]);
    /// let aligner = Aligner::train(&bitext, &AlignerSettings::default(), &Monitor::default())?;
    /// let posteriors = aligner.posteriors(&["das", "buch"], &["the", "old", "book"]);
    /// assert_eq!(posteriors.dim(), (2, 3));
    /// assert!(posteriors[[1, 2]] > posteriors[[0, 2]]);
    /// # Ok::<(), tolmach_align::Error>(())
    /// ```
    #[must_use]
    pub fn posteriors(&self, source: &[&str], target: &[&str]) -> Array2<f32> {
        let mut posteriors = Array2::zeros((source.len(), target.len()));
        self.for_each_piece(source, target, |piece, lattices| {
            let [source_start, target_start] = piece.starts();
            for (i, j) in ndarray::indices((lattices[0].given.len(), lattices[1].given.len())) {
                posteriors[[source_start + i, target_start + j]] = self.confidence(lattices, i, j);
            }
        });
        posteriors
    }

    /// [`jump_weight`](Self::jump_weight) as a table, with a row for each of `words` and a column
    /// for each of `jumps`. It is `None` in the same cases.
    #[must_use]
    pub fn jump_table(
        &self,
        direction: Direction,
        words: &[&str],
        jumps: &[isize],
    ) -> Option<Array2<f32>> {
        let (model, stems) = self.jumps_from(direction, words)?;
        let weight = |(row, column): (usize, usize)| model.weight(stems[row], jumps[column]);
        Some(Array2::from_shape_fn((words.len(), jumps.len()), weight))
    }
}

//! The lexicon entry of each cell: one source position with one target position.
//!
//! The sentences are walked by source stem, so a cell is an array look-up by target stem and
//! nothing is hashed or searched.

use std::convert::Infallible;
use std::ops::Range;
use std::sync::atomic::{AtomicU16, Ordering::Relaxed};

use tolmach_core::WordId;

use super::occurrences::{Occurrences, Place};
use super::{Pairs, SentencePair, cell_count};
use crate::workers::share_out;

/// [`Pairs::cell`] for every cell of some sentence pairs, by source and then target position.
pub(crate) struct Cells {
    starts: Vec<usize>,
    cells: Vec<u16>,
}

impl Cells {
    pub(crate) fn new(pairs: &Pairs, sentences: &[SentencePair<'_>]) -> Self {
        let mut starts = vec![0];
        sentences
            .iter()
            .for_each(|&sentence| starts.push(starts[starts.len() - 1] + cell_count(sentence)));
        let occurrences = Occurrences::new(sentences, pairs.sources().len());
        // Atomic only so that threads may fill scattered rows; no cell is written twice.
        let cells: Vec<AtomicU16> = bytemuck::zeroed_vec(starts[sentences.len()]);
        let mut scratch = vec![vec![0; pairs.target_count]; rayon::current_num_threads()];
        let Ok(()) = share_out(pairs.sources().len(), &mut scratch, |by_target, source| {
            let places = occurrences.of(source);
            let row = if places.is_empty() { &[] } else { pairs.targets(WordId(source as u32)) };
            row.iter().zip(1..=u16::MAX).for_each(|(word, cell)| by_target[word.index()] = cell);
            for &(sentence, position) in places {
                let targets = sentences[sentence as usize][1];
                let cells = &cells[starts[sentence as usize] + position as usize * targets.len()..];
                cells
                    .iter()
                    .zip(targets)
                    .for_each(|(cell, word)| cell.store(by_target[word.index()], Relaxed));
            }
            row.iter().for_each(|word| by_target[word.index()] = 0);
            Ok::<(), Infallible>(())
        });
        Self { starts, cells: cells.into_iter().map(AtomicU16::into_inner).collect() }
    }

    pub(crate) fn of(&self, sentence: usize) -> &[u16] {
        &self.cells[self.starts[sentence]..self.starts[sentence + 1]]
    }

    /// Splits `sentences` into chunks whose cells need at most `bytes`. A larger pair is a chunk.
    pub(crate) fn chunks(sentences: &[SentencePair<'_>], bytes: usize) -> Vec<Range<usize>> {
        let (mut chunks, mut start, mut used) = (Vec::new(), 0, 0);
        for (index, &sentence) in sentences.iter().enumerate() {
            let cost =
                size_of::<u16>() * cell_count(sentence) + size_of::<Place>() * sentence[0].len();
            if used + cost > bytes && index > start {
                chunks.push(start..index);
                (start, used) = (index, 0);
            }
            used += cost;
        }
        chunks.push(start..sentences.len());
        chunks
    }
}

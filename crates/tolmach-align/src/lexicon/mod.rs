//! The word translation probabilities of both directions.
//!
//! Arrays of two go by side, source first, or by direction, forward first. A direction's given
//! side has its own index, and its generated side the other.

mod cells;
mod cooccurring;
mod occurrences;
mod pairs;
mod stems;

use serde::{Deserialize, Serialize};
use tolmach_core::WordId;
use tolmach_io::{Array, Error, ModelFile, ModelWriter};

use crate::positions::Lattice;
pub(crate) use cells::Cells;
pub(crate) use cooccurring::cooccurring;
pub(crate) use pairs::{Pairs, PairsBuilder};
pub(crate) use stems::{Stemmed, Stems};

/// The stems of a source sentence and of its translation.
pub(crate) type SentencePair<'a> = [&'a [WordId]; 2];

fn cell_count([source, target]: SentencePair<'_>) -> usize {
    source.len() * target.len()
}

/// t(generated | given) is a pair's own probability plus the given word's floor.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Lexicon {
    pub(crate) pairs: Pairs,
    /// By pair and direction.
    pub(crate) probabilities: Array<[f32; 2]>,
    /// By side and stem.
    pub(crate) words: [Array<WordProbabilities>; 2],
}

#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct WordProbabilities {
    /// The smoothing probability of any word of the other side, given this word.
    pub(crate) floor: f32,
    /// t(this word | NULL).
    pub(crate) from_null: f32,
}

impl Lexicon {
    /// Sets up both directions of a sentence pair, whose `cells` are offsets into pairs' rows.
    pub(crate) fn load(
        &self,
        sentences: SentencePair<'_>,
        cells: &[u16],
        lattices: &mut [Lattice; 2],
    ) {
        for (direction, lattice) in lattices.iter_mut().enumerate() {
            let (given, generated) = (sentences[direction], sentences[1 - direction]);
            lattice.reset(given, generated);
            for (floor, word) in lattice.floors[0].iter_mut().zip(given) {
                *floor = self.words[direction][word.index()].floor;
            }
            let from_null = |word: &WordId| self.words[1 - direction][word.index()].from_null;
            lattice.null_emissions.extend(generated.iter().map(from_null));
        }
        let ([source, target], [forward, reverse]) = (sentences, lattices);
        let (stride, forward) = (forward.emissions.stride(), forward.emissions.values_mut());
        let (probabilities, rows) = (&self.probabilities[..], cells.chunks_exact(target.len()));
        for (position, (&word, cells)) in source.iter().zip(rows).enumerate() {
            let row = &probabilities[self.pairs.blank(word)..];
            let mut place = position;
            for (&cell, reverse) in cells.iter().zip(&mut reverse.emissions[position]) {
                [forward[place], *reverse] = row[usize::from(cell)];
                place += stride;
            }
        }
    }

    /// Drops the pairs that are this improbable in both directions.
    pub(crate) fn prune(&mut self, threshold: f32) {
        let is_kept = |both: &[f32; 2]| both.iter().any(|&probability| probability > threshold);
        let (pairs, probabilities) = self.pairs.filter(&self.probabilities, is_kept);
        (self.pairs, self.probabilities) = (pairs, probabilities.into());
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        self.pairs.write_to(writer, name);
        writer.array(&format!("{name}/probabilities"), &self.probabilities);
        writer.array(&format!("{name}/source-probabilities"), &self.words[0]);
        writer.array(&format!("{name}/target-probabilities"), &self.words[1]);
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str, stems: &Stems) -> Result<Self, Error> {
        let words = |side: &str| file.array(&format!("{name}/{side}-probabilities"));
        let lexicon = Self {
            pairs: Pairs::read_from(file, name, stems.counts())?,
            probabilities: file.array(&format!("{name}/probabilities"))?,
            words: [words("source")?, words("target")?],
        };
        let is_valid = lexicon.probabilities.len() == lexicon.pairs.len()
            && lexicon.words.each_ref().map(|words| words.len()) == stems.counts();
        if is_valid { Ok(lexicon) } else { Err(file.invalid(name)) }
    }
}

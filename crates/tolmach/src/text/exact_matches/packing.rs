//! Packing the chosen translations into bits.

use std::cmp::Reverse;

use tolmach_core::{Vocabulary, WordCounts};
use tolmach_io::bits::{BitColumn, BitWriter, PackedArray};
use tolmach_io::{Error, Spill, Spool};

use super::ExactMatches;
use super::choosing::Entries;

/// Takes entries in order of hash.
pub(super) struct Packer {
    /// The commonest first.
    words: Vocabulary,
    hashes: Spool<u64>,
    starts: Spool<u64>,
    bits: BitColumn,
    spill: Spill,
}

impl Packer {
    pub(super) fn new(words: &WordCounts, spill: &Spill) -> Self {
        let mut commonest = Vec::from_iter(words.iter());
        commonest.sort_by_key(|&(_, count)| Reverse(count));
        let words = commonest.into_iter().map(|(word, _)| word).collect();
        let [hashes, mut starts] = [(); 2].map(|()| Spool::new(spill));
        starts.push(&[0]);
        Self { words, hashes, starts, bits: BitColumn::new(spill), spill: spill.clone() }
    }

    pub(super) fn push(&mut self, entries: &Entries) -> Result<(), Error> {
        let Entries { hashes, counts, translations } = entries;
        let (ranks, mut bits) =
            (self.words.ids_of(translations.vocabulary()), BitWriter::default());
        self.hashes.push(hashes);
        for (&count, sentence) in counts.iter().zip(translations.sentences()) {
            bits.push_number(count);
            sentence.iter().for_each(|word| bits.push_number(ranks[word.index()].0));
            self.starts.push(&[(self.bits.position() + bits.position()) as u64]);
        }
        self.bits.append(&bits)
    }

    pub(super) fn finish(self) -> Result<ExactMatches, Error> {
        let packed = |values: Spool<u64>| PackedArray::within(&values.finish()?, &self.spill);
        Ok(ExactMatches {
            hashes: packed(self.hashes)?,
            starts: packed(self.starts)?,
            entries: self.bits.finish()?,
            words: self.words,
        })
    }
}

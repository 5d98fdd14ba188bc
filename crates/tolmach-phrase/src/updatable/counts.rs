//! The counts that a phrase table does not keep: of word links, and of target phrases.

use rayon::prelude::*;
use tolmach_core::{Alignment, Bitext, WordId};
use tolmach_io::{Array, Error, ModelFile, ModelWriter};

use crate::table::{hash_phrase, scale_hash};

/// Stands for the partner of a word that has no link.
pub(super) const NULL: WordId = WordId::UNKNOWN;

/// Longer target phrases are not counted. Their counts are estimated from those of their parts.
pub(super) const LONGEST_COUNTED: usize = 3;

/// A stored count is a byte, and doubles in this many steps.
const STEPS: f32 = 8.0;

/// Something that is counted. Its key is part of the file format.
#[derive(Clone, Copy)]
pub(super) enum Counted<'a> {
    /// A link between a source and a target word.
    Link([WordId; 2]),
    /// All links of a word on this side.
    Links(usize, WordId),
    Target(&'a [WordId]),
}

impl Counted<'_> {
    #[inline]
    pub(super) fn key(self) -> u64 {
        let (kind, hash) = match self {
            Self::Link(words) => (0, hash_phrase(&words)),
            Self::Links(side, word) => (1 + side as u64, hash_phrase(&[word])),
            Self::Target(words) => (3, hash_phrase(words)),
        };
        let mixed = (hash ^ hash >> 32 ^ kind).wrapping_mul(0xD6E8_FEB8_6659_FD93);
        mixed ^ mixed >> 32
    }
}

/// Visits the key of each link of a sentence pair, and those of its two words.
pub(super) fn for_each_link_key(
    words: [&[WordId]; 2],
    links: &Alignment,
    mut visit: impl FnMut(u64),
) {
    let mut count = |link: [WordId; 2]| {
        let all = [Counted::Link(link), Counted::Links(0, link[0]), Counted::Links(1, link[1])];
        all.into_iter().for_each(|counted| visit(counted.key()));
    };
    let mut unlinked = words.map(<[_]>::to_vec);
    for link in links.iter() {
        count([words[0][link.source()], words[1][link.target()]]);
        (unlinked[0][link.source()], unlinked[1][link.target()]) = (NULL, NULL);
    }
    unlinked[0].iter().filter(|&&word| word != NULL).for_each(|&word| count([word, NULL]));
    unlinked[1].iter().filter(|&&word| word != NULL).for_each(|&word| count([NULL, word]));
}

pub(super) fn target_keys(target: &[WordId], length: usize) -> impl Iterator<Item = u64> {
    target.windows(length).map(|words| Counted::Target(words).key())
}

/// What an [`UpdatableTable`](crate::UpdatableTable) needs to know of the training corpus, besides
/// its phrase table. Counts are rounded by up to 5%, and take about five bytes each.
#[derive(Clone, Debug)]
pub struct CorpusCounts {
    /// A hash table. A slot is three bytes of a key and a count's logarithm, or 0 if it is empty.
    slots: Array<u32>,
}

impl CorpusCounts {
    /// Counts the corpus that a table was extracted from, whose word ids are the table's.
    ///
    /// # Errors
    /// If the links do not fit the pairs.
    pub fn new(bitext: &Bitext, links: &[Alignment]) -> Result<Self, tolmach_core::LinksDoNotFit> {
        bitext.check_links(links)?;
        let mut counts = hashbrown::HashMap::<u64, usize>::new();
        for (pair, links) in links.iter().enumerate() {
            for_each_link_key(bitext.pair(pair).into(), links, |key| {
                *counts.entry(key).or_default() += 1;
            });
        }
        let mut counts = Vec::from_iter(counts);
        for length in 1..=LONGEST_COUNTED {
            let sentences = bitext.target().sentences();
            let mut keys = Vec::from_iter(sentences.flat_map(|words| target_keys(words, length)));
            keys.par_sort_unstable();
            // Most phrases are seen once, and leaving those out changes little.
            let repeated = keys.chunk_by(u64::eq).filter(|same| length == 1 || same.len() > 1);
            counts.extend(repeated.map(|same| (same[0], same.len())));
        }
        counts.par_sort_unstable();
        let mut slots = vec![0; counts.len() * 4 / 3 + 1];
        for (key, count) in counts {
            let code = (1.0 + STEPS * (count as f32).log2()).round().min(255.0) as u32;
            let free = probes(key, slots.len()).find(|&slot| slots[slot] == 0);
            slots[free.expect("there are more slots than counts")] = (key as u32) << 8 | code;
        }
        Ok(Self { slots: slots.into() })
    }

    #[inline]
    pub(super) fn get(&self, key: u64) -> f32 {
        let slots = probes(key, self.slots.len()).map(|slot| self.slots[slot]);
        let found =
            slots.take_while(|&slot| slot != 0).find(|slot| (slot ^ (key as u32) << 8) < 256);
        found.map_or(0.0, |slot| ((f32::from(slot as u8) - 1.0) / STEPS).exp2())
    }

    /// Adds the counts to a model file, as a section under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.array(&format!("{name}/counts"), &self.slots);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If the section is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        Ok(Self { slots: file.array(&format!("{name}/counts"))? })
    }
}

#[inline]
fn probes(key: u64, slots: usize) -> impl Iterator<Item = usize> {
    let first = scale_hash(key, slots);
    (first..slots).chain(0..first)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_kept_to_within_their_rounding() {
        let line = |n: u32| (format!("s{} x", n % 7), format!("t{} u{}", n % 7, n % 500));
        let bitext = Bitext::from_tokenized((0..700).map(line));
        let counts = CorpusCounts::new(&bitext, &vec!["0-0".parse().unwrap(); 700]).unwrap();
        let (source, target) = bitext.pair(3);
        for (counted, expected) in [
            (Counted::Link([source[0], target[0]]), 100.0),
            (Counted::Link([source[1], target[0]]), 0.0),
            (Counted::Link([source[1], NULL]), 700.0),
            (Counted::Links(0, NULL), 700.0),
            (Counted::Links(1, target[1]), 2.0),
            (Counted::Target(&target[..1]), 100.0),
            (Counted::Target(target), 0.0),
        ] {
            let found = counts.get(counted.key());
            assert!((found - expected).abs() <= 0.05 * expected, "{found} for {expected}");
        }
    }
}

//! How often stems occur and are linked in some pairs.

use hashbrown::HashMap;
use tolmach_core::{Alignment, WordId};

use crate::lexicon::SentencePair;

#[derive(Default)]
pub(super) struct Counts {
    pairs: HashMap<[WordId; 2], u32>,
    /// By side and stem: its occurrences, and its links.
    stems: [HashMap<WordId, [u32; 2]>; 2],
}

#[derive(Clone, Copy)]
pub(super) struct StemCounts {
    pub(super) occurrences: f64,
    pub(super) links: f64,
}

impl Counts {
    pub(super) fn of<'a>(pairs: impl Iterator<Item = (SentencePair<'a>, &'a Alignment)>) -> Self {
        let mut counts = Self::default();
        for (sentences, links) in pairs {
            for (stems, sentence) in counts.stems.iter_mut().zip(sentences) {
                sentence.iter().for_each(|&stem| stems.entry(stem).or_default()[0] += 1);
            }
            for link in links.iter() {
                let linked = [sentences[0][link.source()], sentences[1][link.target()]];
                *counts.pairs.entry(linked).or_default() += 1;
                (0..2).for_each(|side| counts.stems[side].entry(linked[side]).or_default()[1] += 1);
            }
        }
        counts
    }

    /// The links between two stems, other than those of the pairs that are `left_out`.
    pub(super) fn links(&self, stems: [WordId; 2], left_out: &Self) -> f64 {
        let others = |all: &u32| all - left_out.pairs.get(&stems).unwrap_or(&0);
        self.pairs.get(&stems).map_or(0, others).into()
    }

    pub(super) fn stem(&self, side: usize, stem: WordId, left_out: &Self) -> StemCounts {
        let [all, own] =
            [self, left_out].map(|counts| counts.stems[side].get(&stem).unwrap_or(&[0; 2]));
        StemCounts { occurrences: (all[0] - own[0]).into(), links: (all[1] - own[1]).into() }
    }
}

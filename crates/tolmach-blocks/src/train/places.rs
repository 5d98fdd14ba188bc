//! Where each block of a language occurs.

use tolmach_core::Span;
use tolmach_io::{Error, Scratch, Spill};

use super::grow::Grown;
use super::pairing::spans;

/// A language's blocks, with an index of where they occur in the sentences that are learned from.
pub(super) struct Indexed<'a> {
    pub(super) grown: Grown<'a>,
    /// The sentence and the position in it, with those of each block together.
    places: Scratch<[u32; 2]>,
    starts: Vec<usize>,
}

impl<'a> Indexed<'a> {
    pub(super) fn new(grown: Grown<'a>, sentences: &[usize], spill: &Spill) -> Result<Self, Error> {
        let each_place = |visit: &mut dyn FnMut(usize, [u32; 2])| {
            for &sentence in sentences {
                for span in spans(grown.text.range(sentence).len(), grown.longest) {
                    if let Some(block) = grown.block_at(sentence, span) {
                        visit(block, [sentence as u32, span.start() as u32]);
                    }
                }
            }
        };
        let blocks = grown.dictionary.blocks().len();
        let mut starts = vec![0; blocks + 1];
        each_place(&mut |block, _| starts[block + 1] += 1);
        (0..blocks).for_each(|block| starts[block + 1] += starts[block]);
        let (mut places, mut next) = (Scratch::zeroed(starts[blocks], spill)?, starts.clone());
        each_place(&mut |block, place| {
            places[next[block]] = place;
            next[block] += 1;
        });
        Ok(Self { grown, places, starts })
    }

    /// Each sentence that has the block, and where. A word's block has the number of its id.
    pub(super) fn places(&self, block: usize) -> impl ExactSizeIterator<Item = (usize, Span)> {
        let length = self.grown.dictionary.entry(block as u32).len();
        self.places[self.starts[block]..self.starts[block + 1]].iter().map(
            move |&[sentence, start]| {
                (sentence as usize, Span::new(start as usize, start as usize + length))
            },
        )
    }
}

//! A vocabulary that is searched in place.
//!
//! Its bits are a header, the offset where each word starts and the last one ends, a hash table
//! with linear probing whose slots hold an id plus 1, and then the words' bytes.

use tolmach_core::{StoredWords, Vocabulary, WordId};
use twox_hash::XxHash3_64;

use super::bits::{BitWriter, width_of};
use super::lazy::LazyBytes;

/// The header has the number of words and of their bytes, in fields of this many bits.
const HEADER_FIELD: usize = 48;

#[derive(Debug)]
pub(super) struct IndexedWords {
    pub(super) bytes: LazyBytes,
    layout: Layout,
}

#[derive(Debug)]
struct Layout {
    count: usize,
    slots: usize,
    offset_width: usize,
    slot_width: usize,
    /// In bits.
    slots_start: usize,
    /// In bytes.
    text_start: usize,
}

impl Layout {
    fn new(count: usize, text_length: usize) -> Self {
        let (offset_width, slot_width) = (width_of(text_length as u64), width_of(count as u64));
        let slots = count + count / 2 + 1;
        let slots_start = 2 * HEADER_FIELD + (count + 1) * offset_width;
        let text_start = (slots_start + slots * slot_width).div_ceil(8);
        Self { count, slots, offset_width, slot_width, slots_start, text_start }
    }

    /// The slots to try for `word`, in order.
    fn probes(&self, word: &str) -> impl Iterator<Item = usize> + use<> {
        let hash = XxHash3_64::oneshot(word.as_bytes());
        let home = ((u128::from(hash) * self.slots as u128) >> 64) as usize;
        (home..self.slots).chain(0..home)
    }
}

impl IndexedWords {
    pub(super) fn encode(vocabulary: &Vocabulary) -> LazyBytes {
        let text_length = vocabulary.words().map(str::len).sum();
        let (layout, mut bits) = (Layout::new(vocabulary.len(), text_length), BitWriter::default());
        bits.push(layout.count as u64, HEADER_FIELD);
        bits.push(text_length as u64, HEADER_FIELD);
        let (mut slots, mut offset) = (vec![0_u32; layout.slots], 0);
        for (number, word) in (1..).zip(vocabulary.words()) {
            bits.push(offset, layout.offset_width);
            offset += word.len() as u64;
            let free = layout.probes(word).find(|&slot| slots[slot] == 0);
            slots[free.expect("there are more slots than words")] = number;
        }
        bits.push(offset, layout.offset_width);
        slots.into_iter().for_each(|slot| bits.push(slot.into(), layout.slot_width));
        bits.push(0, 8 * layout.text_start - bits.position());
        vocabulary.words().flat_map(str::bytes).for_each(|byte| bits.push(byte.into(), 8));
        bits.finish()
    }

    pub(super) fn open(bytes: LazyBytes) -> Option<Self> {
        let [count, text_length] = [0, HEADER_FIELD].map(|at| bytes.field(at, HEADER_FIELD));
        let fits = count.max(text_length) < bytes.len() as u64;
        let layout = fits.then(|| Layout::new(count as usize, text_length as usize))?;
        (layout.text_start + text_length as usize <= bytes.len()).then_some(Self { bytes, layout })
    }

    #[inline]
    fn spelling(&self, index: usize) -> Option<&[u8]> {
        let Layout { count, offset_width: width, text_start, .. } = self.layout;
        let at = (index < count).then(|| 2 * HEADER_FIELD + index * width)?;
        let mut offsets = self.bytes.bits(at..at + 2 * width);
        let [start, end] = [(); 2].map(|()| text_start + offsets.read(width) as usize);
        self.bytes.get(start..end)
    }
}

impl StoredWords for IndexedWords {
    fn count(&self) -> usize {
        self.layout.count
    }

    fn id(&self, word: &str) -> Option<WordId> {
        let Layout { slots_start, slot_width, .. } = self.layout;
        (self.layout.probes(word))
            .map_while(|slot| {
                self.bytes.field(slots_start + slot * slot_width, slot_width).checked_sub(1)
            })
            .find(|&id| self.spelling(id as usize) == Some(word.as_bytes()))
            .map(|id| WordId(id as u32))
    }

    fn word(&self, id: WordId) -> Option<&str> {
        str::from_utf8(self.spelling(id.index())?).ok()
    }
}

//! What a file says of itself.

use super::{Cursor, Fault, damaged, read};
use crate::ngrams::MAX_NGRAMS;

const SIGNATURE: &[u8] = b"mmap lm http://kheafield.com/code ";
const VERSION: &[u8] = b"format version 5\n\0";

/// Known numbers, which show the byte order and the sizes of the machine that wrote the file.
const TEST_VALUES: (usize, [u32; 8]) = (56, [0, 0x3F80_0000, 0xBF00_0000, 1, u32::MAX, 0, 1, 0]);

const ORDER: usize = 88;
const MULTIPLIER: usize = 92;
const KIND: usize = 96;
const HAS_WORDS: usize = 100;
const STRUCTURE_VERSION: usize = 104;
const COUNTS: usize = 108;

pub(crate) fn is_kenlm(bytes: &[u8]) -> bool {
    bytes.starts_with(SIGNATURE)
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Structure {
    /// Hash tables with `multiplier` slots for each entry. Rest costs are one more number in each.
    Probing {
        multiplier: f32,
        has_rest_costs: bool,
    },
    Trie {
        is_quantized: bool,
        has_short_pointers: bool,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Header {
    pub(crate) structure: Structure,
    /// By order.
    pub(crate) counts: Vec<usize>,
}

impl Header {
    pub(crate) fn read(bytes: &[u8], max_order: usize) -> Result<Self, Fault> {
        let unreadable = |what: &str| {
            format!("is a KenLM model {what}\n  Use the ARPA file that it was built from.")
        };
        let version = bytes.get(SIGNATURE.len()..).unwrap_or_default();
        if bytes.len() < COUNTS || version.starts_with(b"incomplete") {
            return Err(damaged("it was not written to the end"));
        } else if !version.starts_with(VERSION) {
            return Err(unreadable("of another format version than 5"));
        } else if read::<[u32; 8]>(bytes, TEST_VALUES.0) != TEST_VALUES.1 {
            return Err(unreadable("from another kind of machine"));
        } else if bytes[HAS_WORDS] == 0 {
            return Err(unreadable("that was built without its words"));
        }
        let structure = match [KIND, STRUCTURE_VERSION].map(|at| read::<u32>(bytes, at)) {
            [kind @ (0 | 1), 0] => Structure::Probing {
                multiplier: read(bytes, MULTIPLIER),
                has_rest_costs: kind == 1,
            },
            [kind @ 2..=5, 1] => {
                Structure::Trie { is_quantized: kind % 2 == 1, has_short_pointers: kind >= 4 }
            }
            _ => return Err(unreadable("with a structure that Tolmach does not know")),
        };
        let order = usize::from(bytes[ORDER]);
        if order > max_order {
            return Err(format!(
                "has order {order}, over the limit of {max_order}; raise `ArpaSettings::max_order`"
            ));
        }
        let count = |order: usize| read::<u64>(bytes, COUNTS + order * size_of::<u64>());
        let counts =
            Vec::from_iter((0..order).map(|order| count(order).min(MAX_NGRAMS as u64) as usize));
        if order < 2 || counts[0] == 0 {
            return Err(damaged("its header has no n-grams"));
        }
        Ok(Self { structure, counts })
    }

    /// A cursor at the header's end.
    pub(super) fn rest(&self, bytes: &[u8]) -> Cursor {
        let end = COUNTS + self.counts.len() * size_of::<u64>();
        Cursor { at: end.next_multiple_of(8), length: bytes.len() }
    }
}

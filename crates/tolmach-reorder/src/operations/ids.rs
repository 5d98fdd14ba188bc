//! Finding an operation's id in its model from word ids, without spelling it.

use tolmach_core::{PhraseTable, Vocabulary, WordId};
use tolmach_io::bits::PackedArray;
use tolmach_io::{Error, ModelFile, ModelWriter};

use super::sequence::Operation;

/// The bits of its hash that identify an operation. With the slot's place, two operations are
/// confused about once in a billion look-ups.
const FINGERPRINT: u32 = 32;

/// A slot has room for an id of this many bits.
const WIDEST_ID: u32 = 24;

/// A model's id for each operation, as a hash table over the word ids of one phrase table.
#[derive(Clone, Debug)]
pub struct OperationIds {
    /// With linear probing. A slot holds an id plus 1, above a fingerprint.
    slots: PackedArray,
}

impl OperationIds {
    /// The ids of `operations`, the vocabulary of an [`operation_text`](crate::operation_text), or
    /// `None` if there are over 16 million.
    #[must_use]
    pub fn new(operations: &Vocabulary, table: &dyn PhraseTable) -> Option<Self> {
        if operations.len() >= 1 << WIDEST_ID {
            return None;
        }
        let mut slots = vec![0; operations.len() + operations.len() / 3 + 1];
        let vocabularies = [table.source_vocabulary(), table.target_vocabulary()];
        for (number, spelling) in (1..).zip(operations.words()) {
            if let Some(operation) = Operation::parse(spelling, vocabularies) {
                let (fingerprint, mut probes) = place(&operation, slots.len());
                let free = probes.find(|&slot| slots[slot] == 0)?;
                slots[free] = number << FINGERPRINT | fingerprint;
            }
        }
        Some(Self { slots: PackedArray::new(slots.iter().copied()) })
    }

    #[inline]
    pub(super) fn get(&self, operation: &Operation) -> WordId {
        let (fingerprint, probes) = place(operation, self.slots.len());
        let slots = probes.map(|slot| self.slots.get(slot));
        (slots.take_while(|slot| slot >> FINGERPRINT != 0))
            .find(|slot| slot & ((1 << FINGERPRINT) - 1) == fingerprint)
            .map_or(WordId::UNKNOWN, |slot| WordId((slot >> FINGERPRINT) as u32 - 1))
    }

    /// Adds the ids to a model, as the section `name`.
    pub fn write_to(&self, writer: &mut ModelWriter<'_>, name: &str) {
        self.slots.write_to(writer, name);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If the section is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        Ok(Self { slots: PackedArray::read_from(file, name)? })
    }
}

/// Its fingerprint, and the slots to try in order. This is part of the file format.
#[inline]
fn place(operation: &Operation, slots: usize) -> (u64, impl Iterator<Item = usize> + use<>) {
    let mix = |hash: u64, value: u32| {
        let product = u128::from(hash ^ u64::from(value)) * 0x9E37_79B9_7F4A_7C15;
        product as u64 ^ (product >> 64) as u64
    };
    let start = |kind: u64, value: u32| mix(kind << 32, value);
    let hash = match operation {
        Operation::Jump(distance) => start(1, *distance as u32),
        Operation::Drop(word) => start(2, word.0),
        Operation::Generate(word, from) => {
            from.iter().fold(start(3, word.0), |hash, word| mix(hash, word.0))
        }
        Operation::Rare(kind) => start(4, *kind as u32),
    };
    let hash = mix(hash, 0);
    let home = (((hash >> FINGERPRINT) * slots as u64) >> (u64::BITS - FINGERPRINT)) as usize;
    (hash & ((1 << FINGERPRINT) - 1), (home..slots).chain(0..home))
}

//! What the E-step finds.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use tolmach_core::Merge;

/// Log likelihoods are summed as integers too, in these units.
pub(super) const LOG_UNIT: f64 = 1.0 / (1 << 24) as f64;

/// An aligner's expected counts of links and jumps in some pairs. They are integers, so those of the
/// parts of a corpus [merge](Merge) to exactly those of the whole.
///
/// See [`Aligner::expected_counts`](crate::Aligner::expected_counts).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExpectedCounts {
    pub(super) lexical: LexicalCounts,
    pub(super) positions: [Vec<u64>; 2],
    /// By direction: minus the log likelihood, and the words generated.
    pub(super) fit: [[u64; 2]; 2],
}

/// Expected counts of what the lexicon models.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct LexicalCounts {
    /// Each pair has one count for all directions, or a forward and a reverse one side by side.
    pub(super) per_pair: usize,
    #[serde(with = "mostly_zeros")]
    pub(super) pairs: Vec<u64>,
    /// By side and stem, how often NULL generated it.
    pub(super) from_null: [Vec<u64>; 2],
}

impl LexicalCounts {
    #[inline]
    pub(super) fn of(&self, pair: usize) -> [u64; 2] {
        [self.pairs[pair * self.per_pair], self.pairs[(pair + 1) * self.per_pair - 1]]
    }
}

impl ExpectedCounts {
    /// Per generated word.
    pub(super) fn log_likelihoods(&self, is_trained: [bool; 2]) -> [Option<f64>; 2] {
        [0, 1].map(|direction| {
            let [cost, words] = self.fit[direction];
            is_trained[direction].then(|| -(cost as f64) * LOG_UNIT / words.max(1) as f64)
        })
    }

    pub(super) fn sizes(&self) -> impl PartialEq + use<> {
        let LexicalCounts { per_pair, pairs, from_null } = &self.lexical;
        (
            *per_pair,
            pairs.len(),
            [from_null, &self.positions].map(|both| both.each_ref().map(Vec::len)),
        )
    }
}

impl Merge for ExpectedCounts {
    fn merge(&mut self, other: Self) {
        const CHUNK: usize = 1 << 16;
        let chunks =
            self.lexical.pairs.par_chunks_mut(CHUNK).zip(other.lexical.pairs.par_chunks(CHUNK));
        chunks.for_each(|(sums, counts)| {
            sums.iter_mut().zip(counts).for_each(|(sum, &count)| sum.merge(count));
        });
        self.lexical.from_null.merge(other.lexical.from_null);
        self.positions.merge(other.positions);
        self.fit.merge(other.fit);
    }
}

/// The length, and then for each count that is not 0, the zeros before it and itself.
mod mostly_zeros {
    use serde::{Deserializer, Serializer, de};
    use tolmach_core::packed;
    use tolmach_io::bits::{push_varint, take_varint};

    pub(super) fn serialize<S: Serializer>(
        counts: &[u64],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        let (mut bytes, mut done) = (Vec::new(), 0);
        push_varint(&mut bytes, counts.len() as u64);
        for (index, &count) in counts.iter().enumerate().filter(|&(_, &count)| count > 0) {
            push_varint(&mut bytes, (index - std::mem::replace(&mut done, index + 1)) as u64);
            push_varint(&mut bytes, count);
        }
        packed::serialize(&bytes, serializer)
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<u64>, D::Error> {
        let bytes: Vec<u8> = packed::deserialize(deserializer)?;
        let (mut bytes, malformed) = (&bytes[..], || de::Error::custom("malformed counts"));
        let length = take_varint(&mut bytes) as usize;
        let mut counts = bytemuck::try_zeroed_vec(length).map_err(|()| malformed())?;
        let mut places = counts.iter_mut();
        while !bytes.is_empty() {
            let place = places.nth(take_varint(&mut bytes) as usize).ok_or_else(malformed)?;
            *place = take_varint(&mut bytes);
        }
        Ok(counts)
    }
}

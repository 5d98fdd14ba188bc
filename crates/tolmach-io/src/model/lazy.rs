//! Bytes that are checked block by block, when they are first read.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use rayon::prelude::*;
use twox_hash::XxHash3_64;

use super::{Array, checksum};

/// One page, so that a check reads nothing from disk that the reader would not.
const BLOCK: usize = 4096;

type BlockChecksum = [u8; 4];

/// The name of the first section of a file that was found to be damaged.
pub(super) type Damage = Arc<OnceLock<String>>;

/// Bytes that open in a time that does not depend on their number. They are cheap to clone.
///
/// A damaged block cannot be read, and [`ModelFile::check`](crate::ModelFile::check) fails from
/// then on. Call that before trusting anything that was computed from these bytes.
#[derive(Clone)]
pub struct LazyBytes {
    bytes: Array<u8>,
    /// `None` if this process made the bytes.
    checks: Option<Arc<Checks>>,
}

struct Checks {
    /// A bit for each block that has passed.
    passed: Box<[AtomicU64]>,
    checksums: Array<BlockChecksum>,
    seed: u64,
    section: String,
    damage: Damage,
}

impl LazyBytes {
    pub(super) fn stored(
        bytes: Array<u8>,
        (seed, checksums): (u64, Array<BlockChecksum>),
        section: &str,
        damage: &Damage,
    ) -> Self {
        let passed = bytemuck::zeroed_slice_box(checksums.len().div_ceil(64));
        let (section, damage) = (section.to_owned(), Arc::clone(damage));
        Self { bytes, checks: Some(Arc::new(Checks { passed, checksums, seed, section, damage })) }
    }

    pub(crate) fn without_checks(bytes: Array<u8>) -> Self {
        Self { bytes, checks: None }
    }

    /// The number of bytes.
    #[inline]
    #[must_use]
    pub fn len(&self) -> usize {
        self.bytes.len()
    }

    /// Whether there are none.
    #[must_use]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// The bytes in `range`, unless it is out of bounds or they are damaged.
    #[inline]
    #[must_use]
    pub fn get(&self, range: Range<usize>) -> Option<&[u8]> {
        let bytes = self.bytes.get(range.clone())?;
        let Some(checks) = &self.checks else { return Some(bytes) };
        let (first, last) = (range.start / BLOCK, range.end.saturating_sub(1) / BLOCK);
        let has_passed = first == last && checks.has_passed(first);
        (has_passed || self.check_blocks(checks, first..range.end.div_ceil(BLOCK))).then_some(bytes)
    }

    #[inline(never)]
    fn check_blocks(&self, checks: &Checks, mut blocks: Range<usize>) -> bool {
        blocks.all(|block| checks.has_passed(block) || checks.check(&self.bytes, block))
    }

    /// Checks every block, on all cores.
    pub(super) fn verify(&self) {
        let Some(checks) = &self.checks else { return };
        (0..checks.checksums.len()).into_par_iter().with_min_len(256).for_each(|block| {
            self.check_blocks(checks, block..block + 1);
        });
    }

    /// All the bytes, whether or not they are damaged.
    pub(crate) fn unchecked(&self) -> &Array<u8> {
        &self.bytes
    }

    /// A seed and the checksums to save. Stored ones are kept, so that a copy still shows damage.
    pub(super) fn checksums(&self) -> (u64, Cow<'_, [BlockChecksum]>) {
        if let Some(checks) = &self.checks {
            return (checks.seed, Cow::Borrowed(&checks.checksums));
        }
        let seed = checksum(&self.bytes);
        (seed, self.bytes.par_chunks(BLOCK).map(|block| block_checksum(seed, block)).collect())
    }
}

impl Checks {
    #[inline]
    fn has_passed(&self, block: usize) -> bool {
        self.passed.get(block / 64).is_some_and(|bits| bits.load(Relaxed) >> (block % 64) & 1 == 1)
    }

    #[cold]
    fn check(&self, bytes: &[u8], block: usize) -> bool {
        let bytes = &bytes[block * BLOCK..bytes.len().min((block + 1) * BLOCK)];
        let is_intact = block_checksum(self.seed, bytes) == self.checksums[block];
        if is_intact {
            self.passed[block / 64].fetch_or(1 << (block % 64), Relaxed);
        } else {
            self.damage.get_or_init(|| self.section.clone());
        }
        is_intact
    }
}

impl From<Vec<u8>> for LazyBytes {
    fn from(bytes: Vec<u8>) -> Self {
        Self::without_checks(bytes.into())
    }
}

impl fmt::Debug for LazyBytes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "LazyBytes({} bytes)", self.len())
    }
}

fn block_checksum(seed: u64, block: &[u8]) -> BlockChecksum {
    ((XxHash3_64::oneshot(block) ^ seed) as u32).to_le_bytes()
}

/// The size of the checksums that follow this many bytes.
pub(super) fn checksums_length(length: usize) -> usize {
    length.div_ceil(BLOCK) * size_of::<BlockChecksum>()
}

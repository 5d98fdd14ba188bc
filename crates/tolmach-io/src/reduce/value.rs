//! Values as bytes that can be stored for a while, or sent to another machine.

use serde::Serialize;
use serde::de::DeserializeOwned;
use tolmach_core::{Merge, merge_all};

use super::hashes::stable_hash;
use crate::Error;

/// A frame is the length and the checksum of its content, and then that content in CBOR.
const HEADER: usize = 2 * size_of::<u64>();

/// What shards hold and steps give: any `serde` type. Its bytes are for the same release of Tolmach.
pub trait Value: Sized + Send + Sync + 'static {
    /// Its bytes, with a checksum.
    ///
    /// # Errors
    /// If its `Serialize` fails, which a derived one never does.
    fn encode(&self) -> Result<Vec<u8>, Error>;

    /// Reads what [`encode`](Self::encode) gave.
    ///
    /// # Errors
    /// [`Error::Shard`] if the bytes are damaged, or are of another type.
    fn decode(bytes: &[u8]) -> Result<Self, Error>;
}

impl<T: Serialize + DeserializeOwned + Send + Sync + 'static> Value for T {
    fn encode(&self) -> Result<Vec<u8>, Error> {
        frame(self)
    }

    fn decode(mut bytes: &[u8]) -> Result<Self, Error> {
        let value = take_frame(&mut bytes)?;
        if bytes.is_empty() { Ok(value) } else { Err(Error::shard("more follows its value")) }
    }
}

/// One shard after a shuffle. Its bytes are those of its pieces, end to end in any order.
#[derive(Clone, Debug)]
pub struct Merged<T>(pub T);

impl<T: Merge + Serialize + DeserializeOwned + Send + Sync + 'static> Value for Merged<T> {
    fn encode(&self) -> Result<Vec<u8>, Error> {
        frame(&self.0)
    }

    fn decode(mut bytes: &[u8]) -> Result<Self, Error> {
        let pieces = std::iter::from_fn(|| (!bytes.is_empty()).then(|| take_frame(&mut bytes)));
        merge_all(pieces)?.map(Self).ok_or_else(|| Error::shard("it has no pieces"))
    }
}

/// A hash of all that `value` serialises.
///
/// # Errors
/// If its `Serialize` fails.
pub fn fingerprint(value: &impl Serialize) -> Result<u64, Error> {
    frame(value).map(|bytes| stable_hash(&bytes[..HEADER]))
}

pub(super) fn frame(value: &impl Serialize) -> Result<Vec<u8>, Error> {
    let mut bytes = vec![0; HEADER];
    cbor2::to_writer(value, &mut bytes).map_err(Error::shard)?;
    let (header, content) = bytes.split_at_mut(HEADER);
    let fields = [content.len() as u64, stable_hash(content)].map(u64::to_le_bytes);
    header.copy_from_slice(fields.as_flattened());
    Ok(bytes)
}

pub(super) fn take_frame<T: DeserializeOwned>(bytes: &mut &[u8]) -> Result<T, Error> {
    cbor2::from_slice(take_content(bytes).ok_or_else(|| Error::shard("its bytes are damaged"))?)
        .map_err(Error::shard)
}

fn take_content<'a>(bytes: &mut &'a [u8]) -> Option<&'a [u8]> {
    let mut field = || Some(u64::from_le_bytes(bytes.split_off(..HEADER / 2)?.try_into().ok()?));
    let (length, checksum) = (field()?, field()?);
    bytes.split_off(..usize::try_from(length).ok()?).filter(|own| stable_hash(own) == checksum)
}

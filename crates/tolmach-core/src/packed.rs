//! For `#[serde(with = "packed")]`: a `Vec` of plain values as one string of bytes, which is many times
//! faster than a list. The bytes are the machine's own, so it is not for files that are kept.

use std::fmt;
use std::marker::PhantomData;

use bytemuck::Pod;
use serde::de::{self, SeqAccess, Visitor};
use serde::{Deserializer, Serializer};

/// Writes the bytes of `values`.
///
/// # Errors
/// If the serialiser fails.
pub fn serialize<T: Pod, S: Serializer>(values: &[T], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_bytes(bytemuck::cast_slice(values))
}

/// Reads what [`serialize`] wrote.
///
/// # Errors
/// If there are no bytes of a whole number of values.
pub fn deserialize<'de, T: Pod, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<T>, D::Error> {
    deserializer.deserialize_bytes(Values(PhantomData))
}

struct Values<T>(PhantomData<T>);

impl<'de, T: Pod> Visitor<'de> for Values<T> {
    type Value = Vec<T>;

    fn expecting(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "a multiple of {} bytes", size_of::<T>())
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Vec<T>, E> {
        if !bytes.len().is_multiple_of(size_of::<T>()) {
            return Err(E::invalid_length(bytes.len(), &self));
        }
        Ok(bytemuck::pod_collect_to_vec(bytes))
    }

    /// A format such as JSON has bytes as a list.
    fn visit_seq<List: SeqAccess<'de>>(self, mut list: List) -> Result<Vec<T>, List::Error> {
        let bytes = std::iter::from_fn(|| list.next_element().transpose());
        self.visit_bytes(&bytes.collect::<Result<Vec<u8>, _>>()?)
    }
}

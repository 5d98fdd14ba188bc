//! Shards as bytes on one machine, which go to disk when they would pass the budget.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::value::Value;
use crate::{Column, Error, Spill};

#[derive(Debug)]
pub(super) struct Store {
    pub(super) spill: Spill,
    bytes: Column<u8>,
    /// By key. Only a shuffle gives a shard more than one.
    pieces: BTreeMap<usize, Vec<Range<usize>>>,
}

impl Store {
    pub(super) fn new(spill: &Spill) -> Self {
        Self { spill: spill.clone(), bytes: Column::new(spill), pieces: BTreeMap::new() }
    }

    pub(super) fn count(&self) -> usize {
        self.pieces.len()
    }

    pub(super) fn push(&mut self, key: usize, piece: &impl Value) -> Result<(), Error> {
        let bytes = piece.encode()?;
        let start = self.bytes.append(&bytes)?;
        self.pieces.entry(key).or_default().push(start..start + bytes.len());
        Ok(())
    }

    pub(super) fn shards<T: Value>(&self) -> impl Iterator<Item = Result<(usize, Arc<T>), Error>> {
        self.pieces.iter().map(|(&key, pieces)| {
            let mut bytes = self.bytes.read(pieces[0].clone())?;
            for piece in &pieces[1..] {
                bytes.to_mut().extend_from_slice(&self.bytes.read(piece.clone())?);
            }
            Ok((key, Arc::new(T::decode(&bytes)?)))
        })
    }
}

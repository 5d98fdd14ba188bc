//! How often each jump was seen in each context.

use rayon::prelude::*;
use tolmach_io::{Array, Error, ModelFile, ModelWriter};

use super::Condition;
use super::context::Event;

/// A jump's place in a distribution, and its count.
pub(super) type Entry = [u32; 2];

#[derive(Clone, Debug)]
pub(super) struct Counts {
    /// Of the contexts, in rising order.
    keys: Array<u64>,
    /// Where each one's entries start, and where the last one's end.
    starts: Array<u32>,
    entries: Array<Entry>,
}

impl Default for Counts {
    fn default() -> Self {
        Self::new(&[], &[], 0)
    }
}

impl Counts {
    pub(super) fn new(events: &[Event], conditions: &[Condition], lowest: i32) -> Self {
        let keyed = |event: &Event| (event.context.key(conditions), (event.jump - lowest) as u32);
        let mut seen: Vec<(u64, u32)> = events.par_iter().map(keyed).collect();
        seen.par_sort_unstable();
        let (mut keys, mut starts, mut entries) = (Vec::new(), vec![0], Vec::new());
        for context in seen.chunk_by(|a, b| a.0 == b.0) {
            entries.extend(
                context.chunk_by(|a, b| a == b).map(|alike| [alike[0].1, alike.len() as u32]),
            );
            keys.push(context[0].0);
            starts.push(entries.len() as u32);
        }
        Self { keys: keys.into(), starts: starts.into(), entries: entries.into() }
    }

    /// A context's entries, and the sum of their counts.
    pub(super) fn of(&self, key: u64) -> (&[Entry], f64) {
        let range = |index: usize| self.starts[index] as usize..self.starts[index + 1] as usize;
        let entries = &self.entries[self.keys.binary_search(&key).map_or(0..0, range)];
        (entries, entries.iter().map(|&[_, count]| f64::from(count)).sum())
    }

    /// How many entries have this count.
    pub(super) fn frequency_of(&self, count: usize) -> f64 {
        self.entries.iter().filter(|entry| entry[1] as usize == count).count() as f64
    }

    pub(super) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        writer.array(&format!("{name}/keys"), &self.keys);
        writer.array(&format!("{name}/starts"), &self.starts);
        writer.array(&format!("{name}/entries"), &self.entries);
    }

    /// `width` is the number of jumps in a distribution.
    pub(super) fn read_from(file: &ModelFile, name: &str, width: usize) -> Result<Self, Error> {
        let counts = Self {
            keys: file.array(&format!("{name}/keys"))?,
            starts: file.array(&format!("{name}/starts"))?,
            entries: file.array(&format!("{name}/entries"))?,
        };
        let fits = counts.starts.len() == counts.keys.len() + 1
            && counts.starts.is_sorted()
            && counts.starts[counts.keys.len()] as usize == counts.entries.len()
            && counts.entries.iter().all(|&[slot, count]| (slot as usize) < width && count > 0);
        if fits { Ok(counts) } else { Err(file.invalid(name)) }
    }
}

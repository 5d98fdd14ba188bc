//! Text that a reader keeps for a second pass, on disk if it would pass the budget.

use tolmach_io::{Array, Error, Spill, Spool, releasing_pass};

pub(super) struct TextSpool {
    bytes: Spool<u8>,
    /// One more than there are texts, to end the last.
    starts: Spool<usize>,
}

impl TextSpool {
    pub(super) fn new(spill: &Spill) -> Self {
        let mut starts = Spool::new(spill);
        starts.push(&[0]);
        Self { bytes: Spool::new(spill), starts }
    }

    pub(super) fn push(&mut self, text: &str) {
        self.bytes.push(text.as_bytes());
        self.starts.push(&[self.bytes.len()]);
    }

    pub(super) fn finish(self) -> Result<Texts, Error> {
        Ok(Texts { bytes: self.bytes.finish()?, starts: self.starts.finish()? })
    }
}

pub(super) struct Texts {
    bytes: Array<u8>,
    starts: Array<usize>,
}

impl Texts {
    pub(super) fn get(&self, index: usize) -> &str {
        str::from_utf8(&self.bytes[self.starts[index]..self.starts[index + 1]])
            .expect("it was written as a string")
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &str> {
        releasing_pass(self.starts.len() - 1, || self.release_pages()).map(|index| self.get(index))
    }

    pub(super) fn release_pages(&self) {
        self.bytes.release_pages();
        self.starts.release_pages();
    }
}

//! KenLM's binary files, version 5, from a little-endian machine. `docs/formats.md` has the layout.
//!
//! A trie spells out its n-grams, so it is read into a list as an ARPA file is. A probing file has
//! only their hashes, so it is queried where it lies.

mod header;
mod probing;
mod trie;

use tolmach_core::{Vocabulary, composed};

use crate::arpa::symbol_of;
use crate::ngrams::Symbol;
pub(crate) use header::{Header, Structure, is_kenlm};
pub(crate) use probing::Probing;
pub(crate) use trie::list;

/// What is wrong with a file, as words that follow its name.
pub(crate) type Fault = String;

fn damaged(detail: &str) -> Fault {
    format!(
        "is a KenLM model that is damaged or cut short: {detail}\n  Copy it again, or build it anew."
    )
}

/// The words at the end of a file, and the symbol of each of KenLM's ids.
fn read_words(mut bytes: &[u8], most: usize) -> Result<(Vocabulary, Vec<Symbol>), Fault> {
    let (mut vocabulary, mut symbols) = (Vocabulary::default(), Vec::new());
    if !bytes.starts_with(b"<unk>\0") {
        return Err(damaged("its words are not where its header puts them"));
    }
    while let Some(end) = bytes.iter().position(|&byte| byte == 0).filter(|_| symbols.len() < most)
    {
        let name = String::from_utf8_lossy(&bytes[..end]);
        symbols.extend(symbol_of(&composed(&name), |word| Some(vocabulary.insert(word))));
        bytes = &bytes[end + 1..];
    }
    if bytes.is_empty() {
        Ok((vocabulary, symbols))
    } else {
        Err(damaged("its last word has no end"))
    }
}

/// The number at `at`, or zeros if that is past the end.
#[inline]
fn read<T: bytemuck::Pod>(bytes: &[u8], at: usize) -> T {
    let field = bytes.get(at..).and_then(|rest| rest.get(..size_of::<T>()));
    field.map_or(T::zeroed(), bytemuck::pod_read_unaligned)
}

/// Hands out the parts of a file in turn, and checks that each lies within it.
struct Cursor {
    at: usize,
    length: usize,
}

impl Cursor {
    /// Where the next part starts. It has `count` items of `size` bytes.
    fn take(&mut self, count: usize, size: usize) -> Result<usize, Fault> {
        let end = count.saturating_mul(size).saturating_add(self.at);
        if end > self.length {
            return Err(damaged("it is shorter than its header says"));
        }
        Ok(std::mem::replace(&mut self.at, end))
    }
}

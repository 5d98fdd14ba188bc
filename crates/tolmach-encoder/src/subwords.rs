//! From words to a model's subword ids.

use std::path::Path;

use tokenizers::Tokenizer;

use crate::Error;

/// Only the start of a longer token is encoded.
const MOST_CHARACTERS: usize = 64;

pub(crate) struct Subwords {
    tokenizer: Tokenizer,
    /// The special ids that come first and last in a window.
    pub(crate) edges: [u32; 2],
}

/// A sentence's subwords, and how many each word has. A word of control characters has none.
#[derive(Default)]
pub(crate) struct Split {
    pub(crate) ids: Vec<u32>,
    pub(crate) lengths: Vec<usize>,
}

impl Subwords {
    pub(crate) fn read(path: &Path) -> Result<Self, Error> {
        let malformed = |problem| Error::model(path, problem);
        let mut tokenizer = Tokenizer::from_file(path).map_err(malformed)?;
        tokenizer.with_padding(None).with_truncation(None).map_err(malformed)?;
        match *tokenizer.encode_fast("", true).map_err(malformed)?.get_ids() {
            [first, last] => Ok(Self { tokenizer, edges: [first, last] }),
            _ => Err(Error::model(path, "it does not put one special token at each end")),
        }
    }

    pub(crate) fn split(&self, words: &[&str]) -> Split {
        let mut split = Split::default();
        for word in words {
            let end = word.char_indices().nth(MOST_CHARACTERS).map_or(word.len(), |(at, _)| at);
            let encoded = self.tokenizer.encode_fast(&word[..end], false);
            let ids = encoded.as_ref().map_or(&[][..], |encoded| encoded.get_ids());
            split.ids.extend(ids);
            split.lengths.push(ids.len());
        }
        split
    }
}

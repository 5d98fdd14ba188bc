//! What a source is looked up by.

use std::ops::Range;

use tolmach_core::Token;
use tolmach_document::enclosed_text;
use tolmach_io::bits::WIDEST_FIELD;
use tolmach_io::reduce::stable_hash;

/// The bytes of `text` without the blanks at its edges, and without any tags that lie around all of it.
pub(super) fn core(text: &str) -> Range<usize> {
    let mut core = text.trim_ascii();
    if let Some(content) = enclosed_text(core) {
        core = content.trim_ascii();
    }
    Token::within(text, core).bytes()
}

/// The same for all texts that have the same [`core`].
pub(crate) fn core_hash(text: &str) -> u64 {
    hash(&text[core(text)])
}

/// The [`core`] of `translation`, with what lies around that of `source`.
pub(crate) fn with_edges_of(source: &str, translation: &str) -> String {
    let own = core(source);
    [&source[..own.start], &translation[core(translation)], &source[own.end..]].concat()
}

pub(super) fn hash(source: &str) -> u64 {
    stable_hash(source.as_bytes()) >> (u64::BITS as usize - WIDEST_FIELD)
}

//! What a translation must not break: placeholders, numbers, tags, and the documents around them.
//!
//! A [`Scanner`] takes the markup out of a [`Message`], and [`Marked::restore`] puts it into a
//! translation by the word links. [`project_tags`] does both for a translation made elsewhere. A
//! `Document` is a file's messages, and writes their translations back.
//!
//! ```
//! use tolmach_document::{Message, Scanner};
//!
//! let marked = Scanner::default().scan(&Message::from("<b>{name}</b> &amp; 12 more"), &|_| false);
//! assert_eq!(marked.text(), "{name} & 12 more");
//! let atoms = marked.atoms().iter().map(|atom| &marked.text()[atom.bytes.clone()]);
//! assert_eq!(Vec::from_iter(atoms), ["{name}", "12"]);
//! ```
//!
//! # Cargo features
//!
//! All are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `documents` | `Document`: PO, XLIFF, HTML, Markdown, JSON, SRT and WebVTT |
//! | `patterns` | Regular expressions for text to protect |
//! | `compression`, `encodings`, `tmpfile` | The same features of [`tolmach_io`] |

#[cfg(feature = "documents")]
mod document;
mod error;
#[cfg(feature = "documents")]
mod formats;
mod markup;
mod message;
mod projection;

#[cfg(feature = "documents")]
pub use document::{Document, DocumentFormat};
pub use error::Error;
pub use markup::{
    Atom, AtomKind, Conservation, Marked, MarkupKind, MarkupSettings, NumberStyle, Scanner,
    TargetWord,
};
pub use message::{Code, Message, Piece, Role};
pub use projection::{alignment_words, enclosed_text, project_tags, remaining_tags};

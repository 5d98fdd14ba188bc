//! The reversible layer between real text and a model's words.
//!
//! Scanning leaves plain text. Placeholders, numbers and code stay in it as *atoms*, which a model
//! sees as stand-ins. Tags, breaks and edge spaces leave it as *marks*, which are put back by links.

mod conservation;
mod escapes;
mod marked;
mod number_style;
mod patterns;
mod placement;
mod recognize;
mod restore;
mod scan;
mod settings;
mod tidy;
mod units;

pub use conservation::Conservation;
#[cfg(feature = "documents")]
pub(crate) use escapes::Escapes;
pub use marked::{Atom, AtomKind, Marked};
pub use number_style::NumberStyle;
#[cfg(feature = "documents")]
pub(crate) use recognize::entity;
pub(crate) use recognize::tags;
pub use scan::Scanner;
pub use settings::{MarkupKind, MarkupSettings};
pub use units::TargetWord;

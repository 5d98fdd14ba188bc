//! Reordering models: what it costs to translate the source words out of order.
//!
//! Each is a [`SearchFeature`](tolmach_core::SearchFeature), and works in any decoder.
//!
//! ```
//! use tolmach_core::{PhraseStatistic, Span};
//! use tolmach_reorder::{Orientation, OrientationCounts};
//!
//! // In "maison bleue", "blue house", the noun is swapped with the phrase before it.
//! let links = "0-1 1-0".parse()?;
//! let events = OrientationCounts.classifier(&links, 2, 2).classify(Span::new(0, 1), Span::new(1, 2));
//! assert_ne!(events & 1 << Orientation::Swap as u32, 0);
//! # Ok::<(), tolmach_core::ParseLinkError>(())
//! ```

mod lexical;
mod linear;
mod orientation;
mod scheme;

pub use lexical::LexicalReordering;
pub use linear::LinearDistortion;
pub use orientation::{Orientation, OrientationCounts};
pub use scheme::{Orientations, ReorderingScheme, Sides};

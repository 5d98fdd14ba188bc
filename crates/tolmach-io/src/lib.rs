//! Files for Tolmach: the one line reader, atomic output, spilling, shards, and the model container.
//!
//! ```
//! use tolmach_io::{LineReader, ReadSettings};
//!
//! let saved_on_windows: &[u8] = b"\xEF\xBB\xBFfirst\r\nsecond";
//! let reader = LineReader::new(saved_on_windows, "notes.txt", &ReadSettings::default())?;
//! assert_eq!(reader.read_all()?, ["first", "second"]);
//! # Ok::<(), tolmach_io::Error>(())
//! ```
//!
//! # Cargo features
//!
//! All but `xml` are on by default. Input or output that needs a missing feature gives
//! [`Error::MissingFeature`].
//!
//! | Feature | What it adds |
//! |---|---|
//! | `compression` | Reading and writing gzip, xz and zstd |
//! | `encodings` | Reading UTF-16 and legacy encodings. Without it, text must be UTF-8. |
//! | `xml` | The module `xml`, which the readers of TMX and XLIFF share |
//! | `tmpfile` | On Linux, a file has no name until it is complete. Without it, saving is still atomic, but a process that is killed can leave a `.tolmach-*` file behind. |

mod error;
mod escape;
mod hints;
mod label;
mod lines;
mod links;
mod model;
mod output;
pub mod po;
pub mod reduce;
mod spill;
mod temporary;
mod thousands;
mod varint;
mod version;
#[cfg(feature = "xml")]
pub mod xml;

pub use error::{Error, ModelFault};
pub use escape::{escape_formula, escape_xml, printable, unescape_formula, unquoted};
#[allow(deprecated)]
pub use escape::{guarded, unguarded};
pub use hints::{declared_xml_encoding, extension, xml_root};
pub use label::label_width;
pub use lines::{LineReader, ReadSettings, TextEncoding, TextStream};
pub use links::{LinkFormat, LinkReader, LinkRecord, read_a3, read_alignments};
pub use model::{Array, LazyBytes, ModelFile, ModelWriter};
pub use output::{OutputFile, check_writable};
pub use spill::{Column, Scratch, Spill, Spool, releasing_pass};
pub use thousands::Thousands;
pub use version::FORMAT_VERSION;

/// Bit-packed numbers and quantised scores, for models that are searched in place.
pub mod bits {
    pub use crate::model::bits::{BitReader, BitWriter, WIDEST_FIELD, width_of};
    pub use crate::model::codebook::{Codebook, code_width};
    pub use crate::model::packed::PackedArray;
    pub use crate::spill::BitColumn;
    pub use crate::varint::{push_varint, take_varint};
}

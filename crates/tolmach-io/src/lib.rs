//! Files for Tolmach: the one line reader, atomic output, spilling, and the model container.
//!
//! ```
//! use tolmach_io::{LineReader, ReadSettings};
//!
//! let saved_on_windows: &[u8] = b"\xEF\xBB\xBFfirst\r\nsecond";
//! let reader = LineReader::new(saved_on_windows, "notes.txt", &ReadSettings::default())?;
//! assert_eq!(reader.read_all()?, ["first", "second"]);
//! # Ok::<(), tolmach_io::Error>(())
//! ```

mod error;
mod escape;
mod label;
mod lines;
mod links;
mod model;
mod output;
mod pending;
mod spill;
mod temporary;
mod thousands;

pub use error::{Error, ModelFault};
pub use escape::{escape_xml, guarded, printable, unguarded, unquoted};
pub use label::label_width;
pub use lines::{LineReader, ReadSettings, TextStream};
pub use links::{LinkFormat, LinkReader, LinkRecord, read_a3, read_alignments};
pub use model::{Array, FORMAT_VERSION, ModelFile, ModelWriter};
pub use output::{OutputFile, check_writable};
pub use spill::{Column, Spill};
pub use thousands::Thousands;

//! Models and n-best lists in the formats of Moses.

mod config;
mod export;
mod features;
mod import;
mod ini;
mod kind;
mod n_best;
mod report;
mod scheme;
mod weights;
mod xml_input;

pub use xml_input::XmlInput;

/// Begins a comment that gives a word's spelling in the exported files, and then the word.
const SPELLING: &str = "# tolmach spelling:";

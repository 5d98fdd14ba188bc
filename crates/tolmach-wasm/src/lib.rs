//! The WebAssembly module of the npm package. `types.d.ts` declares the plain objects that it takes and
//! gives.

// Its comments are for JavaScript, where an error is thrown.
#![allow(clippy::missing_errors_doc, clippy::must_use_candidate)]

mod aligner;
mod corpus;
mod progress;
mod scoring;
mod translator;
mod values;

use wasm_bindgen::prelude::*;

pub use aligner::Aligner;
pub use corpus::{Corpus, tokenize};
pub use scoring::{LanguageModel, score};
pub use translator::Translator;
pub use values::Thrown;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");

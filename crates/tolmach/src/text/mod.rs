//! Between text and the model's words: casing, spacing, tags and glossaries.

mod glossary;
mod kept;
mod surface;
mod tagged;

pub use glossary::Glossary;
pub(crate) use kept::{Kept, is_markup};
pub(crate) use surface::{Prepared, Surface};
pub(crate) use tagged::untag_corpus;

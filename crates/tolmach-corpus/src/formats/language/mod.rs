//! Matching the languages that a file names with those that were asked for.

mod direction;
mod heading;
mod iso_639;
mod tag;

pub(super) use direction::is_reversed;
pub(super) use heading::{Certainty, language_of_heading};
pub(super) use tag::{Closeness, LanguageTag};

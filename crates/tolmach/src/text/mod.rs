//! Between text and the model's words: markup, casing, spacing, tags, glossaries and exact matches.

mod capitals;
mod draft;
mod exact_matches;
mod finishing;
mod glossary;
mod kept;
mod learning;
mod locating;
mod new_pair;
mod sentence;
mod space_tokens;
mod spacing;
mod spelling;
mod surface;
mod tagged;

pub(crate) use draft::{Draft, Origin};
pub(crate) use exact_matches::{ExactMatches, core_hash, with_edges_of};
pub use glossary::Glossary;
pub(crate) use kept::is_markup;
pub(crate) use learning::{Prepared, SurfaceTrainer, count_tokens};
pub(crate) use locating::locate_words;
pub(crate) use sentence::Sentence;
pub(crate) use surface::Surface;
pub(crate) use tagged::{untag_corpus, untag_shards};

pub(crate) fn add_steps(steps: &mut tolmach_io::reduce::Steps) {
    exact_matches::add_steps(steps);
    learning::add_steps(steps);
}

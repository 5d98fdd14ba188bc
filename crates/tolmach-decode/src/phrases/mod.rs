//! Decoders that put a translation together from the pairs of a phrase table.

mod future;
mod greedy;
mod matches;
mod model;
mod options;
mod place;
mod rules;
mod space;
mod stack;

pub use greedy::GreedyDecoder;
pub use model::LogLinearModel;
pub use space::{SearchSpace, SearchState};
pub use stack::{PartialTranslation, StackDecoder, StackSnapshot};

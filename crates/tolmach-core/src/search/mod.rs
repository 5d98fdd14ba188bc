//! Tools for any decoder: a lattice with exact n-best lists, batched language model queries, and
//! the splitting of long lines.

mod batch;
mod cache;
mod lattice;
mod n_best;
mod pieces;
mod ranked;
mod unknown;

pub use batch::{Sequences, score_batch, score_sequence};
#[allow(deprecated)]
pub use batch::{walk, walk_abreast};
pub use cache::CachedModel;
pub use lattice::{EMPTY, Hypothesis, Lattice};
pub use pieces::{between_breaks, each_piece, in_pieces};
pub use ranked::Ranked;
pub use unknown::UnknownWords;

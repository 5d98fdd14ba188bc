//! What any decoder needs, whatever its model: a lattice with exact n-best lists, quick walks
//! through a language model, and a way to take a long line in pieces.

mod abreast;
mod lattice;
mod n_best;
mod pieces;
mod ranked;
mod unknown;

pub use abreast::{Sequences, walk, walk_abreast};
pub use lattice::{EMPTY, Hypothesis, Lattice};
pub use pieces::{each_piece, in_pieces};
pub use ranked::Ranked;
pub use unknown::UnknownWords;

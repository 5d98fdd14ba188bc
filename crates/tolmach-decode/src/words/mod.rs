//! Decoders that translate word by word, under the noisy channel: they seek the target sentence E
//! and alignment a with the greatest P(E) P(F, a | E).

mod greedy;
mod model;
mod sentence;
mod stack;

pub use greedy::WordGreedyDecoder;
pub use model::NoisyChannel;
pub use stack::WordStackDecoder;

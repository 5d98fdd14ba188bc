//! Map and reduce: counting a corpus in shards, in memory, on disk or on a cluster.
//!
//! [`Shards`] hold the parts of a corpus, or what has been made of them. A [`Step`] works on one shard
//! at a time. Its outputs become new shards, or are [merged](tolmach_core::Merge) into one value, or are
//! shuffled so that each new shard has one range of keys. Training is written once in these terms, and
//! gives the same bytes however the corpus is cut.
//!
//! ```
//! use tolmach_core::{Monitor, Text};
//! use tolmach_io::reduce::Sharding;
//!
//! let text = Text::from_tokenized(["the cat", "a dog", "the dog"]);
//! let shards = Sharding::of_words(2).text(&text)?;
//! assert_eq!(shards.count(), 3);
//! assert_eq!(shards.word_counts(&Monitor::default())?.counts(), text.frequencies());
//! # Ok::<(), tolmach_io::Error>(())
//! ```
//!
//! To use a cluster, implement [`RemoteShards`] on its driver, and call [`Steps`] on its workers.

mod checkpoints;
mod hashes;
mod ranges;
mod remote;
mod sharding;
mod shards;
mod step;
mod store;
mod text;
mod value;

pub use checkpoints::Checkpoints;
pub use hashes::{mixed_hash, pair_hashes, sentence_hashes, stable_hash};
pub use ranges::{even_ranges, offsets};
pub use remote::{RemoteShards, Steps, Task, Worker};
pub use sharding::{ShardWriter, Sharding};
pub use shards::Shards;
pub use step::{Inputs, Step};
pub use text::add_steps;
pub use value::{Merged, Value, fingerprint};

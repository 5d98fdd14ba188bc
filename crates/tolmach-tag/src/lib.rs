//! Tags for words: [`WordClasses`] from plain text, in which words that occur in similar contexts
//! share a class, and parts of speech from a [`PerceptronTagger`] that has learned from a
//! [`Treebank`].
//!
//! ```
//! use tolmach_core::{Monitor, Tagger, Text};
//! use tolmach_tag::{ClassSettings, WordClasses};
//!
//! let text = Text::from_tokenized(["the cat sleeps", "a dog sleeps", "the dog eats", "a cat eats"]);
//! let classes = WordClasses::induce(&text, &ClassSettings::with_classes(3), &Monitor::default())?;
//! assert_eq!(classes.tag(&["the", "cat", "sleeps"]), classes.tag(&["a", "dog", "eats"]));
//! # Ok::<(), tolmach_tag::Error>(())
//! ```
//!
//! # Cargo features
//!
//! All are on by default.
//!
//! | Feature | What it adds |
//! |---|---|
//! | `compression`, `encodings`, `tmpfile` | The same features of [`tolmach_io`]: compressed files, text that is not UTF-8, and no stray file after a kill |

mod bigrams;
mod classes;
mod error;
mod exchange;
mod perceptron;
mod treebank;

pub use bigrams::add_steps;
pub use classes::{ClassSettings, WordClasses};
pub use error::Error;
pub use perceptron::{PerceptronTagger, TaggerSettings};
pub use treebank::Treebank;

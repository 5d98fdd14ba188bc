//! Word classes from plain text: words that keep the same company share a class.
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

mod classes;
mod error;
mod exchange;

pub use classes::{ClassSettings, WordClasses};
pub use error::Error;

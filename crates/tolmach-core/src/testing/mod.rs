//! Property tests for your own components, with the cargo feature `testing`.
//!
//! [`Laws`] checks what each trait promises to its callers. The functions are [`proptest`]
//! strategies, for the properties that only your component has.
//!
//! ```
//! use tolmach_core::testing::Laws;
//! use tolmach_core::{BlankTokenizer, Token, Tokenizer};
//!
//! struct AtSpaces;
//!
//! impl Tokenizer for AtSpaces {
//!     fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
//!         text.split(' ').map(|piece| Token::within(text, piece)).collect()
//!     }
//! }
//!
//! assert_eq!(Laws::default().check_tokenizer(&BlankTokenizer), Ok(()));
//! let broken = Laws::default().check_tokenizer(&AtSpaces).unwrap_err();
//! assert_eq!(broken.law, "no token is empty or holds an ASCII blank");
//! ```

mod corpora;
mod derivation;
mod laws;
mod table;

pub use corpora::{corpus, linked_corpus, links, raw_text, sentence};
pub use derivation::{Derivation, derivation};
pub use laws::{BrokenLaw, Laws};
pub use proptest;
pub use table::{SmallTable, table};

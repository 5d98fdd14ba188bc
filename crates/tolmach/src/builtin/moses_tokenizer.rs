//! The tokeniser that follows Moses's rules, with its list of abbreviations.

use tolmach_corpus::MosesTokenizer;

use crate::component::{SerdeComponent, role};

impl SerdeComponent for MosesTokenizer {
    const KIND: &str = "tolmach/moses-tokenizer";
    type Role = role::Tokenizer;
}

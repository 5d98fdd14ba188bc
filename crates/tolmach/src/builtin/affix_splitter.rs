//! The source tokeniser that cuts affixes off rare words.

use tolmach_corpus::AffixSplitter;

use crate::component::{SerdeComponent, role};

impl SerdeComponent for AffixSplitter {
    const KIND: &str = "tolmach/affix-splitter";
    type Role = role::Tokenizer;
}

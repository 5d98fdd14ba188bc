//! The tokenisers that a setting chooses: for raw text, for tokenised text, and for characters.

use tolmach_corpus::Tokenization;

use crate::Error;
use crate::component::{Component, Loader, Saver, role};

impl Component for Tokenization {
    const KIND: &str = "tolmach/tokenization";
    type Role = role::Tokenizer;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.settings(self)
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        loader.settings()
    }
}

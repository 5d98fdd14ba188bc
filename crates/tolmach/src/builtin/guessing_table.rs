//! The phrase table with guesses at unknown words, which decoders use in place of the plain one.

use std::sync::Arc;

use tolmach_phrase::{GuessingTable, Table};

use crate::Error;
use crate::component::{Component, Components, Loader, role};

impl Component for GuessingTable {
    const KIND: &str = "tolmach/guessing-table";
    type Role = role::PhraseTable;

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self::new(Arc::clone(plain_table(loader.components())?)))
    }
}

pub(super) fn plain_table(components: &Components) -> Result<&Arc<Table>, Error> {
    components.find().ok_or_else(|| Error::other("it needs the built-in phrase table"))
}

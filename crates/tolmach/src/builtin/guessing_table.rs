//! The phrase table with guesses at unknown words, which decoders use in place of the plain one.

use std::sync::Arc;

use tolmach_phrase::{GuessingTable, Table};

use crate::Error;
use crate::component::{Component, Components, Loader, Saver, role};

impl Component for GuessingTable {
    const KIND: &str = "tolmach/guessing-table";
    type Role = role::PhraseTable;

    fn save(&self, saver: &mut Saver<'_>) -> Result<(), Error> {
        saver.sections(|writer, name| self.write_to(writer, name));
        Ok(())
    }

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        let table = Arc::clone(plain_table(loader.components())?);
        loader.sections(|file, name| Self::read_from(table, file, name))
    }
}

pub(super) fn plain_table(components: &Components) -> Result<&Arc<Table>, Error> {
    components.find().ok_or_else(|| Error::other("it needs the built-in phrase table"))
}

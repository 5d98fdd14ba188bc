//! Guesses at unknown words, weighed against copying them.

use std::sync::Arc;

use tolmach_phrase::{Guess, GuessingTable, Transliterator};

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::builtin::guessing_table::plain_table;
use crate::builtin::names;
use crate::component::{Component, Components, Loader, Part, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for Guess {
    const NAME: &str = Guess::NAME;
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter(settings.guess.then_some(()))
    }

    /// For the transliterator.
    fn needs((): &()) -> Needs {
        Needs::LINKED_SHARDS
    }

    fn is_supported(components: &Components) -> bool {
        plain_table(components).is_ok()
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        let table = Arc::clone(plain_table(context.components())?);
        let feature = Self::new(&table);
        let mut guessing = GuessingTable::new(table);
        if context.settings().transliterate {
            let whole = context.whole()?;
            let learned = Transliterator::learn(&whole.bitext, whole.links(), context.monitor());
            guessing = guessing.with_transliterator(learned?);
        }
        context.add(Part::new(names::GUESSES, guessing))?;
        Ok(feature)
    }
}

impl Component for Guess {
    const KIND: &str = "tolmach/guess";
    type Role = role::PhraseFeature;

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self::new(plain_table(loader.components())?))
    }
}

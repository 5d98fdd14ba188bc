//! Transliterations of unknown words, weighed against copying them. The feature `guess` learns them.

use tolmach_phrase::{GuessingTable, Transliteration};

use crate::builtin::feature::{BuiltInFeature, Needs};
use crate::builtin::guessing_table::plain_table;
use crate::component::{Component, Components, Loader, TrainingContext, role};
use crate::{Error, TrainingSettings};

impl BuiltInFeature for Transliteration {
    const NAME: &str = Transliteration::NAME;
    type Settings = ();

    fn requested(settings: &TrainingSettings) -> Vec<Self::Settings> {
        Vec::from_iter((settings.guess && settings.transliterate).then_some(()))
    }

    fn is_supported(components: &Components) -> bool {
        components.find::<GuessingTable>().is_some()
    }

    /// For `guess`, which learns them.
    fn needs((): &()) -> Needs {
        Needs { whole_corpus: true, ..Needs::default() }
    }

    fn learn((): &(), context: &mut TrainingContext<'_>) -> Result<Self, Error> {
        Ok(Self::new(plain_table(context.components())?))
    }
}

impl Component for Transliteration {
    const KIND: &str = "tolmach/transliteration";
    type Role = role::PhraseFeature;

    fn load(loader: &Loader<'_>) -> Result<Self, Error> {
        Ok(Self::new(plain_table(loader.components())?))
    }
}

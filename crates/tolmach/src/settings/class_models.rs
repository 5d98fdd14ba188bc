//! The settings of a language model over induced word classes.

use serde::{Deserialize, Serialize};
use tolmach_lm::NgramSettings;
use tolmach_tag::ClassSettings;

use crate::Error;

/// How to train a [`ClassModel`](tolmach_lm::ClassModel) of the target language.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ClassModelSettings {
    /// The classes to induce. The default is 200, in 4 passes.
    pub classes: ClassSettings,
    /// Their n-grams. The default is order 7.
    pub ngrams: NgramSettings,
}

impl Default for ClassModelSettings {
    fn default() -> Self {
        let mut classes = ClassSettings::with_classes(200);
        classes.iterations = 4;
        Self { classes, ngrams: NgramSettings::of_order(7) }
    }
}

impl ClassModelSettings {
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.classes.check()?;
        Ok(self.ngrams.check()?)
    }
}

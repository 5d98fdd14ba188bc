//! A translator's language models over induced word classes.

use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Monitor, Text};
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_lm::{ClassModel, NgramModel, NgramSettings};
use tolmach_tag::{ClassSettings, WordClasses};

use crate::Error;

/// How to train a [`ClassModel`] of the target language.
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

/// A model, and its classes in the form that can be saved.
#[derive(Debug)]
pub(crate) struct ClassPart {
    classes: Arc<WordClasses>,
    pub(crate) model: Arc<ClassModel>,
}

impl ClassPart {
    pub(crate) fn train(
        text: &Text,
        settings: &ClassModelSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let classes = WordClasses::induce(text, &settings.classes, monitor)?;
        let text = ClassModel::training_text(text, &classes);
        // Classes are too few for their unigrams to give discounts, which does no harm.
        let ngrams = NgramModel::train(&text, &settings.ngrams, &monitor.without_warnings())?;
        Ok(Self::new(classes, ngrams))
    }

    fn new(classes: WordClasses, ngrams: NgramModel) -> Self {
        let classes = Arc::new(classes);
        Self { model: Arc::new(ClassModel::new(classes.clone(), ngrams)), classes }
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        self.classes.write_to(writer, &format!("{name}/classes"));
        self.model.ngrams().write_to(writer, &format!("{name}/ngrams"));
    }

    pub(crate) fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        Ok(Self::new(
            WordClasses::read_from(file, &format!("{name}/classes"))?,
            NgramModel::read_from(file, &format!("{name}/ngrams"))?,
        ))
    }
}

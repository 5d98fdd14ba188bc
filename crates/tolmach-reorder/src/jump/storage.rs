//! A jump model as part of a model file.

use std::sync::Arc;

use tolmach_io::{ModelFile, ModelWriter};

use super::context::{Describer, WIDEST};
use super::counts::Counts;
use super::{Estimator, JumpModel};
use crate::Error;

impl JumpModel {
    /// Adds the model to a file, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        let Describer { source_words, target_words, tags, fertilities } = &*self.describer;
        writer.vocabulary(&format!("{name}/source-words"), source_words);
        writer.vocabulary(&format!("{name}/target-words"), target_words);
        writer.vocabulary(&format!("{name}/tags"), tags);
        writer.array(&format!("{name}/fertilities"), fertilities);
        writer.value(&format!("{name}/estimator"), &self.estimator);
        for (number, level) in self.estimator.parts.iter().flat_map(|part| &part.levels).enumerate()
        {
            level.counts.write_to(writer, &format!("{name}/{number}"));
        }
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// If a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let describer = Describer {
            source_words: file.vocabulary(&format!("{name}/source-words"))?,
            target_words: file.vocabulary(&format!("{name}/target-words"))?,
            tags: file.vocabulary(&format!("{name}/tags"))?,
            fertilities: file.array(&format!("{name}/fertilities"))?,
        };
        let mut estimator: Estimator = file.value(&format!("{name}/estimator"))?;
        let width = estimator.overall.len();
        for (number, level) in
            estimator.parts.iter_mut().flat_map(|part| &mut part.levels).enumerate()
        {
            level.counts = Counts::read_from(file, &format!("{name}/{number}"), width)?;
        }
        let fits = describer.fertilities.len() == describer.source_words.len() + 1
            && (1..=2 * WIDEST as usize + 1).contains(&width)
            && (estimator.lowest as isize).abs() <= WIDEST;
        if fits {
            Ok(Self { describer: Arc::new(describer), estimator })
        } else {
            Err(file.invalid(name).into())
        }
    }
}

//! The reordering models that are learned apart from the phrase table.

mod settings;
mod tagging;

use std::sync::Arc;

use tolmach_core::{Alignment, Bitext, Monitor, Text};
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_lm::NgramModel;
use tolmach_reorder::{
    DiscriminativeDistortion, DistortionCounts, JumpModel, LinkedText, operation_text,
};

use crate::{Error, jumps};
pub use settings::{Reordering, ReorderingSettings};
pub(crate) use tagging::Tagging;

#[derive(Debug, Default)]
pub(crate) struct Learned {
    pub(crate) tagging: Tagging,
    pub(crate) counts: Option<DistortionCounts>,
    pub(crate) discriminative: Option<DiscriminativeDistortion>,
    pub(crate) jumps: Option<JumpModel>,
    pub(crate) operations: Option<Arc<NgramModel>>,
}

/// The links of the phrase table, and the intersected ones if those differ and are needed.
pub(crate) struct Links {
    pub(crate) all: Vec<Alignment>,
    pub(crate) intersected: Option<Vec<Alignment>>,
}

impl Learned {
    /// `supplied` are the tags that came with the text.
    pub(crate) fn train(
        bitext: &Bitext,
        links: Links,
        (tagging, supplied): (Tagging, Option<Text>),
        settings: &ReorderingSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (tagging, tags) = tagging.apply(bitext.source(), supplied, settings, monitor)?;
        let linked = |links| {
            let text = LinkedText::new(bitext, links)?;
            tags.iter().try_fold(text, LinkedText::with_tags)
        };
        let (all, sure) =
            (linked(&links.all)?, linked(links.intersected.as_ref().unwrap_or(&links.all))?);
        let mut learned = Self { tagging, ..Self::default() };
        if settings.has(Reordering::Counts) {
            learned.counts = Some(DistortionCounts::train(&sure));
        }
        if settings.has(Reordering::Discriminative) {
            learned.discriminative = Some(DiscriminativeDistortion::train(
                &sure,
                &settings.discriminative,
                &[],
                monitor,
            )?);
        }
        if settings.has(Reordering::Jump) {
            monitor.stage("Training the jump model", 0)?;
            learned.jumps = Some(jumps::train(&all, &settings.jump)?);
        }
        if settings.has(Reordering::Operations) {
            let text = operation_text(&all, monitor)?;
            drop(links);
            // No operation occurs once, so that the unigrams never give discounts.
            let model =
                NgramModel::train(&text, &settings.operations, &monitor.without_warnings())?;
            learned.operations = Some(Arc::new(model));
        }
        Ok(learned.with_tagger())
    }

    fn with_tagger(mut self) -> Self {
        if let Some(tagger) = self.tagging.tagger() {
            self.discriminative = self.discriminative.map(|model| model.with_tagger(tagger));
        }
        self
    }

    pub(crate) fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>) {
        self.tagging.write_to(writer);
        self.counts.iter().for_each(|counts| writer.value("distortion-counts/counts", counts));
        self.discriminative
            .iter()
            .for_each(|model| model.write_to(writer, "discriminative-distortion"));
        self.jumps.iter().for_each(|model| model.write_to(writer, "jump"));
        self.operations.iter().for_each(|model| model.write_to(writer, "operation-sequence"));
    }

    pub(crate) fn read_from(file: &ModelFile) -> Result<Self, Error> {
        let stored = |name: &'static str| file.has_part(name).then_some(name);
        let learned = Self {
            tagging: Tagging::read_from(file)?,
            counts: stored("distortion-counts")
                .map(|name| file.value(&format!("{name}/counts")))
                .transpose()?,
            discriminative: stored("discriminative-distortion")
                .map(|name| DiscriminativeDistortion::read_from(file, name, &[]))
                .transpose()?,
            jumps: stored("jump").map(|name| JumpModel::read_from(file, name)).transpose()?,
            operations: stored("operation-sequence")
                .map(|name| NgramModel::read_from(file, name).map(Arc::new))
                .transpose()?,
        };
        Ok(learned.with_tagger())
    }
}

//! What a component can learn from.

use std::fmt;
use std::sync::LazyLock;

use tolmach_core::{Alignment, Bitext, Monitor, PhraseStatistic, Text};
use tolmach_phrase::Table;
use tolmach_reorder::LinkedText;

use super::components::Components;
use super::parts::{Part, Parts};
use crate::{Error, TrainingSettings};

/// The links of the phrase table, and the intersected ones if those differ and are needed.
#[derive(Default)]
pub(crate) struct Links {
    pub(crate) all: Vec<Alignment>,
    pub(crate) intersected: Option<Vec<Alignment>>,
}

/// What the stages before the first learned component produce.
pub(crate) struct TrainingData<'a> {
    pub(crate) settings: &'a TrainingSettings,
    pub(crate) monitor: &'a Monitor,
    pub(crate) bitext: &'a Bitext,
    pub(crate) links: Links,
    pub(crate) tags: Option<Text>,
    pub(crate) statistics: Vec<&'a dyn PhraseStatistic>,
    pub(crate) parts: Parts,
}

/// The training data, and the components that have been learned so far.
///
/// Its text is as the model sees it: tokenised, truecased, filtered by length, and without the pairs
/// that are held out for tuning.
pub struct TrainingContext<'a> {
    pub(crate) data: TrainingData<'a>,
    /// Whether a component after the current one learns from the links.
    pub(crate) are_links_needed_later: bool,
    target_text: LazyLock<Text, Box<dyn FnOnce() -> Text + Send + 'a>>,
}

impl<'a> TrainingContext<'a> {
    pub(crate) fn new(data: TrainingData<'a>, mut more_target: Text) -> Self {
        let bitext = data.bitext;
        // Lazy, so that this copy is not in memory during phrase extraction.
        let join = move || {
            more_target.append(bitext.target());
            more_target
        };
        Self { data, are_links_needed_later: true, target_text: LazyLock::new(Box::new(join)) }
    }

    /// The sentence pairs. A phrase table that Tolmach extracts has the same word ids.
    #[must_use]
    pub fn bitext(&self) -> &Bitext {
        self.data.bitext
    }

    /// The word links of each pair.
    #[must_use]
    pub fn links(&self) -> &[Alignment] {
        &self.data.links.all
    }

    /// The tag of each source word, if the text came with tags or the model has a tagger.
    #[must_use]
    pub fn tags(&self) -> Option<&Text> {
        self.data.tags.as_ref()
    }

    /// All text in the target language: any that was given for the language model, and then the
    /// corpus's. It has its own word ids.
    #[must_use]
    pub fn target_text(&self) -> &Text {
        &self.target_text
    }

    /// The trainer's settings.
    #[must_use]
    pub fn settings(&self) -> &TrainingSettings {
        self.data.settings
    }

    /// The trainer's monitor, for progress and cancellation.
    #[must_use]
    pub fn monitor(&self) -> &Monitor {
        self.data.monitor
    }

    /// The components that have been learned so far.
    #[must_use]
    pub fn components(&self) -> &Components {
        self.data.parts.components()
    }

    /// Builds the built-in phrase table, for a table of your own that starts from it.
    ///
    /// # Errors
    /// If training is cancelled, two statistics share a name, or spilling to disk fails.
    pub fn extract_phrases(&self) -> Result<Table, Error> {
        let TrainingData { settings, monitor, bitext, links, statistics, .. } = &self.data;
        let (phrases, model) = (&settings.phrases, &settings.phrase_model);
        let (table, _) = Table::estimate(bitext, &links.all, statistics, phrases, model, monitor)?;
        if table.is_empty() {
            monitor.warn("no phrase pairs were found, so the translator can only copy its input");
        }
        Ok(table)
    }

    pub(crate) fn add(&mut self, part: Part) -> Result<(), Error> {
        self.data.parts.add(part)
    }

    pub(crate) fn into_parts(self) -> Parts {
        self.data.parts
    }

    /// The pairs with their links and any tags.
    pub(crate) fn linked_text(&self) -> Result<LinkedText<'_>, Error> {
        self.with_links(self.links())
    }

    /// The same with the intersected links, if the aligner made those.
    pub(crate) fn intersected_text(&self) -> Result<LinkedText<'_>, Error> {
        self.with_links(self.data.links.intersected.as_deref().unwrap_or(self.links()))
    }

    fn with_links<'s>(&'s self, links: &'s [Alignment]) -> Result<LinkedText<'s>, Error> {
        let text = LinkedText::new(self.bitext(), links)?;
        Ok(self.tags().into_iter().try_fold(text, LinkedText::with_tags)?)
    }

    /// Frees the links and tags, unless a later component needs them.
    pub(crate) fn release_links(&mut self) {
        if !self.are_links_needed_later {
            (self.data.links, self.data.tags) = Default::default();
        }
    }
}

impl fmt::Debug for TrainingContext<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TrainingContext").field("parts", &self.data.parts).finish_non_exhaustive()
    }
}

//! What a component can learn from.

use std::fmt;

use tolmach_core::{Alignment, Bitext, Monitor, PhraseStatistic, Text};
use tolmach_io::reduce::Shards;
use tolmach_phrase::Table;
use tolmach_reorder::LinkedText;

use super::components::Components;
use super::corpus::{TrainingCorpus, WholeCorpus};
use super::parts::{Part, Parts};
use crate::{Error, TrainingSettings};

/// What the stages before the first learned component produce.
pub(crate) struct TrainingData<'a> {
    pub(crate) settings: &'a TrainingSettings,
    pub(crate) monitor: &'a Monitor,
    pub(crate) corpus: TrainingCorpus,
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
}

impl<'a> TrainingContext<'a> {
    pub(crate) fn new(data: TrainingData<'a>) -> Self {
        Self { data, are_links_needed_later: true }
    }

    /// The sentence pairs. A phrase table that Tolmach extracts has the same word ids.
    #[must_use]
    pub fn bitext(&self) -> &Bitext {
        &self.data.corpus.already_whole().bitext
    }

    /// The word links of each pair.
    #[must_use]
    pub fn links(&self) -> &[Alignment] {
        self.data.corpus.already_whole().links()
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
        self.data.corpus.already_whole().target_text()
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
        self.extract(true)
    }

    /// An exact table is smaller if it `keeps_text`, and a compact one has no use for that.
    pub(crate) fn extract(&self, keeps_text: bool) -> Result<Table, Error> {
        let TrainingData { settings, monitor, corpus, statistics, .. } = &self.data;
        let (phrases, model) = (&settings.phrases, &settings.phrase_model);
        let table = if model.needs_whole_corpus() {
            let whole = self.whole()?;
            Table::estimate(&whole.bitext, whole.links(), statistics, phrases, model, monitor)?.0
        } else {
            let text =
                keeps_text.then(|| corpus.pairs.clone().gather(Bitext::append)).transpose()?;
            Table::estimate_shards(
                corpus.linked(),
                text.as_deref(),
                statistics,
                phrases,
                model,
                monitor,
            )?
        };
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

    /// All of the corpus, for a component that cannot learn from shards.
    pub(crate) fn whole(&self) -> Result<&WholeCorpus, Error> {
        self.data.corpus.whole(self.monitor())
    }

    /// The [target text](Self::target_text) in shards.
    pub(crate) fn target_shards(&self) -> Result<Shards<Text>, Error> {
        self.data.corpus.target(self.monitor())
    }

    /// The pairs with their links and any tags.
    pub(crate) fn linked_text(&self) -> Result<LinkedText<'_>, Error> {
        self.with_links(self.whole()?.links())
    }

    /// The same with the intersected links, if the aligner made those.
    pub(crate) fn intersected_text(&self) -> Result<LinkedText<'_>, Error> {
        self.with_links(self.whole()?.intersected_links())
    }

    fn with_links<'s>(&'s self, links: &'s [Alignment]) -> Result<LinkedText<'s>, Error> {
        let text = LinkedText::new(self.bitext(), links)?;
        Ok(self.tags().into_iter().try_fold(text, LinkedText::with_tags)?)
    }

    /// Frees the links and tags, unless a later component needs them.
    pub(crate) fn release_links(&mut self) {
        if !self.are_links_needed_later {
            self.data.corpus.release_links();
            self.data.tags = None;
        }
    }
}

impl fmt::Debug for TrainingContext<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TrainingContext").field("parts", &self.data.parts).finish_non_exhaustive()
    }
}

//! The components that a trainer is given, or is told how to learn.

use std::fmt;
use std::sync::Arc;

use tolmach_core::{Alignment, Bitext, Metric, Monitor, PhraseStatistic, WordAligner};

use crate::Error;
use crate::component::{Component, IntoComponent, Part, TrainingContext};

type Learn = dyn Fn(&TrainingContext<'_>) -> Result<Part, Error> + Send + Sync;

#[derive(Clone)]
pub(super) struct Learner {
    pub(super) kind: &'static str,
    /// Whether the component was made before training, and so ignores the training data.
    pub(super) is_given: bool,
    learn: Arc<Learn>,
}

impl Learner {
    pub(super) fn given<T: Component>(name: &str, component: T) -> Self {
        let part = Part::new(name, component);
        Self { kind: T::KIND, is_given: true, learn: Arc::new(move |_| Ok(part.clone())) }
    }

    pub(super) fn new<Learned: IntoComponent>(
        name: &str,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self {
        let name = name.to_owned();
        let learn = move |context: &TrainingContext<'_>| {
            Ok(Part::new(&name, learn(context).into_component()?))
        };
        Self { kind: Learned::Component::KIND, is_given: false, learn: Arc::new(learn) }
    }

    pub(super) fn add_to(&self, context: &mut TrainingContext<'_>) -> Result<(), Error> {
        if !self.is_given {
            context.whole()?;
        }
        let learned = (self.learn)(context);
        // Checked first, because the learner may have wrapped the cancellation in its own error.
        context.monitor().check()?;
        let part = learned.map_err(|error| error.in_component(self.kind, "trained"))?;
        part.check_saving()?;
        context.add(part)
    }
}

type LearnAligner = dyn Fn(&Bitext, &Monitor) -> Result<Arc<dyn WordAligner>, Error> + Send + Sync;

/// Where the word links come from.
#[derive(Clone, Default)]
pub(super) enum LinkSource {
    #[default]
    BuiltIn,
    Given(Vec<Alignment>),
    Aligner(Arc<LearnAligner>),
}

/// What a trainer uses in place of, or besides, the built-in components.
#[derive(Clone, Default)]
pub(super) struct Custom {
    pub(super) tokenizer: Option<Part>,
    pub(super) target_tokenizer: Option<Part>,
    pub(super) links: LinkSource,
    pub(super) tagger: Option<Learner>,
    pub(super) statistics: Vec<Arc<dyn PhraseStatistic>>,
    pub(super) phrase_table: Option<Learner>,
    pub(super) language_model: Option<Learner>,
    /// Features and data, which come after the built-in features.
    pub(super) additional: Vec<Learner>,
    pub(super) decoder: Option<Learner>,
    pub(super) metric: Option<Arc<dyn Metric>>,
}

impl Custom {
    /// Whether any of these components may look at tags.
    pub(super) fn may_use_tags(&self) -> bool {
        self.phrase_table.is_some() || self.decoder.is_some() || !self.additional.is_empty()
    }
}

impl fmt::Debug for Custom {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let tokenizers = [&self.tokenizer, &self.target_tokenizer].into_iter().flatten();
        let single = [&self.tagger, &self.phrase_table, &self.language_model, &self.decoder];
        let learners = single.into_iter().flatten().chain(&self.additional);
        out.debug_list().entries(tokenizers).entries(learners.map(|one| one.kind)).finish()
    }
}

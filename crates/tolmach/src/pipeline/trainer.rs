//! The builder that says what to train.

use std::sync::Arc;

use tolmach_core::{Alignment, Bitext, Metric, Monitor, PhraseStatistic, WordAligner};
use tolmach_corpus::{Lines, ParallelCorpus};
use tolmach_io::reduce::{Checkpoints, Shards};
use tolmach_lm::NgramModel;

use super::learner::{Custom, Learner, LinkSource};
use crate::builtin::{BuiltInFeature, names};
use crate::component::{
    Component, IntoComponent, Part, TARGET_TOKENIZER, TOKENIZER, TrainingContext, role,
};
use crate::{Error, TrainingSettings};

/// Trains a [`Translator`](crate::Translator), on all the threads of the current `rayon` pool.
///
/// The same corpus and settings give the same model, byte for byte, on any number of threads.
///
/// Any stage can use a [component](crate::component) of your own. A closure that learns one gets a
/// [`TrainingContext`], and returns the component or a `Result` with it.
#[derive(Clone, Debug, Default)]
pub struct Trainer {
    pub(super) settings: TrainingSettings,
    pub(super) monitor: Monitor,
    pub(super) language_model_text: Shards<Lines>,
    pub(super) word_list: Lines,
    pub(super) development: Option<ParallelCorpus>,
    pub(super) cognates: Vec<(String, String)>,
    pub(super) checkpoints: Checkpoints,
    pub(super) custom: Custom,
}

impl Trainer {
    /// A trainer with these settings.
    #[must_use]
    pub fn new(settings: TrainingSettings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Reports progress and warnings to `monitor`, which can also cancel training.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Saves each round of the aligner and each built-in component as it is finished, and resumes from
    /// them if the corpus and the settings are the same. [Clear](Checkpoints::clear) them once the
    /// model is saved.
    #[must_use]
    pub fn with_checkpoints(self, checkpoints: Checkpoints) -> Self {
        Self { checkpoints, ..self }
    }

    /// Trains the language model on this text as well as on the corpus's target side.
    #[must_use]
    pub fn with_language_model_text(self, text: Lines) -> Self {
        self.with_language_model_shards(Shards::whole(text))
    }

    /// The same, for text that need not fit in memory, as from [`Lines::read_shards`].
    #[must_use]
    pub fn with_language_model_shards(self, text: Shards<Lines>) -> Self {
        Self { language_model_text: text, ..self }
    }

    /// Gives a model of characters these words of the target language, as a feature `known-words`
    /// that favours spelling one of them.
    #[must_use]
    pub fn with_word_list(self, words: Lines) -> Self {
        Self { word_list: words, ..self }
    }

    /// Tunes the weights on these pairs, which the corpus should not have. Without them, see
    /// [`TrainingSettings::held_out`].
    #[must_use]
    pub fn with_development_set(self, pairs: ParallelCorpus) -> Self {
        Self { development: Some(pairs), ..self }
    }

    /// Gives the block model these source and target words as
    /// [cognates](tolmach_blocks::BlockModel::train).
    #[must_use]
    pub fn with_cognates(self, cognates: Vec<(String, String)>) -> Self {
        Self { cognates, ..self }
    }

    /// Cuts text with `tokenizer`, which the model keeps. [`TrainingSettings::tokenization`] still
    /// says whether the text is raw, and so is truecased.
    #[must_use]
    pub fn with_tokenizer(mut self, tokenizer: impl Component<Role = role::Tokenizer>) -> Self {
        self.custom.tokenizer = Some(Part::new(TOKENIZER, tokenizer));
        self
    }

    /// Cuts text in the target language with a tokeniser of its own.
    #[must_use]
    pub fn with_target_tokenizer(
        mut self,
        tokenizer: impl Component<Role = role::Tokenizer>,
    ) -> Self {
        self.custom.target_tokenizer = Some(Part::new(TARGET_TOKENIZER, tokenizer));
        self
    }

    /// Uses these links, one set for each pair of the corpus, instead of an aligner.
    #[must_use]
    pub fn with_alignments(mut self, alignments: Vec<Alignment>) -> Self {
        self.custom.links = LinkSource::Given(alignments);
        self
    }

    /// Takes the links from `aligner`. The model does not keep it.
    #[must_use]
    pub fn with_aligner(mut self, aligner: impl WordAligner + 'static) -> Self {
        let aligner: Arc<dyn WordAligner> = Arc::new(aligner);
        self.custom.links = LinkSource::Aligner(Arc::new(move |_, _| Ok(Arc::clone(&aligner))));
        self
    }

    /// The same, for an aligner that `learn` trains on the pairs that it will align.
    #[must_use]
    pub fn with_learned_aligner<Aligner: WordAligner + 'static>(
        mut self,
        learn: impl Fn(&Bitext, &Monitor) -> Result<Aligner, Error> + Send + Sync + 'static,
    ) -> Self {
        self.custom.links = LinkSource::Aligner(Arc::new(move |bitext, monitor| {
            Ok(Arc::new(learn(bitext, monitor)?))
        }));
        self
    }

    /// Takes the source words' tags from `tagger`, and keeps it, instead of inducing word classes.
    /// It should have learned from text that is tokenised and cased much as the corpus is.
    ///
    /// Features get the tags in [`TrainingContext::tags`] and in
    /// [`Request::tags`](tolmach_core::Request::tags).
    #[must_use]
    pub fn with_tagger(mut self, tagger: impl Component<Role = role::Tagger>) -> Self {
        self.custom.tagger = Some(Learner::given(names::TAGGER, tagger));
        self
    }

    /// The same, for a tagger that `learn` trains on the corpus.
    #[must_use]
    pub fn with_learned_tagger<Learned>(
        mut self,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self
    where
        Learned: IntoComponent<Component: Component<Role = role::Tagger>>,
    {
        self.custom.tagger = Some(Learner::new(names::TAGGER, learn));
        self
    }

    /// Adds columns to the built-in phrase table, for a feature of your own to read.
    #[must_use]
    pub fn with_phrase_statistic(mut self, statistic: impl PhraseStatistic + 'static) -> Self {
        self.custom.statistics.push(Arc::new(statistic));
        self
    }

    /// Uses the phrase table that `learn` builds. Its columns named `translation` become a feature.
    /// A built-in feature that needs other columns than it has is left out, with a warning.
    #[must_use]
    pub fn with_phrase_table<Learned>(
        mut self,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self
    where
        Learned: IntoComponent<Component: Component<Role = role::PhraseTable>>,
    {
        self.custom.phrase_table = Some(Learner::new(names::PHRASES, learn));
        self
    }

    /// Uses this language model instead of training one. Its words must be tokenised and cased as
    /// the translator's are. The word decoders work only with an [`NgramModel`].
    #[must_use]
    pub fn with_language_model(
        mut self,
        model: impl Component<Role = role::LanguageModel>,
    ) -> Self {
        self.custom.language_model = Some(Learner::given(NgramModel::NAME, model));
        self
    }

    /// The same, for a model that `learn` trains, usually on [`TrainingContext::target_text`].
    #[must_use]
    pub fn with_learned_language_model<Learned>(
        mut self,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self
    where
        Learned: IntoComponent<Component: Component<Role = role::LanguageModel>>,
    {
        self.custom.language_model = Some(Learner::new(NgramModel::NAME, learn));
        self
    }

    /// Adds the phrase feature that `learn` trains. There may be any number, each with its own name.
    #[must_use]
    pub fn with_phrase_feature<Learned>(
        mut self,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self
    where
        Learned: IntoComponent<Component: Component<Role = role::PhraseFeature>>,
    {
        self.custom.additional.push(Learner::new("", learn));
        self
    }

    /// Adds the search feature that `learn` trains. There may be any number, each with its own name.
    #[must_use]
    pub fn with_search_feature<Learned>(
        mut self,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self
    where
        Learned: IntoComponent<Component: Component<Role = role::SearchFeature>>,
    {
        self.custom.additional.push(Learner::new("", learn));
        self
    }

    /// Adds a component called `name`: a further language model, a
    /// [`FeatureBuilder`](crate::component::FeatureBuilder), or data for the program to read.
    #[must_use]
    pub fn with_component<Learned>(
        mut self,
        name: &str,
        learn: impl Fn(&TrainingContext<'_>) -> Learned + Send + Sync + 'static,
    ) -> Self
    where
        Learned: IntoComponent<Component: Component<Role: role::Additional>>,
    {
        self.custom.additional.push(Learner::new(name, learn));
        self
    }

    /// Tunes and translates with the decoder that `builder` makes. The model keeps the builder, and
    /// can still [change](crate::Translator::set_decoder) to a built-in decoder.
    #[must_use]
    pub fn with_decoder(mut self, builder: impl Component<Role = role::Decoder>) -> Self {
        self.custom.decoder = Some(Learner::given(names::DECODER, builder));
        self
    }

    /// Tunes for `metric` instead of BLEU. It is given finished text. The model does not keep it.
    #[must_use]
    pub fn with_metric(mut self, metric: impl Metric + 'static) -> Self {
        self.custom.metric = Some(Arc::new(metric));
        self
    }
}

//! Everything that can be chosen about training.

use serde::{Deserialize, Serialize};
use tolmach_align::{AlignerSettings, Model};
use tolmach_blocks::{BlockSearch, BlockSettings};
use tolmach_core::{LengthFilter, Text};
use tolmach_corpus::Tokenization;
use tolmach_decode::SearchSettings;
use tolmach_document::MarkupSettings;
use tolmach_lm::NgramSettings;
use tolmach_phrase::{ExtractionSettings, PhraseModelSettings};
use tolmach_tune::TuningSettings;

use super::{ClassModelSettings, FeatureSettings, Reordering, ReorderingSettings};
use crate::DecoderKind;

/// A starting point for [`TrainingSettings`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Recipe {
    /// Whatever translates best, which may change between releases. It adds to the features of
    /// `Moses`, and tunes on part of the corpus if it is given no development set.
    #[default]
    Best,
    /// Moses's 14 standard features, with distortion limit 6 and unsmoothed tables.
    Moses,
}

impl Recipe {
    /// The settings that this recipe stands for.
    #[must_use]
    pub fn settings(self) -> TrainingSettings {
        match self {
            Self::Best => Self::best(),
            Self::Moses => Self::moses(),
        }
    }

    fn best() -> TrainingSettings {
        let mut settings = TrainingSettings {
            evidence: true,
            guess: true,
            class_models: vec![ClassModelSettings::default()],
            fit_distortion_limit: true,
            fit_pop_limit: true,
            tune_all_from: 5000,
            prune_above: Some(3_000_000),
            compact: true,
            held_out: 1000,
            ..Self::moses()
        };
        settings.aligner.links.threshold = Some(0.5);
        settings.tuning.rounds = 6;
        settings.reordering.models.extend([Reordering::Hierarchical, Reordering::Operations]);
        settings
    }

    fn moses() -> TrainingSettings {
        let mut aligner = AlignerSettings::default();
        // A low threshold gives more links than is best for AER, and so a smaller phrase table.
        aligner.links.threshold = Some(0.3);
        TrainingSettings {
            tokenization: Tokenization::default(),
            tagged: false,
            languages: [None, None],
            markup: MarkupSettings::default(),
            exact_matches: true,
            filter: LengthFilter::default(),
            aligner,
            phrases: ExtractionSettings::default(),
            phrase_model: PhraseModelSettings::default(),
            reordering: ReorderingSettings::default(),
            language_model: NgramSettings::default(),
            evidence: false,
            guess: false,
            class_models: Vec::new(),
            features: FeatureSettings::default(),
            decoder: DecoderKind::default(),
            channel: AlignerSettings::for_channel(Model::Ibm4),
            blocks: BlockSettings::default(),
            block_search: BlockSearch::default(),
            search: SearchSettings::default(),
            tuning: TuningSettings::default(),
            fit_distortion_limit: false,
            fit_pop_limit: false,
            tune_all_from: 0,
            held_out: 0,
            prune_above: None,
            compact: false,
            prune_threshold: None,
            max_size: None,
            memory: None,
        }
    }
}

/// The settings of each stage of training. The default is [`Recipe::Best`].
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct TrainingSettings {
    /// How text is cut into tokens. Raw text is also truecased, and its translations are cased and
    /// spaced; tokenised text is left as it is. If the trainer is given a tokeniser, this only says
    /// which of the two the text is.
    pub tokenization: Tokenization,
    /// Whether each source token is `word|TAG`, in training and in translation. The text must be
    /// tokenised.
    pub tagged: bool,
    /// The codes of the source and the target language, such as `tr`. The model records them, and
    /// changes case by their rules.
    #[serde(with = "super::languages")]
    pub languages: [Option<String>; 2],
    /// What to protect from translation in raw text, in training and in translating.
    pub markup: MarkupSettings,
    /// Whether a model of raw text stores the translation of each sentence that it is trained on.
    pub exact_matches: bool,
    /// Which pairs to train on.
    pub filter: LengthFilter,
    /// Word alignment.
    pub aligner: AlignerSettings,
    /// Phrase extraction.
    pub phrases: ExtractionSettings,
    /// How the phrase probabilities are estimated, and which pairs are kept.
    pub phrase_model: PhraseModelSettings,
    /// Whether to add the [`Evidence`](tolmach_phrase::Evidence) feature, of each pair's count.
    pub evidence: bool,
    /// Whether to [guess](tolmach_phrase::GuessingTable) at unknown words, as well as copy them.
    pub guess: bool,
    /// The reordering models.
    pub reordering: ReorderingSettings,
    /// The target language model.
    pub language_model: NgramSettings,
    /// Further language models, over word classes.
    pub class_models: Vec<ClassModelSettings>,
    /// Changes to single features, by name, which override the fields above.
    pub features: FeatureSettings,
    /// The decoder to tune, and to translate with unless another is chosen.
    pub decoder: DecoderKind,
    /// IBM Model 3 or 4, which is trained only for a word decoder.
    pub channel: AlignerSettings,
    /// The block model, which is trained only for the block decoder.
    pub blocks: BlockSettings,
    /// The block decoder's search settings.
    pub block_search: BlockSearch,
    /// The limits that the translator searches within, unless it is given others.
    pub search: SearchSettings,
    /// Whether to choose the distortion limit from the corpus's own jumps, if `search` has the
    /// default one and the decoder is phrase-based.
    pub fit_distortion_limit: bool,
    /// Whether to choose the pop limit from the distortion limit, if `search` has the default one and
    /// the decoder is phrase-based. Only a pruned model gets less than the default.
    pub fit_pop_limit: bool,
    /// How to tune the weights.
    pub tuning: TuningSettings,
    /// The least number of reference words for tuning the weights of the phrase table's columns.
    /// With fewer words those many weights would overfit, so only the others are tuned.
    pub tune_all_from: usize,
    /// With no development set, the most pairs to hold out of training for tuning. At most a
    /// twentieth of the corpus is held out, and nothing if that would be under 200 pairs.
    pub held_out: usize,
    /// From a text of more words than this, leave out the long phrase pairs and n-grams that are
    /// seen only once, where `max_singleton_length` and `prune` are not set. `None` also makes
    /// 0 the default `prune_threshold`, so that nothing is pruned.
    pub prune_above: Option<usize>,
    /// Whether the phrase table and the n-gram models that are trained are pruned, quantised and
    /// bit-packed. Up to 10,000 source words they stay exact, unless `prune_threshold` is set.
    pub compact: bool,
    /// For a compact model, the least that an entry must be worth for each word of text: an n-gram
    /// in nats of relative entropy, and a phrase pair in expected uses. The default depends on the
    /// corpus, and is 0, which keeps all, up to 600,000 source words.
    pub prune_threshold: Option<f32>,
    /// The most bytes that the saved model may take. It is [shrunk](crate::Translator::shrunk) to
    /// that before it is tuned.
    pub max_size: Option<usize>,
    /// About how many bytes to train in, for each stage that has no budget of its own. It changes
    /// only the speed.
    pub memory: Option<usize>,
}

impl Default for TrainingSettings {
    fn default() -> Self {
        Recipe::default().settings()
    }
}

impl TrainingSettings {
    /// Whether `text` is large enough for [`prune_above`](Self::prune_above) to apply.
    pub(crate) fn prunes(&self, text: &Text) -> bool {
        self.prune_above.is_some_and(|most| text.words().len() > most)
    }
}

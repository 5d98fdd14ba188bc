//! Everything that can be chosen about training.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tolmach_align::AlignerSettings;
use tolmach_blocks::{BlockSearch, BlockSettings};
use tolmach_core::{LengthFilter, Weights};
use tolmach_corpus::Tokenization;
use tolmach_decode::SearchSettings;
use tolmach_document::MarkupSettings;
use tolmach_io::Spill;
use tolmach_io::reduce::Sharding;
use tolmach_lm::NgramSettings;
use tolmach_phrase::{ExtractionSettings, PhraseModelSettings};
use tolmach_tune::TuningSettings;

use super::{ClassModelSettings, FeatureSettings, ReorderingSettings};
use crate::DecoderKind;

/// Working arrays stay in memory up to this share of the budget.
const WORKING_SHARE: usize = 4;

/// The settings of each stage of training. The default is [`Recipe::Best`](crate::Recipe::Best).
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
    /// Whether a model of raw text, or one that [learns from types](Self::learn_from_types), stores the
    /// translation of each sentence that it is trained on.
    pub exact_matches: bool,
    /// Whether to cut rare source words into a stem and its [affixes](tolmach_corpus::AffixSplitter),
    /// if the source has over twice as many different words as the target. It is not done with tags,
    /// characters or the block decoder, or if the trainer is given a tokeniser, a tagger, an aligner or links.
    pub split_affixes: bool,
    /// Whether to learn from each distinct pair once, and to tune only on sources that the corpus lacks.
    /// That suits lists of words, where exact matches take care of those that recur.
    pub learn_from_types: bool,
    /// Whether the model can [learn](crate::Translator::learn) more pairs afterwards. It then keeps an
    /// aligner and some counts. It needs the built-in phrase table, an n-gram language model, and a
    /// phrase decoder.
    pub updatable: bool,
    /// Which pairs to train on.
    pub filter: LengthFilter,
    /// Word alignment.
    pub aligner: AlignerSettings,
    /// Whether to align twice, and seed the second aligner's Model 1 with the
    /// [jumps](crate::jumps_by_length) of the first one's links.
    pub seed_jumps: bool,
    /// Phrase extraction.
    pub phrases: ExtractionSettings,
    /// How the phrase probabilities are estimated, and which pairs are kept.
    pub phrase_model: PhraseModelSettings,
    /// Whether to add the [`Evidence`](tolmach_phrase::Evidence) feature, of each pair's count.
    pub evidence: bool,
    /// Whether to [guess](tolmach_phrase::GuessingTable) at unknown words, as well as copy them.
    pub guess: bool,
    /// Whether the guesses include [transliterations](tolmach_phrase::Transliterator), if the two
    /// languages have different scripts.
    pub transliterate: bool,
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
    /// Whether to remove any punctuation that a translation begins with.
    pub strip_leading_punctuation: bool,
    /// Weights for the decoder's features, by name, in place of their defaults. Tuning starts from
    /// them. The block decoder has them in both directions.
    pub weights: BTreeMap<String, Vec<f32>>,
    /// How to tune the weights.
    pub tuning: TuningSettings,
    /// The least number of reference words for tuning the weights of the phrase table's columns.
    /// With fewer words those many weights would overfit, so only the others are tuned.
    pub tune_all_from: usize,
    /// With no development set, the most pairs to hold out of training for tuning. At most a
    /// twentieth of the corpus is held out, and nothing if that would be under 200 pairs.
    pub held_out: usize,
    /// Whether to hold those pairs out too if the development set has under `tune_all_from` words,
    /// and to tune on both.
    pub enlarge_development_set: bool,
    /// With fewer source words than this, the default `prune_threshold` is 0.
    pub prune_from: usize,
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
    /// About how many bytes to train in, for each stage that has no budget of its own. Past that, the
    /// corpus is worked on in shards, which wait in the `spill_folder` of `phrases`. It changes only the speed.
    pub memory: Option<usize>,
}

impl TrainingSettings {
    /// `usual`, with those that these settings give in their place.
    pub(crate) fn weights_over(&self, mut usual: Weights) -> Weights {
        self.weights.iter().for_each(|(name, values)| usual.set(name, values.clone()));
        usual
    }

    /// Whether a text of so many words is large enough for [`prune_above`](Self::prune_above) to apply.
    pub(crate) fn prunes(&self, words: usize) -> bool {
        self.prune_above.is_some_and(|most| words > most)
    }

    /// How to cut a corpus so that it fits [`memory`](Self::memory).
    #[must_use]
    pub fn sharding(&self) -> Sharding {
        Sharding::within(self.budget(), self.phrases.spill_folder.clone())
    }

    /// Room for the working arrays of one table or n-gram model while it is built.
    pub(crate) fn spill(&self) -> Spill {
        let room = self.budget().map_or(usize::MAX, |budget| budget / WORKING_SHARE);
        Spill::past_in(room, self.phrases.spill_folder.clone())
    }

    pub(crate) fn budget(&self) -> Option<usize> {
        self.memory.or(self.phrases.memory).or(self.aligner.memory)
    }
}

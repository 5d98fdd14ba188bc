//! Starting points for the settings: our best, Moses's, and each paper's.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::json;
use tolmach_align::{AlignerSettings, Direction, Model, Refinement, Symmetrization};
use tolmach_blocks::{BlockDecoder, BlockSearch, BlockSettings};
use tolmach_core::LengthFilter;
use tolmach_corpus::Tokenization;
use tolmach_decode::{SearchSettings, UnknownWords};
use tolmach_document::MarkupSettings;
use tolmach_lm::NgramSettings;
use tolmach_phrase::{ExtractionSettings, PhraseModel, PhraseModelSettings, Smoothing, Table};
use tolmach_reorder::{Condition, JumpSettings, JumpSmoothing};
use tolmach_tune::{Optimizer, TuningSettings};

use super::{
    ClassModelSettings, FeatureSettings, Reordering, ReorderingSettings, TrainingSettings,
};
use crate::DecoderKind;

/// The name of the neural feature, which a build may lack.
pub(crate) const JOINT_MODEL: &str = "joint-model";

/// A starting point for [`TrainingSettings`].
///
/// A paper's recipe is the system that the paper describes, without our improvements on it.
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
    /// The lecture's noisy channel: IBM Model 3 without priors, and the greedy word decoder.
    Lecture,
    /// Model 4's links, and their jumps given the sentence's length as the only reordering model.
    JumpProbabilities,
    /// Green, Galley and Manning (2010): future cost and discriminative distortion at limit 15. It
    /// tunes by downhill simplex, and so needs the Cargo feature `simplex`.
    DistortionCost,
    /// DeNero, Gillick, Zhang and Klein (2006): phrases of up to three words from Model 4's links,
    /// re-estimated by EM, and scored by P(source | target) alone.
    GenerativePhrases,
    /// Miram and Petrov: the longest blocks, chosen by equation (19) alone.
    WordBlocks,
    /// `Best` with a neural joint model, learnt word order, and more help with rare words. It trains about
    /// ten times as long, and needs the Cargo feature `neural`.
    Thorough,
    /// For spelling and transliteration: characters in order, a list of the target's words, and a
    /// small neural joint model. It needs the Cargo feature `neural`.
    Characters,
}

impl Recipe {
    /// The settings that this recipe stands for.
    #[must_use]
    pub fn settings(self) -> TrainingSettings {
        let mut settings = moses();
        match self {
            Self::Best => best(&mut settings),
            Self::Thorough => thorough(&mut settings),
            Self::Characters => characters(&mut settings),
            Self::Moses => {}
            Self::Lecture => lecture(&mut settings),
            Self::JumpProbabilities => jump_probabilities(&mut settings),
            Self::DistortionCost => distortion_cost(&mut settings),
            Self::GenerativePhrases => generative_phrases(&mut settings),
            Self::WordBlocks => word_blocks(&mut settings),
        }
        // Other stages depend on the order of the pairs anyway, and the recipes were measured like this.
        (settings.aligner.ignores_order, settings.channel.ignores_order) = (false, false);
        settings
    }
}

impl Default for TrainingSettings {
    fn default() -> Self {
        Recipe::default().settings()
    }
}

fn best(settings: &mut TrainingSettings) {
    (settings.evidence, settings.guess) = (true, true);
    settings.class_models = vec![ClassModelSettings::default()];
    (settings.fit_distortion_limit, settings.fit_pop_limit) = (true, true);
    (settings.tune_all_from, settings.held_out) = (5000, 1000);
    (settings.prune_above, settings.compact) = (Some(3_000_000), true);
    settings.aligner.links.threshold = Some(0.5);
    settings.tuning.rounds = 6;
    settings.reordering.models.extend([Reordering::Hierarchical, Reordering::Operations]);
}

fn thorough(settings: &mut TrainingSettings) {
    best(settings);
    let refinement = &mut settings.aligner.refinement;
    (refinement.second_pass, refinement.ensemble) = (true, Some(vec![3, 6]));
    refinement.cognate_boost = Refinement::default().cognate_boost;
    (settings.phrase_model.smoothing, settings.prune_from) = (Smoothing::KneserNey, 3_000_000);
    settings.enlarge_development_set = true;
    (settings.split_affixes, settings.transliterate) = (true, true);
    settings.reordering.models.push(Reordering::Precedence);
    settings.features.0.insert(JOINT_MODEL.to_owned(), true.into());
    settings.search.table_limit = 50;
}

fn characters(settings: &mut TrainingSettings) {
    best(settings);
    (settings.tokenization, settings.learn_from_types) = (Tokenization::Characters, true);
    (settings.guess, settings.class_models) = (false, Vec::new());
    settings.aligner.links.threshold = Some(0.3);
    settings.reordering.models = vec![Reordering::Linear, Reordering::Operations];
    (settings.fit_distortion_limit, settings.fit_pop_limit) = (false, false);
    (settings.search.distortion_limit, settings.search.pop_limit) = (0, 100);
    settings.language_model.order = 7;
    let network = json!({"embedding": 32, "hidden": 128, "epochs": 16, "dropout": 0.2, "most_examples": 2_000_000});
    settings
        .features
        .0
        .extend([(JOINT_MODEL.to_owned(), network), ("word-list".to_owned(), true.into())]);
}

fn lecture(settings: &mut TrainingSettings) {
    settings.decoder = DecoderKind::WordGreedy;
    settings.channel = AlignerSettings::textbook(Model::Ibm3);
    settings.channel.links.direction = Direction::Reverse;
    (settings.search.gloss_by_channel, settings.search.inserts_anywhere) = (true, true);
}

fn jump_probabilities(settings: &mut TrainingSettings) {
    settings.aligner = model_4();
    settings.reordering.models = vec![Reordering::Jump];
    settings.reordering.jump =
        JumpSettings::new(JumpSmoothing::LineSearch, &[&[Condition::SourceLength]]);
}

fn distortion_cost(settings: &mut TrainingSettings) {
    settings.aligner.links.threshold = None;
    settings.aligner.links.symmetrization = Some(Symmetrization::Intersection);
    settings.reordering.models = vec![Reordering::Future, Reordering::Discriminative];
    settings.reordering.end_jump = true;
    settings.language_model.prune = vec![0, 0, 1, 2, 2];
    (settings.search.distortion_limit, settings.search.unknown_words) = (15, UnknownWords::Drop);
    settings.strip_leading_punctuation = true;
    settings.tuning.optimizer = Optimizer::Simplex;
    (settings.tuning.restarts, settings.tuning.n_best) = (20, 300);
}

fn generative_phrases(settings: &mut TrainingSettings) {
    settings.aligner = model_4();
    (settings.filter.max_length, settings.phrases.max_length) = (60, 3);
    settings.phrase_model.kind = PhraseModel::Em;
    settings.reordering.models = vec![Reordering::Linear];
    settings.language_model.order = 3;
    // The paper gives every table its decoder's defaults. These suit the heuristic table.
    set_weights(
        settings,
        &[
            (Table::TRANSLATION, &[0.5, 0.0, 0.0, 0.0]),
            ("language-model", &[0.4]),
            ("word-penalty", &[-0.1]),
            ("phrase-penalty", &[0.0]),
        ],
    );
}

fn word_blocks(settings: &mut TrainingSettings) {
    settings.decoder = DecoderKind::Blocks;
    (settings.blocks, settings.block_search) = (BlockSettings::paper(), BlockSearch::paper());
    set_weights(settings, &Vec::from_iter(BlockDecoder::paper_weights().iter()));
}

/// GIZA++'s schedule on whole words, with no preference for words that are spelled alike.
fn model_4() -> AlignerSettings {
    let mut aligner = AlignerSettings::for_model(Model::Ibm4);
    (aligner.stem_length, aligner.cognate_count) = (Some(0), 0.0);
    aligner
}

fn set_weights(settings: &mut TrainingSettings, weights: &[(&str, &[f32])]) {
    settings
        .weights
        .extend(weights.iter().map(|&(name, values)| (name.to_owned(), values.to_vec())));
}

fn moses() -> TrainingSettings {
    let mut aligner = AlignerSettings::unrefined();
    // A low threshold gives more links than is best for AER, and so a smaller phrase table.
    aligner.links.threshold = Some(0.3);
    TrainingSettings {
        tokenization: Tokenization::default(),
        tagged: false,
        languages: [None, None],
        markup: MarkupSettings::default(),
        exact_matches: true,
        split_affixes: false,
        learn_from_types: false,
        updatable: false,
        filter: LengthFilter::default(),
        aligner,
        seed_jumps: false,
        phrases: ExtractionSettings::default(),
        phrase_model: PhraseModelSettings::default(),
        reordering: ReorderingSettings::default(),
        language_model: NgramSettings::default(),
        evidence: false,
        guess: false,
        transliterate: false,
        class_models: Vec::new(),
        features: FeatureSettings::default(),
        decoder: DecoderKind::default(),
        channel: AlignerSettings::for_channel(Model::Ibm4),
        blocks: BlockSettings::default(),
        block_search: BlockSearch::default(),
        search: SearchSettings::default(),
        strip_leading_punctuation: false,
        weights: BTreeMap::new(),
        tuning: TuningSettings::default(),
        fit_distortion_limit: false,
        fit_pop_limit: false,
        tune_all_from: 0,
        held_out: 0,
        enlarge_development_set: false,
        prune_from: 0,
        prune_above: None,
        compact: false,
        prune_threshold: None,
        max_size: None,
        memory: None,
    }
}

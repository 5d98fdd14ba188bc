//! The settings that depend on the corpus: pruning, search limits and tuning.

use std::ops::RangeInclusive;

use tolmach_core::{LinkedBitext, Monitor};
use tolmach_corpus::Lines;
use tolmach_decode::SearchSettings;
use tolmach_io::reduce::Shards;
use tolmach_reorder::limit_allowing;
use tolmach_tune::TuningSettings;

use crate::component::Components;
use crate::settings::{JOINT_MODEL, default_threshold};
use crate::{Error, TrainingSettings, Translator};

/// The fitted distortion limit is twice what this share of the corpus's moves need, within these
/// bounds. The rarer, wider jumps are mostly alignment errors.
const USUAL_MOVES: f64 = 0.9;
const FITTED_LIMITS: RangeInclusive<usize> = 6..=16;

/// The fitted pop limit for each distortion limit up to 8, 10, 12, 14 and beyond.
const POP_LIMITS: [usize; 5] = [40, 200, 600, 1600, 2000];
const USUAL_LIMIT: usize = 8;

/// The same for limits up to 6, 8 and so on with the neural feature, which makes a hypothesis cost more.
const NEURAL_POP_LIMITS: [usize; 6] = [40, 80, 200, 400, 800, 1200];

/// A model of a source text of up to this many words is small even when it is exact.
const EXACT_WORDS: usize = 10_000;

/// With a size to fill, a model is first pruned this many times less than by default.
const SPARE_FOR_SIZE: f32 = 4.0;

/// With pruning, a phrase pair that is seen once is kept only up to this length.
const LONGEST_SINGLETON_PAIR: usize = 3;

/// `settings`, with the pruning that they ask for at this size. They have a threshold if the model
/// is to be compact.
pub(super) fn pruning(
    settings: &TrainingSettings,
    [words, target_words, _]: [usize; 3],
) -> TrainingSettings {
    let mut fitted = settings.clone();
    if settings.compact && words > EXACT_WORDS {
        let is_pruned = settings.prune_above.is_some()
            && (words >= settings.prune_from || settings.max_size.is_some());
        let usual = if is_pruned { default_threshold(words) } else { 0.0 };
        fitted
            .prune_threshold
            .get_or_insert(usual / settings.max_size.map_or(1.0, |_| SPARE_FOR_SIZE));
    }
    if fitted.phrase_model.pruning.threshold == 0.0 {
        fitted.phrase_model.pruning.threshold = fitted.prune_threshold.unwrap_or(0.0);
    }
    if settings.prunes(target_words) {
        fitted.phrases.max_singleton_length.get_or_insert(LONGEST_SINGLETON_PAIR);
        if fitted.phrase_model.check_against(&fitted.phrases).is_err() {
            fitted.phrases.clone_from(&settings.phrases);
        }
    }
    fitted
}

pub(super) fn search(
    settings: &TrainingSettings,
    corpus: &Shards<LinkedBitext>,
    monitor: &Monitor,
) -> Result<SearchSettings, Error> {
    let mut search = settings.search.clone();
    let is_default = search.distortion_limit == SearchSettings::default().distortion_limit;
    let uses_phrases = !settings.decoder.needs_channel() && !settings.decoder.needs_blocks();
    if settings.fit_distortion_limit && is_default && uses_phrases {
        let limit = 2 * limit_allowing(corpus, USUAL_MOVES, monitor)?;
        search.distortion_limit = limit.clamp(*FITTED_LIMITS.start(), *FITTED_LIMITS.end());
    }
    Ok(search)
}

/// The translator's search settings with a fitted pop limit. They are not for tuning: weights that
/// are tuned in a narrow search are worse even for that search, and a wide one is slow.
pub(super) fn pop_limit(settings: &TrainingSettings, translator: &Translator) -> SearchSettings {
    let mut search = translator.search_settings().clone();
    let default = SearchSettings::default().pop_limit;
    if settings.fit_pop_limit && search.pop_limit == default && translator.decoding.uses_phrases() {
        let wider = search.distortion_limit.saturating_sub(USUAL_LIMIT).div_ceil(2);
        let is_neural = translator.weights().get(JOINT_MODEL).is_some();
        let fitted = if is_neural {
            let wider = search.distortion_limit.saturating_sub(*FITTED_LIMITS.start()).div_ceil(2);
            NEURAL_POP_LIMITS[wider.min(NEURAL_POP_LIMITS.len() - 1)]
        } else {
            POP_LIMITS[wider.min(POP_LIMITS.len() - 1)]
        };
        // Only a model that is pruned or neural gives up some quality for speed.
        if settings.prune_threshold.is_some_and(|threshold| threshold > 0.0) {
            search.pop_limit = fitted;
            search.expects_same_order |= wider == 0;
        } else if is_neural {
            search.pop_limit = fitted;
        } else {
            search.pop_limit = fitted.max(default);
        }
    }
    search
}

/// The tuning settings. With few references, they fix the weights of the phrase table's columns.
pub(super) fn tuning(
    settings: &TrainingSettings,
    translator: &Translator,
    references: &Lines,
) -> TuningSettings {
    let (mut tuning, components) = (settings.tuning.clone(), translator.components());
    if are_few(settings, references, components) && translator.decoding.uses_phrases() {
        let names = translator.weights().iter().map(|(name, _)| name);
        let of_table = names.filter(|name| components.table().columns(name).is_some());
        tuning.fixed.extend(of_table.map(String::from));
    }
    tuning
}

/// Whether these references have too few words to tune every weight on.
pub(super) fn are_few(
    settings: &TrainingSettings,
    references: &Lines,
    components: &Components,
) -> bool {
    references.tokenize(&**components.target_tokenizer()).words().len() < settings.tune_all_from
}

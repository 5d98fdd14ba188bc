//! The settings that depend on the corpus: how much to keep, to search and to tune.

use std::ops::RangeInclusive;

use tolmach_core::{Alignment, Bitext, Text};
use tolmach_corpus::Lines;
use tolmach_decode::SearchSettings;
use tolmach_lm::NgramSettings;
use tolmach_reorder::LinkedText;
use tolmach_tune::TuningSettings;

use crate::features::FeatureKind;
use crate::{Error, TrainingSettings, Translator};

/// The fitted distortion limit is twice what this share of the corpus's moves need, within these
/// bounds. The rarer, wider jumps say more about the aligner's errors than about the languages.
const USUAL_MOVES: f64 = 0.9;
const FITTED_LIMITS: RangeInclusive<usize> = 6..=16;

/// The fitted pop limit grows by this much for each word of distortion limit past the usual.
const POPS_PER_WORD: usize = 200;
const USUAL_LIMIT: usize = 8;

/// What pruning keeps of the phrase pairs and n-grams that are seen once.
const LONGEST_SINGLETON_PAIR: usize = 3;
const NGRAM_THRESHOLDS: [u32; 3] = [0, 0, 1];

/// `settings`, with the pruning that they ask for at this size.
pub(super) fn pruning(
    settings: &TrainingSettings,
    bitext: &Bitext,
    more_target: &Text,
) -> TrainingSettings {
    let is_large = |words: usize| settings.prune_above.is_some_and(|most| words > most);
    let (mut fitted, words) = (settings.clone(), bitext.target().words().len());
    if is_large(words) {
        prune(&mut fitted.reordering.operations);
        fitted.phrases.max_singleton_length.get_or_insert(LONGEST_SINGLETON_PAIR);
        if fitted.phrase_model.check_against(&fitted.phrases).is_err() {
            fitted.phrases.clone_from(&settings.phrases);
        }
    }
    if is_large(words + more_target.words().len()) {
        prune(&mut fitted.language_model);
        fitted.class_models.iter_mut().for_each(|model| prune(&mut model.ngrams));
    }
    fitted
}

fn prune(ngrams: &mut NgramSettings) {
    if ngrams.prune.is_empty() {
        ngrams.prune.extend(NGRAM_THRESHOLDS.iter().take(ngrams.order));
    }
}

pub(super) fn search(
    settings: &TrainingSettings,
    bitext: &Bitext,
    links: &[Alignment],
) -> Result<SearchSettings, Error> {
    let mut search = settings.search.clone();
    let is_default = search.distortion_limit == SearchSettings::default().distortion_limit;
    if settings.fit_distortion_limit && is_default && settings.decoder.uses_phrases() {
        let limit = 2 * LinkedText::new(bitext, links)?.limit_allowing(USUAL_MOVES);
        search.distortion_limit = limit.clamp(*FITTED_LIMITS.start(), *FITTED_LIMITS.end());
    }
    Ok(search)
}

/// `search`, with room for all the orders that its distortion limit allows.
pub(super) fn widened(settings: &TrainingSettings, search: &SearchSettings) -> SearchSettings {
    let mut search = search.clone();
    let is_default = search.pop_limit == SearchSettings::default().pop_limit;
    if settings.fit_pop_limit && is_default && settings.decoder.uses_phrases() {
        let limit = search.distortion_limit.min(*FITTED_LIMITS.end());
        search.pop_limit += POPS_PER_WORD * limit.saturating_sub(USUAL_LIMIT);
    }
    search
}

pub(super) fn tuning(
    settings: &TrainingSettings,
    translator: &Translator,
    references: &Lines,
) -> TuningSettings {
    use FeatureKind::*;
    let mut tuning = settings.tuning.clone();
    let words = references.tokenize(&settings.tokenization).words().len();
    if words < settings.tune_all_from && settings.decoder.uses_phrases() {
        let of_table = translator.parts.declarations.iter().filter(|feature| {
            matches!(
                feature.kind,
                Translation | Evidence | LexicalReordering(_) | HierarchicalReordering
            )
        });
        tuning.fixed.extend(of_table.map(|feature| feature.name.clone()));
    }
    tuning
}

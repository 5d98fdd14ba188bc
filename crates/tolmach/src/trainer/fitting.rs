//! The settings that depend on the corpus.

use std::ops::RangeInclusive;

use tolmach_core::{Alignment, Bitext, Monitor, Text};
use tolmach_corpus::ParallelCorpus;
use tolmach_decode::SearchSettings;
use tolmach_io::Thousands;
use tolmach_lm::NgramSettings;
use tolmach_phrase::{PhraseModel, Smoothing};
use tolmach_reorder::LinkedText;

use crate::{Error, TrainingSettings};

/// The fitted distortion limit is twice what this share of the corpus's moves need, within these
/// bounds. The rarer, wider jumps say more about the aligner's errors than about the languages.
const USUAL_MOVES: f64 = 0.9;
const FITTED_LIMITS: RangeInclusive<usize> = 6..=16;

/// What pruning keeps of the phrase pairs and n-grams that are seen once.
const LONGEST_SINGLETON_PAIR: usize = 3;
const NGRAM_THRESHOLDS: [u32; 3] = [0, 0, 1];

/// What cannot spill, by word of both sides: ids, links, an order of n-grams, and finished models.
const LEAST_BYTES_PER_WORD: usize = 50;

/// `settings`, with the pruning and the budgets that they ask for at this size.
pub(super) fn to_size(
    settings: &TrainingSettings,
    corpus: &ParallelCorpus,
    bitext: &Bitext,
    more_target: &Text,
    monitor: &Monitor,
) -> TrainingSettings {
    let mut settings = settings.clone();
    let [source, target, more] =
        [bitext.source(), bitext.target(), more_target].map(|text| text.words().len());
    let is_large = |words: usize| settings.prune_above.is_some_and(|most| words > most);
    let (is_bitext_large, is_text_large) = (is_large(target), is_large(target + more));
    if is_bitext_large {
        prune(&mut settings.reordering.operations);
        // Smoothing and EM need every pair.
        let model = &settings.phrase_model;
        if model.kind == PhraseModel::Heuristic && model.smoothing == Smoothing::None {
            settings.phrases.max_singleton_length.get_or_insert(LONGEST_SINGLETON_PAIR);
        }
    }
    if is_text_large {
        prune(&mut settings.language_model);
        settings.class_models.iter_mut().for_each(|model| prune(&mut model.ngrams));
    }
    if let Some(budget) = settings.memory {
        let text: usize = corpus.pairs().map(|(source, target)| source.len() + target.len()).sum();
        for stage in [
            &mut settings.aligner.memory,
            &mut settings.channel.memory,
            &mut settings.phrases.memory,
        ] {
            stage.get_or_insert(budget.saturating_sub(text));
        }
        let least = text + LEAST_BYTES_PER_WORD * (source + target + more);
        if budget < least {
            monitor.warn(&format!(
                "this corpus needs about {} MB that cannot spill to disk, which is over the budget",
                Thousands(least.div_ceil(1 << 20))
            ));
        }
    }
    settings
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

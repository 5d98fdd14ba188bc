//! Counts that pairs have before any sentence is seen: from a dictionary, and from their spelling.

use rayon::prelude::*;
use tolmach_core::WordId;

use crate::AlignerSettings;
use crate::lexicon::{Pairs, SentencePair};
use crate::spelling::Spelling;

/// A source stem, a target stem and a count.
#[derive(Default)]
pub(super) struct Prior(pub(super) Vec<(WordId, WordId, f32)>);

impl Prior {
    pub(super) fn new(
        pairs: &Pairs,
        spellings: &[Vec<&str>; 2],
        entries: &[SentencePair<'_>],
        entry_counts: &[f32],
        settings: &AlignerSettings,
    ) -> Self {
        let [sources, targets] = spellings
            .each_ref()
            .map(|words| words.iter().copied().map(Spelling::new).collect::<Vec<_>>());
        let cognates = sources.par_iter().enumerate().flat_map_iter(|(source, spelling)| {
            let (source, targets) = (WordId(source as u32), &targets);
            pairs.targets(source).iter().filter_map(move |&target| {
                Some((
                    source,
                    target,
                    settings.cognate_count * spelling.likeness(&targets[target.index()])?,
                ))
            })
        });
        let mut counts: Vec<_> = cognates.collect();
        for (index, [source, target]) in entries.iter().enumerate() {
            let whole = entry_counts.get(index).unwrap_or(&settings.dictionary_count);
            let count = whole / source.len().max(target.len()) as f32;
            counts.extend(
                source
                    .iter()
                    .flat_map(|&source| target.iter().map(move |&target| (source, target, count))),
            );
        }
        Self(counts)
    }
}

//! Counting the stems that share a sentence.

use std::ops::Range;

use tolmach_core::{Cancelled, CountMatrix, Monitor, WordId};

use super::occurrences::Occurrences;
use super::{SentencePair, cell_count};
use crate::fixed;
use crate::workers::share_out;

/// Source stems whose rows are collected at a time, so that the rows are not all held twice.
const ROW_BATCH: usize = 256;

type Row = Vec<(u32, u64)>;

/// For each range of source stems, their fixed-point counts with each target stem, when each sentence
/// pair is spread evenly over its cells.
pub(crate) fn cooccurring(
    sentences: &[SentencePair<'_>],
    [source_count, target_count]: [usize; 2],
    parts: &[Range<usize>],
    monitor: &Monitor,
) -> Result<Vec<CountMatrix>, Cancelled> {
    let occurrences = Occurrences::new(sentences, source_count);
    let mut workers = vec![(vec![0; target_count], Vec::new()); rayon::current_num_threads()];
    let count_part = |part: &Range<usize>| {
        let present = Vec::from_iter(part.clone().filter(|&stem| !occurrences.of(stem).is_empty()));
        let mut matrix = CountMatrix::default();
        for batch in present.chunks(ROW_BATCH) {
            share_out(batch.len(), &mut workers, |(by_target, rows), index| {
                let places = occurrences.of(batch[index]).iter();
                let own = places.map(|&(sentence, _)| sentences[sentence as usize]);
                rows.push((batch[index] as u32, collect_row(own, by_target)));
                monitor.check()
            })?;
            let mut rows = Vec::from_iter(workers.iter_mut().flat_map(|(_, rows)| rows.drain(..)));
            rows.sort_unstable_by_key(|&(source, _)| source);
            rows.iter().for_each(|(source, row)| matrix.push_row(*source, row.iter().copied()));
        }
        Ok(matrix)
    };
    parts.iter().map(count_part).collect()
}

/// `by_target` is all 0, before and after.
fn collect_row<'a>(
    sentences: impl ExactSizeIterator<Item = SentencePair<'a>> + Clone,
    by_target: &mut [u64],
) -> Row {
    for sentence in sentences.clone() {
        let share = fixed::from(1.0 / cell_count(sentence).max(1) as f32).max(1);
        sentence[1].iter().for_each(|word| by_target[word.index()] += share);
    }
    let target_count = by_target.len();
    let take = |word: WordId| {
        (by_target[word.index()] > 0)
            .then(|| (word.0, std::mem::take(&mut by_target[word.index()])))
    };
    // For a frequent stem, scanning all target stems is faster than sorting its own.
    if sentences.len() * 128 > target_count {
        return (0..target_count as u32).map(WordId).filter_map(take).collect();
    }
    let mut row: Row =
        sentences.flat_map(|sentence| sentence[1]).copied().filter_map(take).collect();
    row.sort_unstable_by_key(|&(word, _)| word);
    row
}

//! Numbering the word pairs that share a sentence, and every cell of every sentence pair.
//!
//! The corpus is walked by source word, so a pair's number is an array look-up by target word and
//! nothing is hashed.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;
use tolmach_core::{Bitext, WordId};

/// Word pairs, numbered in order of source and then target word.
#[derive(Clone, Debug)]
pub(crate) struct Pairs {
    starts: Vec<usize>,
    targets: Vec<WordId>,
}

impl Pairs {
    pub(crate) fn len(&self) -> usize {
        self.targets.len()
    }

    /// The numbers of the pairs of one source word.
    pub(crate) fn row(&self, source: usize) -> Range<usize> {
        self.starts[source]..self.starts[source + 1]
    }

    pub(crate) fn target(&self, pair: usize) -> WordId {
        self.targets[pair]
    }

    pub(crate) fn find(&self, source: WordId, target: WordId) -> Option<usize> {
        let &[start, end, ..] = self.starts.get(source.index()..)? else { return None };
        self.targets[start..end].binary_search(&target).ok().map(|offset| start + offset)
    }
}

/// The pair number at each source and target position of each sentence pair.
pub(super) struct Cells {
    starts: Vec<usize>,
    pairs: Vec<AtomicU32>,
}

impl Cells {
    /// Looks up the cells of one sentence pair, by source position times target length plus
    /// target position.
    pub(super) fn of(&self, sentence: usize) -> impl Fn(usize) -> usize {
        let cells = &self.pairs[self.starts[sentence]..self.starts[sentence + 1]];
        move |cell| cells[cell].load(Relaxed) as usize
    }
}

pub(super) fn index(bitext: &Bitext) -> (Pairs, Cells) {
    let mut occurrences = vec![Vec::new(); bitext.source().vocabulary().len()];
    let mut cell_starts = vec![0];
    for sentence in 0..bitext.len() {
        let (source, target) = bitext.pair(sentence);
        for (position, word) in source.iter().enumerate() {
            occurrences[word.index()].push((sentence as u32, position as u32));
        }
        cell_starts.push(cell_starts[sentence] + source.len() * target.len());
    }
    let targets_of = |sentence: u32| bitext.target().sentence(sentence as usize);
    let target_words = bitext.target().vocabulary().len();
    let collect_row = |seen: &mut Vec<bool>, occurrences: &Vec<(u32, u32)>| {
        let words = occurrences.iter().flat_map(|&(sentence, _)| targets_of(sentence)).copied();
        let mut row: Vec<WordId> =
            words.filter(|word| !std::mem::replace(&mut seen[word.index()], true)).collect();
        row.iter().for_each(|word| seen[word.index()] = false);
        row.sort_unstable();
        row
    };
    let rows: Vec<_> =
        occurrences.par_iter().map_init(|| vec![false; target_words], collect_row).collect();
    let mut starts = vec![0];
    rows.iter().for_each(|row| starts.push(starts[starts.len() - 1] + row.len()));
    let pairs = Pairs { starts, targets: rows.concat() };

    let cells: Vec<AtomicU32> =
        (0..cell_starts[bitext.len()]).into_par_iter().map(|_| AtomicU32::new(0)).collect();
    let fill_row = |numbers: &mut Vec<u32>, (source, occurrences): (usize, &Vec<(u32, u32)>)| {
        pairs.row(source).for_each(|pair| numbers[pairs.target(pair).index()] = pair as u32);
        for &(sentence, position) in occurrences {
            let targets = targets_of(sentence);
            let row = &cells[cell_starts[sentence as usize] + position as usize * targets.len()..];
            row.iter()
                .zip(targets)
                .for_each(|(cell, word)| cell.store(numbers[word.index()], Relaxed));
        }
    };
    occurrences.par_iter().enumerate().for_each_init(|| vec![0; target_words], fill_row);
    (pairs, Cells { starts: cell_starts, pairs: cells })
}

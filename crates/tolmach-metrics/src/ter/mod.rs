//! Translation edit rate (Snover et al., 2006): edit distance, in which moving a run of words is
//! also one edit.
//!
//! The fewest edits are too hard to find, so the score is defined by a greedy search with the limits
//! below. Published scores depend on them, and on how it settles ties.

mod distance;

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};
use tolmach_core::{Metric, SentenceScorer, Statistics};

use crate::MetricTokenization;
use crate::references::{Reading, References, signature};
use crate::scorer::scorer;
use distance::{Distances, Matching};

const LONGEST_RUN: usize = 10;

/// How far apart a run may lie in the hypothesis and in the reference.
const FARTHEST: usize = 50;

/// The search stops once it has tried this many shifts in all.
const MOST_TRIES: usize = 1000;

/// TER in percent, as sacreBLEU computes it by default: over words that are parted by spaces.
///
/// Its statistics are the fewest edits to any reference, and the references' mean length.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ter {
    /// Whether to ignore case, as it does by default.
    pub lowercase: bool,
}

impl Default for Ter {
    fn default() -> Self {
        Self { lowercase: true }
    }
}

impl Metric for Ter {
    fn name(&self) -> &str {
        "ter"
    }

    fn signature(&self, references: usize) -> String {
        signature(references, self.lowercase, "tok:tercom|norm:no|punct:yes|asian:no")
    }

    fn higher_is_better(&self) -> bool {
        false
    }

    fn scorer<'a>(&'a self, references: &[&str]) -> Box<dyn SentenceScorer + 'a> {
        let reading = Reading { tokenization: MetricTokenization::None, lowercase: self.lowercase };
        let references = References::new(reading, references);
        scorer(move |hypothesis| {
            let (ids, all) = (references.ids(hypothesis), &references.words);
            let fewest = all.iter().map(|reference| edits(ids.clone(), reference)).min();
            let length = all.iter().map(Vec::len).sum::<usize>() as f64 / all.len().max(1) as f64;
            vec![fewest.unwrap_or(0).into(), length]
        })
    }

    fn score(&self, statistics: &Statistics) -> f64 {
        match statistics[..] {
            [edits, length] if length > 0.0 => 100.0 * edits / length,
            [edits, _] if edits > 0.0 => 100.0,
            _ => 0.0,
        }
    }
}

/// The fields are in the order that settles ties.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Shift {
    length: Reverse<usize>,
    start: usize,
    /// The position that it is put before.
    to: usize,
}

impl Shift {
    fn apply(self, words: &mut [u32]) {
        let Self { length: Reverse(length), start, to } = self;
        if to < start {
            words[to..start + length].rotate_right(length);
        } else {
            // A place within the run counts among the other words alone.
            let end = if to > start + length { to } else { words.len().min(to + length) };
            words[start..end].rotate_left(length);
        }
    }
}

fn edits(mut words: Vec<u32>, reference: &[u32]) -> u32 {
    let (mut made, mut tries, mut shifted) = (0, 0, Vec::new());
    loop {
        let distances = Distances::new(&words, reference);
        let matching = distances.matching(&words);
        let shifts = Vec::from_iter(shifts(&words, reference, &matching).take(MOST_TRIES - tries));
        tries += shifts.len();
        let result = |shift: Shift| {
            shifted.clone_from(&words);
            shift.apply(&mut shifted);
            (distances.of_reordered(&shifted, shift.start.min(shift.to)), shift)
        };
        match shifts.into_iter().filter(|_| tries < MOST_TRIES).map(result).min() {
            Some((distance, shift)) if distance < distances.total() => shift.apply(&mut words),
            _ => return made + distances.total(),
        }
        made += 1;
    }
}

/// Each run that the reference has too, and that has an error on both sides, to each place that goes
/// with it there.
fn shifts<'a>(
    words: &'a [u32],
    reference: &'a [u32],
    matching: &'a Matching,
) -> impl Iterator<Item = Shift> {
    let nearby =
        |start: usize| start.saturating_sub(FARTHEST)..reference.len().min(start + FARTHEST + 1);
    let starts =
        (0..words.len()).flat_map(move |start| nearby(start).map(move |there| (start, there)));
    let runs = starts.flat_map(|(start, there)| {
        let same = words[start..]
            .iter()
            .zip(&reference[there..])
            .take(LONGEST_RUN)
            .take_while(|(a, b)| a == b);
        (1..=same.count()).map(move |length| (start, there, length))
    });
    let could_help = |&(start, there, length): &(usize, usize, usize)| {
        matching.is_wrong[start..start + length].contains(&true)
            && matching.is_missed[there..there + length].contains(&true)
            && !(start + 1..=start + length).contains(&matching.places[there + 1])
    };
    runs.filter(could_help).flat_map(|(start, there, length)| {
        let places = matching.places[there..=there + length].chunk_by(|a, b| a == b);
        places.map(move |same| Shift { length: Reverse(length), start, to: same[0] })
    })
}

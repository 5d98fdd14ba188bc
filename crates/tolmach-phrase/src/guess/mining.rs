//! Finding the linked words that transliterate each other (Sajjad, Fraser and Schmid, 2012).
//!
//! EM fits a mixture. In a transliteration, each source letter gives up to three target letters. In
//! any other pair, the target's letters are independent of the source's.

use std::collections::{BTreeMap, BTreeSet};

use hashbrown::HashMap;
use tolmach_core::{Alignment, Bitext, Cancelled, Monitor};

use super::relatives::is_word;

/// A source letter and the target letters that it gives.
pub(super) type Unit = (char, String);

const LONGEST_PIECE: usize = 3;
const LENGTHS: std::ops::RangeInclusive<usize> = 3..=20;
const MOST_PAIRS: usize = 30_000;
const ROUNDS: usize = 10;

/// Before EM, how likely a letter is to give each number of letters.
const FIRST_LENGTHS: [f64; LONGEST_PIECE + 1] = [0.1, 0.75, 0.13, 0.02];

/// Two words in lower case, and the ways to cut the second among the letters of the first.
struct Pair {
    source: Vec<char>,
    target: Vec<char>,
    /// By source letter, then by where its piece starts, then by the piece's length.
    units: Vec<[Option<u32>; LONGEST_PIECE + 1]>,
    /// The probability of the target if the pair is not a transliteration.
    unrelated: f64,
}

/// Each transliteration as its units. There are none unless the two languages have different scripts.
pub(super) fn mine(
    bitext: &Bitext,
    links: &[Alignment],
    monitor: &Monitor,
) -> Result<Vec<Vec<Unit>>, Cancelled> {
    let words = linked_words(bitext, links);
    let mut letters = BTreeMap::<char, f64>::new();
    words
        .iter()
        .flat_map(|[_, target]| target)
        .for_each(|&own| *letters.entry(own).or_default() += 1.0);
    let total: f64 = letters.values().sum();
    let ending = words.len() as f64 / (total + words.len() as f64);
    let frequency = |piece: &[char]| piece.iter().map(|own| letters[own] / total).product::<f64>();

    let (mut ids, mut units, mut probabilities) = (HashMap::new(), Vec::new(), Vec::new());
    let mut pairs = Vec::new();
    for [source, target] in &words {
        let mut own = Vec::new();
        for (&letter, start) in
            source.iter().flat_map(|own| (0..=target.len()).map(move |at| (own, at)))
        {
            own.push(std::array::from_fn(|length| {
                let piece = target.get(start..start + length)?;
                Some(*ids.entry((letter, piece)).or_insert_with(|| {
                    units.push((letter, piece));
                    probabilities.push(FIRST_LENGTHS[length] * frequency(piece));
                    units.len() as u32 - 1
                }))
            }));
        }
        let unrelated = frequency(target) * ending * (1.0 - ending).powi(target.len() as i32);
        pairs.push(Pair { source: source.clone(), target: target.clone(), units: own, unrelated });
    }

    let mut share = 0.2;
    for _ in 0..ROUNDS {
        monitor.check()?;
        let mut counts = vec![0.0; units.len()];
        let found: f64 =
            pairs.iter().map(|pair| pair.count(&probabilities, share, &mut counts)).sum();
        share = (found / pairs.len() as f64).clamp(0.01, 0.5);
        let mut totals = HashMap::<char, f64>::new();
        units
            .iter()
            .zip(&counts)
            .for_each(|(unit, count)| *totals.entry(unit.0).or_default() += count);
        // The discount drops the units that only one pair supports.
        let estimate = |(unit, count): (&(char, _), &f64)| {
            count * count / (count + 1.0) / (totals[&unit.0] + 1.0)
        };
        probabilities = units.iter().zip(&counts).map(estimate).collect();
    }
    Ok(pairs.iter().filter_map(|pair| pair.best_units(&probabilities, share)).collect())
}

/// The pairs of words that are linked to each other alone and share no letter, rarest first. If most
/// linked words do share one, the scripts are the same, and there are none.
fn linked_words(bitext: &Bitext, links: &[Alignment]) -> Vec<[Vec<char>; 2]> {
    let (frequencies, mut ids) = (bitext.source().frequencies(), BTreeSet::new());
    for (pair, links) in links.iter().enumerate() {
        let (source, target) = bitext.pair(pair);
        for link in links.iter() {
            let touching = links
                .iter()
                .filter(|own| own.source() == link.source() || own.target() == link.target());
            if let (1, Some(&from), Some(&to)) =
                (touching.count(), source.get(link.source()), target.get(link.target()))
            {
                ids.insert((frequencies[from.index()], from, to));
            }
        }
    }
    let letters = |word: Option<&str>| {
        let letters = Vec::from_iter(word.filter(|own| is_word(own))?.to_lowercase().chars());
        LENGTHS.contains(&letters.len()).then_some(letters)
    };
    let (sources, targets) = (bitext.source().vocabulary(), bitext.target().vocabulary());
    let spelled = |(_, from, to)| Some([letters(sources.word(from))?, letters(targets.word(to))?]);
    let (mut foreign, alike): (Vec<_>, Vec<_>) = (ids.into_iter().filter_map(spelled))
        .partition(|[source, target]| !source.iter().any(|letter| target.contains(letter)));
    foreign.truncate(if foreign.len() > alike.len() { MOST_PAIRS } else { 0 });
    foreign
}

impl Pair {
    fn width(&self) -> usize {
        self.target.len() + 1
    }

    /// Each way to go on from a cell: the next cell, and the unit.
    fn steps(&self, cell: usize) -> impl Iterator<Item = (usize, usize)> {
        let lengths = self.units[cell].into_iter().enumerate();
        lengths
            .filter_map(move |(length, unit)| Some((cell + self.width() + length, unit? as usize)))
    }

    /// For each cell, the probabilities of all ways from it to the end, combined.
    fn backward(&self, probabilities: &[f64], combine: impl Fn(f64, f64) -> f64) -> Vec<f64> {
        let mut after = vec![0.0; self.units.len() + self.width()];
        after[self.units.len() + self.target.len()] = 1.0;
        for cell in (0..self.units.len()).rev() {
            let ways = self.steps(cell).map(|(next, unit)| probabilities[unit] * after[next]);
            after[cell] = ways.fold(0.0, &combine);
        }
        after
    }

    /// Adds its expected counts, and gives the probability that it is a transliteration.
    fn count(&self, probabilities: &[f64], share: f64, counts: &mut [f64]) -> f64 {
        let after = self.backward(probabilities, |sum, way| sum + way);
        let mut before = vec![0.0; after.len()];
        before[0] = share / (share * after[0] + (1.0 - share) * self.unrelated);
        for cell in 0..self.units.len() {
            for (next, unit) in self.steps(cell) {
                let reached = before[cell] * probabilities[unit];
                before[next] += reached;
                counts[unit] += reached * after[next];
            }
        }
        before[0] * after[0]
    }

    /// Its likeliest units, if it is much likelier to be a transliteration than not.
    fn best_units(&self, probabilities: &[f64], share: f64) -> Option<Vec<Unit>> {
        let (after, mut cell) = (self.backward(probabilities, f64::max), 0);
        if share * after[0] <= 10.0 * (1.0 - share) * self.unrelated {
            return None;
        }
        let unit = |&letter: &char| {
            let way = |&(next, unit): &(usize, usize)| probabilities[unit] * after[next];
            let (next, _) = self.steps(cell).max_by(|a, b| way(a).total_cmp(&way(b)))?;
            let piece = &self.target
                [std::mem::replace(&mut cell, next) % self.width()..next % self.width()];
            Some((letter, String::from_iter(piece)))
        };
        self.source.iter().map(unit).collect()
    }
}

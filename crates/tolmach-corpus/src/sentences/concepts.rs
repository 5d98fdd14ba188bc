//! What shared words say about whether sentences translate each other.
//!
//! A concept is something that can be seen in both languages: a cognate, or an entry of the lexicon.
//! One that a sentence has is found in its translation either because it was carried over, or by
//! chance. So finding a rare one is strong evidence, and missing a reliable one is evidence against.

use std::ops::Range;

use any_ascii::any_ascii;
use tolmach_core::{Text, Vocabulary};

use crate::{Lines, UnicodeTokenizer};

/// Letters that cognates share, and letters that stand for a word in the lexicon.
const COGNATE: usize = 4;
const STEM: usize = 5;

/// How often a cognate is carried over, if both documents have it equally often.
const RELIABILITY: f32 = 0.6;

/// How many sightings that guess is worth.
const GUESS: f32 = 3.0;

/// Each side sees the same evidence, and words do not come independently.
const WEIGHT: f32 = 0.5;

/// A sentence's rarest concepts are the ones that count.
type Mask = u64;

/// An anchor's concept is in at most this many sentences a side.
const RAREST: usize = 3;

pub(super) struct Stems {
    /// Numbers are whole.
    pub(super) texts: [Text; 2],
    /// By side and stem, the concept that its spelling gives it.
    pub(super) cognates: [Vec<Option<u32>>; 2],
    pub(super) cognate_count: usize,
}

impl Stems {
    pub(super) fn new(documents: [&[&str]; 2]) -> Self {
        let has_digit = |word: &str| word.contains(char::is_numeric);
        let texts = documents.map(|sentences| {
            Lines::from_iter(sentences).tokenize(&UnicodeTokenizer).map_words(|word| {
                String::from_iter(word.to_lowercase().chars().take(if has_digit(word) {
                    usize::MAX
                } else {
                    STEM
                }))
            })
        });
        let mut spellings = Vocabulary::default();
        let mut cognate = |stem: &str| {
            let mut spelling = any_ascii(stem).to_lowercase();
            if has_digit(stem) {
                spelling.retain(|letter| letter.is_ascii_digit());
            } else if stem.contains(char::is_alphabetic) {
                (stem.chars().count() >= COGNATE).then(|| spelling.truncate(COGNATE))?;
            }
            Some(spellings.insert(&spelling).0)
        };
        let cognates =
            texts.each_ref().map(|text| text.vocabulary().words().map(&mut cognate).collect());
        Self { texts, cognates, cognate_count: spellings.len() }
    }
}

pub(super) struct Concepts {
    /// By side and sentence, in rising order.
    pub(super) sentences: [Vec<Vec<u32>>; 2],
    /// By side and concept, how many sentences have it.
    counts: [Vec<u32>; 2],
    /// By side and concept: the log odds that finding it among one other sentence adds, and the log
    /// probability that it is not carried over.
    scores: [Vec<[f32; 2]>; 2],
    /// By side and sentence: the sum of the latter, and its length over the mean length.
    totals: [Vec<[f32; 2]>; 2],
}

impl Concepts {
    pub(super) fn of_cognates(stems: &Stems) -> Self {
        let mut concepts = Self::new(stems, &stems.cognates, stems.cognate_count);
        concepts.rely(&Default::default());
        concepts
    }

    /// `of_stems` gives concepts below `count`. It is yet to be told how to [`rely`](Self::rely).
    pub(super) fn new(stems: &Stems, of_stems: &[Vec<Option<u32>>; 2], count: usize) -> Self {
        let mut counts = [vec![0; count], vec![0; count]];
        let mut sentences = [0, 1].map(|side| {
            Vec::from_iter(stems.texts[side].sentences().map(|words| {
                let mut own =
                    Vec::from_iter(words.iter().filter_map(|word| of_stems[side][word.index()]));
                own.sort_unstable();
                own.dedup();
                own.iter().for_each(|&concept| counts[side][concept as usize] += 1);
                own
            }))
        });
        for own in sentences.iter_mut().flatten() {
            let both = |concept: u32| counts.each_ref().map(|counts| counts[concept as usize]);
            own.retain(|&concept| !both(concept).contains(&0));
            own.sort_by_key(|&concept| both(concept).iter().sum::<u32>());
            own.truncate(Mask::BITS as usize);
            own.sort_unstable();
            own.shrink_to_fit();
        }
        let totals = stems.texts.each_ref().map(|text| {
            let mean = text.words().len().max(1) as f32 / text.len().max(1) as f32;
            text.sentences().map(|words| [0.0, words.len().max(1) as f32 / mean]).collect()
        });
        Self { sentences, counts, scores: Default::default(), totals }
    }

    /// By side and concept, `tallies` are how often it was missed and found in translations, if known.
    pub(super) fn rely(&mut self, tallies: &[Vec<[f32; 2]>; 2]) {
        for (side, tallies) in tallies.iter().enumerate() {
            let score = |concept: usize| {
                let [own, other] =
                    [side, 1 - side].map(|side| self.counts[side][concept].max(1) as f32);
                let chance = other / (self.sentences[1 - side].len() as f32 + 1.0);
                let guess = RELIABILITY * (other / own).min(1.0) * (1.0 - chance);
                let [missed, found] = tallies.get(concept).copied().unwrap_or_default();
                let beyond_chance = (found - chance * (found + missed)) / (1.0 - chance);
                let carried =
                    ((beyond_chance + GUESS * guess) / (found + missed + GUESS)).clamp(0.001, 0.9);
                [(carried / (1.0 - carried) / chance).ln_1p(), (-carried).ln_1p()]
            };
            self.scores[side] = (0..self.counts[side].len()).map(score).collect();
            for (total, own) in self.totals[side].iter_mut().zip(&self.sentences[side]) {
                total[0] = own.iter().map(|&concept| self.scores[side][concept as usize][1]).sum();
            }
        }
    }

    /// The longest rising chain of sentence pairs that share a concept which is equally rare in both.
    pub(super) fn anchors(&self) -> Vec<[usize; 2]> {
        let is_rare = |&&concept: &&u32| {
            let [first, second] =
                self.counts.each_ref().map(|counts| counts[concept as usize] as usize);
            first == second && first <= RAREST
        };
        let [sources, targets] = self.sentences.each_ref().map(|all| {
            let sightings = all.iter().enumerate().flat_map(|(at, own)| {
                own.iter().filter(is_rare).map(move |&concept| (concept, at))
            });
            let mut sightings = Vec::from_iter(sightings);
            sightings.sort_unstable();
            sightings
        });
        let groups = sources.chunk_by(|a, b| a.0 == b.0).flat_map(|same| {
            let others = targets[targets.partition_point(|one| one.0 < same[0].0)..].iter();
            same.iter().zip(others).filter(|(a, b)| a.0 == b.0).map(|(a, b)| [a.1, b.1])
        });
        let mut pairs = Vec::from_iter(groups);
        pairs.sort_unstable_by_key(|&[source, target]| (source, std::cmp::Reverse(target)));
        // Unrelated sentences also make a chain, of about twice the root of their number.
        let least = 3 * pairs.len().isqrt();
        Some(longest_chain(&pairs)).filter(|chain| chain.len() > least).unwrap_or_default()
    }

    pub(super) fn matcher(&self) -> Matcher<'_> {
        Matcher { concepts: self, remembered: vec![([usize::MAX; 2], [0; 2]); ROWS * COLUMNS] }
    }
}

fn longest_chain(pairs: &[[usize; 2]]) -> Vec<[usize; 2]> {
    let (mut ends, mut before) = (Vec::<usize>::new(), Vec::new());
    for (number, pair) in pairs.iter().enumerate() {
        let length = ends.partition_point(|&end| pairs[end][1] < pair[1]);
        before.push(length.checked_sub(1).map(|shorter| ends[shorter]));
        ends.resize(ends.len().max(length + 1), 0);
        ends[length] = number;
    }
    let back = std::iter::successors(ends.last().copied(), |&number| before[number]);
    Vec::from_iter(back).into_iter().rev().map(|number| pairs[number]).collect()
}

/// Many beads have the same two sentences, and the search comes to them at about the same time.
const ROWS: usize = 4;
const COLUMNS: usize = 2048;

pub(super) struct Matcher<'a> {
    concepts: &'a Concepts,
    /// Two sentences, and which concepts of each the other has.
    remembered: Vec<([usize; 2], [Mask; 2])>,
}

impl Matcher<'_> {
    /// The log of how much likelier what is shared is of a translation than by chance.
    #[inline]
    pub(super) fn evidence(&mut self, spans: &[Range<usize>; 2]) -> f32 {
        let mut found = [[0; 4]; 2];
        for (row, source) in spans[0].clone().enumerate() {
            for (column, target) in spans[1].clone().enumerate() {
                let masks = self.shared([source, target]);
                (found[0][row], found[1][column]) =
                    (found[0][row] | masks[0], found[1][column] | masks[1]);
            }
        }
        let (Concepts { sentences, scores, totals, .. }, mut sum) = (self.concepts, 0.0);
        for side in 0..2 {
            // The more text there is to find a concept in, the less it means.
            let size = || {
                totals[1 - side][spans[1 - side].clone()].iter().map(|total| total[1]).sum::<f32>()
            };
            let dilution = if found[side] == [0; 4] { 0.0 } else { size().max(0.3).ln() };
            for (sentence, mut mask) in spans[side].clone().zip(found[side]) {
                sum += totals[side][sentence][0];
                while mask != 0 {
                    let concept = sentences[side][sentence][mask.trailing_zeros() as usize];
                    sum += (scores[side][concept as usize][0] - dilution).max(0.0);
                    mask &= mask - 1;
                }
            }
        }
        WEIGHT * sum
    }

    #[inline]
    fn shared(&mut self, pair: [usize; 2]) -> [Mask; 2] {
        let (known, masks) = &mut self.remembered[pair[0] % ROWS * COLUMNS + pair[1] % COLUMNS];
        if *known != pair {
            let [source, target] = [0, 1].map(|side| &self.concepts.sentences[side][pair[side]]);
            let (mut row, mut column) = (0, 0);
            (*known, *masks) = (pair, [0; 2]);
            while let Some((first, second)) = source.get(row).zip(target.get(column)) {
                let same = Mask::from(first == second);
                *masks = [masks[0] | same << row, masks[1] | same << column];
                (row, column) =
                    (row + usize::from(first <= second), column + usize::from(second <= first));
            }
        }
        *masks
    }
}

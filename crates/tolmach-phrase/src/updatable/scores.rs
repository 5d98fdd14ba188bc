//! The scores of a source phrase's translations, from the table's counts and a sample's together.

use smallvec::SmallVec;
use tolmach_core::{Link, PhrasePair, WordId, floored_ln};

use super::View;
use super::counts::{Counted, LONGEST_COUNTED, NULL};
use super::sample::{Found, Sample};

/// The columns of [`Table::TRANSLATION`](crate::Table::TRANSLATION), where f is the source.
const F_GIVEN_E: usize = 0;
const LEXICAL_F_GIVEN_E: usize = 1;
const E_GIVEN_F: usize = 2;
const LEXICAL_E_GIVEN_F: usize = 3;

/// A less probable translation is not worth scoring, unless the table has it.
const LEAST_PROBABILITY: f32 = 0.01;

/// A new pair of about the weight of one training pair is most likely an error of alignment if its two
/// lexical weights together are under this, as a logarithm for each target word.
const LIGHT: f32 = 1.5;
const LEAST_LEXICAL: f32 = -4.0;

/// Unlinked source words at its edges make a target phrase part of several pairs at each occurrence.
const PAIRS_PER_OCCURRENCE: f32 = 3.0;

type Scores = SmallVec<[f32; 20]>;

impl View<'_> {
    /// How often the source phrase of these pairs was extracted in training.
    pub(super) fn source_count(&self, trained: &[PhrasePair]) -> f32 {
        let scores = trained.first().and_then(|pair| pair.scores(0..self.table.width));
        scores.map_or(0.0, |scores| (scores[self.table.count_column] - scores[E_GIVEN_F]).exp())
    }

    /// The table's `trained` pairs and the sample's, as if they had been counted together.
    pub(super) fn merged(&self, trained: Vec<PhrasePair>, sample: &Sample<'_>) -> Vec<PhrasePair> {
        let scores_of =
            |pair: &PhrasePair| Some(Scores::from_slice(pair.scores(0..self.table.width)?));
        let before = self.source_count(&trained);
        let total = before + sample.weight;
        let learned = |found: &Found<'_>| {
            let same = trained.iter().find(|pair| pair.target() == found.target);
            let scores = || self.scores(found, same.and_then(scores_of), total, sample.share);
            match same {
                Some(same) => {
                    Some(PhrasePair::new(found.target, scores(), same.links().iter().copied()))
                }
                None if found.weight < LEAST_PROBABILITY * total => None,
                None => {
                    let (scores, is_new_word) =
                        (scores(), trained.is_empty() && found.latest.1.spans()[0].len() == 1);
                    let lexical = (scores[LEXICAL_F_GIVEN_E] + scores[LEXICAL_E_GIVEN_F])
                        / found.target.len() as f32;
                    let is_sound = found.weight >= LIGHT || lexical > LEAST_LEXICAL;
                    (is_sound || is_new_word).then(|| self.new_pair(found, scores))
                }
            }
        };
        let mut pairs = Vec::from_iter(sample.found.iter().filter_map(learned));
        let dilution = floored_ln(before / total);
        let diluted = |pair: &PhrasePair| {
            let mut scores = scores_of(pair)?;
            scores[E_GIVEN_F] += dilution;
            Some(PhrasePair::new(pair.target(), scores, pair.links().iter().copied()))
        };
        let is_unseen =
            |pair: &&PhrasePair| sample.found.iter().all(|own| own.target != pair.target());
        pairs.extend(trained.iter().filter(is_unseen).filter_map(diluted));
        pairs
    }

    /// `total` is the weighted count of the source phrase, of whose places the sample has this `share`.
    fn scores(&self, found: &Found<'_>, trained: Option<Scores>, total: f32, share: f32) -> Scores {
        let count_column = self.table.count_column;
        let before = trained.as_ref().map_or(0.0, |scores| scores[count_column].exp());
        let target_before = match &trained {
            Some(scores) => before / scores[F_GIVEN_E].exp(),
            None => target_count(found.target, |key| self.table.counts.get(key)),
        };
        let target_since = target_count(found.target, |key| self.corpus.count(key));
        let elsewhere = (share * target_since - found.count as f32).max(0.0);
        let (count, mut scores) = (before + found.weight, Scores::from_elem(0.0, self.table.width));

        let mut events = &found.events[..];
        for (statistic, columns) in self.table.statistics.iter().zip(&self.table.columns) {
            let own = events.split_off(..statistic.events()).unwrap_or_default();
            statistic.estimate(own, &mut scores[columns.clone()]);
            for column in columns.clone() {
                let earlier = trained.as_ref().map_or(0.0, |scores| before * scores[column].exp());
                scores[column] = floored_ln((earlier + found.weight * scores[column]) / count);
            }
        }
        scores[F_GIVEN_E] =
            floored_ln(count / (target_before + found.weight + self.weight * elsewhere));
        scores[E_GIVEN_F] = floored_ln(count / total);
        [scores[LEXICAL_F_GIVEN_E], scores[LEXICAL_E_GIVEN_F]] = match &trained {
            Some(old) if before > found.weight => [old[LEXICAL_F_GIVEN_E], old[LEXICAL_E_GIVEN_F]],
            _ => self.lexical_weights(found),
        };
        // A heavy pair is better evidence than its count says, but not as good as its weight says.
        scores[count_column] = (before + (found.count as f32 * found.weight).sqrt()).ln();
        scores
    }

    fn new_pair(&self, found: &Found<'_>, scores: Scores) -> PhrasePair {
        let vocabulary = self.table.trained.target_vocabulary();
        if found.target.iter().all(|word| word.index() < vocabulary.len()) {
            return PhrasePair::new(found.target, scores, links(found));
        }
        let tokens = Vec::from_iter(found.target.iter().map(|&word| self.word(1, word)));
        PhrasePair::from_tokens(&tokens, vocabulary, links(found)).with_scores(&scores, None)
    }

    /// The logarithms of lex(f|e) and lex(e|f).
    fn lexical_weights(&self, found: &Found<'_>) -> [f32; 2] {
        let (pair, occurrence) = found.latest;
        let words = [0, 1].map(|side| &pair.words()[side][occurrence.spans()[side].range()]);
        let links = SmallVec::<[[usize; 2]; 8]>::from_iter(
            links(found).map(|link| [link.source(), link.target()]),
        );
        [0, 1].map(|side| {
            let factor = |at: usize| {
                let own = links.iter().filter(|link| link[side] == at);
                let (sum, count) = own.fold((0.0, 0.0), |(sum, count), &[i, j]| {
                    (sum + self.word_probability([words[0][i], words[1][j]], 1 - side), count + 1.0)
                });
                let mut unlinked = [NULL; 2];
                unlinked[side] = words[side][at];
                if count > 0.0 { sum / count } else { self.word_probability(unlinked, 1 - side) }
            };
            floored_ln((0..words[side].len()).map(factor).product())
        })
    }

    /// The probability of one word of a link, given that on the side `given`.
    #[inline]
    fn word_probability(&self, link: [WordId; 2], given: usize) -> f32 {
        let count = |counted: Counted<'_>| {
            self.table.counts.get(counted.key()) + self.weight * self.corpus.count(counted.key())
        };
        (count(Counted::Link(link)) / count(Counted::Links(given, link[given]))).min(1.0)
    }
}

/// The links of its latest occurrence, from the start of each phrase.
fn links(found: &Found<'_>) -> impl Iterator<Item = Link> {
    let (pair, [source, target]) = (found.latest.0, found.latest.1.spans());
    let first = pair.links.partition_point(|link| link.source() < source.start());
    let own = pair.links[first..].iter().take_while(move |link| link.source() < source.end());
    own.map(move |link| Link::new(link.source() - source.start(), link.target() - target.start()))
}

/// About how often `target` was extracted. Past the counted length, each word depends on the last few alone.
fn target_count(target: &[WordId], count: impl Fn(u64) -> f32) -> f32 {
    let count = |words: &[WordId]| count(Counted::Target(words).key());
    let mut estimate = count(&target[..target.len().min(LONGEST_COUNTED)]);
    for words in target.windows(LONGEST_COUNTED).skip(1) {
        if estimate > 0.0 {
            estimate *= count(words) / count(&words[..LONGEST_COUNTED - 1]).max(1.0);
        }
    }
    PAIRS_PER_OCCURRENCE * estimate
}

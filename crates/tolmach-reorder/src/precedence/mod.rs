//! Learnt pre-ordering, as a preference that the search weighs against the other features.
//!
//! A classifier says of each two source words which is translated first (Tromble and Eisner, 2009).
//! A hypothesis pays for a pair as soon as it translates one of the two, and only if that is the less
//! likely order. So a wrong jump is charged at once, and the rest of a good path costs nothing.

mod features;
mod train;

use std::sync::Arc;

use tolmach_core::{
    Coverage, Feature, Request, SearchFeature, SearchScorer, Span, Step, Tagger, Tally,
    TranslationOption,
};
use tolmach_io::{Array, ModelFile, ModelWriter};

use crate::Error;
use crate::source_words::SourceWords;
use features::{REACH, Sentence};

/// A model of which of two source words, at most 16 apart, is translated first.
///
/// As a feature it has two values, each summed over the pairs of words in different phrases that come
/// in their less likely order: the log odds of that order, and its probability less the other's.
#[derive(Clone, Debug)]
pub struct Precedence {
    words: SourceWords,
    /// By the hash of a feature. Their number is a power of two.
    weights: Array<f32>,
}

impl Precedence {
    /// Takes tags from `tagger` for any request that has none of its own.
    #[must_use]
    pub fn with_tagger(self, tagger: Arc<dyn Tagger>) -> Self {
        Self { words: self.words.with_tagger(tagger), ..self }
    }

    /// For each word, the log odds that it is translated before each of the next 16.
    #[must_use]
    pub fn predict(&self, request: &Request<'_>) -> Vec<Vec<f32>> {
        let (sentence, mut found) = (Sentence::new(&self.words.of_request(request)), Vec::new());
        let of_word = |first: usize| {
            let log_odds = |second: usize| {
                sentence.features(first, second, self.weights.len() - 1, &mut found);
                found.iter().map(|&feature| self.weights[feature]).sum::<f32>()
            };
            (first + 1..sentence.len()).take(REACH).map(log_odds).collect()
        };
        (0..sentence.len()).map(of_word).collect()
    }

    /// Adds the model, but not its tagger, to a model file, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        self.words.write_to(writer, name);
        writer.array(&format!("{name}/weights"), &self.weights);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// [`Error::Io`] if a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let weights: Array<f32> = file.array(&format!("{name}/weights"))?;
        if !weights.len().is_power_of_two() {
            return Err(file.invalid(name).into());
        }
        Ok(Self { words: SourceWords::read_from(file, name)?, weights })
    }
}

impl Feature for Precedence {
    fn name(&self) -> &str {
        "precedence"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.15, 0.2]
    }
}

impl SearchFeature for Precedence {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        let later = self.predict(request);
        let running_sums = |word: usize| {
            let mut sums = [[0.0; 2]; 2 * REACH + 2];
            for index in 0..=2 * REACH {
                let log_odds = match (word + index).checked_sub(REACH) {
                    Some(other) if other < word => -later[other][word - other - 1],
                    Some(other) if other > word => {
                        later[word].get(other - word - 1).copied().unwrap_or(0.0)
                    }
                    _ => 0.0,
                };
                let loss = log_odds.min(0.0);
                sums[index + 1] = [sums[index][0] + loss, sums[index][1] + (loss / 2.0).tanh()];
            }
            sums
        };
        Costs((0..later.len()).map(running_sums).collect())
    }
}

/// For each word, the running sums of both values for translating it before each word within reach.
struct Costs(Vec<[[f32; 2]; 2 * REACH + 2]>);

impl Costs {
    #[inline]
    fn add(&self, span: Span, coverage: Coverage, tally: &mut impl Tally) {
        let mut total = [0.0; 2];
        for gap in coverage.gaps(self.0.len()) {
            for (word, sums) in span.range().zip(&self.0[span.range()]) {
                let [start, end] = [gap.start(), gap.end()]
                    .map(|at| sums[(at + REACH).saturating_sub(word).min(2 * REACH + 1)]);
                total = [total[0] + end[0] - start[0], total[1] + end[1] - start[1]];
            }
        }
        tally.add(0, total[0]);
        tally.add(1, total[1]);
    }
}

impl SearchScorer for Costs {
    type State = ();

    fn start(&self) {}

    fn extend(&mut self, (): (), step: &Step<'_>, tally: &mut impl Tally) {
        self.add(step.option.span, step.coverage, tally);
    }

    /// The cost does not depend on the hypothesis or the translation, so it is found once for a span.
    fn foresee(&self, span: Span, coverage: Coverage, tally: &mut impl Tally) {
        self.add(span, coverage, tally);
    }
}

#[cfg(test)]
mod tests {
    use tolmach_core::{Bitext, Monitor, PhrasePair};

    use super::*;
    use crate::LinkedText;

    /// The verb comes last in the source, and second in the target.
    fn model() -> Precedence {
        let source =
            |n: usize| format!("s{} {}v{}", n % 5, format!("o{} ", n % 7).repeat(1 + n % 3), n % 4);
        let bitext = Bitext::from_tokenized((0..300).map(|n| (source(n), "x ".repeat(3 + n % 3))));
        let links = ["0-0 1-2 2-1", "0-0 1-2 2-3 3-1", "0-0 1-2 2-3 3-4 4-1"].repeat(100);
        let links = Vec::from_iter(links.iter().map(|own| own.parse().unwrap()));
        Precedence::train(&LinkedText::new(&bitext, &links).unwrap(), &Monitor::default()).unwrap()
    }

    #[test]
    fn the_verb_comes_before_any_number_of_objects() {
        let odds = model().predict(&Request::new(&["s1", "o2", "o3", "o2", "o6", "v0"]));
        assert!(odds[0].iter().all(|&own| own > 1.0), "{odds:?}");
        assert!(odds[1..5].iter().all(|later| later[later.len() - 1] < 0.0), "{odds:?}");
    }

    #[test]
    fn a_path_pays_for_each_pair_in_its_less_likely_order() {
        let (model, tokens, pair) =
            (model(), ["s1", "o2", "v3", "new"].repeat(10), PhrasePair::default());
        let request = Request::new(&tokens);
        let odds = model.predict(&request);
        for stride in [1, 3, 7, 19] {
            let phrases = Vec::from_iter((0..20).map(|step| step * stride % 20));
            let (mut scorer, mut coverage, mut found) =
                (model.scorer(&request, &[]), Coverage::default(), [0.0; 2]);
            let mut state = scorer.start();
            for span in phrases.iter().map(|phrase| Span::new(2 * phrase, 2 * phrase + 2)) {
                coverage = coverage.with(span).unwrap();
                let step = Step::new(TranslationOption::new(span, &pair), 0, coverage);
                state = scorer.extend(state, &step, &mut &mut found[..]);
            }
            let (turn, mut expected) =
                (|word: usize| phrases.iter().position(|&own| own == word / 2), [0.0; 2]);
            for (first, later) in odds.iter().enumerate() {
                for (second, &odds) in (first + 1..).zip(later) {
                    if turn(first) != turn(second) && (turn(first) < turn(second)) != (odds > 0.0) {
                        let likelier = 1.0 / (1.0 + (-odds.abs()).exp());
                        expected = [expected[0] - odds.abs(), expected[1] + 1.0 - 2.0 * likelier];
                    }
                }
            }
            assert!(
                found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 0.01),
                "{found:?} {expected:?}"
            );
        }
    }
}

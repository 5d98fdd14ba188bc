//! Linking a function word that has no translation to the translation of its neighbour.
//!
//! An article or a preposition often has no word of its own in the other language, and belongs with
//! the word that it introduces. In a language with postpositions, it belongs with the word before.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tolmach_core::{Bitext, Merge, Monitor, Text, WordId};
use tolmach_io::reduce::{Shards, Step};

use crate::Error;
use crate::grid::Grid;
use crate::lexicon::Stems;

/// A function word makes up more than this share of the text.
const LEAST_SHARE: f32 = 0.002;

/// The function words of one language.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct FunctionWords {
    /// By stem, from 0 to 1: how much it needs a neighbour. Rarer stems have 0.
    strengths: Vec<f32>,
    /// Whether that neighbour comes before it.
    lean_back: bool,
}

pub(crate) fn is_word(token: &str) -> bool {
    token.starts_with(char::is_alphanumeric)
}

/// By stem, how often it occurs, starts a clause, and ends one; and the number of all tokens.
type Clauses = (Vec<[u64; 3]>, usize);

#[derive(Serialize, Deserialize)]
pub(crate) struct CountClauses<'a>(Cow<'a, Stems>);

impl Step for CountClauses<'_> {
    type Input = Bitext;
    type Output = [Clauses; 2];
    type Error = Error;

    fn run(&self, _: usize, bitext: Arc<Bitext>, _: &Monitor) -> Result<[Clauses; 2], Error> {
        let stemmed = self.0.apply(&bitext);
        Ok([0, 1].map(|side| stemmed.side(side)).map(|(text, stems)| count_clauses(text, stems)))
    }
}

/// `stems` has one id for each of the text's words.
fn count_clauses(text: &Text, stems: &[WordId]) -> Clauses {
    let are_words = Vec::from_iter(text.vocabulary().words().map(is_word));
    let mut counts: Vec<[u64; 3]> = Vec::new();
    for sentence in 0..text.len() {
        let mut stems = &stems[text.range(sentence)];
        for clause in text.sentence(sentence).split(|word| !are_words[word.index()]) {
            for (at, stem) in stems[..clause.len()].iter().enumerate() {
                counts.resize(counts.len().max(stem.index() + 1), [0; 3]);
                counts[stem.index()].merge([true, at == 0, at + 1 == clause.len()].map(u64::from));
            }
            stems = stems.get(clause.len() + 1..).unwrap_or_default();
        }
    }
    (counts, stems.len())
}

impl FunctionWords {
    /// Those of the source, and of the target.
    pub(crate) fn learn(
        corpus: &Shards<Bitext>,
        stems: &Stems,
        strength: f32,
        monitor: &Monitor,
    ) -> Result<[Self; 2], Error> {
        let clauses = corpus.clone().reduce(&CountClauses(Cow::Borrowed(stems)), monitor)?;
        Ok(clauses.map(|clauses| Self::new(clauses, strength)))
    }

    /// A word that needs the next one seldom comes last in a clause.
    fn new((mut counts, tokens): Clauses, strength: f32) -> Self {
        let total = |counts: &[[u64; 3]], event: usize| {
            counts.iter().map(|own| own[event]).sum::<u64>() as f32
        };
        let edge_rate = total(&counts, 1) / total(&counts, 0).max(1.0);
        let is_rare = |own: &[u64; 3]| own[0] as f32 <= LEAST_SHARE * tokens as f32;
        counts.iter_mut().filter(|own| is_rare(own)).for_each(|own| *own = [0; 3]);
        while counts.pop_if(|own| own[0] == 0).is_some() {}

        let lean_back = total(&counts, 2) > total(&counts, 1);
        let strength_of = |&[count, starts, ends]: &[u64; 3]| {
            let at_edge = if lean_back { starts } else { ends } as f32;
            strength * (1.0 - (at_edge + 1.0) / (edge_rate * count as f32 + 1.0)).max(0.0)
        };
        Self { strengths: counts.iter().map(strength_of).collect(), lean_back }
    }

    pub(crate) fn is_valid(&self) -> bool {
        self.strengths.iter().all(|strength| (0.0..=1.0).contains(strength))
    }

    /// What each link gains, in a grid that has a row for each of these words.
    fn gains(&self, tokens: &[&str], stems: &[WordId], posteriors: &Grid) -> Grid {
        let mut gains = Grid::zeros(posteriors.shape());
        // The links of the word that the next function word would belong with.
        let mut offered = vec![0.0; posteriors.shape()[1]];
        for step in 0..tokens.len() {
            let word = if self.lean_back { step } else { tokens.len() - 1 - step };
            if !is_word(tokens[word]) {
                offered.fill(0.0);
                continue;
            }
            let strength = self.strengths.get(stems[word].index()).copied().unwrap_or(0.0);
            let unlinked = (1.0 - posteriors[word].iter().sum::<f32>()).max(0.0);
            for ((gain, offered), own) in
                gains[word].iter_mut().zip(&mut offered).zip(&posteriors[word])
            {
                *gain = unlinked * strength * *offered;
                *offered = *gain + (1.0 - strength) * own;
            }
        }
        gains
    }
}

/// What each link gains from the function words of both sides.
pub(crate) fn attached(
    [source, target]: &[FunctionWords; 2],
    tokens: [&[&str]; 2],
    stems: [&[WordId]; 2],
    posteriors: &Grid,
) -> Grid {
    let of_source = source.gains(tokens[0], stems[0], posteriors);
    let of_target = target.gains(tokens[1], stems[1], &posteriors.transposed());
    Grid::from_fn(posteriors.shape(), |i, j| of_source[i][j] + of_target[j][i])
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The gains of "dog" and its article, when only "dog" has a link.
    fn gains(sentence: impl Fn(usize) -> String, tokens: [&str; 2]) -> [f32; 2] {
        let text = Text::from_tokenized((0..1000).map(sentence));
        let words = FunctionWords::new(count_clauses(&text, text.words()), 1.0);
        let stems = tokens.map(|token| text.vocabulary().id_or_unknown(token));
        let posteriors = Grid::from_fn([2, 1], |i, _| f32::from(tokens[i] == "dog"));
        let gains = words.gains(&tokens, &stems, &posteriors);
        [gains[0][0], gains[1][0]]
    }

    #[test]
    fn an_article_joins_the_noun_on_the_side_that_its_language_puts_it() {
        let before = |noun: usize| format!("the n{noun} .");
        let after = |noun: usize| format!("n{noun} the .");
        assert!(matches!(gains(before, ["the", "dog"]), [0.99..=1.0, 0.0]));
        assert!(matches!(gains(after, ["dog", "the"]), [0.0, 0.99..=1.0]));
        assert_eq!(gains(before, ["dog", "the"]), [0.0; 2]);
        assert_eq!(gains(before, [".", "dog"]), [0.0; 2]);
    }
}

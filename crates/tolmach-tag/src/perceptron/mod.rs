//! A part-of-speech tagger: an averaged perceptron (Collins, 2002) that goes from left to right.

mod clues;
mod storage;
mod train;

use tolmach_core::{Tag, Tagger, Vocabulary, WordId};
use tolmach_io::Array;

use crate::Treebank;
use clues::Clues;
pub use train::TaggerSettings;

/// Tags each word by its spelling, its neighbours, and the tags of the two before it.
#[derive(Clone, Debug)]
pub struct PerceptronTagger {
    tags: Vocabulary,
    clues: Vocabulary,
    /// By clue and then by tag.
    weights: Array<f32>,
}

impl PerceptronTagger {
    /// The percentage of a treebank's words that it tags as the treebank does.
    #[must_use]
    pub fn accuracy(&self, treebank: &Treebank) -> f64 {
        let right = treebank.words.sentences().map(|(tokens, expected)| {
            let found =
                self.tag(&tokens).into_iter().map(|tag| self.tags.word(WordId(tag.0.into())));
            found.zip(expected).filter(|&(found, expected)| found == Some(expected)).count()
        });
        100.0 * right.sum::<usize>() as f64 / treebank.len().max(1) as f64
    }
}

impl Tagger for PerceptronTagger {
    fn tag_names(&self) -> Vec<String> {
        self.tags.words().map(String::from).collect()
    }

    fn tag(&self, tokens: &[&str]) -> Vec<Tag> {
        let (mut clues, mut tags) = (Clues::new(tokens), Vec::new());
        while tags.len() < tokens.len() {
            tags.push(best_tag(clues.of_next(&tags), &self.clues, &self.weights, self.tags.len()));
        }
        tags
    }
}

fn best_tag<'a>(
    clues: impl Iterator<Item = &'a str>,
    known: &Vocabulary,
    weights: &[f32],
    tags: usize,
) -> Tag {
    let mut scores = vec![0.0; tags];
    for clue in clues.filter_map(|clue| known.id(clue)) {
        let row = &weights[clue.index() * tags..];
        scores.iter_mut().zip(row).for_each(|(score, weight)| *score += weight);
    }
    Tag((0..tags).min_by(|&a, &b| scores[b].total_cmp(&scores[a])).unwrap_or_default() as u16)
}

//! Discriminative distortion that sees both ends of a move, and the words between them.
//!
//! It scores the same walk as [`DiscriminativeDistortion`](crate::DiscriminativeDistortion). But
//! where that predicts a class of distance from one word, this chooses among the positions of the
//! sentence, so it can learn that a subject is followed by the verb however far away that is.

mod features;
mod train;

use std::sync::Arc;

use tolmach_core::{Feature, Request, SearchFeature, SearchScorer, Tagger, TranslationOption};
use tolmach_io::{Array, ModelFile, ModelWriter};

use crate::Error;
use crate::source_words::SourceWords;
use crate::walk::{MoveScores, Walk};
use features::{Choices, REACH, Sentence};
pub use train::PairwiseSettings;

/// Two log-linear models over source positions. As a feature its values are the log probability of
/// where each move came from, that of where it goes, and -1 for each linked target word.
#[derive(Clone, Debug)]
pub struct PairwiseDistortion {
    words: SourceWords,
    /// Inbound and outbound, by the hash of a feature. Their length is a power of two.
    weights: [Array<f32>; 2],
}

/// The log probability of each move within one sentence.
#[derive(Clone, Debug)]
pub struct MoveProbabilities {
    /// Inbound and outbound; by the position that is given, and then the offset to the other.
    rows: [Vec<[f32; 2 * REACH + 1]>; 2],
}

impl MoveProbabilities {
    /// ln P(`from` given `to`) and ln P(`to` given `from`). Positions run from -1 through the number
    /// of words, and a move of over 32 counts as one of 32.
    ///
    /// # Panics
    /// If a position is outside that range.
    #[inline(always)]
    #[must_use]
    pub fn of(&self, from: isize, to: isize) -> [f32; 2] {
        let (reach, [inbound, outbound]) = (REACH as isize, &self.rows);
        let offset = (to - from).clamp(-reach, reach);
        [
            inbound[(to + 1) as usize][(reach - offset) as usize],
            outbound[(from + 1) as usize][(reach + offset) as usize],
        ]
    }
}

impl MoveScores for MoveProbabilities {
    #[inline(always)]
    fn of(&self, from: isize, to: isize) -> [f32; 2] {
        Self::of(self, from, to)
    }
}

impl PairwiseDistortion {
    /// Takes tags from `tagger` for any request that has none of its own.
    #[must_use]
    pub fn with_tagger(self, tagger: Arc<dyn Tagger>) -> Self {
        Self { words: self.words.with_tagger(tagger), ..self }
    }

    /// The probabilities of the moves between a request's words.
    #[must_use]
    pub fn predict(&self, request: &Request<'_>) -> MoveProbabilities {
        let sentence = Sentence::new(&self.words.of_request(request));
        let mut choices = Choices::default();
        let rows = self.weights.each_ref().map(|weights| {
            let row = |given: usize| {
                choices.score(&sentence, given, weights);
                let mut row = [f32::MIN; 2 * REACH + 1];
                row[REACH + choices.first - given..][..choices.scores.len()]
                    .copy_from_slice(&choices.scores);
                row
            };
            (0..sentence.len()).map(row).collect()
        });
        MoveProbabilities { rows }
    }

    /// Adds both models, but not their tagger, to a model file, as sections under `name`.
    pub fn write_to<'a>(&'a self, writer: &mut ModelWriter<'a>, name: &str) {
        self.words.write_to(writer, name);
        writer.array(&format!("{name}/inbound"), &self.weights[0]);
        writer.array(&format!("{name}/outbound"), &self.weights[1]);
    }

    /// Reads what [`write_to`](Self::write_to) wrote.
    ///
    /// # Errors
    /// [`Error::Io`] if a section under `name` is missing or malformed.
    pub fn read_from(file: &ModelFile, name: &str) -> Result<Self, Error> {
        let weights: [Array<f32>; 2] =
            [file.array(&format!("{name}/inbound"))?, file.array(&format!("{name}/outbound"))?];
        if !weights.iter().all(|table| table.len().is_power_of_two()) {
            return Err(file.invalid(name).into());
        }
        Ok(Self { words: SourceWords::read_from(file, name)?, weights })
    }
}

impl Feature for PairwiseDistortion {
    fn name(&self) -> &str {
        "pairwise-distortion"
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![0.2, 0.2, -0.5]
    }
}

impl SearchFeature for PairwiseDistortion {
    fn scorer<'a>(
        &'a self,
        request: &'a Request<'a>,
        options: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Walk::new(self.predict(request), request.tokens.len(), options)
    }
}

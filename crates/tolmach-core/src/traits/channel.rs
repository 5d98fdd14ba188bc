//! Word-based models of the noisy channel, in which the target sentence E generates the source F.

use crate::{Vocabulary, WordId};

/// The probability t(f | e) that a target word e generates a source word f.
pub trait LexicalModel: Send + Sync {
    /// The words f.
    fn source_vocabulary(&self) -> &Vocabulary;

    /// The words e.
    fn target_vocabulary(&self) -> &Vocabulary;

    /// t(`source` | `target`), where `None` is the NULL word. Never 0, even for unknown words.
    fn probability(&self, source: WordId, target: Option<WordId>) -> f32;

    /// Up to `count` target words that are likeliest to generate `source`, likeliest first.
    fn candidates(&self, source: WordId, count: usize) -> Vec<WordId>;
}

/// A target word with the source positions that it generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cept<'a> {
    /// The target word.
    pub word: WordId,
    /// Source positions in rising order, at least one.
    pub generates: &'a [usize],
}

/// Where a word stands in the target sentence.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct TargetPlace {
    /// Its position, from 0.
    pub position: usize,
    /// The number of words in the sentence.
    pub length: usize,
}

/// The probability P(F, a | E) of a source sentence and its alignment, given a target sentence.
///
/// It is given as factors, so that a decoder rescores only what a step changes. All are finite
/// natural logarithms.
pub trait ChannelModel: LexicalModel {
    /// Up to `count` target words that most often generate nothing, commonest first.
    fn infertile_words(&self, count: usize) -> Vec<WordId>;

    /// The fertility factor: that `word` generates this many source words.
    fn fertility_score(&self, word: WordId, fertility: usize) -> f32;

    /// The distortion factor of a cept. `previous` is the nearest earlier cept.
    fn placement_score(
        &self,
        source: &[WordId],
        cept: Cept<'_>,
        previous: Option<Cept<'_>>,
        place: TargetPlace,
    ) -> f32;

    /// Whether [`placement_score`](Self::placement_score) looks at its `place`, as Model 3 does.
    /// If not, decoders do not keep track of it.
    fn is_positional(&self) -> bool;

    /// The factor for the number and positions of the source words that NULL generates.
    fn null_score(&self, source_length: usize, spurious: usize) -> f32;

    /// ln P(F, a | E), where `generators` gives each source word's target position.
    fn score(&self, source: &[WordId], target: &[WordId], generators: &[Option<usize>]) -> f32 {
        let mut generated = vec![Vec::new(); target.len()];
        let (mut score, mut spurious) = (0.0, 0);
        for (position, (&word, generator)) in source.iter().zip(generators).enumerate() {
            let generator = generator.filter(|&generator| generator < target.len());
            score += self.probability(word, generator.map(|generator| target[generator])).ln();
            match generator {
                Some(generator) => generated[generator].push(position),
                None => spurious += 1,
            }
        }
        let mut previous = None;
        for (position, (&word, generates)) in target.iter().zip(&generated).enumerate() {
            score += self.fertility_score(word, generates.len());
            if !generates.is_empty() {
                let (cept, length) = (Cept { word, generates }, target.len());
                score +=
                    self.placement_score(source, cept, previous, TargetPlace { position, length });
                previous = Some(cept);
            }
        }
        score + self.null_score(source.len(), spurious)
    }
}

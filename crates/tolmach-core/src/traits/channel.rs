//! Word-based models of the noisy channel, in which the target sentence E generates the source F.

use crate::{Vocabulary, WordId};

/// What is t(f | e), the probability that a target word gives a source word?
pub trait LexicalModel: Send + Sync {
    /// The words f.
    fn source_vocabulary(&self) -> &Vocabulary;

    /// The words e.
    fn target_vocabulary(&self) -> &Vocabulary;

    /// t(`source` | `target`), where `None` is the NULL word. Never 0, even for unknown words.
    fn probability(&self, source: WordId, target: Option<WordId>) -> f32;

    /// The target words that were seen to give `source`, with t(f | e), likeliest first.
    fn candidates(&self, source: WordId) -> Vec<(WordId, f32)>;
}

/// A target word with the source positions that it generates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cept<'a> {
    /// The target word.
    pub word: WordId,
    /// Its position in the target sentence.
    pub position: usize,
    /// Source positions in rising order; none for an infertile word.
    pub generates: &'a [usize],
}

/// What is P(F, a | E)?
///
/// It is given as factors, one per target word and one for NULL, so that a decoder rescores only
/// what a step changes. All are natural logarithms.
pub trait ChannelModel: LexicalModel {
    /// The fertility, translation and distortion factors of one target word.
    ///
    /// `previous` is the nearest earlier cept that generates anything.
    fn cept_score(
        &self,
        source: &[WordId],
        cept: Cept<'_>,
        previous: Option<Cept<'_>>,
        target_length: usize,
    ) -> f32;

    /// The factor for the source positions that NULL generates.
    fn null_score(&self, source: &[WordId], spurious: &[usize]) -> f32;

    /// ln P(F, a | E), where `generators` gives each source word's target position.
    fn score(&self, source: &[WordId], target: &[WordId], generators: &[Option<usize>]) -> f32 {
        let generated_by = |generator: Option<usize>| -> Vec<usize> {
            (0..generators.len()).filter(|&position| generators[position] == generator).collect()
        };
        let generated: Vec<_> = (0..target.len()).map(Some).map(generated_by).collect();
        let mut score = self.null_score(source, &generated_by(None));
        let mut previous = None;
        for (position, (&word, generates)) in target.iter().zip(&generated).enumerate() {
            let cept = Cept { word, position, generates };
            score += self.cept_score(source, cept, previous, target.len());
            if !generates.is_empty() {
                previous = Some(cept);
            }
        }
        score
    }
}

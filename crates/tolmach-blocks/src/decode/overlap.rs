//! What two overlapping blocks both say, and the adhesion factors that correct for it.

use smallvec::SmallVec;
use tolmach_core::{WordId, floored_ln};

use super::{Adhesion, AdhesionSide, BlockDecoder};
use crate::model::Dictionary;

/// Synonyms are among this many best translations of a source word.
const SYNONYMS: usize = 3;

/// A synonym is at least this common a translation, as a share of the best one's count.
const SYNONYM_SHARE: f32 = 0.1;

/// Each doubled word's position in the old block, and in the new one.
pub(super) type Doubled = SmallVec<[[usize; 2]; 4]>;

impl BlockDecoder {
    /// The words that say the same in both: where the one ends as the other begins, or else up to
    /// one for each shared source word, wherever they are.
    ///
    /// Each block has source words that the other lacks, so each must keep a word of its own.
    pub(super) fn doubled(&self, open: &[WordId], new: &[WordId], shared: &[WordId]) -> Doubled {
        let (most, mut doubled) = (open.len().min(new.len()).saturating_sub(1), Doubled::new());
        if shared.is_empty() {
            return doubled;
        }
        if let Some(count) = (1..=most).rfind(|&count| open.ends_with(&new[..count])) {
            return (0..count).map(|at| [open.len() - count + at, at]).collect();
        }
        for allows_synonyms in [false, true].into_iter().take(1 + usize::from(self.search.synonyms))
        {
            for (at, &word) in new.iter().enumerate() {
                let is_twin = |&old: &usize| {
                    doubled.iter().all(|taken| taken[0] != old && taken[1] != at)
                        && (open[old] == word
                            || allows_synonyms && self.are_synonyms([open[old], word], shared))
                };
                if doubled.len() < most.min(shared.len())
                    && let Some(old) = (0..open.len()).rfind(is_twin)
                {
                    doubled.push([old, at]);
                }
            }
        }
        doubled
    }

    /// Synonyms take each other's place. Two translations that go side by side, as `is` and `very`
    /// do, are only neighbours.
    fn are_synonyms(&self, [first, second]: [WordId; 2], shared: &[WordId]) -> bool {
        let translates_both = |source: &WordId| {
            let all = self.model.source.translations(source.0);
            let least = SYNONYM_SHARE * all.first().map_or(0.0, |best| best.count);
            let best = all.iter().take(SYNONYMS).filter(|partner| partner.count >= least);
            best.filter(|partner| [first, second].contains(&WordId(partner.block))).count() == 2
        };
        shared.iter().any(translates_both)
            && [[first, second], [second, first]]
                .iter()
                .all(|run| self.model.target().block(run).is_none())
    }

    /// The log of the factors for the `shared` source words, and the target words that are `doubled`.
    pub(super) fn adhesion(&self, shared: &[WordId], doubled: &[WordId]) -> f32 {
        let by_word = |kind: usize| {
            let sum = |dictionary: &Dictionary, words: &[WordId]| -> f32 {
                let factors = words.iter().filter_map(|word| dictionary.adhesion.get(word.index()));
                factors.map(|both| both[kind]).sum()
            };
            [sum(self.model.source(), shared), sum(self.model.target(), doubled)]
        };
        let [source, target] = match self.search.adhesion {
            _ if shared.is_empty() => return 0.0,
            Adhesion::None => return 0.0,
            Adhesion::Global => by_word(0),
            Adhesion::Local => by_word(1),
            Adhesion::Conditional => self
                .model
                .probabilities(shared, doubled)
                .map_or([0.0; 2], |both| both.map(|one| -floored_ln(one))),
        };
        match self.search.adhesion_side {
            AdhesionSide::Source => source,
            AdhesionSide::Target => target,
            AdhesionSide::Both => source + target,
        }
    }
}

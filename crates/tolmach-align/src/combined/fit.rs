//! Fitting the classifier to reference links.

use tolmach_core::{Bitext, GoldAlignment, Monitor};

use super::CombinedAligner;
use super::features::{FEATURES, LOG_ODDS_SCALE, candidates};
use crate::Error;
use crate::logistic::{Logistic, Ridge};

const NEWTON_STEPS: usize = 15;

/// With few reference links, the classifier stays near to the confidence that it would replace.
const RIDGE: Ridge<FEATURES> = {
    let mut centre = [0.0; FEATURES];
    centre[0] = LOG_ODDS_SCALE as f64;
    Ridge { strength: 1.0, centre }
};

impl CombinedAligner {
    /// Learns to weigh its evidence from the reference links of some pairs, and so takes on their
    /// conventions. About 100 pairs are enough. They should be in the corpus that the [`Aligner`]
    /// learned from, if the pairs to align are.
    ///
    /// Links that are only possible teach it nothing, and nor does a pair with no links.
    ///
    /// # Errors
    /// [`Error::Gold`] if the links do not fit the pairs, or none is sure; [`Error::Cancelled`] if
    /// the monitor cancels.
    ///
    /// [`Aligner`]: crate::Aligner
    pub fn fitted(
        self,
        pairs: &Bitext,
        gold: &[GoldAlignment],
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let links = Vec::from_iter(gold.iter().map(|gold| gold.possible().clone()));
        pairs.check_links(&links).map_err(|problem| Error::Gold(problem.to_string()))?;
        if gold.iter().all(|gold| gold.sure().is_empty()) {
            return Err(Error::Gold("there are no sure links to learn from".to_owned()));
        }
        monitor.stage("Fitting to the reference links", pairs.len())?;
        let mut examples = Vec::new();
        for batch in Self::batches(pairs) {
            let found = self.map_pieces(pairs, batch.clone(), |piece, words, similarity| {
                let (gold, [source_start, target_start]) = (&gold[piece.pair], piece.starts());
                let mut found = candidates(&self.aligner, words, similarity);
                found.retain(|_| !gold.possible().is_empty());
                let labelled = found.into_iter().filter_map(|(link, features)| {
                    let link = link.shifted(source_start, target_start);
                    let is_sure = gold.sure().contains(link);
                    (is_sure || !gold.possible().contains(link)).then_some((features, is_sure))
                });
                labelled.collect()
            });
            examples.extend(found.into_iter().flatten());
            monitor.advance(batch.len())?;
        }
        // From zero, where the curvature is greatest, Newton's steps do not overshoot.
        let mut classifier = Logistic { weights: [0.0; FEATURES] };
        for _ in 0..NEWTON_STEPS {
            monitor.check()?;
            let weighted = examples.iter().map(|(own, is_sure)| (own, f64::from(*is_sure), 1.0));
            classifier.step(weighted, 0.0, &RIDGE);
        }
        Ok(Self { classifier: Some(classifier), ..self })
    }
}

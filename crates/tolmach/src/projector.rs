//! Carrying tags over to translations that were made elsewhere.

use std::fmt;

use tolmach_align::{AlignerSettings, AlignerTrainer};
use tolmach_core::{Bitext, Monitor, WordAligner};
use tolmach_corpus::{Lines, ParallelCorpus, UnicodeTokenizer};
use tolmach_document::{alignment_words, project_tags};

use crate::{Error, train_aligner};

/// Puts a sentence's tags around the matching words of any translation of it.
///
/// ```
/// use tolmach::{Monitor, ParallelCorpus, TagProjector};
///
/// let pairs = [("Le chat dort.", "The cat sleeps."), ("Le chien dort.", "The dog sleeps."), ("Le chat mange.", "The cat eats.")];
/// let projector = TagProjector::train(&[&ParallelCorpus::from_pairs(pairs)], &Monitor::default())?;
/// assert_eq!(projector.project("Le <b>chien</b> mange.", "The dog eats."), "The <b>dog</b> eats.");
/// # Ok::<(), tolmach::Error>(())
/// ```
pub struct TagProjector(Box<dyn WordAligner>);

impl TagProjector {
    /// Uses an aligner of lower-cased words, as the [`UnicodeTokenizer`] cuts them.
    pub fn new(aligner: impl WordAligner + 'static) -> Self {
        Self(Box::new(aligner))
    }

    /// Trains the default aligner on raw sentence pairs, which may have tags.
    ///
    /// # Errors
    /// If there are no pairs, or the work is cancelled.
    pub fn train(corpora: &[&ParallelCorpus], monitor: &Monitor) -> Result<Self, Error> {
        let words = |lines: &Lines| {
            lines.to_text(|line, text| text.push(alignment_words(line, &UnicodeTokenizer)))
        };
        let mut bitext = Bitext::default();
        for corpus in corpora {
            Bitext::new(words(corpus.source()), words(corpus.target()))
                .iter()
                .for_each(|own| bitext.append(own));
        }
        let trainer =
            AlignerTrainer::new(AlignerSettings::unrefined()).with_monitor(monitor.clone());
        Ok(Self::new(train_aligner(trainer, &bitext)?))
    }

    /// `translation` with each tag of `source` once, nested as it is there.
    #[must_use]
    pub fn project(&self, source: &str, translation: &str) -> String {
        project_tags(source, translation, &UnicodeTokenizer, &*self.0)
    }
}

impl fmt::Debug for TagProjector {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("TagProjector").finish_non_exhaustive()
    }
}

//! One more round of EM on a trained aligner, in its two halves.

use std::borrow::Cow;

use tolmach_core::{Bitext, Monitor};
use tolmach_io::reduce::Step;

use super::counts::ExpectedCounts;
use super::prior::Prior;
use super::rounds::Progress;
use super::stemmed::StemPairs;
use crate::aligner::Parameters;
use crate::{Aligner, AlignerSettings, Error, Model};

impl Aligner {
    /// The E-step of its last model, on the pairs that pass the filter of `settings`.
    ///
    /// ```
    /// use tolmach_align::core::Merge;
    /// use tolmach_align::{Aligner, AlignerSettings, Bitext, Monitor};
    ///
    /// let bitext = Bitext::from_tokenized([("das haus", "the house"), ("das buch", "the book")]);
    /// let (settings, monitor) = (&AlignerSettings::default(), &Monitor::default());
    /// let aligner = Aligner::train(&bitext, settings, monitor)?;
    ///
    /// let mut counts = aligner.expected_counts(&bitext.select(&[1]), settings, monitor)?;
    /// counts.merge(aligner.expected_counts(&bitext.select(&[0]), settings, monitor)?);
    /// assert_eq!(counts, aligner.expected_counts(&bitext, settings, monitor)?);
    /// let next = aligner.reestimated(counts, settings)?;
    /// assert_eq!(next.history().len(), aligner.history().len() + 1);
    /// # Ok::<(), tolmach_align::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn expected_counts(
        &self,
        bitext: &Bitext,
        settings: &AlignerSettings,
        monitor: &Monitor,
    ) -> Result<ExpectedCounts, Error> {
        let stem_pairs = StemPairs {
            stems: Cow::Borrowed(&self.stems),
            filter: settings.filter.clone(),
            cognate_boost: self.refined.cognate_boost,
            given_links: Cow::default(),
            sample_step: 1,
            kept_before: None,
        };
        let pairs = stem_pairs.stem(0, bitext)?.into();
        self.progress().expectation(self.model() == Model::Joint, settings).run(0, pairs, monitor)
    }

    /// The M-step, with the smoothing and sparsity of `settings` and no prior counts. It learns no new
    /// words or pairs of words, and leaves any ensemble as it is.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings are invalid, or `counts` are another aligner's.
    pub fn reestimated(
        &self,
        counts: ExpectedCounts,
        settings: &AlignerSettings,
    ) -> Result<Self, Error> {
        settings.check()?;
        let progress = self.progress();
        let own = progress.expectation(self.model() == Model::Joint, settings).no_counts();
        if counts.sizes() != own.sizes() {
            return Err(Error::Settings("the expected counts are another aligner's".to_owned()));
        }
        let Progress { lexicon, positions, history } =
            progress.maximized(self.model(), counts, &Prior::default(), settings);
        let mut next = self.clone();
        next.parameters = Parameters { lexicon, positions, history, ..next.parameters };
        Ok(next)
    }

    fn progress(&self) -> Progress {
        let Parameters { lexicon, positions, history, .. } = self.parameters.clone();
        Progress { lexicon, positions, history }
    }
}

//! The builder that says what to train.

use tolmach_core::{Alignment, Bitext, Monitor, Tagger};
use tolmach_io::reduce::Checkpoints;

use crate::AlignerSettings;
use crate::positions::{Positions, Seeded};

/// The most that one count can be in fixed point.
const MOST_LINKS: f32 = 1.6e7;

/// Trains an [`Aligner`](crate::Aligner) with more than settings: a monitor, a dictionary, some links, word classes
/// or jumps.
#[derive(Default)]
pub struct AlignerTrainer<'a> {
    pub(super) settings: AlignerSettings,
    pub(super) monitor: Monitor,
    pub(super) dictionary: Bitext,
    /// For the dictionary's entries, if they have counts of their own.
    pub(super) counts: Vec<f32>,
    pub(super) partial_links: Vec<Alignment>,
    pub(super) taggers: Option<[&'a dyn Tagger; 2]>,
    pub(super) first_positions: Option<[Positions; 2]>,
    pub(super) checkpoints: Checkpoints,
}

impl<'a> AlignerTrainer<'a> {
    /// A trainer with these settings.
    #[must_use]
    pub fn new(settings: AlignerSettings) -> Self {
        Self { settings, ..Self::default() }
    }

    /// Reports progress, warnings and each iteration's likelihood to `monitor`, which can cancel.
    #[must_use]
    pub fn with_monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Favours these pairs of words or short phrases, whether or not the corpus has them.
    #[must_use]
    pub fn with_dictionary(self, dictionary: Bitext) -> Self {
        Self { dictionary, counts: Vec::new(), ..self }
    }

    /// Starts from these counts of links between a source and a target word, such as those of a larger
    /// corpus. They take the place of a dictionary. A count that is not above 0 is left out.
    #[must_use]
    pub fn with_link_counts<'w>(
        self,
        links: impl IntoIterator<Item = (&'w str, &'w str, f32)>,
    ) -> Self {
        let (mut dictionary, mut counts) = (Bitext::default(), Vec::new());
        for (source, target, count) in links.into_iter().filter(|link| link.2 > 0.0) {
            dictionary.push([source], [target]);
            counts.push(count.min(MOST_LINKS));
        }
        Self { dictionary, counts, ..self }
    }

    /// Takes these links as all but certain while it learns. There is a set for each of the corpus's
    /// first pairs, and a set need not be complete.
    #[must_use]
    pub fn with_partial_links(self, partial_links: Vec<Alignment>) -> Self {
        Self { partial_links, ..self }
    }

    /// Gives Model 4 its word classes, of which it tells 64 apart. Without them, the commonest
    /// words have a class each and all others share one.
    #[must_use]
    pub fn with_classes(self, source: &'a dyn Tagger, target: &'a dyn Tagger) -> Self {
        Self { taggers: Some([source, target]), ..self }
    }

    /// Makes the Model 1 stage that the schedule starts with prefer likely jumps. `probability`
    /// takes the source's length, and a link's target position less its source position.
    #[must_use]
    pub fn with_jumps(self, probability: impl Fn(usize, isize) -> f64) -> Self {
        self.starting_from(Seeded::both_ways(probability).map(Positions::Seeded))
    }

    /// Saves the parameters after each iteration, and resumes from them if the corpus and the settings
    /// are the same. [Clear](Checkpoints::clear) them once the result is safe.
    #[must_use]
    pub fn with_checkpoints(self, checkpoints: Checkpoints) -> Self {
        Self { checkpoints, ..self }
    }

    pub(crate) fn starting_from(self, positions: [Positions; 2]) -> Self {
        Self { first_positions: Some(positions), ..self }
    }

    /// The settings.
    #[must_use]
    pub fn settings(&self) -> &AlignerSettings {
        &self.settings
    }

    /// The monitor.
    #[must_use]
    pub fn monitor(&self) -> &Monitor {
        &self.monitor
    }
}

impl std::fmt::Debug for AlignerTrainer<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("AlignerTrainer").field("settings", &self.settings).finish_non_exhaustive()
    }
}

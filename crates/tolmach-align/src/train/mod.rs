//! Expectation-maximisation through a schedule of models.

mod expect;
mod maximize;
mod prior;
mod rounds;

use tolmach_core::{Bitext, Monitor, Tagger};
use tolmach_io::Thousands;

use crate::lexicon::{Pairs, SentencePair, Stems};
use crate::positions::{CLASSES, Positions, Seeded};
use crate::{Aligner, AlignerSettings, Error, Model};
use prior::Prior;

impl Aligner {
    /// Learns from sentence pairs alone. [`AlignerTrainer`] also takes a dictionary and classes.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](AlignerSettings::check);
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn train(
        bitext: &Bitext,
        settings: &AlignerSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        AlignerTrainer::new(settings.clone()).with_monitor(monitor.clone()).train(bitext)
    }
}

/// Trains an [`Aligner`] with more than settings: a monitor, a dictionary, word classes or jumps.
#[derive(Default)]
pub struct AlignerTrainer<'a> {
    settings: AlignerSettings,
    monitor: Monitor,
    dictionary: Bitext,
    taggers: Option<[&'a dyn Tagger; 2]>,
    first_positions: Option<[Positions; 2]>,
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
        Self { dictionary, ..self }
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

    /// Learns from sentence pairs alone, with no reference links.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](AlignerSettings::check), or jumps
    /// were given and the schedule does not start with Model 1; [`Error::Cancelled`] if the monitor
    /// cancels.
    pub fn train(&self, bitext: &Bitext) -> Result<Aligner, Error> {
        let Self { settings, monitor, dictionary, .. } = self;
        settings.check()?;
        let first_positions = match self.first_positions.clone() {
            None if settings.uniform => [Positions::Even, Positions::Even],
            None => [Positions::Uniform, Positions::Uniform],
            Some([Positions::Seeded(_), _]) if settings.schedule[0].model != Model::Ibm1 => {
                return Err(Error::Settings(
                    "jumps can seed only a schedule that starts with ibm1".to_owned(),
                ));
            }
            Some(positions) => positions,
        };
        monitor.stage("Indexing word pairs", 0)?;
        let report = settings.filter.apply(bitext);
        report.warning().inspect(|warning| monitor.warn(warning));

        let words = bitext.source().words().len() + bitext.target().words().len();
        let stem_length = settings.stem_length.unwrap_or(defaults_for(words).stem_length);
        let (stems, spellings) = Stems::learn(&[bitext, dictionary], stem_length);
        let (corpus, entries) = (stems.apply(bitext), stems.apply(dictionary));
        let mut sentences: Vec<SentencePair<'_>> =
            report.kept.iter().map(|&pair| corpus.pair(pair)).collect();
        sentences.extend((0..dictionary.len()).map(|entry| entries.pair(entry)));
        let (pairs, cooccurrences) = Pairs::cooccurring(&sentences, stems.counts());
        warn_of_full_rows(&pairs, &spellings[0], monitor);
        let (sentences, entries) = sentences.split_at(report.kept.len());

        let prior = Prior::new(&pairs, &spellings, entries, settings);
        let classes = [0, 1].map(|side| self.classes(side, &spellings[side]));
        let job =
            rounds::Job { sentences, prior, first_positions, classes, words, settings, monitor };
        Ok(Aligner::new(stems, job.run(pairs, cooccurrences)?, settings.links.clone()))
    }

    /// The class of each stem, by its commonest word, and then of unknown stems.
    fn classes(&self, side: usize, spellings: &[&str]) -> Vec<u8> {
        let class = |(rank, &word): (usize, &&str)| match self.taggers {
            Some(taggers) => taggers[side].tag(&[word]).first().map_or(0, |tag| usize::from(tag.0)),
            None => rank,
        };
        spellings
            .iter()
            .enumerate()
            .map(class)
            .chain([CLASSES])
            .map(|class| class.min(CLASSES - 1) as u8)
            .collect()
    }
}

impl std::fmt::Debug for AlignerTrainer<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_struct("AlignerTrainer").field("settings", &self.settings).finish_non_exhaustive()
    }
}

fn warn_of_full_rows(pairs: &Pairs, spellings: &[&str], monitor: &Monitor) {
    let mut full = pairs.sources().filter(|&stem| pairs.row(stem).len() == Pairs::MOST_PARTNERS);
    if let Some(word) = full.next().and_then(|stem| spellings.get(stem.index())) {
        monitor.warn(&format!(
            "a source word is paired with at most {} target words, the commonest; \
             `{word:.40}` and {} others reach that limit",
            Thousands(Pairs::MOST_PARTNERS),
            full.count()
        ));
    }
}

/// The defaults that depend on the size of the corpus.
struct SizeDefaults {
    stem_length: usize,
    threshold: f32,
}

/// `words` counts both sides. A larger corpus supports longer stems, and gives correct links higher
/// posteriors, so the threshold can be higher.
fn defaults_for(words: usize) -> SizeDefaults {
    if words < 400_000 {
        SizeDefaults { stem_length: 4, threshold: 0.45 }
    } else {
        SizeDefaults { stem_length: 5, threshold: 0.55 }
    }
}

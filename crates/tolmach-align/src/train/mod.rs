//! Expectation-maximisation through a schedule of models.

mod defaults;
mod expect;
mod maximize;
mod prior;
mod rounds;

use rayon::prelude::*;
use tolmach_core::{Alignment, Bitext, Event, Monitor, Tagger};
use tolmach_io::Thousands;

use crate::attachment::FunctionWords;
use crate::boost::Boost;
use crate::lexicon::{Pairs, SentencePair, Stems};
use crate::positions::{CLASSES, Positions, Seeded};
use crate::spelling::Spellings;
use crate::{Aligner, AlignerSettings, Error, Model};
use defaults::Fitted;
use prior::Prior;

/// How many times likelier a link is in training if the user gave it.
const GIVEN_LINK: f32 = 10_000.0;

/// The most that one count can be in fixed point.
const MOST_LINKS: f32 = 1.6e7;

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

/// Trains an [`Aligner`] with more than settings: a monitor, a dictionary, some links, word classes
/// or jumps.
#[derive(Default)]
pub struct AlignerTrainer<'a> {
    settings: AlignerSettings,
    monitor: Monitor,
    dictionary: Bitext,
    /// For the dictionary's entries, if they have counts of their own.
    counts: Vec<f32>,
    partial_links: Vec<Alignment>,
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

    /// Learns from sentence pairs, with no need for reference links.
    ///
    /// # Errors
    /// [`Error::Settings`] if the settings fail their [`check`](AlignerSettings::check), jumps were
    /// given and the schedule does not start with Model 1, or partial links do not fit the text;
    /// [`Error::Cancelled`] if the monitor cancels.
    pub fn train(&self, bitext: &Bitext) -> Result<Aligner, Error> {
        let Self { settings, monitor, .. } = self;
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

        let fitted = Fitted::new(settings, bitext, self.first_positions.is_some(), monitor)?;
        let refinement = &fitted.settings.refinement;
        let boosts = self.boosts(bitext, &report.kept, refinement.cognate_boost)?;
        let train = |stem_length: usize, monitor: &Monitor| {
            let corpus = Corpus { bitext, kept: &report.kept, boosts: &boosts, fitted: &fitted };
            self.train_member(&corpus, stem_length, &first_positions, monitor)
        };
        let mut aligner = train(fitted.stem_length, monitor)?;
        for &stem_length in &fitted.ensemble {
            monitor.report(Event::Note(&format!("again, with a stem length of {stem_length}")));
            aligner.ensemble.push(train(stem_length, &monitor.without_warnings())?);
        }
        aligner.refined.second_pass = refinement.second_pass;
        aligner.refined.cognate_boost = refinement.cognate_boost;
        aligner.refined.function_words = (fitted.attachment > 0.0).then(|| {
            let stemmed = aligner.stems.apply(bitext);
            let sides = [0, 1].map(|side| stemmed.side(side));
            sides.map(|(text, stems)| FunctionWords::learn(text, stems, fitted.attachment))
        });
        Ok(aligner)
    }

    /// The boosts of each kept pair, or an empty list if no pair has any.
    fn boosts(
        &self,
        bitext: &Bitext,
        kept: &[usize],
        cognate_boost: f32,
    ) -> Result<Vec<Vec<Boost>>, Error> {
        let given = &self.partial_links;
        if given.is_empty() && cognate_boost == 0.0 {
            return Ok(Vec::new());
        }
        let linked = bitext.select(&Vec::from_iter(0..given.len().min(bitext.len())));
        linked.check_links(given).map_err(|problem| Error::Settings(problem.to_string()))?;
        let spellings = Spellings::new(bitext);
        let boosts = |&pair: &usize| {
            let [source, target] = spellings.of(bitext.pair(pair).into());
            let mut boosts = Boost::of_cognates([&source, &target], cognate_boost);
            let links = given.get(pair).into_iter().flat_map(|links| links.iter());
            boosts.extend(links.map(|&link| Boost(link, GIVEN_LINK)));
            boosts
        };
        Ok(kept.par_iter().map(boosts).collect())
    }

    fn train_member(
        &self,
        &Corpus { bitext, kept, boosts, fitted }: &Corpus<'_>,
        stem_length: usize,
        first_positions: &[Positions; 2],
        monitor: &Monitor,
    ) -> Result<Aligner, Error> {
        let (settings, dictionary) = (&fitted.settings, &self.dictionary);
        let (stems, spellings) = Stems::learn(&[bitext, dictionary], stem_length);
        let (corpus, entries) = (stems.apply(bitext), stems.apply(dictionary));
        let mut sentences: Vec<SentencePair<'_>> =
            kept.iter().map(|&pair| corpus.pair(pair)).collect();
        sentences.extend((0..dictionary.len()).map(|entry| entries.pair(entry)));
        let (pairs, cooccurrences) = Pairs::cooccurring(&sentences, stems.counts());
        warn_of_full_rows(&pairs, &spellings[0], monitor);
        let (sentences, entries) = sentences.split_at(kept.len());

        let job = rounds::Job {
            sentences,
            boosts,
            prior: Prior::new(&pairs, &spellings, entries, &self.counts, settings),
            first_positions,
            classes: [0, 1].map(|side| self.classes(side, &spellings[side])),
            fitted,
            monitor,
        };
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

/// What all members of an ensemble learn from.
struct Corpus<'a> {
    bitext: &'a Bitext,
    kept: &'a [usize],
    boosts: &'a [Vec<Boost>],
    fitted: &'a Fitted,
}

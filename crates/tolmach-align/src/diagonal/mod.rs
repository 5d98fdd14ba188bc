//! The diagonal model with its word probabilities as a text table, as fast_align's users have it.

mod table;

use rayon::prelude::*;
use tolmach_core::{Alignment, Bitext, Link, Monitor};
use tolmach_io::{LineReader, OutputFile};

use crate::positions::Positions;
use crate::{AlignerSettings, AlignerTrainer, DiagonalSettings, Direction, Error, Model};
use table::WordTable;

/// The mean of the Poisson distribution of lengths is this much more than the ratio predicts.
const EXTRA_LENGTH: f64 = 0.05;

/// Links whose probabilities differ by less than this share are tied, and the first is taken.
const ROUNDING: f64 = 1e-6;

/// One direction of Dyer, Chahuneau and Smith's (2013) model, over whole words.
///
/// It reads and writes fast_align's tables, and with such a table gives fast_align's scores, and
/// its links but for ties. An [`Aligner`](crate::Aligner) is faster and more accurate.
///
/// ```
/// use tolmach_align::{Bitext, DiagonalAligner, DiagonalSettings, Monitor};
///
/// let bitext = Bitext::from_tokenized([("das haus", "the house"), ("das buch", "the book")]);
/// let aligner = DiagonalAligner::train(&bitext, &DiagonalSettings::default(), &Monitor::default())?;
/// let (links, log_probability) = aligner.align(&["das", "buch"], &["the", "book"]);
/// assert_eq!(links.to_string(), "0-0 1-1");
/// # Ok::<(), tolmach_align::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct DiagonalAligner {
    table: WordTable,
    settings: DiagonalSettings,
}

impl DiagonalAligner {
    /// Learns from sentence pairs alone.
    ///
    /// # Errors
    /// If a setting is out of its range, or the monitor cancels.
    pub fn train(
        bitext: &Bitext,
        settings: &DiagonalSettings,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        settings.check()?;
        let mut own = AlignerSettings::for_model(Model::Diagonal);
        own.links.direction =
            if settings.is_reverse { Direction::Reverse } else { Direction::Forward };
        own.schedule[0].iterations = settings.iterations.saturating_sub(1).max(1);
        own.stem_length = Some(0);
        (own.smoothing, own.sparsity) =
            settings.sparse_prior.map_or((0.0, 0.0), |count| (count, own.sparsity));
        let positions = [(); 2].map(|()| Positions::Diagonal(settings.into()));
        let trainer =
            AlignerTrainer::new(own).with_monitor(monitor.clone()).starting_from(positions);
        let aligner = trainer.train(bitext)?;

        let (direction, mut settings) = (usize::from(settings.is_reverse), settings.clone());
        if let Some(Positions::Diagonal(learnt)) = &aligner.parameters.positions[direction] {
            settings.tension =
                if settings.favors_diagonal { learnt.tension } else { settings.tension };
        }
        settings.length_ratio = mean_length_ratio(bitext, settings.is_reverse);
        Ok(Self { table: WordTable::of(&aligner, direction, settings.has_null), settings })
    }

    /// Reads a table from `fast_align -p` or from [`write`](Self::write), which holds no settings.
    ///
    /// # Errors
    /// If a setting is out of its range, reading fails, or a line is malformed.
    pub fn read(reader: LineReader, settings: &DiagonalSettings) -> Result<Self, Error> {
        settings.check()?;
        Ok(Self { table: WordTable::read(reader)?, settings: settings.clone() })
    }

    /// Writes lines of a given word, a generated word and the natural logarithm of its probability.
    ///
    /// A line is left out if that logarithm is below `beam` times the given word's highest.
    ///
    /// # Errors
    /// If writing fails.
    pub fn write(&self, file: &mut OutputFile, beam: f32) -> Result<(), Error> {
        Ok(self.table.write(file, |best| best.min(best * beam), |log| log.to_string())?)
    }

    /// Its settings, with the tension and the ratio of lengths that it has learnt.
    #[must_use]
    pub fn settings(&self) -> &DiagonalSettings {
        &self.settings
    }

    /// The likeliest `source-target` links, and the natural logarithm of the probability of the
    /// generated sentence.
    #[must_use]
    pub fn align(&self, source: &[&str], target: &[&str]) -> (Alignment, f64) {
        let is_reverse = self.settings.is_reverse;
        let (given, generated) = if is_reverse { (target, source) } else { (source, target) };
        let rows = Vec::from_iter(given.iter().map(|word| self.table.row(word)));
        let [null_prior, word_prior] = self.settings.priors(given.len()).map(f64::from);
        let (mut links, mut log_probability) = (Vec::new(), self.length_score(given, generated));
        let prior = DiagonalPrior::new(self.settings.used_tension().into(), given.len());
        for (position, word) in generated.iter().enumerate().filter(|_| !given.is_empty()) {
            let word = self.table.generated_id(word);
            let weights = prior.weights((position + 1) as f64 / generated.len() as f64);
            let scale = word_prior / weights.clone().sum::<f64>();
            let mut best = (null_prior * self.table.null_row().probability(word), None);
            let mut total = best.0;
            for (generator, (row, weight)) in rows.iter().zip(weights).enumerate() {
                let probability = row.probability(word) * weight * scale;
                total += probability;
                if probability > best.0 * (1.0 + ROUNDING) {
                    best = (probability, Some(generator));
                }
            }
            log_probability += total.ln();
            let link = best.1.map(|generator| Link::new(generator, position));
            links.extend(link.map(|link| if is_reverse { link.transposed() } else { link }));
        }
        (links.into_iter().collect(), log_probability)
    }

    /// As [`align`](Self::align) for every pair, in parallel.
    #[must_use]
    pub fn align_all(&self, bitext: &Bitext) -> Vec<(Alignment, f64)> {
        let align = |pair| self.align(&bitext.source().tokens(pair), &bitext.target().tokens(pair));
        (0..bitext.len()).into_par_iter().map(align).collect()
    }

    fn length_score(&self, given: &[&str], generated: &[&str]) -> f64 {
        let mean = EXTRA_LENGTH + given.len() as f64 * self.settings.length_ratio;
        (1..=generated.len()).map(|count| (mean / count as f64).ln()).sum::<f64>() - mean
    }
}

/// exp(tension i/n) for each given position i, so that a weight takes no exponential of its own.
struct DiagonalPrior {
    tension: f64,
    powers: Vec<f64>,
}

impl DiagonalPrior {
    fn new(tension: f64, given: usize) -> Self {
        let power = |position: usize| (tension * position as f64 / given as f64).exp();
        Self { tension, powers: (1..=given).map(power).collect() }
    }

    /// exp(-tension |i/n - `diagonal`|) for each i.
    fn weights(&self, diagonal: f64) -> impl Iterator<Item = f64> + Clone {
        let own = (self.tension * diagonal).exp();
        self.powers.iter().map(move |&power| power.min(own) / power.max(own))
    }
}

fn mean_length_ratio(bitext: &Bitext, is_reverse: bool) -> f64 {
    let pairs = (0..bitext.len()).map(|pair| bitext.pair(pair));
    let pairs = pairs.filter(|(source, target)| !source.is_empty() && !target.is_empty());
    let ratios = Vec::from_iter(pairs.map(|(source, target)| {
        let ratio = target.len() as f64 / source.len() as f64;
        if is_reverse { ratio.recip() } else { ratio }
    }));
    if ratios.is_empty() { 1.0 } else { ratios.iter().sum::<f64>() / ratios.len() as f64 }
}

//! Making a smaller translator from one that exists.

use tolmach_core::Monitor;
use tolmach_io::ModelFile;

use super::Translator;
use super::storage::writer_of;
use crate::Error;
use crate::component::{Part, Parts, Shrinker};
use crate::settings::default_threshold;

/// Left free within a size, because tuned weights and limits may take more bytes.
const TUNING_ROOM: usize = 512;

/// The search stops at a model that fills this share of the size.
const FULL_ENOUGH: f64 = 0.99;
const MOST_TRIALS: usize = 12;

/// Until the search has a bound on that side, it changes the threshold at most this many times over.
const WIDEST_STEP: f64 = 30.0;

/// What can be pruned shrinks about as this power of the threshold.
const USUAL_SLOPE: f64 = -0.7;

/// The model at one threshold.
struct Trial {
    parts: Vec<Part>,
    size: usize,
}

impl Translator {
    /// A compact copy: pruned, quantised and bit-packed, with the same weights and search settings.
    ///
    /// With a `max_size` in bytes, it is pruned as little as fits. Without, it is pruned as training
    /// does by default. Components that have no [shrinker](crate::component::Component::shrinker)
    /// stay as they are.
    ///
    /// # Errors
    /// [`Error::SizeTooSmall`] if it cannot be that small. Also if the file that it was opened from
    /// is damaged, a component fails to save or load, or the work is cancelled.
    pub fn shrunk(&self, max_size: Option<usize>, monitor: &Monitor) -> Result<Self, Error> {
        self.verify()?;
        monitor.stage("Shrinking", 0)?;
        let shrinker = |part: &Part| part.clone().into_shrinker(self.components());
        let shrinkers: Vec<Shrinker<Part>> = self.parts.list().iter().map(shrinker).collect();
        let trial = |threshold: f32| {
            monitor.check()?;
            let parts = Vec::from_iter(shrinkers.iter().map(|shrink| shrink(threshold)));
            let size = writer_of(&parts, &self.decoding)?.0.size() + TUNING_ROOM;
            Ok(Trial { parts, size })
        };
        let words = self.table.corpus_words();
        let Trial { parts, .. } = match max_size {
            // The first guess keeps what is worth a fifth of an occurrence in the corpus.
            Some(max_size) => fit(max_size, 0.2 / words.max(1000) as f32, trial)?,
            None => trial(default_threshold(words))?,
        };
        drop(shrinkers);
        let (writer, entries) = writer_of(&parts, &self.decoding)?;
        let file = ModelFile::from_owner(writer.to_bytes())?;
        Self::new(Parts::reload(&parts, &file, entries)?, self.decoding.clone())
    }
}

/// The largest model that the search finds within `max_size`.
fn fit(
    max_size: usize,
    first_guess: f32,
    trial: impl Fn(f32) -> Result<Trial, Error>,
) -> Result<Trial, Error> {
    let mut best = trial(f32::INFINITY)?;
    let smallest = best.size;
    if smallest > max_size {
        return Err(Error::SizeTooSmall { max_size, smallest });
    }
    // A point is the logarithms of a threshold, and of the size above the smallest.
    let log_excess = |size: f64| (size - smallest as f64).max(1.0).ln();
    let goal = log_excess(max_size as f64 * FULL_ENOUGH.midpoint(1.0));
    let (mut too_large, mut fitting, mut threshold) = (None, None, first_guess);
    for _ in 0..MOST_TRIALS {
        if best.size as f64 >= FULL_ENOUGH * max_size as f64 {
            break;
        }
        let next = trial(threshold)?;
        let point = (f64::from(threshold).ln(), log_excess(next.size as f64));
        if next.size > max_size {
            too_large = Some(point);
        } else {
            fitting = Some(point);
            best = if next.size >= best.size { next } else { best };
        }
        let step = ((goal - point.1) / USUAL_SLOPE).clamp(-WIDEST_STEP.ln(), WIDEST_STEP.ln());
        threshold = match (too_large, fitting) {
            (Some(large), Some(small)) => between(large, small, goal),
            _ => point.0 + step,
        }
        .exp() as f32;
        // So little is pruned by now that it may be possible to prune nothing.
        if too_large.is_none() && threshold < first_guess / WIDEST_STEP as f32 {
            let whole = trial(0.0)?;
            if whole.size <= max_size {
                return Ok(whole);
            }
            too_large =
                Some((f64::from(threshold).ln() - WIDEST_STEP.ln(), log_excess(whole.size as f64)));
        }
    }
    Ok(best)
}

/// Where the line through two points reaches `goal`, but not too near either.
fn between(large: (f64, f64), small: (f64, f64), goal: f64) -> f64 {
    let share = (large.1 - goal) / (large.1 - small.1);
    large.0 + (small.0 - large.0) * if share.is_nan() { 0.5 } else { share.clamp(0.05, 0.95) }
}

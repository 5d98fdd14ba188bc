//! Finding the pairs to remove from a corpus.

use std::collections::HashSet;
use std::fmt;

use serde::{Deserialize, Serialize};
use tolmach_align::{Aligner, AlignerSettings};
use tolmach_core::{Bitext, LengthFilter, Monitor};
use tolmach_corpus::{ParallelCorpus, Tokenization};

use crate::Error;

/// An aligner that learns from fewer pairs cannot tell good ones from bad.
const FEWEST_TO_ALIGN: usize = 1000;

/// Which pairs [`find_flaws`] reports.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct CleaningSettings {
    /// How text is cut into tokens. Pairs are compared by their tokens, whatever their case.
    pub tokenization: Tokenization,
    /// The limits on length.
    pub lengths: LengthFilter,
    /// Whether to keep a pair that repeats an earlier one.
    pub keep_duplicates: bool,
    /// Whether to keep a pair whose two sides are the same.
    pub keep_untranslated: bool,
    /// The least [probability](Aligner::translation_probabilities) that a pair is a translation, by an
    /// aligner of the pairs that are left, if there are 1,000. The default is 0.8, and 0 trains none.
    pub min_score: f32,
}

impl Default for CleaningSettings {
    fn default() -> Self {
        Self {
            tokenization: Tokenization::default(),
            lengths: LengthFilter::default(),
            keep_duplicates: false,
            keep_untranslated: false,
            min_score: 0.8,
        }
    }
}

impl CleaningSettings {
    /// Checks the settings, as [`find_flaws`] does first.
    ///
    /// # Errors
    /// If one is out of its range.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if !(0.0..=1.0).contains(&self.min_score) {
            "the least score must be from 0 to 1"
        } else if !(1.0..).contains(&self.lengths.max_ratio) {
            "the ratio of lengths must be at least 1"
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem.to_owned()))
    }
}

/// Why a pair should be removed. A pair gets the first reason that applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Flaw {
    /// A side has no tokens.
    Empty,
    /// A side has too many tokens.
    TooLong,
    /// One side is too many times as long as the other.
    Ratio,
    /// The two sides are the same.
    Untranslated,
    /// An earlier pair is the same.
    Duplicate,
    /// Its sentences do not seem to translate each other.
    Misaligned,
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(match self {
            Self::Empty => "empty",
            Self::TooLong => "too-long",
            Self::Ratio => "ratio",
            Self::Untranslated => "untranslated",
            Self::Duplicate => "duplicate",
            Self::Misaligned => "misaligned",
        })
    }
}

/// Each pair's flaw, if it has one.
///
/// # Errors
/// If a setting is out of range, or the work is cancelled.
pub fn find_flaws(
    corpus: &ParallelCorpus,
    settings: &CleaningSettings,
    monitor: &Monitor,
) -> Result<Vec<Option<Flaw>>, Error> {
    settings.check()?;
    monitor.stage("Tokenising", 0)?;
    let bitext = corpus.tokenize(&settings.tokenization).map_words(str::to_lowercase);
    let (report, mut flaws) = (settings.lengths.apply(&bitext), vec![None; corpus.len()]);
    for (pairs, flaw) in [
        (report.empty, Flaw::Empty),
        (report.too_long, Flaw::TooLong),
        (report.lopsided, Flaw::Ratio),
    ] {
        pairs.into_iter().for_each(|pair| flaws[pair] = Some(flaw));
    }
    let (mut seen, mut left) = (HashSet::new(), report.kept);
    for &pair in &left {
        if !settings.keep_untranslated
            && bitext.source().tokens(pair) == bitext.target().tokens(pair)
        {
            flaws[pair] = Some(Flaw::Untranslated);
        } else if !settings.keep_duplicates && !seen.insert(bitext.pair(pair)) {
            flaws[pair] = Some(Flaw::Duplicate);
        }
    }
    left.retain(|&pair| flaws[pair].is_none());
    if settings.min_score > 0.0 && left.len() < FEWEST_TO_ALIGN {
        monitor.warn("there are under 1,000 pairs, too few to tell which are misaligned");
    } else if settings.min_score > 0.0 {
        let scores = left.iter().zip(scores(&bitext.select(&left), monitor)?);
        scores
            .filter(|&(_, score)| score < settings.min_score)
            .for_each(|(&pair, _)| flaws[pair] = Some(Flaw::Misaligned));
    }
    Ok(flaws)
}

fn scores(bitext: &Bitext, monitor: &Monitor) -> Result<Vec<f32>, Error> {
    let aligner = Aligner::train(bitext, &AlignerSettings::unrefined(), monitor)?;
    Ok(aligner.translation_probabilities(bitext, monitor)?)
}

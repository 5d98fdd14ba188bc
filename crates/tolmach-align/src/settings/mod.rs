//! How to train an aligner, and how to choose its links.

mod diagonal;
mod refinement;

use std::fmt;

use serde::{Deserialize, Serialize};
use tolmach_core::LengthFilter;

use crate::{Error, Symmetrization};
pub use diagonal::DiagonalSettings;
pub use refinement::Refinement;

/// A model of how one sentence's words generate the other's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Model {
    /// An HMM in each direction, trained to agree, with jumps that depend on the word.
    #[default]
    Joint,
    /// The HMM: each word's position depends on the previous word's.
    Hmm,
    /// Model 2 with one parameter, the preference for the diagonal, as in fast_align.
    Diagonal,
    /// Word translation alone.
    Ibm1,
    /// Adds a distribution over the distance from the diagonal.
    Ibm2,
    /// Adds fertility: how many words each word gives.
    Ibm3,
    /// Places words relative to the previous word's, by word class.
    Ibm4,
}

impl Model {
    /// The usual way to train this model, from simpler ones.
    #[must_use]
    pub fn schedule(self) -> Vec<Stage> {
        let stages: &[(Self, usize)] = match self {
            Self::Joint => &[(Self::Ibm1, 2), (Self::Joint, 4)],
            Self::Hmm => &[(Self::Ibm1, 5), (Self::Hmm, 5)],
            Self::Diagonal => &[(Self::Diagonal, 4)],
            Self::Ibm1 => &[(Self::Ibm1, 5)],
            Self::Ibm2 => &[(Self::Ibm1, 5), (Self::Ibm2, 5)],
            Self::Ibm3 => &[(Self::Ibm1, 5), (Self::Hmm, 5), (Self::Ibm3, 3)],
            Self::Ibm4 => &[(Self::Ibm1, 5), (Self::Hmm, 5), (Self::Ibm3, 3), (Self::Ibm4, 3)],
        };
        stages.iter().map(|&(model, iterations)| Stage { model, iterations }).collect()
    }
}

impl fmt::Display for Model {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&format!("{self:?}").to_lowercase())
    }
}

/// Some iterations of one model, which starts from what the stage before it learned.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Stage {
    /// The model.
    pub model: Model,
    /// Its rounds of expectation-maximisation.
    pub iterations: usize,
}

/// Which way links are found. They are `source-target` in either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Direction {
    /// Both ways, and then combined.
    #[default]
    Both,
    /// Source words generate target words, so each target word has at most one link.
    Forward,
    /// Target words generate source words, so each source word has at most one link.
    Reverse,
}

impl Direction {
    /// Whether it needs the forward model, and the reverse one.
    pub(crate) fn uses(self) -> [bool; 2] {
        [self != Self::Reverse, self != Self::Forward]
    }
}

/// How to get links from a model's posterior probabilities.
///
/// With neither a threshold nor a symmetrisation, the joint model uses a threshold, the others
/// grow-diag-final-and, and one direction gives each word's likeliest link.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct LinkSettings {
    /// Which directions to use.
    pub direction: Direction,
    /// Combine each direction's likeliest links in this way.
    pub symmetrization: Option<Symmetrization>,
    /// Keep only links whose confidence is above this.
    pub threshold: Option<f32>,
}

impl LinkSettings {
    /// Checks the settings, as an aligner does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the threshold is not from 0 to 1, or a symmetrisation is set with
    /// only one direction.
    pub fn check(&self) -> Result<(), Error> {
        let problem = if self.threshold.is_some_and(|threshold| !(0.0..=1.0).contains(&threshold)) {
            "the link threshold is a probability, from 0 to 1"
        } else if self.symmetrization.is_some() && self.direction != Direction::Both {
            "symmetrising needs both directions"
        } else {
            return Ok(());
        };
        Err(Error::Settings(problem.to_owned()))
    }
}

/// How to train an [`Aligner`](crate::Aligner).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct AlignerSettings {
    /// The models to train in turn. Stages before a joint one are trained by agreement too.
    pub schedule: Vec<Stage>,
    /// How to choose links. Only the directions that this needs are trained.
    pub links: LinkSettings,
    /// Words are lower-cased and cut to this many letters, so that their forms share statistics;
    /// 0 leaves them exactly as they are. By default it grows with the corpus.
    pub stem_length: Option<usize>,
    /// A count that is added to every pair of words, which stops rare words from collecting links.
    pub smoothing: f32,
    /// A count c is weakened to c² / (c + sparsity), which suppresses chance pairs much as
    /// variational Bayes does.
    pub sparsity: f32,
    /// Whether to skip improbable links and drop improbable word pairs, for speed. Without this,
    /// smoothing, sparsity and prior counts, training is plain EM.
    pub prune: bool,
    /// With `prune`, the most pairs of words to have parameters. If more share a sentence, the least
    /// promising are dropped at the start. Training needs about 30 bytes for each. The default is 30 million.
    pub max_word_pairs: usize,
    /// Whether the model is the same for any order of the corpus's pairs, as it is by default. Otherwise
    /// ties between words, and the pairs that jumps are learned from, go by position in the corpus.
    pub ignores_order: bool,
    /// Whether Model 1 starts from a uniform table, and takes NULL to be as likely as any one word.
    /// By default it starts from co-occurrence counts, and NULL has the probability 0.08.
    pub uniform: bool,
    /// The prior count of a pair that is spelled alike, in any script.
    pub cognate_count: f32,
    /// The prior count of an entry in the user's dictionary.
    pub dictionary_count: f32,
    /// Improvements to the joint model.
    pub refinement: Refinement,
    /// Which pairs to learn from. The others are still aligned.
    pub filter: LengthFilter,
    /// About how many bytes to use. Past that, the corpus is worked on in shards, which wait in the
    /// system's temporary folder. It changes only the speed.
    pub memory: Option<usize>,
}

impl Default for AlignerSettings {
    fn default() -> Self {
        Self::for_model(Model::default())
    }
}

impl AlignerSettings {
    /// The usual schedule, smoothing and sparsity of `model`.
    #[must_use]
    pub fn for_model(model: Model) -> Self {
        // Agreement already stops rare words from collecting links.
        let (smoothing, sparsity) = if model == Model::Joint { (0.0003, 0.0) } else { (0.01, 1.0) };
        Self {
            schedule: model.schedule(),
            links: LinkSettings::default(),
            stem_length: None,
            smoothing,
            sparsity,
            prune: true,
            max_word_pairs: 30_000_000,
            ignores_order: true,
            uniform: false,
            cognate_count: 0.5,
            dictionary_count: 2.0,
            refinement: Refinement::default(),
            filter: LengthFilter::default(),
            memory: None,
        }
    }

    /// The joint model with no [`Refinement`]. Its links are sparser, which suits counting word and
    /// phrase translations, and on a small corpus it is several times as fast. It does not
    /// [ignore the order](Self::ignores_order) of the pairs.
    #[must_use]
    pub fn unrefined() -> Self {
        Self { refinement: Refinement::none(), ignores_order: false, ..Self::default() }
    }

    /// The settings that train `model` by plain EM on whole words, with no priors or short cuts.
    #[must_use]
    pub fn textbook(model: Model) -> Self {
        Self {
            stem_length: Some(0),
            smoothing: 0.0,
            sparsity: 0.0,
            prune: false,
            uniform: true,
            cognate_count: 0.0,
            refinement: Refinement::none(),
            ..Self::for_model(model)
        }
    }

    /// The settings that train `model`, 3 or 4, as a [`Channel`](crate::Channel) needs it: on whole
    /// words, with the target generating the source.
    #[must_use]
    pub fn for_channel(model: Model) -> Self {
        let links = LinkSettings { direction: Direction::Reverse, ..LinkSettings::default() };
        Self { stem_length: Some(0), links, ..Self::for_model(model) }
    }

    /// Checks the settings, as training does first.
    ///
    /// # Errors
    /// [`Error::Settings`] if the schedule is empty, a stage has no iterations, a smoothing or
    /// prior count is not from 0 to a million, or the refinement or the link settings are invalid.
    pub fn check(&self) -> Result<(), Error> {
        let counts = [self.smoothing, self.sparsity, self.cognate_count, self.dictionary_count];
        let problem = if self.schedule.is_empty()
            || self.schedule.iter().any(|stage| stage.iterations == 0)
        {
            "the schedule needs a stage, and each stage an iteration"
        } else if !counts.iter().all(|count| (0.0..=1e6).contains(count)) {
            "smoothing, sparsity and prior counts must be from 0 to a million"
        } else if let Some(problem) = self.refinement.problem() {
            problem
        } else {
            return self.links.check();
        };
        Err(Error::Settings(problem.to_owned()))
    }
}

//! From flags, our own and fast_align's, to an aligner's settings.

use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use tolmach::align::{AlignerSettings, Direction, LinkSettings, Model, Stage, Symmetrization};

use crate::UsageError;

#[derive(Args)]
#[command(next_help_heading = "Training")]
pub(super) struct TrainingArgs {
    /// The model, trained from simpler ones in the usual way [default: joint]
    #[arg(long, value_enum)]
    model: Option<ModelName>,

    /// The models to train in turn, and their iterations, as in ibm1:5,hmm:5,ibm3:3
    #[arg(long, value_name = "STAGES", value_delimiter = ',', value_parser = parse_stage, conflicts_with = "model")]
    schedule: Vec<Stage>,

    /// Train by plain EM on whole words from a uniform table, with no smoothing or cognates
    #[arg(long)]
    textbook: bool,

    /// Iterations of the last model
    #[arg(short = 'I', long, value_name = "N")]
    iterations: Option<usize>,

    /// Known translations to favour, each a word or phrase, a tab, and its translation
    #[arg(long, value_name = "FILE")]
    pub(super) dictionary: Option<PathBuf>,

    /// Known links of the first pairs, a line each, which need not be complete
    #[arg(long, value_name = "FILE")]
    pub(super) partial_links: Option<PathBuf>,

    /// How much of its neighbour's links a function word takes if it has none, from 0 to 1
    /// [default: 0.7 for a small corpus, or 0]
    #[arg(long, value_name = "SHARE")]
    attachment: Option<f32>,

    /// Seed Model 1 with the jumps of the links in this A3 file
    #[arg(long, value_name = "A3FILE")]
    pub(super) jumps: Option<PathBuf>,

    /// Letters to keep of each word; 0 keeps words as they are [default: 4 or 5, by corpus size]
    #[arg(long, value_name = "N")]
    stem_length: Option<usize>,

    /// Give parameters to at most this many pairs of words, at about 30 bytes each [default: 30000000]
    #[arg(long, value_name = "N", conflicts_with = "textbook")]
    max_word_pairs: Option<usize>,

    /// Leave pairs with a longer sentence out of training; they are still aligned [default: 200]
    #[arg(long, value_name = "TOKENS")]
    max_length: Option<usize>,
}

#[derive(Args)]
#[command(next_help_heading = "Choosing links")]
pub(super) struct ChoiceArgs {
    /// Which way to align; links are `source-target` in either [default: both]
    #[arg(long, value_enum)]
    direction: Option<DirectionName>,

    /// Combine the two directions' best links [default: grow-diag-final-and, except for joint]
    #[arg(long, value_enum, value_name = "METHOD")]
    symmetrize: Option<MethodName>,

    /// Keep links whose probability is above this [default for joint: about 0.5]
    #[arg(long, value_name = "P")]
    threshold: Option<f32>,
}

#[derive(Args)]
#[command(
    next_help_heading = "As in fast_align (one direction, unless --direction or --symmetrize is given)"
)]
pub(super) struct FastAlignArgs {
    /// The corpus, as lines of `source ||| target`
    #[arg(short, long, value_name = "FILE")]
    pub(super) input: Option<PathBuf>,

    /// Use the diagonal model
    #[arg(short = 'd', conflicts_with_all = ["model", "schedule"])]
    favor_diagonal: bool,

    /// Accepted: the diagonal's tension is always optimised
    #[arg(short = 'o')]
    optimize_tension: bool,

    /// Accepted: the diagonal model always has a sparse prior
    #[arg(short = 'v')]
    variational_bayes: bool,

    /// Align in reverse
    #[arg(short, conflicts_with = "direction")]
    reverse: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModelName {
    /// Two HMMs trained to agree; the most accurate
    Joint,
    /// An HMM for each direction alone
    Hmm,
    /// fast_align's model; the fastest
    Diagonal,
    /// Word translation alone
    Ibm1,
    /// Adds position
    Ibm2,
    /// Adds fertility
    Ibm3,
    /// GIZA++'s model
    Ibm4,
}

#[derive(Clone, Copy, ValueEnum)]
enum DirectionName {
    Both,
    /// Each target word has at most one link
    Forward,
    /// Each source word has at most one link
    Reverse,
}

#[derive(Clone, Copy, ValueEnum)]
pub(crate) enum MethodName {
    #[value(alias = "intersect")]
    Intersection,
    Union,
    Grow,
    GrowDiag,
    GrowDiagFinal,
    #[value(alias = "gdfa")]
    GrowDiagFinalAnd,
}

impl From<ModelName> for Model {
    fn from(name: ModelName) -> Self {
        match name {
            ModelName::Joint => Self::Joint,
            ModelName::Hmm => Self::Hmm,
            ModelName::Diagonal => Self::Diagonal,
            ModelName::Ibm1 => Self::Ibm1,
            ModelName::Ibm2 => Self::Ibm2,
            ModelName::Ibm3 => Self::Ibm3,
            ModelName::Ibm4 => Self::Ibm4,
        }
    }
}

impl From<MethodName> for Symmetrization {
    fn from(name: MethodName) -> Self {
        match name {
            MethodName::Intersection => Self::Intersection,
            MethodName::Union => Self::Union,
            MethodName::Grow => Self::Grow,
            MethodName::GrowDiag => Self::GrowDiag,
            MethodName::GrowDiagFinal => Self::GrowDiagFinal,
            MethodName::GrowDiagFinalAnd => Self::GrowDiagFinalAnd,
        }
    }
}

impl FastAlignArgs {
    /// Sets the flags that these stand for.
    pub(super) fn translate(&self, training: &mut TrainingArgs, choice: &mut ChoiceArgs) {
        let is_used = self.input.is_some()
            || self.favor_diagonal
            || self.optimize_tension
            || self.variational_bayes;
        if self.favor_diagonal {
            training.model = Some(ModelName::Diagonal);
        }
        if self.reverse {
            choice.direction = Some(DirectionName::Reverse);
        } else if is_used && choice.symmetrize.is_none() {
            choice.direction.get_or_insert(DirectionName::Forward);
        }
    }
}

impl ChoiceArgs {
    /// The `saved` settings if no flag is given; otherwise the flags', in the saved direction.
    pub(super) fn over(&self, saved: &LinkSettings) -> LinkSettings {
        let mut links = saved.clone();
        if self.direction.is_some() || self.symmetrize.is_some() || self.threshold.is_some() {
            (links.symmetrization, links.threshold) =
                (self.symmetrize.map(Into::into), self.threshold);
        }
        links.direction = match self.direction {
            Some(DirectionName::Both) => Direction::Both,
            Some(DirectionName::Forward) => Direction::Forward,
            Some(DirectionName::Reverse) => Direction::Reverse,
            None if self.symmetrize.is_some() => Direction::Both,
            None => saved.direction,
        };
        links
    }
}

impl TrainingArgs {
    pub(super) fn settings(&self, choice: &ChoiceArgs) -> Result<AlignerSettings> {
        let model = self.schedule.last().map(|stage| stage.model).or(self.model.map(Into::into));
        let usual =
            if self.textbook { AlignerSettings::textbook } else { AlignerSettings::for_model };
        let mut settings = usual(model.unwrap_or_default());
        if !self.schedule.is_empty() {
            settings.schedule.clone_from(&self.schedule);
        }
        if let (Some(last), Some(iterations)) = (settings.schedule.last_mut(), self.iterations) {
            last.iterations = iterations;
        }
        settings.links = choice.over(&settings.links);
        settings.max_word_pairs = self.max_word_pairs.unwrap_or(settings.max_word_pairs);
        settings.filter.max_length = self.max_length.unwrap_or(settings.filter.max_length);
        settings.stem_length = self.stem_length.or(settings.stem_length);
        settings.refinement.attachment = self.attachment.or(settings.refinement.attachment);
        settings.check().map_err(UsageError::of)?;
        Ok(settings)
    }
}

fn parse_stage(text: &str) -> Result<Stage, String> {
    let (model, iterations) =
        text.split_once(':').ok_or("a stage is a model and its iterations, as in hmm:5")?;
    let model = ModelName::from_str(model, true)
        .map_err(|_| format!("`{model}` is not one of the models that --model lists"))?;
    Ok(Stage {
        model: model.into(),
        iterations: iterations.parse().map_err(|_| format!("`{iterations}` is not a count"))?,
    })
}

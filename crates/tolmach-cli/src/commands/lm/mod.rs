//! `tolmach lm`.

mod files;
mod interpolate;
mod predict;
mod score;
mod train;

use anyhow::Result;
use clap::Subcommand;

use crate::Context;

#[derive(Subcommand)]
pub(crate) enum Lm {
    /// Estimate an interpolated modified Kneser-Ney model
    Train(train::Train),
    /// Measure a model's perplexity on a text
    Score(score::Score),
    /// List the likeliest next words after the start of a sentence
    Next(predict::Next),
    /// Draw random sentences from a model
    Sample(predict::Sample),
    /// Mix two models into one
    Interpolate(interpolate::Interpolate),
    /// Save a model as ARPA, or in Tolmach's format
    Convert(files::Convert),
}

impl Lm {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Train(command) => command.run(context),
            Self::Score(command) => command.run(context),
            Self::Next(command) => command.run(context),
            Self::Sample(command) => command.run(context),
            Self::Interpolate(command) => command.run(context),
            Self::Convert(command) => command.run(context),
        }
    }
}

//! The flags that say how phrase probabilities are estimated.

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use tolmach::phrase::{PhraseModel, PhraseModelSettings, Smoothing};

use crate::UsageError;

#[derive(Args)]
#[command(next_help_heading = "Phrase probabilities")]
pub(crate) struct PhraseModelArgs {
    /// One of the first five tables, and any of the variants of EM that follow them
    #[arg(long, value_enum, value_name = "NAMES", value_delimiter = ',')]
    phrase_model: Vec<ModelName>,

    /// The learned table's share of an interpolated one [default: 0.5]
    #[arg(long, value_name = "SHARE")]
    em_weight: Option<f32>,

    /// Smooth the heuristic table
    #[arg(long, value_enum, value_name = "METHOD")]
    smoothing: Option<SmoothingName>,

    /// Drop pairs that were extracted fewer than N times
    #[arg(long, value_name = "N")]
    min_count: Option<u32>,

    /// Keep each source phrase's N likeliest translations
    #[arg(long, value_name = "N")]
    top: Option<usize>,

    /// Drop pairs that are no more significant than two phrases seen once, together
    #[arg(long)]
    significant: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum ModelName {
    /// Relative frequencies
    Heuristic,
    /// Learned by EM
    Em,
    /// Heuristic, with only the learned pairs
    Restricted,
    /// Learned, with gaps filled from the heuristic table
    Filled,
    /// The weighted mean of the learned and the heuristic table
    Interpolated,
    /// EM favours short phrases
    NonUniform,
    /// EM sets a count aside for unseen translations
    Smoothed,
    /// EM mixes each iteration's output with its input
    EveryIteration,
    /// EM segments each sentence pair by the counts of the others
    LeaveOneOut,
}

#[derive(Clone, Copy, ValueEnum)]
enum SmoothingName {
    None,
    KneserNey,
    GoodTuring,
}

impl PhraseModelArgs {
    pub(crate) fn apply(&self, settings: &mut PhraseModelSettings) -> Result<()> {
        let (mut kinds, em) = (Vec::new(), &mut settings.em);
        for name in &self.phrase_model {
            match name {
                ModelName::Heuristic => kinds.push(PhraseModel::Heuristic),
                ModelName::Em => kinds.push(PhraseModel::Em),
                ModelName::Restricted => kinds.push(PhraseModel::Restricted),
                ModelName::Filled => kinds.push(PhraseModel::Filled),
                ModelName::Interpolated => kinds.push(PhraseModel::Interpolated),
                ModelName::NonUniform => em.length_discount = 0.5,
                ModelName::Smoothed => em.smoothing = Some(2.5),
                ModelName::EveryIteration => em.keep = 0.5,
                ModelName::LeaveOneOut => em.leave_one_out = true,
            }
        }
        let varies_em = kinds.len() < self.phrase_model.len();
        settings.kind = match kinds[..] {
            [] if varies_em && settings.kind == PhraseModel::Heuristic => PhraseModel::Em,
            [] => settings.kind,
            [PhraseModel::Heuristic] if varies_em => {
                bail!(UsageError::of("the heuristic table has no variants"))
            }
            [kind] => kind,
            _ => bail!(UsageError::of(
                "choose one of heuristic, em, restricted, filled and interpolated"
            )),
        };
        if self.em_weight.is_some() && settings.kind != PhraseModel::Interpolated {
            bail!(UsageError::of("--em-weight needs --phrase-model interpolated"));
        }
        settings.weight = self.em_weight.unwrap_or(settings.weight);
        settings.smoothing = self.smoothing.map_or(settings.smoothing, |name| match name {
            SmoothingName::None => Smoothing::None,
            SmoothingName::KneserNey => Smoothing::KneserNey,
            SmoothingName::GoodTuring => Smoothing::GoodTuring,
        });
        let pruning = &mut settings.pruning;
        pruning.min_count = self.min_count.unwrap_or(pruning.min_count);
        pruning.top = self.top.unwrap_or(pruning.top);
        pruning.significance = self.significant.then_some(0.01).or(pruning.significance);
        Ok(settings.check().map_err(UsageError::of)?)
    }
}

//! `tolmach tune`.

use std::path::PathBuf;
use std::time::Instant;

use anyhow::Result;
use clap::{Args, ValueEnum};
use serde_json::json;
use tolmach::DecoderKind;
use tolmach::tune::{Optimizer, TuningSettings};

use crate::model::{ModelArgs, SearchArgs, is_ini};
use crate::report::{ReportArgs, by_feature};
use crate::save::check_output;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach tune -m fr-en.tolmach dev.fr dev.en -o tuned.tolmach")]
pub(crate) struct Tune {
    #[command(flatten)]
    model: ModelArgs,

    /// Sentences that the model was not trained on
    #[arg(value_name = "SRC")]
    sentences: PathBuf,

    /// One or more files of their translations
    #[arg(value_name = "REF", required = true)]
    references: Vec<PathBuf>,

    /// Where to save the tuned model, which may be where it came from
    #[arg(short, long, value_name = "MODEL")]
    output: PathBuf,

    #[command(flatten)]
    tuning: TuningArgs,

    /// The most times to find new weights
    #[arg(long, value_name = "N", default_value_t = TuningSettings::default().rounds)]
    rounds: usize,

    /// Translations to ask for, of each sentence in each round
    #[arg(long, value_name = "N", default_value_t = TuningSettings::default().n_best)]
    n_best: usize,

    /// Random starting points in each round of mert and simplex
    #[arg(long, value_name = "N", default_value_t = TuningSettings::default().restarts)]
    restarts: usize,

    /// Features whose weights are to stay as they are
    #[arg(long, value_name = "FEATURES", value_delimiter = ',')]
    fix: Vec<String>,

    #[command(flatten)]
    report: ReportArgs,

    #[command(flatten)]
    search: SearchArgs,
}

#[derive(Args)]
pub(super) struct TuningArgs {
    /// What finds the weights [default: mira]
    #[arg(long, value_enum, value_name = "NAME")]
    optimizer: Option<OptimizerName>,

    /// The same seed gives the same weights [default: 1]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

#[derive(Clone, Copy, ValueEnum)]
enum OptimizerName {
    /// K-best MIRA
    Mira,
    /// Minimum error rate training by exact line search
    Mert,
    /// Minimum error rate training by downhill simplex
    Simplex,
}

impl TuningArgs {
    pub(super) fn apply(&self, settings: &mut TuningSettings) {
        settings.seed = self.seed.unwrap_or(settings.seed);
        settings.optimizer = match self.optimizer {
            Some(OptimizerName::Mira) => Optimizer::Mira,
            Some(OptimizerName::Mert) => Optimizer::Mert,
            Some(OptimizerName::Simplex) => Optimizer::Simplex,
            None => settings.optimizer,
        };
    }
}

impl Tune {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let (started, mut settings) = (Instant::now(), TuningSettings::default());
        self.tuning.apply(&mut settings);
        (settings.rounds, settings.n_best) = (self.rounds, self.n_best);
        (settings.restarts, settings.fixed) = (self.restarts, self.fix);
        settings.check().map_err(UsageError::of)?;
        let ini = Some(&self.model.model).filter(|_| is_ini(&self.model.model, context));
        check_output(&self.output, self.references.iter().chain([&self.sentences]).chain(ini))?;

        let (sentences, references) =
            context.input.read_with_references(&self.sentences, &self.references)?;
        let mut translator = self.model.open(context)?;
        let usual = translator.decoder_kind();
        self.search.apply(&mut translator)?;
        let tuned = translator.tune(
            &sentences,
            &references,
            &settings,
            &context.console.talkative_monitor(),
        )?;
        // Tuning the other direction must not turn the model round.
        let is_reverse = |decoder: DecoderKind| decoder == DecoderKind::ReverseBlocks;
        if is_reverse(usual) != is_reverse(translator.decoder_kind()) {
            translator.set_decoder(usual)?;
        }
        context.console.stage("Saving", 0);
        translator.save(&self.output)?;
        context.console.finish();

        let (before, seconds) = (tuned.history[0], started.elapsed().as_secs_f64());
        let figures = json!({
            "score": tuned.score,
            "history": tuned.history,
            "seconds": seconds,
            "weights": by_feature(tuned.weights.iter()),
        });
        let summary = format!("BLEU = {:.2}, from {before:.2}, in {seconds:.1} s", tuned.score);
        self.report.print(&figures, (!context.console.is_quiet()).then_some(summary))
    }
}

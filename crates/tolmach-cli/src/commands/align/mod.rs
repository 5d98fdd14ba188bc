//! `tolmach align`.

mod combination;
mod model;
mod output;
mod settings;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use clap::Args;
use tolmach::align::{AlignerTrainer, Direction, read_dictionary};
use tolmach::core::BlankTokenizer;
use tolmach::io::{OutputFile, read_a3};
use tolmach::reduce::Sharding;

use crate::budget::BudgetArgs;
use crate::corpus::CorpusArgs;
use crate::save::check_output;
use crate::{Context, UsageError};
use combination::{CombinationArgs, Gold};
use model::as_usage;
pub(super) use model::open_aligner;
use output::{OutputArgs, Printer};
pub(super) use settings::MethodName;
use settings::{ChoiceArgs, FastAlignArgs, TrainingArgs};

#[derive(Args)]
#[command(after_help = "\
Prints a line of `source-target` positions, counted from 0, for each sentence pair.

Examples:
  tolmach align corpus.fr corpus.en --save fr-en.aligner > corpus.links
  tolmach align new.fr new.en --load fr-en.aligner --scores
  tolmach align corpus.fr corpus.en --encoder google-bert/bert-base-multilingual-cased
  tolmach align -i corpus.fr-en -d -o -v -r")]
#[command(mut_arg("files", |files| files.required(false).required_unless_present("input").conflicts_with("input")))]
pub(crate) struct Align {
    #[command(flatten)]
    corpus: CorpusArgs,

    /// Save the trained model
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,

    /// Save the word translation probabilities as text: given word, generated word, probability
    #[arg(long, value_name = "FILE")]
    table: Option<PathBuf>,

    /// Align with a saved model instead of training one, in constant memory
    #[arg(long, value_name = "FILE", conflicts_with_all = ["save", "table", "checkpoint", "TrainingArgs"])]
    load: Option<PathBuf>,

    #[command(flatten)]
    budget: BudgetArgs,

    #[command(flatten)]
    output: OutputArgs,

    #[command(flatten)]
    choice: ChoiceArgs,

    #[command(flatten)]
    combination: CombinationArgs,

    #[command(flatten)]
    training: TrainingArgs,

    #[command(flatten)]
    fast_align: FastAlignArgs,
}

impl Align {
    pub(crate) fn run(mut self, context: &Context) -> Result<()> {
        self.corpus.files.extend(self.fast_align.input.clone());
        self.fast_align.translate(&mut self.training, &mut self.choice);
        match &self.load {
            Some(path) => self.stream(path, context),
            None => self.train(context),
        }
    }

    fn stream(&self, model: &Path, context: &Context) -> Result<()> {
        let gold = self.combination.read_gold(&self.corpus, context)?;
        let mut aligner = open_aligner(model, self.combination.open_encoder(context)?)?;
        aligner
            .set_link_settings(self.choice.over(aligner.plain().link_settings()))
            .map_err(UsageError::of)?;
        if let Some(Gold(pairs, links)) = &gold {
            aligner = aligner.fitted(pairs, links, &context.console.monitor()).map_err(as_usage)?;
        }
        let (mut reader, mut printer) =
            (self.corpus.open(&Sharding::default(), context)?, Printer::new(&self.output));
        let monitor = context.console.counter("pairs aligned");
        while let Some(batch) = reader.next_batch()? {
            printer.print(&aligner, &batch.tokenize(&BlankTokenizer), &monitor)?;
        }
        Ok(())
    }

    fn train(&self, context: &Context) -> Result<()> {
        let mut settings = self.training.settings(&self.choice)?;
        settings.memory = self.budget.memory;
        ensure!(
            !self.combination.is_used() || settings.links.direction == Direction::Both,
            UsageError::of("--encoder and --gold need both directions")
        );
        for path in self.save.iter().chain(&self.table) {
            check_output(
                path,
                self.corpus
                    .files
                    .iter()
                    .chain(&self.training.dictionary)
                    .chain(&self.training.partial_links)
                    .chain(&self.combination.gold)
                    .chain(&self.training.jumps),
            )?;
        }
        self.budget.fit_allocator();
        let checkpoints =
            self.budget.checkpoints(self.save.as_deref(), &self.corpus.files, context)?;
        let mut trainer = AlignerTrainer::new(settings)
            .with_monitor(context.console.talkative_monitor())
            .with_checkpoints(checkpoints.clone());
        if let Some(path) = &self.training.dictionary {
            trainer = trainer.with_dictionary(read_dictionary(context.input.open(path)?)?);
        }
        if let Some(path) = &self.training.jumps {
            let (earlier, links) = read_a3(context.input.open(path)?)?;
            trainer = trainer.with_jumps(tolmach::jumps_by_length(&earlier, &links)?);
        }
        if let Some(path) = &self.training.partial_links {
            let links = context.input.read_gold(path)?;
            trainer =
                trainer.with_partial_links(links.iter().map(|own| own.sure().clone()).collect());
        }
        let gold = self.combination.read_gold(&self.corpus, context)?;
        let encoder = self.combination.open_encoder(context)?;
        let sharding =
            Sharding::within(self.budget.memory, self.budget.spill_folder(self.save.as_deref()));
        context.console.stage("Reading the corpus", 0);
        let corpus = self
            .corpus
            .open(&sharding, context)?
            .read_shards(&sharding, |own| own.tokenize(&BlankTokenizer))?;
        let gold = gold.as_ref().map(|Gold(pairs, links)| (pairs, &links[..]));
        let aligner = tolmach::train_any_aligner(trainer, &corpus, encoder, gold)?;
        if let Some(path) = &self.save {
            aligner.save(path)?;
        }
        if let Some(path) = &self.table {
            let mut file = OutputFile::create_text(path)?;
            aligner.plain().write_table(&mut file)?;
            file.commit()?;
        }
        let (mut printer, monitor) =
            (Printer::new(&self.output), context.console.counter("pairs aligned"));
        corpus.for_each(|_, shard| printer.print(&aligner, &shard, &monitor))?;
        Ok(checkpoints.clear()?)
    }
}

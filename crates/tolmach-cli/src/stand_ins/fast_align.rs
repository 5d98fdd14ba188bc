//! `fast_align`, with the log lines that `force_align.py` reads.

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::Args;
use tolmach::align::{DiagonalAligner, DiagonalSettings};
use tolmach::core::Alignment;
use tolmach::corpus::{BlankTokenizer, CorpusFormat, CorpusSettings, PairReader};
use tolmach::io::OutputFile;

use crate::report::print_lines;
use crate::save::check_output;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(rename_all = "snake_case", allow_negative_numbers = true, args_override_self = true)]
pub(crate) struct FastAlign {
    /// Lines of `source ||| target`
    #[arg(short, long, value_name = "FILE")]
    input: PathBuf,

    /// Give each source word at most one link, instead of each target word
    #[arg(short, long)]
    reverse: bool,

    /// Passes over the corpus
    #[arg(short = 'I', long, value_name = "N", default_value_t = DiagonalSettings::default().iterations)]
    iterations: usize,

    /// Favour links near the diagonal
    #[arg(short = 'd', long)]
    favor_diagonal: bool,

    /// How strongly
    #[arg(short = 'T', long, value_name = "X", default_value = "4", value_parser = number_or_nothing)]
    diagonal_tension: f32,

    /// Learn how strongly
    #[arg(short, long)]
    optimize_tension: bool,

    /// Use a sparse prior on the word probabilities
    #[arg(short, long)]
    variational_bayes: bool,

    /// The count of that prior
    #[arg(short, long, value_name = "X", default_value_t = 0.01)]
    alpha: f32,

    /// The probability that a word has no link
    #[arg(short = 'q', long, value_name = "P", default_value_t = DiagonalSettings::default().null_probability)]
    p0: f32,

    /// Link every word
    #[arg(short = 'N', long)]
    no_null_word: bool,

    /// Print ` ||| ` and the pair's log probability after its links
    #[arg(short = 's')]
    print_scores: bool,

    /// Save the word probabilities
    #[arg(short = 'p', short_alias = 'c', long, value_name = "FILE")]
    conditional_probabilities: Option<PathBuf>,

    /// Leave out those whose logarithm is below minus this times the word's highest
    #[arg(short = 't', long, value_name = "X", default_value_t = -4.0)]
    beam_threshold: f32,

    /// Align by saved probabilities, and print `source ||| target ||| links ||| score` for each line
    #[arg(short, long, value_name = "FILE")]
    force_align: Option<PathBuf>,

    /// With -f, the expected ratio of the sentences' lengths
    #[arg(short, long, value_name = "X", default_value_t = DiagonalSettings::default().length_ratio)]
    mean_srclen_multiplier: f64,

    /// Accepted, with no effect
    #[arg(short = 'b', long, value_name = "N")]
    thread_buffer_size: Option<usize>,
}

/// `force_align.py` gives an empty tension for a model that learnt none, and fast_align reads it as 0.
fn number_or_nothing(text: &str) -> Result<f32, std::num::ParseFloatError> {
    if text.is_empty() { Ok(0.0) } else { text.parse() }
}

impl FastAlign {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let mut settings = DiagonalSettings::default();
        (settings.is_reverse, settings.iterations) = (self.reverse, self.iterations);
        (settings.favors_diagonal, settings.tension) = (self.favor_diagonal, self.diagonal_tension);
        settings.learns_tension = self.optimize_tension;
        settings.sparse_prior = self.variational_bayes.then_some(self.alpha);
        (settings.null_probability, settings.has_null) = (self.p0, !self.no_null_word);
        settings.length_ratio = self.mean_srclen_multiplier;
        settings.check().map_err(UsageError::of)?;
        match &self.force_align {
            Some(table) => self.force(table, &settings, context),
            None => self.train(&settings, context),
        }
    }

    fn open(&self, context: &Context) -> Result<PairReader> {
        let mut settings = CorpusSettings::default();
        settings.format = Some(CorpusFormat::Joined);
        Ok(PairReader::one_file(context.input.open(&self.input)?, &settings)?)
    }

    fn train(&self, settings: &DiagonalSettings, context: &Context) -> Result<()> {
        self.conditional_probabilities
            .iter()
            .try_for_each(|path| check_output(path, [&self.input]))?;
        let bitext = self.open(context)?.read_all()?.tokenize(&BlankTokenizer);
        let aligner =
            DiagonalAligner::train(&bitext, settings, &context.console.talkative_monitor())?;
        context.console.finish();
        let DiagonalSettings { length_ratio, tension, .. } = aligner.settings();
        context.console.note(&format!("expected target length = source length * {length_ratio}"));
        context.console.note(&format!("final tension: {tension}"));
        if let Some(path) = &self.conditional_probabilities {
            let mut file = OutputFile::create_text(path)?;
            aligner.write(&mut file, -self.beam_threshold)?;
            file.commit()?;
        }
        print_lines(aligner.align_all(&bitext).into_iter().map(|(links, score)| {
            match self.print_scores {
                true => format!("{} ||| {score:.5}", self.listed(&links)),
                false => self.listed(&links),
            }
        }))
    }

    fn force(&self, table: &Path, settings: &DiagonalSettings, context: &Context) -> Result<()> {
        let aligner = DiagonalAligner::read(context.input.open(table)?, settings)?;
        let mut reader = self.open(context)?;
        while let Some(batch) = reader.next_batch()? {
            let bitext = batch.tokenize(&BlankTokenizer);
            print_lines(aligner.align_all(&bitext).into_iter().enumerate().map(
                |(pair, (links, score))| {
                    let [source, target] =
                        [bitext.source(), bitext.target()].map(|text| text.tokens(pair).join(" "));
                    format!("{source} ||| {target} ||| {} ||| {score:.5}", self.listed(&links))
                },
            ))?;
        }
        Ok(())
    }

    /// In the order of the words that have at most one link.
    fn listed(&self, links: &Alignment) -> String {
        let mut links = links.to_vec();
        links.sort_by_key(|link| if self.reverse { link.source() } else { link.target() });
        Vec::from_iter(links.iter().map(ToString::to_string)).join(" ")
    }
}

//! `tolmach clean`.

use std::collections::BTreeMap;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use clap::Args;
use serde_json::{Value, json};
use tolmach::corpus::Tokenization;
use tolmach::io::{OutputFile, Thousands};
use tolmach::{CleaningSettings, Flaw, ParallelCorpus, find_flaws};

use crate::corpus::{CorpusArgs, OutputArgs};
use crate::report::print_lines;
use crate::save::check_output;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach clean corpus.fr corpus.en -o clean.fr clean.en --report removed.tsv"
)]
pub(crate) struct Clean {
    #[command(flatten)]
    corpus: CorpusArgs,

    #[command(flatten)]
    output: OutputArgs,

    /// List each removed pair here: its number, the reason, and its two sides
    #[arg(long, value_name = "FILE")]
    report: Option<PathBuf>,

    /// The text is already tokenised
    #[arg(long)]
    tokenized: bool,

    /// Most tokens on a side
    #[arg(long, value_name = "N", default_value_t = CleaningSettings::default().lengths.max_length)]
    max_length: usize,

    /// How many times as long as the other one side may be
    #[arg(long, value_name = "X", default_value_t = CleaningSettings::default().lengths.max_ratio)]
    max_ratio: f64,

    /// The least probability that a pair's sentences translate each other; 0 keeps all
    #[arg(long, value_name = "P", default_value_t = CleaningSettings::default().min_score)]
    min_score: f32,

    /// Keep pairs that an earlier one is the same as
    #[arg(long)]
    keep_duplicates: bool,

    /// Keep pairs whose two sides are the same
    #[arg(long)]
    keep_untranslated: bool,

    /// Print the counts as JSON
    #[arg(long, requires = "output")]
    json: bool,
}

impl Clean {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let settings = self.settings()?;
        self.output.check(&self.corpus.files)?;
        if let Some(path) = &self.report {
            ensure!(
                !self.output.output.contains(path),
                UsageError::of("the report needs a file of its own")
            );
            check_output(path, &self.corpus.files)?;
        }
        let (corpus, languages) = self.corpus.read_with_languages(context)?;
        let flaws = find_flaws(&corpus, &settings, &context.console.monitor())?;
        context.console.finish();
        let kept = ParallelCorpus::from_pairs(
            corpus.pairs().zip(&flaws).filter(|(_, flaw)| flaw.is_none()).map(|(pair, _)| pair),
        );
        self.output.write(&kept, &languages)?;
        if let Some(path) = &self.report {
            let mut file = OutputFile::create_text(path)?;
            for ((number, flaw), row) in (1..).zip(&flaws).zip(corpus.tsv_lines()) {
                flaw.iter().try_for_each(|flaw| {
                    file.write(format!("{number}\t{flaw}\t{row}\n").as_bytes())
                })?;
            }
            file.commit()?;
        }

        let mut counts = BTreeMap::<Flaw, usize>::new();
        flaws.iter().flatten().for_each(|&flaw| *counts.entry(flaw).or_default() += 1);
        let reasons =
            counts.iter().map(|(flaw, &count)| format!("\n  {flaw:13} {}", Thousands(count)));
        let (left, all) = (Thousands(kept.len()), Thousands(corpus.len()));
        context.console.note(&format!("Kept {left} of {all} pairs{}", String::from_iter(reasons)));
        let removed =
            Value::from_iter(counts.iter().map(|(flaw, &count)| (flaw.to_string(), count)));
        print_lines(
            self.json
                .then(|| json!({ "pairs": corpus.len(), "kept": kept.len(), "removed": removed })),
        )
    }

    fn settings(&self) -> Result<CleaningSettings> {
        let mut settings = CleaningSettings::default();
        settings.tokenization =
            if self.tokenized { Tokenization::Blanks } else { settings.tokenization };
        (settings.lengths.max_length, settings.lengths.max_ratio) =
            (self.max_length, self.max_ratio);
        (settings.keep_duplicates, settings.keep_untranslated) =
            (self.keep_duplicates, self.keep_untranslated);
        settings.min_score = self.min_score;
        settings.check().map_err(UsageError::of)?;
        Ok(settings)
    }
}

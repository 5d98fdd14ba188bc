//! Arguments that name a corpus to write.

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{ArgAction, Args, ValueEnum};
use tolmach::ParallelCorpus;
use tolmach::corpus::CorpusFormat;
use tolmach::io::OutputFile;

use super::Languages;
use crate::UsageError;
use crate::report::print_lines;
use crate::save::check_output;

#[derive(Args)]
pub(crate) struct OutputArgs {
    /// A source and a target file, or one of TSV or TMX; compressed if a name ends in .gz, .xz
    /// or .zst
    #[arg(short, long, value_name = "FILE", num_args = 1..=2, action = ArgAction::Append)]
    pub(crate) output: Vec<PathBuf>,

    /// The format of one file, or of standard output [default: by its name, or else tsv]
    #[arg(long, value_enum, value_name = "FORMAT")]
    to: Option<OutputName>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum OutputName {
    Tsv,
    Tmx,
}

impl OutputArgs {
    pub(crate) fn is_given(&self) -> bool {
        !self.output.is_empty() || self.to.is_some()
    }

    pub(crate) fn check(&self, inputs: &[PathBuf]) -> Result<()> {
        match &self.output[..] {
            // `-o out.tsv fr en` takes the corpus's first file for a second output.
            [first, _] if CorpusFormat::of_name(&first.to_string_lossy()).is_some() => {
                bail!(UsageError(format!(
                    "{} would hold both sides, so -o takes no other; give the input before -o",
                    first.display()
                )))
            }
            [source, target] if source != target && self.to.is_none() => {}
            [] | [_] => drop(self.format()?),
            _ => bail!(UsageError::of(
                "the output is two different files, or one in the format of --to"
            )),
        }
        self.output.iter().try_for_each(|path| check_output(path, inputs))
    }

    fn format(&self) -> Result<OutputName> {
        let named =
            self.output.first().and_then(|path| CorpusFormat::of_name(&path.to_string_lossy()));
        match (self.to, named) {
            (Some(name), _) => Ok(name),
            (None, Some(CorpusFormat::Tmx)) => Ok(OutputName::Tmx),
            (None, None | Some(CorpusFormat::Tsv)) => Ok(OutputName::Tsv),
            (None, Some(other)) => bail!(UsageError(format!(
                "{other} cannot be written; choose two files, TSV or TMX"
            ))),
        }
    }

    pub(crate) fn write(&self, corpus: &ParallelCorpus, languages: &Languages) -> Result<()> {
        let texts: Vec<Box<dyn Iterator<Item = String>>> = match languages {
            _ if self.output.len() == 2 => {
                vec![
                    Box::new(corpus.source().iter().map(String::from)),
                    Box::new(corpus.target().iter().map(String::from)),
                ]
            }
            _ if self.format()? == OutputName::Tsv => vec![Box::new(corpus.tsv_lines())],
            [Some(source), Some(target)] => vec![Box::new(corpus.tmx_lines([source, target]))],
            _ => bail!(UsageError::of(
                "TMX names its languages; give them with --source-lang and --target-lang"
            )),
        };
        if self.output.is_empty() {
            return print_lines(texts.into_iter().flatten());
        }
        let mut files = Vec::new();
        for (path, mut lines) in self.output.iter().zip(texts) {
            let mut file = OutputFile::create_text(path)?;
            lines.try_for_each(|line| file.write((line + "\n").as_bytes()))?;
            files.push(file);
        }
        // Only once both are written, so that a full disk cannot leave an old side beside a new.
        Ok(files.into_iter().try_for_each(OutputFile::commit)?)
    }
}

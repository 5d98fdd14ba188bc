//! What the papers' experiments share: their arguments, data, tuning runs, tables and plots.

#![allow(dead_code, reason = "each example uses a part")]

pub(crate) mod chart;
pub(crate) mod data;
pub(crate) mod runs;
pub(crate) mod table;

use std::fs;
use std::path::PathBuf;
use std::process::ExitCode;

use data::Data;
use tolmach::corpus::Tokenization;
use tolmach::{Recipe, TrainingSettings};

pub(crate) type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

pub(crate) fn exit_with(result: Result<()>) -> ExitCode {
    result.map(|()| ExitCode::SUCCESS).unwrap_or_else(|error| {
        eprintln!("error: {error}");
        ExitCode::FAILURE
    })
}

/// What the command line asks for. `examples/README.md` lists the arguments.
pub(crate) struct Experiment {
    pub(crate) corpora: Vec<Data>,
    /// Whether to tune just as the paper does, however slow that is.
    pub(crate) is_as_in_paper: bool,
    plots: Option<PathBuf>,
    cache: Option<PathBuf>,
    /// The names of the systems to run, or none for all.
    only: Vec<String>,
}

impl Experiment {
    pub(crate) fn from_arguments() -> Result<Self> {
        let (mut words, mut rest) = (std::env::args().skip(1), Vec::new());
        let (mut plots, mut cache, mut only, mut is_as_in_paper) = (None, None, Vec::new(), false);
        while let Some(word) = words.next() {
            let mut value = || words.next().ok_or(format!("{word} needs a value"));
            match &word[..] {
                "--plots" => plots = Some(PathBuf::from(value()?)),
                "--cache" => cache = Some(PathBuf::from(value()?)),
                "--only" => only.push(value()?),
                "--as-in-paper" => is_as_in_paper = true,
                _ if word.starts_with("--") && word != "--raw" => {
                    return Err(format!("there is no flag {word}").into());
                }
                _ => rest.push(word),
            }
        }
        plots.iter().chain(&cache).try_for_each(fs::create_dir_all)?;
        Ok(Self { corpora: Data::open_all(&rest)?, is_as_in_paper, plots, cache, only })
    }

    pub(crate) fn wants(&self, system: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|name| name.eq_ignore_ascii_case(system))
    }

    /// Saves a figure, if there is a folder for them.
    pub(crate) fn plot(&self, name: &str, svg: &str) -> Result<()> {
        let Some(folder) = &self.plots else { return Ok(()) };
        let path = folder.join(format!("{name}.svg"));
        Ok(fs::write(&path, svg).map_err(|error| format!("{}: {error}", path.display()))?)
    }
}

/// A recipe's settings for tokenised text.
pub(crate) fn tokenized(recipe: Recipe) -> TrainingSettings {
    let mut settings = recipe.settings();
    settings.tokenization = Tokenization::Blanks;
    settings
}

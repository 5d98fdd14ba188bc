//! The flags for a corpus that is large: a memory budget, and checkpoints.

use std::path::{Path, PathBuf};

use anyhow::{Context as _, Result};
use clap::Args;
use tolmach::reduce::{Checkpoints, stable_hash};

use crate::size::parse_size;
use crate::{Context, allocator};

#[derive(Args)]
pub(crate) struct BudgetArgs {
    /// About how much memory to use, as in 500M or 2G; the rest goes to disk, and the result is the same
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub(crate) memory: Option<usize>,

    /// Keep each finished stage in this folder, so that the same command resumes after a kill [default with
    /// --memory: beside the saved model, or in the user's cache]
    #[arg(long, value_name = "DIR")]
    checkpoint: Option<PathBuf>,
}

impl BudgetArgs {
    /// Under a budget, freed memory must not stay with the process.
    pub(crate) fn fit_allocator(&self) {
        if self.memory.is_some() {
            allocator::return_large_blocks();
        }
    }

    /// The checkpoints of a job that reads `inputs`, and may save a `model`.
    pub(crate) fn checkpoints(
        &self,
        model: Option<&Path>,
        inputs: &[PathBuf],
        context: &Context,
    ) -> Result<Checkpoints> {
        if let Some(folder) = &self.checkpoint {
            std::fs::create_dir_all(folder)
                .with_context(|| format!("cannot write {}", folder.display()))?;
            return Ok(Checkpoints::in_folder(folder));
        } else if self.memory.is_none() {
            return Ok(Checkpoints::default());
        }
        let beside = model.filter(|model| folder_of(model).is_some()).map(|model| {
            let mut name = model.as_os_str().to_owned();
            name.push(".checkpoint");
            PathBuf::from(name)
        });
        let folder = beside.or_else(|| in_cache(inputs));
        if folder.is_none() {
            context
                .console
                .warn("there is no folder for checkpoints; give --checkpoint to be able to resume");
        }
        Ok(folder.map_or_else(Checkpoints::default, Checkpoints::in_folder))
    }

    /// Where to spill to. The system's temporary folder is often itself in memory.
    pub(crate) fn spill_folder(&self, model: Option<&Path>) -> Option<PathBuf> {
        self.checkpoint.clone().or_else(|| folder_of(model?))
    }
}

/// The folder of a file that is to be saved, unless it is a device or a pipe.
fn folder_of(file: &Path) -> Option<PathBuf> {
    let is_ordinary = file.symlink_metadata().map_or(true, |own| own.is_file());
    Some(std::path::absolute(file).ok().filter(|_| is_ordinary)?.parent()?.to_owned())
}

/// A folder that is named after `inputs`, in the user's cache if that can be written.
fn in_cache(inputs: &[PathBuf]) -> Option<PathBuf> {
    let given =
        std::env::var_os("XDG_CACHE_HOME").map(PathBuf::from).filter(|own| own.is_absolute());
    let all =
        given.or_else(|| Some(std::env::home_dir()?.join(".cache")))?.join("tolmach/checkpoints");
    std::fs::create_dir_all(&all).ok()?;
    tolmach::io::check_writable(all.join("probe")).ok()?;
    let paths = Vec::from_iter(inputs.iter().filter_map(|input| std::path::absolute(input).ok()));
    Some(all.join(format!("{:016x}", stable_hash(format!("{paths:?}").as_bytes()))))
}

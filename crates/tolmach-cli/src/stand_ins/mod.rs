//! Acting as the tools that other programs call, when run under their names.

mod atools;
mod fast_align;
mod lmplz;
mod moses;
mod sacrebleu;

use std::ffi::OsString;
use std::path::Path;

use anyhow::{Result, bail};
use clap::error::{ContextKind, ErrorKind};
use clap::{Parser, Subcommand};

use crate::commands::Command;
use crate::{Context, UsageError};

pub(crate) enum Invocation {
    /// Arguments for Tolmach's own commands.
    Own(Vec<OsString>),
    StandIn(Box<Tool>),
}

#[derive(Parser)]
#[command(multicall = true, max_term_width = 100)]
pub(crate) enum Tool {
    /// Tolmach, standing in for fast_align
    #[command(name = "fast_align")]
    FastAlign(fast_align::FastAlign),
    /// Tolmach, standing in for fast_align's atools
    Atools(atools::Atools),
    /// Tolmach, standing in for KenLM's lmplz
    Lmplz(lmplz::Lmplz),
    /// Tolmach, standing in for sacreBLEU
    Sacrebleu(sacrebleu::Sacrebleu),
}

impl Invocation {
    /// The tool is the program's own name, or else its first argument.
    pub(crate) fn of(arguments: Vec<OsString>) -> Result<Self> {
        let name = |place: usize| Path::new(arguments.get(place)?).file_stem()?.to_str();
        for place in 0..2 {
            match name(place) {
                Some("moses" | "moses2") => {
                    let flags = moses::respell(&arguments[place + 1..], true)?;
                    return Ok(Self::Own(
                        [vec!["tolmach".into(), "translate".into()], flags].concat(),
                    ));
                }
                Some(name) if Tool::has_subcommand(name) => {
                    return Tool::parse_or_name_flag(name, &arguments[place..])
                        .map(Box::new)
                        .map(Self::StandIn);
                }
                _ => {}
            }
        }
        let is_command =
            |argument: &OsString| argument.to_str().is_some_and(Command::has_subcommand);
        let command = arguments.iter().skip(1).position(is_command).map(|place| place + 1);
        Ok(Self::Own(match command.filter(|&place| arguments[place] == "translate") {
            Some(place) => {
                [&arguments[..=place], &moses::respell(&arguments[place + 1..], false)?].concat()
            }
            None => arguments,
        }))
    }
}

impl Tool {
    fn parse_or_name_flag(name: &str, arguments: &[OsString]) -> Result<Self> {
        let respell = if name == "sacrebleu" { sacrebleu::respell } else { OsString::clone };
        let error = match Self::try_parse_from(arguments.iter().map(respell)) {
            Ok(tool) => return Ok(tool),
            Err(error) => error,
        };
        match error.get(ContextKind::InvalidArg).map(ToString::to_string) {
            Some(flag) if error.kind() == ErrorKind::UnknownArgument && flag.starts_with('-') => {
                bail!(lacks(name, &flag))
            }
            _ => error.exit(),
        }
    }

    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::FastAlign(tool) => tool.run(context),
            Self::Atools(tool) => tool.run(context),
            Self::Lmplz(tool) => tool.run(context),
            Self::Sacrebleu(tool) => tool.run(context),
        }
    }
}

fn lacks(tool: &str, flag: &str) -> UsageError {
    UsageError(format!("Tolmach lacks {tool}'s `{flag}`"))
}

//! The `tolmach` command, a thin client of the library. It is a library so that the Python package
//! can have it too.

mod allocator;
mod budget;
mod commands;
mod config;
mod console;
mod corpus;
mod input;
mod markup;
mod messages;
mod metric;
mod model;
mod report;
mod save;
mod size;
mod stand_ins;

use std::ffi::OsString;
use std::io::{self, Write};
use std::num::NonZeroUsize;

use clap::Parser;

use commands::Command;
use console::Console;
use input::InputArgs;
use stand_ins::Invocation;

/// Statistical machine translation and word alignment
#[derive(Parser)]
#[command(name = "tolmach", version, max_term_width = 100, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// Threads to use [default: one per core]
    #[arg(long, global = true, value_name = "N", help_heading = "Common options")]
    threads: Option<NonZeroUsize>,

    /// Print nothing but results and errors
    #[arg(short, long, global = true, help_heading = "Common options")]
    quiet: bool,

    #[command(flatten)]
    input: InputArgs,
}

const AFTER_HELP: &str = "\
To begin:
  tolmach train corpus.fr corpus.en -o fr-en.tolmach
  tolmach translate -m fr-en.tolmach < text.fr

Text files may be compressed with gzip, xz or zstd, and `-` is standard input.
A link to this program that is named fast_align, atools, lmplz, moses or sacrebleu acts as that
tool, and so does `tolmach fast_align` and the like.";

/// What every command is given.
struct Context {
    console: Console,
    input: InputArgs,
}

impl Context {
    fn with(
        quiet: bool,
        input: InputArgs,
        work: impl FnOnce(&Self) -> anyhow::Result<()>,
    ) -> anyhow::Result<()> {
        let context = Self { console: Console::new(quiet), input };
        let result = work(&context);
        context.console.finish();
        result
    }
}

/// Arguments that parse, but cannot be used.
#[derive(Debug)]
struct UsageError(String);

impl UsageError {
    fn of(problem: impl std::fmt::Display) -> Self {
        Self(problem.to_string())
    }
}

impl std::fmt::Display for UsageError {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(out)
    }
}

impl std::error::Error for UsageError {}

fn invoke(invocation: Invocation) -> anyhow::Result<()> {
    match invocation {
        Invocation::Own(arguments) => {
            let cli = Cli::parse_from(arguments);
            let threads = cli.threads.map_or(0, NonZeroUsize::get);
            rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
            Context::with(cli.quiet, cli.input, |context| cli.command.run(context))
        }
        Invocation::StandIn(tool) => {
            Context::with(false, InputArgs::default(), |context| tool.run(context))
        }
    }
}

/// Runs the command with these arguments, of which the first is the program's name, and gives its exit
/// status. Call it once, as all that a process does: it sets up the global thread pool, and exits after
/// printing help or on bad usage.
pub fn run(arguments: impl IntoIterator<Item = OsString>) -> u8 {
    let result = Invocation::of(arguments.into_iter().collect()).and_then(invoke);
    let Err(error) = result.and_then(|()| Ok(io::stdout().flush()?)) else { return 0 };
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return 0;
    }
    console::print_aside(&format!("error: {}", messages::describe(&error)));
    if error.is::<UsageError>() { 2 } else { 1 }
}

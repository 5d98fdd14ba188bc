//! The `tolmach` command, a thin client of the library.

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

use std::io;
use std::num::NonZeroUsize;
use std::process::ExitCode;

use clap::Parser;

use commands::Command;
use console::Console;
use input::InputArgs;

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

Text files may be compressed with gzip, xz or zstd, and `-` is standard input.";

/// What every command is given.
struct Context {
    console: Console,
    input: InputArgs,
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

fn main() -> ExitCode {
    let cli = Cli::parse_from(commands::respell(std::env::args_os()));
    let context = Context { console: Console::new(cli.quiet), input: cli.input };
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(cli.threads.map_or(0, NonZeroUsize::get));
    let result = pool.build_global().map_err(Into::into).and_then(|()| cli.command.run(&context));
    context.console.finish();
    let Err(error) = result else { return ExitCode::SUCCESS };
    let mut causes = error.chain().filter_map(|cause| cause.downcast_ref::<io::Error>());
    if causes.any(|cause| cause.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    console::print_aside(&format!("error: {}", messages::describe(&error)));
    ExitCode::from(if error.is::<UsageError>() { 2 } else { 1 })
}

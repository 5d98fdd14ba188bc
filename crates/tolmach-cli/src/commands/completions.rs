//! `tolmach completions`.

use anyhow::Result;
use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::Cli;
use crate::report::print_text;

#[derive(Args)]
#[command(after_help = "Example:\n  source <(tolmach completions bash)")]
pub(crate) struct Completions {
    /// The shell to write the script for
    #[arg(value_enum)]
    shell: Shell,
}

impl Completions {
    pub(crate) fn run(self) -> Result<()> {
        // By way of memory, because the generator panics if a pipe is closed.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "tolmach", &mut script);
        print_text([String::from_utf8(script)?])
    }
}

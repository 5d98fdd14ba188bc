//! Arguments that choose what is protected in raw text.

use clap::Args;
use regex::Regex;
use tolmach::document::{MarkupKind, MarkupSettings};

#[derive(Args)]
#[command(next_help_heading = "Raw text")]
pub(crate) struct MarkupArgs {
    /// Treat what this regular expression matches as a placeholder; may be repeated
    #[arg(long, value_name = "PATTERN")]
    protect: Vec<Regex>,

    /// Translate these as ordinary text, of placeholders, messages, tags, entities, numbers, code and
    /// accelerators
    #[arg(long, value_name = "KINDS", value_delimiter = ',')]
    no_protect: Vec<MarkupKind>,

    /// Do not give a sentence of the training text its stored translation
    #[arg(long)]
    pub(crate) no_exact_matches: bool,
}

impl MarkupArgs {
    pub(crate) fn apply(&self, settings: &mut MarkupSettings) {
        settings.patterns.extend(self.protect.iter().map(Regex::to_string));
        settings.off.extend(&self.no_protect);
    }
}

//! `tolmach phrases lookup`.

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::{Value, json};
use tolmach::core::PhraseTable;
use tolmach::io::printable;
use tolmach::phrase::Table;

use super::{ids, open_table};
use crate::Context;
use crate::report::{ReportArgs, number};

#[derive(Args)]
#[command(after_help = "Example:\n  tolmach phrases lookup fr-en.tolmach \"la commission\"")]
pub(crate) struct Lookup {
    /// A model, a moses.ini or a text table
    table: PathBuf,

    /// The table's source words, with blanks between them
    #[arg(required = true)]
    phrase: Vec<String>,

    /// How many translations to list, by p(e|f); 0 is all
    #[arg(long, value_name = "N", default_value_t = 20)]
    top: usize,

    #[command(flatten)]
    report: ReportArgs,
}

impl Lookup {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        let (table, phrase) = (open_table(&self.table, context)?, self.phrase.join(" "));
        context.console.finish();
        let mut entries = table.ranked_entries_of(&ids(&phrase, table.source_vocabulary()));
        if entries.is_empty() {
            context
                .console
                .warn(&format!("the table has no translation of `{}`", printable(&phrase)));
        }
        entries.truncate(if self.top == 0 { usize::MAX } else { self.top });
        let (mut rows, mut text) =
            (Vec::new(), vec!["    p(e|f)     p(f|e)  Translation".to_owned()]);
        for entry in entries {
            let ([backward, forward], target) =
                (entry.probabilities(), table.target_vocabulary().spelled(entry.target()));
            text.push(format!("{} {}  {target}", aligned(forward), aligned(backward)));
            let scores =
                entry.scores(Table::TRANSLATION).unwrap_or_default().iter().copied().map(number);
            rows.push(json!({ "target": target, "probability": number(forward), "scores": Value::from_iter(scores) }));
        }
        self.report.print(&Value::from(rows), text)
    }
}

fn aligned(probability: f32) -> String {
    if probability < 1e-4 { format!("{probability:10.2e}") } else { format!("{probability:10.6}") }
}

//! `tolmach blocks`.

mod training;

use std::path::PathBuf;

use anyhow::{Context as _, Result};
use clap::{Args, Subcommand};
use serde_json::{Value, json};
use tolmach::Translator;
use tolmach::blocks::{BlockModel, BlockPair};
use tolmach::io::printable;
use tolmach::phrase::Table;

use super::phrases::ids;
use crate::Context;
use crate::report::{ReportArgs, number};
use crate::save::{check_output, save_table};
pub(super) use training::BlockArgs;

#[derive(Subcommand)]
pub(crate) enum Blocks {
    /// List a block's translations, and the blocks that it prohibits
    #[command(after_help = "Example:\n  tolmach blocks lookup -m fr-en.tolmach \"la commission\"")]
    Lookup {
        #[command(flatten)]
        model: BlockModelArgs,

        /// The model's words, with blanks between them
        #[arg(required = true)]
        block: Vec<String>,

        #[command(flatten)]
        report: ReportArgs,
    },
    /// Write the block dictionary as a Moses phrase table of P(S|T) and P(T|S)
    Export {
        #[command(flatten)]
        model: BlockModelArgs,

        /// Where to save the table; compressed if the name ends in .gz
        #[arg(short, long, value_name = "FILE")]
        output: PathBuf,
    },
}

#[derive(Args)]
pub(crate) struct BlockModelArgs {
    /// A model from `tolmach train --decoder blocks`
    #[arg(short, long)]
    model: PathBuf,

    /// From the target language into the source language
    #[arg(long)]
    reverse: bool,
}

impl BlockModelArgs {
    fn open(&self) -> Result<BlockModel> {
        let translator = Translator::open(&self.model)?;
        translator.verify()?;
        let lacking = || {
            format!("{} has no blocks\n  Train it with `--decoder blocks`.", self.model.display())
        };
        let model = translator.block_model().with_context(lacking)?;
        Ok(if self.reverse { model.reversed() } else { model.clone() })
    }
}

impl Blocks {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        match self {
            Self::Lookup { model, block, report } => {
                look_up(&model.open()?, &block.join(" "), &report, context)
            }
            Self::Export { model, output } => {
                check_output(&output, [&model.model])?;
                let model = model.open()?;
                let table = Table::gather(&model, model.source().blocks())?;
                save_table(&table, "block pairs", &output, context)
            }
        }
    }
}

fn look_up(model: &BlockModel, block: &str, report: &ReportArgs, context: &Context) -> Result<()> {
    let pairs = model.pairs(&ids(block, model.source().vocabulary()));
    if pairs.is_empty() {
        context.console.warn(&format!("the dictionary has nothing for `{}`", printable(block)));
    }
    let (mut rows, mut text) =
        (Vec::new(), vec!["   P(S|T)    P(T|S)  Correlation  Target".to_owned()]);
    for BlockPair { target, probabilities: [backward, forward], correlation, .. } in pairs {
        let (target, is_prohibited) =
            (model.target().vocabulary().spelled(target), correlation < 0.0);
        let remark = if is_prohibited { "  (prohibited)" } else { "" };
        text.push(format!("{backward:9.6} {forward:9.6} {correlation:12.2}  {target}{remark}"));
        rows.push(json!({
            "target": target,
            "probabilities": [number(backward), number(forward)],
            "correlation": number(correlation),
            "prohibited": is_prohibited,
        }));
    }
    report.print(&Value::from(rows), text)
}

//! `tolmach phrases entropy`.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::io::Thousands;
use tolmach::phrase;

use super::open_table;
use crate::Context;
use crate::report::ReportArgs;
use crate::save::{check_output, save_text};

#[derive(Args)]
#[command(
    after_help = "Example:\n  tolmach phrases entropy heuristic/phrase-table learned/phrase-table --svg entropy.svg"
)]
pub(crate) struct Entropy {
    /// Models, moses.ini files or text tables
    #[arg(value_name = "TABLE", required = true)]
    tables: Vec<PathBuf>,

    /// How many of the commonest source phrases to measure
    #[arg(long, value_name = "N", default_value = "10000")]
    phrases: NonZeroUsize,

    /// How many of them to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    show: usize,

    /// Draw the histograms here
    #[arg(long, value_name = "FILE")]
    svg: Option<PathBuf>,

    #[command(flatten)]
    report: ReportArgs,
}

impl Entropy {
    pub(super) fn run(self, context: &Context) -> Result<()> {
        self.svg.iter().try_for_each(|path| check_output(path, &self.tables))?;
        let (mut measured, mut figures, mut text) = (Vec::new(), Vec::new(), Vec::new());
        for path in &self.tables {
            let (name, table) = (path.display().to_string(), open_table(path, context)?);
            let mut entropy = table.entropy(self.phrases.get());
            entropy.phrases.truncate(self.show);
            text.push(describe(&name, table.len(), &entropy));
            let mut own = json!(entropy);
            (own["table"], own["pairs"]) = (json!(name), json!(table.len()));
            own["bins"] = json!(phrase::Entropy::BINS);
            figures.push(own);
            measured.push((name, entropy));
        }
        if let Some(path) = &self.svg {
            let named =
                Vec::from_iter(measured.iter().map(|(name, entropy)| (name.as_str(), entropy)));
            save_text(&phrase::Entropy::histogram_svg(&named), path)?;
        }
        context.console.finish();
        self.report.print(&json!({ "tables": figures }), [text.join("\n\n")])
    }
}

fn describe(name: &str, pairs: usize, entropy: &phrase::Entropy) -> String {
    let measured = Thousands(entropy.histogram.iter().sum());
    let mut lines = vec![
        format!(
            "{name}: {} pairs, {:.1}% of them below 1e-5",
            Thousands(pairs),
            100.0 * entropy.unusable
        ),
        format!(
            "Entropy of the {measured} commonest phrases, weighted by frequency: {:.2} bits",
            entropy.mean
        ),
        "\n      Bits  Phrases".to_owned(),
    ];
    let bins = phrase::Entropy::bin_names().into_iter().zip(entropy.histogram);
    lines.extend(bins.map(|(bin, count)| format!("{bin:>10} {count:8}")));
    lines.push("\n Frequency     Bits  Phrase".to_owned());
    let phrases = entropy.phrases.iter();
    lines.extend(
        phrases.map(|one| format!("{:10} {:8.2}  {}", one.frequency, one.entropy, one.phrase)),
    );
    lines.join("\n")
}

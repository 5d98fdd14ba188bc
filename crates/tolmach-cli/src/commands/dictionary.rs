//! `tolmach dictionary`.

use anyhow::Result;
use clap::Args;
use serde_json::json;
use tolmach::align::{AlignerSettings, DictionaryEntry, dictionary};
use tolmach::corpus::{BlankTokenizer, UnicodeTokenizer};

use crate::Context;
use crate::corpus::CorpusArgs;
use crate::input::LinkArgs;
use crate::report::ReportArgs;

#[derive(Args)]
#[command(after_help = "\
Prints tab-separated rows, best first: source word, target word, score from 0 to 1, times linked,
p(target | source), p(source | target).

Example:
  tolmach dictionary corpus.fr corpus.en > fr-en.tsv")]
#[command(mut_arg("alignment", |alignment| alignment.requires("tokenized")))]
pub(crate) struct Dictionary {
    #[command(flatten)]
    corpus: CorpusArgs,

    /// The text is already tokenised; otherwise it is tokenised and lower-cased
    #[arg(long)]
    tokenized: bool,

    #[command(flatten)]
    links: LinkArgs,

    /// Leave out pairs that are linked less often than this
    #[arg(long, value_name = "N", default_value_t = 2)]
    min_count: u64,

    /// Leave out pairs that score less than this
    #[arg(long, value_name = "SCORE", default_value_t = 0.05)]
    min_score: f64,

    #[command(flatten)]
    report: ReportArgs,
}

impl Dictionary {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let corpus = self.corpus.read(context)?;
        let bitext = if self.tokenized {
            corpus.tokenize(&BlankTokenizer)
        } else {
            corpus.tokenize(&UnicodeTokenizer).map_words(str::to_lowercase)
        };
        let alignments =
            self.links.read_or_align(context, &bitext, &AlignerSettings::unrefined())?;
        context.console.finish();
        let mut entries = dictionary(&bitext, &alignments);
        let found = entries.len();
        entries.retain(|entry| entry.count >= self.min_count && entry.score >= self.min_score);
        if entries.is_empty() && found > 0 {
            context.console.warn(&format!(
                "none of the {found} word pairs reaches --min-count and --min-score"
            ));
        }
        let as_json =
            |&DictionaryEntry { source, target, score, count, forward, reverse, .. }| {
                json!({
                    "source": source, "target": target, "score": score, "count": count,
                    "forward": forward, "reverse": reverse,
                })
            };
        self.report
            .print(&entries.iter().map(as_json).collect(), entries.iter().map(ToString::to_string))
    }
}

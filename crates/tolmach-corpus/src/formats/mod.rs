//! Corpora that hold both sides in one file.

mod columns;
mod delimited;
mod detect;
mod json;
mod language;
#[cfg(feature = "xml")]
mod memory;
mod po;
mod report;
mod rows;
mod settings;
mod texts;
#[cfg(feature = "xml")]
mod tmx;
mod write;
#[cfg(feature = "xml")]
mod xliff;
#[cfg(feature = "xml")]
mod xml;

use tolmach_io::reduce::{Sharding, Shards};
use tolmach_io::{LineReader, Spill};

use crate::shards::Cutter;
use crate::{CorpusFormat, Error, ParallelCorpus};
pub use language::Language;
pub use report::{ReadReport, SkipReason, Skipped};
pub use settings::CorpusSettings;

/// What the reader of each format fills in.
struct Found<'a> {
    settings: &'a CorpusSettings,
    spill: &'a Spill,
    /// A failure to store them is reported once the file has been read.
    pairs: Result<Cutter<'a, ParallelCorpus>, Error>,
    has_pairs: bool,
    report: ReadReport,
}

/// Reads any format but [`CorpusFormat::Joined`].
pub(crate) fn read(
    reader: LineReader,
    format: CorpusFormat,
    settings: &CorpusSettings,
    sharding: &Sharding,
) -> Result<(Shards<ParallelCorpus>, ReadReport), Error> {
    let mut found = Found {
        settings,
        spill: sharding.spill(),
        pairs: Ok(Cutter::new(sharding, &|shard| shard)),
        has_pairs: false,
        report: ReadReport::new(format, settings),
    };
    match format {
        #[cfg(feature = "xml")]
        CorpusFormat::Tmx => tmx::read(reader, &mut found)?,
        #[cfg(feature = "xml")]
        CorpusFormat::Xliff => xliff::read(reader, &mut found)?,
        #[cfg(not(feature = "xml"))]
        CorpusFormat::Tmx | CorpusFormat::Xliff => {
            let (file, needs) = (reader.name().to_owned(), format.to_string());
            return Err(tolmach_io::Error::MissingFeature { file, needs, feature: "xml" }.into());
        }
        CorpusFormat::Po => po::read(reader, &mut found)?,
        CorpusFormat::JsonLines => json::read(reader, &mut found)?,
        _ => delimited::read(reader, format == CorpusFormat::Tsv, &mut found)?,
    }
    Ok((found.pairs?.finish()?, found.report))
}

impl Found<'_> {
    /// A sentence is one line, so each run of blanks and line breaks becomes a space.
    fn push(&mut self, pair: [&str; 2]) {
        self.has_pairs = true;
        let add = |shard: &mut ParallelCorpus| {
            for (side, text) in [&mut shard.source, &mut shard.target].into_iter().zip(pair) {
                side.push(&Vec::from_iter(text.split_ascii_whitespace()).join(" "));
            }
            shard.note_written_form(pair);
        };
        if let Ok(pairs) = &mut self.pairs
            && let Err(error) = pairs.add_pair(add)
        {
            self.pairs = Err(error);
        }
    }

    /// An entry of a file that translators work on, which may not be finished.
    fn offer(&mut self, pair: [&str; 2], doubt: Option<SkipReason>, line: usize) {
        let is_empty = pair.iter().any(|text| text.trim().is_empty());
        let reason = match doubt {
            None | Some(SkipReason::Fuzzy) if is_empty => SkipReason::Untranslated,
            Some(SkipReason::Fuzzy) if self.settings.keep_fuzzy => return self.push(pair),
            Some(reason) => reason,
            None => return self.push(pair),
        };
        self.report.skip(reason, line);
    }
}

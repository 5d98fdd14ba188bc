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
#[cfg(feature = "xml")]
mod tmx;
mod write;
#[cfg(feature = "xml")]
mod xliff;
#[cfg(feature = "xml")]
mod xml;

use tolmach_io::LineReader;

use crate::{CorpusFormat, Error, ParallelCorpus};
pub use language::Language;
pub use report::{ReadReport, SkipReason, Skipped};
pub use settings::CorpusSettings;

/// What the reader of each format fills in.
pub(crate) struct Found<'a> {
    settings: &'a CorpusSettings,
    pub(crate) corpus: ParallelCorpus,
    pub(crate) report: ReadReport,
}

impl<'a> Found<'a> {
    /// Reads any format but [`CorpusFormat::Joined`].
    pub(crate) fn read(
        reader: LineReader,
        format: CorpusFormat,
        settings: &'a CorpusSettings,
    ) -> Result<Self, Error> {
        let mut found = Self {
            settings,
            corpus: ParallelCorpus::default(),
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
                return Err(
                    tolmach_io::Error::MissingFeature { file, needs, feature: "xml" }.into()
                );
            }
            CorpusFormat::Po => po::read(reader, &mut found)?,
            CorpusFormat::JsonLines => json::read(reader, &mut found)?,
            _ => delimited::read(reader, format == CorpusFormat::Tsv, &mut found)?,
        }
        Ok(found)
    }

    /// A sentence is one line, so each run of blanks and line breaks becomes a space.
    fn push(&mut self, pair: [&str; 2]) {
        for (side, text) in [&mut self.corpus.source, &mut self.corpus.target].into_iter().zip(pair)
        {
            side.push(&Vec::from_iter(text.split_ascii_whitespace()).join(" "));
        }
        self.corpus.note_written_form(pair);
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

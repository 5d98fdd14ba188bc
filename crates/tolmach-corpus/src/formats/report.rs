//! What reading a corpus found, and what it skipped.

use serde::Serialize;
use tolmach_io::Thousands;

use super::{CorpusFormat, CorpusSettings};

/// What reading a corpus found, and what it skipped.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ReadReport {
    /// The file's format.
    pub format: CorpusFormat,
    /// The source and the target language, as far as they are known.
    pub languages: [Option<String>; 2],
    /// An item for each reason that arose.
    pub skipped: Vec<Skipped>,
}

/// The entries that gave no pair for one reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Skipped {
    /// Why.
    pub reason: SkipReason,
    /// How many.
    pub count: usize,
    /// A line of the first, counted from 1.
    pub first_line: usize,
}

/// Why an entry gave no pair.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum SkipReason {
    /// It is a table's title or header, or a catalogue's header.
    Heading,
    /// One of the two languages is empty or missing, or is yet to be translated.
    Untranslated,
    /// It is marked as needing review.
    Fuzzy,
    /// It is marked as not for translation.
    NotForTranslation,
    /// A reviewer rejected it.
    Rejected,
    /// It is a tracked deletion. The rest of its segment is kept.
    Deleted,
    /// It goes between other languages than those chosen.
    OtherLanguage,
}

impl ReadReport {
    pub(crate) fn new(format: CorpusFormat, settings: &CorpusSettings) -> Self {
        Self { format, languages: settings.languages.clone(), skipped: Vec::new() }
    }

    pub(super) fn skip(&mut self, reason: SkipReason, line: usize) {
        match self.skipped.iter_mut().find(|skipped| skipped.reason == reason) {
            Some(skipped) => skipped.count += 1,
            None => self.skipped.push(Skipped { reason, count: 1, first_line: line }),
        }
    }

    /// Such as `TMX, en to fr; skipped 2 untranslated (first at line 14)`.
    #[must_use]
    pub fn summary(&self) -> String {
        let mut text = self.format.to_string();
        match &self.languages {
            [Some(source), Some(target)] => text += &format!(", {source} to {target}"),
            [Some(source), None] => text += &format!(", from {source}"),
            [None, Some(target)] => text += &format!(", into {target}"),
            [None, None] => {}
        }
        for (number, &Skipped { reason, count, first_line }) in self.skipped.iter().enumerate() {
            let reason = match reason {
                SkipReason::Heading => "as a heading",
                SkipReason::Untranslated => "untranslated",
                SkipReason::Fuzzy => "marked for review",
                SkipReason::NotForTranslation => "not for translation",
                SkipReason::Rejected => "rejected",
                SkipReason::Deleted => "as a tracked deletion",
                SkipReason::OtherLanguage => "in other languages",
            };
            let lead = if number == 0 { "; skipped" } else { "," };
            text += &format!("{lead} {} {reason} (first at line {first_line})", Thousands(count));
        }
        text
    }
}

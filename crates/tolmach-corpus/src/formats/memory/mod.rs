//! Units that have text in any number of languages, kept until the file has shown all of those.

mod choice;
mod pairs;
mod units;

use hashbrown::HashMap;
use tolmach_io::{Error, Spill, Spool};

use super::SkipReason;
use super::language::LanguageTag;
use super::texts::TextSpool;
use units::Units;

/// More than any real translation memory has.
const MOST_LANGUAGES: usize = 500;

/// A language, by its place in [`Languages::tags`].
pub(super) type Language = usize;

/// The end of a unit's segments, its line, and the place of its doubt in [`Memory::doubts`].
type UnitRecord = [usize; 3];

pub(super) struct Memory {
    languages: Languages,
    by_spelling: HashMap<String, Language>,
    /// The text and the language of each segment.
    texts: TextSpool,
    segments: Spool<Language>,
    units: Spool<UnitRecord>,
    /// Each once.
    doubts: Vec<Option<SkipReason>>,
}

#[derive(Default)]
struct Languages {
    /// A language that is not named has an empty tag.
    tags: Vec<LanguageTag>,
    /// For each language, how many units say that they were translated from it.
    originals: Vec<usize>,
    /// Those that have a segment, in the order of their first. A header may name others.
    in_use: Vec<Language>,
}

impl Memory {
    pub(super) fn new(spill: &Spill) -> Self {
        Self {
            languages: Languages::default(),
            by_spelling: HashMap::new(),
            texts: TextSpool::new(spill),
            segments: Spool::new(spill),
            units: Spool::new(spill),
            doubts: Vec::new(),
        }
    }

    pub(super) fn language(&mut self, tag: Option<&str>) -> Result<Language, String> {
        let Languages { tags, originals, .. } = &mut self.languages;
        let tag = String::from_iter(tag.unwrap_or_default().chars().take(64));
        let spelling = tag.to_lowercase().replace('_', "-");
        let language = *self.by_spelling.entry(spelling).or_insert(tags.len());
        if language >= MOST_LANGUAGES {
            return Err(format!("there are over {MOST_LANGUAGES} languages"));
        } else if language == tags.len() {
            tags.push(LanguageTag::new(&tag));
            originals.push(0);
        }
        Ok(language)
    }

    /// Adds to the unit that is being read.
    pub(super) fn push(&mut self, language: Language, text: &str) {
        place_in(&mut self.languages.in_use, language);
        self.texts.push(text);
        self.segments.push(&[language]);
    }

    /// `doubt` is why the unit's translation should not be taken, if there is a reason.
    pub(super) fn end_unit(
        &mut self,
        original: Option<Language>,
        doubt: Option<SkipReason>,
        line: usize,
    ) {
        self.units.push(&[[self.segments.len(), line, place_in(&mut self.doubts, doubt)]]);
        original.into_iter().for_each(|language| self.languages.originals[language] += 1);
    }

    pub(super) fn finish(self) -> Result<Units, Error> {
        Ok(Units {
            languages: self.languages,
            texts: self.texts.finish()?,
            segments: self.segments.finish()?,
            records: self.units.finish()?,
            doubts: self.doubts,
        })
    }
}

impl Languages {
    /// The tags of those among `languages` that have one, each once, in the file's order.
    fn named(&self, languages: impl Iterator<Item = Language>) -> Vec<&LanguageTag> {
        let mut is_among = vec![false; self.tags.len()];
        languages.for_each(|language| is_among[language] = true);
        let tags = self.tags.iter().zip(is_among);
        tags.filter_map(|(tag, is_among)| (is_among && !tag.written.is_empty()).then_some(tag))
            .collect()
    }
}

/// Adds `value` if `distinct` lacks it.
fn place_in<T: PartialEq>(distinct: &mut Vec<T>, value: T) -> usize {
    distinct.iter().position(|known| *known == value).unwrap_or_else(|| {
        distinct.push(value);
        distinct.len() - 1
    })
}

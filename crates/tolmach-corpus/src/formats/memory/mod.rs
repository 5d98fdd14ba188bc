//! Units that have text in any number of languages, kept until the file has shown all of those.

mod choice;

use std::ops::Range;

use hashbrown::HashMap;

use super::language::{Closeness, LanguageTag, is_reversed};
use super::{Found, SkipReason};
use choice::Sides;

/// More than any real translation memory has.
const MOST_LANGUAGES: usize = 500;

/// A language, by its place in [`Memory::tags`].
pub(super) type Language = usize;

#[derive(Default)]
pub(super) struct Memory {
    /// A language that is not named has an empty tag.
    tags: Vec<LanguageTag>,
    by_spelling: HashMap<String, Language>,
    /// For each language, how many units say that they were translated from it.
    originals: Vec<usize>,
    text: String,
    segments: Vec<Segment>,
    units: Vec<Unit>,
}

struct Segment {
    language: Language,
    bytes: Range<usize>,
}

struct Unit {
    segments: Range<usize>,
    doubt: Option<SkipReason>,
    line: usize,
}

impl Memory {
    pub(super) fn language(&mut self, tag: Option<&str>) -> Result<Language, String> {
        let tag = String::from_iter(tag.unwrap_or_default().chars().take(64));
        let spelling = tag.to_lowercase().replace('_', "-");
        let language = *self.by_spelling.entry(spelling).or_insert(self.tags.len());
        if language >= MOST_LANGUAGES {
            return Err(format!("there are over {MOST_LANGUAGES} languages"));
        } else if language == self.tags.len() {
            self.tags.push(LanguageTag::new(&tag));
            self.originals.push(0);
        }
        Ok(language)
    }

    /// Adds to the unit that is being read.
    pub(super) fn push(&mut self, language: Language, text: &str) {
        let start = self.text.len();
        self.text.push_str(text);
        self.segments.push(Segment { language, bytes: start..self.text.len() });
    }

    /// `doubt` is why the unit's translation should not be taken, if there is a reason.
    pub(super) fn end_unit(
        &mut self,
        original: Option<Language>,
        doubt: Option<SkipReason>,
        line: usize,
    ) {
        let start = self.units.last().map_or(0, |last| last.segments.end);
        self.units.push(Unit { segments: start..self.segments.len(), doubt, line });
        original.into_iter().for_each(|language| self.originals[language] += 1);
    }

    /// Gives the pairs in the two languages that are wanted. Any other unit is skipped as `lacking`.
    pub(super) fn offer(&self, lacking: SkipReason, found: &mut Found<'_>) -> Result<(), String> {
        if self.segments.is_empty() {
            return Ok(());
        }
        let sides = Sides::choose(self, &found.settings.languages)?;
        found.report.languages = sides.names.clone().map(Some);
        let mut has_both = false;
        for unit in &self.units {
            match sides.pick(self, &self.segments[unit.segments.clone()])? {
                Some(pair) => {
                    has_both = true;
                    found.offer(pair.map(|segment| self.text(segment)), unit.doubt, unit.line);
                }
                None => found.report.skip(lacking, unit.line),
            }
        }
        if has_both { Ok(()) } else { Err(choice::no_unit_has_both(self)) }
    }

    /// As [`offer`](Self::offer), for units that each have a source and then a target.
    pub(super) fn offer_directed(&self, found: &mut Found<'_>) -> Result<(), String> {
        let Some(languages) = self.only_direction() else {
            return self.offer(SkipReason::OtherLanguage, found);
        };
        let is_reversed = !self.units.is_empty() && is_reversed(languages, found)?;
        for (unit, pair) in self.units.iter().zip(self.segments.as_chunks::<2>().0) {
            let mut pair = pair.each_ref().map(|segment| self.text(segment));
            pair.rotate_left(is_reversed.into());
            found.offer(pair, unit.doubt, unit.line);
        }
        Ok(())
    }

    /// The source and the target language, if the translated units agree on them.
    fn only_direction(&self) -> Option<[Option<&str>; 2]> {
        let pairs = self.segments.as_chunks::<2>().0;
        let is_translated = |pair: &&[Segment; 2]| !self.text(&pair[1]).trim().is_empty();
        let translated = Vec::from_iter(pairs.iter().filter(is_translated));
        let telling =
            if translated.is_empty() { Vec::from_iter(pairs.first()) } else { translated };
        let only = |side: usize| {
            let tags = self.named(telling.iter().map(|pair| pair[side].language));
            are_alike(&tags).then(|| tags.first().map(|tag| &tag.written[..]))
        };
        Some([only(0)?, only(1)?])
    }

    /// The tags of those among `languages` that have one, each once, in the file's order.
    fn named(&self, languages: impl Iterator<Item = Language>) -> Vec<&LanguageTag> {
        let mut is_among = vec![false; self.tags.len()];
        languages.for_each(|language| is_among[language] = true);
        let tags = self.tags.iter().zip(is_among);
        tags.filter_map(|(tag, is_among)| (is_among && !tag.written.is_empty()).then_some(tag))
            .collect()
    }

    fn text(&self, segment: &Segment) -> &str {
        &self.text[segment.bytes.clone()]
    }
}

/// Whether they are all one language, such as `fr` and `fr-FR`.
fn are_alike(tags: &[&LanguageTag]) -> bool {
    tags.iter()
        .all(|one| tags.iter().all(|other| one.closeness(other) >= Some(Closeness::SameScript)))
}

//! The pairs of a memory that has been read to its end.

use tolmach_io::{Array, releasing_pass};

use super::choice::{Sides, are_alike, no_unit_has_both};
use super::{Language, Languages, UnitRecord};
use crate::formats::language::is_reversed;
use crate::formats::texts::Texts;
use crate::formats::{Found, SkipReason};

/// A finished [`Memory`](super::Memory).
pub(in crate::formats) struct Units {
    pub(super) languages: Languages,
    pub(super) texts: Texts,
    pub(super) segments: Array<Language>,
    pub(super) records: Array<UnitRecord>,
    pub(super) doubts: Vec<Option<SkipReason>>,
}

pub(super) struct Unit<'a> {
    /// Of each of its segments.
    pub(super) languages: &'a [Language],
    first_segment: usize,
    doubt: Option<SkipReason>,
    line: usize,
}

impl Units {
    /// Gives the pairs in the two languages that are wanted. Any other unit is skipped as `lacking`.
    pub(in crate::formats) fn offer(
        &self,
        lacking: SkipReason,
        found: &mut Found<'_>,
    ) -> Result<(), String> {
        if self.segments.is_empty() {
            return Ok(());
        }
        let sides = Sides::choose(self, &found.settings.languages)?;
        found.report.languages = sides.names.clone().map(Some);
        let mut has_both = false;
        for unit in self.iter() {
            match sides.pick(&self.languages, unit.languages)? {
                Some(places) => {
                    has_both = true;
                    found.offer(places.map(|place| self.text(&unit, place)), unit.doubt, unit.line);
                }
                None => found.report.skip(lacking, unit.line),
            }
        }
        if has_both { Ok(()) } else { Err(no_unit_has_both(&self.languages)) }
    }

    /// As [`offer`](Self::offer), for units that each have a source and then a target.
    pub(in crate::formats) fn offer_directed(&self, found: &mut Found<'_>) -> Result<(), String> {
        let Some(languages) = self.only_direction() else {
            return self.offer(SkipReason::OtherLanguage, found);
        };
        let is_reversed = !self.records.is_empty() && is_reversed(languages, found)?;
        let places = if is_reversed { [1, 0] } else { [0, 1] };
        for unit in self.iter() {
            found.offer(places.map(|place| self.text(&unit, place)), unit.doubt, unit.line);
        }
        Ok(())
    }

    /// The source and the target language, if the translated units agree on them.
    fn only_direction(&self) -> Option<[Option<&str>; 2]> {
        let only = |side: usize| {
            let mut translated = self.iter().filter(|unit| !self.text(unit, 1).trim().is_empty());
            let first = translated.next().or_else(|| self.iter().next());
            let telling = first.into_iter().chain(translated);
            let tags = self.languages.named(telling.map(|unit| unit.languages[side]));
            are_alike(&tags).then(|| tags.first().map(|tag| &tag.written[..]))
        };
        Some([only(0)?, only(1)?])
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Unit<'_>> {
        let release = || {
            self.texts.release_pages();
            self.segments.release_pages();
            self.records.release_pages();
        };
        releasing_pass(self.records.len(), release).map(|unit| {
            let first_segment = unit.checked_sub(1).map_or(0, |previous| self.records[previous][0]);
            let [end, line, doubt] = self.records[unit];
            let languages = &self.segments[first_segment..end];
            Unit { languages, first_segment, doubt: self.doubts[doubt], line }
        })
    }

    fn text(&self, unit: &Unit<'_>, place: usize) -> &str {
        self.texts.get(unit.first_segment + place)
    }
}

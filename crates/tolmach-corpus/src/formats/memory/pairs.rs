//! The pairs that a memory's units have in the chosen languages.

use super::choice::{Sides, are_alike, no_unit_has_both};
use super::units::Units;
use crate::formats::language::is_reversed;
use crate::formats::{Found, SkipReason};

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
}

//! The units of a memory that has been read to its end.

use tolmach_io::{Array, releasing_pass};

use super::{Language, Languages, UnitRecord};
use crate::formats::SkipReason;
use crate::formats::texts::Texts;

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
    pub(super) doubt: Option<SkipReason>,
    pub(super) line: usize,
}

impl Units {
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

    pub(super) fn text(&self, unit: &Unit<'_>, place: usize) -> &str {
        self.texts.get(unit.first_segment + place)
    }
}

//! XLIFF. A pair is a `segment` in version 2, and a `trans-unit` or a segment of one in version 1.

mod status;
mod unit;

use tolmach_io::xml::Tag;
use tolmach_io::{Error, LineReader};

use super::memory::{Language, Memory};
use super::xml::Xml;
use super::{Found, SkipReason};
use unit::Unit;

/// What an element passes on to those inside it.
#[derive(Clone, Copy)]
struct Scope {
    languages: [Language; 2],
    is_for_translation: bool,
}

impl Scope {
    fn inside(mut self, tag: &Tag, memory: &mut Memory) -> Result<Self, String> {
        let names = [["source-language", "srcLang"], ["target-language", "trgLang"]];
        for (language, names) in self.languages.iter_mut().zip(names) {
            if let Some(own) = names.iter().find_map(|name| tag.get(name)) {
                *language = memory.language(Some(own))?;
            }
        }
        if let Some(value) = tag.get("translate") {
            self.is_for_translation = !value.eq_ignore_ascii_case("no");
        }
        Ok(self)
    }
}

pub(super) fn read(reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let (mut xml, root) = Xml::open(reader, "xliff", found.settings.max_depth)?;
    let mut memory = Memory::new(found.spill);
    let unnamed = memory.language(None).map_err(|problem| xml.error(problem))?;
    let mut scopes = vec![Scope { languages: [unnamed; 2], is_for_translation: true }];
    let mut next = Some((root, 1));
    while let Some((tag, depth)) = next {
        let scope = scopes[depth - 1].inside(&tag, &mut memory);
        let scope = scope.map_err(|problem| xml.error(problem))?;
        scopes.truncate(depth);
        scopes.push(scope);
        if matches!(tag.name(), Some("trans-unit" | "segment")) {
            let line = xml.line();
            let unit = Unit::read(&tag, scope, &mut xml, &mut memory)?;
            (0..unit.deletions()).for_each(|_| found.report.skip(SkipReason::Deleted, line));
            unit.add_to(&mut memory, line);
        }
        next = xml.next_inside(0)?;
    }
    memory.finish()?.offer_directed(found).map_err(|problem| xml.error(problem))
}

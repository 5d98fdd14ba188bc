//! TMX: units that each have a segment in any number of languages.

use tolmach_io::xml::Tag;
use tolmach_io::{Error, LineReader};

use super::memory::{Language, Memory};
use super::xml::Xml;
use super::{Found, SkipReason};

/// More than any real unit has.
const MOST_SEGMENTS: usize = 1000;

pub(super) fn read(reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let (mut xml, _) = Xml::open(reader, "tmx", found.settings.max_depth)?;
    let (mut memory, mut usual) = (Memory::new(found.spill), None);
    // Files that were joined have several outermost elements.
    while let Some((tag, _)) = xml.next_inside(0)? {
        if !matches!(tag.name(), Some("header" | "tu")) {
            continue;
        }
        let original = tag.get("srclang").filter(|&language| language != "*all*");
        let original = original.map(|language| memory.language(Some(language))).transpose();
        let original = original.map_err(|problem| xml.error(problem))?;
        if tag.name() == Some("header") {
            usual = original;
        } else {
            let line = xml.line();
            read_unit(&mut xml, &mut memory)?;
            memory.end_unit(original.or(usual), None, line);
        }
    }
    memory.finish()?.offer(SkipReason::Untranslated, found).map_err(|problem| xml.error(problem))
}

fn read_unit(xml: &mut Xml, memory: &mut Memory) -> Result<(), Error> {
    let (depth, mut language, mut count) = (xml.depth(), None, 0);
    while let Some((tag, _)) = xml.next_inside(depth)? {
        let mut own = || language_of(&tag, memory).map_err(|problem| xml.error(problem));
        if tag.name() == Some("tuv") {
            language = own()?;
        } else if tag.name() == Some("seg") {
            let language = own()?.or(language);
            let language = language.ok_or_else(|| xml.error("the segment has no xml:lang"))?;
            count += 1;
            if count > MOST_SEGMENTS {
                return Err(xml.error(format!("the unit has over {MOST_SEGMENTS} segments")));
            }
            memory.push(language, &xml.content()?.text);
        }
    }
    Ok(())
}

/// TMX 1.1 has `lang`.
fn language_of(tag: &Tag, memory: &mut Memory) -> Result<Option<Language>, String> {
    tag.get("xml:lang").or(tag.get("lang")).map(|own| memory.language(Some(own))).transpose()
}

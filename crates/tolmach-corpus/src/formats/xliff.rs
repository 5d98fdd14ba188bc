//! XLIFF. A pair is a `trans-unit` in version 1.2, and a `segment` in version 2.

use tolmach_io::{Error, LineReader};

use super::xml::{Element, Node, Xml};
use super::{Found, SkipReason};

const UNITS: [&str; 2] = ["trans-unit", "segment"];

pub(super) fn read(reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let mut xml = Xml::open(reader, "xliff", found.settings.max_depth)?;
    let (mut pair, mut state, mut line) = (<[String; 2]>::default(), String::new(), 0);
    let mut is_for_translation = true;
    while let Some(node) = xml.next()? {
        match node {
            Node::Open(element) if UNITS.contains(&&*element.name) => {
                (pair, state, line) = (Default::default(), String::new(), xml.line());
                is_for_translation = inherited(&xml.path, &["translate"]) != Some("no");
            }
            // Suggestions and notes have sources and targets too, but under other parents.
            Node::Open(element) if matches!(&xml.path[..], [.., parent, _] if UNITS.contains(&&*parent.name)) =>
            {
                if let Some(side) =
                    ["source", "target"].iter().position(|&name| element.name == name)
                {
                    pair[side] = xml.text()?;
                }
                if element.name == "target" && state.is_empty() {
                    state = element.get("state").unwrap_or_default().to_owned();
                }
            }
            Node::Close(name) if UNITS.contains(&&*name) => {
                let own = [["source-language", "srcLang"], ["target-language", "trgLang"]];
                let is_reversed = found.is_reversed(own.map(|names| inherited(&xml.path, &names)));
                if is_reversed.map_err(|problem| xml.error(problem))? {
                    pair.reverse();
                }
                match &*state {
                    _ if !is_for_translation => {
                        found.report.skip(SkipReason::NotForTranslation, line)
                    }
                    "new" | "needs-translation" => {
                        found.report.skip(SkipReason::Untranslated, line)
                    }
                    _ => found.offer([&pair[0], &pair[1]], state.starts_with("needs-"), line),
                }
            }
            _ => {}
        }
    }
    Ok(())
}

fn inherited<'a>(path: &'a [Element], attributes: &[&str]) -> Option<&'a str> {
    path.iter().rev().find_map(|open| attributes.iter().find_map(|name| open.get(name)))
}

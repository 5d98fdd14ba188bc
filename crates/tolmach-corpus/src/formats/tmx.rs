//! TMX: units that each have a segment in any number of languages.

use tolmach_io::{Error, LineReader};

use super::languages::{is_alike, is_same};
use super::xml::{Node, Xml};
use super::{Found, SkipReason};

/// More than any real translation memory has.
const MOST_LANGUAGES: usize = 500;

pub(super) fn read(reader: LineReader, found: &mut Found<'_>) -> Result<(), Error> {
    let mut xml = Xml::open(reader, "tmx", found.settings.max_depth)?;
    let (mut original, mut seen) = (None, Vec::<String>::new());
    // The languages and the segments of the unit that is being read.
    let (mut unit, mut line) = (Vec::<(String, String)>::new(), 0);
    while let Some(node) = xml.next()? {
        match node {
            Node::Open(header) if header.name == "header" => {
                original =
                    header.get("srclang").filter(|&language| language != "*all*").map(String::from);
            }
            Node::Open(element) if element.name == "tu" => (unit, line) = (Vec::new(), xml.line()),
            Node::Open(element) if element.name == "seg" => {
                let language =
                    xml.path.iter().rev().find_map(|open| open.get("lang")).map(String::from);
                let language = language.ok_or_else(|| xml.error("the segment has no xml:lang"))?;
                if !seen.contains(&language) {
                    seen.push(language.clone());
                }
                if seen.len().max(unit.len()) > MOST_LANGUAGES {
                    return Err(xml.error(format!("there are over {MOST_LANGUAGES} languages")));
                }
                unit.push((language, xml.text()?));
            }
            Node::Close(name) if name == "tu" => {
                match choose(&unit, original.as_deref(), found)
                    .map_err(|problem| xml.error(problem))?
                {
                    Some(pair) => found.offer(pair, false, line),
                    None => found.report.skip(SkipReason::Untranslated, line),
                }
            }
            _ => {}
        }
    }
    if found.corpus.is_empty() && !seen.is_empty() {
        return Err(xml.error(format!(
            "no unit has both languages; the file has {}\n  {CHOOSE}",
            seen.join(", ")
        )));
    }
    Ok(())
}

const CHOOSE: &str = "Choose two with `CorpusSettings::languages`.";

/// Picks the source and the target segment. The first unit decides any language that is not set.
fn choose<'a>(
    unit: &'a [(String, String)],
    original: Option<&str>,
    found: &mut Found<'_>,
) -> Result<Option<[&'a str; 2]>, String> {
    let (wanted, known) = (&found.settings.languages, &mut found.report.languages);
    let find = |language: &str| {
        [is_same, is_alike]
            .into_iter()
            .find_map(|alike| unit.iter().position(|(own, _)| alike(own, language)))
    };
    if known[0].is_none() {
        let is_target =
            |language: &str| wanted[1].as_deref().is_some_and(|target| is_alike(target, language));
        let first =
            || unit.first().filter(|_| wanted[1].is_none()).map(|(language, _)| &language[..]);
        known[0] =
            original.filter(|&language| !is_target(language)).or_else(first).map(String::from);
    }
    let mut places = [0, 1].map(|side| known[side].as_deref().and_then(find));
    let is_open = [
        wanted[0].is_none() && wanted[1].is_some() && known[0].as_deref() != original,
        wanted[1].is_none(),
    ];
    if let Some(side) = (0..2).find(|&side| is_open[side] || known[side].is_none()) {
        let taken = places[1 - side];
        let others = Vec::from_iter(
            (0..unit.len()).filter(|&place| Some(place) != taken && taken.is_some()),
        );
        for &place in &others {
            let (language, settled) =
                (&unit[place].0, known[side].get_or_insert_with(|| unit[place].0.clone()));
            if !is_alike(settled, language) {
                return Err(format!(
                    "the file has more than two languages, such as {settled} and {language}\n  {CHOOSE}"
                ));
            }
        }
        places[side] = others.first().copied();
    }
    let both = places[0].zip(places[1]).filter(|(source, target)| source != target);
    Ok(both.map(|(source, target)| [&unit[source].1[..], &unit[target].1]))
}

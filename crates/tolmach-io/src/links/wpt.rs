//! The format of the 2003 Workshop on Building and Using Parallel Texts: `0001 3 4 S`.

use tolmach_core::{GoldAlignment, Link, split_blanks};

use crate::{Error, LineReader};

/// How many pairs may have no line of their own; a pair number is not trusted for an allocation.
const MAX_UNLISTED: usize = 1_000_000;

/// Reads from the reader's current line to its end.
pub(super) fn read(reader: &mut LineReader) -> Result<Vec<GoldAlignment>, Error> {
    let mut entries = Vec::new();
    loop {
        let fields: Vec<&str> = split_blanks(reader.line()).collect();
        if !fields.is_empty() {
            let malformed = || {
                reader.error("expected a pair number from 1, two positions, and perhaps `S` or `P`")
            };
            entries.push((parse(&fields).ok_or_else(malformed)?, reader.line_number()));
        }
        if reader.next_line()?.is_none() {
            break;
        }
    }
    let mut pairs: Vec<[Vec<Link>; 2]> = Vec::new();
    for &((pair, link, is_sure), line) in &entries {
        if pair > entries.len() + MAX_UNLISTED {
            let problem =
                format!("pair number {pair} is far too high for a file of {} links", entries.len());
            return Err(reader.error_at(line, problem));
        }
        pairs.resize_with(pairs.len().max(pair + 1), Default::default);
        pairs[pair][usize::from(is_sure)].extend(link);
    }
    Ok(pairs
        .into_iter()
        .map(|[possible, sure]| GoldAlignment::new(sure.into_iter().collect(), &possible))
        .collect())
}

/// The pair from 0, the link unless it is to NULL, and whether it is sure.
fn parse(fields: &[&str]) -> Option<(usize, Option<Link>, bool)> {
    let [pair, source, target, rest @ ..] = fields else { return None };
    let is_sure = match rest {
        [] | ["S"] | ["S", _] => true,
        ["P"] | ["P", _] => false,
        [confidence] => confidence.parse::<f32>().is_ok().then_some(true)?,
        _ => return None,
    };
    let [pair, source, target] = [pair, source, target].map(|field| field.parse::<usize>().ok());
    let link = source?
        .checked_sub(1)
        .zip(target?.checked_sub(1))
        .map(|(source, target)| Link::new(source, target));
    Some((pair?.checked_sub(1)?, link, is_sure))
}

/// A pair with no links gets one from NULL to NULL, so that it is still counted.
pub(super) fn text(number: usize, links: &GoldAlignment) -> String {
    if links.possible().is_empty() {
        return format!("{number:04} 0 0 P\n");
    }
    let line = |&link: &Link| {
        let mark = if links.sure().contains(link) { 'S' } else { 'P' };
        format!("{number:04} {} {} {mark}\n", link.source() + 1, link.target() + 1)
    };
    links.possible().iter().map(line).collect()
}

//! The phrase pairs of one sentence pair (Och and Ney, 2004).

use std::ops::Range;

use tolmach_core::{Alignment, Span};

/// Every source and target span of up to `max_length` words that holds a link, and that no link
/// joins to a word outside the other span. Links outside the sentences are ignored.
#[must_use]
pub fn consistent_phrases(
    links: &Alignment,
    source_length: usize,
    target_length: usize,
    max_length: usize,
) -> Vec<(Span, Span)> {
    // The smallest span of the other side that holds all of each word's links.
    let mut targets_of = vec![None; source_length];
    let mut sources_of = vec![None; target_length];
    for link in
        links.iter().filter(|link| link.source() < source_length && link.target() < target_length)
    {
        widen(&mut targets_of[link.source()], Span::new(link.target(), link.target() + 1));
        widen(&mut sources_of[link.target()], Span::new(link.source(), link.source() + 1));
    }
    let mut phrases = Vec::new();
    for start in 0..source_length {
        let mut linked = None;
        for (last, targets) in targets_of.iter().enumerate().skip(start).take(max_length) {
            targets.inspect(|&targets| widen(&mut linked, targets));
            let Some(core) = linked else { continue };
            if core.len() > max_length {
                break;
            }
            let source = Span::new(start, last + 1);
            let is_inside =
                |sources: &Span| sources.start() >= start && sources.end() <= source.end();
            if !sources_of[core.range()].iter().flatten().all(is_inside) {
                continue;
            }
            let (starts, ends) = unlinked_margins(core, &sources_of, max_length - core.len());
            for target_start in starts {
                let ends = ends.clone().take_while(|end| end - target_start <= max_length);
                phrases.extend(ends.map(|end| (source, Span::new(target_start, end))));
            }
        }
    }
    phrases
}

fn widen(hull: &mut Option<Span>, span: Span) {
    let old = hull.unwrap_or(span);
    *hull = Some(Span::new(old.start().min(span.start()), old.end().max(span.end())));
}

/// Where `core` may start and end, if it takes in up to `room` unlinked words on either side.
fn unlinked_margins(
    core: Span,
    links: &[Option<Span>],
    room: usize,
) -> (Range<usize>, Range<usize>) {
    let is_unlinked = |links: &&Option<Span>| links.is_none();
    let before = links[..core.start()].iter().rev().take(room).take_while(is_unlinked).count();
    let after = links[core.end()..].iter().take(room).take_while(is_unlinked).count();
    (core.start() - before..core.start() + 1, core.end()..core.end() + after + 1)
}

//! The changes that begin at one phrase of a translation.

use tolmach_core::Span;

use crate::Operation;
use crate::climb::{Climber, Traced};
use crate::phrases::space::SearchSpace;

/// The most phrases to translate anew, or to move as one run.
const LONGEST_RUN: usize = 3;

/// Where two phrases are chosen at once, this many of the best of each are tried.
const PAIRED: usize = 3;

pub(super) fn offer_at(climber: &mut Climber<SearchSpace<'_>>, site: usize) {
    let (current, options) = (climber.current(), climber.chain.options);
    let span_at = |index: usize| options.all[current[index].unit as usize].span;
    let mut neighbour = Vec::new();
    let mut offer = |operation, end: usize, run: &[Traced<u32>]| {
        neighbour.clear();
        [&current[..site], run, &current[end..]]
            .iter()
            .for_each(|part| neighbour.extend_from_slice(part));
        climber.offer(operation, &neighbour);
    };
    let of = |span: Span| options.of(span).map(|option| Traced::new(option as u32));
    let pairs = |first: Span, second: Span| {
        of(first).take(PAIRED).flat_map(move |a| of(second).take(PAIRED).map(move |b| [a, b]))
    };
    let ends_after = |start: usize| (start + 1..=current.len()).take(LONGEST_RUN);

    for end in ends_after(site) {
        for further in ends_after(end) {
            offer(
                Operation::SwapSeg,
                further,
                &[&current[end..further], &current[site..end]].concat(),
            );
        }
        let Some(span) = joined((site..end).map(span_at)) else {
            if end == site + 2 {
                pairs(span_at(site), span_at(site + 1))
                    .for_each(|pair| offer(Operation::Change2, end, &pair));
            }
            continue;
        };
        let is_single = end == site + 1;
        of(span).for_each(|one| {
            offer(if is_single { Operation::Change } else { Operation::Merge }, end, &[one])
        });
        for cut in span.range().skip(1) {
            let (left, right) = (Span::new(span.start(), cut), Span::new(cut, span.end()));
            let operation = match end - site {
                1 => Operation::Split,
                2 if [left, right].contains(&span_at(site)) => Operation::Change2,
                _ => Operation::Resegment,
            };
            pairs(left, right)
                .chain(pairs(right, left))
                .for_each(|pair| offer(operation, end, &pair));
        }
    }
}

/// The span that some spans, which do not overlap, fill without a gap.
fn joined(spans: impl Iterator<Item = Span> + Clone) -> Option<Span> {
    let hull =
        Span::new(spans.clone().map(Span::start).min()?, spans.clone().map(Span::end).max()?);
    (hull.len() == spans.map(Span::len).sum()).then_some(hull)
}

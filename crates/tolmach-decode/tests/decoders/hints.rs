//! Zones, walls, suggestions, ordered positions and the filter on phrase pairs.

use std::ops::Range;

use proptest::prelude::*;
use tolmach_core::*;

use crate::toy::{greedy, letters, limits, rules, stack};
use crate::{derivations, is_close, seeded};

/// Whether the phrases that touch `zone` are next to each other, those between lie within it, and
/// only the last goes on past its end.
fn is_unbroken(spans: &[Range<usize>], zone: &Range<usize>) -> bool {
    let touches = |span: &Range<usize>| span.start < zone.end && zone.start < span.end;
    let (first, last) =
        (spans.iter().position(touches).unwrap(), spans.iter().rposition(touches).unwrap());
    (first + 1..last).all(|at| zone.start <= spans[at].start)
        && (first..last).all(|at| spans[at].end <= zone.end)
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn the_best_translation_is_the_best_that_keeps_a_zone_or_an_order(
        rules in rules(),
        source in "[a-d]{5}",
        (start, length) in (0..3usize, 2..4usize),
        is_zone: bool,
    ) {
        let (zone, mut hints) = (start..start + length, Hints::default());
        let (zones, in_order) = ([Span::new(zone.start, zone.end)], [zone.start, zone.end - 1]);
        if is_zone { hints.zones = &zones } else { hints.in_order = &in_order }
        let keeps = |spans: &[Range<usize>]| match is_zone {
            true => is_unbroken(spans, &zone),
            false => in_order.map(|at| spans.iter().position(|span| span.contains(&at))).is_sorted(),
        };
        let expected = derivations::all(&rules, &source, 6).into_iter().find(|one| keeps(&one.spans)).unwrap();
        let found = &stack(&rules, &limits(6, usize::MAX)).decode(&Request::new(&letters(&source)).hinting(hints))[0];
        prop_assert!(keeps(&Vec::from_iter(found.segments.iter().map(|segment| segment.source.range()))));
        prop_assert!(is_close(found.score, expected.score));
    }

    #[test]
    fn the_best_translation_is_the_best_that_passes_a_wall_with_no_gap(
        rules in rules(),
        source in "[a-d]{5}",
        wall in 1..5usize,
    ) {
        let (walls, mut hints) = ([wall], Hints::default());
        hints.walls = &walls;
        let keeps = |spans: &[Range<usize>]| {
            let passes = spans.iter().position(|span| span.end > wall).unwrap();
            spans[passes + 1..].iter().all(|span| span.start >= wall)
        };
        let expected = derivations::all(&rules, &source, 6).into_iter().find(|one| keeps(&one.spans)).unwrap();
        let found = &stack(&rules, &limits(6, usize::MAX)).decode(&Request::new(&letters(&source)).hinting(hints))[0];
        prop_assert!(is_close(found.score, expected.score));
    }

    #[test]
    fn hints_that_conflict_still_give_a_translation_of_allowed_pairs(
        rules in rules(),
        source in "[a-d]{8}",
        zones in prop::collection::vec((0..8usize, 0..5usize), 0..4),
        (limit, pop_limit) in (0..7usize, 1..4usize),
    ) {
        let zones = Vec::from_iter(zones.into_iter().map(|(start, length)| Span::new(start, start + length)));
        let (tokens, settings, mut hints) = (letters(&source), limits(limit, pop_limit), Hints::default());
        (hints.zones, hints.in_order) = (&zones, &[1, 4, 6]);
        let suggest = |&span: &Span| Suggestion::new(span.shifted(1), vec!["y".to_owned()]);
        let suggestions = Vec::from_iter(zones.iter().map(suggest));
        (hints.walls, hints.suggestions) = (&[2, 5], &suggestions);
        hints.suggestion_mode = [SuggestionMode::Exclusive, SuggestionMode::Inclusive, SuggestionMode::Constraint][pop_limit - 1];
        hints.pair_filter = Some(|_, target| !target.contains(&"x"));
        let request = Request::new(&tokens).hinting(hints);
        for found in [stack(&rules, &settings).decode(&request), greedy(&rules, &settings).decode(&request)] {
            prop_assert!(found.len() == 1 && !found[0].tokens.concat().contains('x'));
        }
    }
}

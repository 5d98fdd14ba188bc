//! The steps that a request's zones, walls and ordered positions allow.

use tolmach_core::{Coverage, Hints, Span};

/// Limits on the order in which source words are translated. The default has none.
#[derive(Default)]
pub(super) struct OrderLimits<'a> {
    zones: Vec<Span>,
    in_order: &'a [usize],
    /// Each wall, and the words that it holds for.
    walls: Vec<(usize, Span)>,
    distortion_limit: usize,
}

impl<'a> OrderLimits<'a> {
    pub(super) fn new(hints: Hints<'a>, length: usize, distortion_limit: usize) -> Self {
        let limits = |zone: &Span| (2..length).contains(&zone.len());
        let zones = hints.zones.iter().copied().filter(limits).collect();
        let scope = |&wall: &usize| {
            let around = hints.zones.iter().filter(|zone| zone.start() < wall && wall < zone.end());
            (wall, around.copied().min_by_key(|zone| zone.len()).unwrap_or(Span::new(0, length)))
        };
        Self {
            zones,
            walls: hints.walls.iter().map(scope).collect(),
            in_order: hints.in_order,
            distortion_limit,
        }
    }

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.zones.is_empty() && self.walls.is_empty() && self.in_order.len() < 2
    }

    /// Whether `span` may be translated next, which turns the coverage `before` into `after`.
    pub(super) fn allow(&self, before: Coverage, span: Span, after: Coverage) -> bool {
        let is_open =
            |zone: Span, coverage: Coverage| (1..zone.len()).contains(&coverage.count_in(zone));
        let keeps = |&zone: &Span| {
            if is_open(zone, before) {
                // A phrase may cross the edge of a zone, but only to finish it.
                let is_inside = zone.start() <= span.start() && span.end() <= zone.end();
                return is_inside || !is_open(zone, after);
            } else if span.end() > zone.end() && is_open(zone, after) {
                return false;
            }
            // Words that were passed over must be within reach once the zone is finished.
            let skips = after.first_gap() < zone.start();
            !(skips && is_open(zone, after))
                || zone.end() - after.first_gap() <= self.distortion_limit
                    && self.all_covered_before(zone.start(), zone.end(), after)
        };
        let respects = |&(wall, scope): &(usize, Span)| {
            let earlier = Span::new(scope.start(), span.start().clamp(scope.start(), wall));
            span.end() <= wall
                || span.start() >= scope.end()
                || before.count_in(earlier) == earlier.len()
        };
        self.all_covered_before(span.start(), span.end(), before)
            && self.zones.iter().all(keeps)
            && self.walls.iter().all(respects)
    }

    /// Whether the ordered positions before `start` are covered, if there is one in `start..end`.
    fn all_covered_before(&self, start: usize, end: usize, coverage: Coverage) -> bool {
        let next = self.in_order.partition_point(|&at| at < start);
        self.in_order.get(next).is_none_or(|&at| at >= end)
            || self.in_order[..next].last().is_none_or(|&at| coverage.contains(at))
    }
}

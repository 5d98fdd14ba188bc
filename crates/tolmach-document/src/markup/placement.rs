//! Choosing where each tag goes, from the outermost in, so that they nest as in the source.

use std::ops::Range;

use super::marked::Mark;
use super::units::{TargetUnit, Units};
use crate::Role;

/// What a target unit adds to an element's span. A span bridges one foreign word, but not two.
const OWN_BREAK: i64 = 1 << 32;
const LINKED_INSIDE: i64 = 300;
const LINKED_BOTH: i64 = 100;
const LINKED_OUTSIDE: i64 = -200;
const UNLINKED: i64 = -1;

/// About the length of a phrase.
const NEARBY: usize = 8;

/// The source units and the target units that something lies in.
#[derive(Clone)]
struct Extent {
    source: Range<usize>,
    target: Range<usize>,
}

struct Child {
    mark: usize,
    source: Range<usize>,
    /// Within its parent, and between the nearest breaks that are not its own.
    room: Extent,
    target: Option<Range<usize>>,
}

/// Each tag and point in the order to write them, with the number of target units before it.
pub(super) fn place(marks: &[Mark], units: &Units) -> Vec<(usize, usize)> {
    let mut placer =
        Placer { marks, units, is_taken: vec![false; units.target.len()], placed: Vec::new() };
    placer.fill(
        0..marks.len(),
        &Extent { source: 0..units.linked.len(), target: 0..units.target.len() },
    );
    placer.placed
}

struct Placer<'a> {
    marks: &'a [Mark],
    units: &'a Units,
    /// By the siblings that are being placed.
    is_taken: Vec<bool>,
    placed: Vec<(usize, usize)>,
}

impl Placer<'_> {
    fn fill(&mut self, marks: Range<usize>, parent: &Extent) {
        let mut children = self.children(marks, parent);
        children.sort_by_cached_key(|child| -self.best_span(child).map_or(0, |(score, _)| score));
        for attempt in [Self::linked_span, Self::word_of_phrase] {
            for child in children.iter_mut().filter(|child| child.target.is_none()) {
                child.target = attempt(self, child);
                child.target.iter().for_each(|span| self.is_taken[span.clone()].fill(true));
            }
        }
        let mut spans = Vec::from_iter(children.iter().filter_map(|child| child.target.clone()));
        spans.sort_unstable_by_key(|span| span.start);
        spans.iter().for_each(|span| self.is_taken[span.clone()].fill(false));
        let mut order = Vec::from_iter(children.into_iter().map(|child| {
            let gap = || self.gap(&child, &spans);
            (child.target.clone().unwrap_or_else(|| gap()..gap()), child)
        }));
        order.sort_unstable_by_key(|(span, child)| (span.start, span.end, child.mark));
        for (target, Child { mark, source, .. }) in order {
            self.placed.push((target.start, mark));
            if let Some(close) = self.marks[mark].partner {
                let end = target.end;
                self.fill(mark + 1..close, &Extent { source, target });
                self.placed.push((end, close));
            }
        }
    }

    fn children(&self, mut marks: Range<usize>, parent: &Extent) -> Vec<Child> {
        let (mut children, Units { gaps, breaks, .. }) = (Vec::new(), self.units);
        while let Some(mark) = marks.next() {
            if matches!(self.marks[mark].role, Role::Break | Role::Space) {
                continue;
            }
            let last = self.marks[mark].partner.unwrap_or(mark);
            marks.start = last + 1;
            let (source, mut room) = (gaps[mark]..gaps[last], parent.clone());
            if let Some(&(from, to)) =
                breaks[..breaks.partition_point(|&(at, _)| at < source.start)].last()
            {
                room.source.start = room.source.start.max(from + 1);
                room.target.start = (to + 1).clamp(room.target.start, room.target.end);
            }
            if let Some(&(from, to)) =
                breaks.get(breaks.partition_point(|&(at, _)| at < source.end))
            {
                room.source.end = room.source.end.min(from);
                room.target.end = to.clamp(room.target.start, room.target.end);
            }
            children.push(Child { mark, source, room, target: None });
        }
        children
    }

    /// The run of free units with the highest score, if any is linked to the child's words.
    fn best_span(&self, child: &Child) -> Option<(i64, Range<usize>)> {
        let linked = self.units.linked[child.source.clone()].iter().flatten().copied();
        let linked = linked.filter(|at| child.room.target.contains(at));
        let (first, last) = (linked.clone().min()?, linked.max()?);
        let value = |at: usize| value(&self.units.target[at], &child.source);
        let (mut best, mut start, mut sum) = (None, first, 0);
        for at in first..=last {
            if self.is_taken[at] || sum + value(at) <= 0 {
                (start, sum) = (at + 1, 0);
                continue;
            }
            sum += value(at);
            if best.as_ref().is_none_or(|(score, _)| sum > *score) {
                best = Some((sum, start..at + 1));
            }
        }
        best
    }

    fn linked_span(&self, child: &Child) -> Option<Range<usize>> {
        let Child { source, room, .. } = child;
        if source.is_empty() || room.target.is_empty() {
            return None;
        } else if *source == room.source && !self.is_taken[room.target.clone()].contains(&true) {
            return Some(room.target.clone());
        }
        let (_, mut span) = self.best_span(child)?;
        // An element at the edge stays there, if only unlinked words are in the way.
        let is_loose = |at: usize| !self.is_taken[at] && self.units.target[at].links.is_empty();
        if source.start == room.source.start && (room.target.start..span.start).all(is_loose) {
            span.start = room.target.start;
        }
        if source.end == room.source.end && (span.end..room.target.end).all(is_loose) {
            span.end = room.target.end;
        }
        Some(span)
    }

    /// For words that have no links: a free word of a phrase that they are in, best an unlinked one.
    fn word_of_phrase(&self, child: &Child) -> Option<Range<usize>> {
        let (near, room) = (self.gap(child, &[]), &child.room.target);
        let nearby = near.saturating_sub(NEARBY).max(room.start)..(near + NEARBY).min(room.end);
        let shares_a_phrase = |&at: &usize| {
            let phrase = &self.units.target[at].phrase;
            !self.is_taken[at] && phrase.start < child.source.end && child.source.start < phrase.end
        };
        let rank = |&at: &usize| (!self.units.target[at].links.is_empty(), at.abs_diff(near));
        let best =
            nearby.filter(|_| !child.source.is_empty()).filter(shares_a_phrase).min_by_key(rank);
        best.map(|at| at..at + 1)
    }

    /// Before the translation of the next linked word, but not within one of `spans`.
    fn gap(&self, Child { source, room, .. }: &Child, spans: &[Range<usize>]) -> usize {
        let gap = if source.start == room.source.start {
            room.target.start
        } else {
            let mut later =
                self.units.linked[source.end.min(room.source.end)..room.source.end].iter();
            later.find_map(|linked| linked.first().copied()).unwrap_or(room.target.end)
        };
        let gap = gap.clamp(room.target.start, room.target.end);
        match spans.get(spans.partition_point(|span| span.end <= gap)) {
            Some(span) if span.start < gap && span.start >= room.target.start => span.start,
            Some(span) if span.start < gap => span.end,
            _ => gap,
        }
    }
}

fn value(unit: &TargetUnit, source: &Range<usize>) -> i64 {
    let inside = unit.links.iter().filter(|from| source.contains(from)).count();
    match (inside, unit.links.len()) {
        _ if unit.is_break => OWN_BREAK,
        (_, 0) => UNLINKED,
        (0, _) => LINKED_OUTSIDE,
        (inside, all) if inside == all => LINKED_INSIDE,
        _ => LINKED_BOTH,
    }
}

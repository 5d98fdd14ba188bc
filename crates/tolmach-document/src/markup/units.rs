//! A sentence and its translation as two linked rows of units, between which marks can go.
//!
//! A unit is a token, or the part of one on either side of a tag, or a break.

use std::ops::Range;

use tolmach_core::{Span, Token};

use super::marked::Marked;
use crate::Role;

/// A word of a translation, and where it comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TargetWord {
    /// Its place in the translation's text.
    pub bytes: Range<usize>,
    /// The source tokens that it is linked to.
    pub links: Vec<usize>,
    /// The source tokens of its phrase pair, if it has one.
    pub phrase: Option<Span>,
    /// The bytes of [`Marked::text`] that it is an exact copy of.
    pub copy_of: Option<Range<usize>>,
    /// Whether it is written as it is, with nothing escaped.
    pub is_verbatim: bool,
}

impl TargetWord {
    /// A word with no links.
    #[must_use]
    pub fn new(bytes: Range<usize>) -> Self {
        Self { bytes, links: Vec::new(), phrase: None, copy_of: None, is_verbatim: false }
    }
}

#[derive(Clone, Default)]
pub(super) struct TargetUnit {
    /// Empty for a break.
    pub(super) bytes: Range<usize>,
    /// The index of its word, or of its mark if it is a break.
    pub(super) owner: usize,
    pub(super) is_break: bool,
    /// Source units.
    pub(super) links: Vec<usize>,
    pub(super) phrase: Range<usize>,
}

pub(super) struct Units {
    pub(super) target: Vec<TargetUnit>,
    /// For each source unit, the target units that it is linked to, in order.
    pub(super) linked: Vec<Vec<usize>>,
    /// The source and target position of each break, in order.
    pub(super) breaks: Vec<(usize, usize)>,
    /// For each mark, the number of source units before it.
    pub(super) gaps: Vec<usize>,
}

impl Units {
    pub(super) fn new(
        marked: &Marked,
        tokens: &[Token<'_>],
        text: &str,
        words: &[TargetWord],
    ) -> Self {
        let source = SourceUnits::new(marked, tokens);
        let mut pieces = Vec::with_capacity(words.len());
        for (index, word) in words.iter().enumerate() {
            source.cut_word(index, word, &text[word.bytes.clone()], &mut pieces);
        }
        let breaks = Vec::from_iter(
            (0..marked.marks.len()).filter(|&mark| marked.marks[mark].role == Role::Break),
        );
        let mut units = Self {
            target: Vec::new(),
            linked: vec![Vec::new(); source.bytes.len()],
            breaks: Vec::new(),
            gaps: source.gaps,
        };
        let sources = Vec::from_iter(breaks.iter().map(|&mark| units.gaps[mark]));
        let places = places_of_breaks(&sources, source.bytes.len(), &pieces);
        let (mut pieces, mut done) = (pieces.into_iter(), 0);
        for ((mark, from), place) in breaks.into_iter().zip(sources).zip(places) {
            units.target.extend(pieces.by_ref().take(place - done));
            done = place;
            units.breaks.push((from, units.target.len()));
            units.target.push(TargetUnit {
                owner: mark,
                is_break: true,
                links: vec![from],
                ..TargetUnit::default()
            });
        }
        units.target.extend(pieces);
        for (to, unit) in units.target.iter().enumerate() {
            unit.links.iter().for_each(|&from| units.linked[from].push(to));
        }
        units
    }
}

struct SourceUnits<'a> {
    text: &'a str,
    bytes: Vec<Range<usize>>,
    /// The units of each token.
    of_token: Vec<Range<usize>>,
    gaps: Vec<usize>,
}

impl<'a> SourceUnits<'a> {
    fn new(marked: &'a Marked, tokens: &[Token<'_>]) -> Self {
        let mut units =
            Self { text: &marked.text, bytes: Vec::new(), of_token: Vec::new(), gaps: Vec::new() };
        let mut marks = marked.marks.iter().peekable();
        let mut pass_marks = |units: &mut Self, at: usize| {
            while let Some(mark) = marks.next_if(|mark| mark.bytes.start <= at) {
                units.gaps.push(units.bytes.len());
                units.bytes.extend((mark.role == Role::Break).then_some(at..at));
            }
            marks.peek().map_or(usize::MAX, |mark| mark.bytes.start)
        };
        for token in tokens {
            let (mut at, mut first) = (token.start, None);
            while first.is_none() || at < token.end {
                let end = pass_marks(&mut units, at).min(token.end);
                first.get_or_insert(units.bytes.len());
                units.bytes.push(at..end);
                at = end;
            }
            units.of_token.push(first.unwrap_or_default()..units.bytes.len());
        }
        pass_marks(&mut units, usize::MAX);
        units
    }

    /// A word is cut where its source has a tag, as far as the two are spelled alike.
    fn cut_word(&self, owner: usize, word: &TargetWord, text: &str, pieces: &mut Vec<TargetUnit>) {
        let units_of = |first: usize, last: usize| {
            Some(self.of_token.get(first)?.start..self.of_token.get(last)?.end)
        };
        let phrase = word.phrase.filter(|phrase| !phrase.is_empty());
        let phrase = phrase
            .and_then(|phrase| units_of(phrase.start(), phrase.end() - 1))
            .unwrap_or_default();
        let piece = |bytes, links| TargetUnit {
            bytes,
            owner,
            is_break: false,
            links,
            phrase: phrase.clone(),
        };
        let linked = word.links.iter().filter_map(|&token| self.of_token.get(token).cloned());
        let own = if word.copy_of.is_some() {
            Vec::from_iter(linked.clone().flatten())
        } else {
            linked.clone().take(1).flatten().collect()
        };
        let origin = own.first().map_or(0, |&unit| self.bytes[unit].start);
        let alike = self
            .text
            .as_bytes()
            .iter()
            .skip(origin)
            .zip(text.bytes())
            .take_while(|(a, b)| *a == b)
            .count();
        let (mut start, mut current) = (0, None);
        for two in own.windows(2) {
            let cut = self.bytes[two[1]].start.saturating_sub(origin);
            let end = self.bytes[two[0]].end.saturating_sub(origin).max(start);
            if cut > alike || cut >= text.len() || end > cut {
                break;
            } else if start < end {
                pieces.push(piece(word.bytes.start + start..word.bytes.start + end, vec![two[0]]));
                (start, current) = (cut, Some(two[1]));
            }
            current = current.map(|_| two[1]);
        }
        let longest = |units: Range<usize>| units.max_by_key(|&unit| self.bytes[unit].len());
        let links = current.map_or_else(|| linked.filter_map(longest).collect(), |unit| vec![unit]);
        pieces.push(piece(word.bytes.start + start..word.bytes.end, links));
    }
}

/// For each break, the number of `pieces` before it. As many as can be stay on their source's side.
fn places_of_breaks(breaks: &[usize], source_length: usize, pieces: &[TargetUnit]) -> Vec<usize> {
    let part_of = |piece: &TargetUnit| {
        let anchor = piece.links.first().copied().or(piece.phrase.clone().next())?;
        Some(breaks.partition_point(|&at| at < anchor))
    };
    // The longest subsequence whose parts never fall, as (part, position), found from its end.
    let (mut ends, mut previous) = (Vec::<(usize, usize)>::new(), vec![None; pieces.len()]);
    for (at, part) in
        pieces.iter().enumerate().filter_map(|(at, piece)| Some((at, part_of(piece)?)))
    {
        let length = ends.partition_point(|&(end, _)| end <= part);
        previous[at] = length.checked_sub(1).map(|shorter| ends[shorter]);
        match ends.get_mut(length) {
            Some(end) => *end = (part, at),
            None => ends.push((part, at)),
        }
    }
    let mut kept =
        Vec::from_iter(std::iter::successors(ends.last().copied(), |&(_, at)| previous[at]));
    kept.reverse();
    let place = |(index, &from): (usize, &usize)| match () {
        () if from == index => 0,
        () if source_length - from == breaks.len() - index => pieces.len(),
        () => kept
            .get(kept.partition_point(|&(part, _)| part <= index))
            .map_or(pieces.len(), |&(_, at)| at),
    };
    breaks.iter().enumerate().map(place).collect()
}

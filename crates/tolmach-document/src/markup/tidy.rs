//! What can be settled only once a whole message is read: pairs of tags, numbers and white space.

use std::ops::Range;

use tolmach_core::is_invisible;

use super::marked::{Atom, AtomKind, Content, Mark, Marked};
use super::recognize::{numbers, placeholders, tags};
use crate::Role;
use crate::message::partners;

/// Atoms with only these between them are one, as in `%1$d/%2$d`.
const CONNECTORS: [char; 11] = ['/', ':', '.', '-', 'x', '×', '+', '=', '*', '|', '_'];

/// A run of this many spaces lines up columns, so it is kept.
const WIDE_SPACE: usize = 3;

impl Marked {
    pub(super) fn tidy(&mut self, finds_numbers: bool) {
        if !self.marks.is_empty() {
            self.pair_tags();
        }
        if finds_numbers {
            self.add_numbers();
        }
        self.merge_atoms();
        if !self.atoms.is_empty() {
            let mut done = 0;
            for Atom { bytes, .. } in &self.atoms {
                self.masked.push_str(&self.text[done..bytes.start]);
                self.masked.extend(std::iter::repeat_n('x', bytes.len()));
                done = bytes.end;
            }
            self.masked.push_str(&self.text[done..]);
        }
        self.add_white_space();
        self.set_partners();
    }

    fn set_partners(&mut self) {
        let partners = partners(self.marks.iter().map(|mark| match &mark.content {
            Content::Text(_, name) => (mark.role, &name[..]),
            Content::Code(code) => (mark.role, &code.name[..]),
            Content::WhiteSpace => (mark.role, ""),
        }));
        self.marks.iter_mut().zip(partners).for_each(|(mark, partner)| mark.partner = partner);
    }

    /// A tag with no partner cannot move, unless it is a name to fill in, as in `Enter <name>`.
    fn pair_tags(&mut self) {
        self.set_partners();
        let is_positional = |mark: &Mark| match &mark.content {
            Content::Text(text, _) => placeholders::has_positional(text),
            _ => false,
        };
        let positional = self.marks.iter().filter(|mark| is_positional(mark)).count()
            + self.atoms.iter().filter(|atom| atom.kind == AtomKind::Positional).count();
        let is_stuck = |mark: &Mark| {
            let partner = mark.partner.map(|index| &self.marks[index]);
            positional > 1 && (is_positional(mark) || partner.is_some_and(is_positional))
                || matches!(mark.role, Role::Open | Role::Close) && partner.is_none()
        };
        let stuck = Vec::from_iter(self.marks.iter().map(is_stuck));
        let mut words = Vec::new();
        for (mut mark, is_stuck) in std::mem::take(&mut self.marks).into_iter().zip(stuck) {
            match &mark.content {
                Content::Text(text, name)
                    if is_stuck
                        && mark.partner.is_none()
                        && tags::is_name_to_fill_in(text, name) =>
                {
                    words.push((mark.bytes.start, text.clone(), self.marks.len()));
                }
                _ => {
                    mark.role = if is_stuck { Role::Break } else { mark.role };
                    self.marks.push(mark);
                }
            }
        }
        if !words.is_empty() {
            self.insert_atoms(&words);
        }
    }

    /// Takes each one's offset, its text, and the number of marks before it.
    fn insert_atoms(&mut self, words: &[(usize, String, usize)]) {
        let mut added = vec![0];
        added.extend(words.iter().scan(0, |sum, (_, word, _)| {
            *sum += word.len();
            Some(*sum)
        }));
        let moved = |at: usize| at + added[words.partition_point(|word| word.0 <= at)];
        for atom in &mut self.atoms {
            atom.bytes = moved(atom.bytes.start)..moved(atom.bytes.start) + atom.bytes.len();
        }
        for (index, mark) in self.marks.iter_mut().enumerate() {
            let shift = added[words.partition_point(|word| word.2 <= index)];
            mark.bytes = mark.bytes.start + shift..mark.bytes.end + shift;
        }
        self.origins.iter_mut().for_each(|origin| origin.1 = moved(origin.1));
        self.accelerator = self.accelerator.map(|(mark, at)| (mark, moved(at)));
        let (mut text, mut done) = (String::new(), 0);
        for (at, word, _) in words {
            text.push_str(&self.text[done..*at]);
            self.atoms.push(Atom {
                bytes: text.len()..text.len() + word.len(),
                kind: AtomKind::Named,
                code: None,
            });
            text.push_str(word);
            done = *at;
        }
        self.text = text + &self.text[done..];
        self.atoms.sort_unstable_by_key(|atom| atom.bytes.start);
    }

    /// Whether a mark starts within these offsets, both included.
    fn has_mark(&self, first: usize, last: usize) -> bool {
        let next = self.marks.partition_point(|mark| mark.bytes.start < first);
        self.marks.get(next).is_some_and(|mark| mark.bytes.start <= last)
    }

    fn add_numbers(&mut self) {
        let ends = self.atoms.iter().map(|atom| atom.bytes.start).chain([self.text.len()]);
        let starts = [0].into_iter().chain(self.atoms.iter().map(|atom| atom.bytes.end));
        let mut found = Vec::new();
        for (start, end) in starts.zip(ends) {
            let numbers =
                numbers::find(&self.text[start..end]).map(|own| start + own.start..start + own.end);
            found.extend(numbers.filter(|bytes| !self.has_mark(bytes.start + 1, bytes.end - 1)));
        }
        self.atoms.extend(found.into_iter().map(|bytes| Atom {
            bytes,
            kind: AtomKind::Number,
            code: None,
        }));
        self.atoms.sort_unstable_by_key(|atom| atom.bytes.start);
    }

    fn merge_atoms(&mut self) {
        let mut atoms = std::mem::take(&mut self.atoms);
        atoms.dedup_by(|next, last| {
            let between = &self.text[last.bytes.end..next.bytes.start];
            let touch = between.len() <= 3
                && between.chars().all(|mark| CONNECTORS.contains(&mark))
                && last.code.is_none()
                && next.code.is_none()
                && !self.has_mark(last.bytes.end, next.bytes.start);
            if touch {
                let is_positional = [last.kind, next.kind].contains(&AtomKind::Positional);
                last.kind = if is_positional { AtomKind::Positional } else { AtomKind::Named };
                last.bytes.end = next.bytes.end;
            }
            touch
        });
        self.atoms = atoms;
    }

    /// Keeps the white space at the edges and beside breaks, tabs, line ends, and no-break spaces
    /// between words.
    fn add_white_space(&mut self) {
        let text = self.masked_text();
        let mut kept = Vec::new();
        let mut at = 0;
        while let Some(offset) = text[at..].find(is_white) {
            let rest = text[at + offset..].trim_start_matches(is_white);
            let run = at + offset..text.len() - rest.len();
            at = run.end;
            let is_edge = run.start == 0 || rest.is_empty();
            if &text[run.clone()] == " " && !is_edge && self.marks.is_empty() {
                continue;
            }
            let first = self.marks.partition_point(|mark| mark.bytes.start < run.start);
            let inside = self.marks[first..].iter().take_while(|mark| mark.bytes.start <= run.end);
            let space = &text[run.clone()];
            let is_break = is_edge
                || space.contains(['\t', '\n', '\r', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}'])
                || space.matches(' ').count() >= WIDE_SPACE
                || inside.clone().any(|mark| mark.role == Role::Break);
            let joins_words = matches!(space, "\u{A0}" | "\u{202F}")
                && text[..run.start].ends_with(char::is_alphanumeric)
                && rest.starts_with(char::is_alphanumeric);
            if is_break {
                kept.extend(between(run.clone(), inside).map(|bytes| (bytes, Role::Break)));
            } else if joins_words {
                kept.push((run.clone(), Role::Space));
            }
        }
        let as_mark =
            |(bytes, role)| Mark { bytes, role, content: Content::WhiteSpace, partner: None };
        self.marks.extend(kept.into_iter().map(as_mark));
        self.marks.sort_by_key(|mark| mark.bytes.start);
    }
}

fn is_white(character: char) -> bool {
    character.is_whitespace() || is_invisible(character)
}

/// The parts of `run` that lie between `marks`.
fn between<'a>(
    run: Range<usize>,
    marks: impl Iterator<Item = &'a Mark>,
) -> impl Iterator<Item = Range<usize>> {
    let mut start = run.start;
    let cuts = marks.map(|mark| mark.bytes.clone()).chain(std::iter::once(run.end..run.end));
    cuts.map(move |cut| std::mem::replace(&mut start, cut.end)..cut.start)
        .filter(|part| !part.is_empty())
}

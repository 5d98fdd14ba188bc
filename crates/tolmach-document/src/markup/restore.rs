//! Writing a translation with the markup of its source.

use std::collections::BTreeMap;
use std::ops::Range;

use tolmach_core::Token;

use super::marked::{AtomKind, Content, Mark, Marked};
use super::placement::place;
use super::units::{TargetUnit, TargetWord, Units};
use crate::{Code, Message, Role};

/// How many words a line end may move, to find a space.
const FURTHEST_SPACE: usize = 8;

impl Marked {
    /// The translation `text` with this message's tags, breaks, edge spaces, escapes and accelerator.
    ///
    /// `tokens` are this message's, and `words` lie in `text` in order. Each tag comes out once,
    /// nested as it was, whatever the links are.
    #[must_use]
    pub fn restore(&self, tokens: &[Token<'_>], text: &str, words: &[TargetWord]) -> Message {
        if self.is_plain {
            return Message::from(text);
        }
        let units = Units::new(self, tokens, text, words);
        let accelerator = self.accelerator_place(tokens, text, words);
        let mut writer = Writer {
            marked: self,
            text,
            words,
            accelerator,
            output: Message::default(),
            pending: String::new(),
        };
        let (mut spaces, mut tags) =
            (self.place_spaces(&units, text), place(&self.marks, &units).into_iter().peekable());
        let (mut done, mut follows_a_word) = (0, false);
        for gap in 0..=units.target.len() {
            let next = units.target.get(gap);
            let word = next.filter(|unit| !unit.is_break);
            let between = text.get(
                done..word.map_or(if next.is_none() { text.len() } else { done }, |unit| {
                    unit.bytes.start
                }),
            );
            let between = between.unwrap_or_default();
            // Breaks and edges bring their own white space.
            let mut space =
                Some(if follows_a_word && word.is_some() { between } else { between.trim() });
            let line_end = spaces.remove(&gap);
            while let Some((_, mark)) = tags.next_if(|&(at, _)| at == gap) {
                let mark = &self.marks[mark];
                let is_apart = mark.role == Role::Point
                    && self.is_apart(mark)
                    && follows_a_word
                    && word.is_some();
                if !self.clings_left(mark) {
                    space.take().into_iter().for_each(|space| writer.space(space, line_end));
                }
                writer.mark(mark);
                if is_apart && !between.is_empty() {
                    writer.plain(" ");
                }
            }
            space.into_iter().for_each(|space| writer.space(space, line_end));
            match next {
                Some(unit) if unit.is_break => writer.mark(&self.marks[unit.owner]),
                Some(unit) => writer.word(unit),
                None => {}
            }
            (done, follows_a_word) = (word.map_or(done, |unit| unit.bytes.end), word.is_some());
        }
        writer.finish()
    }

    fn clings_left(&self, mark: &Mark) -> bool {
        let touches = !self.text[..mark.bytes.start].ends_with(char::is_whitespace);
        mark.role == Role::Close || mark.role == Role::Point && touches
    }

    fn is_apart(&self, mark: &Mark) -> bool {
        let (before, after) = self.text.split_at(mark.bytes.start);
        before.ends_with(char::is_whitespace) && after.starts_with(char::is_whitespace)
    }

    /// The line ends and no-break spaces, by the target gap whose space each takes the place of.
    fn place_spaces(&self, units: &Units, text: &str) -> BTreeMap<usize, &Mark> {
        let mut placed = BTreeMap::new();
        for (index, mark) in
            self.marks.iter().enumerate().filter(|(_, mark)| mark.role == Role::Space)
        {
            let later = units.linked[units.gaps[index]..].iter().take(FURTHEST_SPACE);
            let ideal = later
                .filter_map(|linked| linked.first().copied())
                .next()
                .unwrap_or(units.target.len());
            let space_at = |gap: usize| match units.target.get(gap.checked_sub(1)?..=gap)? {
                [before, after]
                    if !before.is_break && !after.is_break && !placed.contains_key(&gap) =>
                {
                    text.get(before.bytes.end..after.bytes.start)
                }
                _ => None,
            };
            let is_code = matches!(mark.content, Content::Code(_));
            let reach = if is_code { FURTHEST_SPACE } else { 1 };
            let mut nearest =
                (0..=reach).flat_map(|distance| [ideal + distance, ideal.saturating_sub(distance)]);
            let spaced = nearest.find(|&gap| space_at(gap) == Some(" "));
            // A script without spaces can end a line anywhere.
            let gap = spaced
                .or((is_code && !text.contains(' ') && space_at(ideal) == Some(""))
                    .then_some(ideal));
            placed.extend(gap.map(|gap| (gap, mark)));
        }
        placed
    }

    /// Before the same letter if there is one, best at the start of the word's own translation.
    fn accelerator_place(
        &self,
        tokens: &[Token<'_>],
        text: &str,
        words: &[TargetWord],
    ) -> Option<usize> {
        let (_, at) = self.accelerator?;
        let letter = self.text[at..].chars().next()?.to_lowercase().next();
        let token = tokens.partition_point(|token| token.end <= at);
        let free = words.iter().filter(|word| word.copy_of.is_none() && !word.is_verbatim);
        let letters = free.flat_map(|word| {
            let cased = text[word.bytes.clone()]
                .char_indices()
                .filter(|(_, own)| own.is_lowercase() || own.is_uppercase());
            cased.map(move |(offset, own)| {
                let (is_linked, is_same) =
                    (word.links.contains(&token), own.to_lowercase().next() == letter);
                ((!is_same, !is_linked, offset > 0), word.bytes.start + offset)
            })
        });
        letters.min().map(|(_, at)| at)
    }
}

struct Writer<'a> {
    marked: &'a Marked,
    text: &'a str,
    words: &'a [TargetWord],
    accelerator: Option<usize>,
    output: Message,
    /// The text since the last code.
    pending: String,
}

impl Writer<'_> {
    fn plain(&mut self, text: &str) {
        self.pending.push_str(&self.marked.escapes.apply(text));
    }

    /// To ICU, an apostrophe before a brace starts a quotation, so French `l'{name}` needs a curly one.
    fn verbatim(&mut self, text: &str) {
        let is_icu = text.starts_with(['{', '}', '#'])
            && !text.starts_with("{{")
            && !self.marked.text.contains('\'');
        if is_icu && self.pending.ends_with('\'') {
            self.pending.pop();
            self.pending.push('’');
        }
        self.pending.push_str(text);
    }

    fn code(&mut self, code: &Code) {
        self.output.push_text(&std::mem::take(&mut self.pending));
        self.output.push_code(code.clone());
    }

    fn space(&mut self, space: &str, line_end: Option<&Mark>) {
        match line_end {
            Some(mark) => self.mark(mark),
            None => self.plain(space),
        }
    }

    fn mark(&mut self, mark: &Mark) {
        match &mark.content {
            Content::WhiteSpace => self.plain(&self.marked.text[mark.bytes.clone()]),
            Content::Text(text, _) => self.verbatim(text),
            Content::Code(code) => self.code(code),
        }
    }

    fn word(&mut self, unit: &TargetUnit) {
        let (word, text) = (&self.words[unit.owner], &self.text[unit.bytes.clone()]);
        if let Some(source) = &word.copy_of {
            let start = source.start + unit.bytes.start - word.bytes.start;
            return self.copy(start..start + text.len());
        } else if word.is_verbatim {
            return self.verbatim(text);
        }
        let marked =
            self.accelerator.filter(|at| unit.bytes.contains(at)).zip(self.marked.accelerator);
        let (before, after) = text.split_at(marked.map_or(0, |(at, _)| at - unit.bytes.start));
        self.plain(before);
        self.pending.extend(marked.map(|(_, (mark, _))| mark));
        self.plain(after);
    }

    fn copy(&mut self, mut bytes: Range<usize>) {
        let Marked { text, atoms, .. } = self.marked;
        let first = atoms.partition_point(|atom| atom.bytes.end <= bytes.start);
        for atom in atoms[first..].iter().take_while(|atom| atom.bytes.start < bytes.end) {
            let own = atom.bytes.start.max(bytes.start)..atom.bytes.end.min(bytes.end);
            self.plain(&text[bytes.start..own.start]);
            match &atom.code {
                Some(code) => self.code(code),
                None if atom.kind == AtomKind::Number => self.plain(&text[own.clone()]),
                None => self.verbatim(&text[own.clone()]),
            }
            bytes.start = own.end;
        }
        self.plain(&text[bytes]);
    }

    fn finish(mut self) -> Message {
        // With no letter to mark, the custom is to add the source's in brackets.
        if let Some((mark, at)) = self.marked.accelerator.filter(|_| self.accelerator.is_none()) {
            let letter = String::from_iter(
                self.marked.text[at..].chars().take(1).flat_map(char::to_uppercase),
            );
            let end = self
                .pending
                .trim_end_matches(|last: char| last.is_whitespace() || ".…:：".contains(last))
                .len();
            self.pending.insert_str(end, &format!("({mark}{letter})"));
        }
        self.output.push_text(&self.pending);
        self.output
    }
}

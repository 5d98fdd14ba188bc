//! From a decoder's words to text: atoms are filled in, case is restored, and markup is put back.

use std::ops::Range;

use tolmach_core::{Span, Translation};
use tolmach_corpus::Capitalizer;
use tolmach_document::{Message, TargetWord};

use super::capitals::{SHORT_WORD, Style, has_own_case};
use super::draft::{Draft, Origin};
use super::kept::is_markup;
use super::sentence::Sentence;
use super::spacing;

impl Sentence<'_> {
    /// One for each token of `translation`.
    pub(crate) fn drafts(&self, translation: &Translation) -> Vec<Draft> {
        let draft = |token: &String| Draft {
            text: token.clone(),
            origin: Origin::Model,
            links: Vec::new(),
            phrase: None,
        };
        let mut drafts = Vec::from_iter(translation.tokens.iter().map(draft));
        for segment in
            translation.segments.iter().filter(|segment| segment.source.end() <= self.tokens.len())
        {
            let own = drafts.get_mut(segment.target.range()).unwrap_or_default();
            own.iter_mut().for_each(|draft| draft.phrase = Some(segment.source));
        }
        for link in translation.links.iter().filter(|link| link.source() < self.tokens.len()) {
            let Some(draft) = drafts.get_mut(link.target()) else { continue };
            draft.links.push(link.source());
            if self.atom(link.source()).is_some() && draft.text == self.words[link.source()] {
                draft.origin = Origin::Atom(link.source());
            }
        }
        drafts
    }

    /// The text of a word, with its atom filled in.
    pub(crate) fn filled(&self, draft: &Draft) -> String {
        match draft.origin {
            Origin::Atom(at) => {
                self.atom(at).map(|atom| self.surface.rules.numbers.localize(self.marked, atom))
            }
            _ => None,
        }
        .unwrap_or_else(|| draft.text.clone())
    }

    /// The translation with the source's markup.
    pub(crate) fn finish(&self, drafts: Vec<Draft>) -> Message {
        let (text, words) = self.plain_text(drafts);
        self.marked.restore(&self.tokens, &text, &words)
    }

    /// The translation without markup, and where its words are.
    pub(crate) fn plain_text(&self, mut drafts: Vec<Draft>) -> (String, Vec<TargetWord>) {
        let target = self.surface.rules.target.as_ref();
        target.iter().for_each(|(capitalizer, _)| self.restore_case(&mut drafts, capitalizer));
        let filled = Vec::from_iter(drafts.iter().map(|draft| self.filled(draft)));
        let (text, places) = match (self.surface.target_tokenizer.join_tokens(&filled), target) {
            (Some(text), _) => {
                let places = spacing::find_words(&text, &filled);
                (text, places)
            }
            (None, Some((_, detokenizer))) => spacing::join(self, detokenizer, &drafts, &filled),
            (None, None) => return (filled.join(" "), Vec::new()),
        };
        let word = |(draft, bytes): (Draft, Range<usize>)| {
            let source = match draft.origin {
                Origin::Model => None,
                Origin::Atom(at) => Some(self.tokens[at].bytes()),
                Origin::Kept(source) => Some(source),
            };
            let mut word = TargetWord::new(bytes.clone());
            word.copy_of =
                source.filter(|source| self.marked.text()[source.clone()] == text[bytes]);
            (word.links, word.phrase) = (draft.links, draft.phrase);
            word
        };
        let words = drafts.into_iter().zip(places).map(word).collect();
        (text, words)
    }

    fn restore_case(&self, drafts: &mut [Draft], capitalizer: &Capitalizer) {
        let (mut rest, casing) = (&mut *drafts, capitalizer.casing());
        for index in 0..=self.breaks.len() {
            let part = self.part(index);
            let length = rest
                .iter()
                .take_while(|draft| draft.anchor().is_none_or(|at| at < part.end))
                .count();
            let own = rest.split_off_mut(..length).unwrap_or_default();
            let is_hidden =
                |draft: &Draft| matches!(draft.origin, Origin::Kept(_)) && is_markup(&draft.text);
            let mut words =
                Vec::from_iter(own.iter().map(|draft| {
                    if is_hidden(draft) { String::new() } else { draft.text.clone() }
                }));
            capitalizer.capitalize(&self.cased[part], &mut words);
            let changed =
                own.iter_mut().zip(words).filter(|(draft, _)| draft.origin == Origin::Model);
            changed.for_each(|(draft, word)| draft.text = word);
        }
        for draft in drafts.iter_mut().filter(|draft| draft.origin == Origin::Model) {
            let phrase = draft.phrase.filter(|_| draft.links.is_empty()).map_or(0..0, Span::range);
            let mut styles = draft.links.iter().copied().chain(phrase).map(|at| self.styles[at]);
            let style = match draft.links.is_empty() {
                true => styles.next().filter(|&first| styles.all(|style| style == first)),
                false => styles.find(|&style| style != Style::Plain),
            };
            let is_all_capitals = || self.styles.iter().all(|&style| style == Style::Capitals);
            match style.or_else(|| is_all_capitals().then_some(Style::Capitals)) {
                _ if draft.links.iter().any(|&at| has_own_case(self.tokens[at].text)) => {}
                Some(Style::Capitals) => draft.text = casing.upper(&draft.text),
                Some(Style::Title)
                    if self.surface.rules.keeps_titles
                        && draft.text.chars().count() > SHORT_WORD =>
                {
                    draft.text = casing.capitalize(&draft.text);
                }
                _ => {}
            }
        }
    }
}

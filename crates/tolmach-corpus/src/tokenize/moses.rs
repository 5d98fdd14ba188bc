//! Tokens as Moses's tokeniser gives them, for models that were trained on those.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use tolmach_core::{Token, Tokenizer};
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

/// Each mark, and how Moses writes it.
const ESCAPES: [(&str, &str); 8] = [
    ("&", "&amp;"),
    ("|", "&#124;"),
    ("<", "&lt;"),
    (">", "&gt;"),
    ("'", "&apos;"),
    ("\"", "&quot;"),
    ("[", "&#91;"),
    ("]", "&#93;"),
];

/// Besides initials, the commonest words that keep their full stop.
const ENGLISH: &str =
    "Mr Mrs Ms Dr Prof St Gen Col Capt Rev Sen Gov Lt vs v Jan Feb Aug Sep Oct Nov Dec";
const FRENCH: &str = "MM art cf chap etc ex pp vol";
const OTHERS: &str = "Dr Prof Nr Sr Sra Sig bzw ca etc usw vgl";

/// Stands before and after the text.
const EDGE: char = '\0';

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
enum Apostrophe {
    /// `don` `'t`
    GoesRight,
    /// `l'` `eau`
    GoesLeft,
    StandsAlone,
}

/// Cuts text where Moses's `tokenizer.perl` does with its default options.
///
/// It knows only the commonest abbreviations, unless it is given [others](Self::with_prefixes).
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct MosesTokenizer {
    apostrophe: Apostrophe,
    /// Whether each keeps its full stop only before a number.
    prefixes: BTreeMap<String, bool>,
}

impl MosesTokenizer {
    /// For the language with this code, such as `en` or `fr`.
    pub fn new(language: &str) -> Self {
        let (apostrophe, words) = match language.to_lowercase().split(['-', '_']).next() {
            Some("en") => (Apostrophe::GoesRight, ENGLISH),
            Some("fr") => (Apostrophe::GoesLeft, FRENCH),
            Some("it" | "ga" | "ca") => (Apostrophe::GoesLeft, OTHERS),
            _ => (Apostrophe::StandsAlone, OTHERS),
        };
        let always = ('A'..='Z').map(String::from).chain(words.split(' ').map(String::from));
        let numbered = ["No", "Art", "pp"].map(|word| (word.to_owned(), true));
        Self {
            apostrophe,
            prefixes: numbered.into_iter().chain(always.map(|word| (word, false))).collect(),
        }
    }

    /// With the lines of a `nonbreaking_prefix` file in place of its own abbreviations.
    #[must_use]
    pub fn with_prefixes<'a>(self, lines: impl IntoIterator<Item = &'a str>) -> Self {
        let prefix = |line: &str| {
            let word = line.split_whitespace().next().filter(|word| !word.starts_with('#'))?;
            Some((word.to_owned(), line.contains("#NUMERIC_ONLY#")))
        };
        Self { prefixes: lines.into_iter().filter_map(prefix).collect(), ..self }
    }

    /// `text` with the escapes that Moses gives the marks that it reserves.
    #[must_use]
    pub fn escape(text: &str) -> String {
        ESCAPES.iter().fold(text.to_owned(), |text, (mark, escape)| text.replace(mark, escape))
    }

    /// Undoes [`escape`](Self::escape).
    #[must_use]
    pub fn unescape(text: &str) -> String {
        ESCAPES
            .iter()
            .rev()
            .fold(text.to_owned(), |text, (mark, escape)| text.replace(escape, mark))
    }

    /// Whether to cut before and after `own`.
    fn cuts(&self, [before, own, after]: [char; 3]) -> [bool; 2] {
        match (own, self.apostrophe) {
            ('.', _) => [before != '.' && after == '.', before == '.' && after != '.'],
            (',', _) => [!(before.is_numeric() && after.is_numeric()); 2],
            ('\'', Apostrophe::GoesRight) if before.is_numeric() && after.is_alphabetic() => {
                [after == 's', false]
            }
            ('\'', Apostrophe::GoesRight) if before.is_alphabetic() && after.is_alphabetic() => {
                [true, false]
            }
            ('\'', Apostrophe::GoesLeft) if before.is_alphabetic() && after.is_alphabetic() => {
                [false, true]
            }
            // Moses's rules look at both neighbours, so they miss one at either end of the text.
            ('\'', Apostrophe::GoesRight | Apostrophe::GoesLeft)
                if before == EDGE || after == EDGE && before != '.' =>
            {
                [false; 2]
            }
            ('-' | '`', _) => [false; 2],
            _ => {
                [!(own.is_alphabetic() || own.general_category() == GeneralCategory::DecimalNumber);
                    2]
            }
        }
    }

    fn keeps_its_stop(&self, word: &str, next: &str) -> bool {
        let is_listed = self.prefixes.get(word).is_some_and(|&needs_a_number| {
            !needs_a_number || next.starts_with(|first: char| first.is_ascii_digit())
        });
        is_listed
            || word.contains('.') && word.contains(char::is_alphabetic)
            || next.starts_with(char::is_lowercase)
    }
}

impl Tokenizer for MosesTokenizer {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        let mut pieces = Vec::new();
        let is_space = |letter: char| letter.is_whitespace() || letter < ' ';
        let mut chunks = text.split(is_space).filter(|chunk| !chunk.is_empty()).peekable();
        while let Some(chunk) = chunks.next() {
            let (mut start, mut before) = (0, if pieces.is_empty() { EDGE } else { ' ' });
            let beyond = if chunks.peek().is_some() { ' ' } else { EDGE };
            for (at, own) in chunk.char_indices() {
                let end = at + own.len_utf8();
                let cuts = self.cuts([before, own, chunk[end..].chars().next().unwrap_or(beyond)]);
                for cut in [at, end].into_iter().zip(cuts).filter(|cut| cut.1).map(|cut| cut.0) {
                    pieces.push(&chunk[std::mem::replace(&mut start, cut)..cut]);
                }
                before = own;
            }
            pieces.push(&chunk[start..]);
        }
        pieces.retain(|piece| !piece.is_empty());
        let parts = pieces.iter().enumerate().flat_map(|(number, &piece)| {
            let word = piece.strip_suffix('.').filter(|word| !word.ends_with('.'));
            let loses_it = |word: &&str| {
                pieces.get(number + 1).is_none_or(|next| !self.keeps_its_stop(word, next))
            };
            <[&str; 2]>::from(piece.split_at(word.filter(loses_it).map_or(0, str::len)))
        });
        parts.filter(|part| !part.is_empty()).map(|part| Token::within(text, part)).collect()
    }
}

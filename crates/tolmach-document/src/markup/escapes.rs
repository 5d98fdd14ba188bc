//! Writing characters back in the form that the source had.

use super::recognize::entity;

const XML_ESCAPES: [(char, &str); 3] = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;")];

/// Real text has far fewer, and each character is looked up among them.
const MOST_FORMS: usize = 128;

/// The first escaped form that was seen of each character.
#[derive(Clone, Debug, Default)]
pub(crate) struct Escapes(Vec<(char, String)>);

impl Escapes {
    /// The entities that `raw` has.
    #[cfg_attr(not(feature = "documents"), allow(dead_code))]
    pub(crate) fn seen_in(raw: &str) -> Self {
        let mut escapes = Self::default();
        for (at, _) in raw.match_indices('&') {
            if let Some((length, Some(character))) = entity(&raw[at..]) {
                escapes.note(character, &raw[at..at + length]);
            }
        }
        escapes
    }

    pub(crate) fn note(&mut self, character: char, form: &str) {
        let is_ordinary = character.is_ascii_alphanumeric() || character == ' ';
        if !is_ordinary && self.form(character).is_none() && self.0.len() < MOST_FORMS {
            self.0.push((character, form.to_owned()));
        }
    }

    /// Adds XML's forms for those of `&`, `<` and `>` that `needs` one.
    pub(crate) fn with_xml(mut self, needs: impl Fn(char) -> bool) -> Self {
        for (character, form) in XML_ESCAPES {
            if needs(character) && self.form(character).is_none() {
                self.0.push((character, form.to_owned()));
            }
        }
        self
    }

    pub(crate) fn adopt(&mut self, other: &Self) {
        other.0.iter().for_each(|(character, form)| self.note(*character, form));
    }

    fn form(&self, character: char) -> Option<&str> {
        self.0.iter().find(|(own, _)| *own == character).map(|(_, form)| &form[..])
    }

    pub(crate) fn apply(&self, text: &str) -> String {
        let mut escaped = String::with_capacity(text.len());
        for character in text.chars() {
            match self.form(character) {
                Some(form) => escaped.push_str(form),
                None => escaped.push(character),
            }
        }
        escaped
    }
}

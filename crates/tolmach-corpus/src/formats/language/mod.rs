//! Matching the languages that a file names with those that were asked for.

mod direction;
mod heading;
mod iso_639;
mod tag;

pub(super) use direction::is_reversed;
pub(super) use heading::{Certainty, language_of_heading};
pub(super) use tag::{Closeness, LanguageTag};

/// A language, as a BCP 47 tag, a POSIX locale or an English name gives it.
///
/// ```
/// use tolmach_corpus::Language;
///
/// let brazilian = Language::new("pt_br");
/// assert_eq!((brazilian.code(), brazilian.name()), ("pt-BR".into(), "Portuguese (BR)".into()));
/// assert!(brazilian.closeness(&Language::new("pt")).is_some());
/// assert!(brazilian.closeness(&Language::new("pt-PT")).is_none());
/// ```
#[derive(Clone, Debug)]
pub struct Language(LanguageTag);

impl Language {
    /// Text that names no known language matches only itself.
    #[must_use]
    pub fn new(written: &str) -> Self {
        Self(LanguageTag::new(written))
    }

    /// As BCP 47 spells it.
    #[must_use]
    pub fn code(&self) -> String {
        self.0.canonical()
    }

    /// In English, or else its code.
    #[must_use]
    pub fn name(&self) -> String {
        let code = self.code();
        match code.split_once('-') {
            Some((language, rest)) => {
                iso_639::name(language).map(|name| format!("{name} ({rest})"))
            }
            None => iso_639::name(&code).map(String::from),
        }
        .unwrap_or(code)
    }

    /// A rank that is higher for a closer match, or `None` if the two name different languages,
    /// scripts or regions.
    #[must_use]
    pub fn closeness(&self, other: &Self) -> Option<u8> {
        self.0.closeness(&other.0).map(|closeness| closeness as u8)
    }
}

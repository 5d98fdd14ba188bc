//! A language as a BCP 47 tag, a POSIX locale or an English name gives it.

use unic_langid_impl::LanguageIdentifier;
use unic_langid_impl::subtags::Script;

use super::iso_639;

/// What locales, .NET and people write in place of a script's code.
const SCRIPTS: [(&str, &str); 7] = [
    ("latin", "latn"),
    ("cyrillic", "cyrl"),
    ("devanagari", "deva"),
    ("simplified", "hans"),
    ("traditional", "hant"),
    ("chs", "hans"),
    ("cht", "hant"),
];

/// How well two tags that do not contradict each other agree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Closeness {
    /// Such as `zh` and `zh-TW`.
    OtherScript,
    /// Such as `zh-Hans` and `zh_CN`.
    SameScript,
    Same,
}

#[derive(Clone, Debug)]
pub(crate) struct LanguageTag {
    pub(crate) written: String,
    /// `None` if it is not well formed. It then matches only its own spelling.
    id: Option<LanguageIdentifier>,
    /// Its own script, or else the usual one for its language and region.
    pub(crate) script: Option<Script>,
}

impl LanguageTag {
    pub(crate) fn new(written: &str) -> Self {
        let mut subtags = subtags(written);
        // Private and unusual subtags come last, and are left off.
        let id = loop {
            let id = subtags.join("-").parse::<LanguageIdentifier>().ok();
            if id.is_some() || subtags.pop().is_none() {
                break id.filter(|id| !id.language.is_empty());
            }
        };
        let script = id.clone().and_then(|mut likeliest| {
            likeliest.language =
                iso_639::macrolanguage(likeliest.language.as_str()).parse().ok()?;
            likeliest.maximize();
            likeliest.script
        });
        Self { written: written.trim().to_owned(), id, script }
    }

    /// The tag, if all of `written` is one and ISO 639 has its language.
    pub(super) fn known(written: &str) -> Option<Self> {
        let subtags = subtags(written);
        iso_639::code(subtags.first()?)?;
        let id: LanguageIdentifier = subtags.join("-").parse().ok()?;
        (id.variants().len() == 0 || written.contains('(')).then(|| Self::new(written))
    }

    /// As BCP 47 spells it.
    pub(crate) fn canonical(&self) -> String {
        self.id.as_ref().map_or_else(|| self.written.clone(), ToString::to_string)
    }

    /// The code of its language alone.
    pub(super) fn language(&self) -> Option<&str> {
        Some(iso_639::macrolanguage(self.id.as_ref()?.language.as_str()))
    }

    /// Whether it has a script or a region of its own.
    pub(crate) fn is_specific(&self) -> bool {
        self.id.as_ref().is_some_and(|id| id.script.is_some() || id.region.is_some())
    }

    /// `None` if the two name different languages, scripts or regions.
    pub(crate) fn closeness(&self, other: &Self) -> Option<Closeness> {
        let (Some(first), Some(second)) = (&self.id, &other.id) else {
            return self.written.eq_ignore_ascii_case(&other.written).then_some(Closeness::Same);
        };
        let differ = self.language() != other.language()
            || first.region.zip(second.region).is_some_and(|(first, second)| first != second)
            || first.variants().zip(second.variants()).any(|(first, second)| first != second)
            || self.is_specific() && other.is_specific() && self.script != other.script;
        match () {
            () if differ => None,
            () if first == second => Some(Closeness::Same),
            () if self.script == other.script => Some(Closeness::SameScript),
            () => Some(Closeness::OtherScript),
        }
    }
}

/// The parts of `sr_RS.UTF-8@latin` or `Chinese (Simplified)`, in the order of BCP 47.
fn subtags(written: &str) -> Vec<String> {
    let written = written.trim().to_lowercase();
    let (locale, modifier) = written.split_once(['@', '(']).unwrap_or((&written, ""));
    let (locale, modifier) =
        (locale.split('.').next().unwrap_or_default().trim(), modifier.trim_end_matches(')'));
    let mut subtags = match iso_639::code(locale) {
        Some(code) => vec![code.to_owned()],
        None => Vec::from_iter(locale.split(['-', '_']).take(8).map(String::from)),
    };
    if let Some(code) = iso_639::code(&subtags[0]) {
        subtags[0] = code.to_owned();
    }
    subtags.extend((!["", "euro"].contains(&modifier)).then(|| modifier.to_owned()));
    let script = |subtag: &String| SCRIPTS.iter().find(|(name, _)| name == subtag);
    if let Some((at, (_, code))) =
        (1..subtags.len()).find_map(|at| Some((at, script(&subtags[at])?)))
    {
        subtags.remove(at);
        subtags.insert(1, (*code).to_owned());
    }
    subtags
}

#[cfg(test)]
mod tests {
    use super::Closeness::{OtherScript, Same, SameScript};
    use super::*;

    #[test]
    fn tags_locales_and_names_are_compared() {
        for (first, second, expected) in [
            ("pt-BR", "PT_br.UTF-8", Some(Same)),
            ("sr-Latn-RS", "sr_RS@latin", Some(Same)),
            ("de", "ger", Some(Same)),
            ("id", "Indonesian", Some(Same)),
            ("zh-Hant", "Chinese (Traditional)", Some(Same)),
            ("en-US", "en-US-x-mine", Some(Same)),
            ("x-klingon", "X-Klingon", Some(Same)),
            ("en", "eng_Latn", Some(SameScript)),
            ("zh-Hans", "zh_CN", Some(SameScript)),
            ("ar", "arb_Arab", Some(SameScript)),
            ("ca", "ca@valencia", Some(SameScript)),
            ("sr", "sr@latin", Some(OtherScript)),
            ("zh", "zh-TW", Some(OtherScript)),
            ("zh-Hans", "zh-TW", None),
            ("en-US", "en-GB", None),
            ("nb", "nn", None),
            ("x-klingon", "x-elvish", None),
        ] {
            let [one, other] = [first, second].map(LanguageTag::new);
            assert_eq!([one.closeness(&other), other.closeness(&one)], [expected; 2], "{second}");
        }
    }
}

//! Which way round to read a file that goes from one language to one other.

use super::{Closeness, LanguageTag};
use crate::formats::Found;

/// Whether a file that goes between these languages is wanted the other way round. The report gets
/// the languages.
pub(crate) fn is_reversed(own: [Option<&str>; 2], found: &mut Found<'_>) -> Result<bool, String> {
    let wanted =
        found.settings.languages.each_ref().map(|tag| tag.as_deref().map(LanguageTag::new));
    let tags = own.map(|tag| tag.map(LanguageTag::new));
    let fit = |is_reversed: bool| {
        let side_fit = |side: usize| {
            let place = side ^ usize::from(is_reversed);
            match (&wanted[side], &tags[place], &tags[1 - place]) {
                (None, ..) | (_, None, None) => Some(0),
                (Some(wanted), Some(own), _) => Some(wanted.closeness(own)? as u8),
                (Some(_), None, Some(_)) if wanted[1 - side].is_some() => Some(0),
                (Some(wanted), None, Some(named)) => unnamed_fit(wanted, named, is_reversed),
            }
        };
        Some(side_fit(0)? + side_fit(1)?)
    };
    let (straight, reversed) = (fit(false), fit(true));
    if straight.or(reversed).is_none() {
        let [from, to] = own.map(|language| language.unwrap_or("an unnamed language"));
        let remedy = if own.contains(&None) && wanted.iter().any(Option::is_none) {
            "\n  To say what the unnamed one is, give both with `CorpusSettings::languages`."
        } else {
            ""
        };
        return Err(format!(
            "the file goes from {from:.40} to {to:.40}, which is not what was asked for{remedy}"
        ));
    }
    let is_reversed = reversed > straight;
    for (side, known) in found.report.languages.iter_mut().enumerate() {
        *known = own[side ^ usize::from(is_reversed)].map(String::from).or(known.take());
    }
    Ok(is_reversed)
}

/// How well the only language asked for fits the side that a file does not name. That side is usually
/// English, and no other language turns the file round, since it may just be the wrong file.
fn unnamed_fit(wanted: &LanguageTag, named: &LanguageTag, is_reversed: bool) -> Option<u8> {
    if wanted.language() == Some("en") && wanted.closeness(named) != Some(Closeness::Same) {
        Some(Closeness::SameScript as u8)
    } else {
        (!is_reversed && wanted.language() != named.language()).then_some(0)
    }
}

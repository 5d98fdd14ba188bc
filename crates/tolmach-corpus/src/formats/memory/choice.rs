//! Which of a memory's languages are the source and the target.

use std::cmp::Reverse;

use super::units::Units;
use super::{Language, Languages};
use crate::formats::language::{Closeness, LanguageTag};

const CHOOSE: &str = "Choose two with `CorpusSettings::languages`.";

/// For each language of a memory, how well it fits one side.
type Fits = Vec<Option<Closeness>>;

pub(super) struct Sides {
    pub(super) names: [String; 2],
    fits: [Fits; 2],
}

impl Sides {
    pub(super) fn choose(units: &Units, wanted: &[Option<String>; 2]) -> Result<Self, String> {
        let declared = &units.languages;
        let [source, target] = wanted.each_ref().map(|tag| tag.as_deref().map(LanguageTag::new));
        let tags = match (source.or_else(|| original(declared, target.as_ref())), target) {
            (Some(source), Some(target)) => [source, target],
            (Some(source), None) => [source.clone(), only_other(units, &source)?],
            (None, Some(target)) => [only_other(units, &target)?, target],
            (None, None) => return Err(no_unit_has_both(declared)),
        };
        let all = tags.each_ref().map(|tag| fits(declared, tag));
        // From `en` to `en-GB`, each of the file's languages goes to the side that it fits better.
        let side = |side: usize| {
            let both = all[side].iter().zip(&all[1 - side]);
            let own = both.map(|(own, other)| own.filter(|_| own >= other));
            in_one_script(declared, &tags[side], own.collect())
        };
        Ok(Self { fits: [side(0)?, side(1)?], names: tags.map(|tag| tag.written) })
    }

    /// The places of the source and the target among the segments of a unit, which have these languages.
    pub(super) fn pick(
        &self,
        declared: &Languages,
        segments: &[Language],
    ) -> Result<Option<[usize; 2]>, String> {
        let mut places = [None; 2];
        for side in 0..2 {
            let fit = |place: usize| self.fits[side][segments[place]];
            let free = (0..segments.len()).filter(|&place| Some(place) != places[0]);
            let best = free.clone().map(fit).max().flatten();
            let equals = Vec::from_iter(free.filter(|&place| best.is_some() && fit(place) == best));
            let languages = equals.iter().map(|&place| segments[place]);
            if languages.clone().min() != languages.clone().max() {
                return Err(ambiguous(&self.names[side], &declared.named(languages)));
            }
            places[side] = equals.first().copied();
        }
        Ok(places[0].zip(places[1]).map(Into::into))
    }
}

fn fits(declared: &Languages, wanted: &LanguageTag) -> Fits {
    let mut fits = vec![None; declared.tags.len()];
    declared.in_use.iter().for_each(|&own| fits[own] = wanted.closeness(&declared.tags[own]));
    fits
}

/// The language that most units were translated from, unless that is the `target`.
fn original(declared: &Languages, target: Option<&LanguageTag>) -> Option<LanguageTag> {
    let mut named =
        Vec::from_iter((0..declared.tags.len()).filter(|&own| declared.originals[own] > 0));
    named.sort_by_key(|&language| Reverse(declared.originals[language]));
    let first = declared.in_use.first().copied().filter(|_| target.is_none());
    let mut tags = named.into_iter().chain(first).map(|language| &declared.tags[language]);
    let is_usable = |tag: &&LanguageTag| {
        fits(declared, tag).iter().any(Option::is_some)
            && target.is_none_or(|target| target.closeness(tag).is_none())
    };
    tags.find(is_usable).cloned()
}

/// The one language that shares units with the `known` one.
fn only_other(units: &Units, known: &LanguageTag) -> Result<LanguageTag, String> {
    let declared = &units.languages;
    let fits = fits(declared, known);
    let others = units.iter().flat_map(|unit| {
        let languages = unit.languages.iter().copied();
        let own = languages.clone().min_by_key(|&language| Reverse(fits[language]));
        let own = own.filter(|&own| fits[own].is_some());
        languages.filter(move |&language| own.is_some_and(|own| own != language))
    });
    match &declared.named(others)[..] {
        [] => Err(no_unit_has_both(declared)),
        others if are_alike(others) => Ok(others[0].clone()),
        others => Err(format!(
            "the file has more than two languages, such as {}\n  {CHOOSE}",
            listed(others, "and")
        )),
    }
}

/// Regions may be mixed in a corpus, but scripts may not.
fn in_one_script(
    declared: &Languages,
    wanted: &LanguageTag,
    mut fits: Fits,
) -> Result<Fits, String> {
    let tags = declared.named((0..fits.len()).filter(|&language| fits[language].is_some()));
    if tags.iter().any(|tag| tag.script != tags[0].script) {
        if !wanted.is_specific() && !fits.contains(&Some(Closeness::Same)) {
            return Err(ambiguous(&wanted.written, &tags));
        }
        fits.iter_mut().for_each(|fit| *fit = fit.filter(|&fit| fit > Closeness::OtherScript));
    }
    Ok(fits)
}

fn ambiguous(wanted: &str, tags: &[&LanguageTag]) -> String {
    format!("{wanted} could be {}\n  {CHOOSE}", listed(tags, "or"))
}

pub(super) fn no_unit_has_both(declared: &Languages) -> String {
    let tags = declared.named(declared.in_use.iter().copied());
    let names = Vec::from_iter(tags.iter().map(|tag| &tag.written[..]));
    format!("no unit has both languages; the file has {}\n  {CHOOSE}", names.join(", "))
}

fn listed(tags: &[&LanguageTag], conjunction: &str) -> String {
    match &Vec::from_iter(tags.iter().map(|tag| &tag.written[..]))[..] {
        [first @ .., last] if !first.is_empty() => {
            format!("{} {conjunction} {last}", first.join(", "))
        }
        one => one.concat(),
    }
}

/// Whether they are all one language, such as `fr` and `fr-FR`.
pub(super) fn are_alike(tags: &[&LanguageTag]) -> bool {
    tags.iter()
        .all(|one| tags.iter().all(|other| one.closeness(other) >= Some(Closeness::SameScript)))
}

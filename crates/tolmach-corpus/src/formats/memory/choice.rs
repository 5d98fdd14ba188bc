//! Which of a memory's languages are the source and the target.

use std::cmp::Reverse;

use super::{Memory, Segment, are_alike};
use crate::formats::language::{Closeness, LanguageTag};

const CHOOSE: &str = "Choose two with `CorpusSettings::languages`.";

/// For each language of a memory, how well it fits one side.
type Fits = Vec<Option<Closeness>>;

pub(super) struct Sides {
    pub(super) names: [String; 2],
    fits: [Fits; 2],
}

impl Sides {
    pub(super) fn choose(memory: &Memory, wanted: &[Option<String>; 2]) -> Result<Self, String> {
        let [source, target] = wanted.each_ref().map(|tag| tag.as_deref().map(LanguageTag::new));
        let tags = match (source.or_else(|| original(memory, target.as_ref())), target) {
            (Some(source), Some(target)) => [source, target],
            (Some(source), None) => [source.clone(), only_other(memory, &source)?],
            (None, Some(target)) => [only_other(memory, &target)?, target],
            (None, None) => return Err(no_unit_has_both(memory)),
        };
        let all = tags.each_ref().map(|tag| fits(memory, tag));
        // From `en` to `en-GB`, each of the file's languages goes to the side that it fits better.
        let side = |side: usize| {
            let both = all[side].iter().zip(&all[1 - side]);
            let own = both.map(|(own, other)| own.filter(|_| own >= other));
            in_one_script(memory, &tags[side], own.collect())
        };
        Ok(Self { fits: [side(0)?, side(1)?], names: tags.map(|tag| tag.written) })
    }

    /// The source and the target among the segments of a unit.
    pub(super) fn pick<'a>(
        &self,
        memory: &Memory,
        segments: &'a [Segment],
    ) -> Result<Option<[&'a Segment; 2]>, String> {
        let mut places = [None; 2];
        for side in 0..2 {
            let fit = |place: usize| self.fits[side][segments[place].language];
            let free = (0..segments.len()).filter(|&place| Some(place) != places[0]);
            let best = free.clone().map(fit).max().flatten();
            let equals = Vec::from_iter(free.filter(|&place| best.is_some() && fit(place) == best));
            let languages = equals.iter().map(|&place| segments[place].language);
            if languages.clone().min() != languages.clone().max() {
                return Err(ambiguous(&self.names[side], &memory.named(languages)));
            }
            places[side] = equals.first().copied();
        }
        Ok(places[0].zip(places[1]).map(|(source, target)| [&segments[source], &segments[target]]))
    }
}

fn fits(memory: &Memory, wanted: &LanguageTag) -> Fits {
    let mut fits = vec![None; memory.tags.len()];
    let all = Vec::from_iter(memory.tags.iter().map(|tag| wanted.closeness(tag)));
    // A language that only a header names has no text to choose.
    memory.segments.iter().for_each(|segment| fits[segment.language] = all[segment.language]);
    fits
}

/// The language that most units were translated from, unless that is the `target`.
fn original(memory: &Memory, target: Option<&LanguageTag>) -> Option<LanguageTag> {
    let mut named = Vec::from_iter((0..memory.tags.len()).filter(|&own| memory.originals[own] > 0));
    named.sort_by_key(|&language| Reverse(memory.originals[language]));
    let first =
        memory.segments.first().map(|segment| segment.language).filter(|_| target.is_none());
    let mut tags = named.into_iter().chain(first).map(|language| &memory.tags[language]);
    let is_usable = |tag: &&LanguageTag| {
        fits(memory, tag).iter().any(Option::is_some)
            && target.is_none_or(|target| target.closeness(tag).is_none())
    };
    tags.find(is_usable).cloned()
}

/// The one language that shares units with the `known` one.
fn only_other(memory: &Memory, known: &LanguageTag) -> Result<LanguageTag, String> {
    let fits = fits(memory, known);
    let others = memory.units.iter().flat_map(|unit| {
        let segments = &memory.segments[unit.segments.clone()];
        let languages = segments.iter().map(|segment| segment.language);
        let own = languages.clone().min_by_key(|&language| Reverse(fits[language]));
        let own = own.filter(|&own| fits[own].is_some());
        languages.filter(move |&language| own.is_some_and(|own| own != language))
    });
    match &memory.named(others)[..] {
        [] => Err(no_unit_has_both(memory)),
        others if are_alike(others) => Ok(others[0].clone()),
        others => Err(format!(
            "the file has more than two languages, such as {}\n  {CHOOSE}",
            listed(others, "and")
        )),
    }
}

/// Regions may be mixed in a corpus, but scripts may not.
fn in_one_script(memory: &Memory, wanted: &LanguageTag, mut fits: Fits) -> Result<Fits, String> {
    let tags = memory.named((0..fits.len()).filter(|&language| fits[language].is_some()));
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

pub(super) fn no_unit_has_both(memory: &Memory) -> String {
    let tags = memory.named(memory.segments.iter().map(|segment| segment.language));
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

//! The words that a translation must have exactly as often as its source, and repairing one that
//! does not.
//!
//! A word's *key* is what must not change in it: all of a stand-in, or else its runs of digits and
//! the marks that have a meaning to programs. So `1er` may become `1st`, but not `first`.

use std::collections::{HashMap, VecDeque};

use tolmach_core::{Link, PairFilter, Request, Span, Translation};

use super::marked::PLACEHOLDER;
use super::recognize::numbers;
use super::scan::Scanner;
use super::settings::MarkupKind;

const SYNTAX: [char; 13] = ['@', '%', '{', '}', '<', '>', '\\', '$', '&', '_', '~', '#', '`'];

/// Checks and repairs translations of stand-ins, whichever decoder made them.
#[derive(Clone, Copy, Debug)]
pub struct Conservation {
    keeps_digits: bool,
    keeps_syntax: bool,
}

impl Conservation {
    /// For the kinds that `scanner` finds.
    #[must_use]
    pub fn new(scanner: &Scanner) -> Self {
        let keeps_syntax = scanner.finds(MarkupKind::Placeholders);
        Self { keeps_digits: scanner.finds(MarkupKind::Numbers), keeps_syntax }
    }

    /// Allows the phrase pairs that need no repair.
    #[must_use]
    pub fn pair_filter(self) -> PairFilter {
        fn allows<const DIGITS: bool, const SYNTAX: bool>(
            source: &[&str],
            target: &[&str],
        ) -> bool {
            let rules = Conservation { keeps_digits: DIGITS, keeps_syntax: SYNTAX };
            let keys = |words: &[&str]| {
                let mut keys = Vec::from_iter(words.iter().filter_map(|word| rules.key(word)));
                keys.sort_unstable();
                keys
            };
            keys(source) == keys(target)
        }
        match (self.keeps_digits, self.keeps_syntax) {
            (true, true) => allows::<true, true>,
            (true, false) => allows::<true, false>,
            (false, true) => allows::<false, true>,
            (false, false) => allows::<false, false>,
        }
    }

    fn key(self, word: &str) -> Option<String> {
        if word == PLACEHOLDER || self.keeps_digits && numbers::is_stand_in(word) {
            return Some(format!("={word}"));
        }
        let (mut key, mut in_digits) = (String::new(), false);
        for character in word.chars() {
            let is_digit = self.keeps_digits && character.is_numeric();
            if std::mem::replace(&mut in_digits, is_digit) != is_digit && is_digit {
                key.push(' ');
            }
            key.extend(
                (is_digit || self.keeps_syntax && SYNTAX.contains(&character)).then_some(character),
            );
        }
        (!key.is_empty()).then_some(key)
    }

    /// Deletes the words that `translation` has too many of, and inserts those that it lacks. Each
    /// such word then has one link, to its source. Forced spans and the prefix stay as they are.
    ///
    /// `positional` lists the source positions whose translations must be in order. The result says
    /// whether the words were already right.
    pub fn repair(
        self,
        request: &Request<'_>,
        positional: &[usize],
        translation: &mut Translation,
    ) -> bool {
        let mut wanted = Vec::from_iter(request.tokens.iter().map(|word| self.key(word)));
        let mut found = Vec::from_iter(translation.tokens.iter().map(|word| self.key(word)));
        if wanted.iter().chain(&found).all(Option::is_none) {
            return true;
        }
        let mut is_forced = vec![false; wanted.len()];
        for at in request.forced.iter().flat_map(|forced| forced.source.range()) {
            (wanted[at], is_forced[at]) = (None, true);
        }
        let is_of_forced = |source: Span| is_forced.get(source.start()) == Some(&true);
        for segment in translation.segments.iter().filter(|segment| is_of_forced(segment.source)) {
            found.get_mut(segment.target.range()).into_iter().for_each(|keys| keys.fill(None));
        }
        let mut sources = match_words(translation, &mut wanted, &found);
        let typed = request.prefix.tokens.len().min(found.len());
        let is_extra = Vec::from_iter(
            (0..found.len()).map(|at| at >= typed && found[at].is_some() && sources[at].is_none()),
        );
        let missing = Vec::from_iter((0..wanted.len()).filter(|&at| wanted[at].is_some()));
        let was_right = missing.is_empty() && !is_extra.contains(&true);
        if !was_right {
            sources = edit(translation, request, &sources, &is_extra, &missing);
        }
        let is_positional = |source: &usize| positional.binary_search(source).is_ok();
        let mut in_order = Vec::from_iter(sources.iter().flatten().copied().filter(is_positional));
        in_order.sort_unstable();
        let slots = sources.iter_mut().flatten().filter(|source| is_positional(source));
        slots.zip(in_order).for_each(|(slot, source)| *slot = source);
        relink(translation, &sources, request.tokens);
        was_right
    }
}

/// The source position of each target word that has a key. What is matched leaves `wanted`.
fn match_words(
    translation: &Translation,
    wanted: &mut [Option<String>],
    found: &[Option<String>],
) -> Vec<Option<usize>> {
    let mut sources = vec![None; found.len()];
    let linked = translation.links.iter().map(|link| (link.source(), link.target()));
    let in_a_phrase = translation.segments.iter().flat_map(|segment| {
        let keyed = segment.target.range().filter(|&at| matches!(found.get(at), Some(Some(_))));
        keyed.flat_map(|to| segment.source.range().map(move |from| (from, to)))
    });
    for (from, to) in linked.chain(in_a_phrase) {
        if let (Some(key @ Some(_)), Some(None)) = (wanted.get_mut(from), sources.get(to))
            && *key == found[to]
        {
            (*key, sources[to]) = (None, Some(from));
        }
    }
    let mut unmatched: HashMap<String, VecDeque<usize>> = HashMap::new();
    for (from, key) in wanted.iter().enumerate() {
        key.iter().for_each(|key| unmatched.entry(key.clone()).or_default().push_back(from));
    }
    for (source, key) in sources.iter_mut().zip(found).filter(|(source, _)| source.is_none()) {
        *source = key.as_ref().and_then(|key| unmatched.get_mut(key)?.pop_front());
        source.iter().for_each(|&from| wanted[from] = None);
    }
    sources
}

/// Deletes and inserts words, and gives the source of each that there then is.
fn edit(
    translation: &mut Translation,
    request: &Request<'_>,
    sources: &[Option<usize>],
    is_extra: &[bool],
    missing: &[usize],
) -> Vec<Option<usize>> {
    let (length, typed) = (translation.tokens.len(), request.prefix.tokens.len());
    // A word goes at the end of its phrase's translation, or else of the nearest phrase before it.
    let mut gaps = vec![None; request.tokens.len()];
    for segment in &translation.segments {
        gaps.get_mut(segment.source.range())
            .into_iter()
            .for_each(|own| own.fill(Some(segment.target.end())));
    }
    (1..gaps.len()).for_each(|at| gaps[at] = gaps[at].or(gaps[at - 1]));
    let gap_of = |from: usize| gaps[from].unwrap_or(0).max(typed).min(length);
    let mut inserted = Vec::from_iter(missing.iter().map(|&from| (gap_of(from), from)));
    inserted.sort_unstable();

    let (mut inserted, mut old) =
        (inserted.into_iter().peekable(), std::mem::take(&mut translation.tokens).into_iter());
    let (mut new_sources, mut moved) = (Vec::new(), Vec::new());
    for at in 0..=length {
        while let Some((_, from)) = inserted.next_if(|&(gap, _)| gap == at) {
            translation.tokens.push(request.tokens[from].to_owned());
            new_sources.push(Some(from));
        }
        moved.push(translation.tokens.len());
        if let Some(token) = old.next().filter(|_| !is_extra[at]) {
            translation.tokens.push(token);
            new_sources.push(sources[at]);
        }
    }
    for (index, segment) in translation.segments.iter_mut().enumerate() {
        let [start, end] =
            [segment.target.start(), segment.target.end()].map(|at| moved[at.min(length)]);
        segment.target =
            Span::new(if index == 0 && segment.target.start() == 0 { 0 } else { start }, end);
    }
    let kept = translation.links.iter().filter(|link| is_extra.get(link.target()) == Some(&false));
    translation.links = kept.map(|link| Link::new(link.source(), moved[link.target()])).collect();
    new_sources
}

/// Gives each matched word its one link. A stand-in has no other.
fn relink(translation: &mut Translation, sources: &[Option<usize>], words: &[&str]) {
    let mut is_taken = vec![false; words.len()];
    for &from in sources.iter().flatten() {
        is_taken[from] = words[from] == PLACEHOLDER || numbers::is_stand_in(words[from]);
    }
    let is_matched = |link: &&Link| matches!(sources.get(link.target()), Some(Some(_)));
    let has_stand_in = |link: &&Link| is_taken.get(link.source()) == Some(&true);
    let mut links = Vec::from_iter(
        translation.links.iter().filter(|link| !is_matched(link) && !has_stand_in(link)).copied(),
    );
    // An aligner may have crossed a stand-in's link with a word's, which then gets the other end.
    let displaced = translation.links.iter().filter(|link| !is_matched(link) && has_stand_in(link));
    let displaced =
        HashMap::<_, _>::from_iter(displaced.map(|link| (link.source(), link.target())));
    for link in translation.links.iter().filter(|link| is_matched(link) && !has_stand_in(link)) {
        let target = sources[link.target()].and_then(|from| displaced.get(&from));
        links.extend(target.map(|&to| Link::new(link.source(), to)));
    }
    links.extend(sources.iter().enumerate().filter_map(|(to, from)| Some(Link::new((*from)?, to))));
    translation.links = links.into_iter().collect();
}

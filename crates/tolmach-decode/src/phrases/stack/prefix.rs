//! Finding which source words a typed prefix translates.
//!
//! A small beam search has a stack for each number of prefix words that are accounted for. It
//! draws on the whole table, since a person's choice need not be among the model's favourites. A
//! word that nothing gives is taken for an unknown one, with or without a source word, and a source
//! word that was passed over can be given up at the same cost.

use hashbrown::HashMap;
use tolmach_core::search::{EMPTY, Lattice};
use tolmach_core::{Link, PhrasePair, Prefix, Span};

use crate::phrases::future::FutureScores;
use crate::phrases::matches::Matches;
use crate::phrases::model::LogLinearModel;
use crate::phrases::place::Place;
use crate::phrases::rules::Rule;

const STACK_SIZE: usize = 50;

/// More are kept at the end, where only the search features can tell which last phrase is best.
const OPENINGS: usize = 400;

/// The cost of jumping over a word, as a share of the weights. It stands in for all reordering.
const JUMP_COST: f32 = 0.05;

/// Ways to begin the translation that just account for the prefix.
pub(super) struct Openings {
    pub(super) rules: Vec<(Span, Rule)>,
    /// Each is a list of indices into `rules`.
    pub(super) paths: Vec<Vec<u32>>,
}

#[derive(Clone, Copy)]
struct Partial {
    place: Place,
    hypothesis: u32,
    rank: f32,
}

struct Search<'a> {
    model: &'a LogLinearModel,
    matches: &'a Matches,
    future: &'a FutureScores,
    jump_cost: f32,
    lattice: Lattice,
    rules: Vec<(Span, Rule)>,
    stacks: Vec<Vec<Partial>>,
}

pub(super) fn openings(
    model: &LogLinearModel,
    matches: &Matches,
    future: &FutureScores,
    prefix: Prefix<'_>,
) -> Openings {
    if prefix.tokens.is_empty() {
        return Openings { rules: Vec::new(), paths: Vec::new() };
    }
    let mut search = Search {
        model,
        matches,
        future,
        jump_cost: JUMP_COST * model.scale(),
        lattice: Lattice::default(),
        rules: Vec::new(),
        stacks: vec![Vec::new(); prefix.tokens.len() + 1],
    };
    search.stacks[0].push(Partial { place: Place::default(), hypothesis: EMPTY, rank: 0.0 });
    for (done, matching) in search.matching_rules(prefix).into_iter().enumerate() {
        for partial in search.prune(done, STACK_SIZE) {
            search.fall_back(partial, partial.place.coverage.first_gap(), &[], done);
            search.stacks[done].push(partial);
        }
        for partial in search.prune(done, 2 * STACK_SIZE) {
            for &rule in &matching {
                let length = search.rules[rule].1.pair.target().len();
                search.extend(partial, rule, prefix.tokens.len().min(done + length));
            }
            let typed = &prefix.tokens[done..=done];
            for start in partial.place.starts(1, model.settings.distortion_limit) {
                search.fall_back(partial, start, typed, done + 1);
            }
            let nothing = Span::new(partial.place.last_end as usize, 0);
            search.extend_by_unknown(partial, nothing, typed, done + 1);
        }
    }
    search.finish()
}

impl Search<'_> {
    /// Adds the rules that give words of the prefix, and lists them by where in it they can start.
    fn matching_rules(&mut self, Prefix { tokens, ends_mid_word }: Prefix<'_>) -> Vec<Vec<usize>> {
        let Self { model, matches, .. } = *self;
        let (vocabulary, last) = (model.table.target_vocabulary(), tokens.len() - 1);
        let mut positions: HashMap<&str, Vec<usize>> = HashMap::new();
        (0..last).for_each(|at| positions.entry(tokens[at]).or_default().push(at));
        let fits = |(at, word): (usize, &str)| {
            at > last
                || word == tokens[at]
                || at == last && ends_mid_word && word.starts_with(tokens[at])
        };
        let mut by_start = vec![Vec::new(); tokens.len()];
        for (span, best) in &matches.rules {
            let source = &matches.source[span.range()];
            let mut pairs = model.table.translations(source);
            if pairs.is_empty() || matches.is_forced(span.start()) {
                pairs = best.iter().map(|rule| rule.pair.clone()).collect();
            } else if matches.revised.binary_search(span).is_ok() {
                pairs.retain(|pair| best.iter().all(|rule| rule.pair.target() != pair.target()));
                pairs.extend(best.iter().map(|rule| rule.pair.clone()));
            }
            for pair in pairs {
                let Some(first) = pair.target_tokens(vocabulary).next() else { continue };
                let starts = positions.get(first).into_iter().flatten().chain([&last]);
                let starts: Vec<_> = starts
                    .filter(|&&at| (at..).zip(pair.target_tokens(vocabulary)).all(fits))
                    .collect();
                if !starts.is_empty() {
                    starts.into_iter().for_each(|&at| by_start[at].push(self.rules.len()));
                    self.rules.push((*span, model.rule(source, pair)));
                }
            }
        }
        by_start
    }

    /// Translates the shortest span at `start` as `typed`.
    fn fall_back(&mut self, from: Partial, start: usize, typed: &[&str], stack: usize) {
        let rules = &self.matches.rules;
        let shortest = rules.get(rules.partition_point(|(span, _)| span.start() < start));
        if let Some(&(span, _)) = shortest.filter(|(span, _)| span.start() == start) {
            self.extend_by_unknown(from, span, typed, stack);
        }
    }

    fn extend_by_unknown(&mut self, from: Partial, span: Span, typed: &[&str], stack: usize) {
        let links = (!span.is_empty() && !typed.is_empty()).then_some(Link::new(0, 0));
        let pair = PhrasePair::from_tokens(typed, self.model.table.target_vocabulary(), links);
        let rule = self.model.rule(&self.matches.source[span.range()], pair.into_fallback());
        self.rules.push((span, rule));
        self.extend(from, self.rules.len() - 1, stack);
    }

    fn extend(&mut self, from: Partial, rule: usize, stack: usize) {
        let (span, Rule { score, .. }) = self.rules[rule];
        let moved = from.place.after(span, self.model.settings.distortion_limit);
        let Some(place) = moved.or(span.is_empty().then_some(from.place)) else { return };
        let jump = from.place.last_end.abs_diff(span.start() as u32) as f32;
        let score = self.lattice[from.hypothesis].score + score.total() - self.jump_cost * jump;
        let way_back = place.last_end.abs_diff(place.coverage.first_gap() as u32) as f32;
        let rank = score + self.future.of(place.coverage) - self.jump_cost * way_back;
        let hypothesis = self.lattice.push(from.hypothesis, rule, score);
        self.stacks[stack].push(Partial { place, hypothesis, rank });
    }

    /// Takes the best of a stack, and but for the last stack only the best at each place.
    fn prune(&mut self, stack: usize, size: usize) -> Vec<Partial> {
        let mut partials = std::mem::take(&mut self.stacks[stack]);
        if stack + 1 < self.stacks.len() {
            partials.sort_by(|a, b| a.place.cmp(&b.place).then(b.rank.total_cmp(&a.rank)));
            partials.dedup_by_key(|partial| partial.place);
        }
        partials.sort_by(|a, b| b.rank.total_cmp(&a.rank));
        partials.truncate(size);
        partials
    }

    fn finish(mut self) -> Openings {
        let ends = self.prune(self.stacks.len() - 1, OPENINGS);
        let mut paths: Vec<_> = ends.iter().map(|end| self.lattice.path(end.hypothesis)).collect();
        let (mut rules, mut numbers) = (Vec::new(), HashMap::new());
        for rule in paths.iter_mut().flatten() {
            *rule = *numbers.entry(*rule).or_insert_with(|| {
                rules.push(self.rules[*rule as usize].clone());
                rules.len() as u32 - 1
            });
        }
        Openings { rules, paths }
    }
}

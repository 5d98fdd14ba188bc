//! Maximising equation (19) by dynamic programming.
//!
//! Each block starts and ends later than the one before, and leaves no gap. Hypotheses that end at
//! one source position recombine on where their last block starts, and on their last few words.

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;
use tolmach_core::search::{EMPTY, Lattice};
use tolmach_core::{Link, Request, Segment, Span, Translation, WordId};

use super::BlockDecoder;
use super::choices::Choice;
use super::features::Values;
use super::join::{Drops, Ending, Join, Words, kept};

/// What an arc of the lattice adds.
struct Step {
    /// None for the arcs into the end.
    choice: Option<usize>,
    drops: Drops,
    /// The words that can no longer be dropped, and how many are still open after them.
    settled: Words,
    open: usize,
    values: Values,
}

struct Node {
    hypothesis: u32,
    /// The earliest start of the next block.
    earliest: usize,
    ending: Ending,
    /// Those of its open words, which the next join scores again.
    provisional: Values,
}

struct Search<'a> {
    decoder: &'a BlockDecoder,
    tokens: &'a [&'a str],
    words: &'a [WordId],
    choices: &'a [Choice<'a>],
    lattice: Lattice,
    steps: Vec<Step>,
    /// By the source words covered.
    stacks: Vec<Vec<Node>>,
}

impl BlockDecoder {
    pub(super) fn decode_piece(&self, request: &Request<'_>) -> Vec<Translation> {
        let (tokens, vocabulary) = (request.tokens, self.model.source().vocabulary());
        let words = &Vec::from_iter(tokens.iter().map(|token| vocabulary.id_or_unknown(token)));
        let choices = &self.choices(tokens, words);
        let start = Node {
            hypothesis: EMPTY,
            earliest: 0,
            ending: Ending::default(),
            provisional: Values::default(),
        };
        let (lattice, steps, stacks) = (Lattice::default(), Vec::new(), vec![vec![start]]);
        let mut search = Search { decoder: self, tokens, words, choices, lattice, steps, stacks };
        (1..=tokens.len()).for_each(|end| search.fill(end));
        let last = search.finish();
        let settled = |step: u32| search.steps[step as usize].settled.iter();
        let paths = search.lattice.best_paths(last, request.n_best, request.distinct, settled);
        paths.iter().map(|path| search.replay(path)).collect()
    }
}

impl Search<'_> {
    fn fill(&mut self, end: usize) {
        // With only the longest blocks an overlap cannot be avoided, so another translation must do.
        let is_strict = self.decoder.search.longest_only;
        let mut stack = self.extensions(end, is_strict);
        if is_strict && stack.is_empty() {
            stack = self.extensions(end, false);
        }
        stack.sort_by(|a, b| {
            self.lattice[b.hypothesis].score.total_cmp(&self.lattice[a.hypothesis].score)
        });
        stack.truncate(self.decoder.beam);
        stack.shrink_to_fit();
        for Node { ending, provisional, .. } in &mut stack {
            *provisional = self.decoder.score_words(&ending.words, ending.settled);
        }
        self.stacks.push(stack);
    }

    /// The hypotheses that end at `end`. A strict search has no overlap in which one translation
    /// has all the words of the other.
    fn extensions(&mut self, end: usize, is_strict: bool) -> Vec<Node> {
        let Self { decoder, choices, .. } = *self;
        let (mut winners, mut stack) = (HashMap::new(), Vec::<Node>::new());
        let first = choices.partition_point(|choice| choice.span.end() < end);
        for (number, choice) in
            (first..).zip(&choices[first..]).take_while(|(_, one)| one.span.end() == end)
        {
            let start = choice.span.start();
            for reached in start..end {
                for node in self.stacks[reached].iter().filter(|node| node.earliest <= start) {
                    let lies_in = |own: &[WordId], other: &[WordId]| {
                        own.iter().all(|word| other.contains(word))
                    };
                    let (open, new) = (node.ending.open(), choice.target);
                    if is_strict && start < reached && (lies_in(open, new) || lies_in(new, open)) {
                        continue;
                    }
                    let join = decoder.join(&node.ending, choice, &self.words[start..reached]);
                    let (step, ending) = self.step(node, number, join);
                    let score = self.lattice[node.hypothesis].score
                        + step.values.dot(&decoder.weight_values);
                    let hypothesis = self.lattice.push(node.hypothesis, self.steps.len(), score);
                    self.steps.push(step);
                    match winners.entry((start, ending)) {
                        Entry::Occupied(known) => {
                            let old: &mut Node = &mut stack[*known.get()];
                            if self.lattice.recombine(old.hypothesis, hypothesis) {
                                old.hypothesis = hypothesis;
                            }
                        }
                        Entry::Vacant(free) => {
                            let ending = free.key().1.clone();
                            free.insert(stack.len());
                            stack.push(Node {
                                hypothesis,
                                earliest: start + 1,
                                ending,
                                provisional: Values::default(),
                            });
                        }
                    }
                }
            }
        }
        stack
    }

    fn step(
        &self,
        node: &Node,
        number: usize,
        Join { drops, words, mut values }: Join,
    ) -> (Step, Ending) {
        let choice = &self.choices[number];
        values.add_all(&choice.values, 1.0);
        values.add_all(&node.provisional, -1.0);
        let open_from = words.len().saturating_sub(choice.target.len()).max(node.ending.settled);
        let context_from =
            open_from.saturating_sub(self.decoder.model.target().longest.saturating_sub(1));
        let settled = Words::from_slice(&words[node.ending.settled..open_from]);
        (
            Step { choice: Some(number), drops, settled, open: words.len() - open_from, values },
            Ending {
                words: Words::from_slice(&words[context_from..]),
                settled: open_from - context_from,
            },
        )
    }

    /// Merges the complete hypotheses, and gives the winner.
    fn finish(&mut self) -> u32 {
        let mut winner = None;
        for node in &self.stacks[self.tokens.len()] {
            let score = self.lattice[node.hypothesis].score;
            let last = self.lattice.push(node.hypothesis, self.steps.len(), score);
            let settled = Words::from_slice(node.ending.open());
            self.steps.push(Step {
                choice: None,
                drops: [0, 0],
                settled,
                open: 0,
                values: Values::default(),
            });
            winner = winner.filter(|&old| !self.lattice.recombine(old, last)).or(Some(last));
        }
        winner.unwrap_or(EMPTY)
    }

    fn replay(&self, path: &[u32]) -> Translation {
        // Each word, with the place in `used` of the block that gave it.
        let (mut output, mut used) = (Vec::<(WordId, usize)>::new(), Vec::new());
        let (mut values, mut open) = (Values::default(), 0);
        for step in path.iter().map(|&step| &self.steps[step as usize]) {
            let Some(choice) = step.choice.map(|number| &self.choices[number]) else { continue };
            let old = output.split_off(output.len() - open);
            output.extend(kept(&old, step.drops[0]));
            output.extend(kept(choice.target, step.drops[1]).map(|word| (word, used.len())));
            used.push(choice.span);
            values.add_all(&step.values, 1.0);
            open = step.open;
        }
        let (model, mut translation, mut links) =
            (&self.decoder.model, Translation::default(), Vec::new());
        for (place, &source) in used.iter().enumerate() {
            let start = translation.tokens.len();
            let own = Words::from_iter(
                output[start..].iter().take_while(|word| word.1 == place).map(|word| word.0),
            );
            let spell = |&word: &WordId| {
                model.target().vocabulary().word(word).unwrap_or(self.tokens[source.start()])
            };
            translation.tokens.extend(own.iter().map(spell).map(String::from));
            translation
                .segments
                .push(Segment { source, target: Span::new(start, start + own.len()) });
            let placed = |link: Link| link.shifted(source.start(), start);
            links.extend(model.links(&self.words[source.range()], &own).into_iter().map(placed));
        }
        translation.links = links.into_iter().collect();
        translation.score = values.dot(&self.decoder.weight_values);
        translation.features = values.0[..self.decoder.weights.values().count()].to_vec();
        translation
    }
}

//! The best paths through a lattice, exactly and in order (Huang and Chiang, 2005, algorithm 3).
//!
//! A node is a set of recombined hypotheses, named by the best of them. Each node lists its
//! derivations lazily, best first. A derivation is one of the node's hypotheses, after some
//! derivation of that hypothesis's predecessor. Distinct lists are cheap because repeated word
//! sequences are dropped at every node, and not only at the last.

use std::collections::BinaryHeap;
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use hashbrown::{HashMap, HashSet};

use super::Ranked;
use super::{EMPTY, Lattice};

#[derive(Clone, Copy)]
struct Derivation {
    last: u32,
    /// The rank of the derivation that it extends, among those of the predecessor of `last`.
    rank: usize,
}

#[derive(Clone, Copy)]
struct Found {
    derivation: Derivation,
    score: f32,
    /// A hash of the words so far.
    words_hash: u64,
}

#[derive(Default)]
struct Derivations {
    found: Vec<Found>,
    seen_hashes: HashSet<u64>,
    candidates: BinaryHeap<Ranked<Derivation>>,
    /// The successor of the last one found, which is scored only when another is needed.
    unscored: Option<Derivation>,
}

impl Derivations {
    fn is_known(&self, rank: usize) -> bool {
        rank < self.found.len() || self.candidates.is_empty() && self.unscored.is_none()
    }
}

impl Lattice {
    /// Up to `count` paths to `last` and at least one, as their options. If `distinct`, they differ
    /// in the `words` of their options.
    pub fn best_paths<Words: Iterator<Item: Hash>>(
        &self,
        last: u32,
        count: usize,
        distinct: bool,
        words: impl Fn(u32) -> Words,
    ) -> Vec<Vec<u32>> {
        if count <= 1 {
            return vec![self.path(last)];
        }
        let mix = |hash: u64, word: Words::Item| FixedState::default().hash_one((hash, word));
        let hash_words = |hash: u64, option: u32| distinct.then(|| words(option).fold(hash, mix));
        let start =
            Found { derivation: Derivation { last: EMPTY, rank: 0 }, score: 0.0, words_hash: 0 };
        let start = Derivations { found: vec![start], ..Derivations::default() };
        let mut search =
            Search { lattice: self, derivations: HashMap::from_iter([(EMPTY, start)]), hash_words };
        (0..count).map_while(|rank| search.path(last, rank)).collect()
    }
}

struct Search<'a, HashWords> {
    lattice: &'a Lattice,
    derivations: HashMap<u32, Derivations>,
    hash_words: HashWords,
}

impl<HashWords: Fn(u64, u32) -> Option<u64>> Search<'_, HashWords> {
    fn path(&mut self, mut node: u32, mut rank: usize) -> Option<Vec<u32>> {
        // An explicit stack, because recursion along a long path could overflow the call stack.
        let mut wanted = vec![(node, rank)];
        while let Some(&(node, rank)) = wanted.last() {
            if self.derivations_of(node).is_known(rank) {
                wanted.pop();
            } else if let Err(first) = self.advance(node) {
                wanted.push(first);
            }
        }
        let mut options = Vec::new();
        loop {
            let derivation = self.derivations[&node].found.get(rank)?.derivation;
            if node == EMPTY {
                options.reverse();
                return Some(options);
            }
            options.push(self.lattice[derivation.last].option);
            (node, rank) = (self.lattice[derivation.last].previous, derivation.rank);
        }
    }

    fn derivations_of(&mut self, node: u32) -> &mut Derivations {
        let lattice = self.lattice;
        self.derivations.entry(node).or_insert_with(|| {
            let best =
                |last| Ranked { score: lattice[last].score, item: Derivation { last, rank: 0 } };
            let candidates =
                lattice.chain(node, |hypothesis| hypothesis.next_recombined).map(best).collect();
            Derivations { candidates, ..Derivations::default() }
        })
    }

    /// The derivation that `derivation` extends, if any; or else the node and rank to compute first.
    fn before(&mut self, derivation: Derivation) -> Result<Option<Found>, (u32, usize)> {
        let previous = self.lattice[derivation.last].previous;
        let derivations = self.derivations_of(previous);
        if derivations.is_known(derivation.rank) {
            Ok(derivations.found.get(derivation.rank).copied())
        } else {
            Err((previous, derivation.rank))
        }
    }

    /// Takes one step towards the next derivation of `node`.
    fn advance(&mut self, node: u32) -> Result<(), (u32, usize)> {
        let derivations = self.derivations_of(node);
        if let Some(derivation) = derivations.unscored {
            let last = self.lattice[derivation.last];
            let step = last.score - self.lattice[last.previous].score;
            let ranked = self
                .before(derivation)?
                .map(|before| Ranked { score: before.score + step, item: derivation });
            let derivations = self.derivations_of(node);
            derivations.candidates.extend(ranked);
            derivations.unscored = None;
        } else if let Some(&Ranked { score, item: derivation }) = derivations.candidates.peek() {
            let before = self.before(derivation)?.map_or(0, |before| before.words_hash);
            let words_hash = (self.hash_words)(before, self.lattice[derivation.last].option);
            let derivations = self.derivations_of(node);
            derivations.candidates.pop();
            derivations.unscored = Some(Derivation { rank: derivation.rank + 1, ..derivation });
            if words_hash.is_none_or(|words_hash| derivations.seen_hashes.insert(words_hash)) {
                derivations.found.push(Found {
                    derivation,
                    score,
                    words_hash: words_hash.unwrap_or(0),
                });
            }
        }
        Ok(())
    }
}

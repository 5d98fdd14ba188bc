//! The best paths through a lattice, exactly and in order (Huang and Chiang, 2005, algorithm 3).
//!
//! Each winner lists the ways to reach it, best first, and only as far as is asked of it. A way is
//! the winner or one of its rivals, after some way to reach that one's predecessor. Dropping
//! repeated wordings at every winner, and not only at the last, keeps distinct lists cheap.

use std::collections::BinaryHeap;
use std::hash::{BuildHasher, Hash};

use foldhash::quality::FixedState;
use hashbrown::{HashMap, HashSet};

use super::Ranked;
use super::{EMPTY, Lattice};

#[derive(Clone, Copy)]
struct Way {
    last: u32,
    /// Which way to reach the predecessor of `last`, counted from the best.
    rank: usize,
}

#[derive(Clone, Copy)]
struct Found {
    way: Way,
    score: f32,
    /// A hash of the words so far.
    wording: u64,
}

#[derive(Default)]
struct Ways {
    found: Vec<Found>,
    wordings: HashSet<u64>,
    waiting: BinaryHeap<Ranked<Way>>,
    /// The way after the one last taken, which is scored only if another is asked for.
    unscored: Option<Way>,
}

impl Ways {
    fn is_settled(&self, rank: usize) -> bool {
        rank < self.found.len() || self.waiting.is_empty() && self.unscored.is_none()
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
        let reword = |hash: u64, option: u32| distinct.then(|| words(option).fold(hash, mix));
        let start = Found { way: Way { last: EMPTY, rank: 0 }, score: 0.0, wording: 0 };
        let start = Ways { found: vec![start], ..Ways::default() };
        let mut search =
            Search { lattice: self, ways: HashMap::from_iter([(EMPTY, start)]), reword };
        (0..count).map_while(|rank| search.path(last, rank)).collect()
    }
}

struct Search<'a, Reword> {
    lattice: &'a Lattice,
    ways: HashMap<u32, Ways>,
    reword: Reword,
}

impl<Reword: Fn(u64, u32) -> Option<u64>> Search<'_, Reword> {
    fn path(&mut self, mut winner: u32, mut rank: usize) -> Option<Vec<u32>> {
        // What is asked for, and on top of it what must be known first. A path may be long enough
        // to overflow the call stack.
        let mut wanted = vec![(winner, rank)];
        while let Some(&(winner, rank)) = wanted.last() {
            if self.ways_of(winner).is_settled(rank) {
                wanted.pop();
            } else if let Err(first) = self.advance(winner) {
                wanted.push(first);
            }
        }
        let mut options = Vec::new();
        loop {
            let way = self.ways[&winner].found.get(rank)?.way;
            if winner == EMPTY {
                options.reverse();
                return Some(options);
            }
            options.push(self.lattice[way.last].option);
            (winner, rank) = (self.lattice[way.last].previous, way.rank);
        }
    }

    fn ways_of(&mut self, winner: u32) -> &mut Ways {
        let lattice = self.lattice;
        self.ways.entry(winner).or_insert_with(|| {
            let best = |last| Ranked { score: lattice[last].score, item: Way { last, rank: 0 } };
            let waiting = lattice.chain(winner, |hypothesis| hypothesis.rival).map(best).collect();
            Ways { waiting, ..Ways::default() }
        })
    }

    /// What `way` follows, if there is such a thing; or else what must be settled to know.
    fn before(&mut self, way: Way) -> Result<Option<Found>, (u32, usize)> {
        let previous = self.lattice[way.last].previous;
        let ways = self.ways_of(previous);
        if ways.is_settled(way.rank) {
            Ok(ways.found.get(way.rank).copied())
        } else {
            Err((previous, way.rank))
        }
    }

    /// Does the next piece of work on the ways to `winner`.
    fn advance(&mut self, winner: u32) -> Result<(), (u32, usize)> {
        let ways = self.ways_of(winner);
        if let Some(way) = ways.unscored {
            let last = self.lattice[way.last];
            let step = last.score - self.lattice[last.previous].score;
            let ranked =
                self.before(way)?.map(|before| Ranked { score: before.score + step, item: way });
            let ways = self.ways_of(winner);
            ways.waiting.extend(ranked);
            ways.unscored = None;
        } else if let Some(&Ranked { score, item: way }) = ways.waiting.peek() {
            let before = self.before(way)?.map_or(0, |before| before.wording);
            let wording = (self.reword)(before, self.lattice[way.last].option);
            let ways = self.ways_of(winner);
            ways.waiting.pop();
            ways.unscored = Some(Way { rank: way.rank + 1, ..way });
            if wording.is_none_or(|wording| ways.wordings.insert(wording)) {
                ways.found.push(Found { way, score, wording: wording.unwrap_or(0) });
            }
        }
        Ok(())
    }
}

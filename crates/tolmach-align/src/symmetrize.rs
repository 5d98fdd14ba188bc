//! Combining the links of the two directions (Koehn, Och and Marcu, 2003).

use serde::{Deserialize, Serialize};
use tolmach_core::{Alignment, Link};

/// As target and source offsets, in the order in which Moses tries them; the last four are diagonal.
const NEIGHBOURS: [(isize, isize); 8] =
    [(-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1)];

/// A way to make one alignment of a forward and a reverse one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Symmetrization {
    /// The links of both.
    Intersection,
    /// The links of either.
    Union,
    /// The intersection, grown by links of the union that lie beside it and cover a new word.
    Grow,
    /// Grown diagonally too.
    GrowDiag,
    /// And then by any link of the union that covers a new word.
    GrowDiagFinal,
    /// And then by any link of the union that covers two new words.
    GrowDiagFinalAnd,
}

/// The order in which links are tried, which can change the result.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum GrowthOrder {
    /// As Moses's `symal`: the neighbours of each accepted link, by target and then source.
    #[default]
    Moses,
    /// As fast_align's `atools`: each candidate link, by source and then target.
    Atools,
}

impl Symmetrization {
    /// Combines two sets of `source-target` links in Moses's order; in `forward`, a target word has at most one.
    ///
    /// ```
    /// use tolmach_align::Symmetrization;
    ///
    /// let (forward, reverse) = ("0-0 0-1 3-3".parse()?, "0-0 3-0".parse()?);
    /// assert_eq!(Symmetrization::Grow.apply(&forward, &reverse).to_string(), "0-0 0-1");
    /// assert_eq!(Symmetrization::GrowDiagFinalAnd.apply(&forward, &reverse).to_string(), "0-0 0-1 3-3");
    /// # Ok::<(), tolmach_core::ParseLinkError>(())
    /// ```
    #[must_use]
    pub fn apply(self, forward: &Alignment, reverse: &Alignment) -> Alignment {
        self.apply_in_order(GrowthOrder::Moses, forward, reverse)
    }

    /// As [`apply`](Self::apply), trying links in this `order`.
    #[must_use]
    pub fn apply_in_order(
        self,
        order: GrowthOrder,
        forward: &Alignment,
        reverse: &Alignment,
    ) -> Alignment {
        let (neighbours, new_words) = match self {
            Self::Union => return forward.iter().chain(reverse.iter()).copied().collect(),
            Self::Intersection => (0, None),
            Self::Grow => (4, None),
            Self::GrowDiag => (8, None),
            Self::GrowDiagFinal => (8, Some(1)),
            Self::GrowDiagFinalAnd => (8, Some(2)),
        };
        let mut growth = Growth::new(forward, reverse);
        let mut candidates = Vec::from_iter(0..growth.union.len());
        if order == GrowthOrder::Atools {
            candidates.sort_by_key(|&index| growth.union[index].place.1);
            while growth.join(&candidates, &NEIGHBOURS[..neighbours]) {}
        } else {
            while growth.grow(&NEIGHBOURS[..neighbours]) {}
        }
        if let Some(new_words) = new_words {
            for direction in 0..2 {
                for &index in &candidates {
                    if growth.union[index].found_by[direction] {
                        growth.accept(index, new_words);
                    }
                }
            }
        }
        let accepted = growth.union.iter().filter(|candidate| candidate.is_accepted);
        accepted.map(|candidate| Link::new(candidate.place.1, candidate.place.0)).collect()
    }
}

struct Candidate {
    /// Its target and source position.
    place: (usize, usize),
    found_by: [bool; 2],
    is_accepted: bool,
    /// Indices into [`Growth::is_covered`]. Positions cannot be the indices, since a file may hold
    /// very large ones.
    words: [usize; 2],
}

struct Growth {
    /// In order of place.
    union: Vec<Candidate>,
    is_covered: Vec<bool>,
}

impl Growth {
    fn new(forward: &Alignment, reverse: &Alignment) -> Self {
        // Both are in order of source position, so one merge finds the union and numbers its sources.
        let mut union: Vec<Candidate> = Vec::with_capacity(forward.len() + reverse.len());
        let (mut rest, mut words) = ([&forward[..], &reverse[..]], 0);
        while let Some(&link) = rest.iter().filter_map(|links| links.first()).min() {
            let found_by = rest.map(|links| links.first() == Some(&link));
            rest = [0, 1].map(|direction| &rest[direction][usize::from(found_by[direction])..]);
            words += usize::from(union.last().is_some_and(|last| last.place.1 != link.source()));
            let place = (link.target(), link.source());
            union.push(Candidate { place, found_by, is_accepted: false, words: [words, 0] });
        }
        union.sort_by_key(|candidate| candidate.place.0);
        for same_target in union.chunk_by_mut(|a, b| a.place.0 == b.place.0) {
            words += 1;
            same_target.iter_mut().for_each(|candidate| candidate.words[1] = words);
        }
        let mut growth = Self { union, is_covered: vec![false; words + 1] };
        for index in 0..growth.union.len() {
            if growth.union[index].found_by == [true; 2] {
                growth.accept(index, 0);
            }
        }
        growth
    }

    /// Accepts a link if it covers at least `new_words` words that had none.
    fn accept(&mut self, index: usize, new_words: usize) -> bool {
        let candidate = &mut self.union[index];
        let is_wanted =
            candidate.words.iter().filter(|&&word| !self.is_covered[word]).count() >= new_words;
        if is_wanted {
            candidate.is_accepted = true;
            candidate.words.iter().for_each(|&word| self.is_covered[word] = true);
        }
        is_wanted
    }

    /// One pass over the accepted links, which sees those that it adds further on.
    fn grow(&mut self, neighbours: &[(isize, isize)]) -> bool {
        let mut has_grown = false;
        for index in 0..self.union.len() {
            let Candidate { place: (target, source), is_accepted: true, .. } = self.union[index]
            else {
                continue;
            };
            // Most links have no candidate neighbours; checking the adjacent rows finds that
            // quickly.
            let is_near = |other: &&Candidate| other.place.0.abs_diff(target) <= 1;
            let (above, below) = self.union.split_at(index);
            let mut nearby =
                above.iter().rev().take_while(is_near).chain(below.iter().take_while(is_near));
            if nearby.all(|other| other.is_accepted || other.place.1.abs_diff(source) > 1) {
                continue;
            }
            for &offset in neighbours {
                if let Some(neighbour) = self.beside(index, offset) {
                    has_grown |= self.accept(neighbour, 1);
                }
            }
        }
        has_grown
    }

    /// One pass over `candidates`, which accepts those that have an accepted neighbour.
    fn join(&mut self, candidates: &[usize], neighbours: &[(isize, isize)]) -> bool {
        let mut has_grown = false;
        for &index in candidates {
            let mut beside = neighbours.iter().filter_map(|&offset| self.beside(index, offset));
            if !self.union[index].is_accepted && beside.any(|other| self.union[other].is_accepted) {
                has_grown |= self.accept(index, 1);
            }
        }
        has_grown
    }

    fn beside(&self, index: usize, (down, across): (isize, isize)) -> Option<usize> {
        let (target, source) = self.union[index].place;
        let place = (target.wrapping_add_signed(down), source.wrapping_add_signed(across));
        self.union.binary_search_by_key(&place, |candidate| candidate.place).ok()
    }
}

//! One alignment, seen from both sides, and the small changes that lead to its neighbours.

use crate::positions::Lattice;

#[derive(Clone, Copy, Debug)]
pub(super) enum Change {
    /// A generated word takes another generator.
    Move { word: usize, to: usize },
    /// Two generated words exchange generators.
    Swap(usize, usize),
}

/// Generators are given positions, and NULL is the one after the last.
#[derive(Clone, Debug)]
pub(super) struct Cepts {
    generators: Vec<usize>,
    /// The words of each generator, in rising order.
    words: Vec<Vec<usize>>,
}

impl Cepts {
    pub(super) fn new(generators: Vec<usize>, given: usize) -> Self {
        let mut words = vec![Vec::new(); given + 1];
        generators.iter().enumerate().for_each(|(word, &generator)| words[generator].push(word));
        Self { generators, words }
    }

    /// Each word's likeliest generator, except that NULL may have at most half of the words.
    pub(super) fn likeliest(lattice: &Lattice) -> Self {
        let (null, generated) = (lattice.given.len(), lattice.generated.len());
        let mut spare = generated / 2;
        let generator = |(word, likeliest): (usize, Option<usize>)| {
            likeliest.unwrap_or_else(|| {
                let posteriors = &lattice.posteriors[word];
                let has_room = spare > 0;
                spare = spare.saturating_sub(1);
                let best = || {
                    (0..null)
                        .max_by(|&a, &b| posteriors[a].total_cmp(&posteriors[b]))
                        .unwrap_or(null)
                };
                if has_room { null } else { best() }
            })
        };
        Self::new(lattice.likeliest().into_iter().enumerate().map(generator).collect(), null)
    }

    #[inline]
    pub(super) fn null(&self) -> usize {
        self.words.len() - 1
    }

    #[inline]
    pub(super) fn generators(&self) -> &[usize] {
        &self.generators
    }

    #[inline]
    pub(super) fn of(&self, generator: usize) -> &[usize] {
        &self.words[generator]
    }

    /// The nearest earlier given position that generates anything.
    pub(super) fn before(&self, generator: usize) -> Option<usize> {
        (0..generator).rfind(|&earlier| !self.words[earlier].is_empty())
    }

    /// The nearest later one.
    pub(super) fn after(&self, generator: usize) -> Option<usize> {
        (generator + 1..self.null()).find(|&later| !self.words[later].is_empty())
    }

    /// The two generators whose words `change` alters.
    pub(super) fn touched_by(&self, change: Change) -> [usize; 2] {
        match change {
            Change::Move { word, to } => [self.generators[word], to],
            Change::Swap(first, second) => [self.generators[first], self.generators[second]],
        }
    }

    /// Makes a change, and gives the one that undoes it.
    pub(super) fn apply(&mut self, change: Change) -> Change {
        let [a, b] = self.touched_by(change);
        match change {
            Change::Move { word, .. } => {
                self.assign(word, b);
                Change::Move { word, to: a }
            }
            Change::Swap(first, second) => {
                self.assign(first, b);
                self.assign(second, a);
                change
            }
        }
    }

    /// What `look` makes of the alignment with `change`.
    pub(super) fn try_out<T>(&mut self, change: Change, look: impl FnOnce(&Self) -> T) -> T {
        let undo = self.apply(change);
        let seen = look(self);
        self.apply(undo);
        seen
    }

    fn assign(&mut self, word: usize, generator: usize) {
        self.words[std::mem::replace(&mut self.generators[word], generator)]
            .retain(|&other| other != word);
        let words = &mut self.words[generator];
        words.insert(words.partition_point(|&other| other < word), word);
    }
}

//! Scoring many short sequences with a language model at once.

use crate::{LanguageModel, Tally, WordId};

/// Sequences of a language model's ids, end to end.
#[derive(Clone, Debug)]
pub struct Sequences {
    words: Vec<WordId>,
    starts: Vec<u32>,
}

impl Sequences {
    /// What `fill` appends for each of `items`.
    pub fn new<Item>(
        items: impl ExactSizeIterator<Item = Item>,
        mut fill: impl FnMut(Item, &mut Vec<WordId>),
    ) -> Self {
        let mut words = Vec::with_capacity(4 * items.len());
        let mut starts = Vec::with_capacity(items.len() + 1);
        starts.push(0);
        for item in items {
            fill(item, &mut words);
            starts.push(words.len() as u32);
        }
        Self { words, starts }
    }

    /// The sequence of this number.
    #[inline]
    pub fn get(&self, index: usize) -> &[WordId] {
        &self.words[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// Moves each state over the sequence of its index, and adds the score to value 0 of its tally.
///
/// The sequences are walked abreast, a word at a time. No query then waits for the one before it,
/// so the processor overlaps their cache misses.
#[inline]
pub fn walk_abreast<'a, Model: LanguageModel>(
    model: &Model,
    states: &mut [Model::State],
    sequence: impl Fn(usize) -> &'a [WordId],
    tallies: &mut [impl Tally],
) {
    let mut walking = Vec::from_iter((0..states.len()).map(|index| (index, sequence(index))));
    walking.retain(|(_, words)| !words.is_empty());
    while !walking.is_empty() {
        let mut unfinished = 0;
        for turn in 0..walking.len() {
            let (index, words) = walking[turn];
            let (score, next) = model.score(states[index], words[0]);
            tallies[index].add(0, score);
            states[index] = next;
            // Written in any case, because a branch on a sequence's length cannot be predicted.
            walking[unfinished] = (index, &words[1..]);
            unfinished += usize::from(words.len() > 1);
        }
        walking.truncate(unfinished);
    }
}

/// As [`walk_abreast`] for one sequence, and gives the state after it.
#[inline]
pub fn walk<Model: LanguageModel>(
    model: &Model,
    mut state: Model::State,
    words: impl IntoIterator<Item = WordId>,
    tally: &mut impl Tally,
) -> Model::State {
    let mut total = 0.0;
    for word in words {
        let (score, next) = model.score(state, word);
        total += score;
        state = next;
    }
    tally.add(0, total);
    state
}

//! Scoring many short sequences with a language model at once.

use crate::{LanguageModel, Tally, WordId};

/// Sequences of a language model's ids, end to end.
#[derive(Clone, Debug)]
pub struct Sequences {
    words: Vec<WordId>,
    starts: Vec<u32>,
}

impl Sequences {
    /// One sequence for each of `items`: the ids that `fill` appends for it.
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

    /// The sequence at `index`.
    #[inline]
    #[must_use]
    pub fn get(&self, index: usize) -> &[WordId] {
        &self.words[self.starts[index] as usize..self.starts[index + 1] as usize]
    }
}

/// Scores each sequence from the state of the same index, and replaces that state with the one
/// after it. The score is added to value 0 of the tally of that index.
///
/// All first words are scored, then all second words, and so on. Consecutive queries are then
/// independent, so the processor overlaps their cache misses.
#[inline]
pub fn score_batch<'a, Model: LanguageModel>(
    model: &Model,
    states: &mut [Model::State],
    sequence: impl Fn(usize) -> &'a [WordId],
    tallies: &mut [impl Tally],
) {
    let mut active = Vec::from_iter((0..states.len()).map(|index| (index, sequence(index))));
    active.retain(|(_, words)| !words.is_empty());
    while !active.is_empty() {
        let mut unfinished = 0;
        for slot in 0..active.len() {
            let (index, words) = active[slot];
            let (score, next) = model.score(states[index], words[0]);
            tallies[index].add(0, score);
            states[index] = next;
            // Written in any case, because a branch on a sequence's length cannot be predicted.
            active[unfinished] = (index, &words[1..]);
            unfinished += usize::from(words.len() > 1);
        }
        active.truncate(unfinished);
    }
}

/// Adds the score of `words` to value 0 of `tally`, and gives the state after them.
#[inline]
pub fn score_sequence<Model: LanguageModel>(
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

/// The former name of [`score_batch`].
#[deprecated = "use `score_batch`"]
pub fn walk_abreast<'a, Model: LanguageModel>(
    model: &Model,
    states: &mut [Model::State],
    sequence: impl Fn(usize) -> &'a [WordId],
    tallies: &mut [impl Tally],
) {
    score_batch(model, states, sequence, tallies);
}

/// The former name of [`score_sequence`].
#[deprecated = "use `score_sequence`"]
pub fn walk<Model: LanguageModel>(
    model: &Model,
    state: Model::State,
    words: impl IntoIterator<Item = WordId>,
    tally: &mut impl Tally,
) -> Model::State {
    score_sequence(model, state, words, tally)
}

//! Scoring many short sequences with a language model at once.

use crate::{LanguageModel, Tally, WordId};

/// The most queries that are made together.
pub(super) const ROUND: usize = 64;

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
/// One word of each of many sequences is scored at a time. Those queries are independent, so the
/// processor overlaps their cache misses.
#[inline]
pub fn score_batch<'a, Model: LanguageModel>(
    model: &Model,
    states: &mut [Model::State],
    sequence: impl Fn(usize) -> &'a [WordId],
    tallies: &mut [impl Tally],
) {
    in_rounds(
        |states, words, scores| model.score_all(states, words, scores),
        states,
        sequence,
        tallies,
    );
}

#[inline]
pub(super) fn in_rounds<'a, State: Copy>(
    mut score_all: impl FnMut(&mut [State], &[WordId], &mut [f32]),
    states: &mut [State],
    sequence: impl Fn(usize) -> &'a [WordId],
    tallies: &mut [impl Tally],
) {
    let Some(&any) = states.first() else { return };
    let (mut current, mut words, mut scores) =
        ([any; ROUND], [WordId::UNKNOWN; ROUND], [0.0; ROUND]);
    let mut active = [(0, &[][..]); ROUND];
    let (mut count, mut waiting) = (0, 0..states.len());
    loop {
        while count < ROUND
            && let Some(index) = waiting.next()
        {
            active[count] = (index, sequence(index));
            count += usize::from(!active[count].1.is_empty());
        }
        if count == 0 {
            return;
        }
        for (slot, &(index, rest)) in active[..count].iter().enumerate() {
            (current[slot], words[slot]) = (states[index], rest[0]);
        }
        score_all(&mut current[..count], &words[..count], &mut scores[..count]);
        for slot in 0..std::mem::take(&mut count) {
            let (index, rest) = active[slot];
            tallies[index].add(0, scores[slot]);
            states[index] = current[slot];
            // Written in any case, because a branch on a sequence's length cannot be predicted.
            active[count] = (index, &rest[1..]);
            count += usize::from(rest.len() > 1);
        }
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

//! The search space of one sentence, for any decoder that scores step by step.

use std::fmt;
use std::ops::Range;

use tolmach_core::search::each_piece;
use tolmach_core::{Coverage, Request, Span, Translation, TranslationOption};

use super::matches::Matches;
use super::model::{LogLinearModel, Scorers};
use super::options::Options;
use super::place::Place;

/// The options of one sentence, and the score of each step from a partial translation.
///
/// Options are numbered. A method that is given a number or a state from another space may panic.
pub struct SearchSpace<'a> {
    model: &'a LogLinearModel,
    pub(super) options: &'a Options<'a>,
    scorers: Scorers<'a>,
    /// The number of the scorers' newest state.
    newest: usize,
}

/// A partial translation in a [`SearchSpace`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default)]
pub struct SearchState {
    place: Place,
    number: usize,
}

impl SearchState {
    /// The source words that it has translated.
    #[must_use]
    pub fn coverage(self) -> Coverage {
        self.place.coverage
    }
}

impl LogLinearModel {
    /// Gives `work` the search space of a sentence. The space obeys the request's forced spans,
    /// but not its prefix.
    pub fn search<T>(&self, request: &Request<'_>, work: impl FnOnce(SearchSpace<'_>) -> T) -> T {
        // As one piece, which drops the forced spans that overlap or lie outside the sentence.
        let (_, forced) = each_piece(request, usize::MAX, |all| all.forced.to_vec()).swap_remove(0);
        let request = &request.clone().forcing(&forced);
        let matches = Matches::find(self, request);
        let options = &Options::new(&matches);
        let scorers = self.scorers(request, &options.all);
        work(SearchSpace { model: self, options, scorers, newest: 0 })
    }
}

impl<'a> SearchSpace<'a> {
    /// The options that translate exactly `span`, best first. Each word has an option of its own,
    /// unless it lies in a forced span.
    #[must_use]
    pub fn options(&self, span: Span) -> Range<u32> {
        let numbers = if span.is_empty() { 0..0 } else { self.options.of(span) };
        numbers.start as u32..numbers.end as u32
    }

    /// The span and the phrase pair of an option.
    #[must_use]
    pub fn option(&self, option: u32) -> TranslationOption<'a> {
        self.options.all[option as usize]
    }

    /// The estimated score of an option, out of context.
    #[must_use]
    pub fn estimate(&self, option: u32) -> f32 {
        self.options.scores[option as usize].total()
    }

    /// The score of appending `option` to `state`, and the state after it. The step that completes
    /// the sentence includes the score of its end.
    ///
    /// Gives `None` if the option overlaps the coverage or breaks the distortion limit.
    pub fn extend(&mut self, state: SearchState, option: u32) -> Option<(f32, SearchState)> {
        let (option, limit) = (option as usize, self.model.settings.distortion_limit);
        let place = state.place.after(self.options.all[option].span, limit)?;
        let step = self.options.step(option, place.coverage);
        let is_last = place.coverage.first_gap() == self.options.source.len();
        let scores =
            self.scorers.iter_mut().map(|scorer| scorer.extend(state.number, &step, is_last));
        let score = self.options.scores[option].exact + scores.sum::<f32>();
        self.newest += 1;
        Some((score, SearchState { place, number: self.newest }))
    }

    /// Whether every later step scores the same from both states, so that only the better is needed.
    #[must_use]
    pub fn can_recombine(&self, a: SearchState, b: SearchState) -> bool {
        a.place == b.place
            && self.scorers.iter().all(|scorer| scorer.have_same_state(a.number, b.number))
    }

    /// The translation that these options make in this order, with its feature values and score.
    pub fn translation(&mut self, path: &[u32]) -> Translation {
        self.options.translation(self.model, path, &mut self.scorers)
    }

    /// Frees all but the first `count` states that [`extend`](Self::extend) gave.
    pub(super) fn keep_states(&mut self, count: usize) {
        self.scorers.iter_mut().for_each(|scorer| scorer.forget_after(count));
        self.newest = count;
    }
}

impl fmt::Debug for SearchSpace<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("SearchSpace").field("options", &self.options.all).finish_non_exhaustive()
    }
}

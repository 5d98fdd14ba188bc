//! Hill-climbing over translations that are scored as chains, from left to right.
//!
//! A neighbour is scored incrementally. Wherever it takes a unit of the current chain from the
//! same state, the known score and next state are used, so only the units that changed, and the
//! few after them that still feel the change, are computed.

use tolmach_core::Translation;

use crate::{GreedyStep, Operation};

/// Less than this is rounding.
const LEAST_GAIN: f64 = 1e-4;

/// Scores the units of a translation in turn.
pub(crate) trait Chain {
    type Unit: Copy + PartialEq;
    type State: Copy;

    /// The state before a chain of this many units.
    fn start(&self, length: usize) -> Self::State;

    /// The score of `unit` and the state after it, if it is allowed.
    fn extend(&mut self, state: Self::State, unit: Self::Unit) -> Option<(f32, Self::State)>;

    fn is_same(&self, a: Self::State, b: Self::State) -> bool;

    /// Only the first `count` states that `extend` gave will be used again.
    fn keep_states(&mut self, _count: usize) {}
}

/// A unit of a neighbour, and where in the current chain it came from.
#[derive(Clone, Copy)]
pub(crate) struct Traced<Unit> {
    pub(crate) unit: Unit,
    origin: u32,
}

impl<Unit> Traced<Unit> {
    pub(crate) fn new(unit: Unit) -> Self {
        Self { unit, origin: u32::MAX }
    }
}

/// A chain one operation away from the current one.
#[derive(Clone)]
pub(crate) struct Neighbour<Unit> {
    pub(crate) operation: Operation,
    pub(crate) gain: f64,
    pub(crate) units: Vec<Unit>,
}

impl<Unit> Neighbour<Unit> {
    /// The record of the step to this neighbour, which is `translation`.
    pub(crate) fn recorded(&self, translation: Translation) -> GreedyStep {
        GreedyStep { operation: self.operation, gain: self.gain as f32, translation }
    }
}

pub(crate) struct Climber<C: Chain> {
    pub(crate) chain: C,
    current: Vec<Traced<C::Unit>>,
    /// The state before each unit and after the last, and each unit's score.
    states: Vec<C::State>,
    scores: Vec<f32>,
    total: f64,
    /// The best neighbours offered, best first, and how many of them to keep.
    best: Vec<Neighbour<C::Unit>>,
    room: usize,
    /// The start, and each step since.
    pub(crate) steps: Vec<Neighbour<C::Unit>>,
}

impl<C: Chain> Climber<C> {
    /// `seed` must be allowed.
    pub(crate) fn new(chain: C, seed: Vec<C::Unit>) -> Self {
        let (current, states, scores, best, steps) = Default::default();
        let mut climber = Self { chain, current, states, scores, total: 0.0, best, room: 1, steps };
        climber.move_to(Neighbour { operation: Operation::Start, gain: 0.0, units: seed });
        climber
    }

    /// The current chain, to make neighbours from.
    pub(crate) fn current(&self) -> Vec<Traced<C::Unit>> {
        self.current.clone()
    }

    pub(crate) fn len(&self) -> usize {
        self.current.len()
    }

    /// Takes the best of the neighbours that `explore` offers, if it is better; whether it was.
    pub(crate) fn step(&mut self, explore: impl FnOnce(&mut Self)) -> bool {
        explore(self);
        let best = self.best.pop().filter(|best| best.gain > LEAST_GAIN);
        best.map(|best| self.move_to(best)).is_some()
    }

    /// The current chain, and then the best that `explore` offers, up to `count` in all.
    pub(crate) fn n_best(
        &mut self,
        count: usize,
        explore: impl FnOnce(&mut Self),
    ) -> Vec<Vec<C::Unit>> {
        if count > 1 {
            self.room = count - 1;
            explore(self);
        }
        let current = self.current.iter().map(|traced| traced.unit).collect();
        [current].into_iter().chain(self.best.drain(..).map(|neighbour| neighbour.units)).collect()
    }

    /// Considers a neighbour, and gives its gain if it is allowed.
    pub(crate) fn offer(
        &mut self,
        operation: Operation,
        neighbour: &[Traced<C::Unit>],
    ) -> Option<f64> {
        let gain = self.score(neighbour)? - self.total;
        if self.best.len() < self.room || gain > self.best[self.room - 1].gain {
            let units: Vec<C::Unit> = neighbour.iter().map(|traced| traced.unit).collect();
            let is_current = self.current.iter().map(|traced| &traced.unit).eq(&units);
            if !is_current && self.best.iter().all(|known| known.units != units) {
                let rank = self.best.partition_point(|known| known.gain >= gain);
                self.best.insert(rank, Neighbour { operation, gain, units });
                self.best.truncate(self.room);
            }
        }
        Some(gain)
    }

    fn score(&mut self, neighbour: &[Traced<C::Unit>]) -> Option<f64> {
        self.chain.keep_states(self.current.len());
        let (mut state, mut total) = (self.chain.start(neighbour.len()), 0.0);
        // The unit of the current chain whose state this is known to be.
        let mut in_step = None;
        for &Traced { unit, origin } in neighbour {
            let origin = origin as usize;
            let is_known = self.current.get(origin).is_some_and(|known| known.unit == unit)
                && (in_step == Some(origin) || self.chain.is_same(state, self.states[origin]));
            let (score, next) = if is_known {
                (self.scores[origin], self.states[origin + 1])
            } else {
                self.chain.extend(state, unit)?
            };
            (state, in_step) = (next, is_known.then(|| origin + 1));
            total += f64::from(score);
        }
        Some(total)
    }

    fn move_to(&mut self, step: Neighbour<C::Unit>) {
        self.chain.keep_states(0);
        self.current =
            (0..).zip(&step.units).map(|(origin, &unit)| Traced { unit, origin }).collect();
        (self.states, self.scores) = (vec![self.chain.start(step.units.len())], Vec::new());
        for (index, &unit) in step.units.iter().enumerate() {
            let (score, next) =
                self.chain.extend(self.states[index], unit).expect("it was allowed");
            self.states.push(next);
            self.scores.push(score);
        }
        self.total = self.scores.iter().copied().map(f64::from).sum();
        self.steps.push(step);
    }
}

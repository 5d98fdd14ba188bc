//! The laws of features.

use std::hash::{BuildHasher, RandomState};

use proptest::collection::vec;
use proptest::prelude::*;

use super::{BrokenLaw, Laws, Outcome, REPEATABLE, require, require_close, require_name};
use crate::testing::corpora::sentence;
use crate::testing::derivation::{Derivation, choices, derivation, source_ids};
use crate::{
    Feature, PhraseFeature, PhraseTable, Request, SearchFeature, SearchScorer, Step, Tally, Text,
};

/// Enough paths through one sentence for some to reach the same state.
const PATHS: usize = 8;

impl Laws {
    /// It has a one-word name and finite weights, and gives only finite values that have a weight.
    /// A pair's values are the same whenever they are asked for.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_phrase_feature(
        &self,
        feature: &impl PhraseFeature,
        table: &dyn PhraseTable,
        text: &Text,
    ) -> Result<(), BrokenLaw> {
        self.run("PhraseFeature", derivation(table, text), |derivation| {
            let (width, ids) = (width_of(feature)?, source_ids(table, &derivation.tokens()));
            let score_all = || -> Result<Vec<Vec<f32>>, TestCaseError> {
                let options = derivation.options().into_iter();
                options
                    .map(|one| {
                        values(width, |log| feature.score(&ids[one.span.range()], one.pair, log))
                    })
                    .collect()
            };
            require_close(&score_all()?.concat(), &score_all()?.concat(), REPEATABLE)
        })
    }

    /// It declares and gives values as a phrase feature does, its guesses too. A step's values
    /// depend on the state and the step alone. Paths that reach equal states and the same coverage
    /// then score alike, so a decoder may merge them. The batch methods agree with the single ones.
    ///
    /// # Errors
    /// With the first law that is broken, and an input that breaks it.
    pub fn check_search_feature(
        &self,
        feature: &impl SearchFeature,
        table: &dyn PhraseTable,
        text: &Text,
    ) -> Result<(), BrokenLaw> {
        let rivals = (sentence(text), vec(choices(), 1..=PATHS)).prop_map(|(tokens, choices)| {
            Vec::from_iter(choices.iter().map(|one| Derivation::new(table, tokens.clone(), one)))
        });
        self.run("SearchFeature", rivals, |rivals| {
            let (width, tokens) = (width_of(feature)?, rivals[0].tokens());
            let (mut options, mut paths) = (Vec::new(), Vec::new());
            for derivation in &rivals {
                paths.push(derivation.steps(options.len()));
                options.extend(derivation.options());
            }
            let ids = source_ids(table, &tokens);
            for span in options.iter().map(|option| option.span) {
                let alike = options.iter().filter(|option| option.span == span);
                let (source, pairs) =
                    (&ids[span.range()], Vec::from_iter(alike.map(|one| one.pair.clone())));
                let mut logs = vec![Log::default(); pairs.len()];
                feature.estimate_all(source, &pairs, &mut logs);
                for (pair, log) in pairs.iter().zip(logs) {
                    let alone = values(width, |log| feature.estimate(source, pair, log))?;
                    require_close(
                        &log.sum(width)?,
                        &alone,
                        "`estimate_all` agrees with `estimate`",
                    )?;
                }
            }
            let request = Request::new(&tokens);
            let mut walker = Walker { scorer: feature.scorer(&request, &options), width };
            let visits = walker.visit(&paths)?;
            walker.require_batches_agree(&visits)?;
            walker.require_merging_is_safe(&visits)
        })
    }
}

/// A point on a path: the state after one step, and before the rest.
struct Visit<'a, State> {
    state: State,
    taken: Option<&'a Step<'a>>,
    rest: &'a [Step<'a>],
    /// The values of the next step, or of finishing, as first computed.
    values: Vec<f32>,
}

struct Walker<Scorer> {
    scorer: Scorer,
    width: usize,
}

impl<Scorer: SearchScorer> Walker<Scorer> {
    /// Takes `step`, or with none finishes.
    fn advance(&mut self, state: &mut Scorer::State, step: Option<&Step<'_>>) -> Values {
        values(self.width, |log| match step {
            Some(step) => *state = self.scorer.extend(*state, step, log),
            None => self.scorer.finish(*state, log),
        })
    }

    fn visit<'a>(
        &mut self,
        paths: &'a [Vec<Step<'a>>],
    ) -> Result<Vec<Visit<'a, Scorer::State>>, TestCaseError> {
        let mut visits = Vec::new();
        for path in paths {
            let mut next = self.scorer.start();
            for done in 0..=path.len() {
                let (state, rest) = (next, &path[done..]);
                if let Some(step) = rest.first() {
                    values(self.width, |log| self.scorer.anticipate(state, step, log))?;
                    values(self.width, |log| {
                        self.scorer.foresee(step.option.span, step.coverage, log)
                    })?;
                }
                let values = self.advance(&mut next, rest.first())?;
                visits.push(Visit { state, taken: path[..done].last(), rest, values });
            }
        }
        // Backwards, so that whatever the scorer remembers outside its state is now wrong.
        for visit in visits.iter().rev() {
            let again = self.advance(&mut { visit.state }, visit.rest.first())?;
            require_close(&visit.values, &again, "values depend on the state and the step alone")?;
        }
        Ok(visits)
    }

    fn require_batches_agree(&mut self, visits: &[Visit<'_, Scorer::State>]) -> Outcome {
        let law = "`extend_all` agrees with `extend`";
        let moves = || visits.windows(2).filter(|both| !both[0].rest.is_empty());
        let (mut states, steps): (Vec<_>, Vec<_>) =
            moves().map(|both| (both[0].state, both[0].rest[0])).unzip();
        let mut logs = vec![Log::default(); steps.len()];
        self.scorer.extend_all(&mut states, &steps, &mut logs);
        for ((both, state), log) in moves().zip(states).zip(logs) {
            require_close(&log.sum(self.width)?, &both[0].values, law)?;
            require(state == both[1].state, law, format_args!("another state"))?;
        }
        Ok(())
    }

    fn require_merging_is_safe(&mut self, visits: &[Visit<'_, Scorer::State>]) -> Outcome {
        let (hasher, coverage) = (RandomState::new(), |visit: &Visit<'_, _>| {
            visit.taken.map(|step| step.coverage).unwrap_or_default()
        });
        for (at, visit) in visits.iter().enumerate() {
            let meets = |other: &&Visit<'_, _>| {
                visit.state == other.state && coverage(visit) == coverage(other)
            };
            for mut state in visits[..at].iter().filter(meets).map(|other| other.state) {
                let hash_alike = hasher.hash_one(state) == hasher.hash_one(visit.state);
                require(hash_alike, "equal states hash alike", format_args!("two hashes"))?;
                for later in &visits[at..=at + visit.rest.len()] {
                    let values = self.advance(&mut state, later.rest.first())?;
                    require_close(&values, &later.values, "equal states go on alike")?;
                }
            }
        }
        Ok(())
    }
}

type Values = Result<Vec<f32>, TestCaseError>;

/// A tally that also records the out-of-range indices that a decoder would ignore.
#[derive(Clone, Default)]
struct Log(Vec<(usize, f32)>);

impl Tally for Log {
    fn add(&mut self, index: usize, value: f32) {
        self.0.push((index, value));
    }
}

impl Log {
    fn sum(self, width: usize) -> Values {
        let mut sums = vec![0.0; width];
        for (index, value) in self.0 {
            require(index < width, "every value has a weight", format_args!("index {index}"))?;
            require(value.is_finite(), "every value is finite", value)?;
            sums[index] += value;
        }
        Ok(sums)
    }
}

fn values(width: usize, add: impl FnOnce(&mut Log)) -> Values {
    let mut log = Log::default();
    add(&mut log);
    log.sum(width)
}

/// The number of its values, if it declares itself properly.
fn width_of(feature: &dyn Feature) -> Result<usize, TestCaseError> {
    require_name(feature.name())?;
    let weights = feature.default_weights();
    let are_usable = !weights.is_empty() && weights.iter().all(|weight| weight.is_finite());
    require(are_usable, "it has weights, and they are finite", &weights)?;
    Ok(weights.len())
}

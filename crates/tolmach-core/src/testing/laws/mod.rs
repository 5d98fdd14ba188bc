//! Running a trait's laws on random input, and saying which one broke.

mod channel;
mod decoder;
mod feature;
mod language_model;
mod metric;
mod phrases;
mod words;

use std::fmt;

use proptest::prelude::*;
use proptest::test_runner::{RngSeed, TestError, TestRunner};

/// Marks a failure as a broken law, since `proptest` reports a panic in the same way.
const MARK: &str = "broken law: ";

/// Checks of what each trait promises, on random input that is shrunk when a law breaks.
///
/// Besides the laws that each check lists, nothing may panic. Where a check takes a text, it draws
/// [sentences](super::sentence) from it, so give it words that the component knows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Laws {
    /// The inputs that each check tries. The default is 128.
    pub cases: u32,
    /// The same seed gives the same inputs. The default is 1.
    pub seed: u64,
}

impl Default for Laws {
    fn default() -> Self {
        Self { cases: 128, seed: 1 }
    }
}

/// A law that an implementation broke.
#[derive(Clone, PartialEq, Eq, thiserror::Error)]
#[error("this {trait_name} breaks the law that {law}\n  found: {found}\n  input: {input}")]
#[non_exhaustive]
pub struct BrokenLaw {
    /// The trait whose law it is.
    pub trait_name: &'static str,
    /// What should hold.
    pub law: String,
    /// What the implementation gave instead.
    pub found: String,
    /// The simplest input that was found to break it.
    pub input: String,
}

/// The same as its message, which is what `unwrap` then shows.
impl fmt::Debug for BrokenLaw {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

type Outcome = Result<(), TestCaseError>;

impl Laws {
    fn run<Inputs: Strategy>(
        &self,
        trait_name: &'static str,
        inputs: Inputs,
        laws: impl Fn(Inputs::Value) -> Outcome,
    ) -> Result<(), BrokenLaw> {
        let config = ProptestConfig {
            cases: self.cases.max(1),
            rng_seed: RngSeed::Fixed(self.seed),
            max_shrink_iters: 4096,
            failure_persistence: None,
            ..ProptestConfig::default()
        };
        let (reason, input) = match TestRunner::new(config).run(&inputs, laws) {
            Ok(()) => return Ok(()),
            Err(TestError::Fail(reason, input)) => (reason, format!("{input:?}")),
            Err(TestError::Abort(reason)) => (reason, String::new()),
        };
        let stated = reason.message().strip_prefix(MARK).and_then(|rest| rest.split_once('\n'));
        let (law, found) = stated.unwrap_or(("nothing panics", reason.message()));
        Err(BrokenLaw { trait_name, law: law.to_owned(), found: found.to_owned(), input })
    }
}

fn require(holds: bool, law: &str, found: impl fmt::Debug) -> Outcome {
    if holds { Ok(()) } else { Err(TestCaseError::fail(format!("{MARK}{law}\n{found:?}"))) }
}

fn require_equal<Value: PartialEq + fmt::Debug>(one: Value, other: Value, law: &str) -> Outcome {
    require(one == other, law, format_args!("{one:?} and {other:?}"))
}

/// Equal, within the rounding error of adding in another order.
fn require_close(one: &[f32], other: &[f32], law: &str) -> Outcome {
    let is_close = |(a, b): (&f32, &f32)| (a - b).abs() <= 1e-4 * a.abs().max(b.abs()).max(1.0);
    let holds = one.len() == other.len() && one.iter().zip(other).all(is_close);
    require(holds, law, format_args!("{one:?} and {other:?}"))
}

fn require_name(name: &str) -> Outcome {
    let is_one_word = !name.is_empty() && !name.contains(char::is_whitespace);
    require(is_one_word, "its name is one word", name)
}

fn are_distinct<Item: PartialEq>(items: &[Item]) -> bool {
    items.iter().enumerate().all(|(index, item)| !items[..index].contains(item))
}

const REPEATABLE: &str = "the same question gets the same answer";

/// What rounding may add to a sum of probabilities.
const MOST_MASS: f32 = 1.001;

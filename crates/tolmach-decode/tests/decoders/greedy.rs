//! The greedy decoder over phrases.

use proptest::prelude::*;
use tolmach_core::*;
use tolmach_decode::*;

use crate::toy::{greedy, letters, limits, rules};
use crate::{derivations, is_close, seeded};

/// Checks that each step gains what a full rescoring says it does.
pub(crate) fn check_gains(steps: &[GreedyStep]) {
    assert_eq!(steps[0].operation, Operation::Start);
    for (before, step) in steps.iter().zip(&steps[1..]) {
        let rescored = step.translation.score;
        assert!(step.gain > 0.0 && rescored > before.translation.score, "{step:?}");
        assert!(is_close(rescored, before.translation.score + step.gain), "{before:?} to {step:?}");
    }
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn each_step_raises_the_score_by_what_a_full_rescoring_gives(
        rules in rules(),
        source in "([ab]|[a-d]){0,40}",
        limit in 0..9usize,
    ) {
        let (decoder, tokens) = (greedy(&rules, &limits(limit, 1)), letters(&source));
        let mut steps = decoder.trace(&Request::new(&tokens));
        check_gains(&steps);
        prop_assert_eq!(decoder.decode(&Request::new(&tokens)), [steps.pop().unwrap().translation]);
    }

    #[test]
    fn steps_and_neighbours_are_derivations_that_the_stack_decoder_allows(
        rules in rules(),
        source in "([ab]|[a-d]){0,6}",
        limit in 0..7usize,
    ) {
        let allowed = derivations::all(&rules, &source, limit);
        let (decoder, tokens) = (greedy(&rules, &limits(limit, 1)), letters(&source));
        let listed = decoder.decode(&Request::new(&tokens).n_best(10));
        prop_assert!(listed.is_sorted_by(|a, b| a.score >= b.score));
        let steps = decoder.trace(&Request::new(&tokens));
        for translation in steps.iter().map(|step| &step.translation).chain(&listed) {
            prop_assert!(
                allowed.iter().any(|derivation| derivation.is(translation)),
                "{translation:?}"
            );
        }
    }
}

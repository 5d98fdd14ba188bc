//! The search space that is open to other people's decoders.

use proptest::prelude::*;
use tolmach_core::*;
use tolmach_decode::*;

use crate::toy::{letters, limits, model, rules};
use crate::{derivations, is_close, seeded};

/// Every complete path from `state`, with the sum of its steps' scores.
fn paths(space: &mut SearchSpace<'_>, state: SearchState, length: usize) -> Vec<(f32, Vec<u32>)> {
    if state.coverage().count() == length {
        return vec![(0.0, Vec::new())];
    }
    let mut found = Vec::new();
    for span in (0..=length).flat_map(|end| (0..=end).map(move |start| Span::new(start, end))) {
        for option in space.options(span) {
            let Some((score, next)) = space.extend(state, option) else { continue };
            for (rest, path) in paths(space, next, length) {
                found.push((score + rest, [vec![option], path].concat()));
            }
        }
    }
    found
}

proptest! {
    #![proptest_config(seeded(64))]

    #[test]
    fn its_paths_are_exactly_the_derivations(
        rules in rules(),
        source in "[a-d]{1,4}",
        limit in 0..5usize,
    ) {
        let (table, features) = model(&rules);
        let model = LogLinearModel::new(table, features, &Weights::default(), &limits(limit, 1));
        let outside = [Forced { source: Span::new(7, 9), target: Vec::new() }];
        let mut unlisted = derivations::all(&rules, &source, limit);
        model.unwrap().search(&Request::new(&letters(&source)).forcing(&outside), |mut space| {
            for (score, path) in paths(&mut space, SearchState::default(), source.len()) {
                let translation = space.translation(&path);
                assert!(is_close(score, translation.score));
                unlisted.remove(unlisted.iter().position(|one| one.is(&translation)).unwrap());
            }
        });
        prop_assert!(unlisted.is_empty());
    }
}

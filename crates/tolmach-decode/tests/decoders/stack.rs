//! The stack decoder's search and n-best lists.

use std::collections::HashSet;

use proptest::{collection::vec, prelude::*};
use tolmach_core::*;
use tolmach_decode::*;

use crate::toy::{Rules, letters, limits, model, rules, stack};
use crate::{derivations, is_close, seeded};

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn without_pruning_n_best_lists_are_sorted_and_complete(
        rules in rules(),
        source in "([ab]|[a-d]){0,6}",
        limit in 0..7usize,
        (distinct, expects_same_order) in any::<(bool, bool)>(),
    ) {
        let (mut expected, mut seen) = (derivations::all(&rules, &source, limit), HashSet::new());
        expected.retain(|derivation| seen.insert(derivation.target.clone()) || !distinct);
        let mut settings = limits(limit, usize::MAX);
        settings.expects_same_order = expects_same_order;
        let decoder = stack(&rules, &settings);
        let found = decoder.decode(&Request::new(&letters(&source)).n_best(30).distinct(distinct));
        prop_assert_eq!(found.len(), expected.len().min(30));
        prop_assert!(found.is_sorted_by(|a, b| a.score >= b.score));
        for (translation, expected) in found.iter().zip(expected) {
            prop_assert!(
                is_close(translation.score, expected.score),
                "{translation:?} against {expected:?}"
            );
        }
    }

    #[test]
    fn with_pruning_each_listed_translation_is_a_derivation_and_comes_once(
        rules in rules(),
        source in "[a-d]{0,5}",
        limit in 0..6usize,
        pop_limit in 1..12usize,
    ) {
        let mut unlisted = derivations::all(&rules, &source, limit);
        let (decoder, tokens) = (stack(&rules, &limits(limit, pop_limit)), letters(&source));
        let found = decoder.decode(&Request::new(&tokens).n_best(50));
        prop_assert!(is_close(found[0].score, decoder.decode(&Request::new(&tokens))[0].score));
        for translation in found {
            unlisted.remove(
                unlisted.iter().position(|derivation| derivation.is(&translation)).unwrap(),
            );
        }
    }

    #[test]
    fn any_pruning_still_covers_each_word_once(
        rules in rules(),
        source in "[a-d]{0,150}",
        limit in 0..65usize,
        pop_limit in 1..5usize,
    ) {
        let decoder = stack(&rules, &limits(limit, pop_limit));
        let translation = decoder.decode(&Request::new(&letters(&source))).remove(0);
        let segments = || translation.segments.iter();
        let mut covered: Vec<_> = segments().flat_map(|segment| segment.source.range()).collect();
        covered.sort();
        prop_assert!(covered.into_iter().eq(0..source.len()));
        prop_assert!(
            segments().flat_map(|segment| segment.target.range()).eq(0..translation.tokens.len())
        );
        let corners =
            segments().map(|segment| Link::new(segment.source.start(), segment.target.start()));
        prop_assert_eq!(&translation.links, &corners.collect::<Alignment>());
    }

    #[test]
    fn under_any_weights_the_best_total_of_weights_times_features_wins(
        rules in rules(),
        source in "[a-d]{0,4}",
        weights in vec(-2.0..2.0f32, 6),
    ) {
        let (decoder, tokens) = (stack(&rules, &limits(4, usize::MAX)), letters(&source));
        let total = |one: &Translation| weights.iter().zip(&one.features).map(|(a, b)| a * b).sum();
        let everything = decoder.decode(&Request::new(&tokens).n_best(usize::MAX));
        prop_assert_eq!(everything.len(), derivations::all(&rules, &source, 4).len());
        let found = decoder.reweighted(&weights).decode(&Request::new(&tokens).n_best(5));
        prop_assert!(found.iter().all(|one| is_close(one.score, total(one))));
        prop_assert!(is_close(
            found[0].score,
            everything.iter().map(total).fold(f32::MIN, f32::max)
        ));
    }
}

#[test]
fn weights_must_fit_the_features() {
    let with = |name, values: &[f32]| {
        let (mut weights, (table, features)) = (Weights::default(), model(&Rules::new()));
        weights.set(name, values);
        StackDecoder::new(table, features, &weights, &limits(6, 10))
    };
    assert_eq!(
        with("lm", &[2.0]).unwrap().weights().values().collect::<Vec<_>>(),
        [1.0, 1.0, 2.0, -1.0, 0.2, 1.0]
    );
    assert!(matches!(
        with("lm", &[1.0, 1.0]),
        Err(Error::Weights(tolmach_core::WeightsError::BadWeights { needed: 1, .. }))
    ));
    assert!(matches!(
        with("lm", &[f32::NAN]),
        Err(Error::Weights(tolmach_core::WeightsError::BadWeights { .. }))
    ));
    assert!(matches!(
        with("typo", &[1.0]),
        Err(Error::Weights(tolmach_core::WeightsError::UnknownFeature { .. }))
    ));
}

//! Forced spans, prefixes, unknown words and long lines.

use proptest::{collection::vec, prelude::*};
use tolmach_core::*;
use tolmach_decode::*;

use crate::toy::{Rules, greedy, letters, limits, rules, stack};
use crate::{derivations, is_close, seeded};

fn covers_each_word_once(translation: &Translation, length: usize) -> bool {
    let mut covered =
        Vec::from_iter(translation.segments.iter().flat_map(|one| one.source.range()));
    covered.sort();
    covered.into_iter().eq(0..length)
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn forced_spans_get_their_translations_and_no_other(
        rules in rules(),
        parts in vec(("[abc]{0,3}", "[a-d]{1,9}", "[xQR]{0,2}"), 1..4),
        limit in 0..7usize,
    ) {
        let (mut source, mut forced) = (String::new(), Vec::new());
        for (free, term, target) in &parts {
            source = source + free + term;
            let target = letters(target).into_iter().map(String::from).collect();
            forced.insert(
                0,
                Forced { source: Span::new(source.len() - term.len(), source.len()), target },
            );
        }
        let (tokens, settings) = (letters(&source), limits(limit, 5));
        let request = Request::new(&tokens).forcing(&forced).n_best(5);
        for one in
            [stack(&rules, &settings).decode(&request), greedy(&rules, &settings).decode(&request)]
                .concat()
        {
            prop_assert!(covers_each_word_once(&one, tokens.len()));
            for Forced { source, target } in &forced {
                let segment =
                    one.segments.iter().find(|segment| segment.source == *source).unwrap();
                prop_assert_eq!(&one.tokens[segment.target.range()], target);
            }
        }
    }

    #[test]
    fn any_prefix_is_completed(
        rules in rules(),
        source in "[a-d]{0,8}",
        typed in "[xyzQ]{1,8}",
        limit in 0..7usize,
    ) {
        let (tokens, prefix) = (letters(&source), letters(&typed));
        let request =
            Request::new(&tokens).completing(Prefix { tokens: &prefix, ends_mid_word: false });
        for one in stack(&rules, &limits(limit, 5)).decode(&request.n_best(5)) {
            prop_assert!(one.tokens.concat().starts_with(&typed));
            prop_assert!(covers_each_word_once(&one, tokens.len()));
        }
    }

    #[test]
    fn a_prefix_that_the_model_can_give_is_not_taken_for_unknown_words(
        rules in rules(),
        source in "[ab]{1,4}",
        (choice, length) in any::<(prop::sample::Index, prop::sample::Index)>(),
    ) {
        let all = derivations::all(&rules, &source, 4);
        let whole = &choice.get(&all).target;
        let typed = &whole[..=length.index(whole.len())];
        let best = all.iter().find(|derivation| derivation.target.starts_with(typed)).unwrap();
        let (tokens, prefix) = (letters(&source), letters(typed));
        let request =
            Request::new(&tokens).completing(Prefix { tokens: &prefix, ends_mid_word: false });
        let found = stack(&rules, &limits(4, usize::MAX)).decode(&request).remove(0);
        // The search for the prefix is not exact, but an unknown word costs 100.
        prop_assert!(found.score > best.score - 50.0, "{found:?} against {best:?}");
    }
}

fn two_ways() -> Rules {
    Rules::from([("a".to_owned(), vec![("x".to_owned(), -1.0), ("y".to_owned(), -2.0)])])
}

#[test]
fn unknown_words_are_copied_or_dropped_unless_they_have_a_digit() {
    let mut settings = limits(0, 10);
    for (action, expected) in [(UnknownWords::Copy, "q7r"), (UnknownWords::Drop, "7")] {
        settings.unknown_words = action;
        let request = Request::new(&["q", "7", "r"]);
        assert_eq!(stack(&two_ways(), &settings).decode(&request)[0].tokens.concat(), expected);
        assert_eq!(greedy(&two_ways(), &settings).decode(&request)[0].tokens.concat(), expected);
    }
}

#[test]
fn a_long_line_lists_the_best_combinations_of_its_pieces() {
    let (decoder, piece) = (stack(&two_ways(), &limits(0, 10)), "a".repeat(599) + ".");
    let scores = |source: &str| {
        let found = decoder.decode(&Request::new(&letters(source)).n_best(4));
        assert!(found.iter().all(|one| covers_each_word_once(one, source.len())));
        assert!(found.iter().all(|one| is_close(one.score, decoder.weights().dot(&one.features))));
        Vec::from_iter(found.iter().map(|one| one.score))
    };
    let own = scores(&piece);
    let mut sums = Vec::from_iter(own.iter().flat_map(|a| own.iter().map(move |b| a + b)));
    sums.sort_by(|a, b| b.total_cmp(a));
    let found = scores(&piece.repeat(2));
    assert!(found.len() == 4 && found.iter().zip(sums).all(|(&a, b)| is_close(a, b)));
}

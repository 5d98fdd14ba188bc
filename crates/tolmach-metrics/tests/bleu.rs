//! BLEU against worked values and plain counting.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::Metric;
use tolmach_metrics::{Bleu, Error, MetricTokenization, evaluate};

#[test]
fn a_short_candidate_has_the_textbook_score() {
    let mut bleu = Bleu::default();
    bleu.order = 2;
    let references = [["I am afraid Dave"], ["I am scared Dave"], ["I have fear David"]];
    let score = evaluate(&bleu, &["I fear David"], &references).unwrap().score;
    assert!((score - 50.67).abs() < 0.005, "{score}");
}

/// The textbook's sentences, with a letter for each word.
#[test]
fn precisions_and_the_brevity_penalty_have_the_textbook_values() {
    let bleu = Bleu::new(MetricTokenization::Char);
    let scorer = bleu.scorer(&["abcdefghgijklmno", "abipqrsijtuvwxyin", "abizdAiBuemiCyin"]);
    assert_eq!(scorer.statistics("abcdefrhgijuDioyin")[2..6], [17.0, 18.0, 10.0, 17.0]);
    let poor = scorer.statistics("abeEiFlGiHIgnJ");
    assert_eq!(poor[4..6], [1.0, 13.0]);
    let all_matched = vec![poor[0], poor[1], 1.0, 1.0];
    assert!((bleu.score(&all_matched.into()) - 86.69).abs() < 0.005);
    assert_eq!(bleu.scorer(&["abcdae", "fcgbhae"]).statistics("aaaaaaa")[2..4], [2.0, 7.0]);
}

#[test]
fn degenerate_input_has_sacrebleus_score() {
    let score = |hypothesis: &str, reference: &str| {
        evaluate(&Bleu::default(), &[hypothesis], &[[reference]]).unwrap().score
    };
    assert_eq!([score("", ""), score("", "a"), score("a", ""), score("a", "a")], [0.0; 4]);
    assert_eq!(score("a b c d", "e f g h"), 0.0);
    assert!((score("a b c d", "a c b d") - 22.5901).abs() < 1e-4);
    let unequal = evaluate(&Bleu::default(), &["a", "b"], &[["a"]]);
    assert_eq!(unequal, Err(Error::UnequalLengths { hypotheses: 2, references: 1 }));
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn matches_equal_capped_counting(
        hypothesis in "[abc]{0,12}",
        references in prop::collection::vec("[abd]{0,12}", 1..4),
    ) {
        let bleu = Bleu::new(MetricTokenization::Char);
        let references: Vec<&str> = references.iter().map(String::as_str).collect();
        let statistics = bleu.scorer(&references).statistics(&hypothesis);
        for order in 1..=4 {
            let count = |text: &str, ngram| {
                text.as_bytes().windows(order).filter(|&other| other == ngram).count()
            };
            let distinct: std::collections::BTreeSet<_> =
                hypothesis.as_bytes().windows(order).collect();
            let capped = |ngram| {
                references
                    .iter()
                    .map(|text| count(text, ngram))
                    .max()
                    .unwrap()
                    .min(count(&hypothesis, ngram))
            };
            prop_assert_eq!(
                statistics[2 * order],
                distinct.into_iter().map(capped).sum::<usize>() as f64
            );
            prop_assert_eq!(
                statistics[2 * order + 1],
                hypothesis.as_bytes().windows(order).count() as f64
            );
        }
    }
}

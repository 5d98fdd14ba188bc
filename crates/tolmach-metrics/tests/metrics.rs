//! The metrics against worked values, other tools' scores, and their definitions.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::Metric;
use tolmach_metrics::*;

fn score(metric: &dyn Metric, hypothesis: &str, references: &[&str]) -> f64 {
    metric.score(&metric.scorer(references).statistics(hypothesis))
}

/// Model-written, to reach the corners of each tokeniser.
const HYPOTHESES: [&str; 7] = [
    "On Monday, the old cats (all 3.5 of them) slept — “soundly”.",
    "to the market we walked quickly and bought apples",
    "他昨天买了2,5公斤苹果。It cost €4.",
    "yes",
    "",
    "no",
    "b a b a c c a b",
];
const REFERENCES: [[&str; 7]; 2] = [
    [
        "The old cat slept “soundly” on Monday, all 3.5 of it.",
        "we walked quickly to the market and buy an apple",
        "他昨天买了苹果。It costs €4.",
        "yes",
        "nothing",
        "",
        "a b a b c a b c",
    ],
    [
        "On Monday (the cats) were sleeping.",
        "Quickly, we bought apples",
        "昨天他买了2,5公斤。",
        "Yes indeed",
        "",
        "",
        "c",
    ],
];

fn all_metrics() -> Vec<Box<dyn Metric>> {
    let (chrf, wer, meteor) = (Chrf::default(), Wer::default(), Meteor::default());
    vec![
        Box::new(Bleu::default()),
        Box::new(chrf),
        Box::new(Chrf::plus_plus()),
        Box::new(Ter::default()),
        Box::new(wer),
        Box::new(meteor),
        Box::new(Ribes::default()),
    ]
}

/// The sentences' scores, and then the corpus's.
fn check(metric: &dyn Metric, references: usize, expected: [f64; 8]) {
    let result = evaluate(metric, &HYPOTHESES, &REFERENCES[..references]).unwrap();
    let found =
        Vec::from_iter(result.sentences.iter().map(|one| metric.score(one)).chain([result.score]));
    assert!(
        found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-4),
        "{}: {found:?}",
        result.signature
    );
}

#[test]
fn bleu_chrf_and_ter_are_those_of_sacrebleu() {
    let bleu = |tokenization, smoothing, effective_order| {
        let mut bleu = Bleu::new(tokenization);
        (bleu.smoothing, bleu.effective_order) = (smoothing, effective_order);
        bleu
    };
    use {BleuSmoothing as Smoothing, MetricTokenization as Tokens};
    check(
        &bleu(Tokens::V13a, Smoothing::Exp, true),
        2,
        [15.9118, 31.2538, 31.9472, 100.0, 0.0, 0.0, 41.1134, 19.7789],
    );
    check(
        &bleu(Tokens::Intl, Smoothing::Floor(0.1), true),
        2,
        [12.7158, 20.9007, 12.2095, 100.0, 0.0, 0.0, 27.4942, 13.1277],
    );
    check(
        &bleu(Tokens::Zh, Smoothing::AddK(1.0), false),
        2,
        [24.8489, 38.9005, 68.606, 100.0, 0.0, 0.0, 49.3938, 41.7408],
    );
    check(
        &bleu(Tokens::Char, Smoothing::None, false),
        2,
        [70.0956, 89.4512, 82.2267, 0.0, 0.0, 0.0, 0.0, 77.7281],
    );
    check(
        &bleu(Tokens::None, Smoothing::Exp, false),
        2,
        [8.9138, 31.2538, 0.0, 0.0, 0.0, 0.0, 41.1134, 19.2309],
    );
    check(&Chrf::default(), 2, [63.1923, 69.2576, 59.1235, 100.0, 0.0, 0.0, 41.6667, 62.3858]);
    check(&Chrf::plus_plus(), 2, [58.6515, 66.6027, 54.8341, 100.0, 0.0, 0.0, 45.5357, 59.8341]);
    check(&Ter::default(), 2, [94.1176, 57.1429, 100.0, 0.0, 0.0, 100.0, 44.4444, 70.8333]);
    check(&Ter::default(), 1, [72.7273, 40.0, 66.6667, 0.0, 100.0, 100.0, 25.0, 52.9412]);
}

#[test]
fn wer_is_that_of_jiwer_and_meteor_that_of_nltk() {
    check(&Wer::default(), 1, [109.0909, 90.0, 66.6667, 0.0, 100.0, 100.0, 37.5, 82.3529]);
    check(&Meteor::default(), 2, [84.5865, 75.7576, 73.6111, 50.0, 0.0, 0.0, 66.5039, 50.0656]);
}

#[test]
fn the_textbook_word_error_rate_is_a_half() {
    assert_eq!(score(&Wer::default(), "a e f d", &["a b c d"]), 50.0);
}

#[test]
#[cfg(feature = "stemmers")]
fn meteor_matches_stems_of_other_languages_and_synonyms() {
    let perfect = 100.0 * (1.0 - 0.5 / 8.0);
    let french = Meteor::default().with_stemmer("fr").unwrap();
    assert_eq!(score(&french, "elles chantaient", &["elle chantait"]), perfect);
    let plain = Meteor::default().with_stemmer("none").unwrap();
    assert_eq!(score(&plain, "big cats", &["large cat"]), 0.0);
    assert_eq!(
        score(&Meteor::default().with_synonyms([["Big", "large"]]), "big cats", &["large cat"]),
        perfect
    );
    assert!(matches!(plain.with_stemmer("elvish"), Err(Error::UnknownStemmer { .. })));
}

#[test]
fn ribes_has_the_values_worked_by_hand() {
    // Four words, a conjunction and five words, with the two clauses exchanged.
    let found = score(&Ribes::default(), "f g h i j e a b c d", &["a b c d e f g h i j"]);
    assert!((found - 100.0 * (10.0 + 6.0) / 45.0).abs() < 1e-9);
    // Each `x` is told by the word after it, `z` is not matched, and the hypothesis is short.
    let found = score(&Ribes::default(), "x b z x a", &["x a x b c d"]);
    assert!((found - 100.0 * 2.0 / 6.0 * 0.8_f64.powf(0.25) * (-0.2_f64 * 0.1).exp()).abs() < 1e-9);
}

#[test]
fn an_interval_has_the_width_that_the_sentences_spread_implies() {
    let hypotheses = Vec::from_iter((0..400).map(|line| ["a", "b"][line % 2]));
    let (wer, settings) = (Wer::default(), SignificanceSettings::default());
    let sentences = evaluate(&wer, &hypotheses, &[["a"; 400]]).unwrap().sentences;
    let [low, high] = confidence_interval(|total| wer.score(total), &sentences, &settings).unwrap();
    // The standard error of 400 fair coins is 2.5%.
    assert!((low - 45.1).abs() < 0.3 && (high - 54.9).abs() < 0.3, "{low} to {high}");
}

fn distance(old: &[&str], new: &[&str]) -> usize {
    let (Some((first, old_rest)), Some((other, new_rest))) = (old.split_first(), new.split_first())
    else {
        return old.len() + new.len();
    };
    (distance(old_rest, new_rest) + usize::from(first != other))
        .min(1 + distance(old_rest, new).min(distance(old, new_rest)))
}

fn ribes_places(hypothesis: &[&str], reference: &[&str]) -> Vec<usize> {
    let starts = |words: &[&str], run: &[&str]| {
        Vec::from_iter((0..words.len()).filter(|&at| words[at..].starts_with(run)))
    };
    let place = |at: usize| {
        let mut runs = (0..hypothesis.len()).flat_map(|more| [(more, more), (0, more)]);
        runs.find_map(|(before, more)| {
            let run = hypothesis.get(at.checked_sub(before)?..=at - before + more)?;
            let there = starts(reference, run);
            (there.len() == 1 && starts(hypothesis, run).len() == 1).then(|| there[0] + before)
        })
    };
    (0..hypothesis.len()).filter_map(place).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_edit_script_is_shortest_and_rebuilds_both_sides(hypothesis in "([abc] ){0,7}", reference in "([abd] ){0,7}") {
        let (mut old, mut new, mut edits) = (String::new(), String::new(), 0);
        for edit in Wer::default().edits(&hypothesis, &[&reference]) {
            let (from, to) = match &edit {
                Edit::Keep(word) => (Some(word), Some(word)),
                Edit::Substitute(from, to) => (Some(from), Some(to)),
                Edit::Delete(word) => (Some(word), None),
                Edit::Insert(word) => (None, Some(word)),
            };
            old.extend(from.map(|word| format!("{word} ")));
            new.extend(to.map(|word| format!("{word} ")));
            edits += usize::from(from != to);
        }
        prop_assert_eq!((&old, &new), (&reference, &hypothesis));
        prop_assert_eq!(edits, distance(&Vec::from_iter(old.split_whitespace()), &Vec::from_iter(new.split_whitespace())));
        prop_assert_eq!(Wer::default().scorer(&[&old]).statistics(&new)[0], edits as f64);
        prop_assert!(Ter::default().scorer(&[&old]).statistics(&new)[0] <= edits as f64);
    }

    #[test]
    fn ribes_equals_its_definition(hypothesis in "([abcde] ){2,10}", reference in "([abcdf] ){2,10}") {
        let [own, wanted] = [&hypothesis, &reference].map(|text| Vec::from_iter(text.split_whitespace()));
        let places = ribes_places(&own, &wanted);
        let pairs = Vec::from_iter((0..places.len()).flat_map(|late| (0..late).map(move |early| (early, late))));
        let order = pairs.iter().filter(|&&(early, late)| places[early] < places[late]).count() as f64 / pairs.len().max(1) as f64;
        let (length, precision) = (own.len() as f64, places.len() as f64 / own.len() as f64);
        let expected = 100.0 * order * precision.powf(0.25) * (1.0 - wanted.len() as f64 / length).exp().min(1.0).powf(0.1);
        prop_assert!((score(&Ribes::default(), &hypothesis, &[&reference]) - expected).abs() < 1e-9);
    }

    #[test]
    fn any_text_has_a_score_and_more_references_never_hurt(texts in prop::collection::vec("(\\PC|[ab. ]){0,20}", 1..4)) {
        let references = Vec::from_iter(texts[1..].iter().map(String::as_str));
        for metric in all_metrics() {
            let found = score(&*metric, &texts[0], &references);
            prop_assert!(found.is_finite() && found >= 0.0);
            // BLEU and TER also take their length from the references.
            if references.len() == 2 && !["bleu", "ter"].contains(&metric.name()) {
                let gain = found - score(&*metric, &texts[0], &references[..1]);
                let is_no_worse = gain == 0.0 || (gain > 0.0) == metric.higher_is_better();
                prop_assert!(is_no_worse, "{}", metric.name());
            }
        }
    }
}

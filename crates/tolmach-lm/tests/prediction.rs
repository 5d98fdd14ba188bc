//! Next words, sampling and mixtures, against the models' own scores.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{LanguageModel, Monitor, Text, WordId};
use tolmach_lm::{Mixture, NgramModel, NgramSettings, SamplingSettings};

fn train(lines: &[impl AsRef<str>], order: usize) -> NgramModel {
    let text = Text::from_tokenized(lines);
    NgramModel::train(&text, &NgramSettings::of_order(order), &Monitor::default()).unwrap()
}

/// The probability of `word` after `start`: the end for `None`.
fn probability(model: &impl LanguageModel, start: &[&str], word: Option<&str>) -> f64 {
    let step = |state, word: &&str| model.score(state, model.word_id(word)).1;
    let state = start.iter().fold(model.sentence_start(), step);
    let score =
        word.map_or(model.score_end(state), |word| model.score(state, model.word_id(word)).0);
    f64::from(score).exp()
}

const LINES: [&str; 4] = ["a b c", "a b", "a c b", "b"];

#[test]
fn next_words_are_the_likeliest_in_order() {
    let model = train(&LINES, 3);
    for start in [&[][..], &["a"], &["a", "b"], &["new"]] {
        let mut all = [Some("a"), Some("b"), Some("c"), None]
            .map(|word| (word, probability(&model, start, word)));
        all.sort_by(|a, b| b.1.total_cmp(&a.1));
        for count in [0, 2, 9] {
            let found =
                model.next_words(start, count).into_iter().map(|own| (own.word, own.probability));
            assert_eq!(Vec::from_iter(found), all[..count.min(4)]);
        }
    }
}

#[test]
fn sentences_are_drawn_as_often_as_the_model_says() {
    let (model, mut settings) = (train(&LINES, 2), SamplingSettings::default());
    let draw = |settings: &SamplingSettings| {
        Vec::from_iter(model.sample(&["a"], settings).unwrap().take(20_000))
    };
    for temperature in [1.0, 0.5] {
        settings.temperature = temperature;
        let (drawn, words) = (draw(&settings), [Some("a"), Some("b"), Some("c"), None]);
        let chance = |start: &[&str], word| {
            let weight = |word| probability(&model, start, word).powf(1.0 / temperature);
            weight(word) / words.map(weight).iter().sum::<f64>()
        };
        for word in ["a", "b", "c"] {
            let expected = chance(&["a"], Some(word)) * chance(&["a", word], None);
            let share = drawn.iter().filter(|own| own[..] == [word]).count() as f64 / 20_000.0;
            assert!((share - expected).abs() < 0.01, "{word}: {share} for {expected}");
        }
        assert_eq!(drawn, draw(&settings));
    }
    (settings.temperature, settings.max_words) = (0.0, 1);
    assert!(draw(&settings).iter().all(|own| own[..] == ["b"]));
    settings.temperature = f64::NAN;
    assert!(model.sample(&[], &settings).is_err());
}

fn lines(words: &str) -> impl Strategy<Value = Vec<String>> + use<> {
    let line = prop::string::string_regex(&format!("[{words}]( [{words}]){{0,4}}")).unwrap();
    prop::collection::vec(line, 1..8)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn a_merged_mixture_is_exact_on_seen_ngrams_and_sums_to_one(
        texts in [lines("a-c"), lines("b-e")],
        orders in [1..4usize, 1..4usize],
        weight in 0.05..0.95,
    ) {
        let models = [0, 1].map(|which| train(&texts[which], orders[which]));
        let mixture = Mixture::new(models.clone(), weight).unwrap();
        let merged = mixture.merged().unwrap();
        let longest = &texts[usize::from(orders[1] > orders[0])];
        for words in longest.iter().map(|line| Vec::from_iter(line.split(' '))) {
            for start in (0..=words.len()).map(|length| &words[..length]) {
                let next = words.get(start.len()).copied();
                let [first, second] = models.each_ref().map(|model| {
                    let is_known = next.is_none_or(|word| model.word_id(word) != WordId::UNKNOWN);
                    if is_known { probability(model, start, next) } else { 0.0 }
                });
                let expected = weight * first + (1.0 - weight) * second;
                prop_assert!((probability(&mixture, start, next) - expected).abs() < 1e-5);
                prop_assert!((probability(&merged, start, next) - expected).abs() < 1e-5);
                let all = merged.vocabulary().words().map(Some).chain([Some("unknown"), None]);
                let total: f64 = all.map(|word| probability(&merged, start, word)).sum();
                prop_assert!((total - 1.0).abs() < 1e-4, "{total}");
            }
        }
    }

    #[test]
    fn the_fitted_weight_beats_every_other(texts in [lines("a-c"), lines("b-e")]) {
        let (models, dev) = (texts.each_ref().map(|text| train(text, 2)), [&texts[0][..1], &texts[1]].concat());
        let likelihood = |mixture: Mixture| -> f64 {
            dev.iter().map(|line| mixture.score_sentence(&Vec::from_iter(line.split(' ')))).sum()
        };
        let best = likelihood(Mixture::fit(models.clone(), &Text::from_tokenized(&dev)).unwrap());
        for step in 0..=20 {
            prop_assert!(likelihood(Mixture::new(models.clone(), f64::from(step) / 20.0).unwrap()) <= best + 1e-3);
        }
    }
}

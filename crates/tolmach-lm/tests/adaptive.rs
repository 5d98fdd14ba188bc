//! The model that learns, against Kneser-Ney from the textbook and against never having learned.

use std::collections::{BTreeMap, BTreeSet};

use proptest::{collection::vec, prelude::*, test_runner::RngSeed};
use tolmach_core::{LanguageModel, Monitor, Text, WordId};
use tolmach_lm::{AdaptiveModel, Fit, NgramModel, NgramSettings};

const ORDER: usize = 3;

fn model() -> AdaptiveModel<NgramModel> {
    let text = Text::from_tokenized(["a b c", "b a", "a a b", "c"]);
    let trained = NgramModel::train(&text, &NgramSettings::of_order(2), &Monitor::default());
    AdaptiveModel::new(trained.unwrap().into(), ORDER)
}

fn sentence() -> impl Strategy<Value = Vec<&'static str>> {
    vec(prop::sample::select(&["a", "b", "c", "new"][..]), 0..6)
}

fn padded<'a>(words: &[&'a str]) -> Vec<&'a str> {
    [&["<s>"], words, &["</s>"]].concat()
}

/// P(the last of `ngram` | the others) by interpolated Kneser-Ney, whose lowest order falls back to `last`.
fn kneser_ney(sentences: &[Vec<&str>], ngram: &[&str], last: f64) -> f64 {
    let sentences = Vec::from_iter(sentences.iter().map(|words| padded(words)));
    let of_length = |length: usize| sentences.iter().flat_map(move |words| words.windows(length));
    (1..=ngram.len()).fold(last, |lower, length| {
        let mut counts = BTreeMap::<&[&str], f64>::new();
        for own in
            of_length(length).filter(|own| own != &["<s>"] && (length == ORDER || own[0] == "<s>"))
        {
            *counts.entry(own).or_default() += 1.0;
        }
        for longer in BTreeSet::from_iter(of_length(length + 1).filter(|_| length < ORDER)) {
            *counts.entry(&longer[1..]).or_default() += 1.0;
        }
        let [once, twice] =
            [1.0, 2.0].map(|count| counts.values().filter(|&&own| own == count).count() as f64);
        let discount = |count: f64| {
            // With so few n-grams, the discounts are at their first share.
            0.55 * (once + 30.0) / (once + 2.0 * twice + 40.0) * if count > 1.0 { 1.0 } else { 0.7 }
        };
        let wanted = &ngram[ngram.len() - length..];
        counts.retain(|own, _| own[..length - 1] == wanted[..length - 1]);
        let (total, reserved) =
            (counts.values().sum::<f64>(), counts.values().copied().map(discount).sum::<f64>());
        let own = counts.get(wanted).map_or(0.0, |&count| count - discount(count));
        if counts.is_empty() { lower } else { (own + reserved * lower) / total }
    })
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// With no fits, the mixture keeps its first weights.
    #[test]
    fn scores_are_a_mixture_with_kneser_ney(learned in vec(sentence(), 1..45), query in sentence()) {
        let model = model();
        learned.iter().for_each(|words| _ = model.learn(words, Fit::default()));
        let (trained, words, mut expected) = (model.trained(), padded(&query), 0.0);
        let mut state = trained.sentence_start();
        for end in 1..words.len() {
            let score;
            (score, state) = match words[end] {
                "</s>" => (trained.score_end(state), state),
                word => trained.score(state, trained.word_id(word)),
            };
            let ngram = &words[(end + 1).saturating_sub(ORDER)..=end];
            let tiers = [(&learned[..], 0.3), (&learned[learned.len().saturating_sub(30)..], 0.1)];
            let mix = |before: f64, (sentences, weight): (_, f64)| {
                weight * kneser_ney(sentences, ngram, before) + (1.0 - weight) * before
            };
            expected += tiers.into_iter().fold(f64::from(score).exp(), mix).ln();
        }
        let found = model.score_sentence(&query);
        prop_assert!((found - expected).abs() < 1e-2, "{found} for {expected}");
    }

    #[test]
    fn probabilities_sum_to_one(learned in vec(sentence(), 0..45), context in sentence()) {
        let model = model();
        learned.iter().for_each(|words| _ = model.learn(words, model.fit(words)));
        let state = context.iter().fold(model.sentence_start(), |state, word| model.score(state, model.word_id(word)).1);
        // The one new word takes the trained model's share for unknown words.
        let words: [WordId; 4] = ["a", "b", "c", "new"].map(|word| model.word_id(word));
        let (mut states, mut scores) = ([state; 4], [0.0; 4]);
        model.score_all(&mut states, &words, &mut scores);
        let sum = scores.iter().map(|score| score.exp()).sum::<f32>() + model.score_end(state).exp();
        prop_assert!((sum - 1.0).abs() < 1e-4, "{sum}");
    }

    #[test]
    fn forgetting_leaves_no_trace(learned in vec((sentence(), any::<bool>()), 0..80), query in sentence()) {
        let (forgetful, other, mut unwanted) = (model(), model(), Vec::new());
        for (words, is_kept) in &learned {
            let fit = forgetful.fit(words);
            let id = forgetful.learn(words, fit);
            if *is_kept { _ = other.learn(words, fit) } else { unwanted.push(id) }
        }
        unwanted.iter().chain(&unwanted).for_each(|&id| forgetful.forget(id));
        prop_assert_eq!(forgetful.score_sentence(&query), other.score_sentence(&query));
    }
}

#[test]
fn it_comes_to_trust_the_counts_that_predict_well() {
    let (fitted, fixed, words) = (model(), model(), ["c", "new", "b", "new"]);
    for _ in 0..20 {
        fitted.learn(&words, fitted.fit(&words));
        fixed.learn(&words, Fit::default());
    }
    assert!(fitted.score_sentence(&words) > 0.5 * fixed.score_sentence(&words));
}

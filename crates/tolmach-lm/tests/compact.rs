//! Compact and pruned models against the exact ones that they come from.

use std::f32::consts::LN_10;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{LanguageModel, Monitor, Text, WordId};
use tolmach_lm::{NgramModel, NgramPruner, NgramSettings, NgramState};

fn train(lines: &[String], order: usize, prune: u32) -> NgramModel {
    let mut settings = NgramSettings::of_order(order);
    settings.prune = [0, prune].into_iter().take(order).collect();
    NgramModel::train(&Text::from_tokenized(lines), &settings, &Monitor::default()).unwrap()
}

fn lines(most: usize) -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec("(([ab]|[a-f]|[a-z][ab]) ){1,7}", 1..most)
}

fn all_words(model: &NgramModel) -> Vec<WordId> {
    (0..model.vocabulary().len() as u32).map(WordId).chain([WordId::UNKNOWN]).collect()
}

/// The state before each word of `line`, and after the last.
fn states(model: &NgramModel, line: &str) -> Vec<NgramState> {
    let mut states = vec![model.sentence_start()];
    for word in line.split_whitespace() {
        states.push(model.score(states[states.len() - 1], model.word_id(word)).1);
    }
    states
}

fn distribution(model: &NgramModel, state: NgramState) -> Vec<f32> {
    let words = all_words(model).into_iter().map(|word| model.score(state, word).0);
    words.chain([model.score_end(state)]).collect()
}

#[test]
fn pruning_keeps_the_ngram_that_tells_most() {
    // `a` is always followed by `b`. After `x` or `y`, anything may come.
    let mut lines = vec!["a b".to_owned(); 40];
    lines.extend((0..40).map(|at| format!("{} {}", ["x", "y"][at % 2], ["x", "y", "b"][at % 3])));
    let exact = train(&lines, 2, 0);
    let pruned = NgramPruner::new(&exact).unwrap().compacted(0.05);
    let change = |context: &str, word: &str| {
        let score = |model: &NgramModel, state| model.score(state, model.word_id(word)).0;
        score(&pruned, states(&pruned, context)[1]) - score(&pruned, pruned.no_context())
    };
    assert!(change("a", "b") > 1.0 && change("x", "y") <= 0.0);
    assert!(pruned.ngram_counts()[1] < exact.ngram_counts()[1] / 2);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 48, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    /// A score is a probability and up to `order - 1` back-offs, each rounded by up to 1/32.
    #[test]
    fn scores_change_only_by_rounding(lines in lines(200), order in 1..6usize, prune in 0..2u32) {
        let exact = train(&lines, order, prune);
        let compact = NgramPruner::new(&exact).unwrap().compacted(0.0);
        prop_assert_eq!(compact.ngram_counts(), exact.ngram_counts());
        let is_rounded = exact.ngram_counts().iter().sum::<usize>() > 256;
        let tolerance = 1e-4 + if is_rounded { order as f32 * LN_10 / 32.0 } else { 0.0 };
        let query = format!("{} new {}", lines[0], lines[lines.len() / 2]);
        for (before, after) in states(&exact, &query).into_iter().zip(states(&compact, &query)) {
            let scores = distribution(&exact, before).into_iter().zip(distribution(&compact, after));
            prop_assert!(scores.into_iter().all(|(exact, compact)| (exact - compact).abs() < tolerance));
        }
    }

    /// These models have too few distinct scores to be rounded.
    #[test]
    fn pruned_contexts_sum_to_one(lines in lines(12), order in 2..5usize, power in -12.0..0.0f32) {
        let pruner = NgramPruner::new(&train(&lines, order, 0)).unwrap();
        let [model, smaller] = [power, power + 1.0].map(|power| pruner.compacted(power.exp()));
        prop_assert!(smaller.ngram_counts().iter().zip(model.ngram_counts()).all(|(&few, more)| few <= more));
        for state in states(&model, &lines.concat()) {
            let total: f32 = distribution(&model, state).into_iter().map(f32::exp).sum();
            prop_assert!((total - 1.0).abs() < 1e-4, "{total}");
        }
    }

    #[test]
    fn files_and_batches_give_the_same_scores(lines in lines(200), order in 1..5usize, threshold in 0.0..1e-3f32) {
        let model = NgramPruner::new(&train(&lines, order, 0)).unwrap().compacted(threshold);
        let folder = tempfile::tempdir().unwrap();
        let [arpa, binary] = ["lm.arpa", "lm"].map(|name| folder.path().join(name));
        model.save_arpa(&arpa).unwrap();
        model.save(&binary).unwrap();
        let [exact, opened] = [arpa, binary].map(|path| NgramModel::open(path).unwrap());
        prop_assert!(opened.is_compact() && !exact.is_compact());
        for line in lines.iter().take(20) {
            let words = Vec::from_iter(line.split_whitespace().chain(line.split_whitespace().rev()));
            prop_assert_eq!(opened.score_sentence(&words), model.score_sentence(&words));
            prop_assert!((exact.score_sentence(&words) - model.score_sentence(&words)).abs() < 1e-3);
        }

        let words = all_words(&model);
        let before = Vec::from_iter(states(&model, &lines[0]).into_iter().cycle().take(words.len()));
        let (mut after, mut scores) = (before.clone(), vec![0.0; words.len()]);
        model.score_all(&mut after, &words, &mut scores);
        let one_by_one = before.iter().zip(&words).map(|(&state, &word)| model.score(state, word));
        prop_assert!(scores.into_iter().zip(after).eq(one_by_one));
    }
}

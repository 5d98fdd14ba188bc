use std::collections::BTreeSet;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_blocks::{BlockModel, BlockSettings, Pairing};
use tolmach_core::{Bitext, Monitor, PhraseTable, Text, WordId};
use tolmach_io::{ModelFile, ModelWriter, Spill};

use crate::{bitext, ids, settings, train};

/// Of a sentence pair, and the number of blocks on each side once padded.
type Term<'a> = dyn Fn(&[WordId], &[WordId], f64) -> f64 + 'a;

fn occurrences(sentence: &[WordId], run: &[WordId]) -> f64 {
    sentence.windows(run.len()).filter(|window| *window == run).count() as f64
}

fn count(text: &Text, run: &[WordId]) -> f64 {
    text.sentences().map(|sentence| occurrences(sentence, run)).sum()
}

fn correlation(text: &Text, run: &[WordId], cut: usize) -> f64 {
    count(text, run) * text.words().len() as f64
        / count(text, &run[..cut])
        / count(text, &run[cut..])
        - 1.0
}

fn is_block(text: &Text, run: &[WordId], settings: &BlockSettings) -> bool {
    let last = run.len() - 1;
    let grows = |(cut, rest): (usize, &[WordId])| {
        is_block(text, rest, settings)
            && correlation(text, run, cut) > f64::from(settings.source.positive)
    };
    last == 0
        || count(text, run) >= f64::from(settings.min_count)
            && [(last, &run[..last]), (1, &run[1..])].into_iter().any(grows)
}

fn bytes(model: &BlockModel) -> Vec<u8> {
    let mut writer = ModelWriter::new("test");
    model.write_to(&mut writer, "blocks");
    writer.to_bytes()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn blocks_are_the_runs_whose_parts_correlate(bitext in bitext(), settings in settings()) {
        let (model, text) = (train(&bitext, &settings), bitext.source());
        let runs = text.sentences().flat_map(|words| (1..=settings.max_length).flat_map(|length| words.windows(length)));
        let expected = BTreeSet::from_iter(runs.filter(|run| is_block(text, run, &settings)));
        prop_assert_eq!(BTreeSet::from_iter(model.source().blocks()), expected);
        for run in model.source().blocks().chain(model.source().prohibited()).filter(|run| run.len() > 1) {
            let found = f64::from(model.source().correlation(run).unwrap());
            prop_assert!((found - correlation(text, run, run.len() - 1)).abs() < 1e-4);
        }
    }

    #[test]
    fn two_words_are_prohibited_if_they_avoid_each_other(bitext in bitext(), settings in settings()) {
        let (model, text) = (train(&bitext, &settings), bitext.source());
        let words = || (0..text.vocabulary().len() as u32).map(WordId);
        for run in words().flat_map(|first| words().map(move |second| [first, second])) {
            let followed: f64 = words().map(|next| count(text, &[run[0], next])).sum();
            let expected = followed * count(text, &run[1..]) / text.words().len() as f64;
            let avoids = correlation(text, &run, 1) < -f64::from(settings.source.negative) && settings.max_length > 1;
            if (expected - 1.5).abs() > 1e-9 {
                prop_assert_eq!(model.source().prohibited().any(|one| one == run), avoids && expected > 1.5);
            }
        }
    }

    #[test]
    fn all_with_all_has_the_counts_of_equation_3(bitext in bitext(), mut settings in settings()) {
        (settings.pairing, settings.translations) = (Pairing::All, 1000);
        let model = train(&bitext, &settings);
        let blocks = |words: usize| (0..settings.max_length).map(|less| words.saturating_sub(less)).sum::<usize>() as f64;
        let sum = |term: &Term<'_>| -> f64 {
            let pairs = (0..bitext.len()).map(|pair| bitext.pair(pair));
            pairs.map(|(source, target)| term(source, target, blocks(source.len().max(target.len())))).sum()
        };
        let total = sum(&|_, _, padded| padded * padded);
        for source in model.source().blocks() {
            let (pairs, of_source) = (model.pairs(source), sum(&|words, _, padded| occurrences(words, source) * padded));
            for target in model.target().blocks() {
                let both = sum(&|first, second, _| occurrences(first, source) * occurrences(second, target));
                let of_target = sum(&|_, words, padded| occurrences(words, target) * padded);
                let expected = of_source * of_target / total;
                let (correlation, limits) = (both / expected - 1.0, settings.bilingual);
                let is_kept = correlation > f64::from(limits.positive) || correlation < -f64::from(limits.negative) && expected >= 1.5;
                let found = pairs.iter().find(|pair| pair.target == target);
                prop_assert_eq!(found.is_some(), is_kept);
                if let Some(found) = found {
                    let wanted = [both / of_target, both / of_source, correlation];
                    let found = [found.probabilities[0], found.probabilities[1], found.correlation];
                    prop_assert!((0..3).all(|at| (f64::from(found[at]) - wanted[at]).abs() < 1e-4));
                }
            }
        }
    }

    /// The two directions are counted apart, so this is not true by construction.
    #[test]
    fn the_two_directions_obey_bayes(bitext in bitext(), mut settings in settings()) {
        settings.translations = 1000;
        let model = train(&bitext, &settings);
        let reversed = model.reversed();
        for source in model.source().blocks() {
            for pair in model.pairs(source) {
                let back = reversed.pairs(pair.target).into_iter().find(|back| back.target == source).unwrap();
                let forward = pair.probabilities[1] * model.probability(source).unwrap();
                let backward = back.probabilities[1] * reversed.probability(pair.target).unwrap();
                prop_assert!((forward - backward).abs() <= 1e-5 * forward);
            }
        }
    }

    #[test]
    fn a_model_is_the_same_on_any_threads_and_after_saving(bitext in bitext(), settings in settings()) {
        let model = train(&bitext, &settings);
        let alone = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap().install(|| train(&bitext, &settings));
        let opened = BlockModel::read_from(&ModelFile::from_bytes(&bytes(&alone)).unwrap(), "blocks").unwrap();
        prop_assert!(bytes(&opened) == bytes(&model));
        prop_assert!(model.source().blocks().all(|block| opened.translations(block) == model.translations(block)));
    }

    #[test]
    fn a_model_is_the_same_when_training_spills(bitext in bitext(), settings in settings()) {
        let spill = Spill::past(0, std::env::temp_dir());
        let spilled = BlockModel::train_within(&spill, &bitext, &[], &settings, &Monitor::default());
        prop_assert!(bytes(&spilled.unwrap()) == bytes(&train(&bitext, &settings)));
    }
}

#[test]
fn a_cognate_goes_only_with_its_counterpart() {
    let bitext = Bitext::from_tokenized([
        ("la syntaxe", "syntax here"),
        ("le mot", "the word"),
        ("un mot", "a word"),
    ]);
    let mut settings = BlockSettings::default();
    settings.pairing = Pairing::All;
    let translations = |cognates: &[(&str, &str)]| {
        let model = BlockModel::train(&bitext, cognates, &settings, &Monitor::default()).unwrap();
        ["syntaxe", "la"].map(|word| {
            let pairs = model.pairs(&ids(model.source(), word));
            let words =
                pairs.iter().map(|pair| model.target().vocabulary().word(pair.target[0]).unwrap());
            Vec::from_iter(words).join(" ")
        })
    };
    assert_eq!(translations(&[]), ["syntax here", "syntax here"]);
    assert_eq!(translations(&[("syntaxe", "syntax"), ("absent", "here")]), ["syntax", "here"]);
}

#[test]
fn cognates_are_left_out_of_the_counts_and_not_only_of_the_lists() {
    let bitext =
        Bitext::from_tokenized([("la syntaxe", "the syntax"), ("la", "the"), ("un mot", "a")]);
    let mut settings = BlockSettings::default();
    (settings.pairing, settings.max_length) = (Pairing::All, 1);
    let cognates = [("syntaxe", "syntax")];
    let model = BlockModel::train(&bitext, &cognates, &settings, &Monitor::default()).unwrap();
    // The first pair gives two pairs of blocks instead of four, the second one, and the third four.
    for (model, word) in [(model.reversed(), "syntax"), (model, "syntaxe")] {
        let word = ids(model.source(), word);
        assert_eq!(model.probability(&word), Some(1.0 / 7.0));
        assert_eq!(model.pairs(&word)[0].probabilities, [1.0, 1.0]);
    }
}

#[test]
fn anchors_pair_the_words_that_the_order_would_not() {
    let mut pairs = Vec::new();
    for (noun, adjective) in (0..25).map(|n| (n / 5, n % 5)) {
        pairs.push((
            format!("le n{noun} a{adjective} dort"),
            format!("the A{adjective} N{noun} sleeps"),
        ));
    }
    let share = |settings: BlockSettings| {
        let model = train(&Bitext::from_tokenized(pairs.clone()), &settings);
        let found = model.pairs(&ids(model.source(), "n1"));
        let right = found.iter().find(|pair| pair.target == ids(model.target(), "N1"));
        right.map_or(0.0, |pair| pair.probabilities[1])
    };
    assert!(share(BlockSettings::default()) >= 0.5 && share(BlockSettings::paper()) < 0.3);
}

#[test]
fn a_small_budget_keeps_the_words_and_the_commonest_blocks() {
    let pairs = [["a b"; 5].as_slice(), &["c d"; 4], &["e f g"; 3]].concat();
    let mut settings = BlockSettings::paper();
    settings.memory = 2 * 9 * 108;
    let model = train(&Bitext::from_tokenized(pairs.iter().map(|line| (line, line))), &settings);
    let longer = Vec::from_iter(model.source().blocks().skip(7));
    assert_eq!(longer, ["a b", "c d"].map(|block| ids(model.source(), block)));
}

//! EM against the paper's example, and against listing every aligned segmentation.

mod common;

use std::collections::BTreeMap;

use common::{Corpus, Probabilities, assert_close, corpus, probabilities, read};
use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{Monitor, Span};
use tolmach_phrase::{EmSettings, PhraseEm, Table, consistent_phrases};

fn run(
    corpus: &Corpus,
    table: &Table,
    longest: usize,
    settings: &EmSettings,
    iterations: usize,
) -> PhraseEm {
    let monitor = Monitor::default();
    let mut em =
        PhraseEm::new(table, &corpus.bitext, &corpus.links, longest, settings, &monitor).unwrap();
    (0..iterations).for_each(|_| em.iterate(&monitor).unwrap());
    em
}

const MAP: (&str, &str, &str) = ("carte sur la table", "map on the table", "0-0 1-1 2-2 3-3");
const NOTICE: (&str, &str, &str) = ("carte sur la table", "notice on the chart", "0-0 1-1 2-2 3-3");

fn likelihood_of_each(table: &Table) -> [f64; 2] {
    [MAP, NOTICE].map(|pair| {
        run(&Corpus::new(&[pair]), table, 3, &EmSettings::default(), 1).report().log_likelihoods[0]
            [1]
        .exp()
    })
}

#[test]
fn the_ambiguous_table_gives_each_sentence_a_quarter() {
    let found = likelihood_of_each(&Corpus::new(&[MAP, NOTICE]).extract(3));
    assert!(found.iter().all(|found| (found - 0.25).abs() < 1e-9), "{found:?}");
}

#[test]
fn the_overfitted_table_gives_two_sevenths_and_is_a_fixed_point() {
    let pairs = [
        "carte ||| map",
        "carte sur ||| notice on",
        "carte sur la ||| notice on the",
        "sur ||| on",
        "sur la table ||| on the table",
        "la ||| the",
        "la table ||| the table",
        "table ||| chart",
    ];
    let table = read(&pairs.map(|pair| format!("{pair} ||| 1 1\n")).concat());
    let found = likelihood_of_each(&table);
    assert!(found.iter().all(|found| (found - 2.0 / 7.0).abs() < 1e-9), "{found:?}");
    let em = run(&Corpus::new(&[MAP, NOTICE]), &table, 3, &EmSettings::default(), 4);
    assert_close(&probabilities(&em.learned()), &probabilities(&table));
}

#[test]
fn pairs_that_cannot_be_used_are_counted() {
    // Every other target word is unlinked, and the source takes the linked ones far out of order.
    let (source, target) = ("a ".repeat(40), "x ".repeat(79));
    let links =
        Vec::from_iter((0..40).map(|word| format!("{word}-{}", 4 * (word % 20) + 2 * (word / 20))))
            .join(" ");
    let corpus = Corpus::new(&[
        MAP,
        ("a b c d", "x", "0-0 3-0"),
        ("a", "x", ""),
        ("", "", ""),
        (&source, &target, &links),
    ]);
    let em = run(&corpus, &corpus.extract(3), 3, &EmSettings::default(), 1);
    assert_eq!((em.report().pairs, em.report().unsegmented, em.report().capped), (5, 3, 1));
    assert!(probabilities(&em.learned()).keys().all(|(source, _)| MAP.0.contains(source)));
}

#[test]
fn a_long_sentence_does_not_underflow() {
    let target = Vec::from_iter((0..400).map(|word| format!("x{word}"))).join(" ");
    let links = Vec::from_iter((0..400).map(|word| format!("{word}-{word}"))).join(" ");
    let corpus = Corpus::new(&[(&"a ".repeat(400), &target, &links)]);
    let em = run(&corpus, &corpus.extract(1), 1, &EmSettings::default(), 1);
    assert!((em.report().log_likelihoods[0][1] + 400.0 * 400_f64.ln()).abs() < 1e-3);
}

type Pair = (String, String);

fn segmentations(
    phrases: &[(Span, Span)],
    done: usize,
    covered: &[bool],
    length: usize,
) -> Vec<Vec<(Span, Span)>> {
    if done == length {
        return Vec::from_iter(covered.iter().all(|&is| is).then(Vec::new));
    }
    let nexts = phrases
        .iter()
        .filter(|(from, to)| from.start() == done && !covered[to.range()].contains(&true));
    let continued = |&(from, to): &(Span, Span)| {
        let mut covered = covered.to_vec();
        covered[to.range()].fill(true);
        segmentations(phrases, from.end(), &covered, length)
            .into_iter()
            .map(move |rest| [vec![(from, to)], rest].concat())
    };
    nexts.flat_map(continued).collect()
}

fn weight_of_all(words: usize, longest: usize, discount: f64) -> f64 {
    let first = |length: usize| {
        discount.powi(length as i32 - 1) * weight_of_all(words - length, longest, discount)
    };
    if words == 0 { 1.0 } else { (1..=longest.min(words)).map(first).sum() }
}

fn given(pair: &Pair, side: usize) -> &str {
    [&pair.1, &pair.0][side]
}

fn words(phrase: &str) -> i32 {
    phrase.split(' ').count() as i32
}

/// The likelihood of one sentence pair, and each phrase pair's expected count.
fn enumerate(
    corpus: &Corpus,
    number: usize,
    (side, longest, settings): (usize, usize, &EmSettings),
    probability: impl Fn(&Pair) -> f64,
) -> (f64, BTreeMap<Pair, f64>) {
    let (source, target) =
        (corpus.bitext.source().tokens(number), corpus.bitext.target().tokens(number));
    let phrases = consistent_phrases(&corpus.links[number], source.len(), target.len(), longest);
    let spell =
        |&(from, to): &(Span, Span)| (source[from.range()].join(" "), target[to.range()].join(" "));
    let lengths = [target.len(), source.len()];
    let factor = |phrase: &(Span, Span)| {
        let (own, other) = [(phrase.1, phrase.0), (phrase.0, phrase.1)][side];
        let place = (own.start() * lengths[1 - side]) as f64 / lengths[side] as f64;
        probability(&spell(phrase))
            * settings.length_discount.powi(own.len() as i32 - 1)
            * settings.distortion.powf((other.start() as f64 - place).abs())
    };
    let (mut total, mut counts) = (0.0, BTreeMap::new());
    for path in segmentations(&phrases, 0, &vec![false; target.len()], source.len()) {
        let weight: f64 = path.iter().map(factor).product();
        total += weight;
        path.iter().for_each(|phrase| *counts.entry(spell(phrase)).or_default() += weight);
    }
    counts.values_mut().for_each(|count| *count /= total);
    (total / weight_of_all(lengths[side], longest, settings.length_discount), counts)
}

fn ratio(
    counts: &[&BTreeMap<Pair, f64>],
    pair: &Pair,
    side: usize,
    settings: &EmSettings,
) -> (f64, f64) {
    let all = || counts.iter().copied().flatten();
    let count: f64 = all().filter(|one| one.0 == pair).map(|one| one.1).sum();
    let total: f64 =
        all().filter(|one| given(one.0, side) == given(pair, side)).map(|one| one.1).sum();
    let reserve = settings.smoothing.map_or(0.0, |base| base.powi(words(given(pair, side)) - 1));
    (count, if count > 0.0 { count / (total + reserve) } else { 0.0 })
}

/// The log likelihoods and the last probabilities, by the definitions.
fn reference(
    corpus: &Corpus,
    longest: usize,
    settings: &EmSettings,
    iterations: usize,
) -> (Vec<[f64; 2]>, Probabilities) {
    let (mut table, mut likelihoods) =
        (probabilities(&corpus.extract(longest)), vec![[0.0; 2]; iterations]);
    let extracted = |number: usize| {
        let one = Corpus {
            bitext: corpus.bitext.select(&[number]),
            links: vec![corpus.links[number].clone()],
        };
        let table = one.extract(longest);
        let key = |entry: tolmach_phrase::Entry<'_>| {
            let (source, target) =
                (one.bitext.source().vocabulary(), one.bitext.target().vocabulary());
            let count = f64::from(entry.scores(Table::COUNTS).unwrap()[2]);
            (
                (common::spelled(entry.source(), source), common::spelled(entry.target(), target)),
                count,
            )
        };
        table.entries().map(key).collect()
    };
    for side in 0..2 {
        let mut counts: Vec<BTreeMap<Pair, f64>> = (0..corpus.links.len()).map(extracted).collect();
        for likelihood in &mut likelihoods {
            let expect = |number: usize| {
                let others = Vec::from_iter(counts[..number].iter().chain(&counts[number + 1..]));
                let (own, counts) = enumerate(corpus, number, (side, longest, settings), |pair| {
                    let floor = (-5.0 * f64::from(words(&pair.0) + words(&pair.1))).exp();
                    match settings.leave_one_out.then(|| ratio(&others, pair, side, settings)) {
                        None => table[pair][side],
                        Some((count, ratio)) => {
                            if count < 1e-4 {
                                floor
                            } else {
                                ratio.max(floor)
                            }
                        }
                    }
                });
                likelihood[side] += if own > 0.0 { own.ln() } else { 0.0 };
                counts
            };
            counts = (0..corpus.links.len()).map(expect).collect();
            for (pair, old) in &mut table {
                let learned = ratio(&Vec::from_iter(&counts), pair, side, settings).1;
                old[side] = settings.keep * old[side] + (1.0 - settings.keep) * learned;
            }
        }
    }
    table.retain(|_, both| !both.contains(&0.0));
    (likelihoods, table)
}

fn variant() -> impl Strategy<Value = EmSettings> {
    (0.3..1.0, prop_oneof![Just(1.0), 0.2..1.0], prop::option::of(1.0..3.0), 0..3).prop_map(
        |(distortion, discount, smoothing, way)| {
            let mut settings = EmSettings::default();
            (settings.distortion, settings.length_discount, settings.smoothing) =
                (distortion, discount, smoothing);
            (settings.keep, settings.leave_one_out) = (if way == 1 { 0.4 } else { 0.0 }, way == 2);
            settings
        },
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn every_variant_equals_enumeration(corpus in corpus(), longest in 1..5usize, settings in variant()) {
        let em = run(&corpus, &corpus.extract(longest), longest, &settings, 2);
        let (likelihoods, expected) = reference(&corpus, longest, &settings, 2);
        assert_close(&probabilities(&em.learned()), &expected);
        for (found, expected) in em.report().log_likelihoods.as_flattened().iter().zip(likelihoods.as_flattened()) {
            prop_assert!((found - expected).abs() < 1e-4, "{found} against {expected}");
        }
    }

    #[test]
    fn plain_em_never_lowers_the_likelihood(corpus in corpus(), longest in 1..5usize) {
        let em = run(&corpus, &corpus.extract(longest), longest, &EmSettings::default(), 8);
        for steps in em.report().log_likelihoods.windows(2) {
            prop_assert!((0..2).all(|side| steps[1][side] > steps[0][side] - 1e-6), "{steps:?}");
        }
    }

    #[test]
    fn the_combined_tables_take_each_pair_from_the_right_place(corpus in corpus(), weight in 0.0..0.9f32) {
        let table = corpus.extract(3);
        let em = run(&corpus, &table, 3, &EmSettings::default(), 1);
        let (heuristic, learned) = (probabilities(&table), probabilities(&em.learned()));
        let mut restricted = heuristic.clone();
        restricted.retain(|pair, _| learned.contains_key(pair));
        assert_close(&probabilities(&em.restricted()), &restricted);
        assert_close(&probabilities(&em.filled()), &heuristic.into_iter().chain(learned).collect());
        let mixed = table.interpolated(&em.learned(), weight).unwrap();
        assert_close(&probabilities(&em.interpolated(weight)), &probabilities(&mixed));
    }
}

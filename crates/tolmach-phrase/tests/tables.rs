//! Smoothing, pruning, mixing and measuring tables, against their definitions.

mod common;

use common::{Corpus, Probabilities, assert_close, corpus, probabilities, read, spelled};
use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{Monitor, PhraseTable, Text};
use tolmach_phrase::{Entropy, Error, Pruning, Smoothing, Table};

/// One-word pairs, with 5, 2, 1 and 1 of them seen once, twice, three and four times.
fn counted() -> Table {
    let pairs = [
        "ax", "ax", "ax", "ax", "ay", "ay", "az", "bx", "by", "by", "by", "cz", "cz", "cw", "dw",
        "ew",
    ];
    Corpus::new(&pairs.map(|pair| (&pair[..1], &pair[1..], "0-0"))).extract(1)
}

fn of(table: &Table, source: &str, target: &str) -> [f64; 2] {
    probabilities(table)[&(source.to_owned(), target.to_owned())]
}

#[test]
fn good_turing_has_the_values_worked_by_hand() {
    let table = counted().smoothed(Smoothing::GoodTuring).unwrap();
    // Once is worth 2 × 2 / 5, and twice 3 × 1 / 2. Three times would gain, and four has no successor.
    for (target, count, total) in [("z", 0.8, 3.0), ("y", 1.5, 5.0), ("x", 4.0, 5.0)] {
        let [backward, forward] = of(&table, "a", target);
        assert!((backward - count / total).abs() < 1e-6 && (forward - count / 7.0).abs() < 1e-6);
    }
}

#[test]
fn kneser_ney_has_the_values_worked_by_hand() {
    let ratio = 5.0 / 9.0;
    let (once, twice, more) =
        (1.0 - 2.0 * ratio * 2.0 / 5.0, 2.0 - 3.0 * ratio / 2.0, 3.0 - 4.0 * ratio);
    let [backward, forward] = of(&counted().smoothed(Smoothing::KneserNey).unwrap(), "a", "y");
    // Of the nine pairs, `y` is in two and `a` in three.
    assert!((forward - (2.0 - twice + (once + twice + more) * 2.0 / 9.0) / 7.0).abs() < 1e-6);
    assert!((backward - (2.0 - twice + (twice + more) * 3.0 / 9.0) / 5.0).abs() < 1e-6);
}

#[test]
fn what_needs_counts_or_equal_scores_says_so() {
    let table = read("a ||| x ||| 1 1");
    assert!(matches!(table.smoothed(Smoothing::KneserNey), Err(Error::NoSuchScores { .. })));
    assert!(matches!(
        table.interpolated(&counted(), 0.5),
        Err(Error::UnequalScores { first: 2, second: 4 })
    ));
    assert!(matches!(table.interpolated(&table, f32::NAN), Err(Error::Settings(_))));
}

#[test]
fn a_pair_that_one_table_lacks_keeps_its_lexical_weights() {
    let (first, second) =
        (read("a ||| x ||| 1 0.5 1 0.25"), read("b ||| y ||| 1 1 1 1\na ||| y ||| 1 1 1 1"));
    let mixed = first.interpolated(&second, 0.75).unwrap();
    let entry =
        mixed.entries().find(|entry| spelled(entry.target(), mixed.target_vocabulary()) == "x");
    assert_eq!(entry.unwrap().scores(Table::TRANSLATION).unwrap(), [0.25, 0.5, 0.25, 0.25]);
}

#[test]
fn entropy_is_in_bits_and_weighted_by_frequency() {
    let table = read(
        "a ||| x ||| 1 0.5 ||| ||| 1 6 3\na ||| y ||| 1 0.5 ||| ||| 1 6 3\n\
         b ||| x ||| 1 1 ||| ||| 1 2 2\nb ||| <y> ||| 1 0 ||| ||| 1 2 0\nc ||| x ||| 1 1 ||| ||| 1 1 1",
    );
    let entropy = table.entropy(2);
    assert_eq!(
        (entropy.mean, entropy.unusable, entropy.histogram),
        (0.75, 0.2, [1, 0, 0, 1, 0, 0, 0, 0])
    );
    assert_eq!((entropy.phrases[0].phrase.as_str(), entropy.phrases[0].entropy), ("a", 1.0));
    assert!(Entropy::histogram_svg(&[("<table>", &entropy)]).contains("&lt;table&gt;: mean 0.75"));
    assert_eq!(read("").entropy(5).mean, 0.0);
}

fn choose(from: usize, count: usize) -> f64 {
    (0..count).map(|taken| from.saturating_sub(taken) as f64 / (taken + 1) as f64).product()
}

fn fisher(corpus: &Corpus, source: &str, target: &str) -> f64 {
    let has = |text: &Text, phrase: &str, pair: usize| {
        format!(" {} ", text.tokens(pair).join(" ")).contains(&format!(" {phrase} "))
    };
    let all = corpus.bitext.len();
    let seen = Vec::from_iter((0..all).map(|pair| {
        [has(corpus.bitext.source(), source, pair), has(corpus.bitext.target(), target, pair)]
    }));
    let [first, second] = [0, 1].map(|side| seen.iter().filter(|one| one[side]).count());
    let both = seen.iter().filter(|&&one| one == [true; 2]).count();
    (both..=second)
        .map(|both| choose(first, both) * choose(all - first, second - both) / choose(all, second))
        .sum()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn smoothing_gives_out_no_more_than_all(corpus in corpus()) {
        for smoothing in [Smoothing::KneserNey, Smoothing::GoodTuring] {
            let table = probabilities(&corpus.extract(3).smoothed(smoothing).unwrap());
            for ((source, target), own) in &table {
                let backward: f64 = table.iter().filter(|one| one.0.1 == *target).map(|one| one.1[0]).sum();
                let forward: f64 = table.iter().filter(|one| one.0.0 == *source).map(|one| one.1[1]).sum();
                prop_assert!(own[0].min(own[1]) > 0.0 && backward.max(forward) < 1.0 + 1e-5);
            }
        }
    }

    #[test]
    fn pruning_keeps_just_what_passes(corpus in corpus(), min_count in 0..3u32, top in 0..3usize, margin in -3.0..0.5) {
        let (table, mut pruning) = (corpus.extract(3), Pruning::default());
        (pruning.min_count, pruning.significance) = (min_count, Some(margin));
        let prune = |pruning: &Pruning| probabilities(&table.pruned(pruning, &corpus.bitext, &Monitor::default()).unwrap());
        let mut expected = probabilities(&table);
        for entry in table.entries() {
            let pair = (spelled(entry.source(), table.source_vocabulary()), spelled(entry.target(), table.target_vocabulary()));
            let is_significant = -fisher(&corpus, &pair.0, &pair.1).ln() > (corpus.links.len() as f64).ln() + margin;
            if !is_significant || entry.scores(Table::COUNTS).unwrap()[2] < min_count as f32 {
                expected.remove(&pair);
            }
        }
        assert_close(&prune(&pruning), &expected);

        pruning.top = top;
        let best = |table: &Probabilities, source: &String| {
            let mut all = Vec::from_iter(table.iter().filter(|one| one.0.0 == *source).map(|one| one.1[1]));
            all.sort_by(|a, b| b.total_cmp(a));
            all
        };
        let found = prune(&pruning);
        for (source, _) in expected.keys() {
            let mut wanted = best(&expected, source);
            wanted.truncate(if top == 0 { usize::MAX } else { top });
            prop_assert_eq!(best(&found, source), wanted);
        }
    }

    #[test]
    fn interpolation_is_the_weighted_mean(first in corpus(), second in corpus(), weight in 0.01..0.99f32) {
        let (tables, mut expected) = ([first.extract(2), second.extract(3)], Probabilities::new());
        for (table, share) in tables.iter().zip([1.0 - weight, weight]) {
            for (pair, own) in probabilities(table) {
                let sum = expected.entry(pair).or_default();
                *sum = [0, 1].map(|side| sum[side] + f64::from(share) * own[side]);
            }
        }
        assert_close(&probabilities(&tables[0].interpolated(&tables[1], weight).unwrap()), &expected);
    }

    #[test]
    fn gathering_copies_a_table(corpus in corpus()) {
        let table = corpus.extract(3);
        let mut sources = Vec::from_iter(table.entries().map(|entry| entry.source()));
        sources.dedup();
        assert_close(&probabilities(&Table::gather(&table, sources).unwrap()), &probabilities(&table));
    }
}

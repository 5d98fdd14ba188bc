//! Training and aligning through the public interface.

mod shards;
mod toy;

use std::collections::BTreeSet;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_align::*;
use tolmach_core::*;
use toy::{align_all, toy, train};

const MODELS: [Model; 7] =
    [Model::Joint, Model::Hmm, Model::Diagonal, Model::Ibm1, Model::Ibm2, Model::Ibm3, Model::Ibm4];

fn plain_em(schedule: &[(Model, usize)]) -> AlignerSettings {
    let mut settings = AlignerSettings::default();
    settings.schedule =
        schedule.iter().map(|&(model, iterations)| Stage { model, iterations }).collect();
    (settings.smoothing, settings.sparsity, settings.cognate_count, settings.prune) =
        (0.0, 0.0, 0.0, false);
    settings
}

fn bitexts() -> impl Strategy<Value = Bitext> {
    prop::collection::vec(("([a-f] ){1,8}", "([u-z] ){1,8}"), 1..12)
        .prop_map(Bitext::from_tokenized)
}

#[test]
fn every_model_learns_a_toy_language() {
    let (bitext, expected) = toy(300);
    for model in MODELS {
        let aligner = train(&bitext, &AlignerSettings::for_model(model));
        // The text is so nearly in order that an HMM would rather leave a swapped word unlinked.
        for (found, expected) in align_all(&aligner, &bitext).iter().zip(&expected) {
            assert!(
                found.iter().all(|&link| expected.contains(link))
                    && found.len() + 1 >= expected.len(),
                "{model}"
            );
        }
        assert_eq!(
            aligner.history().len(),
            model.schedule().iter().map(|stage| stage.iterations).sum::<usize>()
        );
    }
}

#[test]
fn threads_and_memory_change_no_byte() {
    let (bitext, _) = toy(1500);
    for model in [Model::Joint, Model::Diagonal, Model::Ibm4] {
        let run = |threads, memory| {
            let mut settings = AlignerSettings::for_model(model);
            settings.memory = memory;
            rayon::ThreadPoolBuilder::new()
                .num_threads(threads)
                .build()
                .unwrap()
                .install(|| train(&bitext, &settings).to_bytes())
        };
        let expected = run(1, None);
        assert!(run(4, None) == expected && run(3, Some(1)) == expected, "{model}");
    }
}

#[test]
fn any_pair_has_an_answer() {
    let (bitext, _) = toy(50);
    let (source, target) = (["b", "c", "d", "e"].repeat(110), ["丁", "丂", "七", "丄"].repeat(110));
    for model in MODELS {
        let aligner = train(&bitext, &AlignerSettings::for_model(model));
        assert!(aligner.align(&[], &target).is_empty() && aligner.align(&source, &[]).is_empty());
        for (source, target) in [
            (&source[..], &target[..]),
            (&source[..1], &target[..350]),
            (&source[..], &target[..3]),
        ] {
            let links = aligner.scored_links(source, target);
            assert!(links.iter().all(|scored| (0.0..=1.0).contains(&scored.confidence)), "{model}");
            assert_eq!(aligner.align(source, target).check(source.len(), target.len()), Ok(()));
        }
        let untrained = train(&Bitext::default(), &AlignerSettings::for_model(model));
        assert!(
            untrained
                .scored_links(&["a", "b"], &["c"])
                .iter()
                .all(|link| link.confidence.is_finite())
        );
        #[cfg(feature = "ndarray")]
        assert!(
            untrained.posteriors(&["a", "b"], &["c"]).iter().all(|posterior| posterior.is_finite()),
            "{model}"
        );
    }
}

#[test]
#[cfg(feature = "ndarray")]
fn posteriors_of_one_direction_sum_to_at_most_one_for_each_generated_word() {
    let (bitext, _) = toy(300);
    let (source, mut target) = (bitext.source().tokens(0), bitext.target().tokens(0));
    target.pop();
    for (direction, given_axis) in [(Direction::Forward, 0), (Direction::Reverse, 1)] {
        let mut settings = AlignerSettings::for_model(Model::Hmm);
        settings.links.direction = direction;
        let aligner = train(&bitext, &settings);
        let posteriors = aligner.posteriors(&source, &target);
        assert_eq!(posteriors.dim(), (source.len(), target.len()));
        let sums = posteriors.sum_axis(ndarray::Axis(given_axis));
        assert!(sums[0] > 0.9 && sums.iter().all(|sum| (0.0..1.001).contains(sum)), "{sums}");
        assert_eq!(aligner.posteriors(&[], &target).dim(), (0, target.len()));
    }
}

#[test]
fn jump_weights_show_the_word_that_trades_places() {
    let (bitext, _) = toy(300);
    let aligner = train(&bitext, &AlignerSettings::default());
    let likeliest = |direction, word| {
        let weight = |jump: &isize| aligner.jump_weight(direction, word, *jump).unwrap();
        (-3..=3).max_by(|one, other| weight(one).total_cmp(&weight(other))).unwrap()
    };
    // `x a b y` is translated in the order `x b a y`.
    assert_eq!([likeliest(Direction::Forward, "a"), likeliest(Direction::Forward, "c")], [2, 1]);
    assert_eq!([likeliest(Direction::Reverse, "一"), likeliest(Direction::Reverse, "丂")], [-1, 1]);
    assert_eq!(aligner.jump_weight(Direction::Both, "a", 1), None);
    let diagonal = train(&bitext, &AlignerSettings::for_model(Model::Diagonal));
    assert_eq!(diagonal.jump_weight(Direction::Forward, "a", 1), None);

    #[cfg(feature = "ndarray")]
    for direction in [Direction::Forward, Direction::Reverse] {
        let (words, jumps) = (["a", "一", "unseen"], [isize::MIN, -1, 0, 1, 2, isize::MAX]);
        let table = aligner.jump_table(direction, &words, &jumps).unwrap();
        assert_eq!(table.dim(), (3, 6));
        for ((row, column), &weight) in table.indexed_iter() {
            assert_eq!(aligner.jump_weight(direction, words[row], jumps[column]), Some(weight));
        }
    }
}

#[test]
fn a_very_long_pair_is_aligned_piece_by_piece() {
    let (bitext, alignments) = toy(300);
    let [source, target] = [bitext.source(), bitext.target()]
        .map(|text| (0..300).flat_map(|pair| text.tokens(pair)).collect::<Vec<_>>());
    let shifted = alignments.iter().enumerate().flat_map(|(pair, links)| {
        let start = bitext.source().range(pair).start;
        links.iter().map(move |link| Link::new(start + link.source(), start + link.target()))
    });
    let found = train(&bitext, &AlignerSettings::default()).align(&source, &target);
    let right = shifted.filter(|&link| found.contains(link)).count();
    assert!(
        source.len() > 1900 && 100 * right > 90 * source.len().max(found.len()),
        "{right} of {} and {}",
        source.len(),
        found.len()
    );
}

#[test]
fn unseen_words_link_by_spelling_and_by_dictionary() {
    // In any order, so that position says nothing.
    let bitext =
        Bitext::from_tokenized([("a b", "x y"), ("b c", "z y"), ("c a", "z x"), ("a c", "z x")]);
    let settings = AlignerSettings::for_model(Model::Ibm1);
    let links = |aligner: &Aligner, source: &[&str], target: &[&str]| {
        aligner.align(source, target).to_string()
    };
    let plain = train(&bitext, &settings);
    assert_eq!(links(&plain, &["b", "Moscow", "1999"], &["y", "1999", "Москва"]), "0-0 1-2 2-1");

    let dictionary = Bitext::from_tokenized([("dog", "chien"), ("white", "blanc")]);
    let informed =
        AlignerTrainer::new(settings).with_dictionary(dictionary).train(&bitext).unwrap();
    let (source, target) = (["b", "white", "dog"], ["y", "chien", "blanc"]);
    assert_eq!(links(&informed, &source, &target), "0-0 1-2 2-1");
    assert_ne!(links(&plain, &source, &target), "0-0 1-2 2-1");
}

#[test]
fn mismatched_and_foreign_pairs_have_low_confidence() {
    let aligner = train(&toy(300).0, &AlignerSettings::default());
    let confidence = |source: &[&str], target: &[&str]| {
        aligner.pair_confidence(source, target, &aligner.scored_links(source, target))
    };
    assert!(confidence(&["b", "c", "1999"], &["丁", "丂", "1999"]) > 0.9);
    assert!(confidence(&["b", "c", "d"], &["万", "丈", "三"]) < 0.5);
    assert_eq!(
        [confidence(&["yksi", "kaksi"], &["moja", "mbili"]), confidence(&[], &[])],
        [0.0; 2]
    );
}

#[test]
fn a_model_of_one_direction_refuses_the_other() {
    let mut settings = AlignerSettings::for_model(Model::Hmm);
    settings.links.direction = Direction::Reverse;
    let mut aligner = train(&toy(20).0, &settings);
    assert!(
        aligner
            .history()
            .iter()
            .all(|iteration| iteration.forward.is_none() && iteration.reverse.is_some())
    );
    assert!(aligner.set_link_settings(LinkSettings::default()).is_err());
}

#[test]
fn models_of_format_1_open_whole() {
    for (bytes, model) in [
        (&include_bytes!("fixtures/joint-1.tolmach")[..], Model::Joint),
        (include_bytes!("fixtures/diagonal-1.tolmach"), Model::Diagonal),
        (include_bytes!("fixtures/ibm4-1.tolmach"), Model::Ibm4),
    ] {
        let aligner = Aligner::from_bytes(bytes).unwrap();
        assert_eq!(aligner.model(), model);
        assert_eq!(aligner.align(&["ein", "haus"], &["a", "house"]).to_string(), "0-0 1-1");
    }
}

#[test]
fn a_channel_scores_the_true_alignment_above_all_others() {
    let (bitext, expected) = toy(300);
    for model in [Model::Ibm3, Model::Ibm4] {
        let aligner = train(&bitext, &AlignerSettings::for_channel(model));
        let channel = Channel::new(aligner, &bitext).unwrap();
        let ids = |text: &Text, pair, vocabulary: &Vocabulary| {
            Vec::from_iter(text.tokens(pair).iter().map(|token| vocabulary.id(token).unwrap()))
        };
        let short = (0..bitext.len()).filter(|&pair| expected[pair].len() == 4);
        assert!(short.clone().count() > 10);
        for pair in short {
            let source = ids(bitext.source(), pair, channel.source_vocabulary());
            let target = ids(bitext.target(), pair, channel.target_vocabulary());
            let generators =
                |code: usize| [1, 5, 25, 125].map(|digit| (code / digit % 5).checked_sub(1));
            let scored =
                (0..625).map(generators).map(|all| (channel.score(&source, &target, &all), all));
            assert!(scored.clone().map(|(score, _)| score.exp()).sum::<f32>() <= 1.0);
            let (_, best) = scored.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            for link in expected[pair].iter() {
                // As in aligning, a swapped word may be left to NULL.
                assert_eq!(best[link.source()].unwrap_or(link.target()), link.target());
                assert!(best[link.source()].is_some() || link.source() != link.target());
                assert_eq!(channel.candidates(source[link.source()], 1), [target[link.target()]]);
            }
        }
    }
    assert!(Channel::new(train(&bitext, &AlignerSettings::default()), &bitext).is_err());
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn plain_em_never_lowers_the_likelihood(
        bitext in bitexts(),
        model in prop::sample::select(vec![Model::Ibm1, Model::Ibm2, Model::Hmm]),
    ) {
        let aligner = train(&bitext, &plain_em(&[(model, 12)]));
        for rounds in aligner.history().windows(2) {
            for (before, after) in
                [(rounds[0].forward, rounds[1].forward), (rounds[0].reverse, rounds[1].reverse)]
            {
                prop_assert!(after.unwrap() >= before.unwrap() - 1e-5, "{before:?} then {after:?}");
            }
        }
    }

    #[test]
    fn model_1_equals_the_textbook_loop(bitext in bitexts()) {
        // By source word, NULL last, and target word. It starts from evenly spread co-occurrence.
        let (mut counts, null) = ([[0.0f64; 6]; 7], 6);
        for (source, target) in (0..bitext.len()).map(|pair| bitext.pair(pair)) {
            for word in target {
                source.iter().for_each(|given| {
                    counts[given.index()][word.index()] +=
                        1.0 / (source.len() * target.len()) as f64
                });
                counts[null][word.index()] += 1.0;
            }
        }
        for iteration in train(&bitext, &plain_em(&[(Model::Ibm1, 3)])).history() {
            let table = std::mem::take(&mut counts)
                .map(|row| row.map(|count| count / row.iter().sum::<f64>()));
            let mut log_likelihood = 0.0;
            for (source, target) in (0..bitext.len()).map(|pair| bitext.pair(pair)) {
                for word in target.iter().map(|word| word.index()) {
                    let choices = || {
                        source
                            .iter()
                            .map(|given| (given.index(), 0.92 / source.len() as f64))
                            .chain([(null, 0.08)])
                    };
                    let total: f64 =
                        choices().map(|(given, prior)| prior * table[given][word]).sum();
                    choices().for_each(|(given, prior)| {
                        counts[given][word] += prior * table[given][word] / total
                    });
                    log_likelihood += total.ln() / bitext.target().words().len() as f64;
                }
            }
            prop_assert!((iteration.forward.unwrap() - log_likelihood).abs() < 1e-4);
        }
    }

    #[test]
    fn a_loaded_model_aligns_pair_by_pair_as_training_did(
        training in bitexts(),
        new in prop::collection::vec(("([a-h] ){0,8}", "([a-bs-z] ){0,8}"), 0..5),
        model in prop::sample::select(MODELS.to_vec()),
        direction in prop::sample::select(vec![Direction::Both, Direction::Forward, Direction::Reverse]),
    ) {
        let mut settings = AlignerSettings::for_model(model);
        settings.links.direction = direction;
        let trained = train(&training, &settings);
        let loaded = Aligner::from_bytes(&trained.to_bytes()).unwrap();
        let mut bitext = Bitext::from_tokenized(new);
        bitext.append(&training);
        for (pair, links) in trained.scored_batches(&bitext).flatten().enumerate() {
            let (source, target) = (bitext.source().tokens(pair), bitext.target().tokens(pair));
            prop_assert_eq!(&loaded.scored_links(&source, &target), &links);
            #[cfg(feature = "ndarray")]
            let posteriors = loaded.posteriors(&source, &target);
            #[cfg(feature = "ndarray")]
            prop_assert!(
                links.iter().all(|scored| posteriors[[scored.link.source(), scored.link.target()]]
                    == scored.confidence)
            );
            let generated = |scored: &ScoredLink| {
                if direction == Direction::Forward {
                    scored.link.target()
                } else {
                    scored.link.source()
                }
            };
            prop_assert!(
                direction == Direction::Both
                    || links.iter().map(generated).collect::<BTreeSet<_>>().len() == links.len()
            );
        }
    }

    #[test]
    fn symmetrisations_nest_between_intersection_and_union(
        forward in prop::collection::vec(0..7usize, 7),
        reverse in prop::collection::vec(0..7usize, 7),
    ) {
        use Symmetrization::*;
        let links = |generators: &[usize]| -> Alignment {
            generators.iter().enumerate().map(|(word, &given)| Link::new(given, word)).collect()
        };
        let (forward, reverse) = (links(&forward), links(&reverse).transposed());
        let set = |links: &Alignment| links.iter().copied().collect::<BTreeSet<_>>();
        let of = |method: Symmetrization| set(&method.apply(&forward, &reverse));
        prop_assert_eq!(of(Intersection), &set(&forward) & &set(&reverse));
        prop_assert_eq!(of(Union), &set(&forward) | &set(&reverse));
        for (smaller, larger) in [
            (Intersection, Grow),
            (Grow, Union),
            (GrowDiag, GrowDiagFinalAnd),
            (GrowDiag, GrowDiagFinal),
            (GrowDiagFinal, Union),
        ] {
            prop_assert!(of(smaller).is_subset(&of(larger)));
        }
        // Growth stops only when no neighbour in the union would cover a new word.
        for (method, reach) in [(Grow, 1), (GrowDiag, 2)] {
            let grown = of(method);
            for link in of(Union) {
                let is_near = |other: &Link| {
                    other.source().abs_diff(link.source()).pow(2)
                        + other.target().abs_diff(link.target()).pow(2)
                        <= reach
                };
                let is_covered = grown.iter().any(|other| other.source() == link.source())
                    && grown.iter().any(|other| other.target() == link.target());
                prop_assert!(is_covered || !grown.iter().any(is_near));
            }
        }
    }
}

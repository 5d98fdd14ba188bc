//! The direction of each paper's main finding, by its own recipe on a small run.

use crate::common::Folder;
use crate::decoding::{bleu, write_short_pairs};

const EUROPARL: &str = "data/europarl/train.fr.gz data/europarl/train.en.gz --tokenized";

/// Writes `head.fr`, `head.en` and `head.links`, and the short test pairs as `fr` and `en`.
fn with_head(pairs: usize) -> Folder {
    let folder = Folder::new();
    for (name, file) in [("fr", "train.fr"), ("en", "train.en"), ("links", "moses/aligned.gdfa")] {
        let lines = folder.lines(&format!("data/europarl/{file}.gz"));
        folder.write(&format!("head.{name}"), lines[..pairs].join("\n"));
    }
    write_short_pairs(&folder);
    folder
}

const HEAD: &str = "head.fr head.en --tokenized --alignment head.links";

fn model_scores(folder: &Folder, translate: &str) -> Vec<f64> {
    let score = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["score"].as_f64();
    folder.run(&format!("{translate} --json")).lines().map(|line| score(line).unwrap()).collect()
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn future_cost_cuts_search_errors_at_a_high_limit() {
    let folder = with_head(10_000);
    // Without the jump to the end, the two are one model, and differ only in their search.
    folder.write("same.toml", "reordering.end_jump = false");
    let [linear, future] = ["linear", "future"].map(|model| {
        folder.run(&format!(
            "train {HEAD} --recipe distortion-cost --config same.toml --reordering {model} -o model"
        ));
        model_scores(&folder, "translate -m model data/europarl/test.fr --pop-limit 100")
    });
    let wins = |own: &[f64], other: &[f64]| {
        own.iter().zip(other).filter(|(a, b)| **a > **b + 1e-3).count()
    };
    let (won, lost) = (wins(&future, &linear), wins(&linear, &future));
    println!(
        "future cost found a better translation for {won} sentences, and a worse one for {lost}"
    );
    assert!(won >= 50 && won > 4 * lost, "{won} against {lost}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn discriminative_distortion_beats_linear_distortion_from_japanese() {
    let folder = Folder::new();
    let [linear, paper, pairwise] = ["linear", "future,discriminative", "future,pairwise"].map(|models| {
        folder.run(&format!(
            "train data/tanaka/train.ja.gz data/tanaka/train.en.gz --tokenized --recipe distortion-cost \
             --reordering {models} -o model"
        ));
        folder.run("tune -m model data/tanaka/dev.ja data/tanaka/dev.en -o model");
        bleu(&folder, "translate -m model data/tanaka/test.ja", "data/tanaka/test.en")
    });
    println!("linear {linear}, the paper's {paper}, pairwise {pairwise}");
    assert!(paper > linear && pairwise > linear + 1.0, "{linear}, {paper}, {pairwise}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn of_the_five_jump_models_the_one_with_the_length_is_best() {
    let folder = with_head(10_000);
    let study = folder.json("jumps head.fr head.en --alignment head.links --hold-out-every 10");
    let column = |pointer: &str| -> [f64; 5] {
        std::array::from_fn(|model| {
            study["models"][model].pointer(pointer).unwrap().as_f64().unwrap()
        })
    };
    assert!(column("/training/perplexity").is_sorted_by(|a, b| a > b));
    assert!(column("/test/zerotons").is_sorted_by(|a, b| a < b));
    let smoothed = column("/interpolated/test/perplexity");
    assert!([0, 2, 3, 4].iter().all(|&model| smoothed[1] < smoothed[model]), "{smoothed:?}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn phrases_that_are_learned_by_em_translate_worse_than_counted_ones() {
    let folder = with_head(10_000);
    let [heuristic, learned, interpolated] = ["heuristic", "em", "interpolated"].map(|table| {
        folder.run(&format!(
            "train {HEAD} --recipe generative-phrases --phrase-model {table} -o model"
        ));
        bleu(&folder, "translate -m model fr", "en")
    });
    println!("heuristic {heuristic}, learned {learned}, interpolated {interpolated}");
    assert!(
        learned < heuristic - 1.0 && learned < interpolated - 1.0,
        "{heuristic}, {learned}, {interpolated}"
    );
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn blocks_translate_better_than_words() {
    let folder = Folder::new();
    write_short_pairs(&folder);
    // The block decoder uses neither of these, so they may as well be quick.
    folder.write("quick.toml", "phrases.max_length = 1\nlanguage_model.order = 1");
    let systems = ["word-blocks --block-length 1", "word-blocks", "moses --decoder blocks"];
    let [words, paper, default] = systems.map(|recipe| {
        folder.run(&format!(
            "train {EUROPARL} --alignment data/europarl/moses/aligned.gdfa.gz --config quick.toml \
             --recipe {recipe} -o model"
        ));
        bleu(&folder, "translate -m model fr", "en")
    });
    println!("words {words}, the paper's blocks {paper}, the default {default}");
    assert!(
        paper > words && default > words + 5.0 && default >= 26.5,
        "{words}, {paper}, {default}"
    );
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_noisy_channel_needs_its_language_model() {
    let folder = with_head(5000);
    folder.run(&format!("train {HEAD} --recipe lecture -o model"));
    for side in ["fr", "en"] {
        folder.write(side, folder.lines(side)[..100].join("\n"));
    }
    let [both, channel] = [1, 0].map(|weight| {
        bleu(&folder, &format!("translate -m model fr --weight language-model={weight}"), "en")
    });
    println!("with the language model {both}, without {channel}");
    assert!(both > channel + 3.0, "{both} against {channel}");
}

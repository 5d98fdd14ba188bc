//! The decoders and tuning on public corpora, against Moses.

use crate::common::Folder;
use crate::write_head;

pub(crate) const EUROPARL: &str =
    "data/europarl/train.fr.gz data/europarl/train.en.gz --tokenized --recipe moses";

struct Listed {
    text: String,
    names: Vec<String>,
    values: Vec<f64>,
    score: f64,
}

fn listed(line: &str) -> Listed {
    let fields = Vec::from_iter(line.split("|||").map(str::trim));
    let (names, values): (Vec<_>, _) = fields[2].split(' ').partition(|word| word.ends_with('='));
    Listed {
        text: fields[1].to_owned(),
        names: names.into_iter().map(String::from).collect(),
        values: values.iter().map(|value| value.parse().unwrap()).collect(),
        score: fields[3].parse().unwrap(),
    }
}

pub(crate) fn bleu(folder: &Folder, translate: &str, references: &str) -> f64 {
    folder.write("output", folder.run(translate));
    folder.figure(&format!("score output {references} --tokenize none"), "/bleu/score")
}

/// Writes `fr` and `en`: the test pairs whose source has up to 20 words.
pub(crate) fn write_short_pairs(folder: &Folder) {
    let [source, target] =
        ["fr", "en"].map(|side| folder.lines(&format!("data/europarl/test.{side}")));
    let short = source.into_iter().zip(target).filter(|(line, _)| line.split(' ').count() <= 20);
    let (source, target): (Vec<_>, Vec<_>) = short.unzip();
    folder.write("fr", source.join("\n"));
    folder.write("en", target.join("\n"));
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_regression_test_of_moses_passes() {
    let folder = Folder::new();
    let expected = folder.lines("data/moses-regression/expected.txt");
    let expected =
        Vec::from_iter(expected.iter().map(|line| line.split_once('=').unwrap().1.trim()));
    let found = folder.run(
        "translate -f data/moses-regression/moses.ini -i data/moses-regression/input.txt -n-best-list - 1",
    );
    assert_eq!(found.lines().count(), 5);
    for (line, found) in found.lines().map(listed).enumerate() {
        assert_eq!(found.text, expected[line]);
        assert!((found.score - expected[5 + line].parse::<f64>().unwrap()).abs() < 0.01);
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn a_moses_model_gives_the_feature_values_and_scores_of_moses() {
    let folder = Folder::new();
    folder.run("import data/europarl/moses/moses.ini -o model");
    let ours = folder.run("translate -m model data/europarl/test.fr --n-best 1");
    let ours = Vec::from_iter(ours.lines().map(listed));
    let theirs = folder.lines("data/europarl/moses/test.1best");
    let mut same = 0;
    for (ours, theirs) in ours.iter().zip(theirs.iter().map(|line| listed(line))) {
        assert_eq!(ours.names, theirs.names);
        let agrees = |index: usize| (ours.values[index] - theirs.values[index]).abs() < 2e-3;
        // Moses lists no segments. The same words and phrase probabilities mean the same pairs.
        if ours.text == theirs.text && agrees(10) && agrees(12) {
            assert!(
                (0..14).all(agrees) && (ours.score - theirs.score).abs() < 0.01,
                "{}",
                ours.text
            );
            same += 1;
        }
    }
    assert!(same > 950, "{same}");
    let mean = ours.iter().map(|line| line.score).sum::<f64>() / 1000.0;
    assert!(mean >= -78.4876, "{mean}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn tuning_is_as_good_as_that_of_moses() {
    let folder = Folder::new();
    folder
        .run(&format!("train {EUROPARL} --alignment data/europarl/moses/aligned.gdfa.gz -o model"));
    folder.run("tune -m model data/europarl/dev.fr data/europarl/dev.en --rounds 4 -o model");
    // From these links, the weights that it starts with give 24.8.
    let bleu = bleu(&folder, "translate -m model data/europarl/test.fr", "data/europarl/test.en");
    assert!(bleu >= 25.5, "{bleu}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_other_decoders_translate_short_sentences() {
    let folder = Folder::new();
    // Model 4 is slow to train on all of it.
    write_head(&folder, "data/europarl/train", "gz", 15_000);
    folder.run("train fr en --tokenized --recipe moses --decoder word-stack -o model");
    write_short_pairs(&folder);
    for (decoder, least) in [("greedy", 20.0), ("word-stack", 14.0), ("word-greedy", 13.0)] {
        let bleu = bleu(&folder, &format!("translate -m model fr --decoder {decoder}"), "en");
        assert!(bleu >= least, "{decoder}: {bleu}");
    }
}

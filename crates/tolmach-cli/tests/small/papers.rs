//! The lecture's worked examples, and each paper's recipe.

use std::process::Command;

use crate::common::Folder;

#[test]
fn the_lectures_examples_give_its_numbers() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../../examples/lecture/run.sh");
    let output = Command::new("sh").args([script, env!("CARGO_BIN_EXE_tolmach")]).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    for expected in [
        "i am so hungry: 1.00e-10\nhave i that hunger: 1.96e-11\nwhat hunger have i: 1.40e-11\nhungry i am so: 1.40e-12",
        "· · · · · · ■ ■ ■ e6",
        // By hand: 1/2 and 1/4, and then 4/7 and 3/14.
        "1\tmaison\t0.500000\n1\tbleue\t0.250000",
        "2\tmaison\t0.5714",
        "2\tbleue\t0.2142",
        "WER = 50.00",
        "precisions 17/18 10/17, brevity penalty 1.0000, length 18 against 17",
        "1/13, brevity penalty 0.8669, length 14 against 16",
        "precisions 2/2 1/1",
        "precisions 2/7",
        "BLEU = 50.67\n  precisions 3/3 1/2",
    ] {
        assert!(printed.contains(expected), "{expected} is not in:\n{printed}");
    }
    let section = |title: &str| {
        let lines = printed.lines().skip_while(|line| !line.contains(title)).skip(1);
        Vec::from_iter(lines.take_while(|line| !line.is_empty()))
    };
    assert_eq!(section("phrase pairs").len(), 17);
    let steps = section("Greedy").into_iter().map(|line| {
        let words = Vec::from_iter(line.split_whitespace());
        format!("{}: {}", words[0], words[2..].join(" "))
    });
    assert_eq!(
        Vec::from_iter(steps),
        [
            "Start: well heard , it talking a beautiful victory",
            "Change2: well heard , it talks a great victory",
            "Change2: well understood , it talks about a great victory",
            "Change: well understood , he talks about a great victory",
            "Change2: quite naturally , he talks about a great victory",
        ]
    );
}

fn with_corpus() -> Folder {
    let (folder, mut pairs) = (Folder::new(), String::new());
    for (animal, other) in [("chat", "cat"), ("chien", "dog"), ("lapin", "rabbit")] {
        for (verb, does) in [("dort", "sleeps"), ("mange", "eats"), ("joue", "plays")] {
            for (article, the) in [("le", "the"), ("un", "a")] {
                pairs += &format!("{article} {animal} {verb} ||| {the} {other} {does}\n");
            }
            pairs += &format!(
                "{animal} ||| {other}\n{verb} ||| {does}\n- le {animal} ||| - the {other}\n"
            );
        }
    }
    folder.write("pairs", pairs);
    folder.write("input", "le chien mange\n");
    folder
}

#[test]
fn each_recipe_has_its_papers_features_and_translates() {
    let folder = with_corpus();
    for (recipe, features) in [
        ("lecture", "channel language-model word-penalty"),
        ("jump-probabilities", "translation jump language-model"),
        ("distortion-cost", "translation distortion discriminative-distortion language-model"),
        ("generative-phrases", "translation distortion language-model"),
        ("word-blocks", "block-translation adhesion"),
    ] {
        folder.run(&format!("train pairs --tokenized --recipe {recipe} -o model"));
        let found = folder.json("translate -m model input");
        assert_eq!(found["translation"], "the dog eats", "{recipe}");
        let names =
            Vec::from_iter(found["features"].as_object().unwrap().keys().map(String::as_str));
        assert!(names.join(" ").starts_with(features), "{recipe}: {names:?}");
    }
}

#[test]
fn only_the_distortion_recipe_strips_leading_punctuation() {
    let folder = with_corpus();
    folder.write("input", "- le chat\n-\n");
    for (recipe, expected) in [("distortion-cost", "the cat\n-\n"), ("moses", "- the cat\n-\n")] {
        folder.run(&format!("train pairs --tokenized --recipe {recipe} -o model"));
        assert_eq!(folder.run("translate -m model input"), expected);
    }
}

#[test]
fn weights_are_given_by_flag_for_both_directions_of_the_block_decoder() {
    let folder = with_corpus();
    folder.run("train pairs --tokenized --recipe word-blocks --weight block-penalty=-7 -o model");
    for (flags, penalty) in
        [("", -7.0), ("--decoder reverse-blocks", -7.0), ("--weight block-penalty=2", 2.0)]
    {
        let found = folder.json(&format!("translate -m model input {flags}"));
        let value = |name: &str, at: usize| found["features"][name][at].as_f64().unwrap();
        let expected = value("block-translation", 1)
            + value("adhesion", 0)
            + penalty * value("block-penalty", 0)
            + value("unknown-word-penalty", 0)
            + value("prohibited", 0);
        assert!((found["score"].as_f64().unwrap() - expected).abs() < 1e-3, "{flags}: {found}");
    }
    folder.fails("translate -m model input --weight glue=1", 2, "`glue`");
    folder.fails("translate -m model input --weight adhesion=1,2", 2, "needs 1");
    folder.fails("translate -m model input --weight adhesion=nan", 2, "not a number");
    folder.fails("train pairs --weight glue=1 -o other", 1, "`glue`");
}

#[test]
fn seeding_with_jumps_aligns_twice() {
    let folder = with_corpus();
    // Model 1 cannot tell the two words of the last pair apart, but the other pairs' jumps can.
    folder.write("pairs", [folder.read("pairs"), b"xx yy ||| pp qq\n".to_vec()].concat());
    folder.write("input", "yy\n");
    folder.write("one.toml", "aligner.schedule = [{ model = \"ibm1\", iterations = 5 }]");
    let train = "train pairs --tokenized --recipe moses --config one.toml -o model";
    folder.run(train);
    assert_ne!(folder.run("translate -m model input"), "qq\n");
    folder.run(&format!("{train} --seed-jumps"));
    assert_eq!(folder.run("translate -m model input"), "qq\n");
    folder.write("one.toml", "aligner.schedule = [{ model = \"hmm\", iterations = 5 }]");
    folder.fails(&format!("{train} --seed-jumps"), 2, "starts with ibm1");
}

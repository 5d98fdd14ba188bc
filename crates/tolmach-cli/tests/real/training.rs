//! The command on public corpora, against what the established tools make of them.

use std::collections::HashMap;

use crate::common::Folder;
use crate::decoding::bleu;
use crate::localization::{assert_same_structure, confidence_correlation};
use crate::write_head;

const EUROPARL: &str = "data/europarl/train.fr.gz data/europarl/train.en.gz";

/// Checks that every row of `theirs` is in `ours`, and gives the number of rows in `ours`.
fn compare_tables(folder: &Folder, ours: &str, theirs: &str) -> usize {
    let split = |line: &str| line.split(" ||| ").map(String::from).collect::<Vec<_>>();
    let numbers =
        |field: &str| field.split(' ').map(|number| number.parse().unwrap()).collect::<Vec<f64>>();
    let pair = |line: &str| line[..line.match_indices(" ||| ").nth(1).unwrap().0].to_owned();
    let mut unmatched: HashMap<_, _> =
        folder.lines(theirs).into_iter().map(|line| (pair(&line), line)).collect();
    let mut reader = folder.reader(ours);
    while let Some(line) = reader.next_line().unwrap() {
        let Some(expected) = unmatched.remove(&pair(line)) else { continue };
        let (found, expected) = (split(line), split(&expected));
        assert_eq!(found[3..], expected[3..]);
        let (scores, expected_scores) = (numbers(&found[2]), numbers(&expected[2]));
        assert_eq!(scores.len(), expected_scores.len());
        for (column, (score, expected_score)) in scores.iter().zip(expected_scores).enumerate() {
            // Seven decimals leave a word probability as few as two digits. Others have six.
            let tolerance = if scores.len() == 4 && column % 2 == 1 { 0.02 } else { 1e-5 };
            assert!(
                (score / expected_score - 1.0).abs() <= tolerance,
                "{found:?} against {expected:?}"
            );
        }
    }
    assert_eq!(unmatched.values().next(), None);
    reader.line_number()
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn europarl_translates_as_well_as_untuned_moses_on_any_number_of_threads() {
    let folder = Folder::new();
    for threads in [1, 4] {
        folder.run(&format!(
            "train {EUROPARL} --tokenized --recipe moses -o model{threads} --threads {threads}"
        ));
        let translations = folder
            .run(&format!("translate -m model{threads} data/europarl/test.fr --threads {threads}"));
        folder.write(&format!("output{threads}"), translations);
    }
    assert!(
        folder.read("model1") == folder.read("model4")
            && folder.read("output1") == folder.read("output4")
    );
    let bleu = folder.figure("score output1 data/europarl/test.en --tokenize none", "/bleu/score");
    assert!(bleu >= 24.7, "{bleu}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn europarl_gives_the_tables_of_moses() {
    let folder = Folder::new();
    folder.run(&format!(
        "phrases extract {EUROPARL} --alignment data/europarl/moses/aligned.gdfa.gz -o ."
    ));
    for table in ["phrase-table", "reordering-table"] {
        assert_eq!(
            compare_tables(&folder, table, &format!("data/europarl/moses/{table}.gz")),
            3_518_664
        );
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn a_small_corpus_with_crlf_gives_the_tables_of_moses() {
    let folder = Folder::new();
    let [mut source, mut target, mut links] =
        ["train-data-clean.fr", "train-data-clean.en", "aligned.grow-diag-final-and"]
            .map(|name| folder.lines(&format!("data/moses-small/{name}.gz")));
    // The reference's word probabilities come from links that still had their CRs, which made Moses
    // count each line's last linked target word as unlinked too. A pair with that word alone has
    // the same effect here, and adds no phrase.
    for line in 0..links.len() {
        let mut positions: Vec<usize> = links[line]
            .split([' ', '-'])
            .skip(1)
            .step_by(2)
            .map(|at| at.parse().unwrap())
            .collect();
        let last = positions.pop().unwrap();
        if !positions.contains(&last) {
            target.push(target[line].split(' ').nth(last).unwrap().to_owned());
            source.push(String::new());
            links.push(String::new());
        }
    }
    for (name, lines) in [("fr", source), ("en", target), ("links", links)] {
        folder.write(name, lines.join("\r\n") + "\r\n");
    }
    folder.run("phrases extract fr en --alignment links -o .");
    for (ours, theirs) in [
        ("phrase-table", "phrase-table"),
        ("reordering-table", "reordering-table.wbe-msd-bidirectional-fe"),
    ] {
        assert_eq!(compare_tables(&folder, ours, &format!("data/moses-small/{theirs}.gz")), 27_595);
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_language_model_is_that_of_lmplz() {
    let folder = Folder::new();
    folder.run("lm train data/europarl/train.en.gz --order 5 -o lm");
    let counts = serde_json::json!([21_705, 264_687, 671_901, 935_947, 1_030_018]);
    assert_eq!(folder.json("info lm")["language_model"]["ngrams"], counts);
    for model in ["lm", "data/europarl/moses/lm.arpa.gz"] {
        let perplexity = folder.run(&format!("lm score -m {model} data/europarl/test.en"));
        assert!(
            perplexity.starts_with("Perplexity = 106.888, or 92.954 without the 383 unknown"),
            "{perplexity}"
        );
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn bleu_chrf_and_ter_are_those_of_sacrebleu() {
    let folder = Folder::new();
    let (one, two) = ("data/wmt22/ref.A.en", "data/wmt22/ref.A.en data/wmt22/ref.B.en");
    for (system, references, expected) in [
        ("Online-A", one, [33.2854, 58.4279, 51.7983]),
        ("Online-A", two, [50.1527, 66.3526, 40.8395]),
        ("LT22", one, [26.0071, 51.2703, 58.0776]),
        ("LT22", two, [40.3486, 58.3927, 47.5792]),
        ("PROMT", one, [32.5068, 57.7759, 52.6526]),
        ("PROMT", two, [49.1755, 65.6378, 41.9434]),
    ] {
        let found = folder
            .json(&format!("score data/wmt22/hyp.{system}.en {references} --metric bleu,chrf,ter"));
        for (metric, expected) in ["bleu", "chrf", "ter"].into_iter().zip(expected) {
            assert!(
                (found[metric]["score"].as_f64().unwrap() - expected).abs() < 5e-5,
                "{system}: {found}"
            );
        }
    }
}

/// The most bytes that a run, which must succeed, is seen to have allocated. Only Linux tells this.
fn allocated_peak(folder: &Folder, arguments: &str) -> Option<usize> {
    let (mut child, mut peak) = (folder.command(arguments).spawn().unwrap(), None);
    let path = format!("/proc/{}/status", child.id());
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(&path).unwrap_or_default();
        let kilobytes = status.split_whitespace().skip_while(|&word| word != "RssAnon:").nth(1);
        peak = peak.max(kilobytes.map(|number| number.parse::<usize>().unwrap() << 10));
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
    assert!(child.wait().unwrap().success(), "{arguments}");
    assert_eq!(peak.is_some(), cfg!(target_os = "linux"));
    peak
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn a_small_model_turns_raw_french_into_cased_and_spaced_english() {
    let folder = Folder::new();
    write_head(&folder, "data/europarl-raw/train", "xz", 50_000);
    let train = "train fr en --dev data/europarl-raw/dev.fr data/europarl-raw/dev.en -o model";
    for (flags, budget, size, least_bleu) in [
        ("--max-size 10M", usize::MAX, 10_000_000, 25.7),
        ("--memory 250M --threads 2", 250 << 20, 32_000_000, 26.5),
    ] {
        let peak = allocated_peak(&folder, &format!("{train} {flags} --quiet"));
        assert!(peak.is_none_or(|peak| peak <= budget), "{flags}: {peak:?} bytes");
        folder.write("output", folder.run("translate -m model data/europarl-raw/test.fr"));
        let bleu = folder.figure("score output data/europarl-raw/test.en", "/bleu/score");
        let bytes = folder.read("model").len();
        assert!(bleu >= least_bleu && bytes <= size, "{flags}: {bleu} in {bytes} bytes");
    }
    assert!(
        confidence_correlation(&folder, "data/europarl-raw/test.fr", "data/europarl-raw/test.en")
            >= 0.3
    );
    // This model has seen no tag.
    folder.run("translate -m model data/help/test.fr -o help");
    assert_same_structure(&folder, "data/help/test.fr", "help");
    let lines = folder.lines("output");
    assert!(lines.iter().filter(|line| line.starts_with(char::is_uppercase)).count() > 980);
    assert!(!lines.iter().any(|line| line.contains(" ,") || line.ends_with(" .")));
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_default_recipe_is_two_points_above_tuned_moses_on_tatoeba() {
    let folder = Folder::new();
    folder.run(
        "train data/tatoeba/train.ar.gz data/tatoeba/train.en.gz --tokenized \
         --dev data/tatoeba/dev.ar data/tatoeba/dev.en -o model",
    );
    let bleu = bleu(&folder, "translate -m model data/tatoeba/test.ar", "data/tatoeba/test.en");
    assert!(bleu >= 28.3, "{bleu}");
}

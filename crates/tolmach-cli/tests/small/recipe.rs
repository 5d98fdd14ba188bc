//! What the default recipe adds, and training within a budget.

use std::process::Stdio;

use crate::common::Folder;

/// Sentences of 12 words, whose translations are in the same order or with their halves swapped.
fn with_corpus(are_halves_swapped: bool) -> Folder {
    let folder = Folder::new();
    let side = |letter: char, turn: usize| {
        let line = |line: u64| {
            let word =
                |at: u64| ((12 * line + at).pow(3).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) % 150;
            let mut words = Vec::from_iter((0..12).map(|at| format!("{letter}{}", word(at))));
            words.rotate_left(turn);
            words.join(" ") + "\n"
        };
        String::from_iter((0..900).map(line))
    };
    folder.write("source", side('s', 0));
    folder.write("target", side('t', if are_halves_swapped { 6 } else { 0 }));
    folder
}

#[test]
fn the_limits_follow_the_corpus_unless_they_are_given() {
    let limit = |folder: &Folder, flags: &str| {
        folder.run(&format!("train source target --tokenized -o model {flags}"));
        ["distortion", "pop"]
            .map(|name| folder.figure("info model", &format!("/search/{name}_limit")) as usize)
    };
    let plain = with_corpus(false);
    plain.write("pruned.toml", "prune_threshold = 1e-9");
    assert_eq!([limit(&plain, ""), limit(&plain, "--config pruned.toml")], [[6, 400], [6, 40]]);
    assert_eq!(plain.json("info model")["search"]["expects_same_order"], true);
    let swapped = with_corpus(true);
    swapped.write("six.toml", "search.distortion_limit = 6");
    swapped.write("pops.toml", "search.pop_limit = 400");
    let flags =
        ["", "--config pops.toml", "--distortion-limit 6", "--config six.toml", "--recipe moses"];
    assert_eq!(
        flags.map(|flags| limit(&swapped, flags)),
        [[12, 600], [12, 400], [6, 400], [6, 400], [6, 400]]
    );
}

#[test]
fn a_budget_changes_no_byte_and_leaves_no_file() {
    let folder = with_corpus(true);
    folder.run("train source target -o free");
    let output = folder.output("train source target --memory 1K -o tight");
    assert!(String::from_utf8_lossy(&output.stderr).contains("over the budget"));
    assert!(folder.read("free") == folder.read("tight"));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 4);
    folder.write("lost.toml", "phrases.spill_folder = 'absent'");
    folder.fails("train source target --memory 1K --config lost.toml -o free", 1, "in absent");
    folder.fails("train source target --memory lots -o free", 2, "as in 500M");
}

#[test]
fn what_can_pass_a_budget_gets_a_warning() {
    let folder = with_corpus(true);
    let warnings = |flags: &str| {
        let output = folder.output(&format!("train source target -o model {flags}"));
        assert!(output.status.success());
        let messages = String::from_utf8(output.stderr).unwrap();
        ["about 200 MB", "the whole model in memory"].map(|warning| messages.contains(warning))
    };
    assert_eq!(warnings("--memory 200M"), [false, false]);
    assert_eq!(warnings("--memory 199M"), [true, false]);
    assert_eq!(warnings("--memory 1G --max-size 10M"), [false, true]);
}

/// Kills a command as soon as it has saved a file whose name starts so, and runs it again.
fn resumed(
    folder: &Folder,
    arguments: &str,
    checkpoints: &str,
    name: &str,
) -> std::process::Output {
    let files = || folder.shell(&format!("find {checkpoints} -name '{name}*'")).stdout;
    let mut child =
        folder.command(arguments).stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while files().is_empty() {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it could be killed");
    }
    child.kill().unwrap();
    child.wait().unwrap();
    let output = folder.output(arguments);
    assert!(
        output.status.success() && String::from_utf8_lossy(&output.stderr).contains("Resuming")
    );
    assert!(files().is_empty());
    output
}

#[test]
fn a_killed_command_resumes_and_gives_the_same_bytes() {
    let folder = with_corpus(true);
    let align = "align source target --schedule ibm1:60,joint:2";
    let links = folder.run(align);
    for (flags, checkpoints) in
        [("--memory 1M", "tolmach/checkpoints"), ("--checkpoint own", "own")]
    {
        assert!(
            resumed(&folder, &format!("{align} {flags}"), checkpoints, "aligner").stdout
                == links.as_bytes()
        );
    }
    for side in ["source", "target"] {
        folder.write(&format!("dev.{side}"), folder.lines(side)[..10].join("\n"));
    }
    let train = "train source target --dev dev.source dev.target";
    folder.run(&format!("{train} -o free"));
    resumed(&folder, &format!("{train} --memory 1M -o model"), "model.checkpoint", "phrases");
    assert!(
        folder.read("model") == folder.read("free") && !folder.path("model.checkpoint").exists()
    );
    folder.fails("align source target --checkpoint source/folder", 1, "cannot write source/folder");
}

#[test]
fn a_size_is_met_or_refused_with_the_smallest_possible() {
    let folder = with_corpus(true);
    folder.run("train source target --tokenized -o model");
    let original = folder.read("model");
    let refusal = folder.output("shrink -m model --max-size 1K -o model");
    assert!(refusal.status.code() == Some(1) && folder.read("model") == original);
    let refusal = String::from_utf8(refusal.stderr).unwrap();
    let numbers = refusal.split(' ').filter_map(|word| word.replace(',', "").parse().ok());
    let smallest: usize = numbers.max().unwrap();
    for command in ["shrink -m model", "train source target --tokenized"] {
        folder.run(&format!("{command} --max-size {} -o small", 2 * smallest));
        assert!((smallest..=2 * smallest).contains(&folder.read("small").len()));
        assert_eq!(
            folder.run("translate -m small source").lines().count(),
            folder.lines("source").len()
        );
        folder.fails(&format!("{command} --max-size 1K -o small"), 1, "smallest");
        folder.fails(&format!("{command} --max-size big -o small"), 2, "as in 500M");
    }
    folder.run(&format!("shrink -m model --max-size {smallest} -o model"));
    assert!(folder.read("model").len() <= smallest);
}

#[test]
fn a_large_corpus_loses_only_its_long_singletons() {
    let folder = with_corpus(false);
    folder.write("small.toml", "prune_above = 10000");
    let [whole, pruned] = ["", "--config small.toml"].map(|flags| {
        folder.run(&format!("train source target --tokenized -o model {flags}"));
        let first = folder.lines("source").swap_remove(0);
        let lookup = |words: usize| {
            let phrase = Vec::from_iter(first.split(' ').take(words)).join(" ");
            folder.command("phrases lookup model").arg(phrase).output().unwrap().stdout
        };
        ([1, 3, 5].map(lookup), folder.json("info model")["language_model"]["ngrams"].clone())
    });
    assert!(whole.0[..2] == pruned.0[..2] && whole.0[2].len() > pruned.0[2].len());
    assert!(whole.1[1] == pruned.1[1] && pruned.1[4] == 0);
    folder.run("train source target --config small.toml --smoothing kneser-ney -o model");
    folder.write("short.toml", "phrases.max_singleton_length = 2");
    folder.fails(
        "train source target --config short.toml --phrase-model em -o model",
        2,
        "every pair",
    );
}

#[test]
fn an_unknown_form_of_a_known_word_is_guessed_but_names_and_numbers_are_copied() {
    let folder = Folder::new();
    folder.write("ru", "книга\nкошка\nмашина\n1234\n");
    folder.write("en", "book\ncat\ncar\n1234\n");
    folder.write("input", "книгами\nсобака\n12345\n");
    for (recipe, expected) in [("best", "book"), ("moses", "книгами")] {
        folder.run(&format!("train ru en --tokenized --recipe {recipe} -o model"));
        assert_eq!(folder.run("translate -m model input"), format!("{expected}\nсобака\n12345\n"));
    }
    folder.run("train ru en --tokenized -o model");
    folder.write("typed", "книгами\tкни\nКнигами\tbo\n");
    let completed = folder.run("translate -m model typed --complete --table-limit 1");
    assert_eq!(completed, "книгами\nbook\n");
    folder.write("fr", "martinet\nchat\n");
    folder.write("en", "swift mr\ncat name\n");
    folder.write("input", "Martine\n");
    folder.run("train fr en --tokenized -o model");
    assert_eq!(folder.run("translate -m model input"), "Martine\n");
}

#[test]
fn evidence_counts_a_pair_and_its_unlinked_words() {
    let folder = Folder::new();
    folder.write("both", "a b ||| x\na b ||| x\na b ||| x\nc ||| y z\n");
    folder.write("links", "0-0\n0-0\n0-0\n0-1\n");
    folder.write("input", "a b\nc\n");
    folder.run("train both --tokenized --alignment links -o model");
    let listed = folder.run("translate -m model input --n-best 20");
    for values in ["0 0.3333333 1.0986123 1 0", "1 1 0 0 0", "1 1 0 0 1"] {
        assert!(listed.contains(&format!("Evidence0= {values} ")), "{listed}");
    }
}

#[test]
fn an_export_is_the_untuned_moses_part_and_says_so() {
    let folder = with_corpus(false);
    folder.run("train source target --tokenized -o model");
    let output = folder.output("export -m model -o moses");
    assert!(String::from_utf8_lossy(&output.stderr).contains("Moses lacks evidence, guess"));
    folder.run("import moses/moses.ini -o back");
    folder.run("train source target --tokenized --recipe moses -o plain");
    assert_eq!(folder.json("info back")["weights"], folder.json("info plain")["weights"]);
    folder.write("input", &folder.lines("source")[0]);
    assert_eq!(folder.run("translate -m back input").trim(), folder.lines("target")[0]);
}

#[test]
fn a_small_development_set_leaves_the_weights_of_the_table_alone() {
    let folder = Folder::new();
    folder.write("both", "a b c d ||| w x y z\n".repeat(2) + "a b c d ||| w x y q\n");
    folder.write("dev", "a b c d ||| w x y q\n");
    folder.write("all.toml", "tune_all_from = 4");
    let [start, few, all] = ["", "--dev dev", "--dev dev --config all.toml"].map(|flags| {
        folder.run(&format!("train both --tokenized --optimizer mert -o model {flags}"));
        folder.json("info model")["weights"].clone()
    });
    assert!(few != start && few["translation"] == start["translation"], "{few}");
    assert_ne!(all["translation"], start["translation"]);
}

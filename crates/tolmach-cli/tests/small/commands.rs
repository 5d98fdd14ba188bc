//! Each command, and each kind of failure, as a user meets it.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::Folder;

fn with_model() -> Folder {
    let folder = Folder::new();
    folder.write("de", "das haus\ndas buch\nein buch\n");
    folder.write("en", "the house\nthe book\na book\n");
    folder.run("train de en --tokenized -o model");
    folder
}

#[test]
fn every_input_line_gets_its_translation() {
    let folder = with_model();
    folder.write("input", format!("ein haus\n\nein auto\n{}", "buch ".repeat(2000)));
    let expected = format!("a house\n\na auto\n{}\n", ["book"; 2000].join(" "));
    assert_eq!(folder.run("translate -m model input --pop-limit 50"), expected);
}

#[test]
fn a_pipe_is_answered_line_by_line_and_may_close() {
    let folder = with_model();
    let mut command = folder.command("translate -m model");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (source, target) in [("ein haus", "a house"), ("das buch", "the book")] {
        writeln!(input, "{source}").unwrap();
        assert_eq!(output.next().unwrap().unwrap(), target);
    }
    drop(output);
    writeln!(input, "das haus").unwrap();
    drop(input);
    let end = child.wait_with_output().unwrap();
    assert!(end.status.success() && end.stderr.is_empty());
}

#[test]
fn bad_input_is_explained_and_leaves_the_model_intact() {
    let folder = with_model();
    let model = folder.read("model");
    folder.write("short", "the house\nthe book\n");
    folder.write("latin", b"the house\nthe caf\xe9 is pr\xe8s de l'\xe9cole\na book\n");
    folder.write("empty", "");
    folder.write("cut", &model[..model.len() / 2]);
    folder.write("typo.toml", "[search]\npop_limt = 5");
    for (arguments, code, message) in [
        ("train de short -o model", 1, "de has 3 lines but short has 2"),
        ("train de absent -o model", 1, "cannot read absent"),
        ("train de latin -o model", 1, "latin, line 2: the text is not valid UTF-8"),
        ("train de -o model", 1, "de, line 1: the line has no `|||`"),
        ("train empty empty -o model", 1, "no sentence pair"),
        ("train de en --lm cut -o model", 1, "cut is truncated"),
        ("train de en --config typo.toml -o model", 1, "line 2"),
        ("train de absent -o no/model", 1, "cannot write no/model"),
        ("train de en -o en", 2, "en is an input"),
        ("train de en -o model --distortion-limit 65", 2, "at most 64"),
        ("translate -m cut de", 1, "cut is truncated"),
        ("translate -m de de", 1, "de is not a Tolmach model"),
        ("translate -m model model", 1, "looks like a Tolmach model"),
        ("info cut", 1, "cut is truncated"),
        ("score en short", 1, "en has 3 lines but short has 2"),
        ("lm train en --order 17 -o model", 2, "from 1 to 16"),
        ("lm score -m model en", 1, "kind `translator`"),
    ] {
        folder.fails(arguments, code, message);
        assert!(folder.read("model") == model, "{arguments}");
    }
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 8, "stray files");
    folder.run("train de latin --encoding windows-1252 -o model");
}

#[test]
fn one_file_trains_the_model_that_two_do() {
    let folder = with_model();
    folder.write(
        "both",
        "\u{feff}das haus ||| the house\r\n\r\ndas buch ||| the book\r\nein buch ||| a book",
    );
    let output = folder.output("train both --tokenized -o again");
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("1 with an empty side (first at line 2)")
    );
    assert!(folder.read("again") == folder.read("model"));
    assert!(folder.output("train both -o again --quiet").stderr.is_empty());
}

#[test]
fn flags_override_the_config_which_overrides_the_recipe() {
    let folder = with_model();
    folder.write(
        "c.toml",
        "[search]\npop_limit = 7\ndistortion_limit = 2\n[language_model]\norder = 2",
    );
    folder.run("train de en --config c.toml --distortion-limit 3 -o model");
    let info = folder.json("info model");
    let search = ["distortion_limit", "pop_limit", "table_limit"].map(|name| &info["search"][name]);
    assert_eq!(search, [3, 7, 20]);
    assert_eq!(info["language_model"]["order"], 2);
}

#[test]
fn the_stages_run_alone() {
    let folder = with_model();
    folder.write("links", folder.run("align de en"));
    assert_eq!(folder.lines("links"), ["0-0 1-1"; 3]);
    folder.write("gold", "0-0 1?1 1-0\n");
    assert_eq!(folder.figure("aer gold links --skip 2", "/aer"), 25.0);

    folder.run("phrases extract de en --alignment links -o tables");
    assert_eq!(
        folder.lines("tables/phrase-table")[0],
        "buch ||| book ||| 1 1 1 1 ||| 0-0 ||| 2 2 2 ||| |||"
    );
    assert!(
        folder.lines("tables/reordering-table")[0]
            .starts_with("buch ||| book ||| 0.714286 0.142857")
    );

    folder.run("lm train en -o lm.arpa");
    folder.run("lm train en -o lm");
    assert_eq!(folder.lines("lm.arpa")[..2], ["\\data\\", "ngram 1=7"]);
    assert_eq!(folder.json("lm score -m lm.arpa de"), folder.json("lm score -m lm de"));

    folder.run("train de en --tokenized --alignment links --lm lm.arpa -o assembled");
    assert_eq!(folder.run("translate -m assembled de"), "the house\nthe book\na book\n");
    folder.write("long", "one two three four");
    assert_eq!(folder.figure("score long long", "/bleu/score"), 100.0);
}

#[test]
fn a_file_named_translate_does_not_bring_in_moses_flags() {
    let folder = Folder::new();
    folder.write("both", "das haus ||| the house\ndas buch ||| the book\nein buch ||| a book\n");
    assert_eq!(folder.run("align --save translate -v -d -i both"), "0-0 1-1\n".repeat(3));
}

#[test]
fn each_shell_gets_the_commands_and_their_flags() {
    let folder = Folder::new();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = folder.run(&format!("completions {shell}"));
        assert!(script.contains("align-sentences") && script.contains("pop-limit"), "{shell}");
    }
    folder.fails("completions csh", 2, "bash");
}

//! `score` and `aer`, beyond their one figure.

use crate::common::Folder;

#[test]
fn sentences_intervals_and_edits_are_given() {
    let folder = Folder::new();
    folder.write("hyp", "a big cat\nYes\n");
    folder.write("ref", "a large cat\nyes\n");
    assert_eq!(
        folder.run("score hyp ref --metric wer,ter --sentences"),
        "33.3333\t33.3333\n100.0000\t0.0000\n"
    );
    assert_eq!(folder.run("score hyp ref --edits --lowercase"), "a [-large-]{+big+} cat\nyes\n");
    let interval = &folder.json("score hyp ref --metric ter --confidence")["ter"]["interval"];
    assert!(interval[0] == 0.0 && interval[1] == 100.0 / 3.0);

    folder.write("synonyms", "big, large\n");
    let meteor = |flags: &str| {
        folder.figure(&format!("score hyp ref --metric meteor {flags}"), "/meteor/score")
    };
    assert!(meteor("--synonyms synonyms") > meteor("") && meteor("") > meteor("--case-sensitive"));
    folder.fails("score hyp ref --metric meteor --stemmer elvish", 2, "french");
    folder.fails("score hyp ref --smooth-value 2", 2, "--smooth floor");
}

#[test]
fn links_are_scored_by_pair_and_against_several_references() {
    let folder = Folder::new();
    folder.write("links", "0-0 1-1\n0-1\n");
    folder.write("gold", "0-0 1-1\n0-0\n");
    folder.write("other", "0-0 1-1\n0-1\n");
    assert_eq!(
        folder.run("aer gold links --sentences"),
        "0.0000\t100.0000\t100.0000\n100.0000\t0.0000\t0.0000\n"
    );
    assert_eq!(
        folder.json("aer gold links --confidence")["intervals"]["aer"],
        serde_json::json!([0.0, 100.0])
    );
    assert_eq!(folder.figure("aer gold links --more-gold other", "/aer"), 0.0);
}

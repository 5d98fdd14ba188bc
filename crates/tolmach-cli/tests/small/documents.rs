//! Documents, markup and exact matches.

use crate::common::Folder;

fn with_model() -> Folder {
    let folder = Folder::new();
    folder.write("fr", "Le chat dort.\nLe chien dort.\nLe chat mange.\nUn chien joue.\n");
    folder.write("en", "The cat sleeps.\nThe dog sleeps.\nThe cat eats.\nA dog plays.\n");
    folder.run("train fr en --source-lang fr --target-lang en -o model");
    folder
}

#[test]
fn a_document_is_recognised_by_name_or_content_and_written_back() {
    let folder = with_model();
    let (page, translated) =
        ("<p id=a>Le <b>chien</b>\n  mange.</p>\r\n", "<p id=a>The <b>dog</b> eats.</p>\r\n");
    folder.write("page.html", page);
    folder.write("page", page);
    assert_eq!(folder.run("translate -m model page.html"), translated);
    assert_eq!(folder.run("translate -m model page --format html -o out"), "");
    assert_eq!(folder.read("out"), translated.as_bytes());
    folder.run("translate -m model page.html --format text -o out");
    assert_eq!(folder.lines("out"), ["<p id=a>The <b>dog</b>", "  eats.</p>"]);
    folder.write("catalogue", "msgid \"Le chien mange.\"\nmsgstr \"\"\n");
    assert_eq!(
        folder.run("translate -m model catalogue"),
        "#, fuzzy\nmsgid \"Le chien mange.\"\nmsgstr \"The dog eats.\"\n"
    );
}

#[test]
fn a_document_that_cannot_be_translated_leaves_no_file() {
    let folder = with_model();
    folder.write("bad.po", "msgid \"a\"\nmsgstr \"\"\n\nmsgid \"b\n");
    folder.fails("translate -m model bad.po -o out", 1, "bad.po, line 4");
    folder.fails("translate -m model bad.po --json -o out", 2, "--format text");
    folder.fails("translate -m model bad.po -o bad.po", 2, "is an input");
    folder.write("good.md", "Le chat");
    folder.run("train fr en --tokenized -o tokenized");
    folder.fails("translate -m tokenized good.md -o out", 1, "not trained on raw text");
    assert!(!folder.path("out").exists());
}

#[test]
fn a_catalogue_s_strings_come_back_with_their_own_white_space() {
    let folder = Folder::new();
    let catalogue = |flags: &str, translation: &str| {
        format!("{flags}msgid \"  -a\\tall  rows\\n\"\nmsgstr \"{translation}\"\n")
    };
    folder.write("done.po", catalogue("", "  -a\\ttoutes  lignes\\n"));
    folder.write("empty.po", catalogue("", ""));
    folder.run("train done.po -o model");
    assert_eq!(
        folder.run("translate -m model empty.po"),
        catalogue("#, fuzzy\n", "  -a\\ttoutes  lignes\\n")
    );
}

#[test]
fn json_marks_exact_matches_and_gives_confidence() {
    let folder = with_model();
    folder.write("known", "Le chat dort.");
    folder.write("new", "Le [chat] mange.");
    let (known, new) =
        (folder.json("translate -m model known"), folder.json("translate -m model new"));
    assert!(known["exact_match"] == true && known["confidence"] == 1.0);
    assert!(new["exact_match"] == false && new["confidence"].as_f64().unwrap() < 1.0);
    assert_eq!(
        new["word_confidence"].as_array().unwrap().len(),
        new["tokens"].as_array().unwrap().len()
    );
    assert_eq!(folder.json("translate -m model known --no-exact-matches")["exact_match"], false);
    assert_eq!(folder.run(r"translate -m model new --protect \[\w+\]"), "The [chat] eats.\n");
    folder.fails("translate -m model new --no-protect words", 2, "placeholders");
}

#[test]
fn tags_are_projected_onto_another_translation() {
    let folder = with_model();
    folder.write("tagged", "Le <a href=x>chien</a> mange.\n");
    folder.write("plain", "The dog eats.\n");
    assert_eq!(folder.run("project tagged plain --train fr en"), "The <a href=x>dog</a> eats.\n");
}

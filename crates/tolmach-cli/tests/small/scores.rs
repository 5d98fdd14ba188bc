//! `score`, `compare` and `aer`, beyond their one figure.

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

fn folder_of_systems() -> Folder {
    let folder = Folder::new();
    folder.write("old", "a cat sat up\nno <b>\n");
    folder.write("new<i>", "a cat sat down\nno <b>\n");
    folder.write("other", "one cat sat up\nno\n");
    folder.write("ref", "a cat sat down\nno <b>\n");
    folder.write("src", "جلست قطة\n</div><script>x & y\n");
    folder
}

#[test]
fn a_page_has_the_scores_and_the_marked_sentences() {
    let folder = folder_of_systems();
    let compare = "compare old new<i> other --ref ref --metric wer --trials 200";
    let page = folder.run(&format!("{compare} --source src --html"));
    for part in [
        // One error in six words; resampled, from none in four to two in eight.
        "<bdi>old</bdi><td><b>16.67</b><td>0.00 to 25.00",
        "<b>-16.67</b><td>-25.00 to +0.00",
        r#"<del data-by="1">a</del> cat sat <del data-by="0">up</del>"#,
        "a cat sat <ins>down</ins></p><data class=better value=1.667e1>-16.67</data>",
        "<ins>one</ins> cat sat up</p><data class=worse value=-1.667e1>+16.67</data>",
        "class=same><p>no &lt;b&gt;</p>",
        "<p dir=rtl>جلست قطة</p>",
        "&lt;/div&gt;&lt;script&gt;x &amp; y",
    ] {
        assert!(page.contains(part), "{part} is not in {page}");
    }
    assert!(["<i>", "src=", "href=", "url(", "://"].iter().all(|part| !page.contains(part)));

    folder.write("page.html", "an earlier page");
    let table = folder.run(&format!("{compare} --source src --html page.html"));
    assert_eq!((table, folder.read("page.html")), (folder.run(compare), page.into_bytes()));
}

#[test]
fn a_page_replaces_no_text() {
    let folder = folder_of_systems();
    let before = ["old", "src"].map(|name| folder.read(name));
    folder.fails("compare old other --ref ref --source src --html ./src", 2, "is an input");
    folder.fails("compare --html old new<i> other --ref ref", 2, "put --html last");
    assert_eq!(["old", "src"].map(|name| folder.read(name)), before);

    folder.write("short", "one line\n");
    folder.fails("compare old other --ref ref --source short --html", 1, "short");
    folder.fails("compare old other --ref ref --source src", 2, "--html");
    folder.fails("compare old other --ref ref --html --json", 2, "--json");
}

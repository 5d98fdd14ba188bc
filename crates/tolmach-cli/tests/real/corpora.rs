//! Translators' files, and sentence alignment, on public data.

use std::collections::HashSet;

use crate::common::Folder;

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn each_file_has_the_pairs_that_another_reader_finds_and_trains_a_model() {
    let folder = Folder::new();
    // By Python's ElementTree, and by polib with the plural forms that gettext chooses.
    for (file, pairs) in [
        ("focus-ios.fr.xliff", 258),
        ("focus-ios.ja.xliff", 258),
        ("tico19.en-ar.tmx.gz", 3071),
        ("tico19.en-fr.tmx.gz", 3071),
        ("wtforms.ar.po", 29),
        ("wtforms.fr.po", 40),
        ("wtforms.ja.po", 30),
    ] {
        assert_eq!(
            folder.run(&format!("convert data/formats/{file}")).lines().count(),
            pairs,
            "{file}"
        );
        folder.run(&format!("train data/formats/{file} -o model"));
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn sentences_are_aligned_better_than_by_hunalign_and_nltk() {
    let folder = Folder::new();
    let two_sided = |beads: &str| {
        HashSet::<String>::from_iter(
            beads.lines().filter(|bead| !bead.contains("[]")).map(String::from),
        )
    };
    let gold = two_sided(&folder.lines("data/textberg/dev.gold").join("\n"));
    for (method, least) in [("combined", 0.8), ("length", 0.486)] {
        let found = two_sided(&folder.run(&format!(
            "align-sentences data/textberg/dev.de data/textberg/dev.fr --method {method}"
        )));
        let f1 = 2.0 * found.intersection(&gold).count() as f64 / (found.len() + gold.len()) as f64;
        assert!(f1 >= least, "{method}: {f1}");
    }
}

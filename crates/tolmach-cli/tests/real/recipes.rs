//! The recipes with a neural model. The limits leave room for results that differ between processors.

use crate::common::Folder;
use crate::decoding::bleu;

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_thorough_recipe_gains_on_tatoeba() {
    let folder = Folder::new();
    folder.run(
        "train data/tatoeba/train.ar.gz data/tatoeba/train.en.gz --tokenized --recipe thorough \
         --dev data/tatoeba/dev.ar data/tatoeba/dev.en -o model",
    );
    let bleu = bleu(&folder, "translate -m model data/tatoeba/test.ar", "data/tatoeba/test.en");
    assert!(bleu >= 33.9, "{bleu}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn characters_modernise_old_spelling() {
    for (language, least) in [("german", 88.5), ("icelandic", 87.2), ("slovene", 93.3)] {
        let (folder, data) = (Folder::new(), format!("data/spelling/{language}"));
        folder.run(&format!(
            "train {data}/train.hist {data}/train.norm --characters --dev {data}/dev.hist {data}/dev.norm -o model"
        ));
        let (output, expected) = (
            folder.run(&format!("translate -m model {data}/test.hist")),
            folder.lines(&format!("{data}/test.norm")),
        );
        let right =
            output.lines().zip(&expected).filter(|(found, expected)| found == expected).count();
        let accuracy = 100.0 * right as f64 / expected.len() as f64;
        println!("{language}: {accuracy:.2}");
        assert!(accuracy >= least, "{language}: {accuracy}");
    }
}

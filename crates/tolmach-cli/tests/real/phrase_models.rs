//! The generative phrase model and the block model on public corpora.

use crate::common::Folder;
use crate::decoding::{EUROPARL, bleu, write_short_pairs};

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn em_makes_a_table_peaked() {
    let folder = Folder::new();
    let corpus = "data/moses-small/train-data-clean.fr.gz data/moses-small/train-data-clean.en.gz \
                  --alignment data/moses-small/aligned.grow-diag-final-and.gz --max-length 3";
    folder.run(&format!("phrases extract {corpus} -o heuristic"));
    let report = folder.json(&format!("phrases em {corpus} -o learned"));
    let likelihood = |iteration: usize| report["log_likelihoods"][iteration][1].as_f64().unwrap();
    assert!(
        likelihood(0) < likelihood(1) && likelihood(1) < likelihood(2) && report["capped"] == 0
    );
    let [heuristic, learned] = ["heuristic", "learned"]
        .map(|table| folder.figure(&format!("phrases entropy {table}"), "/tables/0/mean"));
    assert!(learned < 0.7 * heuristic, "{learned} against {heuristic}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn blocks_translate_better_than_words() {
    let folder = Folder::new();
    write_short_pairs(&folder);
    // The block decoder uses neither of these, so they may as well be quick.
    folder.write("quick.toml", "phrases.max_length = 1\nlanguage_model.order = 1");
    let [blocks, words] = [3, 1].map(|length| {
        folder.run(&format!(
            "train {EUROPARL} --alignment data/europarl/moses/aligned.gdfa.gz --config quick.toml \
             --decoder blocks --block-length {length} -o model"
        ));
        bleu(&folder, "translate -m model fr", "en")
    });
    assert!(blocks >= 18.0 && blocks > words + 5.0, "{blocks} against {words}");
}

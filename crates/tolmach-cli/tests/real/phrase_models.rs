//! The generative phrase model on a public corpus.

use crate::common::Folder;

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

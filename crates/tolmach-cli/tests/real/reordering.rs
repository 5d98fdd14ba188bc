//! The reordering models and the tagger on public corpora.

use crate::common::Folder;

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_jump_models_have_the_perplexities_of_a_separate_script() {
    let study = Folder::new()
        .json("jumps data/europarl/moses/giza.A3.final.gz --hold-out-every 50 --word le");
    let figure = |pointer: &str| study.pointer(pointer).unwrap().as_f64().unwrap();
    let columns = [
        "training/perplexity",
        "test/perplexity",
        "test/zerotons",
        "interpolated/weights/0",
        "interpolated/test/perplexity",
    ];
    let expected = [
        [20.8842, 20.5799, 0.0, f64::NAN, 20.5799],
        [19.7223, 19.5744, 13.0, 0.987, 19.6739],
        [14.2081, 15.4490, 3582.0, 0.107, 20.4940],
        [6.5797, 11.0716, 11_520.0, 0.0, 20.5799],
        [3.7436, 10.2776, 13_980.0, 0.0, 20.5799],
    ];
    for (model, row) in expected.into_iter().enumerate() {
        for (column, expected) in columns.iter().zip(row).filter(|(_, value)| !value.is_nan()) {
            let found = figure(&format!("/models/{model}/{column}"));
            assert!((found - expected).abs() < 5e-5, "{model}, {column}: {found}");
        }
    }
    assert!(
        (figure("/samples/0/1") - 0.1570).abs() < 5e-5
            && (figure("/samples/2/1") - 0.2414).abs() < 5e-5
    );
    let [.., proposed, default] = &study["smoothed"].as_array().unwrap()[..] else { panic!() };
    for (model, most) in [(proposed, 19.0), (default, 18.0)] {
        assert!(
            model["test"]["perplexity"].as_f64().unwrap() < most && model["test"]["zerotons"] == 0
        );
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn the_tagger_learns_french() {
    let folder = Folder::new();
    folder.run("tag train data/treebanks/fr_sequoia-ud-train.conllu.gz -o tagger");
    let accuracy = folder
        .figure("tag score -m tagger data/treebanks/fr_sequoia-ud-test.conllu.gz", "/accuracy");
    assert!(accuracy >= 95.0, "{accuracy}");
}

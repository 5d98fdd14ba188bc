//! Files that KenLM wrote, against the scores that it gives.

use std::f64::consts::LN_10;
use std::fs;
use std::path::PathBuf;

use tolmach_core::{LanguageModel, Monitor};
use tolmach_lm::{ArpaSettings, Error, NgramModel, NgramPruner};

fn fixture(name: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "tests/fixtures/kenlm", name].iter().collect()
}

fn assert_scores(model: &NgramModel, expected: &str) {
    let text = fs::read_to_string(fixture("text.txt")).unwrap();
    assert_eq!(text.lines().count(), expected.split(' ').count());
    for (line, expected) in text.lines().zip(expected.split(' ')) {
        let found = model.score_sentence(&Vec::from_iter(line.split(' '))) / LN_10;
        assert!((found - expected.parse::<f64>().unwrap()).abs() < 1e-3, "{line}: {found}");
    }
}

#[test]
fn every_kind_gives_kenlms_scores_also_once_it_is_saved() {
    let folder = tempfile::tempdir().unwrap();
    let (own, arpa) = (folder.path().join("own"), folder.path().join("arpa"));
    let scores = fs::read_to_string(fixture("scores.txt")).unwrap();
    for (name, expected) in scores.lines().map(|line| line.split_once(' ').unwrap()) {
        let model = NgramModel::open(fixture(name)).unwrap();
        assert_scores(&model, expected);
        model.save(&own).unwrap();
        assert_scores(&NgramModel::open(&own).unwrap(), expected);

        assert_eq!(model.can_be_listed(), name.starts_with("trie"));
        if model.can_be_listed() {
            model.save_arpa(&arpa).unwrap();
            assert_scores(&NgramModel::open(&arpa).unwrap(), expected);
        } else {
            assert!(matches!(model.save_arpa(&arpa), Err(Error::OnlyHashes)));
            assert!(NgramPruner::new(&model).is_err());
        }
    }
}

#[test]
fn a_binary_model_predicts_as_its_arpa_file_does() {
    let [arpa, probing, trie] = ["model.arpa", "probing.bin", "trie-array.bin"]
        .map(|name| NgramModel::open(fixture(name)).unwrap());
    let text = fs::read_to_string(fixture("text.txt")).unwrap();
    for words in text.lines().map(|line| Vec::from_iter(line.split(' '))) {
        for start in (0..words.len()).map(|length| &words[..length]) {
            for word in arpa.vocabulary().words() {
                let [expected, others @ ..] = [&arpa, &probing, &trie]
                    .map(|model| model.score_sentence(&[start, &[word]].concat()));
                assert!(
                    others.iter().all(|found| (found - expected).abs() < 1e-3),
                    "{start:?} {word}"
                );
            }
        }
    }
}

#[test]
fn a_file_that_cannot_be_read_says_why() {
    for name in ["probing.bin", "trie.bin"] {
        let whole = fs::read(fixture(name)).unwrap();
        let changed =
            |at: usize, new: &[u8]| [&whole[..at], new, &whole[at + new.len()..]].concat();
        for (bytes, expected) in [
            (whole[..whole.len() / 2].to_vec(), "damaged or cut short"),
            (whole[..whole.len() - 1].to_vec(), "damaged or cut short"),
            (changed(34, b"incomplete"), "not written to the end"),
            (changed(49, b"4"), "another format version"),
            (changed(60, &[0x3F, 0x80, 0, 0]), "another kind of machine"),
            (changed(88, &[17]), "`ArpaSettings::max_order`"),
            (changed(100, &[0]), "without its words"),
            (changed(116, &[0xFF; 8]), "shorter than its header says"),
        ] {
            let model = NgramModel::read_kenlm(
                bytes.into(),
                name,
                &ArpaSettings::default(),
                &Monitor::default(),
            );
            let error = model.unwrap_err().to_string();
            assert!(error.starts_with(name) && error.contains(expected), "{error}");
        }
    }
}

//! Models that go on learning.

use tolmach::Translator;

use crate::common::Folder;
use crate::decoding::bleu;
use crate::localization::{assert_same_structure, bleu_without_tags};
use crate::write_head;

/// What `model` gains on the test set of `help` if it learns each reference after translating it.
pub(crate) fn gain_from_post_editing(folder: &Folder) -> f64 {
    folder.run("translate -m model data/help/test.en -o static");
    let (translator, mut output) = (Translator::open(folder.path("model")).unwrap(), String::new());
    for (source, reference) in
        folder.lines("data/help/test.en").iter().zip(folder.lines("data/help/test.fr"))
    {
        output += &(translator.translate(source).unwrap() + "\n");
        translator.learn(source, &reference).unwrap();
    }
    folder.write("learning", output);
    assert_same_structure(folder, "data/help/test.en", "learning");
    bleu_without_tags(folder, "learning") - bleu_without_tags(folder, "static")
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn post_editing_adapts_a_model_of_parliament_to_software_help() {
    let folder = Folder::new();
    write_head(&folder, "data/europarl-raw/train", "xz", 50_000);
    folder.run(
        "train en fr --updatable --dev data/europarl-raw/dev.en data/europarl-raw/dev.fr -o model",
    );
    let gain = gain_from_post_editing(&folder);
    assert!(gain >= 10.0, "{gain}");
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn learning_half_of_a_corpus_is_within_a_point_of_training_on_it() {
    let folder = Folder::new();
    write_head(&folder, "data/europarl/train", "gz", 25_000);
    for side in ["fr", "en"] {
        let lines = folder.lines(&format!("data/europarl/train.{side}.gz"));
        folder.write(&format!("rest.{side}"), lines[25_000..].join("\n"));
    }
    let flags = "--tokenized --dev data/europarl/dev.fr data/europarl/dev.en";
    folder.run(&format!(
        "train data/europarl/train.fr.gz data/europarl/train.en.gz {flags} -o trained"
    ));
    folder.run(&format!("train fr en {flags} --updatable -o learned"));
    folder.run("learn -m learned rest.fr rest.en -o learned");
    let [trained, learned] = ["trained", "learned"].map(|model| {
        let translate = format!("translate -m {model} data/europarl/test.fr");
        (bleu(&folder, &translate, "data/europarl/test.en"), folder.read(model).len())
    });
    println!("BLEU and bytes: {trained:?} trained, {learned:?} learned");
    assert!(
        learned.0 >= trained.0 - 0.9 && learned.1 <= 2 * trained.1,
        "{learned:?} against {trained:?}"
    );
}

//! Importing and exporting Moses models.

use std::fs;

use tolmach::corpus::Tokenization;
use tolmach::{Error, Monitor, ParallelCorpus, Query, Recipe, Trainer, Translator};

const INI: &str = "\
[distortion-limit]
2

[feature]
UnknownWordPenalty
WordPenalty
Distortion
PhraseDictionaryMemory name=Table num-features=2 path=model/phrases
LexicalReordering type=wbe-msd-backward-fe-allff num-features=3 path=model/order
KENLM path=model/first.arpa order=2
SRILM name=Second path=model/second.arpa

[weight]
WordPenalty0= -0.5
Distortion0= 0.1
Table= 0.2 0.3
LexicalReordering0= 1 1 1
KENLM0= 1
Second= 0.25
";

const PHRASES: &str = "\
bleue ||| blue ||| 0.5 0.25 ||| 0-0
maison ||| home ||| 0.1 0 ||| 0-0
maison ||| house ||| 0.8 0.5 ||| 0-0
";

const ORDER: &str = "bleue ||| blue ||| 0.2 0.1 0.7\nmaison ||| house ||| 0.3 0.6 0.1\n";

const FIRST: &str = "\
\\data\\
ngram 1=6
ngram 2=1

\\1-grams:
-3 <unk>
-99 <s> -0.5
-1 </s>
-1 blue -0.5
-2 home
-1 house

\\2-grams:
-0.25 blue house

\\end\\
";

const SECOND: &str = "\\data\\\nngram 1=3\n\n\\1-grams:\n-2 <unk>\n-99 <s>\n-1 </s>\n\n\\end\\\n";

/// The model above, with `old` replaced in whichever file has it.
fn import(old: &str, new: &str) -> Result<Translator, Error> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("model")).unwrap();
    for (name, text) in [
        ("moses.ini", INI),
        ("model/phrases", PHRASES),
        ("model/order", ORDER),
        ("model/first.arpa", FIRST),
        ("model/second.arpa", SECOND),
    ] {
        fs::write(folder.path().join(name), text.replacen(old, new, 1)).unwrap();
    }
    Translator::import_moses(folder.path().join("moses.ini"))
}

fn exported_and_imported(translator: &Translator) -> Translator {
    let folder = tempfile::tempdir().unwrap();
    translator.export_moses(folder.path(), &Monitor::default()).unwrap();
    Translator::import_moses(folder.path().join("moses.ini")).unwrap()
}

#[test]
fn features_have_the_values_that_moses_defines() {
    let ln = f32::ln;
    let expected = [
        0.0,
        -2.0,
        -3.0,
        ln(0.5 * 0.8),
        ln(0.25 * 0.5),
        0.0,
        ln(0.6),
        ln(0.7),
        (-0.5 - 1.0 - 0.25 - 1.0) * ln(10.0),
        (-2.0 - 2.0 - 1.0) * ln(10.0),
    ];
    let imported = import("", "").unwrap();
    let saved = Translator::from_bytes(&imported.to_bytes()).unwrap();
    for translator in [exported_and_imported(&imported), saved, imported] {
        let answer = translator.answer(&Query::new("maison bleue").n_best(9)).unwrap();
        assert_eq!(answer.texts, ["blue house", "house blue", "blue home", "home blue"]);
        let features = &answer.translations[0].features;
        assert_eq!(features.len(), expected.len());
        assert!(features.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4), "{features:?}");
        assert_eq!(answer.translations[3].features[4], -100.0 + ln(0.25));
        let line = &translator.n_best_lines(7, &answer)[0];
        let names = Vec::from_iter(line.split(' ').filter(|word| word.ends_with('=')));
        assert!(line.starts_with("7 ||| blue house ||| Distortion0= -3 "), "{line}");
        assert_eq!(
            names.concat(),
            "Distortion0=LexicalReordering0=KENLM0=Second=WordPenalty0=Table="
        );
    }
}

#[test]
fn settings_of_the_ini_are_obeyed() {
    for (old, new, expected) in [
        (
            "[distortion-limit]\n2",
            "[distortion-limit]\n0",
            &["house blue rouge", "home blue rouge"][..],
        ),
        (
            "[distortion-limit]\n2",
            "[distortion-limit]\n0\n[drop-unknown]",
            &["house blue", "home blue"],
        ),
    ] {
        let translator = import(old, new).unwrap();
        assert_eq!(
            translator.answer(&Query::new("maison bleue rouge").n_best(9)).unwrap().texts,
            expected
        );
    }
    let limited =
        import("path=model/phrases", "path=model/phrases table-limit=1 # the best").unwrap();
    assert_eq!(limited.answer(&Query::new("maison").n_best(9)).unwrap().texts, ["house"]);
}

#[test]
fn what_is_lacking_or_wrong_is_named_with_its_line() {
    for (old, new, expected) in [
        (
            "Distortion\n",
            "OpSequenceModel path=x\n",
            "line 7: Tolmach lacks the feature `OpSequenceModel`",
        ),
        ("PhraseDictionaryMemory", "PhraseDictionaryCompact", "with the text table"),
        ("wbe-msd", "hier-mslr", "`type=hier-mslr-backward-fe-allff`"),
        ("name=Table", "name=Table input-factor=0,1", "`input-factor=0,1`"),
        ("[distortion-limit]\n2", "[search-algorithm]\n3", "`[search-algorithm] 3`"),
        ("[distortion-limit]\n2", "[ttable-file]", "Moses 1.0"),
        ("Table= 0.2 0.3", "Table= 0.2", "line 16: `Table` needs 2 finite weights"),
        ("Second= 0.25", "", "line 11: `Second` has no line under [weight]"),
        ("model/order", "model/absent", "line 9: there is no file"),
        ("||| 0.8 0.5 |||", "||| 0.8 |||", "phrases, line 3"),
        ("||| 0.8 0.5 |||", "||| 0.8 high |||", "phrases, line 3"),
        ("0.25 ||| 0-0", "0.25 ||| 0-1", "phrases, line 1"),
        ("0.3 0.6 0.1", "0.3 0.6", "order, line 2"),
    ] {
        let error = import(old, new).unwrap_err().to_string();
        assert!(error.contains(expected), "{new}: {error}");
    }
}

#[test]
fn a_trained_model_comes_back_with_its_scores_and_awkward_words() {
    let words = [
        "|",
        "&#124;",
        "|||",
        "[x]",
        "<s>",
        "&lt;s&gt;",
        "</s>",
        "<unk>",
        "&amp;",
        "#",
        "a|b",
        "é",
    ];
    let line = |at: usize, step: usize| {
        [0, 1, 3].map(|next| words[(step * (at + next)) % words.len()]).join(" ")
    };
    let pairs = Vec::from_iter((0..words.len()).map(|at| (line(at, 1), line(at, 5))));
    let mut settings = Recipe::Moses.settings();
    settings.tokenization = Tokenization::Blanks;
    let trained = Trainer::new(settings).train(&ParallelCorpus::from_pairs(pairs.clone())).unwrap();
    let imported = exported_and_imported(&trained);
    assert_eq!(
        (imported.weights(), imported.table().len()),
        (trained.weights(), trained.table().len())
    );
    for (source, _) in &pairs {
        let [ours, theirs] =
            [&trained, &imported].map(|one| one.answer(&Query::new(source)).unwrap());
        assert_eq!(
            (ours.texts, &ours.translations[0].links),
            (theirs.texts, &theirs.translations[0].links)
        );
        assert!((ours.translations[0].score - theirs.translations[0].score).abs() < 1e-4);
    }
}

//! What `translate`, `tune`, `import` and `export` offer.

use serde_json::json;

use crate::common::Folder;

const PAIRS: &str = "\
Le chat dort. ||| The cat sleeps.
Le chien dort. ||| The dog sleeps.
Le chien dort. ||| The hound sleeps.
Le chien dort. ||| The dog sleeps.
Le chat mange. ||| The cat eats.
Un chat joue. ||| A cat plays.
Marie voit le chien. ||| Marie sees the dog.
Paul voit le chat. ||| Paul sees the cat.
";

fn with_model(flags: &str) -> Folder {
    let folder = Folder::new();
    folder.write("pairs", PAIRS);
    folder.write("text", "Le chien mange.\n");
    folder.run(&format!("train pairs -o model {flags}"));
    folder
}

fn fields(list: &str, index: usize) -> Vec<&str> {
    list.lines().map(|line| line.split(" ||| ").nth(index).unwrap()).collect()
}

#[test]
fn every_decoder_translates_every_line() {
    for channel in ["ibm3", "ibm4"] {
        let folder = with_model(&format!("--decoder word-stack --channel {channel}"));
        folder.write("text", format!("Le chien dort.\n\nZoé\n{}", "Le chat mange. ".repeat(70)));
        for decoder in ["stack", "greedy", "word-stack", "word-stack --exact 4", "word-greedy"] {
            let output =
                folder.run(&format!("translate -m model text --pop-limit 40 --decoder {decoder}"));
            let lines = Vec::from_iter(output.lines());
            assert_eq!(lines[..3], ["The dog sleeps.", "", "Zoé"], "{decoder}, {channel}");
            assert_eq!(lines[3].matches("eats").count(), 70, "{decoder}, {channel}");
        }
    }
}

#[test]
fn n_best_lists_are_written_under_either_spelling_of_the_flags() {
    let folder = with_model("");
    let all = folder.run("translate -m model text --n-best 3");
    assert_eq!(fields(&all, 1), ["The dog eats."; 3]);
    let ours = "--n-best 2 --distinct --n-best-file ours --distortion-limit 0 --pop-limit 50";
    assert_eq!(folder.run(&format!("translate -m model text {ours}")), "The dog eats.\n");
    folder
        .run("translate -f model -i text -dl 0 -s 50 -n-best-list theirs 2 distinct -threads all");
    assert_eq!(folder.lines("ours"), folder.lines("theirs"));
    assert_eq!(fields(&folder.lines("ours").join("\n"), 1), ["The dog eats.", "The hound eats."]);
}

#[test]
fn a_translation_says_how_it_came_about() {
    let folder = with_model("");
    let answer = folder.json("translate -m model text");
    assert_eq!(answer["source"], json!(["Le", "chien", "mange", "."]));
    assert_eq!(answer["links"], json!([[0, 0], [1, 1], [2, 2], [3, 3]]));
    assert_eq!(answer["features"]["word-penalty"], json!([-4.0]));
    assert_eq!(answer["segments"].as_array().unwrap().last().unwrap()["target"][1], 4);

    let explanation = folder.run("translate -m model text --explain");
    let total = format!("{:.3}", answer["score"].as_f64().unwrap());
    assert!(explanation.contains("runner-up: the hound eats ."), "{explanation}");
    assert!(explanation.lines().any(|line| line.contains("total") && line.contains(&total)));

    let trace = folder.run("translate -m model text --decoder greedy --trace");
    assert!(trace.starts_with("Start") && trace.ends_with("the dog eats .\n\n"), "{trace}");
}

#[test]
fn terms_are_forced_and_spans_left_alone() {
    let folder = with_model("");
    folder.write("terms", "\"chien\"\t\"Great Dane\"\nle chat ||| the tom-cat\nMarie\n");
    folder.write("text", "Le chien mange.\nLe chat voit {le  chien}.\nMarie dort.\n");
    for decoder in ["stack", "greedy"] {
        assert_eq!(
            folder.run(&format!(
                "translate -m model text --glossary terms --keep [{{].*?[}}] --decoder {decoder}"
            )),
            "The Great Dane eats.\nThe tom-cat sees {le  chien}.\nMarie sleeps.\n"
        );
    }
    folder.write("text", "<p>Le <b>chien</b> mange.</p>\n<i>%s</i> dort.\n");
    assert_eq!(
        folder.run("translate -m model text --keep <.*?> --keep %s"),
        "<p>The <b>dog</b> eats.</p>\n<i>%s</i> sleeps.\n"
    );
    folder.write("text", "Le chat dort bien 24 heures.\n");
    assert_eq!(
        folder.run("translate -m model text --unknown-words drop -dl 0"),
        "The cat sleeps 24.\n"
    );
}

#[test]
fn what_was_typed_is_completed() {
    let folder = with_model("");
    let typed = ["", "The ho", "the  hound ", "The poodle ", "T"];
    folder.write("text", typed.map(|typed| format!("Le chien mange.\t{typed}\n")).concat());
    assert_eq!(
        folder.run("translate -m model text --complete"),
        "The dog eats.\nThe hound eats.\nthe  hound eats.\nThe poodle eats.\nThe dog eats.\n"
    );
}

#[test]
fn least_risk_prefers_what_the_others_agree_with() {
    let folder = Folder::new();
    let targets = ["p q r s", "p q r s", "a b c d", "a b c e", "a b c f"];
    folder.write("pairs", targets.map(|target| format!("x ||| {target}\n")).concat());
    folder.write("links", "0-0 0-1 0-2 0-3\n".repeat(5));
    folder.write("text", "x");
    folder.run("train pairs --tokenized --alignment links -o model");
    assert_eq!(folder.run("translate -m model text --mbr --mbr-scale 100"), "p q r s\n");
    assert!(folder.run("translate -m model text --mbr --mbr-scale 0").starts_with("a b c"));
}

#[test]
fn tuning_learns_what_the_references_prefer() {
    let folder = with_model("");
    folder.write("fr", "Le chien mange.\nLe chien joue.\n\nPaul voit le chien.\n");
    folder.write("en", "The hound eats.\nThe hound plays.\n\nPaul sees the hound.\n");
    folder.write("other", "It eats.\nIt plays.\n\n\n");
    for optimizer in ["mira", "mert", "simplex"] {
        let tuned =
            folder.json(&format!("tune -m model fr other en -o tuned --optimizer {optimizer}"));
        assert!(tuned["score"].as_f64() > tuned["history"][0].as_f64(), "{optimizer}: {tuned}");
        assert_eq!(folder.run("translate -m tuned text"), "The hound eats.\n", "{optimizer}");
    }
    folder.run("train pairs --recipe moses -o model");
    folder.run("tune -m model fr en -o tuned --optimizer mert --seed 2");
    folder.run("train pairs --recipe moses --dev fr en -o at-once --optimizer mert --seed 2");
    assert!(folder.read("tuned") == folder.read("at-once"));
}

#[test]
fn an_exported_model_is_read_directly_or_imported() {
    let folder = with_model("--tokenized");
    folder.run("export -m model -o moses");
    std::fs::rename(folder.path("moses"), folder.path("moved")).unwrap();
    folder.run("import moved/moses.ini -o imported");
    for model in ["model", "moved/moses.ini", "imported"] {
        assert_eq!(folder.run(&format!("translate -m {model} text")), "The dog eats.\n");
    }
}

#[test]
fn what_cannot_be_done_is_explained() {
    let (folder, words) = (with_model(""), with_model("--decoder word-greedy"));
    let model = folder.read("model");
    folder.write("twice", "chien\tdog\nchien\thound\n");
    folder.write("csv", "chien,dog\nchat,cat\n");
    folder.write("blank", "\n");
    for (arguments, code, message) in [
        ("translate -m model text --decoder word-stack", 1, "--decoder word-stack"),
        ("translate -m model text --trace", 1, "cannot trace"),
        ("translate -m model text --exact", 2, "--exact needs"),
        ("translate -m model text --glossary twice", 1, "twice, line 2"),
        ("translate -m model text --glossary csv", 1, "Save the glossary with tabs"),
        ("translate -m model text --keep (", 2, "unclosed group"),
        ("translate -m model text --n-best 2 --n-best-file text", 2, "text is an input"),
        ("tune -m model text pairs -o model", 1, "pairs has 8"),
        ("tune -m model blank blank -o model", 1, "no sentence"),
        ("tune -m model text text -o model --fix typo", 1, "`typo`"),
        ("import pairs -o model", 1, "pairs, line 1: expected a section"),
    ] {
        folder.fails(arguments, code, message);
        assert!(folder.read("model") == model, "{arguments}");
    }
    words.fails("translate -m model text --keep chien", 1, "cannot force");
}

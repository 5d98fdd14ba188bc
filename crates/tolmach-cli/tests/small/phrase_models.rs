//! `train --phrase-model`, `train --decoder blocks`, and the commands `phrases` and `blocks`.

use crate::common::Folder;

const NOUNS: [(&str, &str); 4] =
    [("chat", "cat"), ("chien", "dog"), ("cheval", "horse"), ("lapin", "rabbit")];
const VERBS: [(&str, &str); 3] = [("dort", "sleeps"), ("mange", "eats"), ("joue", "plays")];

/// Every noun with every verb, but for a rabbit that plays.
fn with_corpus() -> Folder {
    let (folder, mut files) = (Folder::new(), <[String; 3]>::default());
    for (noun, verb) in NOUNS.iter().flat_map(|noun| VERBS.map(|verb| (noun, verb))).take(11) {
        for (article, own) in [("Le", "The"), ("Un", "A")] {
            files[0] += &format!("{article} {} {} .\n", noun.0, verb.0);
            files[1] += &format!("{own} {} {} .\n", noun.1, verb.1);
            files[2] += "0-0 1-1 2-2 3-3\n";
        }
    }
    files[0] += "chat\n";
    files[1] += "tomcat\n";
    files[2] += "0-0\n";
    ["fr", "en", "links"].into_iter().zip(files).for_each(|(name, text)| folder.write(name, text));
    folder.write("new.fr", "Le lapin joue .\n");
    folder
}

#[test]
fn every_phrase_model_translates_and_has_a_table_of_its_own() {
    let (folder, mut seen) = (with_corpus(), Vec::new());
    for flags in [
        "--phrase-model heuristic",
        "--phrase-model em",
        "--phrase-model interpolated",
        "--phrase-model interpolated --em-weight 0.1",
        "--phrase-model non-uniform",
        "--phrase-model smoothed",
        "--phrase-model every-iteration",
        "--phrase-model filled,leave-one-out",
        "--smoothing kneser-ney",
        "--smoothing good-turing",
        "--min-count 2",
    ] {
        folder.run(&format!("train fr en --tokenized --alignment links -o model {flags}"));
        assert_eq!(folder.run("translate -m model new.fr"), "The rabbit plays .\n", "{flags}");
        let table = ["chat", "chat dort"]
            .map(|phrase| folder.run(&format!("phrases lookup model {phrase} --json")));
        assert!(!seen.contains(&table), "{flags}");
        seen.push(table);
    }
    let train = "train fr en -o model";
    folder.fails(&format!("{train} --phrase-model em,filled"), 2, "choose one");
    folder.fails(
        &format!("{train} --phrase-model leave-one-out,every-iteration"),
        2,
        "cannot interpolate",
    );
    folder.fails(&format!("{train} --phrase-model interpolated --em-weight 2"), 2, "from 0 to 1");
    folder.fails(&format!("{train} --pairing all"), 2, "--decoder blocks");
}

#[test]
fn tables_are_learned_measured_and_mixed() {
    let folder = with_corpus();
    folder.run("phrases extract fr en --alignment links --max-length 3 -o heuristic");
    let report = folder.json("phrases em fr en --alignment links --iterations 2 --gzip -o learned");
    assert!(
        report["pairs"] == 23
            && report["unsegmented"] == 0
            && report["log_likelihoods"][1].is_array()
    );

    let tomcat = |table: &str| {
        let found = folder.json(&format!("phrases lookup {table} chat"));
        found.as_array().unwrap().iter().find(|row| row["target"] == "tomcat").unwrap()["probability"].as_f64().unwrap()
    };
    folder.run("phrases interpolate heuristic learned/phrase-table.gz --weight 0.25 -o mixed");
    assert!((tomcat("heuristic") - 1.0 / 7.0).abs() < 1e-5 && tomcat("learned") > 0.2);
    assert!((tomcat("mixed") - 0.75 * tomcat("heuristic") - 0.25 * tomcat("learned")).abs() < 1e-5);

    let entropy = folder.json("phrases entropy heuristic learned --svg bars.svg --show 1");
    assert!(
        entropy["tables"][0]["phrases"][0]["phrase"] == "."
            && entropy["tables"][1]["mean"].as_f64() > Some(0.0)
    );
    assert!(folder.read("bars.svg").starts_with(b"<svg"));
    folder.fails("phrases interpolate heuristic mixed -o heuristic/phrase-table", 2, "is an input");
    folder.fails("phrases interpolate heuristic mixed --weight 2 -o more", 2, "from 0 to 1");
    folder.fails("phrases entropy fr", 1, "fr, line 1");
}

#[test]
fn one_block_model_translates_raw_text_both_ways() {
    let folder = with_corpus();
    for name in ["fr", "en", "new.fr"] {
        folder.write(name, String::from_utf8(folder.read(name)).unwrap().replace(" .", "."));
    }
    folder.write("new.en", "A rabbit plays.\n");
    folder.write("cognates", "lapin\trabbit\n");
    for flags in ["", "--pairing all --adhesion local --cognates cognates", "--block-length 1"] {
        folder.run(&format!("train fr en --decoder blocks -o model {flags}"));
        assert_eq!(folder.run("translate -m model new.fr"), "The rabbit plays.\n", "{flags}");
        assert_eq!(
            folder.run("translate -m model new.en --decoder reverse-blocks"),
            "Un lapin joue.\n",
            "{flags}"
        );
    }
    folder.run("tune -m model en fr --decoder reverse-blocks --rounds 1 -o model");
    assert_eq!(folder.run("translate -m model new.fr"), "The rabbit plays.\n");
    assert_eq!(folder.json("blocks lookup -m model --reverse rabbit")[0]["target"], "lapin");
    folder.run("blocks export -m model -o table");
    assert_eq!(folder.json("phrases lookup table lapin")[0]["target"], "rabbit");

    folder.run("train fr en -o model");
    folder.fails("translate -m model new.fr --decoder blocks", 1, "--decoder blocks");
    folder.fails("blocks export -m model -o table", 1, "--decoder blocks");
}

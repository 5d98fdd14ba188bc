//! `train --reordering`, and the commands around it: `jumps`, `distortion`, `tag` and `compare`.

use crate::common::Folder;

const ALL: &str =
    "linear,future,polynomial,counts,jump,gaussian,lexical,hierarchical,discriminative,pairwise";

/// Adjectives follow their nouns in the source and precede them in the target, but verbs follow in
/// both. With a language model of order 1, only a reordering model can know.
fn with_corpus() -> Folder {
    let (folder, mut files) = (Folder::new(), <[String; 5]>::default());
    for number in 0..240 {
        let (noun, other) = (number % 7, number % 5);
        let (kind, tag, links) =
            [("a", "ADJ", "0-0 1-2 2-1 3-3"), ("v", "VERB", "0-0 1-1 2-2 3-3")][number % 2];
        let mut target = [format!("N{noun}"), format!("{kind}{other}").to_uppercase()];
        target.rotate_left(usize::from(kind == "a"));
        let words = [
            ("le", "DET"),
            (&format!("n{noun}"), "NOUN"),
            (&format!("{kind}{other}"), tag),
            (".", "PUNCT"),
        ];
        files[0] += &(words.map(|(word, _)| word).join(" ") + "\n");
        files[1] += &format!("THE {} {} .\n", target[0], target[1]);
        files[2] += &format!("{links}\n");
        files[3] += &(words.map(|(word, tag)| format!("{word}|{tag}")).join(" ") + "\n");
        files[4].extend(
            (1..)
                .zip(words)
                .map(|(id, (word, tag))| format!("{id}\t{word}\t_\t{tag}\t_\t_\t_\t_\t_\t_\n")),
        );
        files[4].push('\n');
    }
    ["fr", "en", "links", "tagged", "bank"]
        .into_iter()
        .zip(files)
        .for_each(|(name, text)| folder.write(name, text));
    folder.write("words.toml", "[phrases]\nmax_length = 1\n[language_model]\norder = 1");
    folder.write("text", "le n1 a2 .\nle n1 v2 .\n");
    folder
}

const TRAIN: &str = "en --tokenized --recipe moses --alignment links --config words.toml -o model";

#[test]
fn only_the_models_that_know_words_can_tell_adjectives_from_verbs() {
    let folder = with_corpus();
    for name in ALL.split(',').chain([ALL]) {
        folder.run(&format!("train fr {TRAIN} --reordering {name} --dev fr en --optimizer mert"));
        let knows_words =
            [ALL, "jump", "lexical", "hierarchical", "discriminative", "pairwise"].contains(&name);
        for decoder in ["stack", "greedy"] {
            let output = folder.run(&format!("translate -m model text --decoder {decoder}"));
            assert_eq!(
                output == "THE A2 N1 .\nTHE N1 V2 .\n",
                knows_words,
                "{name}, {decoder}: {output}"
            );
        }
    }
    folder.write("text", format!("\nnew\n{}", "le n1 v2 . ".repeat(300)));
    assert_eq!(
        folder.run("translate -m model text --pop-limit 10").split_whitespace().count(),
        1201
    );
    folder.fails(
        "export -m model -o moses",
        1,
        "Moses lacks its feature `hierarchical-reordering`",
    );
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let folder = with_corpus();
    for threads in [1, 3] {
        folder
            .run(&format!("train fr en --reordering {ALL} --threads {threads} -o model{threads}"));
    }
    assert!(folder.read("model1") == folder.read("model3"));
}

#[test]
fn tags_come_from_a_tagger_or_with_the_text() {
    let folder = with_corpus();
    folder.run("tag train bank -o tagger");
    assert_eq!(folder.figure("tag score -m tagger bank", "/accuracy"), 100.0);
    assert_eq!(folder.run("tag text -m tagger fr").into_bytes(), folder.read("tagged"));

    folder.run(&format!("train fr {TRAIN} --reordering discriminative --tagger tagger"));
    folder.write("text", "le n1 a9 .\nle n1 v9 .\n");
    assert_eq!(folder.run("translate -m model text"), "THE a9 N1 .\nTHE N1 v9 .\n");

    folder
        .run(&format!("train tagged {TRAIN} --reordering discriminative --tagged --dev tagged en"));
    folder.write("more", "le|DET n1|NOUN x|y|ADJ .|PUNCT\nle|DET n1|NOUN x|y|VERB .|PUNCT\n");
    assert_eq!(folder.run("translate -m model more"), "THE x|y N1 .\nTHE N1 x|y .\n");
    folder.fails("translate -m model text", 1, "`le` has no tag");
    folder.fails(&format!("train fr {TRAIN} --tagged"), 1, "source line 1: `le` has no tag");
}

#[test]
fn a_words_curves_show_where_it_moves() {
    let folder = with_corpus();
    folder.run(&format!("train fr {TRAIN} --reordering future,discriminative"));
    // After the adjective the translation goes back one word, which is class 3.
    let back = |word: &str| folder.figure(&format!("distortion -m model {word}"), "/outbound/1/3");
    assert!(back("a1") > back("v1") + 1.0);
    folder.run("distortion -m model a1 -o curves.svg");
    assert!(folder.read("curves.svg") == folder.run("distortion -m model a1").into_bytes());
    folder.run(&format!("train fr {TRAIN}"));
    folder.fails("distortion -m model a1", 1, "--reordering future,discriminative");
}

#[test]
fn jumps_are_read_from_links_or_an_a3_file_and_can_seed_an_aligner() {
    let folder = with_corpus();
    let study = folder.json("jumps fr en --alignment links --hold-out-every 5 --word a2");
    assert_eq!(study["models"][0]["training"]["links"], 4 * 144);
    assert_eq!([&study["samples"][0][1], &study["samples"][3][1]], [0.75, 1.0]);

    // Model 1 alone cannot tell `le` from `.`, so the seed's one jump of +3 decides.
    folder.write(
        "seed",
        "# Sentence pair (1)\nw x y z\nNULL ({ }) a ({ 4 }) b ({ }) c ({ }) d ({ })\n",
    );
    for direction in ["forward", "reverse"] {
        let align =
            |flags: &str| folder.run(&format!("align fr en --direction {direction} {flags}"));
        let seeded = align("--model ibm1 --jumps seed --save seeded");
        assert!(!align("--model ibm1").contains("0-3") && seeded.matches("0-3").count() == 240);
        assert_eq!(align("--load seeded"), seeded);
    }
    folder.write("a3", folder.run("align fr en --format a3"));
    assert_eq!(folder.json("jumps a3"), folder.json("jumps fr en"));
    assert!(folder.run("jumps a3").contains("Interpolated with Model 1"));
}

#[test]
fn a_clear_difference_is_significant_and_none_is_not() {
    let folder = with_corpus();
    folder.write("worse", folder.lines("en").join("\n").replace("N1", "x"));
    let systems = &folder.json("compare worse en worse --ref en --trials 999")["bleu"]["systems"];
    assert_eq!([&systems[0]["p_value"], &systems[0]["bootstrap_p_value"]], [0.001, 0.001]);
    assert_eq!([&systems[1]["p_value"], &systems[1]["difference"]], [1.0, 0.0]);
    assert!(systems[0]["interval"][0].as_f64() > Some(0.0));
}

#[test]
fn what_cannot_be_done_is_explained() {
    let folder = with_corpus();
    folder.write("degree.toml", "[reordering]\ndegree = 0");
    folder.write("a3", folder.run("align fr en --format a3"));
    for (arguments, code, message) in [
        ("train fr en -o model --reordering lexcal", 2, "`lexical`"),
        ("train fr en -o model --config degree.toml", 2, "degree"),
        ("train fr en -o model --tagged", 2, "--tokenized"),
        ("train fr en -o model --tagger bank", 1, "bank is not a Tolmach model"),
        ("jumps text text", 1, "the training pairs have no links"),
        ("jumps a3 --hold-out-every 2", 2, "--hold-out-every"),
        ("align fr en --jumps links", 1, "expected an A3 file"),
        ("align fr en --jumps a3 --model diagonal", 1, "starts with ibm1"),
        ("tag train fr -o tagger", 1, "fr, line 1: a word of CoNLL-U"),
        ("compare en text --ref en", 1, "text has 2"),
        ("compare en en --ref en --trials 0", 2, "trials"),
    ] {
        folder.fails(arguments, code, message);
    }
}

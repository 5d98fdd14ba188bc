//! From files as people have them to a corpus: converting, cleaning, tokenising, aligning sentences.

use crate::common::Folder;

#[test]
fn a_corpus_survives_every_conversion_and_trains_the_same_model() {
    let folder = Folder::new();
    folder.write("fr", "Le chat <script> dort.\n=Le chien & dort.\n\"Le chat\" mange.\n");
    folder.write("en", "The cat <script> sleeps.\n=The dog & sleeps.\n\"The cat\" eats.\n");
    folder.fails("convert fr en -o memory.tmx", 2, "--source-lang");
    folder.run("convert fr en --source-lang fr --target-lang en -o memory.tmx.gz");
    folder.run("convert memory.tmx.gz -o table.tsv");
    folder.run("convert table.tsv --columns 2,1 -o back.en back.fr");
    assert!(
        folder.read("back.fr") == folder.read("fr") && folder.read("back.en") == folder.read("en")
    );
    assert!(
        !folder.lines("memory.tmx.gz").concat().contains("<script>")
            && folder.lines("table.tsv")[1].starts_with("'=")
    );

    folder.run("train fr en --source-lang fr --target-lang en -o expected");
    for (corpus, flags) in
        [("memory.tmx.gz", ""), ("table.tsv", "--source-lang fr --target-lang en --columns 1,2")]
    {
        folder.run(&format!("train {corpus} {flags} -o model"));
        assert!(folder.read("model") == folder.read("expected"));
        assert_eq!(folder.run(&format!("align {corpus}")), folder.run("align fr en"));
    }
    folder.fails("convert table.tsv -o table.tsv", 2, "is an input");
    folder.fails("convert -o out.tsv fr table.tsv", 2, "give the input before -o");
    folder.fails("train memory.tmx.gz memory.tmx.gz -o model", 1, "holds both sides");
    folder.fails("convert table.tsv -o out.po", 2, "PO cannot be written");
}

#[test]
fn cleaning_says_what_went_and_why() {
    let folder = Folder::new();
    let sentence = |side: &str, seed: usize| {
        Vec::from_iter(
            [seed % 11, 11 + seed % 13, 24 + seed % 17, 41 + seed % 19]
                .map(|word| format!("{side}{word}")),
        )
        .join(" ")
    };
    let mut rows = Vec::from_iter(
        (0..1200).map(|seed| format!("{}\t{}", sentence("f", seed), sentence("e", seed))),
    );
    rows.extend([
        "f1\t".to_owned(),
        format!("{0}\t{0}x", "f1 ".repeat(201)),
        format!("f1\t{}", "e1 ".repeat(10)),
        "Same text\tsame  text".to_owned(),
        rows[5].to_uppercase(),
        format!("{}\t{}", sentence("f", 1), sentence("e", 2)),
    ]);
    folder.write("corpus.tsv", rows.join("\n"));
    folder.fails("clean absent.tsv --min-score 2", 2, "from 0 to 1");
    folder.fails("clean absent.tsv --max-ratio NaN", 2, "at least 1");
    let counts = folder.json("clean corpus.tsv --report removed -o clean.fr clean.en");
    assert!(
        counts["kept"] == 1200
            && counts["removed"]["misaligned"] == 1
            && folder.lines("clean.en").len() == 1200
    );
    let reasons = Vec::from_iter(
        folder
            .lines("removed")
            .iter()
            .map(|line| line.split('\t').take(2).collect::<Vec<_>>().join(" ")),
    );
    assert_eq!(
        reasons.join(", "),
        "1201 empty, 1202 too-long, 1203 ratio, 1204 untranslated, 1205 duplicate, 1206 misaligned"
    );
    assert_eq!(
        folder
            .run("clean corpus.tsv --min-score 0 --keep-duplicates --keep-untranslated")
            .lines()
            .count(),
        1203
    );
}

#[test]
fn two_documents_become_beads_or_pairs() {
    let folder = Folder::new();
    folder.write(
        "fr",
        "Paul est né en 1950 à Lyon. Il a trois enfants.\nSa maison de Marseille date de 1820.\n",
    );
    folder.write("en", "Paul was born in 1950 in Lyon, and has three children. His house in Marseille dates from 1820.\n");
    folder.write("empty", "");
    assert_eq!(folder.run("align-sentences fr en"), "[0, 1]:[0]\n");
    assert_eq!(folder.run("align-sentences fr empty --scores"), "[0]:[]:1.000\n[1]:[]:1.000\n");
    assert_eq!(folder.run("align-sentences fr en --split"), "[0, 1]:[0]\n[2]:[1]\n");
    let pairs = folder.run("align-sentences fr en --split --to tsv");
    assert!(pairs.ends_with(
        "children.\nSa maison de Marseille date de 1820.\tHis house in Marseille dates from 1820.\n"
    ));
    folder.fails("align-sentences fr en --min-confidence 50", 2, "from 0 to 1");
    assert_eq!(folder.run("split-sentences fr").lines().count(), 3);
}

#[test]
fn text_is_tokenised_and_put_back() {
    let folder = Folder::new();
    let text = "Mr. Lee's 1,000 \"%s\" cost {price}, don't they?\n";
    folder.write("raw", text);
    assert_eq!(
        folder.run("tokenize raw"),
        "Mr . Lee 's 1,000 \" %s \" cost {price} , don 't they ?\n"
    );
    let moses = "Mr. Lee &apos;s 1,000 &quot; % s &quot; cost { price } , don &apos;t they ?\n";
    assert_eq!(folder.run("tokenize raw --moses en"), moses);
    for flags in ["", "--characters"] {
        folder.write("tokens", folder.run(&format!("tokenize raw {flags}")));
        assert_eq!(folder.run(&format!("detokenize tokens {flags}")), text);
    }
}

#[test]
fn a_character_model_transliterates_words_that_it_has_not_seen() {
    let folder = Folder::new();
    let names = "Анна\tAnna\nИван\tIvan\nНина\tNina\nМарина\tMarina\nИрина Ким\tIrina Kim\nВера\tVera\nМария\tMaria\nВарвара Ни\tVarvara Ni\n";
    folder.write("names.tsv", names);
    folder.write("new", "Нирвана Мира\n");
    folder.run("train names.tsv --characters -o model");
    assert_eq!(folder.run("translate -m model new"), "Nirvana Mira\n");
}

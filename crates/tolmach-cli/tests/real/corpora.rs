//! Translators' files, and sentence alignment, on public data.

use std::collections::HashSet;

use crate::common::Folder;

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn each_file_has_the_pairs_that_another_reader_finds_and_trains_a_model() {
    let folder = Folder::new();
    // By Python's ElementTree, and by polib with the plural forms that gettext chooses.
    for (file, pairs) in [
        ("focus-ios.fr.xliff", 258),
        ("focus-ios.ja.xliff", 258),
        ("tico19.en-ar.tmx.gz", 3071),
        ("tico19.en-fr.tmx.gz", 3071),
        ("wtforms.ar.po", 29),
        ("wtforms.fr.po", 40),
        ("wtforms.ja.po", 30),
    ] {
        assert_eq!(
            folder.run(&format!("convert data/formats/{file}")).lines().count(),
            pairs,
            "{file}"
        );
        folder.run(&format!("train data/formats/{file} -o model"));
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn sentences_are_aligned_better_than_by_hunalign_and_nltk() {
    let folder = Folder::new();
    let two_sided = |beads: &str| {
        HashSet::<String>::from_iter(
            beads.lines().filter(|bead| !bead.contains("[]")).map(String::from),
        )
    };
    let gold = two_sided(&folder.lines("data/textberg/dev.gold").join("\n"));
    for (method, least) in [("combined", 0.8), ("length", 0.486)] {
        let found = two_sided(&folder.run(&format!(
            "align-sentences data/textberg/dev.de data/textberg/dev.fr --method {method}"
        )));
        let f1 = 2.0 * found.intersection(&gold).count() as f64 / (found.len() + gold.len()) as f64;
        assert!(f1 >= least, "{method}: {f1}");
    }
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn cleaning_finds_nine_in_ten_planted_misalignments_and_keeps_the_rest() {
    let folder = Folder::new();
    for ([source, target], count) in [
        (["europarl-raw/train.fr.xz", "europarl-raw/train.en.xz"], 50_000),
        (["tanaka/train.ja.gz", "tanaka/train.en.gz"], 49_999),
        (["news-ru/train.en.gz", "news-ru/train.ru.gz"], 23_798),
    ] {
        let [sources, targets] = [source, target].map(|name| folder.lines(&format!("data/{name}")));
        let is_planted = |pair: &usize| pair.is_multiple_of(10);
        let targets = (0..count).map(|pair| &targets[pair + usize::from(is_planted(&pair))][..]);
        folder.write("source", sources[..count].join("\n"));
        folder.write("target", Vec::from_iter(targets).join("\n"));
        let flags = if source.starts_with("tanaka") { "--tokenized" } else { "" };
        folder.run(&format!("clean source target {flags} -o kept.tsv --report removed"));
        let rows = folder.lines("removed");
        let rows = rows.iter().map(|row| row.split_once('\t').unwrap());
        let (planted, good): (Vec<_>, Vec<_>) =
            rows.partition(|(line, _)| is_planted(&(line.parse::<usize>().unwrap() - 1)));
        let lost = good.iter().filter(|(_, rest)| rest.starts_with("misaligned")).count();
        let [caught, lost] =
            [planted.len() as f64 / 0.1, lost as f64 / 0.9].map(|own| own / count as f64);
        println!("{source}: caught {caught:.3}, lost {lost:.4}");
        assert!(caught >= 0.9 && lost <= 0.02, "{source}: {caught}, {lost}");
    }
}

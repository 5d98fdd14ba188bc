//! Software help with tags, and gettext catalogues.

use std::collections::HashMap;
use std::fs;
use std::process::Command;

use tolmach::core::composed;
use tolmach::io::po::{Entry, Parser};

use crate::common::Folder;
use crate::learning::gain_from_post_editing;

/// Its start tag, its parents' start tags, and its words.
type Element<'a> = (&'a str, Vec<&'a str>, String);

/// A line without its tags, and its elements. They must nest.
fn elements(line: &str) -> (String, Vec<Element<'_>>) {
    let (mut plain, mut open, mut elements) =
        (String::new(), Vec::<(&str, usize)>::new(), Vec::new());
    for (index, piece) in line.split(['<', '>']).enumerate() {
        match piece.strip_prefix('/') {
            _ if index % 2 == 0 => plain += piece,
            None => open.push((piece, plain.len())),
            Some(name) => {
                let (tag, start) = open.pop().filter(|(tag, _)| tag.starts_with(name)).expect(line);
                elements.push((
                    tag,
                    open.iter().map(|parent| parent.0).collect(),
                    words(&plain[start..]),
                ));
            }
        }
    }
    assert!(open.is_empty(), "{line}");
    elements.sort();
    (plain, elements)
}

/// In small letters, with one space on each side of each.
fn words(text: &str) -> String {
    let text = text.to_lowercase();
    let words =
        text.split(|letter: char| !letter.is_alphanumeric()).filter(|word| !word.is_empty());
    words.fold(" ".to_owned(), |joined, word| joined + word + " ")
}

/// Checks that each line of `output` has the elements of the same line of `source`.
pub(crate) fn assert_same_structure(folder: &Folder, source: &str, output: &str) {
    let (sources, outputs) = (folder.lines(source), folder.lines(output));
    assert_eq!(sources.len(), outputs.len());
    for (source, output) in sources.iter().zip(&outputs) {
        let [source, output] = [source, output]
            .map(|line| Vec::from_iter(elements(line).1.into_iter().map(|own| (own.0, own.1))));
        assert_eq!(source, output);
    }
}

/// Of the reference's elements whose words are in `output` and are not the whole line, the share that
/// lie around exactly those words.
fn share_placed(folder: &Folder, output: &str) -> f64 {
    let (mut placed, mut total) = (0.0, 0.0);
    for (output, reference) in folder.lines(output).iter().zip(folder.lines("data/help/test.fr")) {
        let ((plain, found), (whole, expected)) = (elements(output), elements(&reference));
        for (tag, _, own) in
            expected.iter().filter(|own| words(&plain).contains(&own.2) && own.2 != words(&whole))
        {
            total += 1.0;
            placed += f64::from(found.iter().any(|other| other.0 == *tag && other.2 == *own));
        }
    }
    println!("{output}: {placed} of {total} tags are placed as in the reference");
    placed / total
}

/// Of a translation of the test set of `help`. It leaves the references, without tags, in `reference`.
pub(crate) fn bleu_without_tags(folder: &Folder, output: &str) -> f64 {
    for (name, plain) in [(output, "plain"), ("data/help/test.fr", "reference")] {
        folder.write(
            plain,
            String::from_iter(folder.lines(name).iter().map(|line| elements(line).0 + "\n")),
        );
    }
    let bleu = folder.figure("score plain reference", "/bleu/score");
    println!("{output}: BLEU without tags is {bleu:.2}");
    bleu
}

/// Spearman's correlation of each sentence's confidence under `model` with its chrF.
pub(crate) fn confidence_correlation(folder: &Folder, source: &str, reference: &str) -> f64 {
    let answers = folder.run(&format!("translate -m model {source} --json"));
    let answers = Vec::from_iter(
        answers.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).unwrap()),
    );
    let plain =
        |answer: &serde_json::Value| elements(answer["translation"].as_str().unwrap()).0 + "\n";
    folder.write("ranked", String::from_iter(answers.iter().map(plain)));
    let scores = folder.run(&format!("score ranked {reference} --metric chrf --sentences"));
    let columns = [
        Vec::from_iter(answers.iter().map(|answer| answer["confidence"].as_f64().unwrap())),
        Vec::from_iter(scores.lines().map(|line| line.trim().parse::<f64>().unwrap())),
    ];
    // Ranks about their mean, which equal values share.
    let [x, y] = columns.map(|values| {
        let rank =
            |value: &f64| values.iter().map(|other| f64::from(value.total_cmp(other) as i8)).sum();
        Vec::<f64>::from_iter(values.iter().map(rank))
    });
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let correlation = dot(&x, &y) / (dot(&x, &x) * dot(&y, &y)).sqrt();
    println!("{source}: confidence ranks by chrF with a correlation of {correlation:.2}");
    correlation
}

#[test]
#[ignore = "needs TOLMACH_DATA"]
fn help_keeps_its_tags_around_the_right_words_and_gains_from_post_editing() {
    let folder = Folder::new();
    let corpus = "data/help/train.en.gz data/help/train.fr.gz";
    folder.run(&format!(
        "train {corpus} --updatable --dev data/help/dev.en data/help/dev.fr -o model"
    ));
    folder.run("translate -m model data/help/test.en -o output");
    assert_same_structure(&folder, "data/help/test.en", "output");
    let bleu = bleu_without_tags(&folder, "output");
    assert!(bleu >= 51.4 && share_placed(&folder, "output") >= 0.9, "{bleu}");

    assert!(confidence_correlation(&folder, "data/help/test.en", "reference") >= 0.2);

    folder.write(
        "projected",
        folder.run(&format!("project data/help/test.en reference --train {corpus}")),
    );
    assert_same_structure(&folder, "data/help/test.en", "projected");
    assert!(share_placed(&folder, "projected") >= 0.8);

    let gain = gain_from_post_editing(&folder);
    assert!(gain >= 1.7, "{gain}");
}

fn entries(text: &str) -> Vec<Entry> {
    let (mut parser, mut offset, mut entries) =
        (Parser::new(usize::MAX, Default::default()), 0, Vec::new());
    for line in text.split_inclusive('\n') {
        entries.extend(parser.feed(line, 1, offset).unwrap());
        offset += line.len();
    }
    entries.extend(parser.finish().unwrap());
    entries.retain(|entry| !entry.is_header());
    entries
}

fn emptied(text: &str) -> String {
    let mut emptied = text.to_owned();
    let fields = entries(text).into_iter().flat_map(|entry| entry.fields);
    let (mut done, mut pieces) = (0, Vec::new());
    for field in fields.filter(|field| field.keyword.starts_with("msgstr")) {
        pieces.push(format!("{}{} \"\"", &text[done..field.bytes.start], field.keyword));
        done = field.bytes.end;
    }
    emptied.replace_range(..done, &pieces.concat());
    emptied
}

#[test]
#[ignore = "needs TOLMACH_DATA, and gettext's msgfmt"]
fn catalogues_are_filled_validly_and_known_strings_come_back() {
    let folder = Folder::new();
    let files = |program: &str| {
        let listed = fs::read_dir(folder.path(&format!("data/catalogues/{program}"))).unwrap();
        let mut paths = Vec::from_iter(listed.map(|file| file.unwrap().path()));
        paths.sort();
        Vec::from_iter(paths.iter().map(|path| fs::read_to_string(path).unwrap()))
    };
    let memory = ["django", "libreoffice", "postgres", "sphinx"].map(files).concat().join("\n");
    folder.write("memory.po", &memory);
    folder.run("train memory.po -o model");
    let filled = |text: &str| {
        folder.write("empty.po", emptied(text));
        folder.run("translate -m model empty.po -o filled.po");
        entries(&String::from_utf8(folder.read("filled.po")).unwrap())
    };
    for text in files("wagtail") {
        assert!(
            filled(&text)
                .iter()
                .all(|entry| entry.is_fuzzy
                    && entry.fields.iter().all(|field| !field.text.is_empty()))
        );
        let mut check = Command::new("msgfmt");
        check
            .args(["--check-format", "--use-fuzzy", "-o"])
            .args(["filled.mo", "filled.po"].map(|name| folder.path(name)));
        let checked = check.output().unwrap();
        assert!(
            checked.status.success() && checked.stderr.is_empty(),
            "{}",
            String::from_utf8_lossy(&checked.stderr)
        );
    }

    let (known, mut translations) = (entries(&memory), HashMap::<_, Vec<_>>::new());
    for entry in known.iter().filter(|entry| !entry.is_fuzzy) {
        for (source, target) in
            [("msgid", "msgstr"), ("msgid", "msgstr[0]"), ("msgid_plural", "msgstr[1]")]
        {
            if let Some((source, target)) = entry.get(source).zip(entry.get(target)) {
                translations.entry(words(source)).or_default().push((source, target));
            }
        }
    }
    let (mut checked, mut wrong) = (0, Vec::new());
    for (entry, found) in known.iter().zip(filled(&memory)).filter(|(entry, _)| !entry.is_fuzzy) {
        let (source, expected) =
            (entry.get("msgid").unwrap(), entry.get("msgstr").unwrap_or_default());
        let mut rivals =
            translations[&words(source)].iter().filter(|pair| pair.0.trim() == source.trim());
        if !expected.trim().is_empty() && rivals.all(|pair| pair.1 == expected) {
            checked += 1;
            wrong.extend(
                (found.get("msgstr") != Some(&composed(expected))).then_some((source, expected)),
            );
        }
    }
    println!("{checked} unambiguous strings");
    assert!(
        checked > 25_000 && wrong.is_empty(),
        "{} of {checked}: {:?}",
        wrong.len(),
        &wrong[..wrong.len().min(20)]
    );
}

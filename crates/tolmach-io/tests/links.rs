//! The three formats for links.

use std::io::Cursor;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{GoldAlignment, Link};
use tolmach_io::{LineReader, LinkFormat, LinkReader, LinkRecord, ReadSettings};

fn read(text: &str) -> Result<Vec<LinkRecord>, String> {
    let reader =
        LineReader::new(Cursor::new(text.to_owned()), "links", &ReadSettings::default()).unwrap();
    LinkReader::new(reader).and_then(Iterator::collect).map_err(|error| error.to_string())
}

fn links(text: &str) -> Vec<String> {
    read(text).unwrap().iter().map(|record| record.links.to_string()).collect()
}

const A3: &str = "# Sentence pair (1) source length 2 target length 3 alignment score : 1\nthe blue house\nNULL ({ 1 }) maison ({ 3 }) bleue ({ 2 }) \n";

#[test]
fn other_tools_files_are_recognised() {
    assert_eq!(links(&format!("{A3}\n").replace('\n', "\r\n")), ["0-2 1-1"]);
    let written = LinkFormat::A3.text(
        1,
        &["maison", "bleue"],
        &["the", "blue", "house"],
        &"0-2 1-1".parse().unwrap(),
    );
    assert_eq!(written, A3);
    assert_eq!(links("3 1 2 P 0.5\n0001 2 2\n1 0 1 S\n\n1 1 1 0.9"), ["0-0 1-1", "", "0?1"]);
    assert_eq!(links("\n0-0 1p2"), ["", "0-0 1?2"]);
}

#[test]
fn the_parts_of_an_a3_file_are_put_in_order() {
    let order = |numbers: &[usize]| {
        let pair = |(place, &number): (usize, &usize)| {
            LinkFormat::A3.text(number, &[&place.to_string()], &["x"], &GoldAlignment::default())
        };
        let records = read(&String::from_iter(numbers.iter().enumerate().map(pair))).unwrap();
        String::from_iter(records.into_iter().map(|record| record.sentences.unwrap().0.concat()))
    };
    assert_eq!(order(&[1, 3, 5, 2, 4]), "03142");
    assert_eq!(order(&[2, 9, 1, 4]), "2031");
    // Two corpora, one after the other; and the several best alignments of each pair.
    assert_eq!(order(&[2, 1, 3, 2, 1]), "10243");
    assert_eq!(order(&[1, 1, 2, 2, 0, 0]), "012345");
}

#[test]
fn faults_are_placed() {
    for (text, expected) in [
        (A3.replace("({ 3", "({ 4"), "line 3: position 4"),
        (A3.replace("2 }) ", "2"), "line 3: expected `NULL"),
        (format!("{A3}stray"), "line 4: expected `# Sentence pair`"),
        (A3[..80].to_owned(), "ends in the middle"),
        ("1 1 1 S\n0 1 1 S".to_owned(), "line 2: expected a pair number"),
        ("1 1 1 S\n99999999999 1 1 S".to_owned(), "line 2: pair number"),
    ] {
        let error = read(&text).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn what_is_written_is_read(
        pairs in prop::collection::vec((
            prop::collection::vec(prop::sample::select(vec!["NULL", "({", "})", "1", "#", "é"]), 0..10),
            prop::collection::vec((0..5usize, 0..5usize), 0..8),
        ), 1..5),
    ) {
        for format in [LinkFormat::Lines, LinkFormat::A3, LinkFormat::Wpt] {
            let (mut text, mut expected) = (String::new(), Vec::new());
            for (number, (words, links)) in (1..).zip(&pairs) {
                let (source, target) = words.split_at(words.len() / 2);
                let links: Vec<_> = links
                    .iter()
                    .filter(|link| link.0 < source.len() && link.1 < target.len())
                    .map(|link| Link::new(link.0, link.1))
                    .collect();
                let possible = if format == LinkFormat::A3 { &[][..] } else { &links };
                let links =
                    GoldAlignment::new(links.iter().step_by(2).copied().collect(), possible);
                text += &format.text(number, source, target, &links);
                let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
                expected.push((
                    links,
                    (format == LinkFormat::A3).then(|| (owned(source), owned(target))),
                ));
            }
            let found: Vec<_> = read(&text)
                .unwrap()
                .into_iter()
                .map(|record| (record.links, record.sentences))
                .collect();
            prop_assert_eq!(found, expected);
        }
    }
}

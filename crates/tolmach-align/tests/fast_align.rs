//! What fast_align and its atools give for the same input.

use tolmach_align::*;
use tolmach_io::{LineReader, OutputFile, ReadSettings};

const TABLE: &str =
    "<eps>\tthe\t-2\ndas\tthe\t-0.1\ndas\thouse\t-3\nhaus\thouse\t-0.2\nhaus\tthe\t-2.5\n";

fn read(table: &str, settings: &DiagonalSettings) -> Result<DiagonalAligner, Error> {
    let bytes = std::io::Cursor::new(table.to_owned());
    DiagonalAligner::read(LineReader::new(bytes, "table", &ReadSettings::default())?, settings)
}

#[test]
fn a_table_gives_fast_aligns_links_and_scores() {
    type Change = fn(&mut DiagonalSettings);
    let cases: [(Change, _, _); 4] = [
        (|own| (own.tension, own.length_ratio) = (3.0, 1.2), "0-1 1-0", -5.2224),
        (|own| own.favors_diagonal = false, "0-1 1-0", -4.31108),
        (|own| own.has_null = false, "0-1 1-0", -5.45633),
        (|own| own.is_reverse = true, "0-0 1-0 2-1", -63.858),
    ];
    for (change, expected_links, expected_score) in cases {
        let mut settings = DiagonalSettings::default();
        change(&mut settings);
        for table in [TABLE.to_owned(), TABLE.replace('\t', " ").replace('\n', "\r\n")] {
            let aligner = read(&table, &settings).unwrap();
            let (links, score) = aligner.align(&["haus", "das", "neu"], &["the", "house"]);
            assert!(
                links.to_string() == expected_links && (score - expected_score).abs() < 1e-3,
                "{score}"
            );
        }
    }
    let error = read("das the 0.9", &DiagonalSettings::default()).unwrap_err().to_string();
    assert!(error.starts_with("table, line 1: expected two words and the logarithm"), "{error}");
}

#[test]
fn a_written_table_aligns_as_the_trained_one() {
    let pairs = [("das haus", "the house"), ("das buch", "the book"), ("buch ein", "a book")];
    let (bitext, mut settings) = (Bitext::from_tokenized(pairs), DiagonalSettings::default());
    (settings.is_reverse, settings.tension, settings.learns_tension) = (true, 0.5, false);
    let trained = DiagonalAligner::train(&bitext, &settings, &Monitor::default()).unwrap();
    assert_eq!(trained.settings().tension, 0.5);
    let folder = tempfile::tempdir().unwrap();
    let written = |beam: f32| {
        let mut file = OutputFile::create(folder.path().join("table")).unwrap();
        trained.write(&mut file, beam).unwrap();
        file.commit().unwrap();
        std::fs::read_to_string(folder.path().join("table")).unwrap()
    };
    let again = read(&written(1e6), trained.settings()).unwrap().align_all(&bitext);
    for (found, expected) in again.iter().zip(trained.align_all(&bitext)) {
        assert!(found.0 == expected.0 && (found.1 - expected.1).abs() < 1e-4);
    }
    assert_eq!(again[2].0.to_string(), "0-1 1-0");
    assert!(
        written(1e6).matches("house\t").count() == 2
            && written(1.0).matches("house\t").count() == 1
    );
}

#[test]
fn atools_and_moses_grow_in_different_orders() {
    let [forward, reverse] =
        ["0-0 1-1 3-2 4-3", "0-1 1-1 2-2 3-2 4-3"].map(|links| links.parse().unwrap());
    let grown = |order| {
        Symmetrization::GrowDiagFinalAnd.apply_in_order(order, &forward, &reverse).to_string()
    };
    assert_eq!(grown(GrowthOrder::Atools), "0-0 1-1 2-2 3-2 4-3");
    assert_eq!(grown(GrowthOrder::Moses), "0-0 0-1 1-1 2-2 3-2 4-3");
}

#[test]
fn lexical_tables_count_a_word_with_no_link_as_nulls() {
    let bitext = Bitext::from_tokenized([("le chat", "cat"), ("chat", "the tom"), ("chat", "cat")]);
    let links = ["1-0", "0-1", "0-0"].map(|links| links.parse().unwrap());
    assert_eq!(
        lexical_tables(&bitext, &links).map(|lines| lines.join(", ")),
        [
            "the NULL 1.0000000, NULL le 1.0000000, cat chat 0.6666667, tom chat 0.3333333",
            "le NULL 1.0000000, chat cat 1.0000000, NULL the 1.0000000, chat tom 1.0000000",
        ]
    );
}

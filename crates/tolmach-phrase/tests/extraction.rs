//! Extraction and scoring against the definitions, applied by brute force.

use std::collections::BTreeMap;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::*;
use tolmach_io::{ModelFile, ModelWriter, OutputFile};
use tolmach_phrase::{Error, ExtractionSettings, Table, consistent_phrases};

type Pair = (String, String, Alignment);

fn sentence_pair() -> impl Strategy<Value = Pair> {
    ("([aabc] |a ){0,7}", "([xyz] |x ){0,7}", prop::collection::vec((0..7usize, 0..7usize), 0..9))
        .prop_map(|(source, target, links)| {
            let fits = |&(i, j): &(usize, usize)| i < source.len() / 2 && j < target.len() / 2;
            let links = links.into_iter().filter(fits).map(|(i, j)| Link::new(i, j)).collect();
            (source, target, links)
        })
}

fn brute_force(
    links: &Alignment,
    source_length: usize,
    target_length: usize,
    longest: usize,
) -> Vec<(Span, Span)> {
    let spans = |length| {
        (0..length).flat_map(move |start| {
            (start + 1..=length).take(longest).map(move |end| Span::new(start, end))
        })
    };
    let mut phrases: Vec<_> = spans(source_length)
        .flat_map(|source| spans(target_length).map(move |target| (source, target)))
        .collect();
    phrases.retain(|(source, target)| {
        let sides = |link: &Link| {
            (source.range().contains(&link.source()), target.range().contains(&link.target()))
        };
        links.iter().map(sides).all(|(a, b)| a == b) && links.iter().map(sides).any(|(a, _)| a)
    });
    phrases
}

fn extract(pairs: &[Pair], statistics: &[&dyn PhraseStatistic]) -> Result<(Bitext, Table), Error> {
    let bitext = Bitext::from_tokenized(pairs.iter().map(|(source, target, _)| (source, target)));
    let alignments: Vec<_> = pairs.iter().map(|pair| pair.2.clone()).collect();
    let mut settings = ExtractionSettings::default();
    (settings.max_length, settings.keep_counts) = (3, true);
    let table = Table::extract(&bitext, &alignments, statistics, &settings, &Monitor::default())?;
    Ok((bitext, table))
}

/// lex(target | source) by its formula, for links within the phrases.
fn lexical_weight(
    corpus: &[(&[WordId], &[WordId], Alignment)],
    source: &[WordId],
    target: &[WordId],
    links: &[Link],
) -> f32 {
    let mut events = Vec::new();
    for (source, target, links) in corpus {
        events.extend(
            links.iter().map(|link| (Some(source[link.source()]), Some(target[link.target()]))),
        );
        events.extend(
            (0..source.len())
                .filter(|&i| links.iter().all(|link| link.source() != i))
                .map(|i| (Some(source[i]), None)),
        );
        events.extend(
            (0..target.len())
                .filter(|&j| links.iter().all(|link| link.target() != j))
                .map(|j| (None, Some(target[j]))),
        );
    }
    let probability = |given, word| {
        events.iter().filter(|&&event| event == (given, Some(word))).count() as f32
            / events.iter().filter(|event| event.0 == given).count() as f32
    };
    let factor = |(j, &word): (usize, &WordId)| {
        let linked: Vec<_> = links
            .iter()
            .filter(|link| link.target() == j)
            .map(|link| probability(Some(source[link.source()]), word))
            .collect();
        if linked.is_empty() {
            probability(None, word)
        } else {
            linked.iter().sum::<f32>() / linked.len() as f32
        }
    };
    target.iter().enumerate().map(factor).product()
}

/// Counts the occurrences that start at one source position.
struct StartsAt(&'static str, usize);

impl PhraseStatistic for StartsAt {
    fn name(&self) -> &str {
        self.0
    }

    fn events(&self) -> usize {
        1
    }

    fn classifier<'a>(
        &'a self,
        _: &'a Alignment,
        _: usize,
        _: usize,
    ) -> Box<dyn OccurrenceClassifier + 'a> {
        Box::new(Self(self.0, self.1))
    }

    fn estimate(&self, counts: &[u32], probabilities: &mut [f32]) {
        probabilities[0] = counts[0] as f32;
    }
}

impl OccurrenceClassifier for StartsAt {
    fn classify(&self, source: Span, _: Span) -> u32 {
        u32::from(source.start() == self.1)
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn extraction_equals_brute_force(
        (source, target, links) in sentence_pair(),
        longest in 1..8usize,
    ) {
        let mut found = consistent_phrases(&links, source.len() / 2, target.len() / 2, longest);
        found.sort();
        prop_assert_eq!(found, brute_force(&links, source.len() / 2, target.len() / 2, longest));
    }

    #[test]
    fn many_statistics_each_count_as_they_do_alone(
        pairs in prop::collection::vec(sentence_pair(), 0..10),
    ) {
        let many = Vec::from_iter((0..40).map(|n| StartsAt(format!("s{n}").leak(), n % 7)));
        let (_, table) = extract(&pairs, &Vec::from_iter(many.iter().map(|one| one as _))).unwrap();
        prop_assert_eq!(table.columns(Table::COUNTS), Some(44..47));
        for one in many.iter().step_by(3) {
            let (_, alone) = extract(&pairs, &[one]).unwrap();
            let column = |table: &Table| {
                Vec::from_iter(table.entries().map(|entry| entry.scores(one.0).unwrap()[0]))
            };
            prop_assert_eq!(column(&table), column(&alone));
        }
        prop_assert!(matches!(extract(&pairs, &[&many[0], &many[0]]), Err(Error::Settings(_))));
    }

    #[test]
    fn scores_equal_their_definitions(pairs in prop::collection::vec(sentence_pair(), 0..10)) {
        let (bitext, table) =
            extract(&pairs, &[&StartsAt("zero", 0), &StartsAt("one", 1)]).unwrap();
        let corpus: Vec<_> = pairs
            .iter()
            .enumerate()
            .map(|(n, pair)| (bitext.pair(n).0, bitext.pair(n).1, pair.2.clone()))
            .collect();
        let reversed: Vec<_> = corpus
            .iter()
            .map(|(source, target, links)| (*target, *source, links.transposed()))
            .collect();
        let mut seen = BTreeMap::<_, Vec<(usize, Alignment)>>::new();
        for (source, target, links) in &corpus {
            for (from, to) in brute_force(links, source.len(), target.len(), 3) {
                let inside = links.iter().filter(|link| from.range().contains(&link.source()));
                let inside = inside.map(|link| {
                    Link::new(link.source() - from.start(), link.target() - to.start())
                });
                seen.entry((&source[from.range()], &target[to.range()]))
                    .or_default()
                    .push((from.start(), inside.collect()));
            }
        }
        prop_assert_eq!(table.len(), seen.len());
        for (&(source, target), own) in &seen {
            let entry = table.entries_of(source).find(|entry| entry.target() == target).unwrap();
            let total = |is_wanted: &dyn Fn(&[WordId], &[WordId]) -> bool| {
                seen.iter()
                    .filter(|((f, e), _)| is_wanted(f, e))
                    .map(|(_, all)| all.len() as f32)
                    .sum::<f32>()
            };
            let counts = [total(&|_, e| e == target), total(&|f, _| f == source), own.len() as f32];
            prop_assert_eq!(entry.scores(Table::COUNTS).unwrap(), counts);
            for (name, start) in [("zero", 0), ("one", 1)] {
                prop_assert_eq!(
                    entry.scores(name).unwrap(),
                    [own.iter().filter(|seen| seen.0 == start).count() as f32]
                );
            }
            let links: Alignment = entry.links().collect();
            let frequency = |links: &Alignment| own.iter().filter(|seen| seen.1 == *links).count();
            prop_assert!(own.iter().all(|other| frequency(&other.1) <= frequency(&links)));
            let by_source_word = |links: &Alignment| {
                (0..source.len())
                    .map(|i| {
                        links
                            .iter()
                            .filter(|link| link.source() == i)
                            .map(|link| link.target())
                            .collect()
                    })
                    .collect::<Vec<Vec<_>>>()
            };
            let inverse = own
                .iter()
                .map(|seen| &seen.1)
                .max_by_key(|links| (frequency(links), by_source_word(links)))
                .unwrap();
            let expected = [
                counts[2] / counts[0],
                lexical_weight(&reversed, target, source, &inverse.transposed()),
                counts[2] / counts[1],
                lexical_weight(&corpus, source, target, &links),
            ];
            prop_assert!(
                entry
                    .scores(Table::TRANSLATION)
                    .unwrap()
                    .iter()
                    .zip(expected)
                    .all(|(found, expected)| (found / expected - 1.0).abs() < 1e-5)
            );
        }
    }

    #[test]
    fn a_saved_tables_distributions_sum_to_one(
        pairs in prop::collection::vec(sentence_pair(), 0..10),
        copies in prop_oneof![19 => Just(1), 1 => Just(800)],
    ) {
        let (_, table) = extract(&vec![pairs; copies].concat(), &[]).unwrap();
        let mut writer = ModelWriter::new("table");
        table.write_to(&mut writer, "phrases");
        let saved =
            Table::read_from(&ModelFile::from_bytes(&writer.to_bytes()).unwrap(), "phrases")
                .unwrap();
        let mut by_target = BTreeMap::<_, f32>::new();
        for entry in saved.entries() {
            *by_target.entry(entry.target()).or_default() +=
                entry.scores(Table::TRANSLATION).unwrap()[0];
            let translations = saved.translations(entry.source());
            prop_assert_eq!(&translations, &table.translations(entry.source()));
            let by_source: f32 =
                translations.iter().map(|pair| pair.scores(2..3).unwrap()[0].exp()).sum();
            prop_assert!((by_source - 1.0).abs() < 1e-5);
        }
        prop_assert!(by_target.values().all(|sum| (sum - 1.0).abs() < 1e-5));
    }
}

#[test]
fn the_text_table_is_sorted_and_keeps_awkward_words_apart() {
    let pair = |source: &str, target: &str, links: &str| {
        (source.to_owned(), target.to_owned(), links.parse().unwrap())
    };
    let pairs =
        [pair("| é", "[] x", "0-0 1-1"), pair("&#124;", "|||", "0-0"), pair("é", "<s>", "0-0")];
    let folder = tempfile::tempdir().unwrap();
    let mut file = OutputFile::create_text(folder.path().join("table")).unwrap();
    extract(&pairs, &[]).unwrap().1.write_moses_phrases(&mut file).unwrap();
    file.commit().unwrap();
    let expected = "\
        &#124; ||| &#124;&#124;&#124; ||| 1 1 1 1 ||| 0-0 ||| 1 1 1 ||| |||\n\
        &amp;#124; ||| &#91;&#93; ||| 1 1 1 1 ||| 0-0 ||| 1 1 1 ||| |||\n\
        &amp;#124; é ||| &#91;&#93; x ||| 1 1 1 0.5 ||| 0-0 1-1 ||| 1 1 1 ||| |||\n\
        é ||| <s> ||| 1 1 0.5 0.5 ||| 0-0 ||| 1 2 1 ||| |||\n\
        é ||| x ||| 1 1 0.5 0.5 ||| 0-0 ||| 1 2 1 ||| |||\n";
    assert_eq!(std::fs::read_to_string(folder.path().join("table")).unwrap(), expected);
    assert!(matches!(
        extract(&[pair("a", "x", "0-1")], &[]),
        Err(Error::Links(LinksDoNotFit::Link { pair: 1, .. }))
    ));
}

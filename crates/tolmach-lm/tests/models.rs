//! Language models against the textbook definitions, written out directly.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::LN_10;
use std::io::Cursor;
use std::sync::{Arc, Mutex};

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{Event, LanguageModel, Monitor, Text, WordId};
use tolmach_io::{LineReader, ReadSettings};
use tolmach_lm::{ArpaSettings, NgramModel, NgramSettings, NgramState};

fn train(lines: &[String], order: usize, prune: u32) -> NgramModel {
    let mut settings = NgramSettings::of_order(order);
    settings.prune = [0, prune].into_iter().take(order).collect();
    NgramModel::train(&Text::from_tokenized(lines), &settings, &Monitor::default()).unwrap()
}

fn read_arpa(text: impl Into<Vec<u8>>) -> Result<NgramModel, String> {
    let reader = LineReader::new(Cursor::new(text.into()), "lm", &ReadSettings::default()).unwrap();
    NgramModel::read_arpa(reader, &ArpaSettings::default(), &Monitor::default())
        .map_err(|error| error.to_string())
}

fn state_after(model: &NgramModel, words: &[&str]) -> NgramState {
    words
        .iter()
        .fold(model.sentence_start(), |state, word| model.score(state, model.word_id(word)).1)
}

fn marked(line: &str) -> Vec<&str> {
    ["<s>"].into_iter().chain(line.split_whitespace()).chain(["</s>"]).collect()
}

/// Kneser-Ney by recursion over a map of n-grams.
struct Textbook<'a> {
    raw: BTreeMap<Vec<&'a str>, usize>,
    order: usize,
    prune: usize,
}

impl Textbook<'_> {
    fn count(&self, ngram: &[&str]) -> usize {
        match ngram {
            ["<s>"] => 0,
            _ if ngram.len() == self.order || ngram[0] == "<s>" => {
                self.raw.get(ngram).copied().unwrap_or(0)
            }
            _ => self.raw.keys().filter(|longer| longer[1..] == *ngram).count(),
        }
    }

    fn discounts(&self, order: usize) -> [f64; 4] {
        let counts: Vec<_> = self
            .raw
            .keys()
            .filter(|ngram| ngram.len() == order)
            .map(|ngram| self.count(ngram))
            .collect();
        let n = |k| counts.iter().filter(|&&count| count == k).count() as f64;
        let y = n(1) / (n(1) + 2.0 * n(2));
        let d = [
            0.0,
            1.0 - 2.0 * y * n(2) / n(1),
            2.0 - 3.0 * y * n(3) / n(2),
            3.0 - 4.0 * y * n(4) / n(3),
        ];
        if d[1..].iter().all(|&d| d > 0.0) { d } else { [0.0, 0.5, 1.0, 1.5] }
    }

    fn probability(&self, ngram: &[&str]) -> f64 {
        let Some((_, context)) = ngram.split_last() else {
            return 1.0 / self.raw.keys().filter(|ngram| ngram.len() == 1).count() as f64;
        };
        let siblings = || self.raw.keys().filter(|other| other[..other.len() - 1] == *context);
        let total = siblings().map(|other| self.count(other)).sum::<usize>() as f64;
        let lower = self.probability(&ngram[1..]);
        if total == 0.0 {
            return lower;
        }
        let discounts = self.discounts(ngram.len());
        let kept = |ngram: &[&str]| match self.count(ngram) {
            _ if ngram.len() > 1 && self.raw.get(ngram).is_none_or(|&raw| raw <= self.prune) => 0.0,
            count => count as f64 - discounts[count.min(3)],
        };
        let freed = total - siblings().map(|other| kept(other)).sum::<f64>();
        (kept(ngram) + freed * lower) / total
    }
}

fn lines(most: usize) -> impl Strategy<Value = Vec<String>> {
    prop::collection::vec("(([ab]|[a-f]) ){1,7}", 1..most)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(1),
        ..Default::default()
    })]

    #[test]
    fn scores_equal_the_textbook_recursion(
        lines in lines(25),
        order in 1..6usize,
        prune in prop_oneof![Just(0), 1..3u32],
        query in "([a-g] ){0,6}",
    ) {
        let mut textbook = Textbook { raw: BTreeMap::new(), order, prune: prune as usize };
        for (line, length) in
            lines.iter().flat_map(|line| (1..=order).map(move |length| (line, length)))
        {
            marked(line)
                .windows(length)
                .for_each(|ngram| *textbook.raw.entry(ngram.to_vec()).or_default() += 1);
        }
        let words = marked(&query);
        let expected: f64 = (2..=words.len())
            .map(|end| textbook.probability(&words[end.saturating_sub(order)..end]).ln())
            .sum();
        let score = train(&lines, order, prune).score_sentence(&words[1..words.len() - 1]);
        prop_assert!((score - expected).abs() < 1e-4, "{score} against {expected}");
    }

    #[test]
    fn every_context_sums_to_one(
        lines in lines(40),
        order in 1..7usize,
        prune in 0..3u32,
        history in "(([ab]|[a-g]) ){0,6}",
    ) {
        let model = train(&lines, order, prune);
        let state = state_after(&model, &history.split_whitespace().collect::<Vec<_>>());
        let words = (0..model.vocabulary().len() as u32).map(WordId).chain([WordId::UNKNOWN]);
        let total = model.score_end(state).exp()
            + words.map(|word| model.score(state, word).0.exp()).sum::<f32>();
        prop_assert!((total - 1.0).abs() < 1e-5, "{total}");
    }

    #[test]
    fn both_file_formats_keep_every_score(
        lines in lines(20),
        order in 1..5usize,
        prune in 0..2u32,
    ) {
        let awkward = [
            ('a', "<s>"),
            ('b', "&lt;s&gt;"),
            ('c', "</s>"),
            ('d', "<unk>"),
            ('e', "&amp;lt;s&amp;gt;"),
            ('f', "\\end\\"),
            (' ', " "),
        ];
        let respell = |line: &String| {
            line.chars()
                .map(|letter| awkward.iter().find(|pair| pair.0 == letter).unwrap().1)
                .collect()
        };
        let lines: Vec<String> = lines.iter().map(respell).collect();
        let (model, folder) = (train(&lines, order, prune), tempfile::tempdir().unwrap());
        let name = if cfg!(feature = "compression") { "lm.arpa.gz" } else { "lm.arpa" };
        let (arpa, binary) = (folder.path().join(name), folder.path().join("lm"));
        model.save_arpa(&arpa).unwrap();
        model.save(&binary).unwrap();
        for copy in
            [read_arpa(std::fs::read(arpa).unwrap()).unwrap(), NgramModel::open(binary).unwrap()]
        {
            prop_assert_eq!(copy.ngram_counts(), model.ngram_counts());
            for line in &lines {
                let words: Vec<_> = line
                    .split_whitespace()
                    .chain(["new"])
                    .chain(line.split_whitespace().rev())
                    .collect();
                prop_assert_eq!(copy.score_sentence(&words), model.score_sentence(&words));
            }
        }
    }

    #[test]
    fn arpa_files_with_missing_prefixes_and_suffixes_back_off_by_the_rule(
        longer in prop::collection::btree_map("[abc]{2,4}", (1..30u8, 0..3u8), 0..30),
        query in "[abc]{0,8}",
    ) {
        let mut listed = longer;
        listed.extend(["a", "b", "c"].map(|word| (word.to_owned(), (9, 1))));
        let of_order = |order| listed.iter().filter(move |(ngram, _)| ngram.len() == order);
        let mut text = "\\data\\\n".to_owned();
        (1..=4).for_each(|order| text += &format!("ngram {order}={}\n", of_order(order).count()));
        for order in 1..=4 {
            text += &format!("\\{order}-grams:\n");
            of_order(order).for_each(|(ngram, (cost, backoff))| {
                text += &format!("-{cost}{}-{backoff}\n", ngram.replace("", " "))
            });
        }
        let model = read_arpa(text + "\\end\\").unwrap();
        let mut state = model.no_context();
        for end in 1..=query.len() {
            let (mut start, mut expected) = (end.saturating_sub(4), 0);
            while !listed.contains_key(&query[start..end]) {
                expected += listed.get(&query[start..end - 1]).map_or(0, |entry| entry.1);
                start += 1;
            }
            expected += listed[&query[start..end]].0;
            let (score, next) = model.score(state, model.word_id(&query[end - 1..end]));
            prop_assert!((f64::from(score) / LN_10 + f64::from(expected)).abs() < 1e-4);
            state = next;
        }
    }
}

#[test]
fn pruning_drops_exactly_the_rare_ngrams() {
    let lines = ["a b c", "a b d", "e b c"].map(String::from);
    // Twice each: `<s> a`, `a b`, `b c`, `c </s>`; `<s> a b`, `b c </s>`.
    assert_eq!(train(&lines, 3, 1).ngram_counts(), [8, 4, 2]);
}

#[test]
fn the_state_forgets_what_cannot_matter() {
    let model = train(&["a b c", "d b e"].map(String::from), 3, 0);
    let states: BTreeSet<_> = [["c", "b"], ["e", "b"], ["new", "b"]]
        .iter()
        .map(|words| format!("{:?}", state_after(&model, words)))
        .collect();
    assert_eq!(states.len(), 1);
    assert_ne!(state_after(&model, &["a", "b"]), state_after(&model, &["d", "b"]));
}

#[test]
fn a_tiny_text_gives_a_model_and_one_warning() {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let log = Arc::clone(&warnings);
    let monitor = Monitor::new(move |event| {
        if let Event::Warning(message) = event {
            log.lock().unwrap().push(message.to_owned());
        }
    });
    let model = NgramModel::train(
        &Text::from_tokenized(["a b", "", "b"]),
        &NgramSettings::of_order(10),
        &monitor,
    );
    assert!(model.unwrap().score_sentence(&["b", "a"]).is_finite());
    assert!(matches!(&warnings.lock().unwrap()[..], [only] if only.contains("discounts")));
}

#[test]
fn untidy_arpa_reads_and_broken_arpa_is_placed() {
    let clean = "\\data\\\nngram 1=3\nngram 2=1\n\n\\1-grams:\n-99\t<s>\t-1\n-1\t</s>\t0\n-2\ta\t0\n\n\\2-grams:\n-0.5\t<s> a\n\n\\end\\\n";
    let untidy = format!("made by hand\n\n{clean}")
        .replace("\t0", "")
        .replace('\t', "  ")
        .replace('\n', "\r\n");
    for text in [clean, &untidy] {
        let model = read_arpa(text).unwrap();
        assert!((model.score_sentence(&["a"]) / LN_10 + 1.5).abs() < 1e-6);
        assert!((model.score_sentence(&["new"]) / LN_10 + 102.0).abs() < 1e-4);
    }
    for (from, to, expected) in [
        ("1=3", "1=99999999999999", "promises 99999999999999 1-grams, but there are 3"),
        ("-2\t", "nan\t", "lm, line 8: expected a log probability"),
        ("<s> a", "<s> b", "line 11: the word `b`"),
        ("\\end\\", "", "cut short"),
        ("\\data\\", "", "not an ARPA model"),
        ("\\data\\", "iARPA\n\n\\data\\", "compile-lm --text=yes"),
        (
            "-0.5\t",
            "0.01\t",
            "line 11: the log probability 0.01 is above 0\n  To read such values as 0",
        ),
    ] {
        let error = read_arpa(clean.replace(from, to)).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn unk_in_capitals_is_the_unknown_word_unless_there_is_another() {
    let file = |last: &str| {
        format!(
            "\\data\\\nngram 1=3\nngram 2=1\n\\1-grams:\n-3 <UNK>\n-1 </s>\n-2 {last}\n\\2-grams:\n-0.5 <UNK> </s>\n\\end\\\n"
        )
    };
    let score = |last, word| read_arpa(file(last)).unwrap().score_sentence(&[word]) / LN_10;
    assert!((score("a", "new") + 3.5).abs() < 1e-6);
    assert!(
        (score("<unk>", "new") + 3.0).abs() < 1e-6 && (score("<unk>", "<UNK>") + 3.5).abs() < 1e-6
    );
}

#[test]
fn a_model_of_format_1_opens_whole() {
    let file = tolmach_io::ModelFile::from_bytes(include_bytes!("fixtures/lm-1.tolmach")).unwrap();
    let (old, new) =
        (NgramModel::from_file(&file).unwrap(), train(&["a b c".into(), "a b a".into()], 3, 0));
    for sentence in [&["a", "b", "c"][..], &["b", "a", "d"]] {
        assert!((old.score_sentence(sentence) - new.score_sentence(sentence)).abs() < 1e-5);
    }
}

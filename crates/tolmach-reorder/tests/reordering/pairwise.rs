//! The models of both ends of a move.

use tolmach_core::*;
use tolmach_io::{ModelFile, ModelWriter};
use tolmach_reorder::*;

use crate::{assert_close, phrase, totals};

/// The verb `v` is translated right after the subject `s`, wherever it is among the other words.
fn train() -> PairwiseDistortion {
    let (mut pairs, mut links) = (Vec::new(), Vec::<Alignment>::new());
    for (before, after) in (0..400).map(|n| (1 + n % 7, n % 5)) {
        let words = 2 + before + after;
        pairs.push((
            format!("s {}v{}", "o ".repeat(before), " o".repeat(after)),
            "t ".repeat(words),
        ));
        let order = [0, before + 1].into_iter().chain(1..=before).chain(before + 2..words);
        links.push(order.enumerate().map(|(to, from)| Link::new(from, to)).collect());
    }
    let bitext = Bitext::from_tokenized(pairs);
    let text = LinkedText::new(&bitext, &links).unwrap();
    PairwiseDistortion::train(&text, &PairwiseSettings::default(), &Monitor::default()).unwrap()
}

#[test]
fn the_verb_follows_the_subject_at_a_distance_that_was_never_seen() {
    let tokens = Vec::from_iter("s o o o o o o o o o o o v o o".split(' '));
    let moves = train().predict(&Request::new(&tokens));
    let [inbound, outbound] = moves.of(0, 12).map(f32::exp);
    assert!(inbound > 0.5 && outbound > 0.5, "{inbound} and {outbound}");
    let positions = || -1..=tokens.len() as isize;
    for given in positions() {
        let sum = |log: &dyn Fn(isize) -> f32| positions().map(|other| log(other).exp()).sum();
        let sums = [sum(&|from| moves.of(from, given)[0]), sum(&|to| moves.of(given, to)[1])];
        assert_close(&sums, &[1.0, 1.0]);
    }
}

#[test]
fn a_stored_model_scores_the_walk_and_its_longest_moves() {
    let (model, mut writer) = (train(), ModelWriter::new("test"));
    model.write_to(&mut writer, "model");
    let file = ModelFile::from_bytes(&writer.to_bytes()).unwrap();
    let read = PairwiseDistortion::read_from(&file, "model").unwrap();

    let request = Request::new(&["o"; 50]);
    let path = [phrase(47, 50, 4, "2-0 0-2 1-2"), phrase(3, 47, 1, ""), phrase(0, 3, 2, "1-0 1-1")];
    let moves = model.predict(&request);
    let sum = |side: usize| {
        [-1, 49, 47, 1, 1, 50].windows(2).map(|pair| moves.of(pair[0], pair[1])[side]).sum()
    };
    assert_close(&totals(&read, &request, &path), &[sum(0), sum(1), -4.0]);
    assert!(sum(0) > -200.0 && moves.of(-1, 49)[1] == moves.of(-1, 31)[1]);
}

#[test]
fn it_trains_on_nothing_and_refuses_bad_settings() {
    let (bitext, mut settings) = (Bitext::default(), PairwiseSettings::default());
    let text = LinkedText::new(&bitext, &[]).unwrap();
    let model = PairwiseDistortion::train(&text, &settings, &Monitor::default()).unwrap();
    assert_close(&model.predict(&Request::new(&["a"])).of(-1, 0).map(f32::exp), &[1.0 / 3.0; 2]);
    settings.learning_rate = f32::NAN;
    assert!(PairwiseDistortion::train(&text, &settings, &Monitor::default()).is_err());
}

//! The jump models, on corpora small enough to work out by hand.

use tolmach_core::*;
use tolmach_reorder::Condition::*;
use tolmach_reorder::*;

use crate::{assert_close, phrase, totals};

struct Corpus(Bitext, Vec<Alignment>);

impl Corpus {
    fn new(pairs: &[(&str, &str, usize)]) -> Self {
        let all = pairs.iter().flat_map(|&(source, links, times)| vec![(source, links); times]);
        let bitext = Bitext::from_tokenized(all.clone().map(|(source, _)| (source, "p q r")));
        Self(bitext, all.map(|(_, links)| links.parse().unwrap()).collect())
    }

    fn text(&self) -> LinkedText<'_> {
        LinkedText::new(&self.0, &self.1).unwrap()
    }

    fn train(
        &self,
        development: &Self,
        smoothing: JumpSmoothing,
        conditions: &[&[Condition]],
    ) -> JumpModel {
        JumpTrainer::new(&self.text(), &development.text())
            .train(&JumpSettings::new(smoothing, conditions))
            .unwrap()
    }
}

/// Overall, jumps 0 and 1 are equally likely. `a` always has 0, and `b` always 1.
fn two_words() -> Corpus {
    Corpus::new(&[("a", "0-0", 4), ("b", "0-1", 4)])
}

#[test]
#[cfg(feature = "ndarray")]
fn a_table_has_the_probability_of_each_jump_under_each_condition() {
    let conditions = [(None, Some("a")), (Some(1), Some("b")), (None, None)];
    let jumps = [isize::MIN, 0, 1, 2];
    let model = two_words().train(&two_words(), JumpSmoothing::None, &[&[SourceWord]]);
    let expected = ndarray::arr2(&[[0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0]]);
    assert_eq!(model.table(&conditions[..2], &jumps), expected);

    let lists: &[&[Condition]] = &[&[SourceWord], &[SourceLength]];
    let model = two_words().train(&two_words(), JumpSmoothing::BackOff, lists);
    let table = model.table(&conditions, &jumps);
    assert_eq!(table.dim(), (3, 4));
    for ((row, column), &probability) in table.indexed_iter() {
        let (length, word) = conditions[row];
        assert_eq!(probability, model.probability(jumps[column], length, word));
    }
    assert!(table.rows().into_iter().all(|row| (row.sum() - 1.0).abs() < 1e-9), "{table}");
}

#[test]
fn unsmoothed_perplexity_leaves_out_the_zerotons() {
    let test = Corpus::new(&[("a", "0-0 0-1", 1), ("c", "0-0 0-2", 1)]);
    for (conditions, expected) in
        [(&[][..], (2.0, 1)), (&[SourceWord], (1.0, 3)), (&[SourceWord, SourceLength], (1.0, 3))]
    {
        let found =
            two_words().train(&test, JumpSmoothing::None, &[conditions]).perplexity(&test.text());
        assert_eq!(((found.perplexity, found.zerotons), found.links), (expected, 4));
    }
}

#[test]
fn each_way_of_fitting_finds_the_weight_that_calculus_does() {
    // (w + (1 - w) / 2)^9 ((1 - w) / 2) is greatest at w = 0.8, where P(0 | a) = 0.9.
    let development = Corpus::new(&[("a", "0-0", 9), ("a", "0-1", 1)]);
    let train = |smoothing| two_words().train(&development, smoothing, &[&[SourceWord]]);
    assert_eq!(train(JumpSmoothing::LineSearch).weights(), [0.8]);
    for smoothing in
        [JumpSmoothing::LineSearch, JumpSmoothing::Interpolation, JumpSmoothing::BackOff]
    {
        let model = train(smoothing);
        assert!((model.probability(0, None, Some("a")) - 0.9).abs() < 1e-3, "{smoothing:?}");
        let unseen = if smoothing == JumpSmoothing::BackOff { 0.5 } else { 0.1 };
        assert!((model.probability(0, None, Some("c")) - unseen).abs() < 1e-3, "{smoothing:?}");
    }
}

#[test]
fn a_product_does_not_count_the_same_evidence_twice() {
    let development = Corpus::new(&[("a", "0-0", 900), ("a", "0-1", 100)]);
    let model = two_words().train(
        &development,
        JumpSmoothing::BackOff,
        &[&[SourceWord], &[SourceWord], &[SourceWord]],
    );
    assert!((model.probability(0, None, Some("a")) - 0.9).abs() < 1e-3);
}

#[test]
fn good_turing_gives_what_singletons_lose_to_unseen_jumps() {
    // Four pairs of a word and a jump occur once and one twice, so a singleton is worth 2 × 1 / 4.
    let corpus = Corpus::new(&[("a", "0-0", 2), ("a", "0-1", 1), ("b", "0-0 0-1 0-2", 1)]);
    let model = corpus.train(&corpus, JumpSmoothing::GoodTuring, &[&[SourceWord]]);
    assert_close(
        &[0, 1, 2].map(|jump| 3.0 * model.probability(jump, None, Some("a")) as f32),
        &[2.0, 0.5, 0.5],
    );
}

#[test]
fn expected_jumps_carry_over_to_words_that_were_never_seen() {
    let training = Corpus::new(&[("long a", "0-0 0-1 1-2", 50), ("b c d", "0-0 1-1 2-2", 50)]);
    let test = Corpus::new(&[("long new", "1-2", 1), ("b new", "1-1", 1)]);
    let perplexity = |condition| {
        training.train(&training, JumpSmoothing::None, &[&[condition]]).perplexity(&test.text())
    };
    assert!(
        perplexity(ExpectedJump).perplexity < 1.15 && perplexity(SourcePosition).perplexity == 2.0
    );
}

#[test]
fn the_features_score_each_link_by_its_place_in_the_whole_translation() {
    let corpus = Corpus::new(&[("a b", "0-1 1-0", 3), ("a b", "0-2 1-1", 1)]);
    let model = corpus.train(&corpus, JumpSmoothing::None, &[&[SourceWord]]);
    let (request, path) =
        (Request::new(&["a", "b"]), [phrase(1, 2, 1, "0-0"), phrase(0, 1, 2, "0-0 0-1")]);
    let feature = JumpFeature::new(model, &Vocabulary::default());
    assert_close(&totals(&feature, &request, &path), &[f32::ln(0.75 * 0.75 * 0.25), -3.0]);
    let density = |jump: f32| (-jump * jump / 50.0).exp() / (50.0 * std::f32::consts::PI).sqrt();
    assert_close(
        &totals(&GaussianJumps, &request, &path),
        &[(density(-1.0) * density(1.0) * density(2.0)).ln(), -3.0],
    );
}

#[test]
fn links_and_tags_must_fit_the_text() {
    let Corpus(bitext, links) = two_words();
    let message = |result: Result<LinkedText<'_>, Error>| result.unwrap_err().to_string();
    assert_eq!(
        message(LinkedText::new(&bitext, &links[1..])),
        "there are 8 sentence pairs but links for 7"
    );
    assert!(
        message(LinkedText::new(&bitext, &vec!["1-0".parse().unwrap(); 8]))
            .starts_with("sentence pair 1: link 1-0")
    );
    let tags = Text::from_tokenized(["A", "A B"]);
    assert_eq!(
        message(two_words().text().with_tags(&tags)),
        "pair 2 has 1 source words but 2 tags"
    );
}

#[test]
fn a_list_may_not_name_a_condition_twice() {
    let check = |lists: &[&[Condition]]| JumpSettings::new(JumpSmoothing::BackOff, lists).check();
    assert!(check(&[&[SourceWord, SourceLength], &[SourceWord]]).is_ok());
    let error = check(&[&[SourceWord, SourceLength, SourceWord]]).unwrap_err();
    assert!(error.to_string().contains("twice"), "{error}");
}

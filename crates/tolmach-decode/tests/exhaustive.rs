//! The stack decoder against trying every derivation, under a toy model with its own scoring.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::*;
use tolmach_decode::*;

/// Source letters to target letters and a score. Words are single letters.
type Rules = BTreeMap<String, Vec<(String, f32)>>;

struct ToyTable(Rules, Vocabulary);

impl PhraseTable for ToyTable {
    fn source_vocabulary(&self) -> &Vocabulary {
        &self.1
    }

    fn target_vocabulary(&self) -> &Vocabulary {
        &self.1
    }

    fn max_source_length(&self) -> usize {
        3
    }

    fn columns(&self, _: &str) -> Option<Range<usize>> {
        Some(0..1)
    }

    fn translations(&self, source: &[WordId]) -> Vec<PhrasePair> {
        let source: String = source.iter().map(|&word| self.1.word(word).unwrap_or("?")).collect();
        let pair = |(target, score): &(String, f32)| {
            let words: Vec<_> =
                letters(target).iter().map(|word| self.1.id(word).unwrap()).collect();
            PhrasePair::new(&words, [*score], [Link::new(0, 0)])
        };
        self.0.get(&source).into_iter().flatten().map(pair).collect()
    }
}

fn letters(text: &str) -> Vec<&str> {
    (0..text.len()).map(|at| &text[at..=at]).collect()
}

/// An arbitrary but fixed cost.
fn cost(a: usize, b: usize) -> f32 {
    -(((a * 31 + b * 17 + a * b * 7) % 23) as f32) / 8.0
}

struct Bigrams;

impl LanguageModel for Bigrams {
    type State = u32;

    fn word_id(&self, word: &str) -> WordId {
        WordId(word.as_bytes()[0].into())
    }

    fn sentence_start(&self) -> u32 {
        1
    }

    fn no_context(&self) -> u32 {
        0
    }

    fn score(&self, state: u32, word: WordId) -> (f32, u32) {
        (cost(state as usize, word.index()), word.0)
    }

    fn score_end(&self, state: u32) -> f32 {
        cost(state as usize, 2)
    }
}

/// The table's score, and a reordering cost that depends on where the last phrase started.
struct Toy(&'static str);

impl Feature for Toy {
    fn name(&self) -> &str {
        self.0
    }

    fn default_weights(&self) -> Vec<f32> {
        vec![1.0]
    }
}

impl PhraseFeature for Toy {
    fn score(&self, _: &[WordId], pair: &PhrasePair, tally: &mut impl Tally) {
        tally.add(0, pair.scores(0..1).map_or(0.0, |scores| scores[0]));
    }
}

impl SearchFeature for Toy {
    fn scorer<'a>(
        &'a self,
        _: &'a Request<'a>,
        _: &'a [TranslationOption<'a>],
    ) -> impl SearchScorer + 'a {
        Toy(self.0)
    }
}

impl SearchScorer for Toy {
    type State = usize;

    fn start(&self) -> usize {
        9
    }

    fn extend(&mut self, last: usize, step: &Step<'_>, tally: &mut impl Tally) -> usize {
        tally.add(0, cost(last, step.option.span.start()));
        step.option.span.start()
    }
}

fn decoder(
    rules: &Rules,
    weights: &Weights,
    distortion_limit: usize,
    pop_limit: usize,
) -> Result<StackDecoder, Error> {
    let vocabulary = Vocabulary::from_iter(letters("abcxyz"));
    let features = FeatureSet::default()
        .with_phrase_feature(Toy("table"))
        .with_search_feature(Toy("order"))
        .with_search_feature(LanguageModelFeature::new("lm", Arc::new(Bigrams), &vocabulary))
        .with_phrase_feature(WordPenalty)
        .with_phrase_feature(PhrasePenalty)
        .with_phrase_feature(UnknownWordPenalty);
    let mut settings = SearchSettings::default();
    (settings.distortion_limit, settings.pop_limit) = (distortion_limit, pop_limit);
    StackDecoder::new(Arc::new(ToyTable(rules.clone(), vocabulary)), features, weights, &settings)
}

/// The score of every derivation that begins with `path`.
fn enumerate(
    rules: &Rules,
    source: &str,
    limit: usize,
    path: &mut Vec<(Range<usize>, String, f32)>,
    scores: &mut Vec<f32>,
) {
    let open: Vec<_> =
        (0..source.len()).filter(|at| path.iter().all(|step| !step.0.contains(at))).collect();
    let Some(&first_gap) = open.first() else {
        let target: String = path.iter().map(|step| step.1.as_str()).collect();
        let starts: Vec<_> = [9].into_iter().chain(path.iter().map(|step| step.0.start)).collect();
        let order: f32 = starts.windows(2).map(|pair| cost(pair[0], pair[1])).sum();
        let phrases: f32 = path.iter().map(|step| step.2 + 0.2).sum();
        scores.push(
            order
                + phrases
                + target.len() as f32
                + 0.5 * Bigrams.score_sentence(&letters(&target)) as f32,
        );
        return;
    };
    let last_end = path.last().map_or(0, |step| step.0.end);
    for span in open.iter().flat_map(|&start| (start + 1..=source.len()).map(move |end| start..end))
    {
        let is_near = last_end.abs_diff(span.start) <= limit
            && (span.start == first_gap || span.end - first_gap <= limit);
        if !is_near || !span.clone().all(|at| open.contains(&at)) {
            continue;
        }
        let copy =
            if span.len() == 1 { vec![(source[span.clone()].to_owned(), -100.0)] } else { vec![] };
        for (target, score) in rules.get(&source[span.clone()]).unwrap_or(&copy) {
            path.push((span.clone(), target.clone(), *score));
            enumerate(rules, source, limit, path, scores);
            path.pop();
        }
    }
}

fn rules() -> impl Strategy<Value = Rules> {
    prop::collection::btree_map(
        "[abc]|[ab]{2,3}",
        prop::collection::vec(("[xyz]{1,3}", -3.0..0.0f32), 1..3),
        0..14,
    )
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn without_pruning_the_best_derivations_are_found(
        rules in rules(),
        source in "([ab]|[a-d]){0,6}",
        limit in 0..7usize,
    ) {
        let mut expected = Vec::new();
        enumerate(&rules, &source, limit, &mut Vec::new(), &mut expected);
        expected.sort_by(|a, b| b.total_cmp(a));
        expected.truncate(30);
        let decoder = decoder(&rules, &Weights::default(), limit, usize::MAX).unwrap();
        let found = decoder.decode(&Request::new(&letters(&source)).n_best(30));
        prop_assert_eq!(found.len(), expected.len());
        for (translation, expected) in found.iter().zip(expected) {
            prop_assert!(
                (translation.score - expected).abs() < 1e-3,
                "{} against {expected}",
                translation.score
            );
        }
    }

    #[test]
    fn any_pruning_still_covers_each_word_once(
        rules in rules(),
        source in "[a-d]{0,150}",
        limit in 0..65usize,
        pop_limit in 1..5usize,
    ) {
        let decoder = decoder(&rules, &Weights::default(), limit, pop_limit).unwrap();
        let translation = decoder.decode(&Request::new(&letters(&source))).remove(0);
        let mut covered: Vec<_> =
            translation.segments.iter().flat_map(|segment| segment.source.range()).collect();
        covered.sort();
        prop_assert!(covered.into_iter().eq(0..source.len()));
        prop_assert!(
            translation
                .segments
                .iter()
                .flat_map(|segment| segment.target.range())
                .eq(0..translation.tokens.len())
        );
        let corners = translation
            .segments
            .iter()
            .map(|segment| Link::new(segment.source.start(), segment.target.start()));
        prop_assert_eq!(&translation.links, &corners.collect::<Alignment>());
    }
}

#[test]
fn weights_must_fit_the_features() {
    let with = |name, values: &[f32]| {
        let mut weights = Weights::default();
        weights.set(name, values);
        decoder(&Rules::new(), &weights, 6, 10)
    };
    assert_eq!(
        with("lm", &[2.0]).unwrap().weights().values().collect::<Vec<_>>(),
        [1.0, 1.0, 2.0, -1.0, 0.2, 1.0]
    );
    assert!(matches!(with("lm", &[1.0, 1.0]), Err(Error::BadWeights { needed: 1, .. })));
    assert!(matches!(with("lm", &[f32::NAN]), Err(Error::BadWeights { .. })));
    assert!(matches!(with("typo", &[1.0]), Err(Error::UnknownFeature { .. })));
}

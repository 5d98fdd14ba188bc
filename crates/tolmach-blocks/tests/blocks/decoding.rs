use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_blocks::{BlockDecoder, BlockModel, BlockSearch, BlockSettings};
use tolmach_core::search::UnknownWords;
use tolmach_core::{Bitext, Decoder, Request, Span, Translation, Weights};

use crate::{bitext, ids, settings, train};

pub(crate) fn decoder(model: &BlockModel, search: &BlockSearch) -> BlockDecoder {
    BlockDecoder::new(model.clone(), &Weights::default(), search).unwrap()
}

pub(crate) fn value(decoder: &BlockDecoder, translation: &Translation, feature: &str) -> Vec<f32> {
    decoder.weights().split(&translation.features).find(|one| one.0 == feature).unwrap().1.to_vec()
}

#[test]
fn blocks_of_the_greatest_length_overlap() {
    let (mut settings, mut search) = (BlockSettings::paper(), BlockSearch::default());
    (settings.max_length, settings.translations, search.longest_only) = (8, 100, true);
    let pairs = [("a b c d e f g h", "A B C D E F G H"), ("b c d e f g h i", "B C D E F G H I")];
    let model = train(&Bitext::from_tokenized(pairs.repeat(3)), &settings);
    let words = Vec::from_iter("a b c d e f g h i".split(' '));
    let found = decoder(&model, &search).with_beam(100).decode(&Request::new(&words).n_best(5000));
    assert!(found.iter().any(|one| one.tokens.join(" ") == "A B C D E F G H I"));
}

#[test]
fn unknown_words_are_copied_or_dropped_and_nothing_is_too_little_or_too_long() {
    for pairs in [&[("a", "A"), ("b", "B")][..], &[]] {
        let decoder = decoder(
            &train(&Bitext::from_tokenized(pairs.to_vec()), &BlockSettings::default()),
            &BlockSearch::default(),
        );
        assert!(decoder.decode(&Request::new(&[]).n_best(3))[0].tokens.is_empty());
        assert_eq!(decoder.decode(&Request::new(&["q"; 1000]))[0].tokens, ["q"; 1000]);
        let dropping = decoder.with_unknown_words(UnknownWords::Drop);
        assert_eq!(dropping.decode(&Request::new(&["q", "7", "r"]))[0].tokens, ["7"]);
    }
}

/// Each choice of blocks that cover the words from left to right, none inside another.
fn covers(model: &BlockModel, words: &[&str], last: Option<Span>) -> usize {
    let (earliest, reached) = last.map_or((0, 0), |last| (last.start() + 1, last.end()));
    let spans = (earliest..=reached)
        .flat_map(|start| (reached + 1..=words.len()).map(move |end| Span::new(start, end)));
    let continued = |span: Span| {
        let block = ids(model.source(), &words[span.range()].join(" "));
        let is_inside = |run: &[_]| block.windows(run.len()).any(|part| part == run);
        let pairs = if model.source().prohibited().any(is_inside) {
            Vec::new()
        } else {
            model.pairs(&block)
        };
        let choices = pairs
            .iter()
            .filter(|pair| pair.correlation > 0.0)
            .count()
            .max(usize::from(span.len() == 1));
        if choices == 0 { 0 } else { choices * covers(model, words, Some(span)) }
    };
    if reached == words.len() { 1 } else { spans.map(continued).sum() }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn the_search_scores_every_cover_and_finds_the_best(
        bitext in bitext(), mut settings in settings(), sentence in "(a b |c |d |b c |q ){1,3}",
    ) {
        settings.translations = 2;
        let (model, words) = (train(&bitext, &settings), Vec::from_iter(sentence.split_whitespace()));
        let decoder = decoder(&model, &BlockSearch::default()).with_beam(usize::MAX);
        let all = decoder.decode(&Request::new(&words).n_best(100_000));
        prop_assert_eq!(all.len(), covers(&model, &words, None));
        prop_assert!((decoder.decode(&Request::new(&words))[0].score - all[0].score).abs() < 1e-3);

        let mut wordings = Vec::from_iter(all.iter().map(|one| &one.tokens));
        wordings.sort();
        wordings.dedup();
        prop_assert_eq!(decoder.decode(&Request::new(&words).n_best(100_000).distinct(true)).len(), wordings.len());

        // What the words alone decide is what scoring the finished translation afresh gives.
        for one in all.iter().take(50) {
            let (target, mut bonds, mut prohibited) = (ids(model.target(), &one.tokens.join(" ")), 0.0, 0.0);
            for end in 2..=target.len() {
                let mut known = (0..end - 1).filter_map(|start| Some((&target[start..end], model.target().correlation(&target[start..end])?)));
                match known.next() {
                    Some((run, _)) if model.target().prohibited().any(|other| other == run) => prohibited -= 100.0,
                    Some((_, correlation)) => bonds += correlation.ln_1p(),
                    None => {}
                }
            }
            prop_assert!((value(&decoder, one, "correlation")[0] - bonds).abs() < 1e-3);
            prop_assert_eq!(value(&decoder, one, "prohibited"), [prohibited]);
            prop_assert_eq!(value(&decoder, one, "word-penalty"), [-(target.len() as f32)]);
            prop_assert!((decoder.weights().dot(&one.features) - one.score).abs() < 1e-3);
        }
    }
}

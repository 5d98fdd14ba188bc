//! What holds for any model and every decoder. The models are trained on unrelated sentences, so
//! their phrase pairs add, drop and swap everything.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach::decode::UnknownWords;
use tolmach::document::MarkupKind;
use tolmach::{DecoderKind, ParallelCorpus, Query, Trainer, TrainingSettings, Translator};

const WORDS: [&str; 9] = ["a", "b", "cd", "Ef", "GH", ",", ".", "(", "unseen"];
const NUMBERS: [&str; 7] = ["3", "47", "1999", "8.25", "60%", "$90", "6th"];
const NAMED: [&str; 5] = ["{name}", "%(n)s", "{{ city }}", "$COUNT$", "x@example.org"];
const POSITIONAL: [&str; 3] = ["%s", "%d", "%f"];

/// Words and atoms, some of them in elements that nest.
fn sentence() -> impl Strategy<Value = String> {
    let any_of =
        |words: &'static [&'static str]| prop::sample::select(words).prop_map(String::from);
    let leaf = prop_oneof![6 => any_of(&WORDS), 2 => any_of(&NUMBERS), 1 => any_of(&NAMED), 2 => any_of(&POSITIONAL), 1 => any_of(&["<br>", "<img src=a>"])];
    let node = leaf.prop_recursive(2, 6, 3, |inner| {
        (prop::sample::select(&["b", "i", "em"][..]), prop::collection::vec(inner, 1..3))
            .prop_map(|(name, parts)| format!("<{name}>{}</{name}>", parts.join(" ")))
    });
    prop::collection::vec(node, 1..5).prop_map(|parts| parts.join(" "))
}

/// Each tag with the elements around it, sorted, and the text between. It panics unless they nest.
fn structure(text: &str) -> (Vec<String>, String) {
    let (mut open, mut tags, mut plain) = (Vec::new(), Vec::new(), String::new());
    for (index, piece) in text.split(['<', '>']).enumerate() {
        match piece.strip_prefix('/') {
            _ if index % 2 == 0 => plain.extend([piece, " "]),
            Some(name) => assert_eq!(open.pop(), Some(name), "{text}"),
            None => {
                tags.push(format!("{open:?} {piece}"));
                open.extend((piece.len() < 3 && piece != "br").then_some(piece));
            }
        }
    }
    assert!(open.is_empty(), "{text}");
    tags.sort();
    (tags, plain)
}

fn facts(text: &str) -> impl PartialEq + std::fmt::Debug + use<> {
    let (tags, plain) = structure(text);
    let mut digits = Vec::from_iter(
        plain
            .split(|own: char| !own.is_ascii_digit())
            .filter(|run| !run.is_empty())
            .map(String::from),
    );
    digits.sort();
    let whole = Vec::from_iter(
        NAMED
            .iter()
            .chain(&["8.25", "60%", "$90", "{", "}", "%", "$"])
            .map(|atom| plain.matches(atom).count()),
    );
    let in_order = plain
        .match_indices('%')
        .filter_map(|(at, _)| POSITIONAL.into_iter().find(|own| plain[at..].starts_with(own)));
    (tags, digits, whole, Vec::from_iter(in_order))
}

fn train(pairs: &[(String, String)], decoder: DecoderKind, is_unprotected: bool) -> Translator {
    let mut settings = TrainingSettings::default();
    (settings.decoder, settings.exact_matches, settings.class_models) =
        (decoder, false, Vec::new());
    if is_unprotected {
        // As a model of the first release, which has pieces of tags among its words.
        settings.markup.off =
            vec![MarkupKind::Tags, MarkupKind::Placeholders, MarkupKind::Numbers, MarkupKind::Code];
        settings.search.unknown_words = UnknownWords::Drop;
    }
    let pairs = pairs.iter().map(|(source, target)| {
        (format!("a {source}").replace("unseen", "b"), format!("b {target}"))
    });
    let mut translator = Trainer::new(settings).train(&ParallelCorpus::from_pairs(pairs)).unwrap();
    translator.set_markup_settings(&Default::default()).unwrap();
    translator
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 16, max_shrink_iters: 0, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn placeholders_tags_and_numbers_come_out_exactly_once(
        pairs in prop::collection::vec((sentence(), sentence()), 8..30),
        sentences in prop::collection::vec(sentence(), 12),
        is_unprotected: bool,
    ) {
        use DecoderKind::*;
        for decoders in [&[WordStack, WordGreedy, Stack, Greedy][..], &[Blocks, ReverseBlocks]] {
            let mut translator = train(&pairs, decoders[0], is_unprotected);
            for &decoder in decoders {
                translator.set_decoder(decoder).unwrap();
                for source in &sentences {
                    for text in translator.answer(&Query::new(source).n_best(3)).unwrap().texts {
                        prop_assert_eq!(facts(&text), facts(source), "{}: {} became {}", decoder, source, text);
                    }
                }
            }
        }
    }

    #[test]
    fn any_text_gets_an_answer_whose_links_fit(
        pairs in prop::collection::vec((sentence(), sentence()), 8),
        texts in prop::collection::vec((r"(<b>|</b>|<x>|&amp;|\{n, plural, a \{|%s|[%{}<>$#&_~:`\\/.,@ \t\u{A0}\u{301}\u{200F}abİ1é年ก-]){0,12}", "[ab1< é]{0,3}"), 100),
    ) {
        let translator = train(&pairs, DecoderKind::Stack, false);
        for (text, typed) in &texts {
            let kept = 0..text.char_indices().nth(3).map_or(0, |(at, _)| at);
            for query in [Query::new(text), Query::new(text).keeping(kept), Query::new(text).completing(typed)] {
                let answer = translator.answer(&query.with_confidence()).unwrap();
                let translation = &answer.translations[0];
                prop_assert!(translation.links.check(answer.source.len(), translation.tokens.len()).is_ok());
                prop_assert!((0.0..=1.0).contains(&answer.confidence.unwrap().sentence));
            }
        }
    }
}

//! Raw text goes in, and properly cased and spaced text comes out.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{Text, Tokenizer};
use tolmach_corpus::*;

fn tokens(text: &str) -> Vec<&str> {
    UnicodeTokenizer.tokenize(text).iter().map(|token| token.text).collect()
}

#[test]
fn text_splits_as_a_reader_would_and_joins_again() {
    for (text, expected) in [
        ("Well, it's \"fine\" (isn't it?).", "Well , it 's \" fine \" ( isn 't it ? ) ."),
        ("L'homme qu’il voit aujourd'hui", "L' homme qu’ il voit aujourd'hui"),
        ("O'Brien paid $1,250.50, e.g. 5%...", "O'Brien paid $ 1,250.50 , e.g. 5 % ..."),
        ("a well-known and/or dell'anno", "a well-known and / or dell' anno"),
        ("See (https://example.org/a?b=1).", "See ( https://example.org/a?b=1 ) ."),
        ("Ask jo-ann@example.org!", "Ask jo-ann@example.org !"),
        (
            "Hi %s, 5% of %(n)d ({0}) is %1$.2f: {{a}} ${b}",
            "Hi %s , 5 % of %(n)d ( {0} ) is %1$.2f : {{a}} ${b}",
        ),
        ("我爱你。", "我 爱 你 。"),
        ("私はコーヒーが好き", "私 は コーヒー が 好 き"),
        ("น้ำดี", "น้ำ ดี"),
        ("किताबें पढ़ो।", "किताबें पढ़ो ।"),
        ("hi 👩‍👩‍👧 e\u{301}te\u{301}", "hi 👩‍👩‍👧 e\u{301}te\u{301}"),
    ] {
        assert_eq!(tokens(text).join(" "), expected);
        assert_eq!(Detokenizer::default().detokenize(&tokens(text)), text);
    }
}

#[test]
fn the_moses_mode_gives_what_its_script_does() {
    let text = "Dr. Li's l'été (1990's, 2,5)... No. 5 e.g. ends. 'Here' a-b/c. ok.";
    for (language, expected) in [
        ("en", "Dr. Li 's l 'été ( 1990 's , 2,5 ) ... No. 5 e.g. ends . ' Here ' a-b / c. ok ."),
        (
            "de",
            "Dr. Li ' s l ' été ( 1990 ' s , 2,5 ) ... No. 5 e.g. ends . ' Here ' a-b / c. ok .",
        ),
    ] {
        let tokens = MosesTokenizer::new(language).tokenize(text);
        assert_eq!(Vec::from_iter(tokens.iter().map(|token| token.text)).join(" "), expected);
    }
    let ends = MosesTokenizer::new("en").tokenize("'No way' dogs'");
    assert_eq!(Vec::from_iter(ends.iter().map(|token| token.text)), ["'No", "way", "'", "dogs'"]);
    assert_eq!(
        MosesTokenizer::unescape(&MosesTokenizer::escape("&lt; <[|]> '\"")),
        "&lt; <[|]> '\""
    );
}

#[test]
fn spacing_is_learned_from_the_language() {
    let french = ["Il dit : « oui » ici ; non ?"; 3];
    let detokenizer = Detokenizer::learn(french, &UnicodeTokenizer);
    assert_eq!(detokenizer.detokenize(&tokens("«Quoi» (elle)?")), "« Quoi » (elle) ?");
}

#[test]
fn only_the_capitals_that_start_sentences_come_off_and_go_back() {
    let lines = Lines::from_iter([
        "The cat is in Paris.",
        "Paris has the cat.",
        "We see the Cat and the cat.",
    ]);
    let text = lines.tokenize(&UnicodeTokenizer);
    let truecaser = Truecaser::learn(&text);
    let source = tokens("\"The Cat sat. Paris won! Zebras ran. THE end");
    let truecased = truecaser.truecase(source.clone());
    assert_eq!(truecased.join(" "), "\" the Cat sat . Paris won ! Zebras ran . the end");

    let capitalized = |capitalizer: &Capitalizer, source, target| {
        let mut target: Vec<_> = tokens(target).into_iter().map(String::from).collect();
        capitalizer.capitalize(&tokens(source), &mut target);
        target.join(" ")
    };
    let english = Capitalizer::learn(&text);
    assert_eq!(capitalized(&english, "Oui. Non", "\"yes. no"), "\" Yes . No");
    assert_eq!(capitalized(&english, "un mot", "a word"), "a word");
    assert_eq!(capitalized(&english, "猫", "cats etc. too"), "Cats etc . too");
    let lowercase = Capitalizer::learn(&Text::from_tokenized(["all small"]));
    assert_eq!(capitalized(&lowercase, "Oui", "yes"), "yes");
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn tokens_are_the_text_without_its_spaces(
        text in "([a-cé'’. @%s{}猫\u{301}-]|www\\.|ll|\\PC){0,30}",
    ) {
        let mut end = 0;
        let is_space = |character: char| character.is_whitespace() || character == '\u{200b}';
        for token in UnicodeTokenizer.tokenize(&text) {
            prop_assert!(text[end..token.start].chars().all(is_space));
            prop_assert_eq!(&text[token.bytes()], token.text);
            prop_assert!(!token.text.is_empty() && !token.text.contains(is_space));
            let is_parted_mark = token.text.starts_with('\u{301}') && end == token.start && end > 0;
            prop_assert!(!is_parted_mark);
            end = token.bytes().end;
        }
        prop_assert!(text[end..].chars().all(is_space));
    }
}

//! Finding markup, and putting it back whatever the links are.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::{BlankTokenizer, Span};
use tolmach_document::{
    Marked, MarkupKind, MarkupSettings, Message, NumberStyle, Scanner, TargetWord,
};

fn scan(text: &str) -> Marked {
    Scanner::default().scan(&Message::from(text), &|word| word.eq_ignore_ascii_case("edit"))
}

fn atoms(marked: &Marked) -> Vec<&str> {
    marked.atoms().iter().map(|atom| &marked.text()[atom.bytes.clone()]).collect()
}

/// Restores the markup of `source` into words that have these links.
fn restored(source: &Marked, translation: &[(String, Vec<usize>)]) -> String {
    let (mut text, mut words, tokens) = (String::new(), Vec::new(), source.tokens(&BlankTokenizer));
    for (own, links) in translation {
        text.push_str(if text.is_empty() { "" } else { " " });
        let mut word = TargetWord::new(text.len()..text.len() + own.len());
        word.links = links.iter().copied().filter(|&at| at < tokens.len()).collect();
        word.phrase = word.links.first().map(|&at| Span::new(at, at + 1));
        text.push_str(own);
        words.push(word);
    }
    source.restore(&tokens, &text, &words).to_string()
}

#[test]
fn each_of_these_is_one_atom() {
    let numbers =
        ["1 500", "1 234 567,89", "1.5%", "10 %", "2019–20", "-5", "$1.50", "5 €", "12:30", "٢٠٢٠"];
    let placeholders = [
        "%s",
        "%(a_b)s",
        "%lu",
        "%.*s",
        "%%",
        "%NAME%",
        "%PRODUCTNAME",
        "%1",
        "%1$d/%2$d",
        "%d%%",
        "{}",
        "{name}",
        "{0:>5}",
        "{{ city }}",
        "{ $date }",
        "{n, number}",
        "${a}",
        "$COUNT$",
        "$1",
        "$(ARG1)",
        ":name",
        "<%= name %>",
        "<name>",
        "&brand;",
    ];
    let code = [
        "help.desk+eu@example.org",
        "example.org/health",
        "https://a.org/b?c=1&amp;d",
        "/var/log/a.log",
        r"C:\Users\new",
        "--help",
        "-v",
        "C#",
        "C++",
        "@health",
        "`make test`",
        "work_mem",
        "main()",
        "src/a1.rs",
    ];
    for atom in numbers.into_iter().chain(placeholders).chain(code) {
        for sentence in
            [format!("See {atom} now"), format!("See ({atom})."), format!("{atom}, see")]
        {
            assert_eq!(atoms(&scan(&sentence)), [atom], "{sentence}");
        }
    }
    for text in
        ["and/or a - b", "R&D, e.g. H2O", "a < b > c", "Note: well-known 1st", "{two words}"]
    {
        assert_eq!((atoms(&scan(text)), scan(text).text()), (vec![], text));
    }
}

#[test]
fn the_text_has_no_tags_entities_or_accelerator() {
    for (source, text) in [
        (r#"<a href="/a?b>c">Tom</a> &amp; Jerry&#39;s"#, "Tom & Jerry's"),
        ("Save _As", "Save As"),
        ("&Open", "Open"),
        ("~File", "File"),
        ("Edi_t...", "Edit..."),
        (r"one\ntwo<br>three", "one two three"),
        ("{n, plural, one {# {a}} other {{b}}}", " # {a} {b} "),
    ] {
        assert_eq!(scan(source).text(), text);
    }
}

#[test]
fn kinds_can_be_added_and_turned_off() {
    let mut settings = MarkupSettings::default();
    (settings.patterns, settings.off) =
        (vec![r"\[\w+\]".to_owned()], vec![MarkupKind::Numbers, MarkupKind::Tags]);
    let marked =
        Scanner::new(&settings).unwrap().scan(&"<b>[user]</b> has 12 %s".into(), &|_| false);
    assert_eq!((atoms(&marked), marked.text()), (vec!["[user]", "%s"], "<b>[user]</b> has 12 %s"));
    settings.patterns.push("(".to_owned());
    assert!(Scanner::new(&settings).is_err());
}

#[test]
fn tags_follow_their_words() {
    let word = |word: &str| {
        let (text, links) = word.split_once('=').unwrap_or((word, ""));
        (text.to_owned(), links.bytes().map(|digit| usize::from(digit - b'0')).collect())
    };
    for (source, translation, expected) in [
        ("a <b>red</b> <i>car</i>", "une=0 voiture=2 rouge=1", "une <i>voiture</i> <b>rouge</b>"),
        (
            "<a>the <b>file</b> name</a> here",
            "le=0 nom=2 du fichier=1 ici=3",
            "<a>le nom du <b>fichier</b></a> ici",
        ),
        ("a <b>b</b> c", "A=0 C=2", "A <b></b>C"),
        ("H<sub>2</sub>O is 1<sup>st</sup>", "1er=2 H2O=0", "1<sup>er</sup> H<sub>2</sub>O"),
        ("<b>S</b>ave it", "garde=0 le=1", "<b>garde</b> le"),
        ("  a\tb <img> c: ", "A=0 B=1 C=2", "  A\tB <img> C "),
        ("<b>a</b> b", "x<y=0 &=1", "<b>x&lt;y</b> &amp;"),
        ("Save _As", "Enregistrer=0 sous=1", "Enregistrer _sous"),
        ("&Open", "打开=0", "打开(&O)"),
    ] {
        assert_eq!(
            restored(&scan(source), &Vec::from_iter(translation.split(' ').map(word))),
            expected
        );
    }
}

#[test]
fn numbers_take_the_separators_that_a_corpus_shows() {
    let pairs = [("12 000 et 2,5 %", "12,000 and 2.5%"); 3]
        .map(|(source, target)| (scan(source), scan(target)));
    let style = NumberStyle::learn(pairs.iter().map(|(source, target)| (source, target)));
    for (source, expected) in [
        ("1 234 567,89", "1,234,567.89"),
        ("1,500", "1.500"),
        ("7 %", "7%"),
        ("1.2.2020", "1.2.2020"),
        ("1.500,5", "1.500,5"),
    ] {
        let marked = scan(source);
        assert_eq!(style.localize(&marked, &marked.atoms()[0]), expected);
        assert_eq!(NumberStyle::default().localize(&marked, &marked.atoms()[0]), source);
    }
}

/// Well-nested text in which each tag has a name of its own.
fn tagged() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["a", " b ", "c ", " ", "\t", "<br>", "<img>"][..])
        .prop_map(String::from);
    let tree = leaf.prop_recursive(4, 30, 5, |inner| {
        prop::collection::vec(inner, 0..5).prop_map(|parts| format!("({})", parts.concat()))
    });
    prop::collection::vec(tree, 0..4).prop_map(|parts| {
        let mut open = Vec::new();
        let tag = |(at, character): (usize, char)| match character {
            '(' => {
                open.push(at);
                format!("<t{at}>")
            }
            ')' => format!("</t{}>", open.pop().unwrap()),
            other => other.to_string(),
        };
        parts.concat().char_indices().map(tag).collect()
    })
}

/// Each tag and tab with the elements that it lies in, sorted. It panics unless they nest.
fn structure(text: &str) -> Vec<String> {
    let (mut open, mut found) = (Vec::new(), Vec::new());
    for (at, mark) in text.match_indices(['<', '\t']) {
        let name =
            if mark == "<" { &text[at + 1..at + text[at..].find('>').unwrap()] } else { mark };
        match name.strip_prefix('/') {
            Some(name) => assert_eq!(open.pop(), Some(name), "{text}"),
            None => found.push(format!("{open:?} {name}")),
        }
        open.extend(name.starts_with('t').then_some(name));
    }
    assert!(open.is_empty(), "{text}");
    found.sort();
    found
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn tags_nest_as_in_the_source_whatever_the_links(
        source in tagged(),
        translation in prop::collection::vec(("[abx]{1,3}", prop::collection::vec(0..6usize, 0..3)), 0..8),
    ) {
        let result = restored(&scan(&source), &translation);
        prop_assert_eq!(structure(&result), structure(&source), "{:?}", result);
        let letters = |text: &str| text.replace(char::is_whitespace, "");
        prop_assert_eq!(letters(scan(&result).text()), String::from_iter(translation.into_iter().map(|word| word.0)));
    }

    #[test]
    fn any_text_is_cut_into_tokens_that_cover_it(text in r"(<b>|</b>|<x>|&amp;|\{n, plural, a \{|[%{}<>$#&_~:`\\/.,@ \t\u{A0}sn1é年-]){0,14}") {
        let marked = scan(&text);
        let tokens = marked.tokens(&BlankTokenizer);
        prop_assert!(tokens.windows(2).all(|two| two[0].end <= two[1].start));
        prop_assert_eq!(String::from_iter(tokens.iter().map(|token| token.text)).replace([' ', '\t'], ""), marked.text().replace([' ', '\t'], ""));
        let copy = Vec::from_iter(tokens.iter().enumerate().map(|(at, token)| (token.text.to_owned(), vec![at])));
        prop_assert_eq!(restored(&marked, &copy).matches("</b>").count(), text.matches("</b>").count());
    }
}

//! Reading each format, and writing it back.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_document::{Document, DocumentFormat, Error, Message, Piece};
use tolmach_io::{LineReader, ReadSettings};

const SAMPLES: [(&str, &str); 8] = [
    ("page.html", include_str!("samples/page.html")),
    ("guide.md", include_str!("samples/guide.md")),
    ("messages.json", include_str!("samples/messages.json")),
    ("messages.po", include_str!("samples/messages.po")),
    ("one.xliff", include_str!("samples/one.xliff")),
    ("two.xliff", include_str!("samples/two.xliff")),
    ("film.srt", include_str!("samples/film.srt")),
    ("film.vtt", include_str!("samples/film.vtt")),
];

fn read(name: &str, bytes: impl Into<Vec<u8>>) -> Result<Document, Error> {
    let reader =
        LineReader::new(std::io::Cursor::new(bytes.into()), name, &ReadSettings::default())?;
    Document::read(reader, DocumentFormat::of_name(name).unwrap())
}

fn sample(name: &str) -> &'static str {
    SAMPLES.iter().find(|sample| sample.0 == name).unwrap().1
}

fn translated(document: &Document, change: impl Fn(&str) -> String) -> Result<Document, Error> {
    let translate = |message: &Message| {
        let mut translation = Message::default();
        for piece in message.pieces() {
            match piece {
                Piece::Text(text) => translation.push_text(&change(text)),
                Piece::Code(code) => translation.push_code(code.clone()),
            }
        }
        Some(translation)
    };
    document
        .with_translations(&Vec::from_iter(document.messages().iter().map(translate)), Some("fr"))
}

/// Checks that putting a sample's text in capitals makes these changes and no others.
fn assert_changes(name: &str, changes: &[(&str, &str)]) {
    let expected = changes.iter().fold(sample(name).to_owned(), |text, (old, new)| {
        assert_eq!(text.matches(old).count(), 1, "{old}");
        text.replace(old, new)
    });
    for end in ["\n", "\r\n", "\r"] {
        let document = read(name, sample(name).replace('\n', end)).unwrap();
        assert_eq!(
            translated(&document, str::to_uppercase).unwrap().text(),
            expected.replace('\n', end)
        );
    }
}

#[test]
fn html_has_only_its_text_changed() {
    assert_changes(
        "page.html",
        &[
            ("Fish &amp; chips", "FISH &amp; CHIPS"),
            (">Home<", ">HOME<"),
            ("'the menu'>Menu", "'THE MENU'>MENU"),
            (
                "Try <b>the <i>red</i> fish</b><!-- new --> with",
                "TRY <b>THE <i>RED</i> FISH</b><!-- new --> WITH",
            ),
            (
                "\n    <img src=fish.png alt=fish> for 5&nbsp;pounds.<br>It&#39;s good.",
                " <img src=fish.png alt=\"FISH\"> FOR 5&nbsp;POUNDS.<br>IT&#39;S GOOD.",
            ),
            ("Ask", "ASK"),
            ("today", "TODAY"),
            ("your name", "YOUR NAME"),
        ],
    );
}

#[test]
fn markdown_has_only_its_text_changed() {
    assert_changes(
        "guide.md",
        &[
            ("The *red* fish", "THE *RED* FISH"),
            ("Read [the menu]", "READ [THE MENU]"),
            ("or [prices], and run", "OR [PRICES][prices], AND RUN"),
            ("` at <", "` AT <"),
            (
                "A quote that goes\n> on and on.\\\n> \\*Not\\* a list &amp; more",
                "A QUOTE THAT GOES\n> ON AND ON.\\\n> \\*NOT\\* A LIST &amp; MORE",
            ),
            ("**Red** fish", "**RED** FISH"),
            (
                "![a fish](fish.png) ~~old~~ <kbd>Enter</kbd> key",
                "![A FISH](fish.png) ~~OLD~~ <kbd>Enter</kbd> KEY",
            ),
            ("Dish | Note", "DISH | NOTE"),
            ("Fish | red \\| blue", "FISH | RED \\| BLUE"),
            ("A note", "A NOTE"),
        ],
    );
}

#[test]
fn json_and_subtitles_have_only_their_text_changed() {
    assert_changes(
        "messages.json",
        &[
            (r#"Red \"fish\""#, r#"RED \"FISH\""#),
            (r"caf\u00e9", r"CAF\u00c9"),
            (
                "{n, plural, one {# fish} other {# fishes}}",
                "{N, PLURAL, ONE {# FISH} OTHER {# FISHES}}",
            ),
        ],
    );
    assert_changes(
        "film.srt",
        &[
            ("The red fish\nis <i>here</i>", "THE RED FISH\nIS <I>HERE</I>"),
            ("Where?\n- There", "WHERE?\n- THERE"),
        ],
    );
    assert_changes("film.vtt", &[("<v Ann>Fish &amp; chips", "<V ANN>FISH &AMP; CHIPS")]);
}

#[test]
fn a_catalogue_is_filled_and_marked_fuzzy() {
    assert_changes(
        "messages.po",
        &[
            ("msgctxt", "#, fuzzy\nmsgctxt"),
            ("fish\\\"\"\nmsgstr \"\"", "fish\\\"\"\nmsgstr \"RED \\\"FISH\\\"\""),
            ("#, c-format", "#, fuzzy, c-format"),
            // The first form is also for 21, so it needs the number.
            (
                "msgstr[0] \"\"\nmsgstr[1] \"\"",
                "msgstr[0] \"%D FISHES\"\nmsgstr[1] \"%D FISHES\"\nmsgstr[2] \"%D FISHES\"",
            ),
            ("lines\\n\"\nmsgstr \"\"", "lines\\n\"\nmsgstr \"\"\n\"TWO\\n\"\n\"LINES\\n\""),
        ],
    );
}

#[test]
fn xliff_gets_targets_that_need_review() {
    let state = r#"state="needs-review-translation" state-qualifier="mt-suggestion""#;
    let first = format!(
        "</ph></source>\n        <target {state}>THE <g id=\"1\">RED</g> FISH &amp; <ph id=\"2\">{{chips}}</ph></target>"
    );
    assert_changes(
        "one.xliff",
        &[("</ph></source>", &first), (r#"state="new"/>"#, &format!("{state}>MENU</target>"))],
    );
    assert_changes(
        "two.xliff",
        &[
            (r#"srcLang="en""#, r#"srcLang="en" trgLang="fr""#),
            (r#"state="initial""#, r#"state="translated" subState="tolmach:needs-review""#),
            (
                "</mrk></source>",
                r#"</mrk></source><target>A <pc id="1">RED</pc> <mrk id="m" translate="no">Fish</mrk></target>"#,
            ),
        ],
    );
}

#[test]
fn no_change_gives_the_same_bytes_in_any_encoding() {
    for (name, text) in SAMPLES {
        let wide = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let mut forms = vec![
            text.into(),
            format!("\u{feff}{}", text.trim_end().replace('\n', "\r\n")).into_bytes(),
        ];
        forms.extend(
            [wide(u16::to_le_bytes), wide(u16::to_be_bytes)]
                .into_iter()
                .filter(|_| cfg!(feature = "encodings")),
        );
        for bytes in forms {
            let document = read(name, bytes.clone()).unwrap();
            assert!(!document.messages().is_empty(), "{name}");
            // In PO and XLIFF, a copy of the source is a new translation.
            let same = match document.format() {
                DocumentFormat::Po | DocumentFormat::Xliff => {
                    document.with_translations(&vec![None; document.messages().len()], None)
                }
                _ => translated(&document, str::to_owned),
            };
            assert_eq!(same.unwrap().to_bytes(), bytes, "{name}");
        }
    }
}

#[test]
#[cfg(feature = "encodings")]
fn a_legacy_encoding_stays_while_it_has_the_characters() {
    let page = read("a.html", *b"<meta charset=latin1><p>caf\xE9").unwrap();
    assert_eq!(
        translated(&page, str::to_uppercase).unwrap().to_bytes(),
        b"<meta charset=latin1><p>CAF\xC9"
    );
    assert_eq!(
        translated(&page, |_| "кафе".into()).unwrap().to_bytes(),
        "<meta charset=UTF-8><p>кафе".as_bytes()
    );
}

#[test]
fn formats_are_recognised_by_content() {
    for (name, text) in SAMPLES.into_iter().filter(|(name, _)| *name != "guide.md") {
        assert_eq!(DocumentFormat::of_content(text), DocumentFormat::of_name(name), "{name}");
    }
    for text in ["1\n2\n", "{name} left.", "<b>Hello</b>", "# of items\nnone", ""] {
        assert_eq!(DocumentFormat::of_content(text), None);
    }
}

#[test]
fn a_fault_has_its_line() {
    for (name, text, expected) in [
        ("a.json", "{\n\"a\": \"b\",\n}", "a.json, line 3: the JSON is malformed"),
        (
            "a.po",
            "msgid \"a\"\nmsgstr \"b\nmsgid \"c\"",
            "a.po, line 2: the text is not properly quoted",
        ),
        ("a.xlf", "<xliff>\n<file>\n</body>", "a.xlf, line 3: the XML is malformed"),
        ("a.xlf", "<xliff>\n&own;</xliff>", "a.xlf, line 2: the entity"),
        ("a.html", "<p>a\n<a href=\"b>c\nd", "a.html, line 2: the file ends inside"),
        (
            "a.srt",
            "1\n00:01,000 --> 00:02,000\na\n\n2\n00:03 -> 00:04\nb",
            "a.srt, line 6: expected a cue's times",
        ),
        ("a.vtt", "00:01.000 --> 00:02.000\na", "a.vtt, line 1: a WebVTT file must"),
    ] {
        let error = read(name, text).unwrap_err().to_string();
        assert!(error.starts_with(expected), "{error}");
    }
    let page = read("a.html", "a <b>c</b>").unwrap();
    assert!(matches!(
        page.with_translations(&[Some("d".into())], None),
        Err(Error::LostCodes { index: 0 })
    ));
    assert!(matches!(page.with_translations(&[], None), Err(Error::UnequalTranslations { .. })));
}

/// Each message's codes, by their first character, and its text without white space.
fn outline(document: &Document) -> Vec<(String, String)> {
    let outline = |message: &Message| {
        let texts = message
            .pieces()
            .iter()
            .filter_map(|piece| if let Piece::Text(text) = piece { Some(&text[..]) } else { None });
        let codes = message.codes().flat_map(|code| code.text.trim_start().chars().next());
        (codes.collect(), String::from_iter(texts).replace(char::is_whitespace, ""))
    };
    document.messages().iter().map(outline).collect()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn any_translation_stays_text(text in r#"([<>&"'*_`|#\\\[\]!~. 1a-]|-->|<b>|&amp;){0,6}"#) {
        let change = |old: &str| if old.contains(char::is_alphabetic) { format!(" x{text}x ") } else { old.to_owned() };
        let change = |old: &str| {
            let new = change(old);
            let new = if old.starts_with(' ') { &new } else { new.trim_start() };
            if old.ends_with(' ') { new } else { new.trim_end() }.to_owned()
        };
        for (name, source) in SAMPLES {
            let document = read(name, source).unwrap();
            let result = translated(&document, change).unwrap();
            if matches!(document.format(), DocumentFormat::Po | DocumentFormat::Xliff) {
                prop_assert_eq!(result.messages(), []);
                continue;
            }
            prop_assert_eq!(result.messages().len(), document.messages().len(), "{}", result.text());
            for ((codes, old), (new_codes, new)) in outline(&document).into_iter().zip(outline(&result)) {
                let is_subtitle = name.starts_with("film");
                prop_assert!(is_subtitle || new_codes == codes, "{}", result.text());
                prop_assert!(is_subtitle || new == old || new.contains(&format!("x{}x", text.replace(' ', ""))), "{}", result.text());
            }
        }
    }

    #[test]
    fn a_damaged_document_is_read_or_refused(
        index in 0..SAMPLES.len(),
        edits in prop::collection::vec((any::<prop::sample::Index>(), 0..6usize, r#"[<>&"'*\[\]/\\\n\r é-]{0,3}"#), 1..6),
    ) {
        let (name, mut text) = (SAMPLES[index].0, Vec::from_iter(SAMPLES[index].1.chars()));
        for (at, length, new) in edits {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + length), new.chars());
        }
        match read(name, String::from_iter(&text)) {
            Ok(document) => prop_assert!(translated(&document, str::to_uppercase).is_ok()),
            Err(error) => prop_assert!(error.to_string().contains(", line "), "{error}"),
        }
    }
}

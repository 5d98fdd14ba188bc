//! gettext catalogues.

#[cfg(feature = "encodings")]
use crate::read_as;
use crate::{fails, pairs, pairs_however_saved};

#[cfg(feature = "encodings")]
const PO: &str = r#"# A comment, with commas
msgid ""
msgstr "Language: fr\n"
"Content-Type: text/plain; charset=ISO-8859-1\n"

msgctxt "menu"
msgid "Say "
"\"yes\"\n"
msgstr "Dites\t\"é\""
#, fuzzy
#~ msgid "old"
#~ msgstr "vieux"

msgid "%d cat"
msgid_plural "%d cats"
msgstr[0] "%d chat"
msgstr[1] "%d chats"

#, c-format, fuzzy
#| msgid "earlier"
msgid "dog"
msgstr "chien"

msgid "none"
msgstr ""
"#;

#[test]
#[cfg(feature = "encodings")]
fn po_gives_plurals_but_not_what_is_unfinished() {
    let bytes = Vec::from_iter(PO.chars().map(|letter| letter as u8));
    let (found, summary) = read_as("file", &bytes, "").unwrap();
    assert_eq!(found, ["Say \"yes\">Dites \"é\"", "%d cat>%d chat", "%d cats>%d chats"]);
    assert_eq!(
        summary,
        "PO, into fr; skipped 1 marked for review (first at line 21), 1 untranslated (first at line 24)"
    );
    for choices in ["fr>en", "fr>", ">en"] {
        assert_eq!(read_as("file", &bytes, choices).unwrap().0[1], "%d chat>%d cat");
    }
    assert_eq!(read_as("file", &bytes, "en>fr").unwrap().0, found);
    fails(PO, "en>de", "to fr");
    fails("msgid \"a\"\nmsgstr \"b\" c\n", "", "line 2: the text is not properly quoted");
    fails("msgid \"a\"\nmsgstr \"b\"\nmsgid \"c\"\n", "", "may be truncated");
}

#[test]
fn po_takes_the_forms_that_its_language_has_for_one_and_for_several() {
    let catalogue = |formula: &str| {
        let header =
            format!("msgid \"\"\nmsgstr \"Plural-Forms: nplurals=6; plural={formula};\\n\"\n");
        let forms = String::from_iter((0..6).map(|form| format!("msgstr[{form}] \"{form}\"\n")));
        format!("{header}msgid \"cat\"\nmsgid_plural \"cats\"\n{forms}")
    };
    let arabic = "n==0 ? 0 : n==1 ? 1 : n==2 ? 2 : n%100>=3 && n%100<=10 ? 3 : n%100>=11 ? 4 : 5";
    let polish = "(n==1 ? 0 : n%10>1 && n%10<5 && (n%100<12 || n%100>14) ? 1 : 2)";
    let slovenian = "n%100==1 ? 1 : n%100==2 ? 2 : n%100==3 || n%100==4 ? 3 : 0";
    for (formula, expected) in [
        (arabic, "cat>1 cats>3"),
        (polish, "cat>0 cats>1"),
        (slovenian, "cat>1 cats>3"),
        ("!(n != 1)", "cat>1 cats>0"),
        ("9 - 2 - n * 4 / 2", "cat>5 cats>1"),
        ("0", "cat>0"),
        ("EXPRESSION", "cat>0 cats>1"),
    ] {
        assert_eq!(pairs(&catalogue(formula), "").join(" "), expected, "{formula}");
    }
    for formula in ["", "n ? 1", "(n", "n)", "n % 0", &"(".repeat(500), &"!".repeat(50_000)] {
        fails(
            catalogue(formula),
            "",
            "line 3: the entry has a plural, but the header's Plural-Forms",
        );
    }
}

fn catalogue(header: &str, entries: &str) -> String {
    format!("msgid \"\"\nmsgstr \"{header}\\n\"\n\n{entries}\n")
}

#[test]
fn a_locale_matches_a_tag_and_the_wrong_file_is_not_turned_round() {
    let file =
        |locale: &str| catalogue(&format!("Language: {locale}"), "msgid \"a\"\nmsgstr \"b\"");
    for (locale, wanted) in [
        ("sr@latin", "sr"),
        ("sr@latin", "SR-latn"),
        ("zh_CN", "zh-Hans"),
        ("de_DE.UTF-8", "German"),
        ("en_GB", "en"),
    ] {
        assert_eq!(pairs_however_saved(&file(locale), &format!(">{wanted}")), ["a>b"], "{locale}");
    }
    assert_eq!(pairs(&file("en_GB"), "en>"), ["a>b"]);
    assert_eq!(pairs(&file("sr@latin"), "sr>"), ["b>a"]);
    assert_eq!(pairs(&file("fr"), "fr>de"), ["b>a"]);
    for (locale, choices) in [("zh_CN", ">zh-Hant"), ("zh_CN", "zh-TW>"), ("fr", ">de")] {
        fails(file(locale), choices, "which is not what was asked for");
    }
    fails(file("fr") + &file("de"), "", "this part has de, but an earlier one had fr");
}

#[test]
fn strings_are_read_as_gettext_reads_them() {
    for entries in [
        r#"msgid "summer" msgstr "\303\251t\303" "\251""#,
        r#"msgid "sum""mer" msgstr "\xC3\xa9t\x00c3\xA9""#,
        "msgid\n\"summer\"\nmsgstr\n\"é\"\n\"té\"",
        "domain \"seasons\"\nmsgid\"summer\" # a comment\nmsgstr \"\\xE9t\\351\"",
    ] {
        assert_eq!(pairs_however_saved(entries, ""), ["summer>été"], "{entries}");
    }
}

#[test]
#[cfg(feature = "encodings")]
fn bytes_and_escapes_are_in_the_declared_encoding() {
    // The second byte of the Japanese and the Chinese character is that of a backslash.
    for (charset, bytes, expected) in [
        ("CP932", &b"\x95\x5c"[..], "表"),
        ("cp949", b"\x8c\x63", "똠"),
        ("CP950", b"\xb3\x5c", "許"),
        ("KOI8-R", b"\xc4\xc1", "да"),
        ("ISO_8859-1", b"\xc3\xa9", "Ã©"),
    ] {
        let escaped = String::from_iter(bytes.iter().map(|byte| format!("\\{byte:o}")));
        for text in [bytes, escaped.as_bytes()] {
            let start =
                catalogue(&format!("Content-Type: text/plain; charset={charset}"), "msgid \"a\"");
            let file = [start.as_bytes(), b"msgstr \"", text, b"\"\n"].concat();
            assert_eq!(
                read_as("file", file, "").unwrap().0,
                [format!("a>{expected}")],
                "{charset}"
            );
        }
    }
}

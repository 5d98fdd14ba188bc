//! Corpora in one file, as tools and people save them. All samples are model-written.

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_corpus::*;
use tolmach_io::{LineReader, ReadSettings};

type Outcome = Result<(Vec<String>, String), String>;

/// The pairs as `source>target`, and the summary. `choices` are such as `fr>en` and `#2,1`.
fn read_as(name: &str, bytes: impl AsRef<[u8]>, choices: &str) -> Outcome {
    let mut settings = CorpusSettings::default();
    let pair =
        |text: &str, mark| <[&str; 2]>::from(text.split_once(mark).unwrap()).map(String::from);
    match choices.strip_prefix('#') {
        Some(columns) => settings.columns = Some(pair(columns, ',')),
        None if choices == "fuzzy" => settings.keep_fuzzy = true,
        None if choices.is_empty() => {}
        None => {
            settings.languages =
                pair(choices, '>').map(|code| Some(code).filter(|code| !code.is_empty()))
        }
    }
    let lines = LineReader::new(
        std::io::Cursor::new(bytes.as_ref().to_vec()),
        name,
        &ReadSettings::default(),
    );
    let reader =
        PairReader::one_file(lines.unwrap(), &settings).map_err(|error| error.to_string())?;
    let summary = reader.report().map(ReadReport::summary).unwrap_or_default();
    let corpus = reader.read_all().map_err(|error| error.to_string())?;
    Ok((corpus.pairs().map(|(source, target)| format!("{source}>{target}")).collect(), summary))
}

fn pairs(text: &str, choices: &str) -> Vec<String> {
    read_as("file", text, choices).unwrap().0
}

fn fails(text: impl AsRef<[u8]>, choices: &str, expected: &str) {
    let error = read_as("file", text, choices).unwrap_err();
    assert!(error.contains(expected), "{error}");
}

#[test]
fn every_kind_of_table_gives_the_same_pairs() {
    for text in [
        "un, deux\tone, two\nil dit \"oui\"\the says \"yes\"\n",
        "\"un, deux\"\t\"one,\ntwo\"\r\n\"il dit \"\"oui\"\"\"\t\"he says \"\"yes\"\"\"",
        "\u{feff}fr,en\n\"un, deux\",\"one, two\"\n\"il dit \"\"oui\"\"\", \"he says \"\"yes\"\"\"\n",
        "sep=;\nMy corpus;;;\nID;Target;Source;Comment\n1;one, two;un, deux;good\n2;he says \"yes\";il dit \"oui\";\n",
        "a-1\tun, deux\t0.9\tone, two\nb-2\til dit \"oui\"\t0.8\the says \"yes\"\n",
        r#"{"id": "x1", "translation": {"fr": "un, deux", "en": "one,\ntwo"}}
           {"translation": {"en": "he says \"yes\"", "fr": "il dit \"oui\""}}"#,
        "[\"un, deux\", \"one, two\"]\n[\"il dit \\\"oui\\\"\", \"he says \\\"yes\\\"\"]",
        "un, deux ||| one, two\nil dit \"oui\" ||| he says \"yes\"",
    ] {
        assert_eq!(
            pairs(text, ""),
            ["un, deux>one, two", "il dit \"oui\">he says \"yes\""],
            "{text}"
        );
    }
}

#[test]
fn tsv_may_have_quotation_marks_of_its_own() {
    assert_eq!(pairs("\"Oui\t\"Yes\nnon\"\tno\"\n", ""), ["\"Oui>\"Yes", "non\">no\""]);
    assert_eq!(pairs("\"Oui\tYes\nnon\"\tno\n", ""), ["\"Oui>Yes", "non\">no"]);
    assert_eq!(read_as("a.tsv.gz", "a ||| b\tc\n\nd\t\n", "").unwrap().0, ["a ||| b>c", ">", "d>"]);
}

#[test]
fn a_padded_title_is_told_from_a_sentence_with_no_translation() {
    for text in [
        "My corpus\t\nun\tone\n",
        "My corpus\t\n\t\nun\tone\n",
        "sep=;\nMy corpus;\nun;one\n",
        "My corpus,,\n1,un,one\n",
    ] {
        let (found, summary) = read_as("file", text, "").unwrap();
        assert!(
            found == ["un>one"] && summary.contains("as a heading (first at line 1)"),
            "{text}"
        );
    }
    assert_eq!(pairs("un\t\ndeux\ttwo\ntrois\t\n", ""), ["un>", "deux>two", "trois>"]);
    assert_eq!(pairs("\tone\ndeux\ttwo\n", ""), [">one", "deux>two"]);
    assert_eq!(pairs("un\t\n", ""), ["un>"]);
}

#[test]
fn columns_are_chosen_or_asked_for() {
    let table = "French\tEnglish\tde\nchat\tcat\tKatze\n";
    fails(
        table,
        "",
        "1 `French`, 2 `English`, 3 `de`\n  Choose two by name or number, with `CorpusSettings::columns`",
    );
    for choices in ["de>fr", "#de,French", "#3,1"] {
        assert_eq!(pairs(table, choices), ["Katze>chat"]);
    }
    assert_eq!(pairs("fr\ten\nchat\tcat\n", "en>"), ["cat>chat"]);
    assert_eq!(pairs("gauche\tdroite\nchat\tcat\n", "#droite,gauche"), ["cat>chat"]);
    fails(table, "es>fr", "no column is in es");
    fails("a,b\nc,d\ne,f,g\n", "", "line 3: the row has 3 columns");
    fails("a\tb\nc\td\ne\n", "", "line 3: the row has 1 columns");
    fails("a,b\nc,\"d\ne,f\n", "", "line 2: a quotation mark is never closed");
    fails("a title\na ||| b\nc ||| d\n", "", "line 1: the line has no `|||`");
    fails(
        "{\"en\": \"a\", \"fr\": \"b\"}\n{\"en\": \"a\"}\n",
        "",
        "line 2: the record has no text at `/fr`",
    );
}

const TMX: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="en-GB"/><body>
<tu><note>a note</note><tuv xml:lang="fr"><seg>un <bpt i="1">&lt;b></bpt>caf&#233;<ept i="1">&lt;/b></ept> &amp; moi</seg></tuv>
  <tuv xml:lang="EN-gb"><seg>a <hi>coffee</hi><ph>{br}<sub>hidden</sub></ph>and
  <![CDATA[<me>]]></seg></tuv></tu>
<tu><tuv lang="en-GB"><seg>alone</seg></tuv></tu>
</body></tmx>"#;

#[test]
#[cfg(feature = "xml")]
fn tmx_goes_in_its_own_direction_without_its_markup() {
    let summary = "TMX, en-GB to fr; skipped 1 untranslated (first at line 7)".to_owned();
    assert_eq!(
        read_as("file", TMX, ""),
        Ok((vec!["a coffee and <me>>un café & moi".to_owned()], summary))
    );
    for choices in ["fr>en", "fr>", ">en"] {
        assert_eq!(pairs(TMX, choices), ["un café & moi>a coffee and <me>"], "{choices}");
    }
    fails(TMX, "en>de", "the file has fr, EN-gb");

    let three = TMX.replace(
        "<seg>alone</seg></tuv>",
        "<seg>two</seg></tuv><tuv lang='de'><seg>zwei</seg></tuv>",
    );
    fails(&three, "", "more than two languages, such as fr and de");
    assert_eq!(pairs(&three, ">de"), ["two>zwei"]);
}

#[test]
#[cfg(all(feature = "xml", feature = "encodings"))]
fn xml_may_be_in_any_encoding_and_on_one_long_line() {
    let accented = TMX.replace("&#233;", "é");
    let latin = |text: &str| Vec::from_iter(text.chars().map(|letter| letter as u8));
    let wide = format!("\u{feff}{}", accented.replace("UTF-8", "UTF-16"));
    for bytes in [
        latin(&accented.replace("UTF-8", "ISO-8859-1")),
        wide.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        TMX.replace("&#233;", "e\u{301}").replace('\n', "\r\n").into_bytes(),
    ] {
        assert_eq!(read_as("file", bytes, "").unwrap().0, pairs(TMX, ""));
    }
    fails(latin(&accented), "", "line 4: the text is not valid UTF-8");

    let unit =
        "<tu><tuv xml:lang='en'><seg>one</seg></tuv><tuv xml:lang='fr'><seg>un</seg></tuv></tu>";
    assert_eq!(
        pairs(&format!("<tmx><body>{}</body></tmx>", unit.repeat(20_000)), "").len(),
        20_000
    );
}

#[test]
#[cfg(feature = "xml")]
fn xml_past_a_limit_or_broken_is_refused() {
    let with_entity =
        TMX.replace("SYSTEM \"tmx14.dtd\"", "[<!ENTITY big \"text\">]").replace("moi", "&big;");
    fails(with_entity, "", "line 4: the entity `&big;`");
    fails(format!("<tmx>{}", "<a>".repeat(300)), "", "nested over 256 deep");
    fails(format!("<tmx>{}</tmx>", "a".repeat(2 << 20)), "", "`ReadSettings::max_line_bytes`");
    fails(TMX.replace("moi", &"moi<hi/>".repeat(400_000)), "", "`ReadSettings::max_line_bytes`");
    fails(&TMX[..TMX.len() - 13], "", "may be truncated");
    fails(TMX.replace("</hi>", ""), "", "malformed");
    fails("<?xml version='1.0'?><html/>", "", "TMX or XLIFF");
}

#[test]
#[cfg(feature = "xml")]
fn xliff_gives_its_finished_units() {
    let old = r#"<xliff version="1.2"><file source-language="en" target-language="fr"><body>
        <trans-unit><source>a <g id="1">cat</g><x/>here</source><seg-source>no</seg-source><target><mrk>un chat</mrk></target>
          <alt-trans><source>no</source><target>non</target></alt-trans></trans-unit>
        <trans-unit><source>new</source><target state="new">new</target></trans-unit>
        <trans-unit><source>none</source></trans-unit>
        <trans-unit><source>dog</source><target state="needs-review-translation">chien</target></trans-unit>
        <group translate="no"><trans-unit><source>id</source><target>id</target></trans-unit></group>
        </body></file></xliff>"#;
    let (found, summary) = read_as("file", old, "").unwrap();
    assert_eq!(found, ["a cat here>un chat"]);
    assert_eq!(
        summary,
        "XLIFF, en to fr; skipped 2 untranslated (first at line 4), 1 marked for review (first at line 6), \
         1 not for translation (first at line 7)"
    );
    assert_eq!(pairs(old, "fuzzy").len(), 2);
    fails(old, "en>de", "goes from en to fr");

    let new = r#"<xliff version="2.0" srcLang="en-US" trgLang="fr"><file><unit>
        <mtc:matches><mtc:match><source>no</source><target>non</target></mtc:match></mtc:matches>
        <segment><source>a <pc id="1">cat</pc></source><target>un<ph id="2"/>ch<cp hex="61"/>t</target></segment>
        <ignorable><source> </source></ignorable><segment><source>yes</source><target>oui</target></segment>
        </unit></file></xliff>"#;
    assert_eq!(pairs(new, "fr>en"), ["un chat>a cat", "oui>yes"]);
}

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
#[cfg(not(feature = "xml"))]
fn tmx_and_xliff_name_the_missing_feature() {
    fails(TMX, "", "needs support for TMX");
    fails(TMX, "", "feature `xml`");
    fails("<xliff version='2.0'></xliff>", "", "feature `xml`");
}

#[test]
fn json_members_keep_their_order() {
    assert_eq!(pairs(r#"{"zulu": "yebo", "afrikaans": "ja"}"#, ""), ["yebo>ja"]);
}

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

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn what_is_written_is_read(words in prop::collection::vec(["[a\"'=@<&,|é-]{1,4}( [b\";>]{1,3})?"; 2], 1..6)) {
        let corpus = ParallelCorpus::from_pairs(words.iter().map(|[source, target]| (source, target)));
        let expected = Vec::from_iter(words.iter().map(|pair| pair.join(">")));
        let tsv = Vec::from_iter(corpus.tsv_lines());
        prop_assert!(tsv.iter().flat_map(|line| line.split('\t')).all(|cell| !cell.starts_with(['=', '@', '-'])));
        prop_assert_eq!(&read_as("a.tsv", tsv.join("\n"), "").unwrap().0, &expected);
        #[cfg(feature = "xml")]
        prop_assert_eq!(pairs(&Vec::from_iter(corpus.tmx_lines(["fr", "en"])).join("\n"), ""), expected);
    }
}

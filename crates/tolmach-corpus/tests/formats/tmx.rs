//! TMX, and the limits on XML.

use crate::{fails, pairs, pairs_however_saved, read_as, summary};

const TMX: &str = r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="en-GB"/><body>
<tu><note>a note</note><tuv xml:lang="fr"><seg>un <bpt i="1">&lt;b></bpt>caf&#233;<ept i="1">&lt;/b></ept> &amp; moi</seg></tuv>
  <tuv xml:lang="EN-gb"><seg>a <hi>coffee</hi><ph>{br}<sub>hidden</sub></ph>and
  <![CDATA[<me>]]></seg></tuv></tu>
<tu><tuv lang="en-GB"><seg>alone</seg></tuv></tu>
</body></tmx>"#;

#[test]
fn tmx_goes_in_its_own_direction_without_its_markup() {
    let summary = "TMX, en-GB to fr; skipped 1 untranslated (first at line 7)".to_owned();
    assert_eq!(
        read_as("file", TMX, ""),
        Ok((vec!["a coffee and <me>>un café & moi".to_owned()], summary))
    );
    for choices in ["fr>en", "fr>", ">en"] {
        assert_eq!(pairs(TMX, choices), ["un café & moi>a coffee and <me>"], "{choices}");
    }
    fails(TMX, "en>de", "the file has en-GB, fr");

    let three = TMX.replace(
        "<seg>alone</seg></tuv>",
        "<seg>two</seg></tuv><tuv lang='de'><seg>zwei</seg></tuv>",
    );
    fails(&three, "", "more than two languages, such as fr and de");
    assert_eq!(pairs(&three, ">de"), ["two>zwei"]);
}

#[test]
#[cfg(feature = "encodings")]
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

/// A memory with a unit for each row of `language=text` cells. A row may start with attributes.
fn memory(header: &str, rows: &[&str]) -> String {
    let unit = |row: &&str| {
        let (attributes, cells) = row.split_once(':').unwrap_or(("", row));
        let variants = cells
            .split(' ')
            .filter_map(|cell| cell.split_once('='))
            .map(|(tag, text)| format!("<tuv xml:lang='{tag}'><seg>{text}</seg></tuv>"));
        format!("<tu {attributes}>{}</tu>\n", String::from_iter(variants))
    };
    let body = String::from_iter(rows.iter().map(unit));
    format!("<tmx>\n<header srclang='{header}'/><body>\n{body}</body></tmx>")
}

#[test]
fn a_unit_may_name_its_own_source_language() {
    let rows = ["srclang='fr':en=tea fr=thé", "srclang='FR':en=cat fr=chat"];
    for header in ["*all*", "en"] {
        assert_eq!(pairs_however_saved(&memory(header, &rows), ""), ["thé>tea", "chat>cat"]);
    }
    // A corpus has one direction, which is that of most units.
    let mixed = memory("en", &["en=a fr=un", "srclang='fr':fr=deux en=two", "en=b fr=bé"]);
    assert_eq!(pairs(&mixed, ""), ["a>un", "two>deux", "b>bé"]);
}

#[test]
fn a_language_in_two_scripts_must_be_chosen() {
    for rows in
        [&["en=dragon zh-CN=龙 zh-TW=龍"][..], &["en=dragon zh-CN=龙", "en=dragon zh-TW=龍"]]
    {
        let file = memory("en", rows);
        fails(&file, "en>zh", "zh could be zh-CN or zh-TW");
        assert_eq!(pairs(&file, "en>zh-Hant"), ["dragon>龍"]);
        assert_eq!(pairs(&file, ">zh_cn"), ["dragon>龙"]);
    }
    let serbian = memory("en", &["en=yes sr=да", "en=no sr-Latn=ne"]);
    assert_eq!([pairs(&serbian, ">sr"), pairs(&serbian, ">sr@latin")], [["yes>да"], ["no>ne"]]);
}

#[test]
fn regions_are_joined_unless_a_unit_has_two() {
    let apart = memory("en", &["en-US=color fr=couleur", "en-GB=tea fr-FR=thé"]);
    assert_eq!(pairs(&apart, "en>fr"), ["color>couleur", "tea>thé"]);
    assert!(summary(&apart, "").starts_with("TMX, en to fr"));
    fails(memory("en", &["en=bus pt-BR=ônibus pt-PT=autocarro"]), ">pt", "pt-BR or pt-PT");
    assert_eq!(pairs(&memory("en", &["en-GB=colour en=color"]), ""), ["color>colour"]);
}

//! XLIFF 1.2 and 2, and what Trados adds.

use crate::{fails, pairs, pairs_however_saved, read_as, summary};

#[test]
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

fn version_1(body: &str) -> String {
    format!(
        "<xliff xmlns='urn:oasis:names:tc:xliff:document:1.2' \
         xmlns:sdl='http://sdl.com/FileTypes/SdlXliff/1.0'>\n\
         <file source-language='en' target-language='fr'><body>\n{body}</body></file></xliff>"
    )
}

/// A unit as Trados writes it, from rows of a `mid`, a source, a target and a confirmation level.
fn trados(rows: &[[&str; 4]]) -> String {
    let marked = |column: usize| {
        let mark =
            |row: &[&str; 4]| format!("<mrk mtype='seg' mid='{}'>{}</mrk>", row[0], row[column]);
        Vec::from_iter(rows.iter().map(mark))
    };
    let definition = |[mid, _, _, level]: &[&str; 4]| {
        format!("<sdl:seg id='{}' conf='{level}'/>", mid.replace("_x0020_", " "))
    };
    let mut targets = marked(2);
    targets.reverse();
    version_1(&format!(
        "<trans-unit><source>whole</source><seg-source><g>{}</g></seg-source>\n\
         <target><g>{}</g></target><sdl:seg-defs>{}</sdl:seg-defs></trans-unit>",
        marked(1).join(" "),
        targets.join(" "),
        String::from_iter(rows.iter().map(definition))
    ))
}

#[test]
fn segments_are_paired_by_their_ids() {
    let file = trados(&[
        ["1", "Tea.", "Du thé.", "Translated"],
        ["2", "Not yet.", "", ""],
        ["3", "A <g>cat</g>.", "Un <g>chat</g>.", "ApprovedSignOff"],
        ["4", "Copied.", "Copied.", ""],
        ["5_x0020_a", "A draft.", "Un brouillon.", "Draft"],
    ]);
    assert_eq!(pairs_however_saved(&file, ""), ["Tea.>Du thé.", "A cat.>Un chat."]);
    assert!(summary(&file, "").contains("2 untranslated (first at line 3), 1 marked for review"));
    assert_eq!(pairs(&file, "fuzzy")[2], "A draft.>Un brouillon.");

    let unsegmented_target = version_1(
        "<trans-unit><source>One. Two.</source><seg-source><mrk mtype='seg' mid='1'>One.</mrk> \
         <mrk mtype='seg' mid='2'>Two.</mrk></seg-source><target>Un. Deux.</target></trans-unit>",
    );
    assert_eq!(pairs(&unsegmented_target, ""), ["One. Two.>Un. Deux."]);
}

#[test]
fn what_was_deleted_or_rejected_is_left_out_and_counted() {
    let changed =
        "Un <mrk mtype='x-sdl-deleted'>gros</mrk><mrk mtype='x-sdl-added'>petit</mrk> chat";
    let file = trados(&[
        ["1", "A small cat", changed, "Translated"],
        ["2", "Dog", "Chat", "RejectedTranslation"],
    ]);
    assert_eq!(pairs_however_saved(&file, "fuzzy"), ["A small cat>Un petit chat"]);
    assert!(
        summary(&file, "")
            .ends_with("1 as a tracked deletion (first at line 3), 1 rejected (first at line 3)")
    );

    let qualified = version_1(
        "<trans-unit><source>a</source><target state-qualifier='rejected-grammar'>b</target></trans-unit>",
    );
    assert!(summary(&qualified, "").contains("1 rejected"));

    let segment =
        |state: &str| format!("<segment {state}><source>a</source><target>b</target></segment>");
    let states = [
        "state='initial'",
        "state='translated' subState='tolmach:needs-review'",
        "state='final'",
        "",
    ];
    let file = format!(
        "<xliff srcLang='en' trgLang='fr'><unit>{}</unit></xliff>",
        states.map(segment).concat()
    );
    assert_eq!(pairs(&file, "").len(), 2);
    assert!(summary(&file, "").contains("2 marked for review"));
}

#[test]
fn a_gettext_header_is_no_pair() {
    let header = "Project-Id-Version: tea\nContent-Type: text/plain; charset=UTF-8\n";
    for (mark, text) in [("restype='x-gettext-domain-header'", "Language: fr"), ("", header)] {
        let file = version_1(&format!(
            "<trans-unit {mark}><source>{text}</source><target>{text}</target></trans-unit>\
             <trans-unit><source>tea</source><target>thé</target></trans-unit>"
        ));
        assert_eq!(pairs_however_saved(&file, ""), ["tea>thé"]);
        assert!(summary(&file, "").contains("1 as a heading"));
    }
}

#[test]
fn elements_are_known_by_their_namespace() {
    let file = "<!-- no declaration -->\n\
        <xlf:xliff xmlns:xlf='urn:oasis:names:tc:xliff:document:1.2' xmlns:my='urn:mine'>\
        <xlf:file source-language='en' target-language='fr'><xlf:trans-unit my:translate='no'>\
        <xlf:source>tea</xlf:source><xlf:target my:state='new'>thé</xlf:target>\
        <my:target>mine</my:target></xlf:trans-unit>\
        <my:segment><my:source>a</my:source><my:target>b</my:target></my:segment></xlf:file></xlf:xliff>";
    assert_eq!(pairs_however_saved(file, ""), ["tea>thé"]);
}

#[test]
fn one_of_several_target_languages_is_chosen() {
    let unit = |mark: &str, text: &str| {
        format!("<trans-unit><source>tea</source><target {mark}>{text}</target></trans-unit>")
    };
    let part = |language: &str, text: &str| {
        format!("<file source-language='en' target-language='{language}'>{}</file>", unit("", text))
    };
    for file in [
        format!("<xliff>{}{}</xliff>", part("fr", "thé"), part("de-DE", "Tee")),
        version_1(&(unit("", "thé") + &unit("xml:lang='de-DE'", "Tee"))),
    ] {
        fails(&file, "", "more than two languages, such as fr and de-DE");
        assert_eq!(pairs_however_saved(&file, ">DE"), ["tea>Tee"]);
        assert_eq!(pairs(&file, "fr>en"), ["thé>tea"]);
        assert!(summary(&file, ">fr").contains("1 in other languages"));
        fails(&file, ">es", "no unit has both languages; the file has en, fr, de-DE");
    }
}

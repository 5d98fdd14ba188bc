//! TSV, CSV and JSON Lines.

use crate::{fails, pairs, pairs_however_saved, read_as, summary};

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

#[test]
fn json_members_keep_their_order() {
    assert_eq!(pairs(r#"{"zulu": "yebo", "afrikaans": "ja"}"#, ""), ["yebo>ja"]);
}

#[test]
fn a_header_may_name_any_language_in_any_way() {
    let body = "good morning,ẹ káàárọ̀ o\nthank you,ẹ ṣé o\n";
    let expected = pairs(body, "");
    for (header, languages) in [
        ("en,yo", "en to yo"),
        ("English,Indonesian", "en to id"),
        ("eng_Latn,fra_Latn", "en-Latn to fr-Latn"),
        ("ger,dut", "de to nl"),
        ("en,quy", "en to quy"),
        ("quy,nhn", "quy to nhn"),
        ("Cebuano,Hawaiian", "ceb to haw"),
        ("text_sw,text_am", "sw to am"),
        ("Source (French),Target (zh-TW)", "fr to zh-TW"),
    ] {
        for header in [header.to_owned(), header.to_uppercase(), header.to_lowercase()] {
            for separator in [",", ";", "\t"] {
                let table = format!("{header}\n{body}").replace(',', separator);
                assert_eq!(pairs_however_saved(&table, ""), expected, "{header}");
                assert!(summary(&table, "").contains(languages), "{}", summary(&table, ""));
            }
        }
    }
    assert_eq!(pairs("eng_Latn,fra_Latn\ncat,chat\n", "fr>English"), ["chat>cat"]);
    assert_eq!(pairs("quy,nhn\nmisi,mistli\n", "nhn>"), ["mistli>misi"]);
}

#[test]
fn words_that_are_also_codes_stay_a_pair() {
    for table in [
        "oui,yes\nnon,no\n",
        "Oui,Yes\nà demain,see you\n",
        "oui,yes\nmais oui,oh yes\n",
        "no,no\nsí,yes\n",
        "mar,sea\nsol,sun\n",
    ] {
        assert_eq!(pairs(table, "").len(), 2, "{table}");
    }
}

#[test]
fn id_is_indonesian_only_where_it_holds_text() {
    for key in ["7", "greeting"] {
        let record = format!(r#"{{"id": "{key}", "translation": {{"en": "water", "id": "air"}}}}"#);
        for choices in ["", ">id", "en>id"] {
            assert_eq!(pairs_however_saved(&record, choices), ["water>air"], "{choices}");
        }
        assert_eq!(pairs(&format!("id,en,fr\n{key},water,eau\n"), ""), ["water>eau"]);
    }
    assert_eq!(pairs("id,en,id\n7,water,air\n", ">id"), ["water>air"]);
    assert_eq!(pairs("en,id\nwater,air\n", ""), ["water>air"]);
    assert_eq!(pairs("no,en,no\n1,water,vann\n", "no>"), ["vann>water"]);
    fails(r#"{"id": "7", "en": "water", "fr": "eau"}"#, ">id", "no column is in id");
    fails("id,en\n7,water\n", "", "cannot tell");
    let nested = r#"{"en": {"text": "water"}, "fr": {"text": "eau"}}"#;
    assert_eq!(pairs(nested, "fr>"), ["eau>water"]);
}

#[test]
fn columns_in_two_varieties_must_be_told_apart() {
    let table = "en,zh-CN,zh-TW\ndragon,龙,龍\n";
    fails(table, "en>zh", "more than one column is in zh; the columns are 1 `en`, 2 `zh-CN`");
    assert_eq!(pairs(table, "en>zh-Hant"), ["dragon>龍"]);
}

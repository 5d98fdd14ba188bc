//! One right result for each kind of text, under small model-written corpora.

use std::sync::LazyLock;

use tolmach::document::{Document, DocumentFormat, MarkupKind};
use tolmach::{Glossary, Monitor, ParallelCorpus, Query, Trainer, TrainingSettings, Translator};

const WORDS: &str = "the=le report=rapport file=fichier new=nouveau has=a read=lisez open=ouvrez cases=cas \
    and=et see=voir page=page is=est closed=fermé name=nom costs=coûte euros=euros not=pas office=bureau";

const SENTENCES: [(&str, &str); 12] = [
    ("Read the new report.", "Lisez le nouveau rapport."),
    ("Open the new file.", "Ouvrez le nouveau fichier."),
    ("The report has 12 cases.", "Le rapport a 12 cas."),
    ("The file is closed.", "Le fichier est fermé."),
    ("Open the %s file.", "Ouvrez le fichier %s."),
    ("Read the %s file.", "Lisez le fichier %s."),
    ("See the %s file.", "Voir le fichier %s."),
    ("See page: 12,000 and 1.5%", "Voir page\u{A0}: 12 000 et 1,5\u{A0}%"),
    ("See name: 13,000 and 2.5%", "Voir nom\u{A0}: 13 000 et 2,5\u{A0}%"),
    ("See file: 14,000 and 3.5%", "Voir fichier\u{A0}: 14 000 et 3,5\u{A0}%"),
    ("The file costs 7 euros.", "Le fichier coûte 9 euros."),
    ("The page has two cases.", "Le page a 2 cas."),
];

fn train(pairs: impl IntoIterator<Item = (impl AsRef<str>, impl AsRef<str>)>) -> Translator {
    Trainer::default().train(&ParallelCorpus::from_pairs(pairs)).unwrap()
}

fn french() -> Translator {
    let words = WORDS.split(' ').filter_map(|pair| pair.split_once('='));
    train(words.clone().chain(words).chain(SENTENCES))
}

static FRENCH: LazyLock<Translator> = LazyLock::new(french);

fn assert_translates(translator: &Translator, cases: &[(&str, &str)]) {
    let found = Vec::from_iter(
        cases.iter().map(|&(source, _)| (source, translator.translate(source).unwrap())),
    );
    let wrong = found.iter().zip(cases).filter(|(found, expected)| found.1 != expected.1);
    assert_eq!(Vec::from_iter(wrong.map(|(found, _)| found)), [] as [&(&str, String); 0]);
}

#[test]
fn numbers_stay_whatever_the_corpus_made_of_them() {
    assert_translates(
        &FRENCH,
        &[
            ("The report costs 1,234,567.89 euros.", "Le rapport coûte 1 234 567,89 euros."),
            ("The report costs 7 euros.", "Le rapport coûte 7 euros."),
            ("The report has two cases.", "Le rapport a two cas."),
            ("See 2019–20 and -1.5% and $25", "Voir 2019–20 et -1,5\u{A0}% et $25"),
        ],
    );
}

#[test]
fn placeholders_and_code_are_copied_and_share_their_phrases() {
    for atom in [
        "{{ city }}",
        "{ $date }",
        "%%",
        "%NAME%",
        "$COUNT$",
        "$1",
        ":name",
        "<%= name %>",
        "%1$d/%2$d",
        "help.desk+eu@example.org",
        "example.org/page",
        "/new/file.log",
        r"C:\new",
        "--open",
        "C#",
        "@page",
        "`read the file`",
    ] {
        assert_translates(
            &FRENCH,
            &[(&format!("Open the {atom} file."), &format!("Ouvrez le fichier {atom}."))],
        );
    }
    assert_translates(
        &FRENCH,
        &[
            ("The %s file has %d cases", "Le fichier %s a %d cas"),
            (
                "{count, plural, one {# new report} other {# new cases}}",
                "{count, plural, one {# nouveau rapport} other {# nouveau cas}}",
            ),
        ],
    );
}

#[test]
fn tags_entities_and_white_space_are_kept() {
    assert_translates(
        &FRENCH,
        &[
            ("Read <b>the new report</b>", "Lisez <b>le nouveau rapport</b>"),
            (
                r#"Open the <a href="/page" class="new">{name}</a> file."#,
                r#"Ouvrez le fichier <a href="/page" class="new">{name}</a>."#,
            ),
            ("The <span>Calc</span> is closed", "Le <span>Calc</span> est fermé"),
            (
                "file &amp; page&nbsp;name &#39;report&#39;",
                "fichier &amp; page&nbsp;nom &#39;rapport&#39;",
            ),
            (r"Read the file.\nThe report is closed.", r"Lisez le fichier.\nLe rapport est fermé."),
            ("   Closed.  ", "   Fermé.  "),
            ("Name: ", "Nom\u{A0}: "),
            ("Name\tNew file\r\nClosed", "Nom\tNouveau fichier\r\nFermé"),
            ("Open _File", "Ouvrez _fichier"),
            ("&Open", "&Ouvrez"),
            ("Rep~ort", "Rapp~ort"),
            ("the re\u{AD}port and the ﬁle\u{200E}", "le rapport et le fichier\u{200E}"),
        ],
    );
}

#[test]
fn capitals_are_translated_as_small_letters_are() {
    assert_translates(
        &FRENCH,
        &[
            ("THE REPORT IS CLOSED.", "LE RAPPORT EST FERMÉ."),
            ("The Report Is Closed", "Le rapport est fermé"),
            ("The report is NOT closed", "Le rapport est PAS fermé"),
            ("THE FILE HAS 5 KBps AND {name}", "LE FICHIER A 5 KBps ET {name}"),
            ("nM is the name", "nM est le nom"),
        ],
    );
}

#[test]
fn each_language_has_its_own_case_and_spacing() {
    let turkish = [
        ("a good man", "iyi insan"),
        ("good", "iyi"),
        ("man", "insan"),
        ("Light", "Işık"),
        ("the light", "ışık"),
    ];
    assert_translates(&train(turkish), &[("Good", "İyi"), ("GOOD MAN", "İYİ İNSAN")]);
    assert_translates(
        &train(turkish.map(|(english, turkish)| (turkish, english))),
        &[("İnsan", "Man")],
    );

    let mut settings = TrainingSettings::default();
    settings.languages[1] = Some("nl".to_owned());
    let dutch = Trainer::new(settings)
        .train(&ParallelCorpus::from_pairs([("ice", "ijs"), ("Yes", "Ja")]))
        .unwrap();
    assert_eq!(
        (dutch.translate("Ice").unwrap(), dutch.languages()),
        ("IJs".to_owned(), [None, Some("nl")])
    );

    let thai = train([
        ("Hello.", "สวัสดี"),
        ("Thanks.", "ขอบคุณ"),
        ("yes thanks", "ใช่ ขอบคุณ"),
        ("yes", "ใช่"),
    ]);
    assert_translates(&thai, &[("Hello. Thanks.", "สวัสดี ขอบคุณ"), ("Yes thanks", "ใช่ ขอบคุณ")]);
    assert_translates(&train([("كتاب", "book")]), &[("كِتَـاب", "book")]);
    let stray_space = [
        ("a", "n'a"),
        ("b", "n'est"),
        ("c", "n'y"),
        ("d", "n'ont"),
        ("lacks it", "n' a pas"),
        ("he", "il"),
    ];
    assert_translates(&train(stray_space), &[("he lacks it", "il n'a pas")]);
    let possessives =
        [("a", "Ann' s"), ("b", "Bo' s"), ("c", "Cy' s"), ("le", "the"), ("non", "no")];
    assert_translates(&train(possessives), &[("le ' non '", "the 'no'")]);
    assert_translates(
        &train([("x", "a&b"), ("y", "c&d"), ("z", "e&f")]),
        &[("fish & chips", "fish & chips")],
    );
    assert_translates(&FRENCH, &[("the page-name", "le page nom")]);
}

#[test]
fn a_sentence_that_was_trained_on_gets_its_commonest_and_then_latest_translation() {
    let pairs = [
        ("Close", "Fermer"),
        ("Close", "Fermer"),
        ("Close", "Proche"),
        ("Open", "Ouvert"),
        ("Open", "Ouvrir !"),
        ("One", "1"),
    ];
    let mut translator = Translator::from_bytes(&train(pairs).to_bytes()).unwrap();
    assert_translates(&translator, &[("Close", "Fermer"), (" Open ", " Ouvrir ! "), ("One", "1")]);
    assert_translates(&translator, &[("<a><b>One</b></a>", "<a><b>1</b></a>")]);
    assert_translates(
        &train([("<a>Sort</a>", "<a>Tri 2</a>")]),
        &[("Sort", "Tri 2"), ("<i>Sort</i>", "<i>Tri 2</i>")],
    );
    let answer = |translator: &Translator, text| {
        translator.answer(&Query::new(text).with_confidence()).unwrap()
    };
    let stored = answer(&translator, "One");
    assert!(
        stored.is_exact_match
            && stored.translations[0].tokens == ["1"]
            && stored.confidence.unwrap().sentence == 1.0
    );
    assert!(!answer(&translator, "open").is_exact_match);

    let mut glossary = Glossary::new(translator.tokenization());
    glossary.insert("Close", "Clore");
    assert_eq!(
        translator.answer(&Query::new("Close").with_glossary(&glossary)).unwrap().texts,
        ["Clore"]
    );
    translator.use_exact_matches(false);
    assert_translates(&translator, &[("One", "One")]);
}

#[test]
fn an_unknown_word_has_the_least_confidence() {
    let answer = FRENCH.answer(&Query::new("Read the gnarly report.").with_confidence()).unwrap();
    let (confidence, tokens) = (answer.confidence.unwrap(), &answer.translations[0].tokens);
    let least = (0..tokens.len())
        .min_by(|&a, &b| confidence.words[a].total_cmp(&confidence.words[b]))
        .unwrap();
    assert_eq!((&tokens[least][..], confidence.words.len()), ("gnarly", tokens.len()));
    let known = FRENCH.answer(&Query::new("Read the new file.").with_confidence()).unwrap();
    assert!(known.confidence.unwrap().sentence > confidence.sentence);
}

#[test]
fn queries_work_on_text_with_markup() {
    let text = |query: Query<'_>| FRENCH.answer(&query).unwrap().texts.remove(0);
    let source = "Read <b>the new &amp; closed report</b>";
    assert_eq!(
        text(Query::new(source).keeping(5..8).keeping(35..39)),
        "Lisez <b>le nouveau &amp; fermé rapport</b>"
    );
    assert_eq!(
        text(Query::new(source).keeping(12..28)),
        "Lisez <b>le new &amp; closed rapport</b>"
    );
    assert_eq!(
        text(Query::new("Read <b>the report</b>").completing("Lisez <b>le rap")),
        "Lisez <b>le rapport</b>"
    );
    assert_eq!(
        text(Query::new("The file has 1234 cases").completing("Le fichier a 12")),
        "Le fichier a 1234 cas"
    );
}

#[test]
fn patterns_can_be_added_and_kinds_turned_off() {
    let mut translator = french();
    let mut markup = translator.markup_settings().clone();
    (markup.patterns, markup.off) = (vec![r"\[\w+\]".to_owned()], vec![MarkupKind::Numbers]);
    translator.set_markup_settings(&markup).unwrap();
    let reopened = Translator::from_bytes(&translator.to_bytes()).unwrap();
    assert_translates(
        &reopened,
        &[
            ("Open the [name] file.", "Ouvrez le fichier [name]."),
            ("The report has two cases.", "Le rapport a 2 cas."),
        ],
    );
}

#[test]
fn a_page_keeps_its_elements_in_order() {
    let page = Document::parse(
        "<p>Open the <code>x</code> <b>file</b>.<p>Open the <code>x</code> file.",
        DocumentFormat::Html,
    )
    .unwrap();
    let translated = FRENCH.translate_document(&page, None, &Monitor::default()).unwrap();
    assert_eq!(
        translated.text(),
        "<p>Ouvrez le <code>x</code> <b>fichier</b>.<p>Ouvrez le fichier <code>x</code>."
    );
}

//! The readers of text.

use tolmach::core::{LanguageModel, SuggestionMode};
use tolmach::io::{LineReader, LinkReader, ReadSettings, read_a3};
use tolmach::{Monitor, Translator, XmlInput, align, lm, phrase, tag};

use crate::withstands;

fn lines(bytes: &[u8], name: &str) -> Option<LineReader> {
    LineReader::new(std::io::Cursor::new(bytes.to_vec()), name, &ReadSettings::default()).ok()
}

fn withstands_as_text(samples: &[&str], parse: impl Fn(LineReader) -> bool) {
    withstands(samples, |bytes| lines(bytes, "file").is_some_and(&parse));
}

#[test]
#[cfg(all(feature = "encodings", feature = "xml"))]
fn corpora() {
    use tolmach::corpus::{CorpusSettings, PairReader};

    let samples = [
        "a ||| b\nc ||| d\n",
        "title\nid\tfr\ten\n1\t\"a\"\"\"\tb\n2\tc\td\n",
        "fr;en\n\"a\nb\";c\nd;e\n",
        "{\"t\": {\"fr\": \"a\", \"en\": \"b\"}}\n{\"t\": {\"fr\": null, \"en\": \"\\u00e9\"}}\n",
        "<?xml version='1.0' encoding='latin1'?><tmx><header srclang='en'/><tu><tuv lang='en'><seg>a<ph>&lt;</ph></seg></tuv>\
         <tuv lang='fr'><seg>&#233;<![CDATA[b]]></seg></tuv></tu></tmx>",
        "<xliff srcLang='en' trgLang='fr'><segment><source>a<cp hex='61'/></source><target state='x'>b</target></segment></xliff>",
        "msgid \"\"\nmsgstr \"Language: fr\\n\"\n#, fuzzy\nmsgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"c\"\nmsgstr[1] \"\"\n\"d\"\n",
        "eng_Latn,Source (French),id\nthe cat,le chat,kucing\n",
        "<x:xliff xmlns:x='urn:x' xmlns:s='sdl'><x:file source-language='en' target-language='fr_FR@euro'><trans-unit>\
         <seg-source><mrk mtype='seg' mid='1'>a</mrk></seg-source><target xml:lang='fr'><mrk mtype='seg' mid='1'>b\
         <mrk mtype='x-sdl-deleted'>c</mrk></mrk></target><s:seg id='1' conf='Translated'/></trans-unit></x:file></x:xliff>",
        "domain \"a\"\nmsgid \"\" msgstr \"Content-Type: text/plain; charset=CP932\\nPlural-Forms: plural=n%10>1?1:0;\\n\"\n\
         msgid \"a\" msgid_plural \"\\x41\" msgstr[0] \"\\225\\134\"\n",
    ];
    let mut chosen = CorpusSettings::default();
    chosen.languages = ["en", "fr"].map(|tag| Some(tag.to_owned()));
    withstands(&samples, |bytes| {
        let read = |settings: &CorpusSettings| {
            let reader = lines(bytes, "file").map(|lines| PairReader::one_file(lines, settings));
            reader.is_some_and(|reader| reader.and_then(PairReader::read_all).is_ok())
        };
        read(&CorpusSettings::default()) | read(&chosen)
    });
}

const A3: &str = "# Sentence pair (1) source length 2 target length 2 alignment score : 0.1\nx y\nNULL ({ }) a ({ 2 }) b ({ 1 })\n";

#[test]
fn links() {
    withstands_as_text(&["0-0 1?2\n\n3p4\n", "0001 1 1 S\n0003 2 1 P\n", A3], |lines| {
        LinkReader::new(lines).is_ok_and(|links| links.collect::<Result<Vec<_>, _>>().is_ok())
    });
    withstands_as_text(&[&(A3.replace("(1)", "(2)") + A3)], |lines| read_a3(lines).is_ok());
}

const ARPA: &str = "\\data\\\nngram 1=3\nngram 2=2\n\n\\1-grams:\n-1\t<s>\t-0.5\n-1\t</s>\n-1\tx\t-0.2\n\n\\2-grams:\n-0.1\t<s> x\n-0.2\tx </s>\n\n\\end\\\n";

#[test]
fn language_models() {
    withstands_as_text(&[ARPA], |lines| {
        let model = lm::NgramModel::read_arpa(lines, &Default::default(), &Monitor::default());
        model.map(|model| model.score(model.no_context(), model.word_id("x"))).is_ok()
    });
}

const TABLE: &str =
    "a b ||| x y ||| 0.5 1 ||| 0-1 1-0 ||| 1 2 1\na ||| x ||| 1 1 ||| 0-0 ||| 1 1 1\n";

#[test]
fn phrase_tables_dictionaries_and_treebanks() {
    withstands_as_text(&[TABLE], |lines| {
        let table = phrase::MosesReader::with_any_width(lines, &Monitor::default())
            .and_then(|reader| reader.finish(7));
        table
            .and_then(|table| table.interpolated(&table, 0.5))
            .map(|table| table.entropy(5))
            .is_ok()
    });
    withstands_as_text(&["a\tb\n\"c d\" ||| '=e\n"], |lines| align::read_dictionary(lines).is_ok());
    let words = ["1-2\tdu\t_\t_", "1\tde\t_\tADP", "2\tle\t_\tDET"]
        .map(|start| format!("{start}\t_\t_\t_\t_\t_\t_\n"));
    withstands_as_text(&[&words.concat()], |lines| tag::Treebank::read(lines).is_ok());
}

#[test]
fn moses_configurations() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t"), TABLE).unwrap();
    std::fs::write(folder.path().join("l"), ARPA).unwrap();
    let ini = "[distortion-limit]\n6\n[feature]\nPhraseDictionaryMemory name=T num-features=2 path=t table-limit=20\n\
               KENLM name=L path=l order=2\nDistortion\n[weight]\nT= 0.2 0.2\nL= 0.5\nDistortion0= 0.3\n";
    let path = folder.path().join("moses.ini");
    withstands(&[ini], |bytes| {
        std::fs::write(&path, bytes).unwrap();
        Translator::import_moses(&path).and_then(|translator| translator.translate("a b c")).is_ok()
    });
}

#[test]
#[cfg(feature = "compression")]
fn compressed_files() {
    let folder = tempfile::tempdir().unwrap();
    let samples = ["a.gz", "a.xz", "a.zst"].map(|name| {
        let mut file = tolmach::io::OutputFile::create_text(folder.path().join(name)).unwrap();
        file.write([ARPA, TABLE, ARPA].concat().as_bytes()).unwrap();
        file.commit().unwrap();
        std::fs::read(folder.path().join(name)).unwrap().repeat(2)
    });
    let mut settings = ReadSettings::default();
    settings.max_window_bytes = 4 << 20;
    withstands(&samples, |bytes| {
        let reader = LineReader::new(std::io::Cursor::new(bytes.to_vec()), "file", &settings);
        reader.and_then(LineReader::read_all).is_ok()
    });
}

#[test]
fn fast_align_tables_and_moses_markup() {
    let translator =
        Translator::from_bytes(include_bytes!("../fixtures/format-1/best.tolmach")).unwrap();
    let samples = [
        "<eps>\tx\t-2\na\tx\t-0.1\na\ty\t-3\n",
        "Le <n translation=\"cat||a \\\" tom\" prob='0.5||1e-3'>chat <b>12</b></n><wall/> <zone>dort , <wall/> ici</zone>\
         <x translation='%s' span=\"1-2\"/>",
    ];
    withstands_as_text(&samples, |mut lines| {
        let start = lines.peek(|_| false).unwrap_or_default();
        let table = align::DiagonalAligner::read(lines, &Default::default());
        let modes =
            [SuggestionMode::Exclusive, SuggestionMode::Inclusive, SuggestionMode::Constraint];
        let answer = XmlInput::parse(&start).and_then(|input| {
            translator.answer(&input.query(modes[start.len() % 3]).with_walls_at_punctuation())
        });
        table.map(|table| table.align(&["a", "b"], &["x", "y"])).is_ok()
            | answer.map(|own| (own.moses_links(0), own.moses_segmentation(0))).is_ok()
    });
}

#[test]
#[cfg(feature = "documents")]
fn documents() {
    use tolmach::document::{Document, DocumentFormat};

    let translator =
        Translator::from_bytes(include_bytes!("../fixtures/format-1/best.tolmach")).unwrap();
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../tolmach-document/tests/samples");
    let names =
        "film.srt film.vtt guide.md messages.json messages.po one.xliff page.html two.xliff";
    for name in names.split(' ') {
        let format = DocumentFormat::of_name(name).unwrap();
        crate::withstands_for(8, &[std::fs::read(format!("{folder}/{name}")).unwrap()], |bytes| {
            let document = lines(bytes, name).and_then(|lines| Document::read(lines, format).ok());
            document.is_some_and(|own| {
                translator.translate_document(&own, None, &Monitor::default()).is_ok()
            })
        });
    }
}

//! Every parser, on arbitrary bytes and on damaged samples: an error is fine, but no panic and no
//! allocation out of all proportion.

#![allow(unsafe_code, reason = "watching allocations takes an allocator")]

use std::alloc::{GlobalAlloc, Layout, System};
use std::io::Cursor;
use std::sync::atomic::{AtomicUsize, Ordering};

use proptest::sample::{Index, select};
use proptest::{collection::vec, prelude::*, test_runner::RngSeed, test_runner::TestRunner};
use tolmach::core::LanguageModel;
use tolmach::corpus::{CorpusSettings, PairReader};
use tolmach::io::{LineReader, LinkReader, ReadSettings, read_a3};
use tolmach::{Monitor, Translator, align, lm, phrase, tag};

static LARGEST: AtomicUsize = AtomicUsize::new(0);

struct Watched;

// SAFETY: every request goes to the system's allocator as it is.
unsafe impl GlobalAlloc for Watched {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        LARGEST.fetch_max(layout.size(), Ordering::Relaxed);
        // SAFETY: the caller's promises are passed on.
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        // SAFETY: it came from `alloc` above.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Watched = Watched;

/// `parse` says whether it accepted the bytes, as it must each whole sample.
fn withstands(samples: &[&[u8]], parse: impl Fn(&[u8]) -> bool) {
    assert!(samples.iter().all(|sample| parse(sample)));
    let nasty = [
        "",
        "\n",
        "\t",
        "\"",
        " ||| ",
        "é",
        "0",
        "-1",
        "4000000000",
        "99999999999999999999",
        "1e39",
        "nan",
        "<a>",
        "&",
        "\\",
        "[",
        "({ ",
    ];
    let piece =
        prop_oneof![3 => select(nasty.to_vec()).prop_map(Vec::from), 1 => vec(any::<u8>(), 1..3)];
    let edits = vec((any::<Index>(), 0..4_usize, piece), 1..4);
    let samples = Vec::from_iter(samples.iter().map(|sample| sample.to_vec()));
    let damaged = (select(samples), edits, prop::option::weighted(0.1, any::<Index>())).prop_map(
        |(mut bytes, edits, cut)| {
            for (place, length, piece) in edits {
                let start = place.index(bytes.len() + 1);
                bytes.splice(start..bytes.len().min(start + length), piece);
            }
            bytes.truncate(cut.map_or(usize::MAX, |cut| cut.index(bytes.len() + 1)));
            bytes
        },
    );
    let config = ProptestConfig {
        cases: 2000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Default::default()
    };
    let outcome = TestRunner::new(config).run(
        &prop_oneof![9 => damaged, 1 => vec(any::<u8>(), 0..200)],
        |bytes| {
            parse(&bytes);
            prop_assert!(LARGEST.swap(0, Ordering::Relaxed) < 32 << 20);
            Ok(())
        },
    );
    outcome.unwrap();
}

fn withstands_as_text(samples: &[&str], parse: impl Fn(LineReader) -> bool) {
    withstands(&Vec::from_iter(samples.iter().map(|sample| sample.as_bytes())), |bytes| {
        LineReader::new(Cursor::new(bytes.to_vec()), "file", &ReadSettings::default())
            .is_ok_and(&parse)
    });
}

#[test]
fn corpora() {
    let samples = [
        "a ||| b\nc ||| d\n",
        "title\nid\tfr\ten\n1\t\"a\"\"\"\tb\n2\tc\td\n",
        "fr;en\n\"a\nb\";c\nd;e\n",
        "{\"t\": {\"fr\": \"a\", \"en\": \"b\"}}\n{\"t\": {\"fr\": null, \"en\": \"\\u00e9\"}}\n",
        "<?xml version='1.0' encoding='latin1'?><tmx><header srclang='en'/><tu><tuv lang='en'><seg>a<ph>&lt;</ph></seg></tuv>\
         <tuv lang='fr'><seg>&#233;<![CDATA[b]]></seg></tuv></tu></tmx>",
        "<xliff srcLang='en' trgLang='fr'><segment><source>a<cp hex='61'/></source><target state='x'>b</target></segment></xliff>",
        "msgid \"\"\nmsgstr \"Language: fr\\n\"\n#, fuzzy\nmsgid \"a\"\nmsgid_plural \"b\"\nmsgstr[0] \"c\"\nmsgstr[1] \"\"\n\"d\"\n",
    ];
    withstands_as_text(&samples, |lines| {
        PairReader::one_file(lines, &CorpusSettings::default())
            .and_then(PairReader::read_all)
            .is_ok()
    });
}

const A3: &str = "# Sentence pair (1) source length 2 target length 2 alignment score : 0.1\nx y\nNULL ({ }) a ({ 2 }) b ({ 1 })\n";

#[test]
fn links() {
    withstands_as_text(&["0-0 1?2\n\n3p4\n", "0001 1 1 S\n0003 2 1 P\n", A3], |lines| {
        LinkReader::new(lines).is_ok_and(|links| links.collect::<Result<Vec<_>, _>>().is_ok())
    });
    withstands_as_text(&[A3], |lines| read_a3(lines).is_ok());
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
    withstands(&[ini.as_bytes()], |bytes| {
        std::fs::write(&path, bytes).unwrap();
        Translator::import_moses(&path).and_then(|translator| translator.translate("a b c")).is_ok()
    });
}

#[test]
fn model_files() {
    withstands(&[include_bytes!("fixtures/translator-1.tolmach")], |bytes| {
        Translator::from_bytes(bytes).is_ok()
    });
}

//! How each reader's time grows with ten times the input.
//!
//! `cargo bench --bench readers -- [SMALL LARGE]...` also times each pair of language model files.

use std::ffi::OsStr;
use std::io::Cursor;
use std::process::Command;
use std::time::Instant;

use tolmach::corpus::{CorpusSettings, PairReader, split_sentences};
use tolmach::document::{Document, DocumentFormat};
use tolmach::io::{LineReader, LinkReader, OutputFile, ReadSettings};
use tolmach::lm::NgramModel;
use tolmach::{Monitor, XmlInput, align, phrase, tag};

/// Sentences or entries in the usual input.
const USUAL: usize = 20_000;

const RUNS: usize = 7;

const ONCE: &str = "--once";

type Read = fn(Vec<u8>);

/// A name; a file's start, entry and end; and its reader. In an entry, `#` is its number and `@` a
/// sentence. `¤` is a plain `#`, and an entry that ends in `!` is numbered downwards.
const READERS: [(&str, [&str; 3], Read); 24] = [
    ("Lines", ["", "@\n", ""], read_lines),
    ("Joined pairs", ["", "@ ||| @\n", ""], read_corpus),
    ("TSV", ["id\ten\tyo\n", "#\t@\t@\n", ""], read_corpus),
    ("CSV", ["en,yo\n", "\"@\",\"@\"\n", ""], read_corpus),
    ("JSON Lines", ["", "{\"en\": \"@\", \"id\": \"@\"}\n", ""], read_corpus),
    ("PO", ["", "msgid \"@\"\nmsgstr \"\\303\\251 @\"\n\n", ""], read_corpus),
    (
        "TMX",
        [
            "<tmx>",
            "<tu><tuv lang='en'><seg>@</seg></tuv><tuv lang='fr'><seg>@</seg></tuv></tu>",
            "</tmx>",
        ],
        read_corpus,
    ),
    (
        "XLIFF",
        [
            "<xliff><file source-language='en' target-language='fr'>",
            "<trans-unit><seg-source><mrk mtype='seg' mid='#'>@</mrk></seg-source>\
             <target><mrk mtype='seg' mid='#'>@</mrk></target></trans-unit>",
            "</file></xliff>",
        ],
        read_corpus,
    ),
    ("Links", ["", "0-0 1-1 2-3 3-2 #-4\n", ""], read_links),
    (
        "A3, in reverse order",
        ["", "¤ Sentence pair (#)\n@\nNULL ({ }) a ({ 1 2 })\n!", ""],
        read_links,
    ),
    ("WPT", ["", "# 1 1 S\n", ""], read_links),
    ("ARPA", ["\\data\\\nngram 1=#\n\\1-grams:\n", "-5\tw#\t-1\n", "\\end\\\n"], |bytes| {
        NgramModel::read_arpa(lines(bytes), &Default::default(), &Monitor::default()).unwrap();
    }),
    ("Phrase table", ["", "a w# ||| w# b ||| 0.5 1 ||| 0-1 1-0\n", ""], |bytes| {
        let reader = phrase::MosesReader::with_any_width(lines(bytes), &Monitor::default());
        reader.unwrap().finish(7).unwrap();
    }),
    ("fast_align's table", ["", "w#\tv#\t-1.5\nw#\tthe\t-2.5\n", ""], |bytes| {
        align::DiagonalAligner::read(lines(bytes), &Default::default()).unwrap();
    }),
    ("Dictionary", ["", "w#\tv#\n", ""], |bytes| {
        drop(align::read_dictionary(lines(bytes)).unwrap())
    }),
    ("CoNLL-U", ["", "1\tw#\t_\tX\t_\t_\t_\t_\t_\t_\n\n", ""], |bytes| {
        tag::Treebank::read(lines(bytes)).unwrap();
    }),
    (
        "Moses's markup, one line",
        ["", "<zone><n translation='w#'>a b</n><wall/></zone>", ""],
        |bytes| {
            XmlInput::parse(str::from_utf8(&bytes).unwrap()).unwrap();
        },
    ),
    ("Sentences, one paragraph", ["", "À @. ", ""], |bytes| {
        assert!(split_sentences(str::from_utf8(&bytes).unwrap()).len() >= USUAL);
    }),
    ("PO document", ["", "msgid \"@\"\nmsgstr \"\"\n\n", ""], |bytes| {
        document(bytes, DocumentFormat::Po)
    }),
    (
        "XLIFF document",
        ["<xliff>", "<trans-unit><source>@</source></trans-unit>", "</xliff>"],
        |bytes| {
            document(bytes, DocumentFormat::Xliff);
        },
    ),
    ("HTML", ["", "<p>@ <b>w</b></p>\n", ""], |bytes| document(bytes, DocumentFormat::Html)),
    ("Markdown", ["", "@ *w*\n\n", ""], |bytes| document(bytes, DocumentFormat::Markdown)),
    ("JSON", ["{", "\"#\": \"@\",\n", "\"\": 0}"], |bytes| document(bytes, DocumentFormat::Json)),
    ("SRT", ["", "#\n00:00:01,000 --> 00:00:02,000\n@\n\n", ""], |bytes| {
        document(bytes, DocumentFormat::Srt);
    }),
];

fn lines(bytes: Vec<u8>) -> LineReader {
    LineReader::new(Cursor::new(bytes), "file", &ReadSettings::default()).unwrap()
}

fn read_lines(bytes: Vec<u8>) {
    let mut reader = lines(bytes);
    while reader.next_line().unwrap().is_some() {}
}

fn read_corpus(bytes: Vec<u8>) {
    let reader = PairReader::one_file(lines(bytes), &CorpusSettings::default());
    assert!(reader.unwrap().read_all().unwrap().len() >= USUAL);
}

fn read_links(bytes: Vec<u8>) {
    LinkReader::new(lines(bytes)).unwrap().for_each(|record| drop(record.unwrap()));
}

fn document(bytes: Vec<u8>, format: DocumentFormat) {
    assert!(Document::read(lines(bytes), format).unwrap().messages().len() >= USUAL);
}

fn file([start, entry, end]: [&str; 3], count: usize) -> Vec<u8> {
    let filled = |number: usize| {
        let number = if entry.ends_with('!') { count + 1 - number } else { number };
        let words = (1..=12).map(|place| format!("w{}", number * place * place % 9973));
        let sentence = Vec::from_iter(words).join(" ");
        let entry = entry.trim_end_matches('!').replace('#', &number.to_string());
        entry.replace('@', &sentence).replace('¤', "#")
    };
    (start.replace('#', &count.to_string()) + &String::from_iter((1..=count).map(filled)) + end)
        .into()
}

/// Reads a file by the reader with this index, or else as a language model, and gives the seconds.
fn read_once(reader: usize, path: &str) -> f64 {
    let bytes = READERS.get(reader).map(|_| std::fs::read(path).unwrap());
    let started = Instant::now();
    match bytes {
        Some(bytes) => READERS[reader].2(bytes),
        None => drop(NgramModel::open(path).unwrap()),
    }
    started.elapsed().as_secs_f64()
}

/// Each run is a new process, or the smaller file would be read into memory that is already mapped.
/// The two take turns, and each one's shortest run counts.
fn compare(name: &str, reader: usize, paths: &[impl AsRef<OsStr>; 2], runs: usize) {
    let mut best = [f64::MAX; 2];
    for size in (0..runs).flat_map(|_| [0, 1]) {
        let mut child = Command::new(std::env::current_exe().unwrap());
        let output = child.args([ONCE, &reader.to_string()]).arg(&paths[size]).output().unwrap();
        best[size] =
            best[size].min(str::from_utf8(&output.stdout).unwrap().trim().parse().unwrap());
    }
    let [usual, larger] = best.map(|seconds| 1e3 * seconds);
    println!("| {name} | {usual:.1} ms | {larger:.1} ms | {:.1} |", larger / usual);
}

fn main() {
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|own| own != "--bench"));
    if let [flag, reader, path] = &arguments[..]
        && flag == ONCE
    {
        return println!("{}", read_once(reader.parse().unwrap(), path));
    }
    println!("| Reader | Usual | Ten times | Ratio |\n|---|---|---|---|");
    let folder = tempfile::tempdir().unwrap();
    let plain = READERS.iter().enumerate().map(|(reader, (name, ..))| (*name, reader, "txt"));
    for (name, reader, ending) in plain.chain(["gz", "xz", "zst"].map(|own| (own, 0, own))) {
        let paths = [USUAL, 10 * USUAL].map(|count| {
            let path = folder.path().join(format!("{count}.{ending}"));
            let mut output = OutputFile::create_text(&path).unwrap();
            output.write(&file(READERS[reader].1, count)).and_then(|()| output.commit()).unwrap();
            path
        });
        compare(name, reader, &paths, RUNS);
    }
    for paths in arguments.as_chunks::<2>().0 {
        compare(&paths[1], READERS.len(), paths, 2);
    }
}

//! Text as people save it reads as the clean file does, or fails with the cause.

use std::error::Error as _;
use std::io::{self, Cursor, Read};

use proptest::{prelude::*, test_runner::RngSeed};
use tolmach_core::Bitext;
use tolmach_io::{LineReader, ReadSettings, read_alignments};

const CLEAN: &str = "l'été est là\n\nжизнь\n";
const LINES: [&str; 3] = ["l'été est là", "", "жизнь"];

fn read_with(bytes: impl AsRef<[u8]>, settings: &ReadSettings) -> Result<Vec<String>, String> {
    LineReader::new(Cursor::new(bytes.as_ref().to_vec()), "sample", settings)
        .and_then(LineReader::read_all)
        .map_err(|error| error.to_string())
}

fn read(bytes: impl AsRef<[u8]>) -> Result<Vec<String>, String> {
    read_with(bytes, &ReadSettings::default())
}

fn encoded_as(name: &str) -> ReadSettings {
    let mut settings = ReadSettings::default();
    settings.encoding = Some(name.into());
    settings
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[cfg(feature = "compression")]
fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

#[cfg(feature = "compression")]
fn xz(bytes: &[u8]) -> Vec<u8> {
    let options = lzma_rust2::XzOptions::with_preset(0);
    let mut encoder = lzma_rust2::XzWriter::new(Vec::new(), options).unwrap();
    io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}

#[cfg(feature = "compression")]
fn zstd(bytes: &[u8]) -> Vec<u8> {
    ruzstd::encoding::compress_to_vec(bytes, ruzstd::encoding::CompressionLevel::Fastest)
}

/// A pipe that delivers one byte at a time, and fails if asked for more than has been sent.
struct Trickle(Cursor<Vec<u8>>);

impl Read for Trickle {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        match self.0.read(&mut into[..1])? {
            0 => Err(io::Error::other("would wait for ever")),
            count => Ok(count),
        }
    }
}

#[test]
fn marks_line_ends_and_normal_forms_make_no_difference() {
    let marked = format!("\u{feff}{CLEAN}");
    let variants = [
        marked.clone().into_bytes(),
        #[cfg(feature = "encodings")]
        utf16(&marked, u16::to_le_bytes),
        #[cfg(feature = "encodings")]
        utf16(&marked.replace('\n', "\r\n"), u16::to_be_bytes),
        CLEAN.replace('\n', "\r\n").into_bytes(),
        CLEAN.replace('\n', "\r").into_bytes(),
        CLEAN.trim_end().into(),
        CLEAN.replace('é', "e\u{301}").into_bytes(),
        CLEAN.replace('ж', "\u{feff}ж").into_bytes(),
    ];
    for variant in variants {
        assert_eq!(read(&variant).unwrap(), LINES, "{variant:?}");
    }
    assert!(read("").unwrap().is_empty() && read("\u{feff}").unwrap().is_empty());
}

#[test]
fn stray_separators_do_not_end_a_line() {
    assert_eq!(
        read("a\rb\u{85}c\u{2028}d\x0ce\nf\rg").unwrap(),
        ["a\rb\u{85}c\u{2028}d\x0ce", "f\rg"]
    );
}

#[test]
#[cfg(feature = "compression")]
fn compressed_files_are_read_to_the_last_part_and_checked() {
    let (first, second) = CLEAN.as_bytes().split_at(4);
    for pack in [gzip, xz, zstd] {
        let packed = [pack(first), pack(second)].concat();
        assert_eq!(read(&packed).unwrap(), LINES);
        let error = read(&packed[..packed.len() - 6]).unwrap_err();
        assert!(error.contains("sample") && error.contains("cut short"), "{error}");
    }
}

#[test]
#[cfg(feature = "compression")]
fn padding_and_skippable_frames_are_passed_over() {
    let text = CLEAN.as_bytes();
    let skippable = |kind: u8| vec![0x50 + kind, 0x2a, 0x4d, 0x18, 2, 0, 0, 0, b'h', b'i'];
    for packed in [
        [gzip(text), vec![0; 100_000]].concat(),
        [xz(text), vec![0; 512]].concat(),
        [skippable(0xe), zstd(text), skippable(0)].concat(),
    ] {
        assert_eq!(read(packed).unwrap(), LINES);
    }
    assert!(read([gzip(text), b"\0\0junk at the end".to_vec()].concat()).is_err());
}

#[test]
#[cfg(feature = "compression")]
fn a_long_zstd_window_is_read_unless_it_is_used_past_the_limit() {
    let block = |kind: u32, size: u32, is_last: bool, content: &[u8]| {
        [&(size << 3 | kind << 1 | u32::from(is_last)).to_le_bytes()[..3], content].concat()
    };
    // As `zstd --long=31` writes from a pipe: a window of 2 GiB.
    let header = b"\x28\xb5\x2f\xfd\x00\xa8".to_vec();
    let short = [header.clone(), block(0, CLEAN.len() as u32, true, CLEAN.as_bytes())].concat();
    assert_eq!(read(short).unwrap(), LINES);

    // `ab` and 3 MiB of line ends, and then one sequence that copies the first three bytes.
    let (offset, extra) = (2 + (3 << 20) + 3_u32, 21);
    let sequence = [&[0, 1, 0x54, 0, extra, 0], &offset.to_le_bytes()[..3]].concat();
    let start = [header, block(0, 2, false, b"ab"), block(1, 1 << 17, false, b"\n").repeat(24)];
    let far = [start.concat(), block(2, 9, false, &sequence), block(0, 0, true, b"")].concat();
    assert_eq!(read(&far).unwrap().last().unwrap(), "ab");
    let mut narrow = ReadSettings::default();
    narrow.max_window_bytes = 1 << 20;
    assert!(read_with(far, &narrow).unwrap_err().contains("`ReadSettings::max_window_bytes`"));
}

#[test]
#[cfg(feature = "encodings")]
fn legacy_encodings_need_naming() {
    let russian = "plain\nсегодня хорошая погода, и мы идём гулять\n";
    let (bytes, ..) = encoding_rs::WINDOWS_1251.encode(russian);
    let error = read(&bytes).unwrap_err();
    assert!(
        error.contains("sample, line 2")
            && error.contains("`ReadSettings::encoding` to windows-1251"),
        "{error}"
    );
    assert_eq!(read_with(&bytes, &encoded_as("cp1251")), read(russian));
    assert_eq!(read_with(russian, &encoded_as("cp1251")), read(russian));

    let unmarked = utf16(CLEAN, u16::to_le_bytes);
    assert!(read(&unmarked).unwrap_err().contains("UTF-16"));
    assert_eq!(read_with(&unmarked, &encoded_as("utf-16le")).unwrap(), LINES);

    let error = read_with(b"a\nb\n\x81\n", &encoded_as("shift_jis")).unwrap_err();
    assert!(error.contains("line 3") && error.contains("Shift_JIS"), "{error}");
    assert!(read_with("a", &encoded_as("klingon")).unwrap_err().contains("`klingon`"));
}

#[test]
#[cfg(not(feature = "compression"))]
fn compressed_files_name_the_missing_feature() {
    for start in [&b"\x1f\x8b\x08"[..], b"\xfd7zXZ\0", b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18"] {
        let error = read(start).unwrap_err();
        assert!(error.contains("sample") && error.contains("feature `compression`"), "{error}");
    }
    let folder = tempfile::tempdir().unwrap();
    let refused = tolmach_io::OutputFile::create_text(folder.path().join("text.gz"));
    assert!(refused.err().unwrap().to_string().contains("feature `compression`"));
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
}

#[test]
#[cfg(not(feature = "encodings"))]
fn other_encodings_name_the_missing_feature() {
    let declaring = |label| {
        let reader = LineReader::new(CLEAN.as_bytes(), "sample", &ReadSettings::default());
        let lines = reader.unwrap().in_declared_encoding(label).and_then(LineReader::read_all);
        lines.map_err(|error| error.to_string())
    };
    for result in [
        read(utf16("\u{feff}жизнь", u16::to_le_bytes)),
        read(utf16("\u{feff}жизнь", u16::to_be_bytes)),
        read(utf16(CLEAN, u16::to_le_bytes)),
        read(b"caf\xe9\n"),
        // These bytes are also valid UTF-8, with another meaning.
        read_with(b"\xc3\xa9\n", &encoded_as("windows-1252")),
        declaring("ISO-8859-1"),
    ] {
        let error = result.unwrap_err();
        assert!(error.contains("sample") && error.contains("feature `encodings`"), "{error}");
    }
    for result in [read_with(CLEAN, &encoded_as("UTF-8")), declaring("utf-8"), declaring("")] {
        assert_eq!(result.unwrap(), LINES);
    }
}

#[test]
fn a_failed_read_keeps_its_cause() {
    let folder = tempfile::tempdir().unwrap();
    let error = LineReader::open(folder.path().join("missing"), &ReadSettings::default());
    let error = error.err().unwrap();
    let cause = error.source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::NotFound);
}

#[test]
#[cfg(feature = "compression")]
fn damaged_compressed_data_keeps_the_decoders_error() {
    let mut packed = gzip(CLEAN.as_bytes());
    packed.truncate(packed.len() - 6);
    let reader = LineReader::new(Cursor::new(packed), "sample", &ReadSettings::default());
    let error = reader.and_then(LineReader::read_all).unwrap_err();
    let cause = error.source().unwrap().source().unwrap().downcast_ref::<io::Error>().unwrap();
    assert_eq!(cause.kind(), io::ErrorKind::UnexpectedEof);
}

#[test]
fn an_endless_line_is_refused() {
    let endless = Cursor::new("short\n").chain(io::repeat(b'a'));
    let reader = LineReader::new(endless, "sample", &ReadSettings::default()).unwrap();
    let error = reader.read_all().unwrap_err().to_string();
    assert!(error.contains("line 2") && error.contains("1,048,576"), "{error}");
}

#[test]
fn a_line_is_given_without_waiting_for_the_next() {
    let pipe = Trickle(Cursor::new(b"P\n".to_vec()));
    let mut reader = LineReader::new(pipe, "pipe", &ReadSettings::default()).unwrap();
    assert_eq!(reader.next_batch().unwrap(), ["P"]);

    let mut reader =
        LineReader::new(&b"a\nb\n\xff\n"[..], "file", &ReadSettings::default()).unwrap();
    assert_eq!(reader.next_batch().unwrap(), ["a", "b"]);
    assert!(reader.next_batch().unwrap_err().to_string().contains("line 3"));
}

#[test]
fn links_that_do_not_fit_are_explained() {
    let bitext = Bitext::from_tokenized([("a", "x"), ("a b", "x y z")]);
    let read = |text: &'static str, one_based| {
        let reader = LineReader::new(text.as_bytes(), "links", &ReadSettings::default()).unwrap();
        read_alignments(reader, &bitext, one_based).map_err(|error| error.to_string())
    };
    assert_eq!(read("1-1\n2-3", true).unwrap(), read("0-0\n1-2", false).unwrap());
    for (text, expected) in [
        ("1-1\n2-3", "`one_based`"),
        ("0-0\n2-1", "other order"),
        ("0-0\n0-9", "links, line 2: link 0-9"),
        ("0-0\nx", "links, line 2: `x`"),
        ("0-0", "has 1 lines but the corpus has 2"),
    ] {
        let error = read(text, false).unwrap_err();
        assert!(error.contains(expected), "{error}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn lines_up_to_the_limit_come_back(
        lines in prop::collection::vec("[a-c ]{0,9}", 1..9),
        end in prop::sample::select(vec!["\n", "\r\n", "\r"]),
        copies in prop::sample::select(vec![1, 3000]),
    ) {
        let lines = vec![lines; copies].concat();
        let mut settings = ReadSettings::default();
        settings.max_line_bytes = 8;
        let result = read_with(lines.join(end) + end, &settings);
        match lines.iter().position(|line| line.len() > 8) {
            Some(index) => prop_assert!(
                result.unwrap_err().contains(&format!("line {}:", index + 1)),
                "wrong line"
            ),
            None => prop_assert_eq!(result, Ok(lines)),
        }
    }
}

//! Tiny encoders with random weights, against what PyTorch computes with them.
//!
//! `expected.json` has each word's mean vector after two layers, from `transformers`. The BERT has a
//! task head, and the XLM-R is in half precision.

use std::fs;
use std::path::{Path, PathBuf};

use tolmach_core::WordSimilarity;
use tolmach_encoder::{Encoder, EncoderSettings};

const FILES: [&str; 3] = ["config.json", "tokenizer.json", "model.safetensors"];

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(name)
}

fn open(name: &str) -> Encoder {
    Encoder::open(fixture(name), &EncoderSettings::default()).unwrap()
}

fn assert_close(found: &[f32], expected: &[f32]) {
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() < 1e-4),
        "{found:?} {expected:?}"
    );
}

#[test]
fn word_vectors_are_those_of_pytorch_in_any_batch() {
    for name in ["bert", "xlm-roberta"] {
        let json = fs::read(fixture(name).join("expected.json")).unwrap();
        let cases: Vec<(Vec<&str>, Vec<f32>)> = serde_json::from_slice(&json).unwrap();
        let many = Vec::from_iter(cases.iter().cycle().take(200));
        let found = open(name).word_vectors(&Vec::from_iter(many.iter().map(|case| &case.0[..])));
        assert_eq!(found.len(), many.len());
        found.iter().zip(many).for_each(|(found, (_, expected))| assert_close(found, expected));
    }
}

#[test]
fn a_long_sentence_is_encoded_in_windows() {
    // The model takes 22 subwords: a window keeps 18, and sees 2 more on each side.
    let (encoder, words) = (open("bert"), ["a", "b", "c", "d", "e", "f", "ab"].repeat(9));
    let [whole, window] = &encoder.word_vectors(&[&words, &words[16..38]])[..] else { panic!() };
    assert_eq!(whole.len(), 63 * 24);
    assert_close(&whole[18 * 24..36 * 24], &window[2 * 24..20 * 24]);
}

#[test]
fn any_sentence_has_similarities() {
    let (encoder, long) = (open("bert"), "a".repeat(100_000));
    let (plain, odd) = (&["ab", "c", "fade"][..], &["\u{200b}", "", "[SEP]", &long][..]);
    let found =
        encoder.similarities(&[[plain, plain], [odd, plain], [&[], plain], [&["a"], &["a"]]]);
    assert_eq!(Vec::from_iter(found.iter().map(Vec::len)), [9, 12, 0, 1]);
    assert_close(&[found[0][0], found[0][4], found[0][8], found[3][0]], &[1.0; 4]);
    assert!(found[0][1] < 0.9 && found.concat().iter().all(|cosine| cosine.abs() < 1.001));
    assert_eq!(encoder.similarities(&[[&[], &[]]]), [[0.0; 0]]);
}

#[test]
fn a_broken_model_is_refused_with_its_file_and_the_cause() {
    let open_changed = |file: &str, change: &dyn Fn(Vec<u8>) -> Vec<u8>| {
        let folder = tempfile::tempdir().unwrap();
        for own in FILES {
            let bytes = fs::read(fixture("bert").join(own)).unwrap();
            fs::write(folder.path().join(own), if own == file { change(bytes) } else { bytes })
                .unwrap();
        }
        Encoder::open(folder.path(), &EncoderSettings::default())
    };
    for file in FILES {
        let error = open_changed(file, &|bytes| bytes[..bytes.len() / 2].to_vec()).unwrap_err();
        assert!(error.to_string().contains(file), "{error}");
    }
    for (old, new, message) in [
        ("\"bert\"", "\"gpt2\"", "of type `gpt2`"),
        ("\"gelu\"", "\"relu\"", "activation"),
        ("heads\": 2", "heads\": 0", "sizes"),
        ("hidden_size\": 24", "hidden_size\": 12", "does not fit"),
        ("embeddings\": 24", "embeddings\": 25", "does not fit"),
        ("layers\": 3", "layers\": 9", "layer.3"),
    ] {
        let change = |bytes| String::from_utf8(bytes).unwrap().replace(old, new).into_bytes();
        let error = open_changed(FILES[0], &change).unwrap_err();
        assert!(error.to_string().contains(message), "{error}");
    }
    let with_mark = |bytes: Vec<u8>| ["\u{feff}".as_bytes(), &bytes].concat();
    assert_eq!(open_changed(FILES[0], &with_mark).unwrap().name(), open("bert").name());
    assert_ne!(open("xlm-roberta").name(), open("bert").name());
}

#[cfg(feature = "hub")]
#[test]
fn a_model_is_downloaded_once_and_a_cut_download_leaves_nothing() {
    use std::io::{BufRead, BufReader, Write};

    let (server, cache) =
        (std::net::TcpListener::bind("127.0.0.1:0").unwrap(), tempfile::tempdir().unwrap());
    let mut hub = tolmach_encoder::Hub::new(cache.path());
    hub.endpoint = format!("http://{}", server.local_addr().unwrap());
    let serving = std::thread::spawn(move || {
        let answer = |(index, stream): (usize, std::io::Result<std::net::TcpStream>)| {
            let mut stream = stream.unwrap();
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
            let path = head[0].split(' ').nth(1).unwrap().to_owned();
            let body = fs::read(fixture("bert").join(path.rsplit('/').next().unwrap())).unwrap();
            write!(
                stream,
                "HTTP/1.1 200 OK\r\nConnection: close\r\nContent-Length: {}\r\n\r\n",
                body.len()
            )
            .unwrap();
            stream.write_all(if index == 2 { &body[..100] } else { &body }).unwrap();
            path
        };
        Vec::from_iter(server.incoming().take(4).enumerate().map(answer))
    });
    let monitor = tolmach_core::Monitor::default();
    for name in ["../up", "a/b/c", "/root", "a b", ""] {
        assert!(hub.fetch(name, &monitor).unwrap_err().to_string().contains("neither a folder"));
    }
    assert!(hub.fetch("us/tiny", &monitor).unwrap_err().to_string().contains("model.safetensors"));
    assert_eq!(fs::read_dir(cache.path().join("us/tiny")).unwrap().count(), 2);
    let folder = hub.fetch("us/tiny", &monitor).unwrap();
    assert_eq!(
        serving.join().unwrap(),
        [0, 1, 2, 2].map(|file| format!("/us/tiny/resolve/main/{}", FILES[file]))
    );
    assert_eq!(
        Encoder::open(&folder, &EncoderSettings::default()).unwrap().name(),
        open("bert").name()
    );

    hub.is_offline = true;
    assert_eq!(hub.fetch("us/tiny", &monitor).unwrap(), folder);
    assert!(hub.fetch("us/other", &monitor).unwrap_err().to_string().contains("turned off"));
}

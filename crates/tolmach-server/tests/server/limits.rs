//! Refusals past each limit, and stopping.

use std::sync::Mutex;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use serde_json::json;
use tolmach::component::{Component, Loader, role};
use tolmach::core::{BlankTokenizer, Token, Tokenizer};
use tolmach::{Error, ParallelCorpus, Trainer, Translator};
use tolmach_server::ServerSettings;

use crate::{Running, assert_refused, with_languages};

/// Holds up the text `wait` until it is told to go on, and panics at `panic`.
struct Gate(Sender<()>, Mutex<Receiver<()>>);

impl Tokenizer for Gate {
    fn tokenize<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        assert_ne!(text, "panic");
        if text == "wait" {
            let _ = self.0.send(());
            let _ = self.1.lock().unwrap().recv();
        }
        BlankTokenizer.tokenize(text)
    }
}

impl Component for Gate {
    const KIND: &str = "test/gate";
    type Role = role::Tokenizer;

    fn load(_: &Loader<'_>) -> Result<Self, Error> {
        Err(Error::other("it is never saved"))
    }
}

/// A server, a signal that a text is held up, and what lets it go on when it is dropped.
fn gated(adjust: impl FnOnce(&mut ServerSettings)) -> (Running, Receiver<()>, Sender<()>) {
    let ((arrive, arrived), (open, opened)) = (mpsc::channel(), mpsc::channel());
    let trainer = Trainer::default().with_tokenizer(Gate(arrive, opened.into()));
    let translator: Translator =
        trainer.train(&ParallelCorpus::from_pairs([("Hund", "dog")])).unwrap();
    (Running::with(translator, adjust), arrived, open)
}

/// A held text takes one of `rayon`'s threads, which all tests share.
static ONE_GATE: Mutex<()> = Mutex::new(());

fn waiting() -> serde_json::Value {
    with_languages(json!({"q": "wait", "source": "de"}))
}

#[test]
fn bodies_texts_and_batches() {
    let server = Running::start(|settings| {
        (settings.limits.body_bytes, settings.limits.characters, settings.limits.batch) =
            (1000, 10, 2);
    });
    assert_eq!(server.post("/translate", json!({"q": ["é".repeat(10), ""]})).status, 200);
    assert_refused(server.post("/translate", json!({"q": ["", "", ""]})), 400, "limit of 2");
    assert_refused(server.post("/translate", json!({"q": "é".repeat(11)})), 400, "limit of 10");
    assert_refused(
        server.post("/suggest", json!({"q": "a", "s": "é".repeat(11)})),
        400,
        "limit of 10",
    );
    assert_refused(server.upload("a.txt", b"a\nLe chat dort."), 400, "limit of 10");
    assert_refused(
        server.post("/translate", json!({"q": "a".repeat(3_000_000)})),
        400,
        "1,000 bytes",
    );

    let folder = tempfile::tempdir().unwrap();
    let mut file = tolmach::io::OutputFile::create_text(folder.path().join("a.gz")).unwrap();
    file.write(&b"a\n".repeat(50_000)).and_then(|()| file.commit()).unwrap();
    assert_refused(
        server.upload("a.txt.gz", &std::fs::read(folder.path().join("a.gz")).unwrap()),
        400,
        "longer than",
    );

    // Neither waits for the end of the body.
    let chunk = format!("transfer-encoding: chunked\r\n\r\n7d0\r\n{}\r\n", "a".repeat(2000));
    for rest in ["content-length: 1001\r\n\r\n", &chunk] {
        let mut client = server.client();
        client
            .write(format!("POST /translate HTTP/1.1\r\nhost: localhost\r\n{rest}").as_bytes())
            .unwrap();
        assert_refused(client.read().unwrap(), 400, "1,000 bytes");
    }
}

#[test]
fn a_full_queue_refuses_at_once_and_a_stop_waits_for_it() {
    let _one = ONE_GATE.lock();
    let (server, arrived, open) = gated(|settings| settings.limits.queue = 1);
    let (mut client, mut idle) = (server.client(), server.client());
    let held = std::thread::spawn(move || client.post("/translate", &waiting()).unwrap());
    arrived.recv().unwrap();
    assert_refused(server.post("/translate", json!({"q": "chat"})), 429, "busy");
    assert_eq!(idle.send("GET /health", &[], b"").unwrap().status, 200);

    server.stop.send(()).unwrap();
    assert!(idle.read().is_err() && !server.thread.is_finished());
    drop(open);
    assert_eq!(held.join().unwrap().json()["translatedText"], "wait");
    server.thread.join().unwrap().unwrap();
}

#[test]
fn slow_work_and_slow_clients_run_out_of_time() {
    let _one = ONE_GATE.lock();
    let (server, _arrived, _open) =
        gated(|settings| settings.limits.time = Duration::from_millis(500));
    let (mut head, mut body) = (server.client(), server.client());
    head.write(b"POST /translate HTTP/1.1\r\n").unwrap();
    body.write(b"POST /translate HTTP/1.1\r\nhost: localhost\r\ncontent-length: 9\r\n\r\nq=")
        .unwrap();
    assert_refused(server.post("/translate", waiting()), 500, "0.5 seconds");
    assert_refused(body.read().unwrap(), 500, "0.5 seconds");
    assert_eq!(head.read().unwrap_err().kind(), std::io::ErrorKind::UnexpectedEof);
}

#[test]
fn a_panic_fails_only_its_own_request() {
    let (server, _arrived, _open) = gated(|settings| settings.limits.queue = 1);
    assert_refused(server.post("/translate", json!({"q": "panic", "source": "de"})), 500, "panic");
    assert_eq!(server.translate("chat"), "cat");
}

#[test]
fn connections_past_the_limit_are_refused() {
    let server = Running::start(|settings| settings.limits.connections = 1);
    let mut first = server.client();
    assert_eq!(first.send("GET /health", &[], b"").unwrap().status, 200);
    assert_refused(server.post("/translate", json!({"q": "chat"})), 429, "busy");
}

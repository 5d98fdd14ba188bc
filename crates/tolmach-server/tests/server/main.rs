//! A server on a free port of the loopback address.

mod access;
mod client;
mod limits;
mod protocol;

use std::net::SocketAddr;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock, Mutex};
use std::thread::JoinHandle;

use serde_json::{Value, json};
use tokio::sync::oneshot;
use tolmach::{Journal, Monitor, ParallelCorpus, Trainer, TrainingSettings, Translator};
use tolmach_server::{Error, ServedModel, Server, ServerSettings};

use client::{Answer, Client};

/// Model-written, in French, English and German.
const SENTENCES: [[&str; 3]; 5] = [
    ["Le chat dort.", "The cat sleeps.", "Der Kater schläft."],
    ["Le chien dort.", "The dog sleeps.", "Der Hund schläft."],
    ["Le chat mange.", "The cat eats.", "Der Kater frisst."],
    ["Un chien joue.", "A dog plays.", "Ein Hund spielt."],
    ["Un chien court.", "A hound runs.", "Ein Hund läuft."],
];

/// From French and from German, into English.
static MODELS: LazyLock<[Vec<u8>; 2]> = LazyLock::new(|| {
    [0, 2].map(|source| {
        let mut settings = TrainingSettings::default();
        settings.updatable = true;
        let corpus = ParallelCorpus::from_pairs(SENTENCES.map(|own| (own[source], own[1])));
        Trainer::new(settings).train(&corpus).unwrap().to_bytes()
    })
});

/// Its French model learns, and its German one does not.
struct Running {
    address: SocketAddr,
    model: PathBuf,
    log: Arc<Mutex<String>>,
    stop: oneshot::Sender<()>,
    thread: JoinHandle<Result<(), Error>>,
    folder: tempfile::TempDir,
}

impl Running {
    fn start(adjust: impl FnOnce(&mut ServerSettings)) -> Self {
        Self::with(Translator::from_bytes(&MODELS[1]).unwrap(), adjust)
    }

    fn with(german: Translator, adjust: impl FnOnce(&mut ServerSettings)) -> Self {
        let (folder, log) = (tempfile::tempdir().unwrap(), Arc::<Mutex<String>>::default());
        let (model, written) = (folder.path().join("model"), Arc::clone(&log));
        std::fs::write(&model, &MODELS[0]).unwrap();
        let monitor =
            Monitor::new(move |event| *written.lock().unwrap() += &format!("{event:?}\n"));
        let french = ServedModel::learning(Journal::open(&model, &monitor).unwrap(), ["fr", "en"]);
        let mut settings = ServerSettings::default();
        settings.address.set_port(0);
        adjust(&mut settings);
        let server = Server::bind(
            vec![french, ServedModel::new(german, ["de_DE", "en"])],
            settings,
            monitor,
        )
        .unwrap();
        let (address, (stop, stopped)) = (server.address(), oneshot::channel());
        let thread = std::thread::spawn(|| server.run_until(async { _ = stopped.await }));
        Self { address, model, log, stop, thread, folder }
    }

    fn client(&self) -> Client {
        Client::connect(self.address).unwrap()
    }

    /// From French into English, unless `fields` say otherwise.
    fn post(&self, path: &str, fields: Value) -> Answer {
        self.client().post(path, &with_languages(fields)).unwrap()
    }

    fn translate(&self, text: &str) -> Value {
        self.post("/translate", json!({"q": text})).json()["translatedText"].take()
    }

    fn upload(&self, name: &str, bytes: &[u8]) -> Answer {
        let part =
            |name: &str| format!("--cut\r\ncontent-disposition: form-data; name={name}\r\n\r\n");
        let fields = [part("source"), "auto\r\n".into(), part("target"), "en\r\n".into()].concat();
        let body = [
            fields.as_bytes(),
            part(&format!("file; filename=\"{name}\"")).as_bytes(),
            bytes,
            b"\r\n--cut--\r\n",
        ]
        .concat();
        self.client()
            .send(
                "POST /translate_file",
                &["content-type: multipart/form-data; boundary=cut"],
                &body,
            )
            .unwrap()
    }
}

fn with_languages(mut fields: Value) -> Value {
    for (name, code) in [("source", "fr"), ("target", "en")] {
        fields.as_object_mut().unwrap().entry(name).or_insert(code.into());
    }
    fields
}

#[track_caller]
fn assert_refused(answer: Answer, status: u16, message: &str) {
    let error = answer.json()["error"].as_str().unwrap_or_default().to_owned();
    assert!(answer.status == status && error.contains(message), "{}: {error}", answer.status);
}

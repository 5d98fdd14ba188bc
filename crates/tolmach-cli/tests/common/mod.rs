//! Running the command in a folder of its own.

#![allow(dead_code, reason = "each test binary uses a part")]

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Output};

use tolmach::io::{LineReader, ReadSettings};

pub(crate) struct Folder(tempfile::TempDir);

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        match name.strip_prefix("data/") {
            Some(name) => {
                let data = PathBuf::from(
                    std::env::var_os("TOLMACH_DATA").expect("set TOLMACH_DATA to the data folder"),
                );
                data.join(name)
                    .canonicalize()
                    .unwrap_or_else(|_| panic!("TOLMACH_DATA has no {name}"))
            }
            None => self.0.path().join(name),
        }
    }

    pub(crate) fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.path(name), bytes).unwrap();
    }

    pub(crate) fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    pub(crate) fn reader(&self, name: &str) -> LineReader {
        LineReader::open(self.path(name), &ReadSettings::default()).unwrap()
    }

    pub(crate) fn lines(&self, name: &str) -> Vec<String> {
        self.reader(name).read_all().unwrap()
    }

    /// Arguments are split at spaces, and those under `data/` are files of the real data.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_tolmach"));
        command.current_dir(self.0.path()).env("XDG_CACHE_HOME", self.0.path());
        for argument in arguments.split_whitespace() {
            command.arg(if argument.starts_with("data/") {
                self.path(argument)
            } else {
                argument.into()
            });
        }
        command
    }

    /// Runs a script of the shell's, in which `$0` is the command.
    pub(crate) fn shell(&self, script: &str) -> Output {
        let mut shell = Command::new("sh");
        shell.args(["-c", script, env!("CARGO_BIN_EXE_tolmach")]).current_dir(self.0.path());
        shell.output().unwrap()
    }

    pub(crate) fn output(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The standard output of a run that must succeed.
    pub(crate) fn run(&self, arguments: &str) -> String {
        let output = self.output(arguments);
        assert!(
            output.status.success(),
            "{arguments}: {}",
            String::from_utf8_lossy(&output.stderr)
        );
        String::from_utf8(output.stdout).unwrap()
    }

    pub(crate) fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(&format!("{arguments} --json"))).unwrap()
    }

    pub(crate) fn figure(&self, arguments: &str, pointer: &str) -> f64 {
        self.json(arguments).pointer(pointer).unwrap().as_f64().unwrap()
    }

    pub(crate) fn fails(&self, arguments: &str, code: i32, message: &str) {
        let output = self.output(arguments);
        let error = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(code) && error.contains(message),
            "{arguments}: {}: {error}",
            output.status
        );
        assert!(output.stdout.is_empty());
    }
}

//! An HTTP client that sends exactly what it is given. The command's tests and a benchmark use it too.

#![allow(dead_code, reason = "each user needs a part")]

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::Value;

pub(crate) struct Client(BufReader<TcpStream>);

#[derive(Debug)]
pub(crate) struct Answer {
    pub(crate) status: u16,
    /// In small letters.
    pub(crate) head: String,
    pub(crate) body: Vec<u8>,
}

impl Answer {
    pub(crate) fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap_or_default()
    }
}

impl Client {
    pub(crate) fn connect(address: SocketAddr) -> io::Result<Self> {
        let stream = TcpStream::connect(address)?;
        stream.set_read_timeout(Some(Duration::from_secs(120)))?;
        Ok(Self(BufReader::new(stream)))
    }

    pub(crate) fn post(&mut self, path: &str, fields: &Value) -> io::Result<Answer> {
        self.send(
            &format!("POST {path}"),
            &["content-type: application/json"],
            fields.to_string().as_bytes(),
        )
    }

    /// `start` is a method and a path.
    pub(crate) fn send(
        &mut self,
        start: &str,
        headers: &[&str],
        body: &[u8],
    ) -> io::Result<Answer> {
        let mut head = format!("{start} HTTP/1.1\r\ncontent-length: {}\r\n", body.len());
        if !headers.iter().any(|header| header.starts_with("host:")) {
            head += &format!("host: {}\r\n", self.0.get_ref().peer_addr()?);
        }
        head.extend(headers.iter().flat_map(|header| [header, "\r\n"]));
        self.write(&[head.as_bytes(), b"\r\n", body].concat())?;
        self.read()
    }

    pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.get_mut().write_all(bytes)
    }

    pub(crate) fn read(&mut self) -> io::Result<Answer> {
        let mut head = String::new();
        while !head.ends_with("\r\n\r\n") {
            if self.0.read_line(&mut head)? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
        }
        head.make_ascii_lowercase();
        let length =
            head.lines().find_map(|line| line.strip_prefix("content-length: ")?.parse().ok());
        let mut body = vec![0; length.unwrap_or(0)];
        self.0.read_exact(&mut body)?;
        Ok(Answer { status: head[9..12].parse().map_err(io::Error::other)?, head, body })
    }
}

/// A `tolmach serve` process, which is killed when this is dropped.
pub(crate) struct Served {
    pub(crate) process: Child,
    pub(crate) address: SocketAddr,
}

impl Served {
    /// Runs `command` on a free port, and waits until it listens. Its later messages can be read from `process`.
    pub(crate) fn start(command: &mut Command) -> io::Result<Self> {
        let mut process = command.args(["--port", "0"]).stderr(Stdio::piped()).spawn()?;
        let (mut said, mut byte) = (Vec::new(), [0]);
        while process.stderr.as_mut().is_some_and(|messages| messages.read_exact(&mut byte).is_ok())
        {
            said.extend(byte);
            let text = String::from_utf8_lossy(&said);
            let line = text
                .split_once("Listening on http://")
                .and_then(|(_, rest)| rest.strip_suffix('\n'));
            if let Some(address) = line.and_then(|line| line.parse().ok()) {
                return Ok(Self { process, address });
            }
        }
        process.wait()?;
        Err(io::Error::other(String::from_utf8_lossy(&said)))
    }
}

impl Drop for Served {
    fn drop(&mut self) {
        let _ = self.process.kill().and_then(|()| self.process.wait());
    }
}

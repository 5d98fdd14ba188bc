//! What can be chosen about a server.

use std::fmt;
use std::net::{Ipv4Addr, SocketAddr};
use std::time::Duration;

use crate::Error;

/// Where a server listens, who may use it, and how much.
#[derive(Clone)]
#[non_exhaustive]
pub struct ServerSettings {
    /// The default is port 5000 of 127.0.0.1. Port 0 takes any free one.
    pub address: SocketAddr,
    /// If there are any, teaching needs one of them. On any address but a loopback one, there must be.
    pub api_keys: Vec<String>,
    /// Whether translating needs a key too.
    pub requires_key: bool,
    /// A journal is folded into its model when it has this many changes, and when the server stops. The
    /// default is 10,000.
    pub fold_every: usize,
    /// Whether each request's method, route, status and time are reported as a note. Its text never is.
    pub logs_requests: bool,
    /// What it refuses.
    pub limits: Limits,
}

/// The most that a server takes. A request past one of these is refused at once.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// In a request's body, and in a file once it is decompressed. The default is 2,000,000.
    pub body_bytes: usize,
    /// In one text, or in one line or message of a file. The default is 20,000.
    pub characters: usize,
    /// The texts of one request. The default is 500.
    pub batch: usize,
    /// The requests that are waiting or being translated, and likewise the suggestions for each model.
    /// The default is 256.
    pub queue: usize,
    /// Open at the same time. The default is 512.
    pub connections: usize,
    /// For a request's head to arrive, and again for its body and its answer. The default is 15 seconds.
    pub time: Duration,
}

impl Default for ServerSettings {
    fn default() -> Self {
        Self {
            address: (Ipv4Addr::LOCALHOST, 5000).into(),
            api_keys: Vec::new(),
            requires_key: false,
            fold_every: 10_000,
            logs_requests: false,
            limits: Limits::default(),
        }
    }
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            body_bytes: 2_000_000,
            characters: 20_000,
            batch: 500,
            queue: 256,
            connections: 512,
            time: Duration::from_secs(15),
        }
    }
}

impl ServerSettings {
    /// Checks the settings for a server that `learns` or does not, as [`Server::bind`](crate::Server::bind) does.
    ///
    /// # Errors
    /// [`Error::Settings`] if a limit is out of range, or a key is needed and there is none.
    pub fn check(&self, learns: bool) -> Result<(), Error> {
        let Limits { body_bytes, characters, batch, queue, connections, time } = self.limits;
        let is_local = self.address.ip().to_canonical().is_loopback();
        Err(Error::Settings(
            if [body_bytes, characters, batch, queue, connections, self.fold_every].contains(&0) {
                "every limit must be at least 1".to_owned()
            } else if queue.max(connections) > 1_000_000 {
                "the limits on the queue and on connections must be at most 1,000,000".to_owned()
            } else if time.is_zero() || time > Duration::from_secs(86_400) {
                "the limit on time must be above 0, and at most a day".to_owned()
            } else if self.api_keys.iter().any(String::is_empty) {
                "an API key cannot be empty".to_owned()
            } else if self.api_keys.is_empty() && self.requires_key {
                "a key is to be required, but there is none in `ServerSettings::api_keys`"
                    .to_owned()
            } else if self.api_keys.is_empty() && learns && !is_local {
                format!(
                    "on {}, other machines could teach the model\n  Give it an API key, with `ServerSettings::api_keys`.",
                    self.address.ip()
                )
            } else {
                return Ok(());
            },
        ))
    }
}

/// It leaves out the keys.
impl fmt::Debug for ServerSettings {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { address, limits, .. } = self;
        out.debug_struct("ServerSettings")
            .field("address", address)
            .field("limits", limits)
            .finish_non_exhaustive()
    }
}

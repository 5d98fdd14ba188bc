//! Getting a model by name from the Hugging Face hub.

use std::fmt;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use tolmach_core::Monitor;
use tolmach_io::OutputFile;
use ureq::Agent;
use ureq::tls::{RootCerts, TlsConfig};

use crate::{CONFIG, Error, TOKENIZER, WEIGHTS};

/// Progress is reported in steps of this many bytes.
const STEP: u64 = 1 << 20;

/// Where models come from, and where they are kept.
#[derive(Clone)]
#[non_exhaustive]
pub struct Hub {
    /// The folder that keeps each model, under its owner's name and its own.
    pub cache: PathBuf,
    /// The hub's address, or a mirror's.
    pub endpoint: String,
    /// An access token, for a private model. It is not sent on after a redirection.
    pub token: Option<String>,
    /// Whether to use only what the cache has.
    pub is_offline: bool,
}

impl Hub {
    /// The public hub, with this cache.
    pub fn new(cache: impl Into<PathBuf>) -> Self {
        let endpoint = "https://huggingface.co".to_owned();
        Self { cache: cache.into(), endpoint, token: None, is_offline: false }
    }

    /// The hub that `HF_ENDPOINT`, `HF_TOKEN` and `HF_HUB_OFFLINE` describe, as for Hugging Face's own
    /// tools. `variable` gives an environment variable's value. The cache is `tolmach/encoders` in
    /// `XDG_CACHE_HOME`, or else in `.cache` in the `home` folder.
    ///
    /// # Errors
    /// [`Error::Settings`] if there is neither folder.
    pub fn from_environment(
        variable: impl Fn(&str) -> Option<String>,
        home: Option<PathBuf>,
    ) -> Result<Self, Error> {
        let variable = |name: &str| variable(name).filter(|value| !value.is_empty());
        let caches = variable("XDG_CACHE_HOME").map(PathBuf::from);
        let problem = "there is no home folder to keep the encoder in; set XDG_CACHE_HOME";
        let caches = caches.or_else(|| Some(home?.join(".cache")));
        let caches = caches.ok_or_else(|| Error::Settings(problem.to_owned()))?;
        let mut hub = Self::new(caches.join("tolmach").join("encoders"));
        hub.endpoint = variable("HF_ENDPOINT").unwrap_or(hub.endpoint);
        hub.token = variable("HF_TOKEN");
        let is_on = |value: String| ["1", "on", "yes", "true"].contains(&&value.to_lowercase()[..]);
        hub.is_offline = variable("HF_HUB_OFFLINE").is_some_and(is_on);
        Ok(hub)
    }

    /// The folder of the model `owner/model`. Whatever the cache lacks of it is downloaded first,
    /// and what it has is never checked against the hub again.
    ///
    /// # Errors
    /// If the name is malformed, the hub lacks the model or cannot be reached, the cache cannot be
    /// written, or the monitor cancels. No partial file is left.
    pub fn fetch(&self, name: &str, monitor: &Monitor) -> Result<PathBuf, Error> {
        let failed = |problem: &str| Error::Download { name: name.into(), problem: problem.into() };
        let is_plain = |part: &str| {
            part.starts_with(|first: char| first.is_ascii_alphanumeric())
                && part.chars().all(|own| own.is_ascii_alphanumeric() || "-_.".contains(own))
        };
        if name.split('/').count() > 2 || !name.split('/').all(is_plain) {
            return Err(failed("it is neither a folder nor the name of a model"));
        }
        let folder = self.cache.join(name);
        for file in [CONFIG, TOKENIZER, WEIGHTS] {
            if folder.join(file).is_file() {
                continue;
            } else if self.is_offline {
                return Err(failed("it is not in the cache, and downloads are turned off"));
            }
            self.download(name, file, &folder, monitor)?;
            // A model of another kind is refused before its weights are fetched.
            crate::config::Config::read(&folder.join(CONFIG))?;
        }
        Ok(folder)
    }

    fn download(
        &self,
        name: &str,
        file: &str,
        folder: &Path,
        monitor: &Monitor,
    ) -> Result<(), Error> {
        let failed = |problem: &dyn fmt::Display| Error::Download {
            name: name.to_owned(),
            problem: format!("{file}: {problem}"),
        };
        let address = format!("{}/{name}/resolve/main/{file}", self.endpoint.trim_end_matches('/'));
        let mut request =
            agent().ok_or_else(|| failed(&"TLS needs a newer processor"))?.get(address);
        if let Some(token) = &self.token {
            request = request.header("Authorization", format!("Bearer {token}"));
        }
        let body = request.call().map_err(|problem| failed(&problem))?.into_body();
        let steps = body.content_length().unwrap_or(0).div_ceil(STEP);
        monitor.stage(&format!("Downloading {file}, in MiB"), steps as usize)?;
        std::fs::create_dir_all(folder)
            .map_err(|problem| failed(&format_args!("{}: {problem}", folder.display())))?;
        let (mut reader, mut output) = (body.into_reader(), OutputFile::create(folder.join(file))?);
        let mut bytes = Vec::new();
        while reader.by_ref().take(STEP).read_to_end(&mut bytes).map_err(|own| failed(&own))? > 0 {
            output.write(&bytes)?;
            bytes.clear();
            monitor.advance(1)?;
        }
        Ok(output.commit()?)
    }
}

/// A client that trusts the system's certificates. `None` if the processor lacks what its
/// cryptography needs.
fn agent() -> Option<Agent> {
    let tls = TlsConfig::builder().root_certs(RootCerts::PlatformVerifier);
    let tls = tls.unversioned_rustls_crypto_provider(cryptography()?).build();
    let config =
        Agent::config_builder().tls_config(tls).timeout_connect(Some(Duration::from_secs(30)));
    Some(config.timeout_recv_response(Some(Duration::from_secs(300))).build().into())
}

fn cryptography() -> Option<std::sync::Arc<rustls::crypto::CryptoProvider>> {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("adx")
        && is_x86_feature_detected!("aes")
    {
        return Some(rustls_graviola::default_provider().into());
    }
    #[cfg(target_arch = "aarch64")]
    if std::arch::is_aarch64_feature_detected!("aes")
        && std::arch::is_aarch64_feature_detected!("sha2")
    {
        return Some(rustls_graviola::default_provider().into());
    }
    None
}

/// It leaves out the token.
impl fmt::Debug for Hub {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cache, endpoint, .. } = self;
        out.debug_struct("Hub")
            .field("cache", cache)
            .field("endpoint", endpoint)
            .finish_non_exhaustive()
    }
}

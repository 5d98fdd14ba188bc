//! `tolmach serve`.

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context as _, Result, bail, ensure};
use clap::Args;
use tolmach::{Journal, Translator};
use tolmach_server::{Error, Limits, ServedModel, Server, ServerSettings};

use crate::corpus::LanguageArgs;
use crate::size::parse_file_size;
use crate::{Context, UsageError};

#[derive(Args)]
#[command(after_help = "\
It speaks LibreTranslate's protocol, and has a page at `/`. Stop it with Ctrl-C.

Example:
  tolmach serve fr-en.tolmach en-fr.tolmach --learn")]
#[command(mut_arg("source_lang", |own| own.help_heading(None).help("The source language of a model that records none")))]
#[command(mut_arg("target_lang", |own| own.help_heading(None).help("Its target language")))]
pub(crate) struct Serve {
    /// Models from `tolmach train`, each for other languages
    #[arg(value_name = "MODEL", required = true)]
    models: Vec<PathBuf>,

    /// The address to listen on
    #[arg(long, default_value_t = ServerSettings::default().address.ip().to_string())]
    host: String,

    /// The port to listen on; 0 takes any free one
    #[arg(long, default_value_t = ServerSettings::default().address.port())]
    port: u16,

    /// Learn from suggestions, and keep them in MODEL.journal and then in MODEL; the models must have
    /// been trained with --updatable
    #[arg(long)]
    learn: bool,

    /// API keys, one a line. With --learn, teaching needs one; without it, translating does
    #[arg(long, value_name = "FILE")]
    api_key_file: Option<PathBuf>,

    /// Ask for a key for translating too
    #[arg(long, requires = "api_key_file")]
    require_key: bool,

    /// Save a model whenever its journal has this many changes
    #[arg(long, value_name = "N", default_value_t = ServerSettings::default().fold_every)]
    fold_every: usize,

    /// Print each request's route, status and time, but never its text
    #[arg(long)]
    log_requests: bool,

    #[command(flatten)]
    languages: LanguageArgs,

    #[command(flatten)]
    limits: LimitArgs,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
struct LimitArgs {
    /// The largest request or file, as in 10M
    #[arg(long, value_name = "SIZE", value_parser = parse_file_size, default_value_t = Limits::default().body_bytes)]
    max_body: usize,

    /// The most characters in one text
    #[arg(long, value_name = "N", default_value_t = Limits::default().characters)]
    max_characters: usize,

    /// The most texts in one request
    #[arg(long, value_name = "N", default_value_t = Limits::default().batch)]
    max_batch: usize,

    /// The most requests that may be waiting or under way
    #[arg(long, value_name = "N", default_value_t = Limits::default().queue)]
    max_queue: usize,

    /// The most open connections
    #[arg(long, value_name = "N", default_value_t = Limits::default().connections)]
    max_connections: usize,

    /// The longest that a request may take
    #[arg(long, value_name = "SECONDS", default_value_t = Limits::default().time.as_secs_f64())]
    max_seconds: f64,
}

impl Serve {
    pub(crate) fn run(self, context: &Context) -> Result<()> {
        let settings = self.settings(context)?;
        settings.check(self.learn).map_err(UsageError::of)?;
        let open = |path: &PathBuf| {
            self.open(path, context).with_context(|| format!("cannot serve {}", path.display()))
        };
        let models = self.models.iter().map(open).collect::<Result<_>>()?;
        context.console.finish();
        match Server::bind(models, settings, context.console.talkative_monitor()) {
            Err(error @ Error::Settings(_)) => bail!(UsageError::of(error)),
            server => Ok(server?.run()?),
        }
    }

    fn open(&self, path: &Path, context: &Context) -> Result<ServedModel> {
        let (monitor, given) = (context.console.monitor(), self.languages.both());
        let languages = |translator: &Translator| {
            // A damaged model should fail now, and not at some later request.
            translator.verify()?;
            match [0, 1]
                .map(|side| translator.languages()[side].map(String::from).or(given[side].clone()))
            {
                [Some(source), Some(target)] => Ok((source, target)),
                _ => bail!(UsageError::of(
                    "it does not record its languages; give --source-lang and --target-lang"
                )),
            }
        };
        if self.learn {
            let journal = Journal::open(path, &monitor)?;
            let (source, target) = languages(journal.translator())?;
            return Ok(ServedModel::learning(journal, [&source, &target]));
        }
        let translator = Translator::open(path)?;
        Journal::replay(path, &translator, &monitor)?;
        let (source, target) = languages(&translator)?;
        Ok(ServedModel::new(translator, [&source, &target]))
    }

    fn settings(&self, context: &Context) -> Result<ServerSettings> {
        let mut settings = ServerSettings::default();
        settings.address = self.address()?;
        if let Some(path) = &self.api_key_file {
            let lines = context.input.open(path)?.read_all()?;
            settings.api_keys.extend(
                lines.iter().map(|line| line.trim().to_owned()).filter(|key| !key.is_empty()),
            );
            ensure!(
                !settings.api_keys.is_empty(),
                "{} has no key; write one on each line",
                path.display()
            );
            settings.requires_key = self.require_key || !self.learn;
        }
        (settings.fold_every, settings.logs_requests) = (self.fold_every, self.log_requests);
        let (given, limits) = (&self.limits, &mut settings.limits);
        (limits.body_bytes, limits.characters) = (given.max_body, given.max_characters);
        (limits.batch, limits.queue) = (given.max_batch, given.max_queue);
        limits.connections = given.max_connections;
        limits.time = Duration::try_from_secs_f64(given.max_seconds).unwrap_or_default();
        Ok(settings)
    }

    fn address(&self) -> Result<SocketAddr> {
        if let Ok(address) = self.host.trim_matches(['[', ']']).parse::<IpAddr>() {
            return Ok((address, self.port).into());
        }
        let found = (&self.host[..], self.port).to_socket_addrs().into_iter().flatten();
        let unknown =
            || UsageError(format!("`{}` is neither an address nor a known name", self.host));
        Ok(found.min_by_key(SocketAddr::is_ipv6).ok_or_else(unknown)?)
    }
}

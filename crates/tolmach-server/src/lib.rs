//! Serves translators over HTTP in LibreTranslate's protocol, with a page for trying and teaching them.
//!
//! ```no_run
//! use tolmach::{Journal, Monitor};
//! use tolmach_server::{ServedModel, Server, ServerSettings};
//!
//! let model = ServedModel::learning(Journal::open("fr-en.tolmach", &Monitor::default())?, ["fr", "en"]);
//! let server = Server::bind(vec![model], ServerSettings::default(), Monitor::default())?;
//! println!("http://{}", server.address());
//! server.run()?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod connections;
mod downloads;
mod error;
mod fields;
mod models;
mod reply;
mod routes;
mod server;
mod service;
mod settings;
mod teacher;

pub use error::Error;
pub use models::ServedModel;
pub use server::Server;
pub use settings::{Limits, ServerSettings};

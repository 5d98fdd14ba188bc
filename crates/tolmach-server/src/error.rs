//! Why a server cannot start or stop.

use std::io;
use std::net::SocketAddr;

/// Why a server cannot start, or did not stop cleanly.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A setting is out of its range, or does not fit the models.
    #[error("{0}")]
    Settings(String),

    /// The address cannot be used.
    #[error("cannot listen on {address}: {cause}")]
    Listen {
        /// The address that was asked for.
        address: SocketAddr,
        /// The system's error.
        #[source]
        cause: io::Error,
    },

    /// The system refused a thread or a signal handler.
    #[error("the server cannot run: {0}")]
    System(#[from] io::Error),

    /// A journal could not be folded into its model at the end. It keeps its changes.
    #[error(transparent)]
    Fold(#[from] tolmach::Error),
}

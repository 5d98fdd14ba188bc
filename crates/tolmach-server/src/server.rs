//! Starting and stopping.

use std::io;
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;

use tokio::runtime::{Builder, Runtime};
use tolmach::Monitor;

use crate::models::{Model, Models};
use crate::service::Service;
use crate::teacher::TeacherThread;
use crate::{Error, ServedModel, ServerSettings, connections, routes};

/// A server that has its address, and is ready to run.
///
/// One thread does its input and output, `rayon`'s global pool translates, and each model that learns
/// has a thread for that.
#[derive(Debug)]
pub struct Server {
    listener: TcpListener,
    address: SocketAddr,
    models: Vec<ServedModel>,
    settings: ServerSettings,
    monitor: Monitor,
}

impl Server {
    /// `monitor` is told when the server is ready, warned of its failures, and given any log of
    /// requests as notes.
    ///
    /// # Errors
    /// If the settings fail their [check](ServerSettings::check), there is no model, two have the same
    /// languages, or the address cannot be used.
    pub fn bind(
        models: Vec<ServedModel>,
        settings: ServerSettings,
        monitor: Monitor,
    ) -> Result<Self, Error> {
        settings.check(models.iter().any(|model| model.journal.is_some()))?;
        ServedModel::check_all(&models)?;
        let failed = |cause| Error::Listen { address: settings.address, cause };
        let listener = TcpListener::bind(settings.address).map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        Ok(Self { listener, address, models, settings, monitor })
    }

    /// Where it listens.
    #[must_use]
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Serves until Ctrl-C or SIGTERM. It then answers the requests that have begun, and folds each
    /// journal into its model. It blocks, and so must not be called from an asynchronous task.
    ///
    /// # Errors
    /// If the system refuses a thread or a signal handler, or a journal cannot be folded.
    pub fn run(self) -> Result<(), Error> {
        let runtime = runtime()?;
        let signal = runtime.block_on(async { stop_signal() })?;
        self.run_on(&runtime, signal)
    }

    /// The same, until `stop` is ready instead.
    ///
    /// # Errors
    /// As for [`run`](Self::run).
    pub fn run_until(self, stop: impl Future<Output = ()>) -> Result<(), Error> {
        self.run_on(&runtime()?, stop)
    }

    fn run_on(self, runtime: &Runtime, stop: impl Future<Output = ()>) -> Result<(), Error> {
        let Self { listener, address, models, settings, monitor } = self;
        let (mut threads, mut running) = (Vec::new(), Vec::new());
        for ServedModel { translator, languages, journal } in models {
            let thread = journal
                .map(|journal| TeacherThread::spawn(journal, &settings, &monitor))
                .transpose()?;
            running.push(Model {
                translator,
                languages,
                teacher: thread.as_ref().map(TeacherThread::teacher),
            });
            threads.extend(thread);
        }
        let service = Arc::new(Service::new(Models(running), settings, monitor));
        listener.set_nonblocking(true)?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)?;
            service
                .monitor
                .report(tolmach::core::Event::Summary(&format!("Listening on http://{address}")));
            connections::serve(listener, routes::router(&service), &service.settings.limits, stop)
                .await;
            io::Result::Ok(())
        })?;
        // Every journal is folded, even if one fails.
        let folded = Vec::from_iter(threads.into_iter().map(TeacherThread::finish));
        Ok(folded.into_iter().collect::<Result<_, _>>()?)
    }
}

fn runtime() -> io::Result<Runtime> {
    Builder::new_current_thread().enable_all().build()
}

#[cfg(unix)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    use tokio::signal::unix::{SignalKind, signal};

    let (mut interrupt, mut terminate) =
        (signal(SignalKind::interrupt())?, signal(SignalKind::terminate())?);
    Ok(async move {
        tokio::select! {
            _ = interrupt.recv() => {}
            _ = terminate.recv() => {}
        }
    })
}

#[cfg(windows)]
fn stop_signal() -> io::Result<impl Future<Output = ()>> {
    let mut interrupt = tokio::signal::windows::ctrl_c()?;
    Ok(async move { _ = interrupt.recv().await })
}

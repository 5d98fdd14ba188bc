//! What all requests share, and the queue for the threads that translate.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use tokio::sync::{Semaphore, oneshot};
use tolmach::Monitor;

use crate::ServerSettings;
use crate::downloads::Downloads;
use crate::models::Models;
use crate::reply::Refusal;

pub(crate) struct Service {
    pub(crate) models: Models,
    pub(crate) settings: ServerSettings,
    pub(crate) monitor: Monitor,
    pub(crate) downloads: Downloads,
    queue: Arc<Semaphore>,
}

/// Cancels work that nobody waits for, because its time is up or its client has gone.
struct CancelOnDrop(Monitor);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

impl Service {
    pub(crate) fn new(models: Models, settings: ServerSettings, monitor: Monitor) -> Self {
        let queue = Semaphore::new(settings.limits.queue).into();
        Self { models, settings, monitor, downloads: Downloads::default(), queue }
    }

    /// Runs `work` on `rayon`'s threads, in its turn. It keeps its place in the queue until it returns.
    pub(crate) async fn run<T: Send + 'static>(
        self: &Arc<Self>,
        work: impl FnOnce(&Self, &Monitor) -> Result<T, Refusal> + Send + 'static,
    ) -> Result<T, Refusal> {
        let place = Arc::clone(&self.queue).try_acquire_owned().map_err(|_| Refusal::busy())?;
        let (service, monitor, (sender, result)) =
            (Arc::clone(self), Monitor::default(), oneshot::channel());
        let _cancel = CancelOnDrop(monitor.clone());
        rayon::spawn_fifo(move || {
            if monitor.check().is_ok() {
                let result = catch_unwind(AssertUnwindSafe(|| work(&service, &monitor)));
                drop(place);
                let _ = sender.send(result.ok());
            }
        });
        result
            .await
            .ok()
            .flatten()
            .unwrap_or_else(|| Err(Refusal::failed("translating ended in a panic")))
    }
}

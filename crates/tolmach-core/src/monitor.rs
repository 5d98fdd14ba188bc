//! Progress, warnings and cancellation of long work.

use std::fmt;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Something that long work reports.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage has begun, which ends the one before it.
    Stage {
        /// What is being done, such as "Aligning words".
        name: &'a str,
        /// How many steps it takes, or 0 if that is not known.
        steps: u64,
    },
    /// This many more steps of the current stage are done.
    Advance(u64),
    /// A detail for verbose output, such as an iteration's likelihood.
    Note(&'a str),
    /// A stage's result, to be shown by default.
    Summary(&'a str),
    /// The work goes on, but the user should know this.
    Warning(&'a str),
}

type Callback = dyn Fn(Event<'_>) + Send + Sync;

/// Receives the [`Event`]s of long work, and can cancel it. The default is silent.
///
/// Clones share their callback and their cancellation.
#[derive(Clone, Default)]
pub struct Monitor {
    callback: Option<Arc<Callback>>,
    cancelled: Arc<AtomicBool>,
}

impl Monitor {
    /// A monitor that passes every event to `callback`, from whichever thread is working.
    pub fn new(callback: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        Self { callback: Some(Arc::new(callback)), cancelled: Arc::default() }
    }

    /// The same monitor, but it drops warnings.
    #[must_use]
    pub fn without_warnings(&self) -> Self {
        let inner = self.clone();
        let pass_on = move |event: Event<'_>| match event {
            Event::Warning(_) => {}
            other => inner.report(other),
        };
        Self { callback: Some(Arc::new(pass_on)), cancelled: Arc::clone(&self.cancelled) }
    }

    /// A monitor that reports nothing, and is cancelled when this one is.
    #[must_use]
    pub fn silenced(&self) -> Self {
        Self { callback: None, cancelled: Arc::clone(&self.cancelled) }
    }

    /// Makes the monitored work stop at its next step, with [`Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Begins a stage of `steps` steps.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn stage(&self, name: &str, steps: usize) -> Result<(), Cancelled> {
        self.report(Event::Stage { name, steps: steps as u64 });
        self.check()
    }

    /// Reports that `steps` more steps are done.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn advance(&self, steps: usize) -> Result<(), Cancelled> {
        self.report(Event::Advance(steps as u64));
        self.check()
    }

    /// Reports a warning.
    pub fn warn(&self, message: &str) {
        self.report(Event::Warning(message));
    }

    /// Reports any event.
    pub fn report(&self, event: Event<'_>) {
        if let Some(callback) = &self.callback {
            callback(event);
        }
    }

    /// Checks for cancellation.
    ///
    /// # Errors
    /// If the work is cancelled.
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Monitor").field("cancelled", &self.cancelled).finish_non_exhaustive()
    }
}

/// The work stopped because its [`Monitor`] was cancelled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("cancelled")]
pub struct Cancelled;

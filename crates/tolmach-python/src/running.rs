//! Running the library without the GIL, while the calling thread reports progress and heeds Ctrl-C.

use std::ffi::CString;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tolmach::core::{Event, Monitor};

use crate::errors::{Result, TolmachWarning};

const POLL: Duration = Duration::from_millis(50);

/// A function of a stage's name, its steps that are done, and all its steps.
pub(crate) type Progress<'py> = Option<Bound<'py, PyAny>>;

/// Only locked with the GIL, so never while another thread forks.
static THREADS: Mutex<Threads> = Mutex::new(Threads { count: 0, pool: None });

struct Threads {
    count: usize,
    /// With the process that made it. A forked process has the pool, but not its threads.
    pool: Option<(u32, Arc<ThreadPool>)>,
}

impl Threads {
    fn pool(&mut self) -> Result<Arc<ThreadPool>> {
        let process = std::process::id();
        std::mem::forget(self.pool.take_if(|(owner, _)| *owner != process));
        let pool = match self.pool.take() {
            Some((_, pool)) if [0, pool.current_num_threads()].contains(&self.count) => pool,
            _ => Arc::new(ThreadPoolBuilder::new().num_threads(self.count).build()?),
        };
        self.pool = Some((process, Arc::clone(&pool)));
        Ok(pool)
    }
}

/// Sets the number of threads for later calls. 0 is one for each core, which is the default.
#[pyfunction]
pub(crate) fn set_threads(count: usize) {
    let mut threads = lock(&THREADS);
    threads.count = count;
    threads.pool.take_if(|(owner, _)| *owner == std::process::id());
}

/// What has happened since Python was last told.
#[derive(Default)]
struct News {
    stages: Vec<(String, u64, u64)>,
    has_advanced: bool,
    warnings: Vec<String>,
}

impl News {
    fn add(&mut self, event: Event<'_>) {
        match event {
            Event::Stage { name, steps } => {
                // Python has already heard how the last one ended, unless it has advanced since.
                self.stages.pop_if(|_| !self.has_advanced);
                self.stages.push((name.to_owned(), 0, steps));
            }
            Event::Advance(steps) => {
                self.stages.last_mut().into_iter().for_each(|own| own.1 += steps)
            }
            Event::Warning(message) => return self.warnings.push(message.replace('\0', "")),
            _ => return,
        }
        self.has_advanced = true;
    }

    fn take(&mut self) -> Self {
        let current =
            Self { stages: self.stages.last().cloned().into_iter().collect(), ..Self::default() };
        std::mem::replace(self, current)
    }

    fn tell(self, py: Python<'_>, progress: &Progress<'_>) -> PyResult<()> {
        for warning in self.warnings {
            PyErr::warn(py, &py.get_type::<TolmachWarning>(), &CString::new(warning)?, 2)?;
        }
        if let Some(progress) = progress.as_ref().filter(|_| self.has_advanced) {
            self.stages.into_iter().try_for_each(|stage| progress.call1(stage).map(drop))?;
        }
        py.check_signals()
    }
}

/// Runs long or parallel work. An exception from a signal handler or from `progress` cancels it.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    progress: &Progress<'_>,
    work: impl FnOnce(&Monitor) -> Result<T> + Send,
) -> Result<T> {
    // A callback has called back in, and its thread must not wait for the pool that it is part of.
    if rayon::current_thread_index().is_some() {
        return run_briefly(py, || work(&Monitor::default()));
    }
    let (pool, news) = (lock(&THREADS).pool()?, Arc::new(Mutex::new(News::default())));
    let heard = Arc::clone(&news);
    let monitor = &Monitor::new(move |event| lock(&heard).add(event));
    let (sender, mut receiver) = channel();
    pool.in_place_scope(|scope| {
        scope.spawn(move |_| drop(sender.send(catching_exceptions(|| work(monitor)))));
        let mut interruption = None;
        loop {
            let waiting = &mut receiver;
            let received = py.detach(move || waiting.recv_timeout(POLL));
            if interruption.is_none() {
                let latest = lock(&news).take();
                interruption = latest.tell(py, progress).inspect_err(|_| monitor.cancel()).err();
            }
            match received {
                Err(RecvTimeoutError::Timeout) => {}
                // The work panicked, which the scope passes on.
                Err(error) => return Err(error.into()),
                Ok(result) => return interruption.map_or(result, |error| Err(error.into())),
            }
        }
    })
}

/// Runs work of a few milliseconds on this thread. It must not wait for other threads.
pub(crate) fn run_briefly<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T> + Send,
) -> Result<T> {
    py.detach(|| catching_exceptions(work))
}

/// Calls Python from inside the library. The traits for components have no errors, so an exception
/// unwinds to [`run`] or [`run_briefly`], and no result that depends on it is used or cached.
pub(crate) fn call_back<T>(call: impl FnOnce(Python<'_>) -> PyResult<T>) -> T {
    Python::attach(call).unwrap_or_else(|raised| resume_unwind(Box::new(raised)))
}

fn catching_exceptions<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|cause| match cause.downcast::<PyErr>() {
        Ok(raised) => Err((*raised).into()),
        Err(panic) => resume_unwind(panic),
    })
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

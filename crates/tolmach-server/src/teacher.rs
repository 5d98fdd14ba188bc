//! The thread that owns a model's journal.

use std::io;
use std::sync::mpsc::{self, Receiver, SyncSender, TrySendError};
use std::thread::{self, JoinHandle};

use tokio::sync::oneshot;
use tolmach::{Change, Journal, Monitor};

use crate::ServerSettings;
use crate::reply::Refusal;

enum Task {
    Change(Change, oneshot::Sender<Result<bool, Refusal>>),
    Stop,
}

#[derive(Clone)]
pub(crate) struct Teacher(SyncSender<Task>);

pub(crate) struct TeacherThread(Teacher, JoinHandle<Result<(), tolmach::Error>>);

impl Teacher {
    /// Returns once the change is on the disk and the model has it.
    pub(crate) async fn commit(&self, change: Change) -> Result<bool, Refusal> {
        let (sender, result) = oneshot::channel();
        let stopped = || Refusal::failed("the model has stopped learning");
        self.0.try_send(Task::Change(change, sender)).map_err(|error| match error {
            TrySendError::Full(_) => Refusal::busy(),
            TrySendError::Disconnected(_) => stopped(),
        })?;
        result.await.map_err(|_| stopped())?
    }
}

impl TeacherThread {
    pub(crate) fn spawn(
        journal: Journal,
        settings: &ServerSettings,
        monitor: &Monitor,
    ) -> io::Result<Self> {
        let (sender, tasks) = mpsc::sync_channel(settings.limits.queue);
        let (batch, fold_every, monitor) =
            (settings.limits.queue, settings.fold_every, monitor.clone());
        let teach = move || teach(journal, &tasks, batch, fold_every, &monitor);
        Ok(Self(Teacher(sender), thread::Builder::new().name("teacher".into()).spawn(teach)?))
    }

    pub(crate) fn teacher(&self) -> Teacher {
        self.0.clone()
    }

    /// Makes the changes that are waiting, and folds the journal.
    pub(crate) fn finish(self) -> Result<(), tolmach::Error> {
        // This fails only if the thread has ended, which joining it reports.
        let _ = self.0.0.send(Task::Stop);
        self.1.join().unwrap_or_else(|_| Err(tolmach::Error::other("learning ended in a panic")))
    }
}

fn teach(
    mut journal: Journal,
    tasks: &Receiver<Task>,
    batch: usize,
    fold_every: usize,
    monitor: &Monitor,
) -> Result<(), tolmach::Error> {
    let (mut next_fold, mut is_stopping) = (fold_every, false);
    while !is_stopping && let Ok(first) = tasks.recv() {
        // All that came during one flush of the disk share the next.
        let (mut changes, mut senders) = (Vec::new(), Vec::new());
        for task in [first].into_iter().chain(tasks.try_iter().take(batch)) {
            match task {
                Task::Change(change, sender) => {
                    changes.push(change);
                    senders.push(sender);
                }
                Task::Stop => is_stopping = true,
            }
        }
        let results = match journal.commit(&changes) {
            Ok(results) => results.into_iter().map(|result| Ok(result?)).collect(),
            Err(error) => vec![Err(Refusal::from(error)); changes.len()],
        };
        // A client that has gone needs no answer.
        senders.into_iter().zip(results).for_each(|(sender, result)| _ = sender.send(result));
        if journal.pending() >= next_fold && !is_stopping {
            journal.fold().unwrap_or_else(|error| monitor.warn(&error.to_string()));
            next_fold = journal.pending().saturating_add(fold_every);
        }
    }
    if journal.pending() > 0 { journal.fold() } else { Ok(()) }
}

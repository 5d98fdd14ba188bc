//! Keeping what a model learns across a crash.

mod file;

use std::ffi::OsString;
use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};
use tolmach_core::Monitor;

use crate::{Error, Registry, Translator};
use file::{Contents, JournalFile};

/// A change to what a translator has learned.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Change {
    /// To [learn](Translator::learn) a source and its translation.
    Learn(String, String),
    /// To [forget](Translator::forget) them.
    Forget(String, String),
}

impl Change {
    /// Gives `false` only for forgetting a pair that the translator does not have.
    fn apply(&self, translator: &Translator) -> Result<bool, Error> {
        match self {
            Self::Learn(source, target) => translator.learn(source, target).map(|_| true),
            Self::Forget(source, target) => translator.forget(source, target),
        }
    }
}

/// An updatable model's file, and beside it the changes since that was saved.
///
/// A change is on the disk before the translator has it, and is made again when the model is next
/// opened. [`fold`](Self::fold) saves the model and empties the journal. Only one process at a time
/// can have a model's journal open.
///
/// ```
/// # use tolmach::{ParallelCorpus, Trainer, TrainingSettings};
/// # let mut settings = TrainingSettings::default();
/// # settings.updatable = true;
/// # let corpus = ParallelCorpus::from_pairs([("Le chat dort.", "The cat sleeps.")]);
/// # let folder = tempfile::tempdir().unwrap();
/// # let path = folder.path().join("fr-en.tolmach");
/// # Trainer::new(settings).train(&corpus)?.save(&path)?;
/// use tolmach::{Change, Journal, Monitor};
///
/// let mut journal = Journal::open(&path, &Monitor::default())?;
/// journal.commit(&[Change::Learn("Il pleut.".into(), "It is raining.".into())])?;
/// drop(journal);
///
/// let journal = Journal::open(&path, &Monitor::default())?;
/// assert_eq!(journal.translator().translate("Il pleut.")?, "It is raining.");
/// # Ok::<(), tolmach::Error>(())
/// ```
#[derive(Debug)]
pub struct Journal {
    translator: Arc<Translator>,
    model: PathBuf,
    /// The model's file as this journal last saw it.
    stamp: Option<(u64, SystemTime)>,
    file: JournalFile,
    pending: usize,
}

impl Journal {
    /// Opens a model and its journal, which is made if need be. `monitor` is warned of an unfinished
    /// last line, which is dropped.
    ///
    /// # Errors
    /// If the model cannot be opened or is not updatable, or the journal is in use, is damaged or
    /// cannot be written.
    pub fn open(model: impl AsRef<Path>, monitor: &Monitor) -> Result<Self, Error> {
        Self::open_with(model, &Registry::default(), monitor)
    }

    /// The same, for a model whose components are in `registry`.
    ///
    /// # Errors
    /// As for [`open`](Self::open).
    pub fn open_with(
        model: impl AsRef<Path>,
        registry: &Registry,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let (model, path) = (resolved(model.as_ref()), Self::path_of(&model));
        let stamp = stamp_of(&model);
        let translator = Translator::open_with(&model, registry)?;
        translator.memory()?;
        let in_use = || Error::JournalInUse { model: model.display().to_string() };
        let (file, contents) = JournalFile::open(&path, &model)?.ok_or_else(in_use)?;
        // The process that had the journal before may have folded it since the model was opened.
        if stamp != stamp_of(&model) {
            return Err(in_use());
        }
        let pending = replay(&contents, &path, &translator, monitor)?;
        Ok(Self { translator: translator.into(), model, stamp, file, pending })
    }

    /// Makes the changes in the journal of `model`, if it has one, to a translator that was opened from
    /// that model. It writes nothing, and gives the number of changes. A translator that is not
    /// updatable gets none.
    ///
    /// # Errors
    /// If the journal is damaged or cannot be read, or the translator cannot make a change.
    pub fn replay(
        model: impl AsRef<Path>,
        translator: &Translator,
        monitor: &Monitor,
    ) -> Result<usize, Error> {
        if !translator.is_updatable() {
            return Ok(0);
        }
        let path = Self::path_of(model);
        match File::open(&path) {
            Ok(file) => replay(&Contents::read(&file, &path)?, &path, translator, monitor),
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(0),
            Err(cause) => {
                Err(tolmach_io::Error::Read { file: path.display().to_string(), cause }.into())
            }
        }
    }

    /// Where the journal of `model` is: at its path, with `.journal` added.
    pub fn path_of(model: impl AsRef<Path>) -> PathBuf {
        let mut path = OsString::from(resolved(model.as_ref()));
        path.push(".journal");
        path.into()
    }

    /// The translator, for any number of threads. What it is taught directly is kept only by the next fold.
    #[must_use]
    pub fn translator(&self) -> &Arc<Translator> {
        &self.translator
    }

    /// The number of changes that the model's file lacks.
    #[must_use]
    pub fn pending(&self) -> usize {
        self.pending
    }

    /// Writes changes to the disk together, and then makes them in order. Each has a result of its own,
    /// which is `false` for forgetting a pair that was not learned. A pair that cannot be learned is
    /// not written.
    ///
    /// # Errors
    /// If the journal cannot be written. No change is made then.
    pub fn commit(&mut self, changes: &[Change]) -> Result<Vec<Result<bool, Error>>, Error> {
        let check = |change: &Change| match change {
            Change::Learn(source, target) => self.translator.check_pair(source, target),
            Change::Forget(..) => Ok(()),
        };
        let checked = Vec::from_iter(changes.iter().map(|change| check(change).map(|()| change)));
        let valid = Vec::from_iter(checked.iter().flatten().copied());
        if !valid.is_empty() {
            self.file.append(&valid)?;
            self.pending += valid.len();
        }
        Ok(checked.into_iter().map(|change| change?.apply(&self.translator)).collect())
    }

    /// Saves the model atomically, and then empties the journal. After a crash between the two, the
    /// changes are made a second time, which leaves the same pairs in the same order.
    ///
    /// # Errors
    /// If a file cannot be written, or something else has replaced the model's. The journal then keeps
    /// its changes.
    pub fn fold(&mut self) -> Result<(), Error> {
        if self.stamp != stamp_of(&self.model) {
            return Err(Error::ModelReplaced { model: self.model.display().to_string() });
        }
        self.translator.save(&self.model)?;
        self.stamp = stamp_of(&self.model);
        self.file.clear()?;
        self.pending = 0;
        Ok(())
    }
}

fn replay(
    contents: &Contents,
    path: &Path,
    translator: &Translator,
    monitor: &Monitor,
) -> Result<usize, Error> {
    if contents.is_torn {
        monitor.warn(&format!("{}: the last line is unfinished, and is left out", path.display()));
    }
    for change in &contents.changes {
        change.apply(translator)?;
        monitor.check()?;
    }
    Ok(contents.changes.len())
}

/// Every link to a model has the same journal.
fn resolved(model: &Path) -> PathBuf {
    model.canonicalize().unwrap_or_else(|_| model.to_owned())
}

fn stamp_of(model: &Path) -> Option<(u64, SystemTime)> {
    let metadata = model.metadata().ok()?;
    Some((metadata.len(), metadata.modified().ok()?))
}

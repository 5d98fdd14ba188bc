//! Text, model files and settings, from the forms that Python gives them in.

use std::borrow::Cow;
use std::path::PathBuf;

use pyo3::exceptions::{PyFileNotFoundError, PyTypeError};
use pyo3::prelude::*;
use pyo3::pybacked::{PyBackedBytes, PyBackedStr};
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};
use serde::de::DeserializeOwned;
use serde_json::Value;
use tolmach::core::is_blank;
use tolmach::corpus::Lines;
use tolmach::io::{LineReader, ModelFile, ReadSettings};
use tolmach::reduce::{Sharding, Shards};

use crate::errors::Result;

/// The lines of a file, or of an iterable.
pub(crate) enum Text {
    File(PathBuf),
    Given(Lines),
}

impl FromPyObject<'_, '_> for Text {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        if let Some(path) = as_path(&object)? {
            return Ok(Self::File(path));
        }
        let mut lines = Lines::default();
        for item in object.try_iter()? {
            push(&mut lines, &item?)?;
        }
        Ok(Self::Given(lines))
    }
}

impl Text {
    pub(crate) fn lines(&self) -> Result<Cow<'_, Lines>> {
        Ok(match self {
            Self::File(path) => {
                Cow::Owned(Lines::read(LineReader::open(path, &ReadSettings::default())?)?)
            }
            Self::Given(lines) => Cow::Borrowed(lines),
        })
    }

    pub(crate) fn into_shards(self, sharding: &Sharding) -> Result<Shards<Lines>> {
        Ok(match self {
            Self::File(path) => {
                Lines::read_shards(LineReader::open(path, &ReadSettings::default())?, sharding)?
            }
            Self::Given(lines) => Shards::whole(lines),
        })
    }
}

pub(crate) fn as_path(object: &Bound<'_, PyAny>) -> PyResult<Option<PathBuf>> {
    let is_string = object.is_instance_of::<PyString>();
    if !is_string && !object.hasattr("__fspath__")? {
        return Ok(None);
    }
    let path: PathBuf = object.extract()?;
    if is_string && !path.exists() {
        return Err(PyFileNotFoundError::new_err(format!(
            "there is no file {:.200}\n  A string is taken as a path here. Put sentences in a list.",
            path.to_string_lossy()
        )));
    }
    Ok(Some(path))
}

pub(crate) fn push(lines: &mut Lines, item: &Bound<'_, PyAny>) -> PyResult<()> {
    item.py().check_signals()?;
    let line =
        sentence(item).map_err(|error| match error.is_instance_of::<PyTypeError>(item.py()) {
            true => PyTypeError::new_err(format!(
                "sentence {}: {}",
                lines.len() + 1,
                error.value(item.py())
            )),
            false => error,
        })?;
    lines.push(
        line.strip_suffix('\n').map_or(&line, |line| line.strip_suffix('\r').unwrap_or(line)),
    );
    Ok(())
}

/// A string, or a list of tokens as a line that has exactly as many.
pub(crate) fn sentence<'a>(item: &'a Bound<'_, PyAny>) -> PyResult<Cow<'a, str>> {
    if let Ok(line) = item.cast::<PyString>() {
        return line.to_cow();
    } else if !item.is_instance_of::<PyList>() && !item.is_instance_of::<PyTuple>() {
        let found = item.get_type().name()?;
        return Err(PyTypeError::new_err(format!(
            "expected a string or a list of tokens, not {found}"
        )));
    }
    let as_one = |token: &PyBackedStr| match token.is_empty() {
        true => "\u{A0}".to_owned(),
        false => token.replace(is_blank, "\u{A0}"),
    };
    Ok(Vec::from_iter(item.extract::<Vec<PyBackedStr>>()?.iter().map(as_one)).join(" ").into())
}

/// A saved model.
pub(crate) enum Stored {
    Bytes(PyBackedBytes),
    File(PathBuf),
}

impl FromPyObject<'_, '_> for Stored {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match object.cast::<PyBytes>() {
            Ok(bytes) => Ok(Self::Bytes(bytes.to_owned().into())),
            Err(_) => Ok(Self::File(object.extract()?)),
        }
    }
}

impl Stored {
    /// Neither is copied.
    pub(crate) fn open(self) -> Result<ModelFile> {
        Ok(match self {
            Self::Bytes(bytes) => ModelFile::from_owner(bytes)?,
            Self::File(path) => ModelFile::open_lazily(path)?,
        })
    }

    pub(crate) fn open_verified(self) -> Result<ModelFile> {
        let file = self.open()?;
        file.verify()?;
        Ok(file)
    }
}

pub(crate) fn json(text: &str) -> Result<Value> {
    Ok(serde_json::from_str(text)?)
}

/// The variant that has this name in a settings file.
pub(crate) fn named<Choice: DeserializeOwned>(name: &str) -> Result<Choice> {
    Ok(serde_json::from_value(name.into())?)
}

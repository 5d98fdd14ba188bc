//! The library's errors as Python's exceptions.

use std::io;
use std::iter::successors;

use pyo3::exceptions::{PyUserWarning, PyValueError};
use pyo3::{PyErr, create_exception};

create_exception!(tolmach, Error, PyValueError, "Data, a model or a setting cannot be used.");
create_exception!(tolmach, TolmachWarning, PyUserWarning, "The work went on, but you should know.");

pub(crate) type Result<T> = std::result::Result<T, Failure>;

/// Any error, which `?` turns into an exception.
pub(crate) struct Failure(PyErr);

impl Failure {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(Error::new_err(message.into()))
    }
}

impl<Cause: std::error::Error + Send + Sync + 'static> From<Cause> for Failure {
    fn from(error: Cause) -> Self {
        let error: Box<dyn std::error::Error + Send + Sync> = error.into();
        let error = match error.downcast::<PyErr>() {
            Ok(raised) => return Self(*raised),
            Err(error) => error,
        };
        let mut causes = successors(error.source(), |cause| cause.source());
        // PyO3 picks the subclass of `OSError` by the kind.
        match causes.find_map(|cause| cause.downcast_ref::<io::Error>()) {
            Some(cause) => Self(io::Error::new(cause.kind(), error.to_string()).into()),
            None => Self::new(error.to_string()),
        }
    }
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        failure.0
    }
}

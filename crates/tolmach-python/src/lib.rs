//! `tolmach._native`, which the Python package wraps. Settings come to it as JSON text.

mod aligner;
mod alignment;
mod cluster;
mod columns;
mod components;
mod corpus;
mod errors;
mod input;
mod language_model;
mod metrics;
mod running;
mod training;
mod translator;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `tolmach` command, and gives its exit status.
#[pyfunction]
fn run_command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| tolmach_cli::run(arguments))
}

#[pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use super::{
        aligner::{Aligner, align, align_each_way},
        alignment::{Alignment, link_scores},
        cluster::Worker,
        columns::make_shard,
        components::Callbacks,
        corpus::Corpus,
        language_model::{NgramModel, State},
        metrics::{Metric, compare, score},
        run_command,
        running::set_threads,
        training::train,
        translator::Translator,
    };

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        module.add("Error", module.py().get_type::<super::errors::Error>())?;
        module.add("TolmachWarning", module.py().get_type::<super::errors::TolmachWarning>())?;
        module.add("MAX_LINE_BYTES", super::columns::max_line_bytes())?;
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}

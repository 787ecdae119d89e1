//! Runs core work without the GIL, answering signals and reporting progress.

use std::sync::OnceLock;
use std::time::Duration;

use pyo3::prelude::*;
use starcrown_core::Watch;

pyo3::import_exception!(starcrown.errors, InputError);

/// Runs `work`, and returns its result beside any exception that a signal handler or `progress`
/// raised meanwhile. Anytime searches use this to hand over their best result on Ctrl-C.
pub fn run_anytime<T: Send>(
    py: Python<'_>,
    time_limit: Option<f64>,
    progress: Option<&Py<PyAny>>,
    work: impl FnOnce(&Watch) -> T + Send,
) -> (T, Option<PyErr>) {
    let raised = OnceLock::new();
    let poll = |done: u64, total: u64| {
        let outcome = Python::attach(|py| {
            py.check_signals()?;
            progress.map_or(Ok(()), |report| report.call1(py, (done, total)).map(drop))
        });
        outcome.map_err(|error| raised.set(error)).is_err()
    };
    let limit = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
    let result = py.detach(|| work(&Watch::new(limit, Some(&poll))));
    (result, raised.into_inner())
}

/// Runs `work`; an exception raised meanwhile replaces its result.
pub fn run<T: Send>(
    py: Python<'_>,
    time_limit: Option<f64>,
    progress: Option<&Py<PyAny>>,
    work: impl FnOnce(&Watch) -> T + Send,
) -> PyResult<T> {
    let (result, raised) = run_anytime(py, time_limit, progress, work);
    raised.map_or(Ok(result), Err)
}

pub fn input_error(cause: impl ToString) -> PyErr {
    InputError::new_err(cause.to_string())
}

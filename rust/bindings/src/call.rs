//! Runs core work without the GIL, answering signals and reporting progress.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use pyo3::prelude::*;
use pyo3::types::PyBool;
use starcrown_core::{Watch, memory};

pyo3::import_exception!(starcrown.errors, InputError);
pyo3::import_exception!(starcrown.errors, OutOfMemoryError);

/// Runs `work`. An exception from a signal handler or from `progress` interrupts it, and replaces
/// its result. If `progress` returns `True`, the work ends as it would at its time limit.
/// A lack of memory interrupts it too, and raises `OutOfMemoryError`.
pub fn run<T: Send>(
    py: Python<'_>,
    time_limit: Option<f64>,
    progress: Option<&Py<PyAny>>,
    work: impl FnOnce(&Watch) -> T + Send,
) -> PyResult<T> {
    let (result, ran_short) = run_to_the_end(py, time_limit, progress, work)?;
    (!ran_short).then_some(result).ok_or_else(out_of_memory)
}

/// As [`run`], for work that has a result in spite of a lack of memory. Also says if there was one.
pub fn run_to_the_end<T: Send>(
    py: Python<'_>,
    time_limit: Option<f64>,
    progress: Option<&Py<PyAny>>,
    work: impl FnOnce(&Watch) -> T + Send,
) -> PyResult<(T, bool)> {
    let (raised, time_is_up) = (OnceLock::new(), AtomicBool::new(false));
    let poll = |done: u64, total: u64| {
        let outcome: PyResult<()> = Python::attach(|py| {
            py.check_signals()?;
            if let Some(report) = progress {
                let answer = report.call1(py, (done, total))?;
                time_is_up.fetch_or(answer.is(PyBool::new(py, true)), Relaxed);
            }
            Ok(())
        });
        outcome.map_err(|error| raised.set(error)).is_err()
    };
    let limit = time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds.max(0.0)).ok());
    let watch = Watch::new(limit, Some(&poll)).cut_short_by(&time_is_up);
    let result = py.detach(|| work(&watch));
    let ran_short = watch.ran_short();
    raised.into_inner().map_or(Ok((result, ran_short)), Err)
}

/// Comes before all work that takes memory in proportion to its input.
pub fn make_room(bytes: u64) -> PyResult<()> {
    memory::allows(bytes)
        .then_some(())
        .ok_or_else(out_of_memory)
}

pub fn out_of_memory() -> PyErr {
    OutOfMemoryError::new_err(
        "out of memory: the next step may take more than this process can have",
    )
}

pub fn input_error(cause: impl ToString) -> PyErr {
    InputError::new_err(cause.to_string())
}

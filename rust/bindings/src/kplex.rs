//! Maximum k-plex.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyList;
use starcrown_core::Weight;
use starcrown_core::kplex::{self, PlexProblem};
use starcrown_core::memory::Need;

use crate::call::{input_error, make_room, run_to_the_end};
use crate::csr::Words;
use crate::problem::Given;
use crate::solve::{Settings, StatsRow, solve_error, stats_row};

/// The members, the upper bound, the status and the statistics.
type Found<'py> = (Option<Words<'py>>, Weight, &'static str, Vec<StatsRow>);

#[pyfunction]
#[pyo3(signature = (problem, k, connected, settings, time_limit=None, progress=None, found=None))]
#[expect(clippy::too_many_arguments)]
fn max_plex<'py>(
    py: Python<'py>,
    problem: Given,
    k: usize,
    connected: bool,
    settings: Settings,
    time_limit: Option<f64>,
    progress: Option<Py<PyAny>>,
    found: Option<Py<PyList>>,
) -> PyResult<Found<'py>> {
    let given = problem.checked()?;
    let copies = if given.is_unit() { 1 } else { 2 };
    make_room(copies * Need::PLEX.of(&given.graph))?;
    let mut problem = PlexProblem::new(given.graph, k);
    (problem.weights, problem.pinned) = (given.weights, given.pinned);
    problem.connected = connected;
    problem.validate().map_err(input_error)?;
    let (options, limits) = (settings.options()?, settings.limits(time_limit, None));
    let listener = found.as_ref().map(|list| {
        |plex: &[u32], upper_bound: Weight| {
            // A report that finds no memory is dropped. The result does not depend on it.
            _ = Python::attach(|py| list.bind(py).append((plex.to_vec(), upper_bound)));
        }
    });
    let (searched, _) = run_to_the_end(py, time_limit, progress.as_ref(), |watch| {
        let listener = listener.as_ref().map(|it| it as &kplex::Listener);
        kplex::max_plex(&problem, &options, &limits, listener, watch)
    })?;
    let plex = searched.map_err(solve_error)?;
    let members = plex.vertices.map(|vertices| vertices.into_pyarray(py));
    let stats = plex.stats.iter().map(stats_row).collect();
    Ok((members, plex.upper_bound, plex.status.name(), stats))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(max_plex, module)?)
}

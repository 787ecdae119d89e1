//! Ranked preferences, the backbone and the listing of optima.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use starcrown_core::memory::Need;
use starcrown_core::optima::{self, Exact, Goal, Ranking, Unfinished};
use starcrown_core::problem::MOST_WEIGHT;
use starcrown_core::{Problem, Vertex};

use crate::call::{input_error, make_room, run};
use crate::problem::{Given, GivenWeights, magnitude, parts_of, weights_array};

pyo3::import_exception!(starcrown.errors, SolverError);

type Mask<'py> = Bound<'py, PyArray1<bool>>;

fn ranking_of(
    problem: &Problem,
    levels: Vec<GivenWeights>,
    places: Option<PyReadonlyArray1<u32>>,
) -> PyResult<Ranking> {
    let n = problem.num_vertices();
    make_room(16 * (n * (levels.len() + 2)) as u64)?;
    let levels: Vec<_> = levels.into_iter().map(GivenWeights::widened).collect();
    let places = places.map(|places| places.as_array().to_vec());
    let room = MOST_WEIGHT as u128 / (problem.pinned.len() as u128 + 1);
    let fits = |level: &Vec<_>| level.len() == n && magnitude(level) <= room;
    if levels.is_empty() || !levels.iter().all(fits) || places.iter().any(|all| all.len() != n) {
        return Err(input_error("the levels do not fit the problem"));
    }
    Ok(Ranking { levels, places })
}

fn checked_vertices(problem: &Problem, vertices: PyReadonlyArray1<u32>) -> PyResult<Vec<Vertex>> {
    let vertices = vertices.as_array().to_vec();
    match vertices
        .iter()
        .all(|v| problem.graph.vertices().contains(v))
    {
        true => Ok(vertices),
        false => Err(input_error("vertices must lie in the graph")),
    }
}

#[pyfunction]
fn pack<'py>(
    py: Python<'py>,
    problem: Given,
    levels: Vec<GivenWeights>,
) -> PyResult<(Option<Bound<'py, PyAny>>, usize)> {
    let problem = problem.checked()?;
    let ranking = ranking_of(&problem, levels, None)?;
    let vertices: Vec<Vertex> = problem.graph.vertices().collect();
    let packed = py.detach(|| ranking.pack(&problem, &vertices));
    let weights = packed.weights.map(|all| weights_array(py, &all));
    Ok((weights.transpose()?, packed.num_levels))
}

#[pyfunction]
fn keep_in_order<'py>(
    py: Python<'py>,
    problem: Given,
    order: PyReadonlyArray1<u32>,
) -> PyResult<Mask<'py>> {
    let problem = problem.checked()?;
    let order = checked_vertices(&problem, order)?;
    let kept = py.detach(|| optima::keep_in_order(&problem, order));
    Ok(PyArray1::from_vec(py, kept))
}

/// Runs `work` with `engine` for its hard parts, and gives None if a limit ended it. An exception
/// from the engine ends the work, and replaces its result.
fn with_engine<T: Send>(
    py: Python<'_>,
    engine: &Py<PyAny>,
    time_limit: Option<f64>,
    progress: Option<&Py<PyAny>>,
    work: impl FnOnce(&mut Exact) -> Result<T, Unfinished> + Send,
) -> PyResult<Option<T>> {
    let ask = |py: Python<'_>, problem: &Problem, start: &[bool], budget: Option<f64>| {
        let arguments = (
            parts_of(py, problem)?,
            PyArray1::from_slice(py, start),
            budget,
        );
        let answer = engine.bind(py).call1(arguments)?;
        let (kept, may_go_on): (Option<PyReadonlyArray1<bool>>, bool) = answer.extract()?;
        Ok(match kept {
            Some(kept) => Ok(kept.as_array().to_vec()),
            None if may_go_on => Err(Unfinished::OverBudget),
            None => Err(Unfinished::Stopped),
        })
    };
    let (mut raised, has_raised) = (None::<PyErr>, AtomicBool::new(false));
    let outcome = run(py, time_limit, progress, |watch| {
        let engine = &mut |problem: &Problem, start: &[bool], budget| {
            if watch.expired() {
                return Err(Unfinished::Stopped);
            }
            Python::attach(|py| ask(py, problem, start, budget)).unwrap_or_else(|error| {
                raised = Some(error);
                has_raised.store(true, Relaxed);
                Err(Unfinished::Stopped)
            })
        };
        let watch = &watch.or_until(&has_raised);
        work(&mut Exact { engine, watch })
    });
    match (raised, outcome?) {
        (Some(error), _) => Err(error),
        (_, Err(Unfinished::Contradiction)) => Err(SolverError::new_err(
            "a solution that was called optimal is not: a better one has been found",
        )),
        (_, outcome) => Ok(outcome.ok()),
    }
}

#[pyclass(module = "starcrown._native.optima")]
struct Optima(optima::Optima);

#[pymethods]
impl Optima {
    #[new]
    #[allow(clippy::too_many_arguments)]
    fn new(
        py: Python<'_>,
        problem: Given,
        deleted: PyReadonlyArray1<u32>,
        levels: Vec<GivenWeights>,
        places: Option<PyReadonlyArray1<u32>>,
        start: PyReadonlyArray1<bool>,
        is_solved: bool,
        wants_all: bool,
        engine: Py<PyAny>,
        time_limit: Option<f64>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let problem = problem.checked()?;
        make_room(Need::SPLIT.of(&problem.graph))?;
        let deleted = checked_vertices(&problem, deleted)?;
        let (ranking, start) = (
            ranking_of(&problem, levels, places)?,
            start.as_array().to_vec(),
        );
        if !problem.is_solution(&start) || deleted.iter().any(|&v| start[v as usize]) {
            return Err(input_error("the start is not a solution"));
        }
        let goal = if wants_all { Goal::All } else { Goal::One };
        let found = with_engine(py, &engine, time_limit, progress.as_ref(), |exact| {
            optima::Optima::find(
                &problem,
                &deleted,
                &ranking,
                (start, is_solved),
                goal,
                exact,
            )
        })?;
        found.map(Self).ok_or_else(|| input_error("interrupted"))
    }

    fn masks<'py>(&self, py: Python<'py>) -> (Mask<'py>, Mask<'py>, Mask<'py>) {
        let masks = [&self.0.kept, &self.0.varies, &self.0.undecided];
        masks.map(|flags| PyArray1::from_slice(py, flags)).into()
    }

    fn advance(
        &mut self,
        py: Python<'_>,
        engine: Py<PyAny>,
        time_limit: Option<f64>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Option<bool>> {
        with_engine(py, &engine, time_limit, progress.as_ref(), |exact| {
            self.0.advance(exact)
        })
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Optima>()?;
    module.add_function(wrap_pyfunction!(pack, module)?)?;
    module.add_function(wrap_pyfunction!(keep_in_order, module)?)
}

//! The coordinator of a search on an executor, and the tasks of its workers.

use std::sync::Arc;

use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use starcrown_core::Weight;
use starcrown_core::exact::{Subproblem, Tree};
use starcrown_core::solve::remote::{self, Answer, Branching, Searching, Task};

use crate::call::{input_error, run, run_to_the_end};
use crate::problem::Given;
use crate::solve::{Flags, Solver, SolverError, contradicted, solve_error};

/// The fields of an [`Answer`].
type Row<Kept> = (Option<Kept>, Weight, Vec<(Vec<u8>, Weight, f64)>, f64, f64);
type OrderRow<'py> = (u64, usize, bool, bool, Bound<'py, PyAny>);

fn row_of(py: Python<'_>, answer: Answer) -> Row<Flags<'_>> {
    let open = (answer.open.into_iter()).map(|open| (open.bytes, open.limit, open.share));
    let kept = answer.kept.map(|kept| kept.into_pyarray(py));
    (kept, answer.limit, open.collect(), answer.done, answer.work)
}

#[pyclass(module = "starcrown._native.remote")]
struct Coordinator {
    coordinator: remote::Coordinator,
    solver: Py<Solver>,
}

#[pymethods]
impl Coordinator {
    #[new]
    fn new(solver: Py<Solver>) -> Self {
        let coordinator = remote::Coordinator::default();
        Self {
            coordinator,
            solver,
        }
    }

    fn orders<'py>(
        &mut self,
        py: Python<'py>,
        time_left: Option<f64>,
    ) -> PyResult<Vec<OrderRow<'py>>> {
        let seconds = time_left.unwrap_or(f64::INFINITY);
        let orders = (self.coordinator).orders(&self.solver.get().lock(py), seconds);
        let row = |order: remote::Order| {
            let is_tree = matches!(order.task, Task::Branching(_));
            let fields = match order.task {
                Task::Branching(it) => {
                    (it.subproblems, it.cutoff, it.work, it.parts).into_bound_py_any(py)?
                }
                Task::Searching(it, wanted) => {
                    let kept = it.kept.map(|kept| kept.into_pyarray(py));
                    (kept, it.cutoff, it.work, wanted).into_bound_py_any(py)?
                }
            };
            Ok((
                order.ticket,
                order.component,
                order.brings_problem,
                is_tree,
                fields,
            ))
        };
        orders.into_iter().map(row).collect()
    }

    fn settle(
        &mut self,
        py: Python<'_>,
        ticket: u64,
        worker: u64,
        component: usize,
        answer: Row<PyReadonlyArray1<bool>>,
    ) -> PyResult<()> {
        let (kept, limit, open, done, work) = answer;
        let subproblem = |(bytes, limit, share)| Subproblem {
            bytes,
            limit,
            share,
        };
        let answer = Answer {
            kept: kept.map(|kept| kept.as_array().to_vec()),
            limit,
            open: open.into_iter().map(subproblem).collect(),
            done,
            work,
        };
        let solver = &mut self.solver.get().lock(py);
        let settled = (self.coordinator).settle(solver, ticket, worker, component, answer);
        let refusal = || SolverError::new_err("a worker returned a set that is not a deletion set");
        settled
            .map_err(contradicted)?
            .then_some(())
            .ok_or_else(refusal)
    }

    fn give_back(&mut self, ticket: u64) {
        self.coordinator.give_back(ticket);
    }

    fn is_near(&self) -> bool {
        self.coordinator.is_near()
    }

    fn num_workers(&self) -> usize {
        self.coordinator.num_workers()
    }
}

#[pyfunction]
fn branch<'py>(
    py: Python<'py>,
    problem: Given,
    task: (Vec<Vec<u8>>, Weight, f64, usize),
    time_left: Option<f64>,
    progress: Option<Py<PyAny>>,
) -> PyResult<Row<Flags<'py>>> {
    let (problem, (subproblems, cutoff, work, parts)) = (Arc::new(problem.checked()?), task);
    if problem.num_vertices() > Tree::MOST_VERTICES {
        return Err(input_error("the problem is too large for a tree"));
    }
    let task = Branching {
        subproblems,
        cutoff,
        work,
        parts,
    };
    let answer = run(py, time_left, progress.as_ref(), |watch| {
        task.run(&problem, watch)
    })?;
    let failed = |error| SolverError::new_err(format!("a worker failed on a subproblem: {error}"));
    Ok(row_of(py, answer.map_err(failed)?))
}

#[pyfunction]
fn search<'py>(
    py: Python<'py>,
    solver: &Solver,
    task: (Option<PyReadonlyArray1<bool>>, Option<Weight>, f64),
    time_left: Option<f64>,
    progress: Option<Py<PyAny>>,
) -> PyResult<Row<Flags<'py>>> {
    let (kept, cutoff, work) = (task.0.map(|kept| kept.as_array().to_vec()), task.1, task.2);
    let (task, solver) = (Searching { kept, cutoff, work }, &mut *solver.lock(py));
    let (answer, _) = run_to_the_end(py, time_left, progress.as_ref(), |watch| {
        task.run(solver, watch)
    })?;
    Ok(row_of(py, answer.map_err(solve_error)?))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Coordinator>()?;
    module.add_function(wrap_pyfunction!(branch, module)?)?;
    module.add_function(wrap_pyfunction!(search, module)?)
}

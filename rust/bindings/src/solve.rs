//! The solver, which Python takes a few rounds at a time, and its port for outside engines.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;
use pyo3::types::PyDict;
use starcrown_core::solve::{self, Contradiction, Evidence, SolveError, Task};
use starcrown_core::{Limits, Options, Status, Vertex, Weight, threads};

use crate::call::{input_error, out_of_memory, run, run_to_the_end};
use crate::csr::Words;
use crate::problem::{Given, Parts, parts_of};
use crate::reduce::{RuleRow, known_rules, reduction_of, rule_row};

pyo3::import_exception!(starcrown.errors, SolverError);
pyo3::import_exception!(starcrown.errors, CertificateError);

pub type Flags<'py> = Bound<'py, PyArray1<bool>>;
/// Its name, seconds, solutions, bounds, closed components and work.
pub type StatsRow = (&'static str, f64, usize, usize, usize, f64);

type Multipliers<'py> = (
    i32,
    Bound<'py, PyArray1<i64>>,
    Bound<'py, PyArray1<u8>>,
    Words<'py>,
    Words<'py>,
    Bound<'py, PyArray1<i32>>,
);

const ENGINES: [&str; 5] = ["highs", "cpsat", "function", "command", "executor"];

fn engine_named(name: &str) -> PyResult<&'static str> {
    let known = ENGINES.into_iter().find(|&known| known == name);
    known.ok_or_else(|| input_error("there is no such engine"))
}

pub fn contradicted(found: Contradiction) -> PyErr {
    match found.bound.evidence {
        Evidence::Claim => SolverError::new_err(found.to_string()),
        _ => CertificateError::new_err(found.to_string()),
    }
}

pub fn solve_error(error: SolveError) -> PyErr {
    match error {
        SolveError::Interrupted => out_of_memory(),
        SolveError::Contradiction(found) => contradicted(found),
    }
}

pub fn stats_row(of: &solve::MethodStats) -> StatsRow {
    (
        of.name,
        of.seconds,
        of.solutions,
        of.bounds,
        of.closed,
        of.work,
    )
}

/// The fields of `Settings` in starcrown/_solve/settings.py that the core takes.
#[derive(FromPyObject)]
pub struct Settings {
    seed: u64,
    threads: Option<usize>,
    options: Vec<(String, f64)>,
    work_limit: Option<f64>,
    gap: f64,
}

impl Settings {
    pub fn options(&self) -> PyResult<Options> {
        let mut options = Options::default();
        (options.seed, options.threads) = (self.seed, self.threads);
        for (name, value) in &self.options {
            options.set(name, *value).map_err(input_error)?;
        }
        Ok(options)
    }

    pub fn limits(&self, time_limit: Option<f64>, target: Option<Weight>) -> Limits {
        Limits {
            time: time_limit.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
            work: self.work_limit,
            gap: self.gap,
            target,
        }
    }
}

#[pyclass(frozen, module = "starcrown._native.solve")]
pub struct Solver {
    solver: Mutex<solve::Solver>,
    limits: Limits,
}

impl Solver {
    pub fn lock(&self, py: Python<'_>) -> MutexGuard<'_, solve::Solver> {
        (self.solver.lock_py_attached(py)).unwrap_or_else(PoisonError::into_inner)
    }

    fn with_task<T>(
        &self,
        py: Python<'_>,
        id: usize,
        read: impl FnOnce(Task) -> PyResult<T>,
    ) -> PyResult<T> {
        let solver = self.lock(py);
        read(
            solver
                .task(id)
                .ok_or_else(|| input_error("there is no such component"))?,
        )
    }
}

#[pymethods]
impl Solver {
    #[new]
    #[pyo3(signature = (
        problem, settings, *, deleted=None, time_limit=None, target=None, start=None, cliques=None,
        only=None, exported=false, follows=false
    ))]
    #[expect(clippy::too_many_arguments)]
    fn new(
        problem: Given,
        settings: Settings,
        deleted: Option<PyReadonlyArray1<Vertex>>,
        time_limit: Option<f64>,
        target: Option<Weight>,
        start: Option<PyReadonlyArray1<bool>>,
        cliques: Option<(PyReadonlyArray1<u32>, PyReadonlyArray1<Vertex>)>,
        only: Option<Vec<String>>,
        exported: bool,
        follows: bool,
    ) -> PyResult<Self> {
        let mut options = settings.options()?;
        options.exported = exported;
        if let Some(names) = only {
            options.rules = Some(known_rules(&names)?);
        }
        let deleted = deleted.map(|all| all.as_array().to_vec());
        let mut solver = solve::Solver::new(problem.checked()?, options)
            .and_then(|solver| solver.deleting(deleted.unwrap_or_default()))
            .map_err(input_error)?;
        if let Some(start) = start {
            solver = (solver.starting_from(&start.as_array().to_vec())).map_err(input_error)?;
        }
        if let Some((lengths, members)) = cliques {
            let mut members = members.as_array().into_iter().copied();
            let clique = |&length: &u32| members.by_ref().take(length as usize).collect();
            solver = solver.with_cliques(lengths.as_array().iter().map(clique).collect());
        }
        if follows {
            solver.follow();
        }
        Ok(Self {
            solver: solver.into(),
            limits: settings.limits(time_limit, target),
        })
    }

    #[pyo3(signature = (seconds, time_left=None, progress=None))]
    fn advance(
        &self,
        py: Python<'_>,
        seconds: f64,
        time_left: Option<f64>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Option<&'static str>> {
        let (solver, began) = (&mut *self.lock(py), Instant::now());
        let ended = run_to_the_end(py, time_left, progress.as_ref(), |watch| {
            loop {
                let ended = solver.step(&self.limits, watch)?;
                if ended.is_some() || began.elapsed().as_secs_f64() >= seconds {
                    return Ok(ended);
                }
            }
        })?;
        Ok(ended.0.map_err(solve_error)?.map(Status::name))
    }

    fn verdict(&self, py: Python<'_>) -> Option<&'static str> {
        self.lock(py).verdict(&self.limits).map(Status::name)
    }

    fn standing(&self, py: Python<'_>) -> (Weight, Weight) {
        self.lock(py).standing()
    }

    fn best<'py>(
        &self,
        py: Python<'py>,
        above: Option<Weight>,
        lifts: bool,
    ) -> PyResult<Option<(Flags<'py>, Weight)>> {
        let mut solver = self.lock(py);
        if lifts {
            solver.lift().map_err(contradicted)?;
        }
        let best = solver.best().filter(|best| Some(best.1) > above);
        Ok(best.map(|(kept, weight)| (PyArray1::from_slice(py, kept), weight)))
    }

    fn finish<'py>(&self, py: Python<'py>) -> PyResult<(Flags<'py>, Weight, Vec<StatsRow>)> {
        let solver = &mut *self.lock(py);
        let outcome = py
            .detach(|| solver.finish(Status::Stopped))
            .map_err(solve_error)?;
        let stats = outcome.stats.iter().map(stats_row).collect();
        Ok((outcome.kept.into_pyarray(py), outcome.bound.weight, stats))
    }

    fn kernel<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let kernel = self.lock(py).kernel().cloned();
        reduction_of(
            py,
            kernel.ok_or_else(|| input_error("there is no kernel yet"))?,
        )
    }

    fn kernel_summary(&self, py: Python<'_>) -> Option<(usize, usize, Vec<RuleRow>)> {
        let solver = self.lock(py);
        let (graph, stats) = solver.kernel().map(|it| (&it.problem.graph, &it.stats))?;
        let rows = stats.iter().map(rule_row).collect();
        Some((graph.num_vertices(), graph.num_edges(), rows))
    }

    fn open_components(&self, py: Python<'_>) -> Vec<usize> {
        self.lock(py).open_components()
    }

    fn is_open(&self, py: Python<'_>, id: usize) -> bool {
        self.lock(py).task(id).is_some_and(|task| task.is_open)
    }

    fn task<'py>(
        &self,
        py: Python<'py>,
        id: usize,
    ) -> PyResult<(Parts<'py>, Flags<'py>, Words<'py>)> {
        self.with_task(py, id, |task| {
            let vertices = PyArray1::from_slice(py, task.vertices);
            let kept = PyArray1::from_slice(py, &task.kept);
            Ok((parts_of(py, task.problem)?, kept, vertices))
        })
    }

    fn offer(
        &self,
        py: Python<'_>,
        id: usize,
        kept: PyReadonlyArray1<bool>,
        engine: &str,
    ) -> PyResult<bool> {
        let (kept, engine) = (kept.as_array().to_vec(), engine_named(engine)?);
        self.lock(py).offer(id, &kept, engine).map_err(contradicted)
    }

    fn claim(&self, py: Python<'_>, id: usize, bound: Weight, engine: &str) -> PyResult<()> {
        let engine = engine_named(engine)?;
        self.lock(py).claim(id, bound, engine).map_err(contradicted)
    }

    fn charge(&self, py: Python<'_>, engine: &str, seconds: f64) -> PyResult<()> {
        engine_named(engine).map(|engine| self.lock(py).charge(engine, seconds))
    }

    fn lend(&self, py: Python<'_>, cores: usize) {
        self.lock(py).lend(cores);
    }

    fn certified_components(&self, py: Python<'_>) -> Vec<(usize, usize)> {
        let solver = self.lock(py);
        let sized = |id| {
            let found = solver.task(id)?.certificate?;
            Some((id, found.multipliers.len() + found.cuts.num_entries()))
        };
        (solver.certified_components().into_iter().filter_map(sized)).collect()
    }

    fn certificate<'py>(&self, py: Python<'py>, id: usize) -> PyResult<(Weight, Multipliers<'py>)> {
        self.with_task(py, id, |task| {
            let found = task.certificate;
            let found = found.ok_or_else(|| input_error("the component has no certificate"))?;
            let (cuts, all) = (&found.cuts, 0..found.cuts.count());
            let entries = all.clone().flat_map(|cut| cuts.entries(cut));
            let (columns, coefficients): (Vec<u32>, Vec<i32>) = entries.copied().unzip();
            let multipliers = (
                found.exponent,
                PyArray1::from_slice(py, &found.multipliers),
                PyArray1::from_iter(py, all.clone().map(|cut| cuts.family(cut) as u8)),
                PyArray1::from_iter(py, all.map(|cut| cuts.entries(cut).len() as u32)),
                columns.into_pyarray(py),
                coefficients.into_pyarray(py),
            );
            Ok((found.bound, multipliers))
        })
    }
}

type Program<'py> = (
    Words<'py>,
    Words<'py>,
    Bound<'py, PyArray1<i32>>,
    Words<'py>,
    Flags<'py>,
);

#[pyfunction]
fn integer_program<'py>(
    py: Python<'py>,
    problem: Given,
    kept: PyReadonlyArray1<bool>,
) -> PyResult<Program<'py>> {
    let (problem, kept) = (problem.checked()?, kept.as_array().to_vec());
    if !problem.is_solution(&kept) {
        return Err(input_error("the warm start is not a solution"));
    }
    let program = run(py, None, None, |watch| {
        solve::integer_program(&problem, &kept, watch).unwrap_or_default()
    })?;
    Ok((
        program.lengths.into_pyarray(py),
        program.columns.into_pyarray(py),
        program.values.into_pyarray(py),
        program.upper.into_pyarray(py),
        program.start.into_pyarray(py),
    ))
}

#[pyfunction]
fn check_options(settings: Settings) -> PyResult<()> {
    settings.options().map(drop)
}

#[pyfunction]
fn set_most_threads(most: usize) -> usize {
    threads::set_most(most)
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Solver>()?;
    module.add_function(wrap_pyfunction!(check_options, module)?)?;
    module.add_function(wrap_pyfunction!(integer_program, module)?)?;
    module.add_function(wrap_pyfunction!(set_most_threads, module)?)?;
    let table = Options::table().into_iter();
    let rows = table.map(|option| (option.name, option.most, option.summary));
    module.add("OPTIONS", rows.collect::<Vec<_>>())
}

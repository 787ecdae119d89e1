//! The anytime search, which Python threads share with it while it runs.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use starcrown_core::Weight;
use starcrown_core::memory::Need;
use starcrown_core::search::{self, Part};

use crate::call::{input_error, make_room, run};
use crate::csr::{Csr, Words};
use crate::problem::{Given, Parts, parts_of};

type Flags<'py> = Bound<'py, PyArray1<bool>>;

type Multipliers<'py> = (
    i32,
    Bound<'py, PyArray1<i64>>,
    Bound<'py, PyArray1<u8>>,
    Words<'py>,
    Words<'py>,
    Bound<'py, PyArray1<i32>>,
);

#[pyclass(frozen, module = "starcrown._native.search")]
struct Search(search::Search, u64);

impl Search {
    fn part(&self, index: usize) -> PyResult<&Part> {
        self.0
            .parts()
            .get(index)
            .ok_or_else(|| input_error("there is no such part"))
    }
}

#[pymethods]
impl Search {
    #[new]
    #[pyo3(signature = (problem, seed=0))]
    fn new(py: Python<'_>, problem: Given, seed: u64) -> PyResult<Self> {
        let problem = problem.checked()?;
        make_room(Need::SPLIT.of(&problem.graph))?;
        let search = py.detach(|| search::Search::new(&problem));
        search.parts().iter().for_each(|part| part.reseed(seed));
        Ok(Self(search, seed))
    }

    #[getter]
    fn seed(&self) -> u64 {
        self.1
    }

    fn suggest(&self, py: Python<'_>, kept: PyReadonlyArray1<bool>) -> PyResult<()> {
        let kept = kept.as_array().to_vec();
        let mut vertices = self.0.parts().iter().flat_map(|part| &part.vertices);
        if vertices.any(|&v| v as usize >= kept.len()) {
            return Err(input_error("the start lacks a vertex"));
        }
        py.detach(|| self.0.suggest(&kept));
        Ok(())
    }

    #[pyo3(signature = (branch, time_limit=None, progress=None))]
    fn run(
        &self,
        py: Python<'_>,
        branch: bool,
        time_limit: Option<f64>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<()> {
        run(py, time_limit, progress.as_ref(), |watch| {
            let open = self.0.parts().iter().filter(|part| part.is_open());
            let bytes = open.map(|part| Need::SEARCH.of(&part.problem.graph)).sum();
            if watch.make_room(bytes).is_ok() {
                self.0.run(branch, watch);
            }
        })
    }

    fn run_alone(&self, py: Python<'_>, method: &str, time_limit: f64) -> PyResult<()> {
        if search::method_names().all(|name| name != method) {
            return Err(input_error("there is no such method"));
        }
        run(py, Some(time_limit), None, |watch| {
            self.0.run_alone(method, watch)
        })
    }

    fn halt(&self) {
        self.0.halt();
    }

    fn lend(&self, cores: usize) {
        self.0.lend(cores);
    }

    fn heaviest(&self) -> Weight {
        let parts = self.0.parts().iter();
        let weights = parts.flat_map(|part| part.problem.weights.iter().flatten());
        weights.map(|weight| weight.abs()).max().unwrap_or(1)
    }

    fn kept<'py>(&self, py: Python<'py>) -> Flags<'py> {
        py.detach(|| self.0.kept()).into_pyarray(py)
    }

    fn set_input(
        &self,
        input: Given,
        deleted: PyReadonlyArray1<u32>,
        offset: Weight,
    ) -> PyResult<()> {
        let (input, deleted) = (input.checked()?, deleted.as_array().to_vec());
        Csr::from(input.graph.clone()).check_ascending(&deleted)?;
        if deleted.iter().any(|&v| input.is_pinned(v)) {
            return Err(input_error("a pinned vertex cannot be deleted"));
        }
        self.0.set_input(input, deleted, offset);
        Ok(())
    }

    fn kept_in_input<'py>(&self, py: Python<'py>) -> Option<Flags<'py>> {
        Some(py.detach(|| self.0.kept_in_input())?.into_pyarray(py))
    }

    fn standing(&self) -> (Weight, Weight) {
        self.0.standing()
    }

    fn open_parts(&self) -> Vec<usize> {
        let parts = self.0.parts();
        (0..parts.len())
            .filter(|&index| parts[index].is_open())
            .collect()
    }

    fn part_vertices<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Words<'py>> {
        Ok(PyArray1::from_slice(py, &self.part(index)?.vertices))
    }

    fn part_problem<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Parts<'py>> {
        parts_of(py, &self.part(index)?.problem)
    }

    fn part_kept<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Flags<'py>> {
        let part = self.part(index)?;
        Ok(py.detach(|| part.kept().clone()).into_pyarray(py))
    }

    fn part_in_doubt<'py>(
        &self,
        py: Python<'py>,
        index: usize,
    ) -> PyResult<(Parts<'py>, Words<'py>, Flags<'py>)> {
        let part = self.part(index)?;
        let doubt = py.detach(|| part.in_doubt());
        let (vertices, kept) = (doubt.vertices.into_pyarray(py), doubt.kept.into_pyarray(py));
        Ok((parts_of(py, &doubt.problem)?, vertices, kept))
    }

    fn part_standing(&self, index: usize) -> PyResult<(Weight, Weight)> {
        self.part(index).map(|part| (part.size(), part.limit()))
    }

    fn offer(&self, py: Python<'_>, index: usize, kept: PyReadonlyArray1<bool>) -> PyResult<bool> {
        let (part, kept) = (self.part(index)?, kept.as_array().to_vec());
        Ok(py.detach(|| {
            let valid = part.problem.is_solution(&kept);
            if valid {
                part.offer(&kept);
            }
            valid
        }))
    }

    fn certified_parts(&self) -> Vec<(usize, usize)> {
        let certified = |(index, part): (usize, &Part)| {
            let found = part
                .certificate()
                .filter(|found| found.limit == part.limit())?;
            Some((index, found.multipliers.len() + found.cuts.num_entries()))
        };
        self.0
            .parts()
            .iter()
            .enumerate()
            .filter_map(certified)
            .collect()
    }

    fn part_certificate<'py>(
        &self,
        py: Python<'py>,
        index: usize,
    ) -> PyResult<(Weight, Multipliers<'py>)> {
        let found = self.part(index)?.certificate();
        let found = found.ok_or_else(|| input_error("the part has no certificate"))?;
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
        Ok((found.limit, multipliers))
    }

    fn tighten(&self, index: usize, limit: Weight) -> PyResult<()> {
        self.part(index).map(|part| _ = part.tighten(limit))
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
        search::integer_program(&problem, &kept, watch).unwrap_or_default()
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
fn merge<'py>(
    py: Python<'py>,
    problem: Given,
    first: PyReadonlyArray1<bool>,
    second: PyReadonlyArray1<bool>,
) -> PyResult<Flags<'py>> {
    let problem = problem.checked()?;
    let (mut best, other) = (first.as_array().to_vec(), second.as_array().to_vec());
    if !problem.is_solution(&best) || !problem.is_solution(&other) {
        return Err(input_error("only solutions can be merged"));
    }
    py.detach(|| search::merge(&problem, &mut best, &other));
    Ok(best.into_pyarray(py))
}

#[pyfunction]
fn method_names() -> Vec<&'static str> {
    search::method_names().collect()
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<Search>()?;
    module.add_function(wrap_pyfunction!(method_names, module)?)?;
    module.add_function(wrap_pyfunction!(merge, module)?)?;
    module.add_function(wrap_pyfunction!(integer_program, module)?)
}

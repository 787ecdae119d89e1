//! The decomposition, the reductions and lifting.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use starcrown_core::memory::Need;
use starcrown_core::{Vertex, decomposition, reduce};

use crate::call::{input_error, make_room, run};
use crate::csr::{Csr, Words};
use crate::problem::{Given, parts_of, weights_array};

pub fn known_rules(names: &[String]) -> PyResult<Vec<&'static str>> {
    let known: Vec<_> = reduce::rule_names().map(|(name, _)| name).collect();
    let find = |name: &String| {
        let found = known.iter().copied().find(|rule| rule == name);
        found.ok_or_else(|| {
            input_error(format!(
                "{name:?} is none of the rules: {}",
                known.join(", ")
            ))
        })
    };
    names.iter().map(find).collect()
}

fn looped(graph: &Csr, delete_loops: bool) -> &[Vertex] {
    if delete_loops { &graph.loops } else { &[] }
}

#[pyfunction]
#[pyo3(signature = (graph, d, delete_loops, time_limit=None))]
fn decompose<'py>(
    py: Python<'py>,
    graph: &Csr,
    d: u32,
    delete_loops: bool,
    time_limit: Option<f64>,
) -> PyResult<Bound<'py, PyDict>> {
    make_room(Need::MATCH.of(&graph.graph))?;
    let parts = run(py, time_limit, None, |watch| {
        decomposition::decompose(&graph.graph, d, looped(graph, delete_loops), watch)
    })?;
    let side: Vec<u8> = parts.side.into_iter().map(|side| side as u8).collect();
    let result = PyDict::new(py);
    result.set_item("side", side.into_pyarray(py))?;
    result.set_item("stars", parts.stars.into_pyarray(py))?;
    result.set_item("packing", parts.packing.into_pyarray(py))?;
    Ok(result)
}

#[pyfunction]
#[pyo3(signature = (problem, deleted, induced, only=None, time_limit=None, progress=None, effort=1, without=None))]
#[expect(clippy::too_many_arguments)]
fn kernelize<'py>(
    py: Python<'py>,
    problem: Given<'py>,
    deleted: PyReadonlyArray1<'py, Vertex>,
    induced: bool,
    only: Option<Vec<String>>,
    time_limit: Option<f64>,
    progress: Option<Py<PyAny>>,
    effort: u8,
    without: Option<Vec<String>>,
) -> PyResult<Bound<'py, PyDict>> {
    let (problem, deleted) = (problem.checked()?, deleted.as_array().to_vec());
    problem.validate_deleted(&deleted).map_err(input_error)?;
    let without = known_rules(&without.unwrap_or_default())?;
    let only = only.as_deref().map(known_rules).transpose()?;
    let options = reduce::Options {
        deleted: &deleted,
        induced,
        only: only.as_deref(),
        effort,
        without: &without,
        most_work: None,
        provable: false,
    };
    let kernel = run(py, time_limit, progress.as_ref(), |watch| {
        reduce::kernelize(&problem, options, watch)
    })?
    .map_err(|_| input_error("the reduction was interrupted"))?;
    reduction_of(py, kernel)
}

pub type RuleRow = (&'static str, usize, usize, f64);

pub fn rule_row(rule: &reduce::RuleStats) -> RuleRow {
    (rule.name, rule.applied, rule.removed, rule.seconds)
}

pub fn reduction_of(py: Python<'_>, kernel: reduce::Kernel) -> PyResult<Bound<'_, PyDict>> {
    let (graph, _, weights, pinned) = parts_of(py, &kernel.problem)?;
    let result = PyDict::new(py);
    result.set_item(
        "stats",
        kernel.stats.iter().map(rule_row).collect::<Vec<_>>(),
    )?;
    result.set_item("graph", graph)?;
    result.set_item("weights", weights)?;
    result.set_item("pinned", pinned)?;
    result.set_item(
        "num_helpers",
        kernel.ids.len() - kernel.core_capacities.len(),
    )?;
    result.set_item("offset", kernel.offset)?;
    for (key, words) in [
        ("vertices", kernel.vertices),
        ("ids", kernel.ids),
        ("steps", kernel.steps),
        ("lifting", Arc::unwrap_or_clone(kernel.lifting).words),
        ("capacities", kernel.core_capacities),
        ("forced", kernel.forced),
        ("packing", kernel.packing),
    ] {
        result.set_item(key, words.into_pyarray(py))?;
    }
    Ok(result)
}

#[pyfunction]
fn lift<'py>(
    py: Python<'py>,
    lifting: PyReadonlyArray1<'py, u32>,
    num_vertices: usize,
    solution: PyReadonlyArray1<'py, Vertex>,
) -> PyResult<Bound<'py, PyArray1<Vertex>>> {
    let (words, solution) = (lifting.as_slice()?, solution.as_slice()?);
    make_room(6 * num_vertices.saturating_add(solution.len()) as u64)?;
    let lifted = py.detach(|| reduce::lift(words, num_vertices, solution));
    Ok(lifted.map_err(input_error)?.into_pyarray(py))
}

#[pyfunction]
fn fractional_matching<'py>(
    py: Python<'py>,
    graph: &Csr,
) -> PyResult<Bound<'py, PyArray1<Vertex>>> {
    make_room(Need::MATCH.of(&graph.graph))?;
    // With no time limit, only an exception leaves it unfinished.
    let partners = run(py, None, None, |watch| {
        reduce::fractional_matching(&graph.graph, watch)
    })?;
    Ok(partners.unwrap_or_default().into_pyarray(py))
}

#[pyfunction]
fn star_packing<'py>(
    py: Python<'py>,
    problem: Given<'py>,
) -> PyResult<(Words<'py>, Bound<'py, PyAny>, u32)> {
    let problem = problem.checked()?;
    make_room(Need::REDUCE.of(&problem.graph))?;
    let packing = run(py, None, None, |watch| {
        reduce::star_packing(&problem, watch)
    })?;
    let amounts = weights_array(py, &packing.amounts)?;
    Ok((packing.stars.into_pyarray(py), amounts, packing.denominator))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(decompose, module)?)?;
    module.add_function(wrap_pyfunction!(kernelize, module)?)?;
    module.add_function(wrap_pyfunction!(lift, module)?)?;
    module.add_function(wrap_pyfunction!(fractional_matching, module)?)?;
    module.add_function(wrap_pyfunction!(star_packing, module)?)?;
    module.add("RULES", reduce::rule_names().collect::<Vec<_>>())
}

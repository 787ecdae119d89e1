//! The decomposition, the reductions and lifting.

use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use starcrown_core::{Vertex, decomposition};

use crate::call::run;
use crate::csr::Csr;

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

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(decompose, module)?)?;
    Ok(())
}

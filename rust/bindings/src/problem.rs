//! The core's `Problem`, to and from the tuple that starcrown/_input/problem.py names.

use std::sync::Arc;

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use starcrown_core::memory::Need;
use starcrown_core::{Capacities, Graph, Problem, Vertex, Weight};

use crate::call::{input_error, make_room};
use crate::csr::{Csr, Words};

#[derive(FromPyObject)]
enum GivenCapacities<'py> {
    Each(PyReadonlyArray1<'py, u32>),
    Same(u32),
}

#[derive(FromPyObject)]
pub enum GivenWeights<'py> {
    Narrow(PyReadonlyArray1<'py, i64>),
    Wide(Vec<Weight>),
}

impl GivenWeights<'_> {
    pub fn widened(self) -> Vec<Weight> {
        match self {
            Self::Narrow(all) => all.as_array().iter().map(|&w| w.into()).collect(),
            Self::Wide(all) => all,
        }
    }
}

#[derive(FromPyObject)]
pub struct Given<'py>(
    Bound<'py, Csr>,
    GivenCapacities<'py>,
    Option<GivenWeights<'py>>,
    PyReadonlyArray1<'py, Vertex>,
);

impl Given<'_> {
    pub fn checked(self) -> PyResult<Problem> {
        self.checked_with(|graph| Ok(graph.clone()))
    }

    /// On the graph that `change` makes of the given one.
    pub fn checked_with<G: Into<Arc<Graph>>>(
        self,
        change: impl FnOnce(&Arc<Graph>) -> PyResult<G>,
    ) -> PyResult<Problem> {
        let (csr, pinned) = (self.0.get(), self.3.as_array().to_vec());
        let n = csr.graph.num_vertices();
        make_room(Need::COPY.of_size(n, 0))?;
        let capacities = match &self.1 {
            GivenCapacities::Same(d) => Capacities::Same(*d),
            GivenCapacities::Each(all) => Capacities::Each(all.as_array().to_vec()),
        };
        let weights = self.2.map(GivenWeights::widened);
        let problem = Problem {
            graph: change(&csr.graph)?.into(),
            capacities,
            weights,
            pinned,
        };
        problem.checked().map_err(input_error)
    }
}

pub fn magnitude(weights: &[Weight]) -> u128 {
    let sizes = weights.iter().map(|weight| weight.unsigned_abs());
    sizes.fold(0, u128::saturating_add)
}

/// An array of 64-bit integers if no sum of them overflows, else one of Python's integers.
pub fn weights_array<'py>(py: Python<'py>, weights: &[Weight]) -> PyResult<Bound<'py, PyAny>> {
    if magnitude(weights) < 1 << 62 {
        let narrow = weights.iter().map(|&weight| weight as i64);
        return Ok(PyArray1::from_iter(py, narrow).into_any());
    }
    let wide = weights.iter().map(|weight| weight.into_py_any(py));
    let wide: Vec<_> = wide.collect::<PyResult<_>>()?;
    Ok(wide.into_pyarray(py).into_any())
}

pub type Parts<'py> = (
    Csr,
    Bound<'py, PyAny>,
    Option<Bound<'py, PyAny>>,
    Words<'py>,
);

pub fn parts_of<'py>(py: Python<'py>, problem: &Problem) -> PyResult<Parts<'py>> {
    if !problem.is_plain() {
        make_room(Need::COPY.of_size(problem.num_vertices(), 0))?;
    }
    let capacities = match &problem.capacities {
        Capacities::Same(d) => d.into_bound_py_any(py)?,
        Capacities::Each(all) => PyArray1::from_slice(py, all).into_any(),
    };
    let weights = problem.weights.as_ref().map(|all| weights_array(py, all));
    let pinned = PyArray1::from_slice(py, &problem.pinned);
    Ok((
        problem.graph.clone().into(),
        capacities,
        weights.transpose()?,
        pinned,
    ))
}

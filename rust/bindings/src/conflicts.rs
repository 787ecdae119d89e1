//! Graphs from points and from sets.

use numpy::{
    IntoPyArray, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::prelude::*;
use starcrown_core::conflicts::{Metric, Points, Sets};
use starcrown_core::graph::{BuildError, MAX_EDGES, MAX_VERTICES};
use starcrown_core::memory::{self, Need};
use starcrown_core::watch::Pace;

use crate::call::{OutOfMemoryError, input_error, make_room, run};
use crate::csr::Csr;

#[pyfunction]
fn close_pairs<'py>(
    py: Python<'py>,
    points: PyReadonlyArray2<f64>,
    pairs: PyReadonlyArray2<i64>,
    metric: &str,
    radius: f64,
) -> PyResult<Bound<'py, PyArray2<u32>>> {
    let metric = match metric {
        "euclidean" => Metric::Euclidean,
        "cosine" => Metric::Cosine,
        "angle" => Metric::Angle,
        "hamming" => Metric::Hamming,
        "jaccard" => Metric::Jaccard,
        _ => return Err(input_error(format!("there is no metric {metric:?}"))),
    };
    if pairs.shape()[1] != 2 || !pairs.is_c_contiguous() || !points.is_c_contiguous() {
        return Err(input_error("points and pairs must be contiguous rows"));
    }
    let (count, dimension) = (points.shape()[0].min(MAX_VERTICES), points.shape()[1]);
    let (ends, coordinates) = (pairs.as_slice()?, points.as_slice()?);
    if ends.iter().any(|&end| end as u64 >= count as u64) {
        return Err(input_error("a pair names a point that there is not"));
    }
    make_room(4 * ends.len() as u64)?;
    let points = Points {
        coordinates,
        dimension,
    };
    let pairs = ends
        .as_chunks()
        .0
        .iter()
        .map(|&[u, v]| [u as u32, v as u32]);
    let close = run(py, None, None, |watch| {
        points.close_pairs(pairs, metric, radius, &mut Pace::new(watch))
    })?
    .map_err(|_| input_error(BuildError::Interrupted))?;
    let shape = [close.len(), 2];
    close.into_flattened().into_pyarray(py).reshape(shape)
}

#[pyfunction]
fn join_sets(
    py: Python<'_>,
    num_vertices: usize,
    offsets: PyReadonlyArray1<u32>,
    members: PyReadonlyArray1<u32>,
) -> PyResult<Csr> {
    let (offsets, members) = (offsets.as_slice()?, members.as_slice()?);
    let sets = Sets { offsets, members };
    if num_vertices > MAX_VERTICES || !sets.fit(num_vertices) {
        return Err(input_error("the sets do not fit the vertices"));
    }
    make_room(Need::COPY.of_size(num_vertices, members.len()))?;
    let joined = run(py, None, None, |watch| {
        sets.graph(num_vertices, &mut Pace::new(watch))
    })?;
    joined.map(Csr::from).map_err(|error| match error {
        BuildError::OutOfMemory => OutOfMemoryError::new_err(error.to_string()),
        _ => input_error(error),
    })
}

#[pyfunction]
fn holds(num_pairs: u64, bytes_each: u64) -> bool {
    num_pairs <= MAX_EDGES as u64 && memory::has_room(num_pairs.saturating_mul(bytes_each))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(close_pairs, module)?)?;
    module.add_function(wrap_pyfunction!(join_sets, module)?)?;
    module.add_function(wrap_pyfunction!(holds, module)?)
}

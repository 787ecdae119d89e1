//! Collects the edges of graphs that other libraries hold.

use numpy::{IntoPyArray, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use rustc_hash::{FxBuildHasher, FxHashMap};
use starcrown_core::graph::{BuildError, MAX_EDGES, rank_labels};
use starcrown_core::memory::Need;
use starcrown_core::{Graph, NONE, Vertex};

use crate::call::{input_error, make_room, run};
use crate::csr::{Csr, Words};

/// Finds the position of a node from its hash, where no other node has that hash.
///
/// Each neighbour equals some node, so the two need not be compared. That saves a visit to the
/// node's memory, and also serves a neighbour of another type than its node, such as 1.0 for 1.
struct Positions<'py> {
    /// [`NONE`] for a hash that several nodes share.
    by_hash: FxHashMap<isize, Vertex>,
    colliding: Bound<'py, PyDict>,
}

impl<'py> Positions<'py> {
    fn new(nodes: &Bound<'py, PyList>) -> PyResult<Self> {
        let mut by_hash = FxHashMap::with_capacity_and_hasher(nodes.len(), FxBuildHasher);
        let colliding = PyDict::new(nodes.py());
        for (node, position) in nodes.iter().zip(0..) {
            let first = by_hash.entry(node.hash()?).or_insert(position);
            if *first != position {
                colliding.set_item(node, position)?;
                if *first != NONE {
                    colliding.set_item(nodes.get_item(*first as usize)?, *first)?;
                }
                *first = NONE;
            }
        }
        Ok(Self { by_hash, colliding })
    }

    fn find(&self, node: &Bound<'py, PyAny>) -> PyResult<Vertex> {
        match self.by_hash.get(&node.hash()?) {
            Some(&position) if position != NONE => Ok(position),
            _ => match self.colliding.get_item(node)? {
                Some(position) => position.extract(),
                None => Err(input_error(format!("neighbour {node:?} is not a node"))),
            },
        }
    }
}

/// The graph on `nodes`, from pairs of a node and its neighbours. Each edge is in both rows.
#[pyfunction]
fn from_adjacency(nodes: Bound<'_, PyList>, adjacency: &Bound<'_, PyAny>) -> PyResult<Csr> {
    let (py, num_vertices) = (nodes.py(), nodes.len());
    make_room(Need::MATCH.of_size(num_vertices, 0))?;
    let positions = Positions::new(&nodes)?;
    let mut edges = Vec::new();
    for entry in adjacency.try_iter()? {
        py.check_signals()?;
        let (node, neighbors): (Bound<PyAny>, Bound<PyAny>) = entry?.extract()?;
        let u = positions.find(&node)?;
        for neighbor in neighbors.try_iter()? {
            let v = positions.find(&neighbor?)?;
            if u <= v {
                if edges.len() == edges.capacity() {
                    make_room(2 * size_of_val(&edges[..]) as u64)?;
                }
                edges.push([u, v]);
            }
        }
    }
    Csr::from_pairs(py, num_vertices, &edges)
}

/// The graph of compressed rows that are sorted, symmetric and free of repeats; otherwise None.
#[pyfunction]
fn from_symmetric_rows(
    py: Python<'_>,
    indptr: PyReadonlyArray1<u32>,
    indices: PyReadonlyArray1<u32>,
) -> PyResult<Option<Csr>> {
    let (offsets, targets) = (indptr.as_slice()?, indices.as_slice()?);
    make_room(Need::BUILD.of_size(offsets.len(), targets.len() / 2))?;
    let built = run(py, None, None, |watch| {
        Graph::from_symmetric_rows(offsets, targets, watch)
    })?;
    Ok(built.map(|(graph, loops)| Csr::with_loops(graph, loops)))
}

/// The distinct labels in ascending order, and the position of each of `ends` among them.
#[pyfunction]
fn rank<'py>(
    py: Python<'py>,
    ends: PyReadonlyArray1<i64>,
) -> PyResult<(Bound<'py, PyArray1<i64>>, Words<'py>)> {
    let ends = ends.as_slice()?;
    if ends.len() > 2 * MAX_EDGES {
        return Err(input_error(BuildError::TooLarge));
    }
    let ranked = run(py, None, None, |watch| rank_labels(ends, watch))?;
    let (labels, positions) = ranked.map_err(|stop| input_error(BuildError::from(stop)))?;
    Ok((labels.into_pyarray(py), positions.into_pyarray(py)))
}

#[derive(FromPyObject)]
enum Floats<'py> {
    Double(PyReadonlyArray1<'py, f64>),
    Single(PyReadonlyArray1<'py, f32>),
}

type Integers<'py> = Bound<'py, PyArray1<i64>>;

/// The digits and the power of ten of the shortest decimal that prints each finite float.
#[pyfunction]
fn shortest_decimals<'py>(
    py: Python<'py>,
    floats: Floats<'py>,
) -> PyResult<(Integers<'py>, Integers<'py>)> {
    fn split_all<F: ryu::Float>(floats: &[F]) -> PyResult<(Vec<i64>, Vec<i64>)> {
        make_room(16 * floats.len() as u64)?;
        let mut buffer = ryu::Buffer::new();
        let all = floats.iter().map(|&x| split_decimal(buffer.format(x)));
        all.collect::<Option<_>>()
            .ok_or_else(|| input_error("a float is not finite"))
    }
    let (digits, powers) = match floats {
        Floats::Double(floats) => split_all(floats.as_slice()?),
        Floats::Single(floats) => split_all(floats.as_slice()?),
    }?;
    Ok((digits.into_pyarray(py), powers.into_pyarray(py)))
}

/// `-1.50e3` is -15 times 10 to the power of 2.
fn split_decimal(text: &str) -> Option<(i64, i64)> {
    let (mantissa, exponent) = text.split_once('e').unwrap_or((text, "0"));
    let (mut digits, mut power, mut is_fraction) = (0, exponent.parse::<i64>().ok()?, false);
    for byte in mantissa.trim_start_matches('-').bytes() {
        match byte {
            b'.' => is_fraction = true,
            b'0'..=b'9' => {
                digits = 10 * digits + i64::from(byte - b'0');
                power -= i64::from(is_fraction);
            }
            _ => return None,
        }
    }
    if digits == 0 {
        return Some((0, 0));
    }
    while digits % 10 == 0 {
        (digits, power) = (digits / 10, power + 1);
    }
    Some((
        if text.starts_with('-') {
            -digits
        } else {
            digits
        },
        power,
    ))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(from_adjacency, module)?)?;
    module.add_function(wrap_pyfunction!(from_symmetric_rows, module)?)?;
    module.add_function(wrap_pyfunction!(shortest_decimals, module)?)?;
    module.add_function(wrap_pyfunction!(rank, module)?)
}

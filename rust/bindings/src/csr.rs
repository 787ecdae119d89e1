//! The core's graph as a Python object.

use std::sync::Arc;

use numpy::ndarray::ArrayView1;
use numpy::{
    IntoPyArray, PyArray1, PyArray2, PyArrayMethods, PyReadonlyArray1, PyReadonlyArray2,
    PyUntypedArrayMethods,
};
use pyo3::intern;
use pyo3::prelude::*;
use starcrown_core::graph::MAX_VERTICES;
use starcrown_core::memory::Need;
use starcrown_core::{Graph, Vertex};

use crate::call::{input_error, make_room, run};

pub type Words<'py> = Bound<'py, PyArray1<u32>>;

/// An immutable simple graph on 0..n-1, which remembers the vertices that had loops.
#[pyclass(frozen, module = "starcrown._native")]
pub struct Csr {
    pub graph: Arc<Graph>,
    pub loops: Vec<Vertex>,
}

impl<G: Into<Arc<Graph>>> From<G> for Csr {
    fn from(graph: G) -> Self {
        Self::with_loops(graph, Vec::new())
    }
}

impl Csr {
    pub fn with_loops(graph: impl Into<Arc<Graph>>, loops: Vec<Vertex>) -> Self {
        let graph = graph.into();
        Self { graph, loops }
    }

    pub fn from_pairs(
        py: Python<'_>,
        num_vertices: usize,
        pairs: &[[Vertex; 2]],
    ) -> PyResult<Self> {
        if num_vertices <= MAX_VERTICES {
            make_room(Need::BUILD.of_size(num_vertices, pairs.len()))?;
        }
        let (graph, loops) = run(py, None, None, |watch| {
            Graph::from_edges(num_vertices, pairs, watch)
        })?
        .map_err(input_error)?;
        Ok(Self::with_loops(graph, loops))
    }

    /// Refuses vertices that are out of range or do not ascend.
    pub fn check_ascending(&self, vertices: &[Vertex]) -> PyResult<()> {
        let n = self.graph.num_vertices();
        if vertices.is_sorted_by(|a, b| a < b) && vertices.last().is_none_or(|&v| (v as usize) < n)
        {
            return Ok(());
        }
        Err(input_error("vertices must ascend and lie in the graph"))
    }
}

/// A read-only array over words that `owner` holds. A copy would double a large graph's memory.
fn view<'py>(owner: &Bound<'py, Csr>, words: fn(&Csr) -> &[u32]) -> PyResult<Words<'py>> {
    let words = ArrayView1::from(words(owner.get()));
    // SAFETY: `Csr` is frozen, so the words never move, and the array keeps their owner alive.
    let array = unsafe { PyArray1::borrow_from_array(&words, owner.clone().into_any()) };
    // Through Python, since a mutable borrow fails while another thread reads these words.
    array.call_method1(intern!(owner.py(), "setflags"), (false,))?;
    Ok(array)
}

#[pymethods]
impl Csr {
    #[new]
    fn new(py: Python<'_>, num_vertices: usize, edges: PyReadonlyArray2<u32>) -> PyResult<Self> {
        if edges.shape()[1] != 2 || !edges.is_c_contiguous() {
            return Err(input_error("edges must be a contiguous (m, 2) array"));
        }
        let (pairs, _) = edges.as_slice()?.as_chunks();
        Self::from_pairs(py, num_vertices, pairs)
    }

    #[getter]
    fn num_vertices(&self) -> usize {
        self.graph.num_vertices()
    }

    #[getter]
    fn num_edges(&self) -> usize {
        self.graph.num_edges()
    }

    #[getter]
    fn indptr<'py>(this: &Bound<'py, Self>) -> PyResult<Words<'py>> {
        view(this, |csr| csr.graph.offsets())
    }

    #[getter]
    fn indices<'py>(this: &Bound<'py, Self>) -> PyResult<Words<'py>> {
        view(this, |csr| csr.graph.targets())
    }

    #[getter]
    fn loops<'py>(this: &Bound<'py, Self>) -> PyResult<Words<'py>> {
        view(this, |csr| &csr.loops)
    }

    fn edge_array<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyArray2<u32>>> {
        make_room(8 * self.graph.num_edges() as u64)?;
        let edges = py.detach(|| {
            let mut edges = Vec::with_capacity(self.graph.num_edges());
            self.graph.edges().for_each(|edge| edges.push(edge));
            edges.into_flattened()
        });
        edges.into_pyarray(py).reshape([self.graph.num_edges(), 2])
    }

    fn subgraph(&self, py: Python<'_>, vertices: PyReadonlyArray1<u32>) -> PyResult<Self> {
        let vertices = vertices.as_slice()?;
        self.check_ascending(vertices)?;
        make_room(Need::COPY.of(&self.graph))?;
        Ok(py.detach(|| self.graph.subgraph(vertices)).into())
    }
}

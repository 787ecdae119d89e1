//! From a list of edges, with loops and repeats, to a [`Graph`].

use std::fmt;

use super::{Graph, Vertex};
use crate::watch::{Interrupted, Watch};

pub const MAX_VERTICES: usize = 1_000_000_000;
pub const MAX_EDGES: usize = 1_000_000_000;

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum BuildError {
    TooLarge,
    OutOfRange { vertex: Vertex, num_vertices: usize },
    OutOfMemory,
    Interrupted,
}

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TooLarge => write!(
                f,
                "a graph may have at most {MAX_VERTICES} vertices and {MAX_EDGES} edges"
            ),
            Self::OutOfRange {
                vertex,
                num_vertices,
            } => write!(
                f,
                "vertex {vertex} is out of range for a graph of {num_vertices} vertices"
            ),
            Self::OutOfMemory => write!(f, "the graph does not fit in memory"),
            Self::Interrupted => write!(f, "interrupted"),
        }
    }
}

impl From<Interrupted> for BuildError {
    fn from(_: Interrupted) -> Self {
        Self::Interrupted
    }
}

fn zeros(len: usize) -> Result<Vec<u32>, BuildError> {
    let mut words = Vec::new();
    words
        .try_reserve_exact(len)
        .map_err(|_| BuildError::OutOfMemory)?;
    words.resize(len, 0);
    Ok(words)
}

impl Graph {
    /// The simple graph of `edges`, and the vertices that had loops, in ascending order.
    pub fn from_edges(
        num_vertices: usize,
        edges: &[[Vertex; 2]],
        watch: &Watch,
    ) -> Result<(Self, Vec<Vertex>), BuildError> {
        if num_vertices > MAX_VERTICES || edges.len() > MAX_EDGES {
            return Err(BuildError::TooLarge);
        }
        let mut offsets = zeros(num_vertices + 1)?;
        let mut loops = Vec::new();
        for &[u, v] in edges {
            let vertex = u.max(v);
            if vertex as usize >= num_vertices {
                return Err(BuildError::OutOfRange {
                    vertex,
                    num_vertices,
                });
            }
            if u == v {
                loops.push(u);
            } else {
                offsets[u as usize] += 1;
                offsets[v as usize] += 1;
            }
        }
        loops.sort_unstable();
        loops.dedup();
        for v in 0..num_vertices {
            offsets[v + 1] += offsets[v];
        }
        let mut targets = zeros(offsets[num_vertices] as usize)?;
        for chunk in edges.rchunks(1 << 20) {
            watch.check()?;
            for &[u, v] in chunk.iter().rev().filter(|[u, v]| u != v) {
                for (from, to) in [(u, v), (v, u)] {
                    offsets[from as usize] -= 1;
                    targets[offsets[from as usize] as usize] = to;
                }
            }
        }
        let mut end = 0;
        for v in 0..num_vertices {
            if v % 4096 == 0 {
                watch.check()?;
            }
            let row = offsets[v] as usize..offsets[v + 1] as usize;
            targets[row.clone()].sort_unstable();
            let start = end;
            offsets[v] = start as u32;
            for index in row {
                if end == start || targets[end - 1] != targets[index] {
                    targets[end] = targets[index];
                    end += 1;
                }
            }
        }
        offsets[num_vertices] = end as u32;
        targets.truncate(end);
        targets.shrink_to_fit();
        Ok((Self::from_rows(offsets, targets), loops))
    }
}

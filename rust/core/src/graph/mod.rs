//! The immutable simple graph that every algorithm starts from.

mod build;
mod import;

use crate::memory::Need;
pub use build::{BuildError, MAX_EDGES, MAX_VERTICES};
pub use import::rank_labels;

/// From 0 to n - 1.
pub type Vertex = u32;

/// Stands for "no vertex". No graph is large enough to use it as one.
pub const NONE: Vertex = Vertex::MAX;

/// Compressed sparse rows: each edge stands in both rows, and each row is sorted.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Graph {
    offsets: Vec<u32>,
    targets: Vec<Vertex>,
}

impl Graph {
    /// Takes rows that the caller knows to be sorted, symmetric and free of loops and repeats.
    #[doc(hidden)]
    pub fn from_rows(offsets: Vec<u32>, targets: Vec<Vertex>) -> Self {
        debug_assert_eq!(offsets.last().map(|&end| end as usize), Some(targets.len()));
        Self { offsets, targets }
    }

    #[inline]
    pub fn num_vertices(&self) -> usize {
        self.offsets.len() - 1
    }

    #[inline]
    pub fn num_edges(&self) -> usize {
        self.targets.len() / 2
    }

    #[inline]
    pub fn vertices(&self) -> std::ops::Range<Vertex> {
        0..self.num_vertices() as Vertex
    }

    #[inline]
    pub fn neighbors(&self, v: Vertex) -> &[Vertex] {
        &self.targets[self.offsets[v as usize] as usize..self.offsets[v as usize + 1] as usize]
    }

    #[inline]
    pub fn degree(&self, v: Vertex) -> usize {
        (self.offsets[v as usize + 1] - self.offsets[v as usize]) as usize
    }

    #[inline]
    pub fn has_edge(&self, u: Vertex, v: Vertex) -> bool {
        self.neighbors(u).binary_search(&v).is_ok()
    }

    /// Each edge once, the smaller end first, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = [Vertex; 2]> + '_ {
        self.vertices().flat_map(move |u| {
            let row = self.neighbors(u);
            let later = &row[row.partition_point(|&v| v < u)..];
            later.iter().map(move |&v| [u, v])
        })
    }

    pub fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    pub fn targets(&self) -> &[Vertex] {
        &self.targets
    }

    /// The graph on `vertices`, numbered in that order, in time that depends on them alone.
    ///
    /// `position` is scratch space, all [`NONE`] before and after.
    #[doc(hidden)]
    pub fn induced<Row: Iterator<Item = Vertex>>(
        vertices: &[Vertex],
        position: &mut [Vertex],
        neighbors: impl Fn(Vertex) -> Row,
    ) -> Self {
        for (index, &v) in vertices.iter().enumerate() {
            position[v as usize] = index as Vertex;
        }
        let mut offsets = Vec::with_capacity(vertices.len() + 1);
        let mut targets = Vec::with_capacity(4 * vertices.len());
        offsets.push(0);
        // Each stage reads a whole batch, so that its cache misses overlap.
        for batch in vertices.chunks(256) {
            let (first, mut end) = (offsets.len(), targets.len());
            for &v in batch {
                targets.extend(neighbors(v));
                offsets.push(targets.len() as u32);
            }
            targets[end..]
                .iter_mut()
                .for_each(|u| *u = position[*u as usize]);
            let mut read = end;
            for offset in &mut offsets[first..] {
                let start = end;
                for at in std::mem::replace(&mut read, *offset as usize)..read {
                    targets[end] = targets[at];
                    end += usize::from(targets[end] != NONE);
                }
                targets[start..end].sort_unstable();
                *offset = end as u32;
            }
            targets.truncate(end);
        }
        vertices.iter().for_each(|&v| position[v as usize] = NONE);
        Self { offsets, targets }
    }

    /// Adds vertices by their `edges`, each from a new vertex to an old one, in ascending order.
    #[doc(hidden)]
    pub fn with_attached(&self, edges: &[[Vertex; 2]]) -> Self {
        let mut next = vec![0u32; self.num_vertices()];
        for &[_, v] in edges {
            next[v as usize] += 1;
        }
        let mut offsets = Vec::with_capacity(self.offsets.len() + 1);
        let mut targets = Vec::with_capacity(self.targets.len() + 2 * edges.len());
        offsets.push(0);
        for v in self.vertices() {
            targets.extend_from_slice(self.neighbors(v));
            let extra = std::mem::replace(&mut next[v as usize], targets.len() as u32);
            targets.resize(targets.len() + extra as usize, 0);
            offsets.push(targets.len() as u32);
        }
        for row in edges.chunk_by(|a, b| a[0] == b[0]) {
            for &[new, v] in row {
                targets[next[v as usize] as usize] = new;
                next[v as usize] += 1;
                targets.push(v);
            }
            offsets.push(targets.len() as u32);
        }
        Self { offsets, targets }
    }

    /// The graph of the missing edges, unless it has too many.
    pub fn complement(&self) -> Option<Self> {
        let count = self.num_vertices();
        let missing = count.checked_mul(count.saturating_sub(1))? / 2 - self.num_edges();
        (missing <= MAX_EDGES).then_some(())?;
        let (mut offsets, mut targets) = (vec![0], Vec::with_capacity(2 * missing));
        for v in self.vertices() {
            let mut row = self.neighbors(v).iter().peekable();
            targets.extend((self.vertices()).filter(|u| row.next_if_eq(&u).is_none() && *u != v));
            offsets.push(targets.len() as u32);
        }
        Some(Self::from_rows(offsets, targets))
    }

    /// The subgraph on `vertices`, which must ascend, numbered in that order.
    pub fn subgraph(&self, vertices: &[Vertex]) -> Self {
        let mut position = vec![NONE; self.num_vertices()];
        let mut room = 0;
        for (index, &v) in vertices.iter().enumerate() {
            position[v as usize] = index as Vertex;
            room += self.degree(v);
        }
        let mut offsets = Vec::with_capacity(vertices.len() + 1);
        let mut targets = vec![0; room];
        let mut end = 0;
        offsets.push(0);
        for &v in vertices {
            for &u in self.neighbors(v) {
                targets[end] = position[u as usize];
                end += usize::from(targets[end] != NONE);
            }
            offsets.push(end as u32);
        }
        targets.truncate(end);
        targets.shrink_to_fit();
        Self { offsets, targets }
    }
}

impl Need {
    pub fn of(self, graph: &Graph) -> u64 {
        let shares = graph
            .vertices()
            .map(|v| self.share(graph.neighbors(v).len()));
        let components = if self.share(0) == 0 { 0 } else { shares.sum() };
        self.of_size(graph.num_vertices(), graph.num_edges()) + components
    }
}

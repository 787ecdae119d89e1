//! The linear program: its columns, and the rows that it has from the start.
//!
//! Column v is x(v), which is 1 if v is kept. Column n + e is y(e), which is 1 if both ends of edge
//! e are. Edges are numbered in ascending order. An edge with an end of capacity 0 is *barred*: its
//! y is 0 in every solution.
//!
//! - Row v is the star of v: Σ y(v, u) - c(v) x(v) ≤ 0. A deleted vertex has no kept edge, and a
//!   kept one at most its capacity.
//! - Row n + e is the edge e: x(u) + x(v) - y(u, v) ≤ 1. If both ends are kept, so is the edge.
//! - The cuts follow.

use super::cuts::{Column, Cuts};
use crate::graph::Vertex;
use crate::problem::Problem;

pub struct Model {
    pub problem: Problem,
    pub ends: Vec<[Vertex; 2]>,
    /// The column of each entry in the rows of the graph.
    columns: Vec<Column>,
    /// For each column, whether it may be 1.
    pub allowed: Vec<bool>,
    /// For each vertex, whether it must be kept.
    pub pinned: Vec<bool>,
}

impl Model {
    pub fn new(problem: &Problem) -> Self {
        let (graph, n) = (&problem.graph, problem.num_vertices());
        let ends: Vec<_> = graph.edges().collect();
        let mut next = graph.offsets().to_vec();
        let mut columns = vec![0; graph.targets().len()];
        for (column, edge) in (n as Column..).zip(&ends) {
            for &v in edge {
                columns[next[v as usize] as usize] = column;
                next[v as usize] += 1;
            }
        }
        let mut allowed = vec![true; n];
        let has_room = |&v: &Vertex| problem.capacity(v) > 0;
        allowed.extend(ends.iter().map(|edge| edge.iter().all(has_room)));
        let mut pinned = vec![false; n];
        for &v in &problem.pinned {
            pinned[v as usize] = true;
        }
        Self {
            problem: problem.clone(),
            ends,
            columns,
            allowed,
            pinned,
        }
    }

    #[inline]
    pub fn num_vertices(&self) -> usize {
        self.pinned.len()
    }

    /// Also the number of stars and edges, and so of the first cut.
    #[inline]
    pub fn num_columns(&self) -> usize {
        self.allowed.len()
    }

    /// The columns of the edges at `v`, in the order of its neighbours.
    #[inline]
    pub fn columns_at(&self, v: Vertex) -> &[Column] {
        let offsets = self.problem.graph.offsets();
        &self.columns[offsets[v as usize] as usize..offsets[v as usize + 1] as usize]
    }

    /// Each neighbour of `v`, with the column of the edge to it.
    #[inline]
    pub fn links(&self, v: Vertex) -> impl Iterator<Item = (Vertex, Column)> + '_ {
        let neighbors = self.problem.graph.neighbors(v).iter().copied();
        neighbors.zip(self.columns_at(v).iter().copied())
    }

    #[inline]
    pub fn column_between(&self, u: Vertex, v: Vertex) -> Option<Column> {
        let place = self.problem.graph.neighbors(u).binary_search(&v).ok()?;
        Some(self.columns_at(u)[place])
    }

    /// Gives `visit` each entry of a row, and returns its right side.
    #[inline(always)]
    pub fn read_row(&self, cuts: &Cuts, row: usize, mut visit: impl FnMut(usize, i32)) -> i32 {
        if let Some(cut) = row.checked_sub(self.num_columns()) {
            for &(column, value) in cuts.entries(cut) {
                visit(column as usize, value);
            }
            cuts.right_side(cut)
        } else if let Some(edge) = row.checked_sub(self.num_vertices()) {
            let [u, v] = self.ends[edge];
            visit(u as usize, 1);
            visit(v as usize, 1);
            visit(row, -1);
            1
        } else {
            let columns = self.columns_at(row as Vertex);
            let capacity = self.problem.capacity(row as Vertex);
            if capacity > 0 {
                visit(row, -(capacity.min(columns.len() as u32) as i32));
                columns.iter().for_each(|&column| visit(column as usize, 1));
            }
            0
        }
    }
}

/// Whether a column is far enough from 0 and 1 for a cut to start from it.
#[inline]
pub fn is_fractional(value: f32) -> bool {
    (0.02..0.98).contains(&value)
}

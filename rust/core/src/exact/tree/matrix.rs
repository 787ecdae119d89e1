//! A problem as a matrix of bits, in which a tree is given its input and cuts out its layers.

use crate::exact::Bits;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// Keep the heaviest set in which no member conflicts with more members than its capacity.
#[derive(Clone)]
pub struct Matrix {
    pub(super) size: usize,
    /// The words of a row.
    pub(super) width: usize,
    pub(super) rows: Vec<u64>,
    /// Without them, each vertex weighs 1.
    pub weights: Option<Vec<Weight>>,
    pub capacities: Vec<u32>,
    /// The vertices that every solution keeps. If they do not fit together, there is none.
    pub pinned: Vec<Vertex>,
    /// And those that none keeps.
    pub deleted: Vec<Vertex>,
}

impl Matrix {
    /// With no conflicts yet.
    pub fn new(size: usize, capacity: u32) -> Self {
        let width = size.div_ceil(64).max(1);
        Self {
            size,
            width,
            rows: vec![0; size * width],
            weights: None,
            capacities: vec![capacity; size],
            pinned: Vec::new(),
            deleted: Vec::new(),
        }
    }

    pub fn of(problem: &Problem) -> Self {
        let mut matrix = Self::new(problem.num_vertices(), 0);
        for v in problem.graph.vertices() {
            matrix.capacities[v as usize] = problem.capacity(v);
            for &u in problem.graph.neighbors(v) {
                matrix.set(v as usize, u as usize);
            }
        }
        matrix.weights.clone_from(&problem.weights);
        matrix.pinned.clone_from(&problem.pinned);
        matrix
    }

    #[inline(always)]
    pub fn join(&mut self, u: usize, v: usize) {
        self.set(u, v);
        self.set(v, u);
    }

    #[inline(always)]
    fn set(&mut self, row: usize, column: usize) {
        self.rows[row * self.width + column / 64] |= 1 << (column % 64);
    }

    pub fn are_joined(&self, u: usize, v: usize) -> bool {
        self.rows[u * self.width + v / 64] >> (v % 64) & 1 == 1
    }

    /// Makes the joined pairs the ones that do not conflict.
    pub fn complement(&mut self) {
        let spare = 64 * self.width - self.size;
        for (v, row) in self.rows.chunks_exact_mut(self.width).enumerate() {
            row.iter_mut().for_each(|word| *word = !*word);
            row[v / 64] ^= 1 << (v % 64);
            row[self.width - 1] &= u64::MAX >> spare;
        }
    }

    pub(super) fn rows_of_width<const W: usize>(&self) -> Vec<Bits<W>> {
        let mut rows = vec![Bits::EMPTY; self.size];
        for (row, words) in rows.iter_mut().zip(self.rows.chunks_exact(self.width)) {
            let width = W.min(words.len());
            row.0[..width].copy_from_slice(&words[..width]);
        }
        rows
    }

    pub(super) fn of_rows<const W: usize>(rows: &[Bits<W>]) -> Self {
        let mut matrix = Self::new(rows.len(), 0);
        let width = W.min(matrix.width);
        for (words, row) in matrix.rows.chunks_exact_mut(matrix.width).zip(rows) {
            words[..width].copy_from_slice(&row.0[..width]);
        }
        matrix
    }

    pub(super) fn weight(&self, v: usize) -> Weight {
        self.weights.as_ref().map_or(1, |all| all[v])
    }
}

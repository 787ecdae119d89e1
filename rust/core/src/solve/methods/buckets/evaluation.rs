//! The limit that a tree and its shifts prove.
//!
//! Each cluster has a table: its shares of the weights, plus the shifts of the ties at which it is
//! first, less those at which it is second. The shifts cancel, and no solution breaks a row, so the
//! tables add up to at least the weight of any solution. Each cluster adds what its children send,
//! and sends its parent the maxima over its other vertices. By induction that is at least what the
//! solution has in all tables below. This holds for any shifts, so no error of the search matters.
//!
//! All numbers here are whole, and every sum stays below 2⁵³, so doubles hold them exactly.

use super::cells::{greatest, larger, maxima, spread};
use super::tree::Tree;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// The sizes of weights and of terms, and the most clusters and ties, as powers of 2.
const WEIGHT_BITS: i32 = 24;
const LARGEST_TERM: f64 = (1 << 30) as f64;
pub const MOST_TERMS: usize = 1 << 22;

pub struct Evaluation {
    /// Rounded up, after they are multiplied by 2^`scale`.
    weights: Vec<u32>,
    scale: i32,
    sent: Vec<Vec<f64>>,
    table: Vec<f64>,
    shift: Vec<f64>,
    total: Weight,
}

impl Evaluation {
    pub fn new(problem: &Problem) -> Self {
        let free = |v| match problem.is_pinned(v) {
            true => 0,
            false => problem.weight(v).max(0),
        };
        let heaviest = problem.graph.vertices().map(free).max().unwrap_or(0);
        let scale = WEIGHT_BITS - 1 - heaviest.max(1).ilog2() as i32;
        let scaled = |v| ((free(v) << scale.max(0)) as u128).div_ceil(1 << (-scale).max(0)) as u32;
        Self {
            weights: problem.graph.vertices().map(scaled).collect(),
            scale,
            sent: Vec::new(),
            table: Vec::new(),
            shift: Vec::new(),
            total: 0,
        }
    }

    /// Takes the next cluster, and returns the work. `shifts` are in multiples of `unit`.
    pub fn step(&mut self, tree: &Tree, shifts: &[Vec<f32>], unit: f64) -> usize {
        let index = self.sent.len();
        let (cluster, table) = (&tree.clusters[index], &mut self.table);
        let share = |v: Vertex, part| (self.weights[v as usize] + part) / tree.copies[v as usize];
        cluster.fill(table, |v, part| f64::from(share(v, part)));
        let factor = unit * f64::from(self.scale).exp2();
        for &number in &cluster.ties {
            let tie = tree.ties[number as usize];
            let (sign, mask) = match tie.first as usize == index {
                true => (1.0, tie.link.ours),
                false => (-1.0, tie.link.theirs),
            };
            let whole = |&shift: &f32| f64::from((f64::from(shift) * factor) as i32);
            let term = |shift| sign * whole(shift).clamp(-LARGEST_TERM, LARGEST_TERM);
            self.shift.clear();
            self.shift.extend(shifts[number as usize].iter().map(term));
            spread(table, mask, &self.shift);
        }
        for &child in &cluster.children {
            let sent = std::mem::take(&mut self.sent[child as usize]);
            spread(table, tree.clusters[child as usize].up.theirs, &sent);
        }
        let mut sent = Vec::new();
        maxima(table, cluster.up.ours, &mut sent);
        // The cell that keeps nothing breaks no row, so this is finite.
        let top = greatest(&sent);
        self.total += Weight::from(top as i64);
        for cell in &mut sent {
            *cell = larger(*cell - top, -LARGEST_TERM);
        }
        self.sent.push(sent);
        table.len() * (4 + cluster.ties.len() + cluster.children.len()) / 8 + 64
    }

    /// Once all clusters are taken.
    pub fn bound(&self, problem: &Problem) -> Weight {
        let pinned: Weight = problem.pinned.iter().map(|&v| problem.weight(v)).sum();
        let total = self.total >> self.scale.max(0);
        pinned.saturating_add(total.saturating_mul(1 << (-self.scale).max(0)))
    }
}

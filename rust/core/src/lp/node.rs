//! The linear program of a subproblem, in which some vertices are kept and some deleted.

use super::certificate::Certificate;
use super::{Cuts, Point, Relaxation};
use crate::budgets::tiles;
use crate::graph::{NONE, Vertex};
use crate::problem::Problem;

/// All that a relaxation needs to return to a subproblem.
pub struct Saved {
    cuts: Cuts,
    point: Point,
    allowed: Vec<bool>,
    pinned: Vec<bool>,
}

impl Saved {
    pub fn bytes(&self) -> usize {
        8 * self.cuts.num_entries() + 48 * self.cuts.count() + 10 * self.allowed.len()
    }
}

impl Relaxation {
    /// For the nodes of a tree: rounds of `steps` steps, and separation with less work by `thrift`.
    pub fn for_nodes(problem: &Problem, seed: u64, steps: usize, thrift: usize) -> Self {
        let mut relaxation = Self::new(problem, seed);
        (relaxation.steps, relaxation.thrift) = (Some(steps), thrift);
        (problem.pinned.iter()).for_each(|&v| relaxation.clear_around(v));
        relaxation
    }

    /// For a tile, which may get only a round or two: so the first has its full length and rows.
    pub fn for_tile(problem: &Problem, seed: u64) -> Self {
        let mut relaxation = Self::new(problem, seed);
        let work = tiles::FIRST_SEPARATION * relaxation.model.num_columns();
        relaxation.separation.allow(work, 0);
        (relaxation.steps, relaxation.thrift) = (Some(tiles::STEPS), tiles::THRIFT);
        relaxation
    }

    /// Decides `v` for a new node, which has no bound yet.
    pub fn branch(&mut self, v: Vertex, keep: bool) {
        self.decide(v, keep);
        self.best = None;
    }

    /// The vertices that are decided to be kept.
    pub fn pinned(&self) -> &[bool] {
        &self.model.pinned
    }

    /// The vertices that are not deleted.
    pub fn allowed(&self) -> &[bool] {
        &self.model.allowed[..self.model.num_vertices()]
    }

    /// Takes the cuts and multipliers that another relaxation of the same problem has found.
    pub fn adopt(&mut self, certificate: &Certificate) {
        let (cuts, columns) = (&certificate.cuts, self.model.num_columns());
        let unit = f64::from(certificate.exponent - self.scale).exp2();
        let dual = |&whole: &i64| (whole as f64 * unit) as f32;
        self.point.dual = certificate.multipliers[..columns]
            .iter()
            .map(dual)
            .collect();
        self.cuts = Cuts::default();
        for (cut, multiplier) in certificate.multipliers[columns..].iter().enumerate() {
            if (self.cuts).add(cuts.family(cut), cuts.entries(cut), cuts.right_side(cut)) {
                self.point.dual.push(dual(multiplier));
            }
        }
        self.idle = vec![0; self.cuts.count()];
        for (column, &value) in certificate.point.iter().enumerate() {
            self.point.primal[column] = if self.model.allowed[column] {
                value
            } else {
                0.0
            };
        }
    }

    pub fn save(&self) -> Saved {
        Saved {
            cuts: self.cuts.clone(),
            point: self.point.clone(),
            allowed: self.model.allowed.clone(),
            pinned: self.model.pinned.clone(),
        }
    }

    pub fn restore(&mut self, saved: Saved) {
        self.idle = vec![0; saved.cuts.count()];
        (self.cuts, self.point) = (saved.cuts, saved.point);
        (self.model.allowed, self.model.pinned) = (saved.allowed, saved.pinned);
        (self.best, self.descent) = (None, None);
    }

    pub fn is_free(&self, v: Vertex) -> bool {
        self.model.allowed[v as usize] && !self.model.pinned[v as usize]
    }

    /// Decides `v`, and deletes what no longer fits. So a free vertex can always be kept. Returns
    /// false if `v` is already decided the other way.
    pub fn decide(&mut self, v: Vertex, keep: bool) -> bool {
        if !self.is_free(v) {
            return self.model.pinned[v as usize] == keep;
        }
        self.point.primal[v as usize] = f32::from(keep);
        if keep {
            self.model.pinned[v as usize] = true;
            self.clear_around(v);
            return true;
        }
        for place in 0..=self.model.columns_at(v).len() {
            let column = *self.model.columns_at(v).get(place).unwrap_or(&v) as usize;
            (self.model.allowed[column], self.point.primal[column]) = (false, 0.0);
        }
        true
    }

    /// Deletes the free vertices that the kept vertex `v` leaves no room for.
    fn clear_around(&mut self, v: Vertex) {
        let graph = self.model.problem.graph.clone();
        for &u in graph.neighbors(v).iter().chain([&v]) {
            let row = graph.neighbors(u);
            let kept = row
                .iter()
                .filter(|&&w| self.model.pinned[w as usize])
                .count();
            let capacity = self.model.problem.capacity(u) as usize;
            if self.model.pinned[u as usize] && kept >= capacity {
                row.iter().for_each(|&w| _ = self.decide(w, false));
            } else if kept > capacity {
                self.decide(u, false);
            }
        }
    }

    /// For each vertex, the sum of the multipliers that bear on it.
    pub fn prices(&self) -> Vec<f32> {
        let mut prices = vec![0.0; self.model.num_vertices()];
        for (row, &dual) in self
            .point
            .dual
            .iter()
            .enumerate()
            .filter(|row| *row.1 > 0.0)
        {
            self.model.read_row(&self.cuts, row, |column, value| {
                if let Some(price) = prices.get_mut(column) {
                    *price += dual * value.abs() as f32;
                }
            });
        }
        prices
    }

    /// The subproblem on the vertices that are not deleted, and those vertices.
    pub fn subproblem(&self) -> (Problem, Vec<Vertex>) {
        let (model, vertices) = (&self.model, self.model.problem.graph.vertices());
        let left: Vec<Vertex> = vertices.filter(|&v| model.allowed[v as usize]).collect();
        let mut rest = (model.problem).restricted(&left, &mut vec![NONE; model.num_vertices()]);
        let is_kept = |&place: &Vertex| model.pinned[left[place as usize] as usize];
        rest.pinned = rest.graph.vertices().filter(is_kept).collect();
        (rest, left)
    }
}

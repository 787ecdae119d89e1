//! The sets that can be kept among a few vertices, in an order that suits a proof by cases.

use super::constraint::Literal;
use super::formula::Formula;
use crate::graph::Vertex;

/// A bit for each place in a list of at most 128 vertices.
pub type Set = u128;

pub fn members(mut set: Set) -> impl Iterator<Item = usize> + Clone {
    std::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        place
    })
}

pub struct Cases {
    rows: Vec<Set>,
    capacities: Vec<usize>,
    deleted: Vec<Literal>,
}

impl Cases {
    pub fn new(formula: &Formula, vertices: &[Vertex]) -> Self {
        let row = |&v: &Vertex| {
            let around = (0..)
                .zip(vertices)
                .filter(|&(_, &u)| formula.adjacent(v, u));
            around.map(|(place, _)| 1 << place).sum()
        };
        Self {
            rows: vertices.iter().map(row).collect(),
            capacities: vertices.iter().map(|&v| formula.capacity(v)).collect(),
            deleted: vertices.iter().map(|&v| formula.x(v)).collect(),
        }
    }

    /// For each member of `set`, that it is deleted.
    pub fn literals(&self, set: Set) -> impl Iterator<Item = Literal> {
        members(set).map(|place| self.deleted[place])
    }

    /// Gives `visit` each set that can be kept, after those that extend it by later vertices. So
    /// if clauses rule out the sets before, keeping this one deletes all other vertices.
    ///
    /// Where `is_settled(kept, open)`, the sets that add open vertices to those kept are left out.
    pub fn visit(&self, is_settled: &dyn Fn(Set, Set) -> bool, visit: &mut dyn FnMut(Set)) {
        let all = (0..self.rows.len()).map(|place| 1 << place).sum();
        self.extend(0, all, is_settled, visit);
    }

    fn extend(
        &self,
        kept: Set,
        mut open: Set,
        is_settled: &dyn Fn(Set, Set) -> bool,
        visit: &mut dyn FnMut(Set),
    ) {
        let load = |v: usize| (self.rows[v] & kept).count_ones() as usize;
        for v in members(kept | open) {
            match kept >> v & 1 {
                1 if load(v) >= self.capacities[v] => open &= !self.rows[v],
                0 if load(v) > self.capacities[v] => open &= !(1 << v),
                _ => {}
            }
        }
        while open != 0 && !is_settled(kept, open) {
            let first = open & open.wrapping_neg();
            open ^= first;
            self.extend(kept | first, open, is_settled, visit);
        }
        visit(kept);
    }
}

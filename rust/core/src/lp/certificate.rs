//! A bound with the multipliers that prove it. `evaluation.rs` has the argument.

use super::cuts::Cuts;
use crate::graph::Vertex;
use crate::problem::Weight;

/// Multipliers for the stars, the edges and then `cuts`, each to be taken times 2^`exponent`.
pub struct Certificate {
    pub multipliers: Vec<i64>,
    pub exponent: i32,
    pub cuts: Cuts,
    /// No solution keeps more weight than this.
    pub bound: Weight,
    /// The bound before it is rounded down, and the profits of the vertices, times 2^`shift`.
    pub(super) total: Weight,
    pub(super) profits: Vec<Weight>,
    pub(super) shift: u32,
    /// The fractional point that went with it. It has the edges only if it is small enough for
    /// branching.
    pub(super) point: Vec<f32>,
}

/// What holds in every solution that beats a given worth.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Fixed {
    pub kept: Vec<Vertex>,
    pub deleted: Vec<Vertex>,
}

impl Certificate {
    /// The bound before it is rounded down, which shows gains of less than 1.
    pub fn estimate(&self) -> f64 {
        self.total as f64 / f64::from(self.shift).exp2()
    }

    /// For each vertex, roughly how much of it the program keeps.
    pub fn shares(&self) -> &[f32] {
        &self.point[..self.profits.len()]
    }

    pub fn beats(&self, other: &Self) -> bool {
        (self.bound, self.estimate()) < (other.bound, other.estimate())
    }

    /// The unpinned vertices that all solutions worth more than `worth` agree on, by this bound.
    pub fn fixed(&self, worth: Weight) -> Fixed {
        let mut fixed = Fixed::default();
        for (v, &profit) in (0..).zip(&self.profits) {
            let otherwise = self.total.saturating_sub(profit.saturating_abs()) >> self.shift;
            if otherwise <= worth && profit > 0 {
                fixed.kept.push(v);
            } else if otherwise <= worth && profit < 0 {
                fixed.deleted.push(v);
            }
        }
        fixed
    }
}

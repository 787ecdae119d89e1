//! What the moves with and without weights have in common.

use std::ops::Range;

use crate::graph::Vertex;
use crate::problem::Weight;

/// A solution under simulated annealing. Sweeping in vertex order keeps a large graph in the cache.
pub trait Annealer: Send {
    /// Tries a move at each of `vertices`, and returns the work. `cooled` runs from 0 to 1 in a
    /// round of annealing; without it no move may lose.
    fn sweep(&mut self, vertices: Range<Vertex>, cooled: Option<f64>) -> usize;

    fn weight(&self) -> Weight;

    fn solution(&self) -> Vec<bool>;
}

//! Local search. Each method improves a part one turn at a time, and never knows when it is done.

mod anneal;
mod cooling;
mod merge;
mod minima;
mod peeling;
mod weighting;

pub use cooling::Cooling;
pub use merge::merge;
pub use peeling::Peeling;
pub use weighting::Weighting;

use super::Problem;
use anneal::Annealer;

/// Vertices and edges that a local search looks at in one turn.
const WORK_PER_TURN: u64 = 300_000;

/// Keeps each vertex that still fits, the least constrained first.
pub fn greedy(problem: &Problem) -> Vec<bool> {
    let mut annealer = Annealer::new(problem, &vec![false; problem.num_vertices()]);
    for v in problem.by_pressure() {
        annealer.try_keep(v, 0);
    }
    annealer.solution()
}

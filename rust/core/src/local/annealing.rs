//! Simulated annealing. A move keeps one more vertex, and evicts what is then in its way.

use std::sync::Arc;

use super::annealer::Annealer;
use super::counted::Counted;
use super::iterated::iterated;
use crate::budgets::annealing::POLISH_FROM;
use crate::problem::Problem;
use crate::watch::Pace;

/// Starts from the solution `kept`.
pub fn annealer(problem: &Arc<Problem>, kept: &[bool], seed: u64) -> Box<dyn Annealer> {
    match problem.is_unit() {
        true => Box::new(Counted::new(problem.clone(), kept, seed)),
        false => iterated(problem, kept, seed),
    }
}

/// How far cooled a sweep is in a round that starts cool enough to keep much of its solution.
pub fn polishing(sweep: u64, sweeps: u64) -> Option<f64> {
    (sweep + 2 < sweeps).then(|| POLISH_FROM + (1.0 - POLISH_FROM) * sweep as f64 / sweeps as f64)
}

/// One such round from the solution `kept`.
pub fn polished(
    problem: &Arc<Problem>,
    kept: &[bool],
    sweeps: u64,
    seed: u64,
    pace: &mut Pace,
) -> Vec<bool> {
    let mut annealer = annealer(problem, kept, seed);
    for sweep in 0..sweeps {
        let work = annealer.sweep(problem.graph.vertices(), polishing(sweep, sweeps));
        if pace.spend(work).is_err() {
            break;
        }
    }
    annealer.solution()
}

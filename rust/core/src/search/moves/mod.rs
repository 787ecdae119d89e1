//! Moves from one solution to the next: keep one more vertex, and evict what is then in its way.

mod counted;
mod rounding;
mod weighted;

use std::ops::Range;

use crate::budgets::search::{POLISH_FROM, WORK_PER_TURN};
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::watch::Watch;
use counted::Counted;
pub use rounding::round;
use weighted::Weighted;

/// A solution under simulated annealing. Sweeping in vertex order keeps a large graph in the cache.
pub trait Annealer: Send {
    /// Tries a move at each of `vertices`. `cooled` runs from 0 to 1 in a round of annealing;
    /// without it no move may lose.
    fn sweep(&mut self, vertices: Range<Vertex>, cooled: Option<f64>);

    /// Keeps `v`, if it is deleted and fits.
    fn fill(&mut self, v: Vertex);

    fn size(&self) -> Weight;

    fn solution(&self) -> Vec<bool>;

    /// Vertices and edges looked at.
    fn work(&self) -> u64;
}

/// Starts from the solution `kept`.
pub fn annealer<'a>(problem: &'a Problem, kept: &[bool], seed: u64) -> Box<dyn Annealer + 'a> {
    match problem.is_unit() {
        true => Box::new(Counted::new(problem, kept, seed)),
        false => Box::new(Weighted::new(problem, kept, seed)),
    }
}

/// One round of annealing from the solution `kept`, which starts cool enough to keep much of it.
pub fn polished<'a>(
    problem: &'a Problem,
    kept: &[bool],
    sweeps: u64,
    seed: u64,
    watch: &Watch,
) -> Box<dyn Annealer + 'a> {
    let (mut annealer, mut next_look) = (annealer(problem, kept, seed), WORK_PER_TURN);
    for sweep in 0..sweeps {
        let cooled = POLISH_FROM + (1.0 - POLISH_FROM) * sweep as f64 / sweeps as f64;
        annealer.sweep(
            problem.graph.vertices(),
            (sweep + 2 < sweeps).then_some(cooled),
        );
        if annealer.work() >= next_look {
            next_look = annealer.work() + WORK_PER_TURN;
            if watch.expired() {
                break;
            }
        }
    }
    annealer
}

/// Keeps the pins, and then each vertex of `order` that still fits.
pub fn filled<'a>(
    problem: &'a Problem,
    order: impl IntoIterator<Item = Vertex>,
) -> Box<dyn Annealer + 'a> {
    let mut pins = vec![false; problem.num_vertices()];
    problem.pinned.iter().for_each(|&v| pins[v as usize] = true);
    let mut annealer = annealer(problem, &pins, 1);
    order.into_iter().for_each(|v| annealer.fill(v));
    annealer
}

/// Keeps each vertex that still fits, those that weigh most for their excess first.
pub fn greedy(problem: &Problem) -> Vec<bool> {
    let mut order = problem.by_pressure();
    if problem.weights.is_some() {
        let burden = |v| (problem.excess(v) + 1) as f32 / problem.weight(v).max(1) as f32;
        // Positive floats are in the order of their bits.
        order.sort_by_cached_key(|&v| burden(v).to_bits());
    }
    filled(problem, order).solution()
}

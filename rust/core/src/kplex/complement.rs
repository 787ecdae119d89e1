//! A plex and an upper bound from the local search and the bounds of `solve`, on the complement.

use crate::budgets::kplex::{
    COMPLEMENT_PATIENCE, COMPLEMENT_PATIENCE_PER_EDGE, LEAST_DENSITY_SHARE, MOST_COMPLEMENTED,
};
use crate::graph::{Graph, Vertex};
use crate::memory::{self, Need};
use crate::problem::{Capacities, Problem};
use crate::solve::{Limits, Options, Solver, Status};
use crate::watch::Watch;

/// Whether the complement is at most a few times as large as `core`, and there is room for it.
pub fn suits(core: &Graph) -> bool {
    let n = core.num_vertices();
    let pairs = n * n.saturating_sub(1) / 2;
    n <= MOST_COMPLEMENTED
        && pairs <= LEAST_DENSITY_SHARE * core.num_edges()
        && memory::has_room(2 * Need::SEARCH.of_size(n, pairs))
}

/// Searches until it has gained nothing for as long as it took to make its last gain.
pub fn plex_and_bound(
    core: &Graph,
    k: usize,
    seed: u64,
    watch: &Watch,
) -> Option<(Vec<Vertex>, usize)> {
    let (mut offsets, mut targets) = (vec![0], Vec::new());
    for v in core.vertices() {
        let mut row = core.neighbors(v).iter().peekable();
        targets.extend(
            core.vertices()
                .filter(|u| row.next_if_eq(&u).is_none() && *u != v),
        );
        offsets.push(targets.len() as u32);
    }
    let complement = Graph::from_rows(offsets, targets);
    let edges = complement.num_edges() as f64;
    let patience = COMPLEMENT_PATIENCE + COMPLEMENT_PATIENCE_PER_EDGE * edges;
    let problem = Problem::new(complement, Capacities::Same(k as u32 - 1));
    let mut options = Options::default();
    (options.seed, options.exact, options.rules) = (seed, false, Some(Vec::new()));
    let mut solver = Solver::new(problem, options).ok()?;
    let mut last_gain = (solver.standing(), 0.0);
    while solver.step(&Limits::default(), watch).ok()?.is_none()
        && solver.work() <= 2.0 * last_gain.1 + patience
    {
        if solver.standing() != last_gain.0 {
            last_gain = (solver.standing(), solver.work());
        }
    }
    let outcome = solver.finish(Status::Stopped).ok()?;
    let plex = core.vertices().filter(|&v| outcome.kept[v as usize]);
    Some((plex.collect(), outcome.bound.weight as usize))
}

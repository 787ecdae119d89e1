//! Gives a hard dense core to the solver, as its complement.

use super::peeling::Core;
use super::standing::Standing;
use crate::budgets::branching::DENSE_DEGREE;
use crate::budgets::plexes::{PAIRS_PER_COMPLEMENTED_EDGE, SMALL_COMPLEMENT};
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::graph::{Graph, MAX_EDGES, Vertex};
use crate::memory::{self, Need};
use crate::problem::{Capacities, Problem};
use crate::solve::{Limits, SolveError, Solver, Status};
use crate::watch::Stopped;

/// Whether the complement is small or at most a few times as large as `core`, and there is room.
pub fn suits(core: &Core) -> bool {
    let (size, edges) = (core.names.len(), core.problem.graph.num_edges());
    let pairs = size * size.saturating_sub(1) / 2;
    (size <= SMALL_COMPLEMENT || pairs <= PAIRS_PER_COMPLEMENTED_EDGE * edges)
        && pairs - edges <= MAX_EDGES
        && memory::has_room(2 * Need::SEARCH.of_size(size, pairs - edges))
}

/// Settles the sizes from `least` up, unless a better plex turns up that is not connected and has
/// to be.
pub fn search(core: &Core, least: usize, standing: &mut Standing) -> Result<(), Stopped> {
    standing.begin(None);
    let problem = complement(core);
    let start = start(core, standing).filter(|kept| problem.is_solution(kept));
    let mut options = standing.options.clone();
    if problem.graph.targets().len() > DENSE_DEGREE * problem.num_vertices() {
        options.rules = Some(Vec::new());
    }
    let mut solver = Solver::new(problem, options).map_err(|_| Stopped)?;
    if let Some(kept) = start {
        solver = solver.starting_from(&kept).map_err(|_| Stopped)?;
    }
    solver = solver.beating(standing.weight);
    solver.follow();
    let ended = follow(&mut solver, core, least, standing);
    let finished = solver.finish(Status::Stopped);
    for row in finished.iter().flat_map(|outcome| &outcome.stats) {
        let sum = standing.stats.of(row.name);
        sum.seconds += row.seconds;
        sum.work += row.work;
        sum.solutions += row.solutions;
        sum.bounds += row.bounds;
        sum.closed += row.closed;
    }
    if let Err(error @ SolveError::Contradiction(_)) = finished {
        standing.ending = Some(Err(error));
        return Err(Stopped);
    }
    ended
}

fn follow(
    solver: &mut Solver,
    core: &Core,
    least: usize,
    standing: &mut Standing,
) -> Result<(), Stopped> {
    let (before, all) = (standing.pace.spent(), standing.limits);
    let limits = Limits {
        time: all.time,
        work: all.work.map(|work| work - before as f64 / WORK_PER_SECOND),
        ..Limits::default()
    };
    loop {
        let ended = solver.step(&limits, standing.watch).and_then(|ended| {
            if ended.is_some() {
                solver.lift()?;
            }
            Ok(ended)
        });
        let ended = ended.map_err(|error| {
            // There is a plex in any case, so a lack of memory only ends the search.
            standing.ending = Some(Err(error)).filter(|_| error != SolveError::Interrupted);
            Stopped
        })?;
        let paced = standing
            .pace
            .reach(before + (solver.work() * WORK_PER_SECOND) as usize);
        standing.tighten_from(least, solver.standing().1)?;
        if let Some((kept, _)) = solver.best().filter(|best| best.1 > standing.weight) {
            let members = core.problem.graph.vertices().filter(|&v| kept[v as usize]);
            if !core.offer(&members.collect::<Vec<_>>(), standing)? {
                return paced;
            }
        }
        if standing.is_settled_from(least) {
            return Ok(());
        } else if let Some(status) = ended {
            standing.ending = Some(Ok(status));
            return Err(Stopped);
        }
    }
}

fn complement(core: &Core) -> Problem {
    let graph = &*core.problem.graph;
    let (mut offsets, mut targets) = (vec![0], Vec::new());
    for v in graph.vertices() {
        let mut row = graph.neighbors(v).iter().peekable();
        targets.extend((graph.vertices()).filter(|u| row.next_if_eq(&u).is_none() && *u != v));
        offsets.push(targets.len() as u32);
    }
    let capacity = (core.problem.k - 1).min(graph.num_vertices()) as u32;
    Problem {
        graph: Graph::from_rows(offsets, targets).into(),
        capacities: Capacities::Same(capacity),
        weights: core.problem.weights.clone(),
        pinned: core.problem.pinned.clone(),
    }
}

/// What the core holds of the best plex.
fn start(core: &Core, standing: &Standing) -> Option<Vec<bool>> {
    let mut best: Vec<Vertex> = standing.best.clone()?;
    best.sort_unstable();
    Some(
        core.names
            .iter()
            .map(|v| best.binary_search(v).is_ok())
            .collect(),
    )
}

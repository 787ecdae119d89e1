//! Maximum k-plex: the heaviest set in which each member misses at most `k - 1` of the others.
//!
//! A plex of `size` vertices is a set in which each has at least `size - k` neighbours, and every
//! subset of a plex is one. To beat the best so far it needs a certain size, and that rules out most
//! of a sparse graph. What is left is a *core*. A dense one is searched whole.
//!
//! In any other, each plex has a root, its first vertex in the degeneracy order. From `2k - 1`
//! vertices up it is connected and lies within two steps of the root, which gives small dense
//! subproblems. A smaller plex is grown along the edges of the graph itself.

mod complement;
mod degeneracy;
mod dense;
mod greedy;
mod heaviest;
mod neighborhood;
mod peeling;
mod problem;
mod search;
mod sparse;
mod standing;
mod swaps;
#[cfg(test)]
mod tests;

pub use problem::PlexProblem;

use crate::graph::Vertex;
use crate::problem::Weight;
use crate::solve::{Limits, MethodStats, Options, SolveError, Status};
use crate::watch::Watch;
use degeneracy::Degeneracy;
use search::Search;
use standing::Standing;

pub struct Plex {
    /// In ascending order. `None` if no connected plex with the pins was found; with the status
    /// `Optimal`, there is none.
    pub vertices: Option<Vec<Vertex>>,
    /// No plex weighs more.
    pub upper_bound: Weight,
    pub status: Status,
    pub stats: Vec<MethodStats>,
}

/// Hears of each heavier plex, in any order of its vertices, and of the upper bound by then.
pub type Listener<'a> = dyn Fn(&[Vertex], Weight) + Sync + 'a;

/// What is asked for: at least `size` vertices that each miss at most `k - 1` of the others, and
/// weigh more than `beat`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Goal {
    k: usize,
    size: usize,
    beat: Weight,
}

impl Goal {
    fn min_degree(self) -> usize {
        self.size.saturating_sub(self.k)
    }
}

/// A heaviest plex or, at a limit, the best found. The problem must be valid.
///
/// `watch` has the deadline, and `options` go to the solver of a hard dense core.
pub fn max_plex(
    problem: &PlexProblem,
    options: &Options,
    limits: &Limits,
    listener: Option<&Listener>,
    watch: &Watch,
) -> Result<Plex, SolveError> {
    let admitted = peeling::admitted(problem);
    let within = admitted.as_ref().map(|names| problem.subproblem(names));
    let searched = within.as_ref().unwrap_or(problem);
    let mut standing = Standing::new(admitted, options, limits, listener, watch);
    if searched.pinned.len() < problem.pinned.len() {
        // The pins are too far apart to be connected.
        _ = standing.tighten_from(0, standing.weight);
        return standing.finish(searched);
    }
    let degeneracy =
        Degeneracy::new(&searched.graph, watch).map_err(|_| SolveError::Interrupted)?;
    // The best plex and the bound hold wherever the search stops.
    _ = Search::new(searched, &degeneracy).run(&mut standing);
    standing.finish(searched)
}

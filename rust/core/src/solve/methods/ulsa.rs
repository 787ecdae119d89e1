//! The search for one vertex in each clique, as a method.
//!
//! It gives up at once unless the cliques are large, and soon unless their bound is nearly met.

use crate::budgets::TURN;
use crate::budgets::ulsa::{LEAST_CLIQUE, MOST_SPARE, MOST_VERTICES, PROBATION, SAMPLES};
use crate::cliques::{CliqueGrower, Partitioning};
use crate::local::{MOST_CLIQUES, Ulsa};
use crate::problem::Weight;
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};

struct Picking {
    partitioning: Partitioning,
    search: Option<Ulsa>,
    /// The steps that have found nothing.
    failures: usize,
}

pub fn start(turn: &mut Turn) -> Started {
    let problem = turn.problem;
    let is_plain = problem.is_unit() && problem.is_vertex_cover();
    let is_small =
        problem.num_vertices() <= MOST_VERTICES && turn.weight() <= MOST_CLIQUES as Weight;
    (is_plain && is_small && has_large_cliques(turn)).then(|| {
        Box::new(Picking {
            partitioning: Partitioning::new(problem.clone()),
            search: None,
            failures: 0,
        }) as _
    })
}

/// Whether cliques like those of a sample could hold all vertices, with about one for each kept
/// one.
fn has_large_cliques(turn: &Turn) -> bool {
    let (graph, n) = (&turn.problem.graph, turn.problem.num_vertices());
    let kept = turn.weight().max(1) as usize;
    if n < LEAST_CLIQUE * kept {
        return false;
    }
    let mut grower = CliqueGrower::new(graph.clone());
    graph.vertices().step_by(n / SAMPLES + 1).any(|v| {
        let mut clique = vec![v];
        grower.grow(&mut clique, graph.neighbors(v).to_vec());
        clique.len() >= (2 * n / (3 * kept)).max(LEAST_CLIQUE)
    })
}

impl Method for Picking {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let Some(search) = &mut self.search else {
            let Some(cliques) = turn.paced(|pace| self.partitioning.advance(pace)) else {
                return Progress::More;
            };
            turn.tighten(cliques.len() as Weight, Evidence::Packing);
            let fits =
                cliques.len() <= MOST_CLIQUES.min(turn.problem.num_vertices() / LEAST_CLIQUE);
            self.search = fits.then(|| Ulsa::new(&turn.problem.graph, &cliques, turn.seed));
            return Progress::more_if(fits);
        };
        turn.spend(TURN);
        match search.search(turn.weight() as usize, TURN / search.work_per_step()) {
            Some(kept) => _ = turn.offer(&kept),
            None => self.failures += 1,
        }
        let spare = search.num_cliques() as Weight - turn.weight();
        Progress::more_if(spare > 0 && (spare <= MOST_SPARE || self.failures < PROBATION))
    }
}

//! A second view of a vertex cover problem, for MaxSAT.
//!
//! Conflict graphs have a partition into cliques that bounds them almost exactly, and folds hide
//! it. So this view starts again from the input, with the rules that leave an induced subgraph.

use crate::budgets::maxsat::{BRANCHING_WORK, MOST_EDGES, REDUCING_PASSES};
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::exact;
use crate::memory::{Need, has_room};
use crate::reduce::Options;
use crate::solve::bound::Evidence;
use crate::solve::component::Site;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::solve::views::Reduction;
use crate::watch::Pace;

struct Inducing;

pub fn start(turn: &mut Turn) -> Started {
    let graph = &turn.problem.graph;
    let suits = turn.problem.is_vertex_cover() && graph.num_edges() <= MOST_EDGES;
    let bytes = Need::REDUCE.of_size(graph.num_vertices(), graph.num_edges());
    (suits && has_room(bytes)).then_some(())?;
    turn.expect((REDUCING_PASSES * turn.pass()) as f64 / WORK_PER_SECOND);
    Some(Box::new(Inducing))
}

impl Method for Inducing {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let options = Options {
            deleted: turn.setting.deleted,
            induced: true,
            ..Options::default()
        };
        if let Some(reduced) = turn.reduce(turn.problem, options) {
            turn.add_view(Reduction::of(reduced, Site::Induced));
        }
        Progress::Done
    }
}

/// The kernel has long been rid of a component that folds solve, so it must not hold up this view.
struct Folding;

pub fn start_folding(turn: &mut Turn) -> Started {
    (turn.outlook.portion < 0.5).then(|| Box::new(Folding) as _)
}

impl Method for Folding {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let Some(reduced) = turn.reduce(turn.problem, Options::default()) else {
            return Progress::Done;
        };
        let pace = &mut Pace::new(turn.setting.watch).within(BRANCHING_WORK);
        let outcome = exact::branch(&reduced.problem, -1, pace);
        turn.spend(pace.spent());
        if let Some(kept) = outcome.kept.filter(|_| outcome.finished) {
            turn.offer(&reduced.lifting.lift(&kept));
            turn.tighten(reduced.gain + reduced.problem.worth(&kept), Evidence::Tree);
        }
        Progress::Done
    }
}

//! The rules as methods, for reductions that take too long to hold the others back.
//!
//! | start | runs |
//! |---|---|
//! | [`start`] | the rest of a first reduction that was cut short because it removed too little |
//! | [`start_windows`] | effort 2, on a component as sparse as a road network, where that pays |
//! | [`start_induced`] | the rules that do not fold, on a vertex cover. Folds hide the cliques that MaxSAT needs |

use std::sync::Arc;

use crate::budgets::reducing_work::*;
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::graph::Vertex;
use crate::memory::{Need, has_room};
use crate::problem::Problem;
use crate::reduce::{Options, reduce};
use crate::solve::component::Site;
use crate::solve::coroutine::{Coroutine, Yielder, slice_of};
use crate::solve::metering::metered;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::solve::views::Reduction;
use crate::watch::Watch;

/// All work so far, the vertices removed, and at last the view.
type Reply = (usize, usize, Option<Reduction>);

struct Reducing {
    coroutine: Coroutine<usize, Reply>,
    site: Site,
    work: usize,
}

pub fn start(turn: &mut Turn) -> Started {
    Reducing::start(turn, Site::Kernel)
}

pub fn start_windows(turn: &mut Turn) -> Started {
    let (n, m) = (turn.problem.num_vertices(), turn.problem.graph.num_edges());
    let is_road = n >= ROAD_VERTICES && 2.0 * m as f64 <= ROAD_DEGREE * n as f64;
    let has_time = WINDOW_SECONDS_PER_VERTEX * n as f64 <= WINDOW_SHARE * turn.outlook.horizon;
    (is_road && has_time && !turn.problem.is_vertex_cover()).then_some(())?;
    Reducing::start(turn, Site::Rest)
}

#[cfg(feature = "cadical")]
pub fn start_induced(turn: &mut Turn) -> Started {
    (turn.problem.is_vertex_cover() && turn.problem.graph.num_edges() <= MOST_INDUCED_EDGES)
        .then_some(())?;
    Reducing::start(turn, Site::Induced)
}

impl Reducing {
    /// `site` is that of the view to be made.
    fn start(turn: &Turn, site: Site) -> Started {
        let (problem, graph) = (turn.problem.clone(), &turn.problem.graph);
        has_room(Need::REDUCE.of_size(graph.num_vertices(), graph.num_edges())).then_some(())?;
        let rules = turn.setting.rules.map(<[_]>::to_vec);
        let deleted = if site == Site::Induced {
            turn.setting.deleted.to_vec()
        } else {
            Vec::new()
        };
        let body =
            move |yielder, budget| _ = run(&problem, (&deleted, rules), site, yielder, budget);
        Some(Box::new(Self {
            coroutine: Coroutine::new(body)?,
            site,
            work: 0,
        }))
    }

    /// It rises with the share of the vertices that would go in the time left, at the rate so far.
    fn hope(&self, removed: f64, turn: &Turn) -> f64 {
        let ahead = turn.outlook.horizon * WORK_PER_SECOND;
        let projected = (removed + 1e-9) * ahead / 2.0 / self.work.max(1) as f64;
        // A matching may remove everything at once, after a long time with nothing to show.
        let may_finish = ahead > (FINISHING_PASSES * turn.pass()) as f64;
        projected
            .powi(2)
            .clamp(if may_finish { PATIENT_HOPE } else { LEAST_HOPE }, 1.0)
    }
}

fn run(
    problem: &Arc<Problem>,
    (deleted, rules): (&[Vertex], Option<Vec<&str>>),
    site: Site,
    yielder: Yielder<usize, Reply>,
    mut until: usize,
) -> Option<usize> {
    let options = Options {
        deleted,
        induced: site == Site::Induced,
        only: rules.as_deref(),
        effort: 1 + u8::from(site == Site::Rest),
        ..Options::default()
    };
    let (watch, mut yielder) = (&Watch::unlimited(), yielder);
    let link = &mut yielder;
    let go_on = move |work, removed| {
        if work >= until {
            match Yielder::suspend(link, (work, removed, None)) {
                Some(budget) => until = work + budget,
                None => watch.interrupt(),
            }
        }
        true
    };
    let (reduced, work) = metered(problem, (watch, None), go_on, |watch| {
        reduce(problem, options, watch)
    });
    let reduced = reduced.ok()?;
    let removed = problem
        .num_vertices()
        .saturating_sub(reduced.problem.num_vertices());
    yielder.suspend((work, removed, Some(Reduction::of(reduced, site))))
}

impl Method for Reducing {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let Some((work, removed, view)) = self.coroutine.resume(slice_of(turn)) else {
            return Progress::Done;
        };
        turn.spend(work - std::mem::replace(&mut self.work, work));
        let removed = removed as f64 / turn.problem.num_vertices() as f64;
        let Some(view) = view else {
            turn.hope = match self.site {
                Site::Rest => 1.0,
                _ => self.hope(removed, turn),
            };
            return Progress::More;
        };
        // All methods start afresh on a view that takes the component's place, so a late one must
        // be much smaller.
        let seconds = work as f64 / WORK_PER_SECOND;
        let least = (seconds / (seconds + turn.outlook.horizon)).max(LEAST_REMOVED);
        if self.site == Site::Induced || removed >= least {
            turn.add_view(view);
        }
        Progress::Done
    }
}

//! The rules of effort 2, for a component as sparse as a road network. They take long, and pay
//! there.

use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::budgets::windows::*;
use crate::reduce::Options;
use crate::solve::component::Site;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::solve::views::Reduction;

struct Windows {
    seconds: f64,
}

pub fn start(turn: &mut Turn) -> Started {
    let (n, m) = (turn.problem.num_vertices(), turn.problem.graph.num_edges());
    let is_road = n >= LEAST_VERTICES && 2.0 * m as f64 <= MOST_DEGREE * n as f64;
    let (seconds, horizon) = (SECONDS_PER_VERTEX * n as f64, turn.outlook.horizon);
    let suits = is_road && !turn.problem.is_vertex_cover() && seconds <= SHARE_OF_HORIZON * horizon;
    suits.then_some(())?;
    turn.expect(seconds);
    // They cannot pause, so a limit on the work would be overrun by far if they came early.
    if horizon.is_infinite() && seconds > 1.0 {
        turn.hope = HOPE_WITHOUT_LIMIT;
    }
    Some(Box::new(Windows { seconds }))
}

impl Method for Windows {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let options = Options {
            effort: 2,
            most_work: Some((2.0 * self.seconds * WORK_PER_SECOND) as usize),
            ..Options::default()
        };
        let most = (1.0 - LEAST_SHARE) * turn.problem.num_vertices() as f64;
        let reduced = turn.reduce(turn.problem, options);
        if let Some(reduced) = reduced.filter(|it| it.problem.num_vertices() as f64 <= most) {
            turn.add_view(Reduction::of(reduced, Site::Rest));
        }
        Progress::Done
    }
}

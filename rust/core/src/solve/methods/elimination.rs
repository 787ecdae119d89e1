//! Exact elimination of a whole component: look for a good order, and use it once that seems
//! cheaper.

use crate::budgets::elimination::*;
use crate::exact::Plan;
use crate::problem::Problem;
use crate::solve::bound::Evidence;
use crate::solve::coroutine::Sliced;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::Pace;

struct Elimination(Sliced<Option<Vec<bool>>>);

pub fn start(turn: &mut Turn) -> Started {
    let problem = turn.problem.clone();
    let fits = problem.num_vertices() + problem.graph.num_edges() / 8 <= MOST_VERTICES;
    fits.then(|| Box::new(Elimination(Sliced::new(move |pace| solve(&problem, pace)))) as _)
}

/// A best solution, unless no order fits the memory.
fn solve(problem: &Problem, pace: &mut Pace) -> Option<Vec<bool>> {
    // A plan with `most` states is of no use.
    let (mut best, mut most, mut ordering_work) = (None::<Plan>, FIRST_STATES, 0);
    for orders in 1.. {
        let before = pace.spent();
        if let Ok(plan) = Plan::new(problem, orders - 1, most, usize::MAX, pace) {
            (most, best) = (plan.states, Some(plan));
        }
        ordering_work += pace.spent() - before;
        let affordable = ordering_work.saturating_mul(TABLES_OVER_ORDERS);
        let is_due = |plan: &mut Plan| plan.work() <= affordable && plan.states <= MOST_STATES;
        if let Some(plan) = best.take_if(is_due) {
            match plan.solve(problem, usize::MAX, pace) {
                Ok(kept) => return Some(kept),
                // If memory ran out, only a much better order is worth another try.
                Err(_) => most = plan.states / 4,
            }
        }
        // The further the best order is from fitting, the sooner the search for one ends.
        let is_near = best.is_some() && (most / MOST_STATES).saturating_mul(orders) < 1 << 12;
        if pace.has_stopped() || !is_near && (orders >= 3 || ordering_work >= VAIN_WORK) {
            break;
        }
    }
    None
}

impl Method for Elimination {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let Some(result) = self.0.advance(turn) else {
            return Progress::More;
        };
        if let Some(kept) = result {
            turn.offer(&kept);
            turn.tighten(turn.problem.worth(&kept), Evidence::Tables);
        }
        Progress::Done
    }
}

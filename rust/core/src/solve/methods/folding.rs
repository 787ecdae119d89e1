//! Closes the components of the induced view that folds solve.

use crate::budgets::maxsat::BRANCHING_WORK;
use crate::exact;
use crate::reduce::Options;
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::Pace;

/// The kernel has long been rid of a component that folds solve, so it must not hold up this view.
struct Folding;

pub fn start(turn: &mut Turn) -> Started {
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

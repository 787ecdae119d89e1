//! A local search ends after a long time without gain, to leave the cores to the proofs.

use crate::budgets::annealing::{PATIENCE_PER_PAIR, PATIENCE_PER_WORK};
use crate::solve::method::{Progress, Turn};

#[derive(Default)]
pub struct Patience {
    work: usize,
    last_gain: usize,
}

impl Patience {
    /// Counts work that the turn already knows of.
    pub fn count(&mut self, work: usize) {
        self.work += work;
    }

    /// Counts a step of this much `work`, here and in `turn`.
    pub fn after(&mut self, work: usize, has_gained: bool, turn: &mut Turn) -> Progress {
        turn.spend(work);
        self.work += work;
        if has_gained {
            self.last_gain = self.work;
        }
        let pairs = turn.problem.num_vertices().saturating_pow(2);
        let idle = self.work.saturating_sub(PATIENCE_PER_WORK * self.last_gain);
        Progress::more_if(idle / PATIENCE_PER_PAIR <= pairs)
    }
}

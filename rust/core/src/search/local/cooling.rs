//! The schedule of annealing: cool again and again, each time more slowly.
//!
//! Short rounds come first, since the gap may close early. Whatever a round finds is merged into the
//! best solution. One long round beats many short ones, so under a time limit the last takes most of it.

use super::patience::Patience;
use crate::budgets::search::{
    FIRST_SWEEPS, LAST_ROUND_GROWTH, LAST_ROUND_SHARE, SWEEPS_PER_MERGE, WORK_PER_TURN,
};
use crate::graph::Vertex;
use crate::search::method::{Method, Started, Turn};
use crate::search::moves::{Annealer, annealer};
use crate::search::part::Part;

/// A sweep is cut into stretches of this many vertices, so that a turn stays short.
const STRETCH: Vertex = 4096;

pub struct Cooling<'a> {
    annealer: Box<dyn Annealer + 'a>,
    /// The length of this round, or none if it lasts until the time limit; and how much is done.
    sweeps: Option<u64>,
    sweep: u64,
    /// The seconds that were left when it began.
    began: f64,
    next_vertex: Vertex,
    patience: Patience,
}

fn seconds_left(turn: &Turn) -> f64 {
    (turn.watch.left()).map_or(f64::INFINITY, |left| left.as_secs_f64())
}

impl Cooling<'_> {
    pub fn start<'a>(part: &'a Part, turn: &mut Turn) -> Started<'a> {
        let kept = part.kept().clone();
        Some(Box::new(Cooling {
            annealer: annealer(&part.problem, &kept, part.seed()),
            sweeps: Some(FIRST_SWEEPS),
            sweep: 0,
            began: seconds_left(turn),
            next_vertex: 0,
            patience: Patience::default(),
        }))
    }

    /// From 0 to 1 in each round.
    fn cooled(&self, left: f64) -> f64 {
        match self.sweeps {
            Some(sweeps) => self.sweep as f64 / sweeps as f64,
            None => ((1.0 - left / self.began) / LAST_ROUND_SHARE).min(1.0),
        }
    }

    fn begin_round(&mut self, left: f64) {
        let is_last = left.is_finite() && left < LAST_ROUND_GROWTH * (self.began - left);
        let longer = (self.sweep * 3 / 2).next_multiple_of(SWEEPS_PER_MERGE);
        (self.sweeps, self.sweep, self.began) = ((!is_last).then_some(longer), 0, left);
    }
}

impl Method for Cooling<'_> {
    fn advance(&mut self, turn: &mut Turn) -> bool {
        let (n, left) = (turn.part.vertices.len() as Vertex, seconds_left(turn));
        let mut end = self.annealer.work() + WORK_PER_TURN;
        let mut size = turn.part.size();
        while self.annealer.work() < end {
            let cooled = self.cooled(left);
            let stretch = self.next_vertex..n.min(self.next_vertex + STRETCH);
            self.next_vertex = stretch.end % n;
            self.annealer.sweep(stretch, Some(cooled));
            if self.next_vertex > 0 {
                continue;
            }
            self.sweep += 1;
            let merge_due = cooled > 0.5 && self.sweep.is_multiple_of(SWEEPS_PER_MERGE);
            if merge_due || self.annealer.size() > size {
                turn.offer(&self.annealer.solution());
                size = turn.part.size();
                end = end.saturating_sub(4 * u64::from(n));
            }
            if self.sweeps == Some(self.sweep) {
                self.begin_round(left);
            }
        }
        self.patience.lasts(1, turn)
    }
}

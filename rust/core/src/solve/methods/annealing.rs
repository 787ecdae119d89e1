//! The schedule of annealing and of iterated local search: cool again and again, each time more
//! slowly.
//!
//! Short rounds come first, since the gap may close early. Whatever a round finds is crossed with
//! the best solution. One long round beats many short ones, so under a time limit the last takes
//! most of it.

use super::patience::Patience;
use crate::budgets::TURN;
use crate::budgets::annealing::{
    FAR_GAP, FAR_HOPE, FIRST_SWEEPS, LAST_ROUND_GROWTH, LAST_ROUND_SHARE, SWEEPS_PER_OFFER,
};
use crate::graph::Vertex;
use crate::local::{Annealer, annealer, iterated};
use crate::solve::method::{Method, Progress, Started, Turn};

/// A sweep is cut into stretches of this many vertices, so that a step stays short.
const STRETCH: Vertex = 4096;

struct Annealing {
    annealer: Box<dyn Annealer>,
    /// The length of this round, or none if it lasts until the time limit; and how much is done.
    sweeps: Option<u64>,
    sweep: u64,
    /// The seconds that were left when it began.
    began: f64,
    next_vertex: Vertex,
    patience: Patience,
}

pub fn start(turn: &mut Turn) -> Started {
    (turn.problem.is_unit())
        .then(|| rounds_of(annealer(turn.problem, &turn.kept(), turn.seed), turn))
}

/// Without weights, single moves do better, except on some vertex covers.
pub fn start_iterated(turn: &mut Turn) -> Started {
    let suits = !turn.problem.is_unit() || turn.problem.is_vertex_cover();
    suits.then(|| rounds_of(iterated(turn.problem, &turn.kept(), turn.seed), turn))
}

fn rounds_of(annealer: Box<dyn Annealer>, turn: &mut Turn) -> Box<dyn Method> {
    turn.spend(turn.pass());
    Box::new(Annealing {
        annealer,
        sweeps: Some(FIRST_SWEEPS),
        sweep: 0,
        began: turn.outlook.left,
        next_vertex: 0,
        patience: Patience::default(),
    })
}

impl Annealing {
    /// From 0 to 1 in each round.
    fn cooled(&self, left: f64) -> f64 {
        match self.sweeps {
            Some(sweeps) => (self.sweep + 1) as f64 / sweeps as f64,
            None => ((1.0 - left / self.began) / LAST_ROUND_SHARE).clamp(0.0, 1.0),
        }
    }

    fn begin_round(&mut self, left: f64) {
        let is_last = left.is_finite() && left < LAST_ROUND_GROWTH * (self.began - left);
        let longer = (self.sweep * 3 / 2).max(SWEEPS_PER_OFFER);
        (self.sweeps, self.sweep, self.began) = ((!is_last).then_some(longer), 0, left);
    }
}

impl Method for Annealing {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let (n, left) = (turn.problem.num_vertices() as Vertex, turn.outlook.left);
        let (mut work, mut has_gained) = (0, false);
        while work < TURN / 4 {
            let cooled = self.cooled(left);
            let stretch = self.next_vertex..n.min(self.next_vertex + STRETCH);
            self.next_vertex = stretch.end % n;
            work += self
                .annealer
                .sweep(stretch, Some(cooled).filter(|&it| it < 1.0));
            if self.next_vertex > 0 {
                continue;
            }
            self.sweep += 1;
            let is_due = cooled > 0.5 && self.sweep.is_multiple_of(SWEEPS_PER_OFFER);
            // While it cools a large graph, nearly every sweep sets a record.
            let is_worth = n < STRETCH || self.sweep.is_multiple_of(4) || cooled == 1.0;
            let is_record = is_worth && self.annealer.weight() > turn.weight();
            if is_due || is_record || self.sweeps == Some(self.sweep) {
                has_gained |= turn.offer(&self.annealer.solution());
            }
            if self.sweeps == Some(self.sweep) {
                self.begin_round(left);
            }
        }
        if turn.gap() as f64 > FAR_GAP * turn.cutoff() as f64 {
            turn.hope = FAR_HOPE;
        }
        self.patience.after(work, has_gained, turn)
    }
}

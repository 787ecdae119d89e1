//! Annealing among the vertices that the linear program keeps some of.
//!
//! Two ways take turns. One starts from the rounded point, which pays most with weights. The other
//! first runs the rules, which apply again without the unlikely vertices.

use fastrand::Rng;

use super::patience::Patience;
use crate::budgets::search::{
    GUIDED_SWEEPS, LEAST_SHARES, SHARE_OF_HORIZON, WORK_PER_SECOND, WORK_PER_TURN,
};
use crate::graph::{NONE, Vertex};
use crate::problem::Problem;
use crate::reduce::{Options, reduce};
use crate::search::bound::lp::Relaxation;
use crate::search::method::{Method, Started, Turn};
use crate::search::moves::{greedy, polished, round};
use crate::search::part::Part;

pub struct Guiding {
    sweeps: u64,
    rounds_next: bool,
    /// The work of the last run, in the turns that patience counts.
    turns: u64,
    patience: Patience,
    rng: Rng,
}

impl Guiding {
    pub fn start<'a>(part: &'a Part, _: &mut Turn) -> Started<'a> {
        Relaxation::suits(&part.problem).then(|| {
            Box::new(Self {
                sweeps: *GUIDED_SWEEPS.start(),
                rounds_next: true,
                turns: 0,
                patience: Patience::default(),
                rng: Rng::with_seed(part.seed()),
            }) as _
        })
    }

    fn anneal(&mut self, problem: &Problem, start: &[bool], turn: &Turn) -> Vec<bool> {
        let annealer = polished(problem, start, self.sweeps, self.rng.u64(..), turn.watch);
        self.turns = 1 + annealer.work() / WORK_PER_TURN;
        let seconds = annealer.work() as f64 / WORK_PER_SECOND;
        if self.rounds_next && seconds < SHARE_OF_HORIZON * turn.horizon {
            self.sweeps = (self.sweeps * 3 / 2).min(*GUIDED_SWEEPS.end());
        }
        annealer.solution()
    }

    fn reduce_and_anneal(&mut self, problem: &Problem, turn: &Turn) -> Option<Vec<bool>> {
        let reduced = reduce(problem, Options::default(), turn.watch).ok()?;
        let found = self.anneal(&reduced.problem, &greedy(&reduced.problem), turn);
        Some(reduced.lifting.lift(&found))
    }
}

impl Method for Guiding {
    fn advance(&mut self, turn: &mut Turn) -> bool {
        let (part, problem) = (turn.part, &turn.part.problem);
        let Some(certificate) = part.certificate() else {
            turn.wait();
            return true;
        };
        let (shares, (low, high)) = (&certificate.point, LEAST_SHARES);
        let (mut kept, least) = match self.rounds_next {
            true => (round(problem, shares, &mut self.rng), low),
            false => (part.kept().clone(), low * (high / low).powf(self.rng.f32())),
        };
        let is_likely = |&v: &Vertex| kept[v as usize] || shares[v as usize] > least;
        let likely: Vec<Vertex> = problem.graph.vertices().filter(is_likely).collect();
        let smaller = problem.restricted(&likely, &mut vec![NONE; kept.len()]);
        let found = if self.rounds_next {
            let start: Vec<bool> = likely.iter().map(|&v| kept[v as usize]).collect();
            Some(self.anneal(&smaller, &start, turn))
        } else {
            self.reduce_and_anneal(&smaller, turn)
        };
        let Some(found) = found else {
            return false;
        };
        (likely.iter().zip(found)).for_each(|(&v, flag)| kept[v as usize] = flag);
        turn.offer(&kept);
        self.rounds_next = !self.rounds_next;
        self.patience.lasts(self.turns, turn)
    }
}

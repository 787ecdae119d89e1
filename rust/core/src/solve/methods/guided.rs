//! Annealing among the vertices that the linear program keeps some of.
//!
//! Two ways take turns. One starts from the rounded point, which pays most with weights. The other
//! first runs the rules, which apply again without the unlikely vertices.

use std::sync::Arc;

use fastrand::Rng;

use super::patience::Patience;
use crate::budgets::annealing::{GUIDED_SWEEPS, LEAST_GUIDED_WORK, LEAST_SHARES, SHARE_OF_HORIZON};
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::graph::{NONE, Vertex};
use crate::local::{Annealer, annealer, greedy, polishing, rounded};
use crate::lp::Relaxation;
use crate::reduce::{Lifting, Options};
use crate::solve::method::{Method, Progress, Started, Turn};

struct Guided {
    sweeps: u64,
    rounds_next: bool,
    run: Option<Run>,
    patience: Patience,
    rng: Rng,
}

/// One round of annealing on a smaller problem, and the way back from that.
struct Run {
    annealer: Box<dyn Annealer>,
    num_vertices: Vertex,
    lifting: Option<Lifting>,
    likely: Vec<Vertex>,
    sweep: u64,
    work: usize,
}

pub fn start(turn: &mut Turn) -> Started {
    Relaxation::suits(turn.problem).then(|| {
        Box::new(Guided {
            sweeps: *GUIDED_SWEEPS.start(),
            rounds_next: true,
            run: None,
            patience: Patience::default(),
            rng: Rng::with_seed(turn.seed),
        }) as _
    })
}

impl Guided {
    fn begin(&mut self, shares: &[f32], turn: &mut Turn) -> Option<Run> {
        let (problem, (low, high)) = (turn.problem, LEAST_SHARES);
        let (kept, least) = match self.rounds_next {
            true => (rounded(problem, shares, &mut self.rng).into(), low),
            false => (turn.kept(), low * (high / low).powf(self.rng.f32())),
        };
        let is_likely = |&v: &Vertex| kept[v as usize] || shares[v as usize] > least;
        let likely: Vec<Vertex> = problem.graph.vertices().filter(is_likely).collect();
        let smaller = problem.restricted(&likely, &mut vec![NONE; kept.len()]);
        turn.spend(LEAST_GUIDED_WORK + 24 * turn.pass());
        let (start, smaller, lifting) = if self.rounds_next {
            let start = likely.iter().map(|&v| kept[v as usize]).collect();
            (start, smaller, None)
        } else {
            let reduced = turn.reduce(&smaller, Options::default())?;
            let start = greedy(&reduced.problem);
            (start, reduced.problem, Some(reduced.lifting))
        };
        Some(Run {
            num_vertices: smaller.num_vertices() as Vertex,
            annealer: annealer(&Arc::new(smaller), &start, self.rng.u64(..)),
            lifting,
            likely,
            sweep: 0,
            work: 0,
        })
    }
}

impl Run {
    fn solution(&self, turn: &Turn) -> Vec<bool> {
        let mut found = self.annealer.solution();
        if let Some(lifting) = &self.lifting {
            found = lifting.lift(&found);
        }
        let mut kept = vec![false; turn.problem.num_vertices()];
        (self.likely.iter().zip(found)).for_each(|(&v, flag)| kept[v as usize] = flag);
        kept
    }
}

impl Method for Guided {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let Some(certificate) = turn.certificate() else {
            return Progress::Idle;
        };
        let Some(run) = &mut self.run else {
            self.run = self.begin(certificate.shares(), turn);
            return Progress::more_if(self.run.is_some());
        };
        let before = run.work;
        while run.sweep < self.sweeps && run.work - before < crate::budgets::TURN / 4 {
            let cooled = polishing(run.sweep, self.sweeps);
            run.work += 16 + run.annealer.sweep(0..run.num_vertices, cooled);
            run.sweep += 1;
        }
        let work = run.work - before;
        if run.sweep < self.sweeps {
            turn.spend(work);
            return Progress::More;
        }
        let has_gained = turn.offer(&run.solution(turn));
        let seconds = run.work as f64 / WORK_PER_SECOND;
        if self.rounds_next && seconds < SHARE_OF_HORIZON * turn.outlook.horizon {
            self.sweeps = (self.sweeps * 3 / 2).min(*GUIDED_SWEEPS.end());
        }
        self.patience.count(before + 8 * turn.pass());
        (self.rounds_next, self.run) = (!self.rounds_next, None);
        self.patience.after(work, has_gained, turn)
    }
}

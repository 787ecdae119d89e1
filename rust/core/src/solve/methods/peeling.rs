//! Reducing and peeling for vertex cover (Chang, Li and Zhang): delete the vertices of highest
//! degree, let the reduction rules draw the consequences, and repeat.
//!
//! Moves of one vertex never change their mind about a hub, so on graphs that encode formulas they
//! stay far from the optimum. Each run breaks ties anew, and is merged into the best solution.

use std::cmp::Reverse;

use fastrand::Rng;

const CANDIDATE_SHARE: usize = 8;
const POLISHING_SWEEPS: usize = 16;
use crate::graph::Vertex;
use crate::local::annealer;
use crate::problem::Problem;
use crate::reduce::{Lifting, Options};
use crate::solve::method::{Method, Progress, Started, Turn};

/// The costlier rules give no better solutions for their time.
const RULES: [&str; 5] = ["idle", "simplicial", "fold", "domination", "funnel"];

pub struct Peeling {
    rest: Problem,
    rounds: Vec<Lifting>,
    rng: Rng,
    /// The runs since the last that gained anything.
    idle_runs: u32,
}

impl Method for Peeling {
    /// Does one round.
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let options = Options {
            deleted: &self.choose(),
            only: Some(&RULES),
            ..Options::default()
        };
        let Some(reduced) = turn.reduce(&self.rest, options) else {
            return Progress::Done;
        };
        self.rest = reduced.problem;
        self.rounds.push(reduced.lifting);
        if self.rest.num_vertices() == 0 {
            let kept = self.unwind(turn);
            let gained = turn.offer(&kept);
            self.idle_runs = if gained { 0 } else { self.idle_runs + 1 };
            self.rest = (**turn.problem).clone();
        }
        Progress::more_if(self.idle_runs < 2)
    }
}

/// Small graphs have no need of it, dense ones lose too little in a round, and on the largest
/// a run would take too long.
pub fn start(turn: &mut Turn) -> Started {
    let problem = turn.problem;
    let (n, m) = (problem.num_vertices(), problem.graph.num_edges());
    let is_cover = problem.is_unit() && problem.is_vertex_cover();
    (is_cover && n > 1000 && m <= (16 * n).min(1 << 20)).then(|| {
        Box::new(Peeling {
            rest: (**problem).clone(),
            rounds: Vec::new(),
            rng: Rng::with_seed(turn.seed),
            idle_runs: 0,
        }) as _
    })
}

impl Peeling {
    /// The vertices to delete. No two are adjacent, since deleting one may be the reason to keep
    /// the other.
    fn choose(&mut self) -> Vec<Vertex> {
        let graph = &self.rest.graph;
        let key = |v| Reverse((graph.degree(v) as u32, self.rng.u32(..), v));
        let mut candidates: Vec<_> = graph.vertices().map(key).collect();
        let last = candidates.len() / CANDIDATE_SHARE;
        candidates.select_nth_unstable(last);
        candidates[..=last].sort_unstable();
        let mut peeled = vec![false; graph.num_vertices()];
        for &Reverse((_, _, v)) in &candidates[..=last] {
            peeled[v as usize] = !graph.neighbors(v).iter().any(|&u| peeled[u as usize]);
        }
        graph.vertices().filter(|&v| peeled[v as usize]).collect()
    }

    fn unwind(&mut self, turn: &mut Turn) -> Vec<bool> {
        let rounds = self.rounds.drain(..).rev();
        let kept = rounds.fold(Vec::new(), |kept, round| round.lift(&kept));
        let mut annealer = annealer(turn.problem, &kept, 1);
        for _ in 0..POLISHING_SWEEPS {
            turn.spend(annealer.sweep(0..kept.len() as Vertex, None));
        }
        annealer.solution()
    }
}

//! Reducing and peeling for vertex cover (Chang, Li and Zhang): delete the vertices of highest
//! degree, let the reduction rules draw the consequences, and repeat.
//!
//! Moves of one vertex never change their mind about a hub, so on graphs that encode formulas they
//! stay far from the optimum. Each run breaks ties anew, and is merged into the best solution.

use std::cmp::Reverse;

use fastrand::Rng;

use super::anneal::Annealer;
use crate::graph::{Graph, Vertex};
use crate::reduce::{Options, kernelize, lift};
use crate::search::{Part, Problem};
use crate::watch::Watch;

/// The costlier rules give no better solutions for their time.
const RULES: [&str; 5] = ["idle", "simplicial", "fold", "domination", "funnel"];
/// One vertex in this many is a candidate in each round.
const CANDIDATE_SHARE: usize = 8;
const POLISHING_SWEEPS: usize = 16;
const ENTRIES_PER_TURN: usize = 20_000;

/// How to get from a solution of one round's graph to one of the graph before.
struct Round {
    peeled: Vec<Vertex>,
    rest: Vec<Vertex>,
    lifting: Vec<u32>,
}

pub struct Peeling<'a> {
    problem: &'a Problem,
    graph: Graph,
    rounds: Vec<Round>,
    rng: Rng,
    /// The number of finished runs, and of those since the last that gained anything.
    pub runs: u32,
    pub idle_runs: u32,
}

impl<'a> Peeling<'a> {
    /// Small graphs have no need of it, dense ones lose too little in a round, and on the largest
    /// a round would overrun the time limit.
    pub fn suits(problem: &Problem) -> bool {
        let (n, m) = (problem.num_vertices(), problem.graph.num_edges());
        problem.is_vertex_cover() && n > 1000 && m <= (16 * n).min(1 << 20)
    }

    pub fn new(problem: &'a Problem) -> Self {
        Self {
            problem,
            graph: problem.graph.clone(),
            rounds: Vec::new(),
            rng: Rng::with_seed(3),
            runs: 0,
            idle_runs: 0,
        }
    }

    /// Does one round, and returns the number of turns that it is worth.
    pub fn advance(&mut self, part: &Part) -> u64 {
        let entries = self.graph.num_vertices() + self.graph.targets().len();
        let (peeled, rest) = self.choose();
        let rules = RULES.map(String::from);
        let options = Options {
            only: Some(&rules),
            ..Options::default()
        };
        let reduction = kernelize(&self.graph.subgraph(&rest), options, &Watch::unlimited());
        let reduction = reduction.expect("these rules exist");
        self.graph = reduction.graph;
        self.rounds.push(Round {
            peeled,
            rest,
            lifting: reduction.lifting,
        });
        if self.graph.num_vertices() == 0 {
            let gained = part.offer(&self.unwind());
            self.runs += 1;
            self.idle_runs = if gained { 0 } else { self.idle_runs + 1 };
            self.graph = self.problem.graph.clone();
        }
        1 + (entries / ENTRIES_PER_TURN) as u64
    }

    /// The vertices to delete, and the others. No two of the first are adjacent, since deleting one
    /// may be the reason to keep the other.
    fn choose(&mut self) -> (Vec<Vertex>, Vec<Vertex>) {
        let graph = &self.graph;
        let key = |v| Reverse((graph.degree(v) as u32, self.rng.u32(..), v));
        let mut candidates: Vec<_> = graph.vertices().map(key).collect();
        let last = candidates.len() / CANDIDATE_SHARE;
        candidates.select_nth_unstable(last);
        candidates[..=last].sort_unstable();
        let mut peeled = vec![false; graph.num_vertices()];
        for &Reverse((_, _, v)) in &candidates[..=last] {
            peeled[v as usize] = !graph.neighbors(v).iter().any(|&u| peeled[u as usize]);
        }
        graph.vertices().partition(|&v| peeled[v as usize])
    }

    fn unwind(&mut self) -> Vec<bool> {
        let mut deleted = Vec::new();
        for round in self.rounds.drain(..).rev() {
            let lifted = lift(&round.lifting, round.rest.len(), &deleted);
            let lifted = lifted.expect("the words come straight from the reduction");
            deleted = round.peeled;
            deleted.extend(lifted.iter().map(|&v| round.rest[v as usize]));
        }
        let mut kept = vec![true; self.problem.num_vertices()];
        deleted.iter().for_each(|&v| kept[v as usize] = false);
        let mut annealer = Annealer::new(self.problem, &kept);
        for _ in 0..POLISHING_SWEEPS {
            annealer.sweep(0..kept.len() as Vertex, 0.0);
        }
        annealer.solution()
    }
}

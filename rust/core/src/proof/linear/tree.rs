//! Branch and cut that keeps each node's certificate. Nothing else closes a node or fixes a vertex.

use std::sync::Arc;

use crate::budgets::branch_and_cut::{ROUNDS, ROUNDS_AHEAD, STEPS, THRIFT};
use crate::budgets::certifying::MOST_BYTES;
use crate::graph::Vertex;
use crate::lp::{Certificate, Relaxation, Saved};
use crate::memory::has_room;
use crate::problem::{Problem, Weight};
use crate::proof::component::Component;
use crate::proof::prover::Progress;
use crate::watch::Pace;

/// Each vertex that was branched on, and whether it is kept.
type Path = Vec<(Vertex, bool)>;

pub struct Node {
    pub path: Path,
    pub certificate: Arc<Certificate>,
}

impl Node {
    pub fn root(certificate: Arc<Certificate>) -> Self {
        let path = Path::new();
        Self { path, certificate }
    }
}

pub struct Tree {
    /// In preorder.
    pub nodes: Vec<Node>,
    problem: Problem,
    relaxation: Relaxation,
    /// The weight that no solution is to keep more than.
    most_kept: Weight,
    path: Path,
    waiting: Vec<(Saved, Path)>,
    /// The rounds at this node, and the bound before the last one.
    rounds: usize,
    before: f64,
    bytes: usize,
}

impl Tree {
    pub fn new(component: &Component, root: &Certificate) -> Self {
        let problem = component.problem.clone();
        let mut relaxation = Relaxation::for_nodes(&problem, 0, STEPS, THRIFT);
        relaxation.adopt(root);
        Self {
            nodes: Vec::new(),
            most_kept: problem.total_weight() - component.target,
            problem,
            relaxation,
            path: Path::new(),
            waiting: Vec::new(),
            rounds: 0,
            before: f64::INFINITY,
            bytes: 0,
        }
    }

    /// Works until `pace` has spent `end`. It is `Optimal` once it has proved the target.
    pub fn advance(&mut self, end: usize, pace: &mut Pace) -> Progress {
        while pace.spent() < end {
            let rounds = self.relaxation.rounds();
            if self.relaxation.advance(pace).is_err() {
                break;
            }
            if self.relaxation.rounds() > rounds
                && let Some(progress) = self.end_round()
            {
                return progress;
            }
        }
        Progress::More
    }

    /// Returns none to go on.
    fn end_round(&mut self) -> Option<Progress> {
        // Without one, the weights are too large for a certificate.
        let Some(certificate) = self.relaxation.certificate().cloned() else {
            return Some(Progress::Exhausted);
        };
        let (bound, is_closed) = (certificate.estimate(), certificate.bound <= self.most_kept);
        let gain = std::mem::replace(&mut self.before, bound) - bound;
        let is_nearing = gain * ROUNDS_AHEAD > bound - (self.most_kept + 1) as f64;
        self.rounds += 1;
        if !is_closed
            && (self.rounds < *ROUNDS.start() || is_nearing && self.rounds < *ROUNDS.end())
        {
            return None;
        }
        let (fixed, cuts) = (certificate.fixed(self.most_kept), &certificate.cuts);
        let bytes = 32 * (certificate.multipliers.len() + cuts.count()) + 8 * cuts.num_entries();
        self.bytes += bytes;
        if self.bytes > MOST_BYTES || !has_room(64 * bytes as u64) {
            return Some(Progress::Exhausted);
        }
        let (relaxation, path) = (&mut self.relaxation, self.path.clone());
        self.nodes.push(Node { path, certificate });
        let is_possible = !is_closed
            && fixed.kept.iter().all(|&v| relaxation.decide(v, true))
            && fixed.deleted.iter().all(|&v| relaxation.decide(v, false));
        match self.choose().filter(|_| is_possible) {
            Some(v) => {
                let other = [&self.path[..], &[(v, false)]].concat();
                self.waiting.push((self.relaxation.save(), other));
                self.path.push((v, true));
            }
            // The known solution is no optimum.
            None if is_possible
                && self.problem.worth(self.relaxation.pinned()) > self.most_kept =>
            {
                return Some(Progress::Exhausted);
            }
            None => {
                let Some((saved, path)) = self.waiting.pop() else {
                    return Some(Progress::Optimal);
                };
                self.relaxation.restore(saved);
                self.path = path;
            }
        }
        let &(v, keep) = self.path.last()?;
        self.relaxation.branch(v, keep);
        (self.rounds, self.before) = (0, f64::INFINITY);
        None
    }

    /// The free vertex on which the multipliers bear most, for how fractional it is.
    fn choose(&self) -> Option<Vertex> {
        let (prices, shares) = (self.relaxation.prices(), self.relaxation.shares());
        let score = |&v: &Vertex| {
            let (price, share) = (prices[v as usize] + 1e-9, shares[v as usize]);
            price * price * (share * (1.0 - share)).max(1e-4)
        };
        let free = self
            .problem
            .graph
            .vertices()
            .filter(|&v| self.relaxation.is_free(v));
        free.max_by(|a, b| score(a).total_cmp(&score(b)))
    }
}

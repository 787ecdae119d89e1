//! Covers the weight of each vertex exactly, with cliques that each have a price.
//!
//! An independent set holds at most one member of a clique, so its weight is the sum of the prices
//! of the cliques that it meets, and the sum of all prices is a bound. Without weights, the cliques
//! are a partition. The largest go first, since in a conflict graph they are the variables and
//! constraints from which it was made.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::greedy::CliqueGrower;
use super::regroup::Regrouping;
use crate::budgets::TURN;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::watch::Pace;

pub struct Clique {
    pub members: Vec<Vertex>,
    pub price: Weight,
}

pub fn total_price(cliques: &[Clique]) -> Weight {
    cliques.iter().map(|clique| clique.price).sum()
}

/// The problem must have no pins, and only positive weights.
pub struct Partitioning {
    problem: Arc<Problem>,
    /// The weight of each vertex that is not yet covered.
    open: Vec<Weight>,
    /// Vertices by a guess at the size of their clique, and then by their degree, the least first.
    queue: BinaryHeap<(u32, Reverse<u32>, Vertex)>,
    cliques: Vec<Clique>,
    regrouping: Option<Regrouping>,
    grower: CliqueGrower,
    work: usize,
}

impl Partitioning {
    pub fn new(problem: Arc<Problem>) -> Self {
        let graph = &problem.graph;
        let degree = |v| graph.degree(v) as u32;
        let guess = |v| (degree(v) + 1, Reverse(degree(v)), v);
        Self {
            open: graph.vertices().map(|v| problem.weight(v)).collect(),
            queue: graph.vertices().map(guess).collect(),
            cliques: Vec::new(),
            regrouping: None,
            grower: CliqueGrower::new(graph.clone()),
            problem: problem.clone(),
            work: 0,
        }
    }

    /// Does a turn's work, and gives the cliques once they are final.
    pub fn advance(&mut self, pace: &mut Pace) -> Option<Vec<Clique>> {
        if let Some(regrouping) = &mut self.regrouping {
            let graph = &self.problem.graph;
            _ = pace.spend(16 * graph.num_vertices() + graph.targets().len());
            let priced = |members| Clique { members, price: 1 };
            return Some(regrouping.advance()?.into_iter().map(priced).collect());
        }
        self.work = 0;
        while let Some((guess, degree, v)) = self.queue.pop() {
            if self.open[v as usize] > 0 {
                let members = self.grow(v);
                let size = members.len() as u32;
                if size >= guess {
                    self.take(members);
                }
                self.queue.push((size, degree, v));
            }
            if self.work > TURN {
                break;
            }
        }
        _ = pace.spend(self.work);
        self.queue.is_empty().then_some(())?;
        let cliques = std::mem::take(&mut self.cliques);
        if self.problem.weights.is_some() {
            return Some(cliques);
        }
        let groups = cliques.into_iter().map(|clique| clique.members).collect();
        self.regrouping = Some(Regrouping::new(self.problem.graph.clone(), groups));
        None
    }

    fn take(&mut self, members: Vec<Vertex>) {
        let open = members.iter().map(|&v| self.open[v as usize]);
        let price = open.min().unwrap_or(0);
        members.iter().for_each(|&v| self.open[v as usize] -= price);
        self.cliques.push(Clique { members, price });
    }

    fn grow(&mut self, seed: Vertex) -> Vec<Vertex> {
        let graph = &self.problem.graph;
        let mut candidates = graph.neighbors(seed).to_vec();
        self.work += 16 + candidates.len();
        candidates.retain(|&u| self.open[u as usize] > 0);
        let read = |&u: &Vertex| graph.degree(u).min(8 * candidates.len());
        self.work += candidates.iter().map(read).sum::<usize>();
        let mut members = vec![seed];
        self.grower.grow(&mut members, candidates);
        members
    }
}

//! Greedy cliques, for bounds and for the rows of integer programs.

use std::sync::Arc;

use crate::graph::{Graph, NONE, Vertex};
use crate::problem::Problem;
use crate::watch::Watch;

/// Grows cliques by the candidate that leaves the most other candidates.
pub struct CliqueGrower {
    graph: Arc<Graph>,
    /// For a candidate, its neighbours among the candidates; [`NONE`] for all other vertices.
    links: Vec<u32>,
    scratch: Vec<Vertex>,
}

impl CliqueGrower {
    pub fn new(graph: Arc<Graph>) -> Self {
        Self {
            links: vec![NONE; graph.num_vertices()],
            graph,
            scratch: Vec::new(),
        }
    }

    /// Extends `clique` from `candidates`, each of which must be adjacent to all of it.
    pub fn grow(&mut self, clique: &mut Vec<Vertex>, mut candidates: Vec<Vertex>) {
        candidates.iter().for_each(|&u| self.links[u as usize] = 0);
        for &u in &candidates {
            self.find_linked(u, &candidates);
            self.links[u as usize] = self.scratch.len() as u32;
        }
        let rank = |this: &Self, u: Vertex| (this.links[u as usize], !this.graph.degree(u));
        while let Some(&next) = candidates.iter().max_by_key(|&&u| rank(self, u)) {
            clique.push(next);
            let dropped: Vec<Vertex> = candidates
                .extract_if(.., |&mut u| !self.graph.has_edge(next, u))
                .collect();
            dropped.iter().for_each(|&u| self.links[u as usize] = NONE);
            for u in dropped {
                self.find_linked(u, &candidates);
                self.scratch
                    .iter()
                    .for_each(|&w| self.links[w as usize] -= 1);
            }
        }
    }

    /// Puts the candidates next to `u` in `scratch`, without reading the whole row of a hub.
    fn find_linked(&mut self, u: Vertex, candidates: &[Vertex]) {
        self.scratch.clear();
        let row = self.graph.neighbors(u);
        if row.len() <= 8 * candidates.len() {
            self.scratch
                .extend(row.iter().filter(|&&w| self.links[w as usize] != NONE));
        } else {
            self.scratch
                .extend(candidates.iter().filter(|w| row.binary_search(w).is_ok()));
        }
    }
}

/// Maximal cliques that between them hold every edge, or `None` if `watch` expires first.
pub fn covering_cliques(problem: &Problem, watch: &Watch) -> Option<Vec<Vec<Vertex>>> {
    let graph = &problem.graph;
    let mut grower = CliqueGrower::new(graph.clone());
    let mut covered = vec![false; graph.targets().len()];
    let mut cliques = Vec::new();
    for v in problem.by_pressure() {
        let start = graph.offsets()[v as usize] as usize;
        for (place, &u) in (start..).zip(graph.neighbors(v)) {
            if covered[place] {
                continue;
            }
            if watch.expired() {
                return None;
            }
            let common = graph
                .neighbors(v)
                .iter()
                .copied()
                .filter(|&w| graph.has_edge(u, w));
            let mut clique = vec![v, u];
            grower.grow(&mut clique, common.collect());
            for &a in &clique {
                let places = clique
                    .iter()
                    .filter_map(|b| graph.neighbors(a).binary_search(b).ok());
                places.for_each(|at| covered[graph.offsets()[a as usize] as usize + at] = true);
            }
            cliques.push(clique);
        }
    }
    Some(cliques)
}

//! A first bound from a greedy partition into cliques, stars and single vertices.
//!
//! No solution keeps more of a block than the block could keep alone.

use crate::cliques::CliqueGrower;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::{Pace, Watch};

struct Packing;

pub fn start(_: &mut Turn) -> Started {
    Some(Box::new(Packing))
}

impl Method for Packing {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let bound = bound(turn.problem, turn.setting.watch);
        turn.spend(12 * turn.pass());
        turn.tighten(bound, Evidence::Packing);
        Progress::Done
    }
}

/// Once `watch` expires, the remaining vertices stay single.
fn bound(problem: &Problem, watch: &Watch) -> Weight {
    let graph = &problem.graph;
    let order = problem.by_pressure();
    let mut free = vec![true; order.len()];
    let mut grower = CliqueGrower::new(graph.clone());
    let mut total = 0;
    // Cliques go first, since they lose a larger share of their members than stars do.
    for cliques in [true, false] {
        let pace = &mut Pace::new(watch);
        for &v in order.iter().take_while(|_| pace.spend(64).is_ok()) {
            if !free[v as usize] {
                continue;
            }
            let row = graph.neighbors(v).iter().copied();
            let mut around: Vec<Vertex> = row.filter(|&u| free[u as usize]).collect();
            let leaves = problem.capacity(v) as usize + 1;
            if around.len() < leaves {
                continue;
            }
            let mut vertices = vec![v];
            let limit = if cliques {
                grower.grow(&mut vertices, around);
                problem.clique_limit(&vertices)
            } else {
                around.sort_by_key(|&u| graph.degree(u));
                vertices.extend(&around[..leaves]);
                leaves
            };
            if limit < vertices.len() {
                vertices.iter().for_each(|&u| free[u as usize] = false);
                total += heaviest(problem, vertices, limit);
            }
        }
    }
    let single = order.into_iter().filter(|&v| free[v as usize]);
    total + single.map(|v| problem.weight(v).max(0)).sum::<Weight>()
}

/// The most that `count` of `vertices` weigh.
fn heaviest(problem: &Problem, mut vertices: Vec<Vertex>, count: usize) -> Weight {
    vertices.sort_by_key(|&v| -problem.weight(v));
    vertices[..count]
        .iter()
        .map(|&v| problem.weight(v).max(0))
        .sum()
}

//! A first bound from a greedy partition into cliques, stars and single vertices.
//!
//! No solution keeps more of a block than the block could keep alone.

use crate::cliques::CliqueGrower;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::solve::bound::Evidence;
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::{Pace, Watch};

/// Vertices of which no solution keeps more than `limit`.
#[derive(Default)]
pub struct Block {
    pub vertices: Vec<Vertex>,
    pub limit: Weight,
}

struct Packing;

pub fn start(_: &mut Turn) -> Started {
    Some(Box::new(Packing))
}

impl Method for Packing {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let blocks = pack(turn.problem, turn.setting.watch);
        turn.spend(12 * turn.pass());
        turn.tighten(
            blocks.iter().map(|block| block.limit).sum(),
            Evidence::Packing,
        );
        Progress::Done
    }
}

/// Blocks that hold each vertex once. Once `watch` expires, the remaining ones stay single.
pub fn pack(problem: &Problem, watch: &Watch) -> Vec<Block> {
    let graph = &problem.graph;
    let order = problem.by_pressure();
    let mut free = vec![true; order.len()];
    let mut grower = CliqueGrower::new(graph.clone());
    let mut blocks = Vec::new();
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
                blocks.push(block(problem, vertices, limit));
            }
        }
    }
    let single = order.into_iter().filter(|&v| free[v as usize]);
    blocks.extend(single.map(|v| block(problem, vec![v], 1)));
    blocks
}

/// At most `count` of `vertices` can be kept.
fn block(problem: &Problem, mut vertices: Vec<Vertex>, count: usize) -> Block {
    vertices.sort_by_key(|&v| -problem.weight(v));
    let heaviest = vertices[..count].iter().map(|&v| problem.weight(v).max(0));
    let limit: Weight = heaviest.sum();
    Block { vertices, limit }
}

//! Combines two solutions into one that is at least as good as either.
//!
//! Where they differ, they fall into regions that do not affect each other, and each region can
//! take the better side (partition crossover, after Whitley). A search on a large graph is never
//! at its best everywhere at once, so this gains far more than remembering its best moment.

use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// Moves into `best` each region in which `other` keeps at least as much; returns the gain.
pub fn crossover(problem: &Problem, best: &mut [bool], other: &[bool]) -> Weight {
    let graph = &problem.graph;
    let mut seen = vec![false; best.len()];
    let mut region = Vec::new();
    let mut total = 0;
    for root in graph.vertices() {
        if best[root as usize] == other[root as usize] || seen[root as usize] {
            continue;
        }
        seen[root as usize] = true;
        region.clear();
        region.push(root);
        let (mut next, mut gain) = (0, 0);
        while let Some(&v) = region.get(next) {
            next += 1;
            let differs = |u: Vertex| best[u as usize] != other[u as usize];
            gain += problem.weight(v)
                * (Weight::from(other[v as usize]) - Weight::from(best[v as usize]));
            for &u in graph.neighbors(v) {
                // A vertex that both keep ties its neighbours together, through its capacity.
                let tied = differs(u) || differs(v) && best[u as usize];
                if tied && !std::mem::replace(&mut seen[u as usize], true) {
                    region.push(u);
                }
            }
        }
        if gain >= 0 {
            total += gain;
            region
                .iter()
                .for_each(|&v| best[v as usize] = other[v as usize]);
        }
    }
    total
}

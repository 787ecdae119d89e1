//! A solution from a fractional point: keep each vertex that still fits, the largest values first.

use fastrand::Rng;

use crate::graph::Vertex;
use crate::problem::Problem;

pub fn round(problem: &Problem, z: &[f32], rng: &mut Rng) -> Vec<bool> {
    let graph = &problem.graph;
    let noise = 0.2 * rng.f32();
    let wanted = |&v: &Vertex| !problem.is_pinned(v) && problem.weight(v) > 0;
    let ranked = |v: Vertex| (z[v as usize] + noise * rng.f32(), v);
    let mut order: Vec<_> = graph.vertices().filter(wanted).map(ranked).collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));

    let mut kept = vec![false; problem.num_vertices()];
    // For each vertex, its capacity less its kept neighbours.
    let mut room: Vec<i64> = graph
        .vertices()
        .map(|v| problem.capacity(v).into())
        .collect();
    let order = order.into_iter().map(|(_, v)| v);
    for v in problem.pinned.iter().copied().chain(order) {
        let is_full = |&u: &Vertex| kept[u as usize] && room[u as usize] == 0;
        if room[v as usize] >= 0 && !graph.neighbors(v).iter().any(is_full) {
            kept[v as usize] = true;
            graph
                .neighbors(v)
                .iter()
                .for_each(|&u| room[u as usize] -= 1);
        }
    }
    kept
}

//! Solutions in linear time: keep each vertex that still fits, in some order.

use fastrand::Rng;

use crate::graph::Vertex;
use crate::problem::Problem;

/// Adds to the solution `kept` each vertex of `order` that still fits.
pub fn fill(problem: &Problem, kept: &mut [bool], order: impl IntoIterator<Item = Vertex>) {
    let graph = &problem.graph;
    // Capacity less kept neighbours.
    let mut room: Vec<i32> = (graph.vertices().map(|v| problem.capacity(v) as i32)).collect();
    let take_room = |room: &mut [i32], v| {
        (graph.neighbors(v).iter()).for_each(|&u| room[u as usize] -= 1);
    };
    (graph.vertices().filter(|&v| kept[v as usize])).for_each(|v| take_room(&mut room, v));
    for v in order {
        let is_full = |&u: &Vertex| kept[u as usize] && room[u as usize] == 0;
        if !kept[v as usize] && room[v as usize] >= 0 && !graph.neighbors(v).iter().any(is_full) {
            kept[v as usize] = true;
            take_room(&mut room, v);
        }
    }
}

/// Keeps the pins, and then each vertex of `order` that still fits.
pub fn filled(problem: &Problem, order: impl IntoIterator<Item = Vertex>) -> Vec<bool> {
    let mut kept = vec![false; problem.num_vertices()];
    problem.pinned.iter().for_each(|&v| kept[v as usize] = true);
    fill(problem, &mut kept, order);
    kept
}

/// Those that weigh most for their excess go first.
fn by_promise(problem: &Problem) -> Vec<Vertex> {
    let mut order = problem.by_pressure();
    if problem.weights.is_some() {
        let burden = |v| (problem.excess(v) + 1) as f32 / problem.weight(v).max(1) as f32;
        // Positive floats are in the order of their bits.
        order.sort_by_cached_key(|&v| burden(v).to_bits());
    }
    order
}

pub fn greedy(problem: &Problem) -> Vec<bool> {
    filled(problem, by_promise(problem))
}

/// Follows a fractional point with some noise: the largest values go first.
pub fn rounded(problem: &Problem, point: &[f32], rng: &mut Rng) -> Vec<bool> {
    let noise = 0.2 * rng.f32();
    let wanted = problem.graph.vertices().filter(|&v| problem.weight(v) > 0);
    let ranked = |v: Vertex| (point[v as usize] + noise * rng.f32(), v);
    let mut order: Vec<_> = wanted.map(ranked).collect();
    order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
    filled(problem, order.into_iter().map(|(_, v)| v))
}

/// A solution near the set `wanted`, which folds and lowered capacities may have broken.
///
/// A fold raises the degree of the vertex that it changes, so high degrees give way first.
pub fn mended(problem: &Problem, wanted: impl Fn(Vertex) -> bool) -> Vec<bool> {
    let (first, last): (Vec<_>, Vec<_>) = by_promise(problem).into_iter().partition(|&v| wanted(v));
    filled(problem, first.into_iter().chain(last))
}

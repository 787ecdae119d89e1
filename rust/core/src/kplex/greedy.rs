//! Grows a plex in one pass.

use super::PlexProblem;
use crate::graph::Vertex;

/// Adds to `plex` each of `candidates` that fits and weighs at least 0, in time linear in their rows.
pub fn fill(
    problem: &PlexProblem,
    plex: &mut Vec<Vertex>,
    candidates: impl Iterator<Item = Vertex>,
) {
    let (graph, k) = (&*problem.graph, problem.k);
    let mut is_member = vec![false; graph.num_vertices()];
    // Neighbours among the members, and how many members have each number of them.
    let mut degree = vec![0u32; graph.num_vertices()];
    let mut having: Vec<usize> = Vec::new();
    let given = std::mem::take(plex);
    for (index, v) in given.iter().copied().chain(candidates).enumerate() {
        let (size, own) = (plex.len(), degree[v as usize] as usize);
        if index >= given.len() {
            let is_apart = problem.connected && size > 0 && own == 0;
            if is_member[v as usize] || own + k <= size || is_apart || problem.weight(v) < 0 {
                continue;
            }
            // The members that already miss `k - 1` must all be its neighbours.
            let is_full =
                |&&u: &&Vertex| is_member[u as usize] && degree[u as usize] as usize + k == size;
            if size >= k && graph.neighbors(v).iter().filter(is_full).count() < having[size - k] {
                continue;
            }
        }
        having.push(0);
        for &u in graph.neighbors(v) {
            let before = degree[u as usize] as usize;
            degree[u as usize] += 1;
            if is_member[u as usize] {
                having[before] -= 1;
                having[before + 1] += 1;
            }
        }
        having[own] += 1;
        is_member[v as usize] = true;
        plex.push(v);
    }
}

//! Karp and Sipser's greedy matching, which leaves Hopcroft and Karp few paths to find.

use crate::graph::{Graph, Vertex};

/// A maximal set of disjoint edges. A vertex with one free neighbour left takes it first, since
/// that is never wrong.
pub fn greedy_pairs(graph: &Graph) -> Vec<[Vertex; 2]> {
    // The free neighbours of a free vertex. Zero or less once it is matched.
    let mut choices: Vec<i32> = graph.vertices().map(|v| graph.degree(v) as i32).collect();
    let mut urgent: Vec<Vertex> = graph.vertices().filter(|&v| graph.degree(v) == 1).collect();
    // Going on beside the last pair leaves fewer holes than jumping about.
    let mut nearby = Vec::new();
    let mut rest = graph.vertices();
    let mut pairs = Vec::with_capacity(choices.len() / 2);
    while let Some(u) = urgent
        .pop()
        .or_else(|| nearby.pop())
        .or_else(|| rest.next())
    {
        if choices[u as usize] <= 0 {
            continue;
        }
        let free = graph
            .neighbors(u)
            .iter()
            .filter(|&&v| choices[v as usize] > 0);
        let Some(&v) = free.min_by_key(|&&v| choices[v as usize]) else {
            continue;
        };
        pairs.push([u, v]);
        (choices[u as usize], choices[v as usize]) = (0, 0);
        for &w in graph.neighbors(u).iter().chain(graph.neighbors(v)) {
            choices[w as usize] -= 1;
            match choices[w as usize] {
                1 => urgent.push(w),
                2 => nearby.push(w),
                _ => {}
            }
        }
    }
    pairs
}

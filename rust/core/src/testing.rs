//! Random graphs and brute force, for the property tests.

use fastrand::Rng;

use crate::graph::{Graph, Vertex};
use crate::watch::Watch;

pub fn graph_of(num_vertices: usize, edges: &[[Vertex; 2]]) -> Graph {
    let built = Graph::from_edges(num_vertices, edges, &Watch::unlimited());
    built.expect("the edges are in range").0
}

/// A sparse, dense, clique-rich, path-like, hub-heavy or nearly regular graph.
pub fn random_graph(rng: &mut Rng, max_vertices: u32) -> Graph {
    let n = rng.u32(2..=max_vertices).max(rng.u32(2..=max_vertices));
    let mut edges = Vec::new();
    let mut scattered = rng.u32(0..3);
    match rng.u32(0..7) {
        0 => scattered = rng.u32(n / 2..=3 * n),
        1 => scattered = rng.u32(n..=n * n),
        2 => {
            for _ in 0..rng.u32(1..=n / 2 + 1) {
                let members: Vec<Vertex> = (0..rng.u32(2..7)).map(|_| rng.u32(0..n)).collect();
                edges.extend(
                    members
                        .iter()
                        .flat_map(|&u| members.iter().map(move |&v| [u, v])),
                );
            }
        }
        3 => {
            let reach = rng.u32(1..4);
            edges.extend((1..n).map(|v| [v.saturating_sub(rng.u32(1..=reach)), v]));
        }
        4 => {
            let hubs = rng.u32(1..=n.div_ceil(3));
            edges.extend((0..rng.u32(n..3 * n)).map(|_| [rng.u32(0..hubs), rng.u32(0..n)]));
            scattered = rng.u32(0..n);
        }
        5 => {
            let hubs = rng.u32(1..=n.div_ceil(5));
            edges.extend((hubs..n).map(|v| [rng.u32(0..hubs), v]));
            scattered = rng.u32(0..n);
        }
        _ => {
            let mut ends: Vec<Vertex> = (0..n * rng.u32(3..6)).map(|end| end % n).collect();
            rng.shuffle(&mut ends);
            edges.extend_from_slice(ends.as_chunks().0);
        }
    }
    edges.extend((0..scattered).map(|_| [rng.u32(0..n), rng.u32(0..n)]));
    let mut names: Vec<Vertex> = (0..n).collect();
    rng.shuffle(&mut names);
    let renamed: Vec<_> = edges
        .iter()
        .map(|edge| edge.map(|v| names[v as usize]))
        .collect();
    graph_of(n as usize, &renamed)
}

pub fn is_solution(graph: &Graph, d: u32, deleted: &[Vertex]) -> bool {
    let kept = |v: &Vertex| !deleted.contains(v);
    let degree = |v: Vertex| graph.neighbors(v).iter().copied().filter(kept).count();
    graph
        .vertices()
        .filter(kept)
        .all(|v| degree(v) <= d as usize)
}

fn rows(graph: &Graph) -> Vec<u64> {
    let row = |v| graph.neighbors(v).iter().map(|&u| 1 << u).sum();
    graph.vertices().map(row).collect()
}

/// A minimum solution, by trying every kept set that is feasible and could still win.
pub fn brute_force(graph: &Graph, d: u32) -> Vec<Vertex> {
    fn grow(rows: &[u64], d: u32, v: usize, kept: u64, best: &mut u64) {
        if kept.count_ones() + (rows.len() - v) as u32 <= best.count_ones() {
            return;
        }
        if v == rows.len() {
            *best = kept;
            return;
        }
        let with = kept | 1 << v;
        if (0..=v).all(|u| with >> u & 1 == 0 || (rows[u] & with).count_ones() <= d) {
            grow(rows, d, v + 1, with, best);
        }
        grow(rows, d, v + 1, kept, best);
    }
    let mut best = 0;
    grow(&rows(graph), d, 0, 0, &mut best);
    graph.vertices().filter(|v| best >> v & 1 == 0).collect()
}

/// The most disjoint (d+1)-stars, by dynamic programming over all vertex sets.
pub fn max_star_packing(graph: &Graph, d: u32) -> usize {
    let (rows, n) = (rows(graph), graph.num_vertices());
    let spans = |set: u64, v: usize| set & !rows[v] == 1 << v;
    let stars: Vec<u64> = (0..1u64 << n)
        .filter(|&set| set.count_ones() == d + 2 && (0..n).any(|v| spans(set, v)))
        .collect();
    let mut best = vec![0; 1 << n];
    for set in 0..1u64 << n {
        let inside = stars.iter().filter(|&&star| star & !set == 0);
        let with_one = inside.map(|star| best[(set ^ star) as usize] + 1);
        best[set as usize] = with_one.max().unwrap_or(0);
    }
    best[(1 << n) - 1]
}

/// Asserts that `stars` are disjoint (d+1)-stars of `graph`, and counts them.
pub fn count_stars(graph: &Graph, d: u32, stars: &[Vertex]) -> usize {
    let distinct: std::collections::HashSet<_> = stars.iter().collect();
    assert_eq!(distinct.len(), stars.len());
    assert_eq!(stars.len() % (d as usize + 2), 0);
    for star in stars.chunks(d as usize + 2) {
        assert!(star[1..].iter().all(|&leaf| graph.has_edge(star[0], leaf)));
    }
    stars.len() / (d as usize + 2)
}

//! Rules that take vertices out of a large graph, in linear time.

use super::heaviest::Heaviest;
use super::standing::Standing;
use super::{Goal, PlexProblem};
use crate::graph::{Graph, Vertex};
use crate::watch::Stopped;

/// The part of a problem that can hold a better plex.
pub struct Core {
    pub problem: PlexProblem,
    /// The names of its vertices in the whole.
    pub names: Vec<Vertex>,
}

impl Core {
    /// Offers a plex of the core, and returns whether the problem admits it.
    pub fn offer(&self, plex: &[Vertex], standing: &mut Standing) -> Result<bool, Stopped> {
        let is_admitted = self.problem.admits(plex);
        if is_admitted {
            standing.offer(
                plex.iter().map(|&v| self.names[v as usize]),
                self.problem.worth(plex),
            )?;
        }
        Ok(is_admitted)
    }
}

/// The vertices that some best plex is made of, if not all: each fits beside the pins, and weighs
/// at least 0 unless it might connect others.
pub fn admitted(problem: &PlexProblem) -> Option<Vec<Vertex>> {
    if problem.pinned.is_empty() && problem.weights.is_none() {
        return None;
    }
    let (graph, pins, k) = (&*problem.graph, &problem.pinned, problem.k);
    let count_beside = |vertices: &[Vertex]| {
        let mut counts = vec![0u32; graph.num_vertices()];
        let ends = vertices.iter().flat_map(|&v| graph.neighbors(v));
        ends.for_each(|&u| counts[u as usize] += 1);
        counts
    };
    let beside_pins = count_beside(pins);
    let is_full = |v: &Vertex| beside_pins[*v as usize] as usize + k == pins.len();
    let full: Vec<Vertex> = pins.iter().copied().filter(is_full).collect();
    let beside_full = count_beside(&full);
    // On a longer shortest path, the first vertex would miss `k` of the others.
    let is_near = (pins.first().filter(|_| problem.connected)).map(|&pin| ball(graph, pin, k));
    let is_admitted = |&v: &Vertex| {
        let fits = beside_pins[v as usize] as usize + k > pins.len()
            && beside_full[v as usize] as usize == full.len()
            && (problem.connected || problem.weight(v) >= 0);
        (fits || problem.is_pinned(v)) && is_near.as_ref().is_none_or(|near| near[v as usize])
    };
    let names: Vec<Vertex> = graph.vertices().filter(is_admitted).collect();
    (names.len() < graph.num_vertices()).then_some(names)
}

/// For each vertex, whether it is within `radius` steps of `centre`.
pub fn ball(graph: &Graph, centre: Vertex, radius: usize) -> Vec<bool> {
    let mut is_near = vec![false; graph.num_vertices()];
    (breadth_first(graph, centre, radius).into_iter()).for_each(|v| is_near[v as usize] = true);
    is_near
}

/// The vertices within `radius` steps of `centre`, the nearest first.
pub fn breadth_first(graph: &Graph, centre: Vertex, radius: usize) -> Vec<Vertex> {
    let mut is_seen = vec![false; graph.num_vertices()];
    is_seen[centre as usize] = true;
    let (mut order, mut done) = (vec![centre], 0);
    for _ in 0..radius {
        for index in std::mem::replace(&mut done, order.len())..order.len() {
            let row = graph.neighbors(order[index]).iter();
            order.extend(row.filter(|&&u| !std::mem::replace(&mut is_seen[u as usize], true)));
        }
    }
    order
}

/// Removes from `vertices`, again and again, those with too few or too light neighbours among them.
///
/// A plex has at most `k - 1` vertices beside a member and its neighbours.
pub fn peel(problem: &PlexProblem, goal: Goal, top: &Heaviest, vertices: &mut Vec<Vertex>) {
    let graph = &*problem.graph;
    let mut is_alive = vec![false; graph.num_vertices()];
    vertices.iter().for_each(|&v| is_alive[v as usize] = true);
    let mut degree = vec![0u32; graph.num_vertices()];
    let mut reach = vec![top.of(goal.k - 1); graph.num_vertices()];
    for &v in vertices.iter() {
        reach[v as usize] += problem.gain(v);
        for &u in graph.neighbors(v).iter().filter(|&&u| is_alive[u as usize]) {
            degree[v as usize] += 1;
            reach[v as usize] += problem.gain(u);
        }
    }
    let mut doubtful = vertices.clone();
    while let Some(v) = doubtful.pop() {
        let is_short =
            (degree[v as usize] as usize) < goal.min_degree() || reach[v as usize] <= goal.beat;
        if is_short && std::mem::take(&mut is_alive[v as usize]) {
            for &u in graph.neighbors(v).iter().filter(|&&u| is_alive[u as usize]) {
                degree[u as usize] -= 1;
                reach[u as usize] -= problem.gain(v);
                doubtful.push(u);
            }
        }
    }
    vertices.retain(|&v| is_alive[v as usize]);
}

/// Whether `v` might be in a plex of exactly the goal's size that reaches it.
pub fn is_heavy_enough(problem: &PlexProblem, goal: Goal, top: &Heaviest, v: Vertex) -> bool {
    let around = problem.graph.neighbors(v).iter().map(|&u| problem.gain(u));
    let neighbors = around
        .max()
        .unwrap_or(0)
        .saturating_mul(goal.min_degree() as _);
    let strangers = top.of(goal.size - 1 - goal.min_degree());
    let others = top
        .of(goal.size - 1)
        .min(neighbors.saturating_add(strangers));
    problem.weight(v) + others > goal.beat
}

//! The optima that are one step from a given one. They cost no search, and are most of the variety
//! in a network: twins, the two ends of an edge, the members of a clique.

use super::part::flagged_neighbors;
use crate::graph::Vertex;
use crate::problem::Problem;

/// The vertices whose fate changes. They are the same one if it weighs nothing.
pub type Swap = [Vertex; 2];

/// Each way to keep the same weight by changing one vertex, or by keeping one in place of a
/// neighbour.
pub fn swaps<'a>(problem: &'a Problem, kept: &'a [bool]) -> impl Iterator<Item = Swap> + 'a {
    let graph = &problem.graph;
    let loads: Vec<u32> = (graph
        .vertices()
        .map(|v| flagged_neighbors(problem, kept, v)))
    .collect();
    let is_free = |v: &Vertex| !problem.is_pinned(*v);
    graph.vertices().filter(is_free).flat_map(move |v| {
        let (is_kept, load, capacity) = (kept[v as usize], loads[v as usize], problem.capacity(v));
        let mut found = Vec::new();
        if is_kept || load > capacity.saturating_add(1) {
            found.extend((is_kept && problem.weight(v) == 0).then_some([v, v]));
            return found;
        }
        let beside = || {
            graph
                .neighbors(v)
                .iter()
                .copied()
                .filter(|&u| kept[u as usize])
        };
        let is_full = |u: &Vertex| loads[*u as usize] >= problem.capacity(*u);
        let full: Vec<Vertex> = beside().filter(is_full).collect();
        if problem.weight(v) == 0 && full.is_empty() && load <= capacity {
            found.push([v, v]);
        }
        let makes_room = |&u: &Vertex| {
            problem.weight(u) == problem.weight(v)
                && full.iter().all(|&x| x == u || graph.has_edge(u, x))
        };
        found.extend(beside().filter(is_free).filter(makes_room).map(|u| [v, u]));
        found
    })
}

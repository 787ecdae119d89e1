//! Elimination with dense tables of a limited width, for roads, meshes and other sparse parts.
//!
//! Where a table would be too wide, [`minibuckets`] splits it and gets a bound, and
//! [`neighborhoods`] holds a vertex as it is in the best solution and gets a better one.

mod beliefs;
mod building;
mod cells;
mod drafts;
mod evaluation;
pub mod minibuckets;
pub mod neighborhoods;
#[cfg(test)]
mod tests;
mod tree;

use crate::budgets::buckets::*;
use crate::problem::Problem;
use crate::solve::method::Turn;

/// Whether it is large and has almost no hubs, so that these methods beat the linear program.
pub fn is_mesh(problem: &Problem) -> bool {
    let (graph, n) = (&problem.graph, problem.num_vertices());
    let hubs = graph.vertices().filter(|&v| graph.degree(v) > MESH_DEGREE);
    n >= MESH_VERTICES && n + graph.num_edges() <= MOST_SIZE && hubs.count() * MESH_VERTICES < n
}

/// Whether nearly every vertex has few enough neighbours for a table.
fn suits(turn: &Turn) -> bool {
    let (problem, graph) = (turn.problem, &turn.problem.graph);
    let is_hub = |&v: &u32| match problem.capacity(v) {
        0 => graph.degree(v) > MOST_COVER_DEGREE,
        _ => graph.degree(v) > MOST_DEGREE,
    };
    turn.fits(graph.num_vertices() + graph.num_edges(), MOST_SIZE)
        && graph.vertices().filter(is_hub).count() * 16 <= graph.num_vertices()
}

//! The textbook model of a problem. [`super::Formula`] numbers its rows in the same order.

use super::constraint::{Constraint, Literal, Terms};
use super::draft::Draft;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};

/// e·x(v) + Σ x(u) ≥ e: a vertex goes, or as many of its neighbours as its `excess` e.
pub(super) fn star(v: Literal, excess: u32, around: impl Iterator<Item = Literal>) -> Constraint {
    let excess = Weight::from(excess);
    Constraint::new(
        [(excess, v)].into_iter().chain(around.map(|u| (1, u))),
        excess,
    )
}

/// The rows are the edges at d = 0, or else the tight vertices; then the pins; then `deleted`.
/// Each line of `legend` becomes a comment.
pub fn write_model(draft: &mut Draft, problem: &Problem, deleted: &[Vertex], legend: &str) {
    let (graph, x) = (&problem.graph, Literal::of);
    let tight = || graph.vertices().filter(|&v| problem.excess(v) > 0);
    let num_rows = match problem.is_vertex_cover() {
        true => graph.num_edges(),
        false => tight().count(),
    };
    draft.write(format_args!(
        "* #variable= {} #constraint= {}\n",
        graph.num_vertices(),
        num_rows + problem.pinned.len() + deleted.len()
    ));
    for line in legend.split(['\n', '\r']).filter(|line| !line.is_empty()) {
        draft.write(format_args!("* {line}\n"));
    }
    draft.write(format_args!("min: "));
    for v in graph.vertices() {
        draft.write(format_args!("{}", Terms(&[(problem.weight(v), x(v))])));
    }
    draft.write(format_args!(";\n"));
    let mut row = |row: Constraint| draft.write(format_args!("{row} ;\n"));
    if problem.is_vertex_cover() {
        (graph.edges()).for_each(|edge| row(Constraint::clause(edge.map(x))));
    } else {
        let around = |v| graph.neighbors(v).iter().copied().map(x);
        tight().for_each(|v| row(star(x(v), problem.excess(v), around(v))));
    }
    (problem.pinned.iter()).for_each(|&v| row(Constraint::clause([!x(v)])));
    (deleted.iter()).for_each(|&v| row(Constraint::clause([x(v)])));
}

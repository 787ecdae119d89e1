//! Idle rule: cut an edge between two safe vertices, and keep a vertex that has no edge left.
//!
//! Neither end can break its limit, with the edge or without it, so the solutions stay the same.
//! Finding an edge in a long row is slow, so a safe vertex is marked as loose instead: an edge
//! between two loose vertices counts as cut.

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::step::Step;
use crate::veripb::Formula;

/// `v` must be safe. Returns whether it was kept.
#[inline]
pub fn apply(instance: &mut Instance, v: Vertex) -> bool {
    let isolated = instance.degree(v) == 0
        || !instance.is_loose(v) && instance.neighbors(v).all(|u| instance.is_safe(u));
    if isolated {
        instance.log(Step::Isolated(v));
        instance.keep(v);
    } else if !instance.is_loose(v) {
        instance.log(Step::Idle(v));
        instance.loosen(v);
    }
    isolated
}

/// Keeps the isolated vertices, and sets off no other rule.
pub fn keep_isolated(instance: &mut Instance) {
    for v in instance.live_vertices().to_vec() {
        if instance.degree(v) == 0 {
            apply(instance, v);
        }
    }
}

/// No row changes, since safe vertices have none.
pub fn prove(formula: &mut Formula, words: &[u32]) {
    formula.loosen(words[0]);
}

pub fn prove_isolated(formula: &mut Formula, words: &[u32]) {
    formula.keep(words[0]);
}

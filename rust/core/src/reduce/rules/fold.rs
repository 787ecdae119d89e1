//! Fold: merge the two neighbours of a vertex of degree 2, if both have capacity 0.
//!
//! Of u, v and w, an optimum keeps u and w, or just one vertex, which may as well be v. The merged
//! vertex stands for that choice: it is kept when u and w are, and either way one more is deleted.

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::Formula;

/// `v` has degree 2.
#[inline]
pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let [mut u, mut w] = instance.few_neighbors(v);
    if instance.capacity(u) > 0 || instance.capacity(w) > 0 || instance.adjacent(u, w) {
        return false;
    }
    // Moving the shorter row keeps a hub from being copied again and again.
    if instance.degree(u) < instance.degree(w) {
        (u, w) = (w, u);
    }
    instance.log_fold(
        Step::Fold {
            centre: v,
            stays: u,
            merged: w,
        },
        1,
    );
    instance.decide(Kept(w), [Kept(u)]);
    instance.decide(Kept(v), [Deleted(u)]);
    instance.remove(v);
    instance.merge(w, u, &mut scratch.lists[0]);
    true
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (v, u, w) = (words[0], words[1], words[2]);
    for (deleted, other) in [(u, w), (w, u)] {
        formula.exchange(&[formula.x(v), formula.x(deleted)], &[v], &[other]);
    }
    formula.pay(1, &[v, w], &[]);
    formula.remove(v);
    formula.merge(w, u);
}

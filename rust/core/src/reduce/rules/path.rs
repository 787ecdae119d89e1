//! Path rule: replace u–a–b–c–w by the edge u–w, if a, b and c have degree 2 and capacity 1.
//!
//! One of a, b and c must go. If u and w are both kept, the only single choice is b, which costs
//! each end one unit of capacity, as the edge does. If only one end is kept, deleting its neighbour
//! costs it nothing. Deleting two inner vertices is no better than deleting one and an end.

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::step::Step;
use crate::veripb::Formula;

#[inline]
fn is_inner(instance: &Instance, v: Vertex) -> bool {
    instance.degree(v) == 2 && instance.capacity(v) == 1
}

/// Tries `v` as each of the three inner vertices.
#[inline]
pub fn apply(instance: &mut Instance, v: Vertex) -> bool {
    if !is_inner(instance, v) {
        return false;
    }
    let [left, right] = instance.few_neighbors(v);
    let mut middles = [v, left, right].into_iter();
    middles.any(|b| is_inner(instance, b) && shorten(instance, b))
}

fn shorten(instance: &mut Instance, b: Vertex) -> bool {
    let [a, c] = instance.few_neighbors(b);
    if !is_inner(instance, a) || !is_inner(instance, c) {
        return false;
    }
    let [u, w] = [a, c].map(|inner| {
        let [first, second] = instance.few_neighbors(inner);
        if first == b { second } else { first }
    });
    if u == w || u == c || instance.adjacent(u, w) {
        return false;
    }
    instance.log_fold(Step::Path { inner: [a, b, c] }, 2);
    instance.decide(Deleted(b), [Kept(a), Kept(c)]);
    instance.decide(Deleted(a), [Kept(u), Deleted(w)]);
    instance.decide(Deleted(c), [Kept(w), Deleted(u)]);
    for inner in [a, b, c] {
        instance.remove(inner);
    }
    instance.link(u, w);
    true
}

/// The inner vertices are made to follow the ends, as they do in lifting.
pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (a, b, c) = (words[0], words[1], words[2]);
    let [u, w] = [a, c].map(|inner| formula.neighbors(inner).find(|&end| end != b).unwrap_or(b));
    let [xa, xc, xu, xw] = [a, c, u, w].map(|v| formula.x(v));
    formula.exchange(&[!xu, !xw, xa], &[a, b], &[u, c]);
    formula.exchange(&[!xu, !xw, xc], &[b, c], &[w, a]);
    formula.impose(&[xu], &[a, b], &[c]);
    formula.impose(&[!xu, xw], &[b, c], &[a]);
    formula.pay(1, words, &[u, w]);
    words.iter().for_each(|&inner| formula.remove(inner));
    formula.join(u, w);
}

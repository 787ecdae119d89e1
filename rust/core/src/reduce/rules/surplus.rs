//! Surplus rule: a leaf that its neighbour u never keeps passes its weight on to the offset.
//!
//! Beside u, a leaf of capacity 0 cannot be kept. Nor need one that has c(u) others at least as
//! heavy: one of those is missing, and can take its place. So such a leaf is kept exactly if u is
//! not. Either way the lesser of the two weights is paid, and only the difference is left to decide.

use super::price;
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::{Constraint, Formula};
use rustc_hash::FxHashSet;

/// `v` has degree 1.
#[inline]
pub fn pendant(instance: &mut Instance, v: Vertex) {
    let [u] = instance.few_neighbors(v);
    if instance.capacity(v) > 0 && instance.capacity(u) > 0 {
        instance.note_change(u);
    } else if !instance.is_pinned(v) {
        pass_on(instance, u, &[v]);
    }
}

/// Looks at all the leaves of `u`.
pub fn apply(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let capacity = instance.capacity(u) as usize;
    if capacity == 0 || instance.is_safe(u) {
        return false;
    }
    instance.spend(instance.row(u).len());
    let leaves = &mut scratch.lists[0];
    leaves.clear();
    let is_safe_leaf = |&v: &Vertex| instance.degree(v) == 1 && instance.capacity(v) > 0;
    leaves.extend(instance.neighbors(u).filter(is_safe_leaf));
    let Some(surplus @ 1..) = leaves.len().checked_sub(capacity) else {
        return false;
    };
    leaves.select_nth_unstable_by_key(surplus, |&v| instance.weight(v));
    leaves.truncate(surplus);
    leaves.retain(|&v| !instance.is_pinned(v));
    if !leaves.is_empty() {
        pass_on(instance, u, leaves);
    }
    !leaves.is_empty()
}

#[inline]
fn pass_on(instance: &mut Instance, u: Vertex, leaves: &[Vertex]) {
    let step = Step::Surplus { centre: u, leaves };
    let weight: Weight = leaves.iter().map(|&v| instance.weight(v)).sum();
    if instance.is_pinned(u) {
        instance.log(step);
        leaves.iter().for_each(|&v| instance.delete(v));
    } else if weight >= instance.weight(u) {
        instance.log(step);
        instance.delete(u);
    } else {
        instance.log_fold(step, weight);
        for &v in leaves {
            instance.decide(Kept(v), [Deleted(u)]);
            instance.remove(v);
        }
        instance.reweigh(u, instance.weight(u) - weight);
    }
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (u, leaves) = (words[0], &words[1..]);
    let (xu, capacity) = (formula.x(u), formula.capacity(u));
    let mut swapped = leaves.to_vec();
    swapped.retain(|&v| formula.capacity(v) > 0 && capacity > 0);
    if !swapped.is_empty() {
        let surplus: FxHashSet<_> = leaves.iter().collect();
        let is_set_aside =
            |v: &Vertex| formula.degree(*v) == 1 && formula.is_safe(*v) && !surplus.contains(v);
        let mut heavier: Vec<Vertex> = formula.neighbors(u).filter(is_set_aside).collect();
        heavier.sort_by_key(|&v| -price::weight(formula, v));
        for v in swapped {
            let xv = formula.x(v);
            for &other in heavier.iter().take(capacity) {
                formula.exchange(&[!xu, !xv, formula.x(other)], &[other], &[v]);
            }
            formula.infer(&Constraint::clause([xu, xv]));
        }
    }
    let weight: Weight = leaves.iter().map(|&v| formula.weight(v)).sum();
    if formula.is_pinned(u) {
        formula.delete(leaves);
    } else if weight >= formula.weight(u) {
        formula.exchange(&[!xu], leaves, &[u]);
        formula.delete(&[u]);
    } else {
        formula.impose(&[xu], leaves, &[]);
        let terms = leaves.iter().map(|&v| (formula.weight(v), formula.x(v)));
        let paid = Constraint::new(terms.chain([(weight, xu)]), weight);
        formula.rebalance(&paid.reversed(), &[u], &|_, _| false);
        leaves.iter().for_each(|&v| formula.remove(v));
    }
}

//! Merge rule, for d = 0: two vertices with the same neighbours become one, as heavy as both.
//!
//! A solution that keeps one of them can keep the other too.

use crate::budgets::rules::TWIN_CANDIDATES;
use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::Kept;
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::{Constraint, Formula};

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let degree = instance.degree(v);
    instance.spend(instance.row(v).len());
    let Some(least) = instance.neighbors(v).min_by_key(|&a| instance.degree(a)) else {
        return false;
    };
    let marks = &mut scratch.marks;
    marks.reset(instance);
    instance.neighbors(v).for_each(|a| marks.set(a, 1));
    let row = instance.row(least);
    let is_twin = |&&u: &&Vertex| {
        instance.spend(1);
        let is_shared = |a| {
            instance.spend(1);
            marks.has(a)
        };
        instance.degree(u) == degree
            && u != v
            && instance.is_live(u)
            && instance.neighbors(u).all(is_shared)
    };
    let Some(&u) = row.iter().take(TWIN_CANDIDATES).find(is_twin) else {
        return false;
    };
    instance.log_fold(
        Step::Merge {
            stays: u,
            merged: v,
        },
        0,
    );
    instance.decide(Kept(v), [Kept(u)]);
    instance.reweigh(u, instance.weight(u) + instance.weight(v));
    instance.remove(v);
    true
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (u, v) = (words[0], words[1]);
    for (kept, deleted) in [(u, v), (v, u)] {
        formula.exchange(&[!formula.x(kept), formula.x(deleted)], &[deleted], &[]);
    }
    let moved = formula.weight(v);
    let zero = Constraint::new([(moved, formula.x(u)), (-moved, formula.x(v))], 0);
    formula.rebalance(&zero, &[], &|_, _| false);
    formula.remove(v);
}

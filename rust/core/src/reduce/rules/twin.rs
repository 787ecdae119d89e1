//! Twin rule, for d = 0: two vertices with the same three neighbours (Xiao and Nagamochi).
//!
//! Of the five, an optimum keeps all three neighbours, or else the twins, who are worth as much as
//! any two neighbours. If an edge joins two neighbours, the twins win. Otherwise one merged vertex
//! stands for the three, and two more are deleted either way.

use crate::budgets::rules::TWIN_CANDIDATES;
use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::Formula;

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    if instance.degree(v) != 3 {
        return false;
    }
    let mut three: [Vertex; 3] = instance.few_neighbors(v);
    three.sort_unstable_by_key(|&x| instance.degree(x));
    let [c, b, a] = three;
    instance.tidy(c);
    instance.spend(TWIN_CANDIDATES.min(instance.row(c).len()));
    let is_twin = |&u: &Vertex| {
        u != v && instance.degree(u) == 3 && instance.neighbors(u).all(|x| three.contains(&x))
    };
    let Some(u) = instance.neighbors(c).take(TWIN_CANDIDATES).find(is_twin) else {
        return false;
    };
    let step = Step::Twin {
        twins: [u, v],
        stays: a,
    };
    if instance.adjacent(a, b) || instance.adjacent(a, c) || instance.adjacent(b, c) {
        instance.log(step);
        three.into_iter().for_each(|x| instance.delete(x));
        return true;
    }
    instance.log_fold(step, 2);
    for twin in [u, v] {
        instance.decide(Kept(twin), [Deleted(a)]);
        instance.remove(twin);
    }
    for other in [b, c] {
        instance.decide(Kept(other), [Kept(a)]);
        instance.merge(other, a, &mut scratch.lists[0]);
    }
    true
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (twins, a) = (&words[..2], words[2]);
    let three: Vec<Vertex> = formula.neighbors(twins[0]).collect();
    for &twin in twins {
        for &t in &three {
            formula.exchange(&[formula.x(twin), formula.x(t)], twins, &three);
        }
    }
    if (three.iter()).any(|&s| three.iter().any(|&t| formula.adjacent(s, t))) {
        return three.iter().for_each(|&t| formula.delete(&[t]));
    }
    let others: Vec<Vertex> = three.into_iter().filter(|&t| t != a).collect();
    formula.pay(2, &[twins, &others].concat(), &[a]);
    twins.iter().for_each(|&twin| formula.remove(twin));
    others.iter().for_each(|&other| formula.merge(other, a));
}

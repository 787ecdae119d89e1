//! Desk rule, for d = 0: a chordless 4-cycle with few neighbours (Xiao and Nagamochi).
//!
//! Let a, a′ have the other neighbours A, and b, b′ the other neighbours B, at most two each. Some
//! optimum keeps a and a′, or b and b′. If it keeps just a, then at most one vertex of A is kept, and
//! a′ can take its place; if it keeps none, a and a′ can take the place of A. So all of A or all of
//! B must go, and edges between them say just that.

use crate::graph::{NONE, Vertex};
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::Formula;

pub fn apply(instance: &mut Instance, _: &mut Scratch, a: Vertex) -> bool {
    let Some((cycle, sides)) = find(instance, a) else {
        return false;
    };
    let [a, b, a2, b2] = cycle;
    let [near, far] = sides.map(|side| side.into_iter().filter(|&x| x != NONE));
    instance.log_fold(Step::Desk { cycle }, 2);
    instance.decide(Kept(b), [Deleted(a)]);
    instance.decide(Kept(b2), [Deleted(a)]);
    instance.decide(Kept(a2), [Kept(a)]);
    instance.decide(Kept(a), near.clone().map(Deleted));
    cycle.into_iter().for_each(|v| instance.remove(v));
    for x in near {
        far.clone().for_each(|y| instance.join(x, y));
    }
    true
}

/// The cycle, and the sets A and B padded with `NONE`.
fn find(instance: &Instance, a: Vertex) -> Option<([Vertex; 4], [[Vertex; 2]; 2])> {
    let fits = |v: &Vertex| (3..=4).contains(&instance.degree(*v));
    if !fits(&a) || !has_opposite(instance, a) {
        return None;
    }
    let touches = |u: Vertex, w: Vertex| instance.row(u).contains(&w);
    for b in instance.neighbors(a).filter(fits) {
        for b2 in instance.neighbors(a).filter(|&b2| b < b2 && fits(&b2)) {
            instance.spend(instance.row(a).len() + instance.row(b).len());
            for a2 in instance.neighbors(b).filter(|&a2| a2 != a && fits(&a2)) {
                if touches(a2, b2)
                    && !touches(a, a2)
                    && !touches(b, b2)
                    && let Some(near) = outside(instance, [a, a2], [b, b2])
                    && let Some(far) = outside(instance, [b, b2], [a, a2])
                    && near.iter().all(|x| *x == NONE || !far.contains(x))
                {
                    return Some(([a, b, a2, b2], [near, far]));
                }
            }
        }
    }
    None
}

/// A quick test, which errs towards yes: a′ is next to all neighbours of a but one at most.
fn has_opposite(instance: &Instance, a: Vertex) -> bool {
    let mut own = [NONE; 4];
    own.iter_mut()
        .zip(instance.neighbors(a))
        .for_each(|(slot, b)| *slot = b);
    let shares_enough = |a2: Vertex| {
        let shared = instance.row(a2).iter().filter(|x| own.contains(x));
        shared.count() as u32 + 1 >= instance.degree(a)
    };
    let hubs = own[..2].iter().any(|&b| instance.degree(b) > 4);
    let mut around = own[..2].iter().flat_map(|&b| instance.neighbors(b));
    hubs || around.any(|a2| a2 != a && instance.degree(a2) <= 4 && shares_enough(a2))
}

/// The neighbours of `pair` besides `others`, if there are at most two.
fn outside(instance: &Instance, pair: [Vertex; 2], others: [Vertex; 2]) -> Option<[Vertex; 2]> {
    let mut found = [NONE; 2];
    for x in pair.into_iter().flat_map(|v| instance.neighbors(v)) {
        if !others.contains(&x) && !found.contains(&x) {
            *found.iter_mut().find(|slot| **slot == NONE)? = x;
        }
    }
    Some(found)
}

pub fn prove(formula: &mut Formula, cycle: &[u32]) {
    let pairs = [[cycle[0], cycle[2]], [cycle[1], cycle[3]]];
    let sides = pairs.map(|pair| {
        let mut side: Vec<Vertex> = pair.iter().flat_map(|&v| formula.neighbors(v)).collect();
        side.retain(|v| !cycle.contains(v));
        side.sort_unstable();
        side.dedup();
        side
    });
    for ([first, second], side) in pairs.into_iter().zip(&sides) {
        for (kept, deleted) in [(first, second), (second, first)] {
            formula.exchange(&[!formula.x(kept), formula.x(deleted)], &[deleted], side);
        }
    }
    let none_kept: Vec<_> = cycle.iter().map(|&v| formula.x(v)).collect();
    formula.exchange(&none_kept, &pairs[0], &sides[0]);
    formula.pay(2, cycle, &cycle[..2]);
    cycle.iter().for_each(|&v| formula.remove(v));
    for &x in &sides[0] {
        sides[1].iter().for_each(|&y| formula.join(x, y));
    }
}

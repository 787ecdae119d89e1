//! Simplicial rule: keep a vertex whose neighbours form a clique.
//!
//! If an optimum deletes v, then v can be added to it, or take the place of a kept neighbour u.
//! Every neighbour of v is u or next to u, so no other degree rises, and v gets no more kept
//! neighbours than u had. So v must be safe, or have no less capacity than any neighbour. With
//! weights, it must also be as heavy as any neighbour.

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::{Formula, Literal};

#[inline]
fn keep(instance: &mut Instance, v: Vertex) -> bool {
    instance.log(Step::Simplicial(v));
    instance.keep(v);
    true
}

#[inline(always)]
fn has_the_capacity(instance: &Instance, v: Vertex) -> bool {
    let capacity = instance.capacity(v);
    capacity == instance.top_capacity
        || instance.is_safe(v)
        || instance
            .neighbors(v)
            .all(|u| instance.capacity(u) <= capacity)
}

/// `v` has degree 1.
#[inline]
pub fn pendant(instance: &mut Instance, v: Vertex) -> bool {
    has_the_capacity(instance, v) && keep(instance, v)
}

/// `v` has degree 2.
#[inline]
pub fn triangle(instance: &mut Instance, v: Vertex) -> bool {
    let [u, w] = instance.few_neighbors(v);
    instance.adjacent(u, w) && has_the_capacity(instance, v) && keep(instance, v)
}

/// Rules out nearly every vertex, by the degrees of its neighbours and one edge between them.
pub fn screen(instance: &Instance, _: &mut Scratch, v: Vertex) -> bool {
    let degree = instance.degree(v);
    let mut members = instance.neighbors(v);
    let pair = members.next().zip(members.next());
    instance.neighbors(v).all(|u| instance.degree(u) >= degree)
        && pair.is_none_or(|(u, w)| instance.may_be_adjacent(u, w))
}

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let degree = instance.degree(v);
    let [members, hubs, ..] = &mut scratch.lists;
    members.clear();
    for u in instance.neighbors(v) {
        if instance.degree(u) < degree || instance.weight(u) > instance.weight(v) {
            return false;
        }
        members.push(u);
    }
    instance.spend(members.len());
    // Two loose vertices are not adjacent, whatever their rows say.
    if !has_the_capacity(instance, v)
        || !instance.is_cover() && members.iter().filter(|&&u| instance.is_loose(u)).count() > 1
    {
        return false;
    }
    scratch.marks.reset_to(instance, members);
    hubs.clear();
    for &u in members.iter().skip(1) {
        let row = instance.row(u);
        if row.len() > 8 * members.len() {
            hubs.push(u);
            continue;
        }
        instance.spend(row.len());
        if scratch.marks.count(row) + 1 < degree {
            return false;
        }
    }
    // The rows just read hold every edge that has an end outside `hubs`.
    hubs.extend(members.first());
    for (index, &u) in hubs.iter().enumerate() {
        if !hubs[..index].iter().all(|&w| instance.adjacent(u, w)) {
            return false;
        }
    }
    // Those with no neighbour outside the clique are simplicial too, and need no second test.
    members.retain(|&u| instance.degree(u) == degree && instance.weight(u) == instance.weight(v));
    keep(instance, v);
    for &u in members.iter() {
        if instance.is_live(u) && has_the_capacity(instance, u) {
            keep(instance, u);
        }
    }
    true
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let v = words[0];
    let clique: Vec<Vertex> = formula.neighbors(v).collect();
    if !formula.is_pinned(v) && !clique.iter().chain([&v]).all(|&u| formula.is_safe(u)) {
        swap_into(formula, &[formula.x(v)], v, &clique);
    }
    formula.keep(v);
}

/// Rules out a `case` in which `v` is deleted, and has no kept neighbour outside `clique`.
pub fn swap_into(formula: &mut Formula, case: &[Literal], v: Vertex, clique: &[Vertex]) {
    let (last, others) = clique.split_at(clique.len().min(1));
    for &u in others {
        formula.exchange(&[case, &[!formula.x(u)]].concat(), &[v], &[u]);
    }
    // Whether this one is kept or not, no other is.
    formula.exchange(case, &[v], last);
}

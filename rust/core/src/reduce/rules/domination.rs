//! Domination rule: delete a vertex that can always be swapped for one that is missing.
//!
//! u dominates v if v can take u's place in any kept set: the neighbours of v that u lacks are
//! safe, and v has the capacity for them and for the common neighbours that u could have kept. No
//! kept set holds a vertex x and c(x) + 1 of its neighbours. If each of those is u or dominated by
//! u, an optimum that keeps u lacks one of the others, and can swap u for it.

use super::chain::Supposition;
use crate::graph::{NONE, Vertex};
use crate::problem::has_room_to_replace;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::{Marks, Scratch};
use crate::reduce::step::Step;
use crate::veripb::Formula;

const NEIGHBOR: u32 = 1;
/// u itself, or a neighbour that it dominates.
const DOMINATED: u32 = 2;

fn delete(instance: &mut Instance, u: Vertex, x: Vertex) -> bool {
    instance.log(Step::Domination {
        deleted: u,
        centre: x,
    });
    instance.delete(u);
    true
}

/// `v` has degree 1 and capacity 0.
#[inline]
pub fn pendant(instance: &mut Instance, v: Vertex) {
    let [u] = instance.few_neighbors(v);
    delete(instance, u, v);
}

/// `marks` holds N[u]. `others` is the degree of `v`, less its edge to u if it has one.
#[inline]
fn dominates(instance: &Instance, marks: &Marks, capacity: u32, v: Vertex, others: u32) -> bool {
    let limit = instance.capacity(v);
    if capacity.min(others) > limit {
        return false;
    }
    let mut outside = 0;
    for w in instance.neighbors(v) {
        if !marks.has(w) {
            outside += 1;
            if outside > limit || !instance.is_safe(w) {
                return false;
            }
        }
    }
    has_room_to_replace(limit, outside, others - outside, capacity)
}

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let centre = find_centre(instance, scratch, u);
    instance.spend(std::mem::take(&mut scratch.work));
    centre.is_some_and(|x| delete(instance, u, x))
}

/// The vertex x whose star lets `u` be deleted.
pub fn find_centre(instance: &Instance, scratch: &mut Scratch, u: Vertex) -> Option<Vertex> {
    let (capacity, degree) = (instance.capacity(u), instance.degree(u));
    let marks = &mut scratch.marks;
    marks.reset(instance);
    for v in instance.neighbors(u) {
        marks.set(v, NEIGHBOR);
    }
    marks.set(u, DOMINATED);
    scratch.work += 4 * instance.row(u).len();

    let dominated = &mut scratch.lists[0];
    dominated.clear();
    let mut centre = None;
    for v in instance.neighbors(u) {
        let limit = instance.capacity(v);
        if instance.degree(v) <= degree + limit
            && dominates(instance, marks, capacity, v, instance.degree(v) - 1)
        {
            marks.set(v, DOMINATED);
            dominated.push(v);
            if limit == 0 || dominated.len() > capacity as usize {
                centre = Some(if limit == 0 { v } else { u });
                break;
            }
        }
    }
    let yields = |&w: &Vertex| match marks.get(w) {
        0 => dominates(instance, marks, capacity, w, instance.degree(w)),
        label => label == DOMINATED,
    };
    let is_centre =
        |&x: &Vertex| instance.neighbors(x).filter(yields).count() > instance.capacity(x) as usize;
    centre.or_else(|| dominated.iter().copied().find(is_centre))
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (u, x) = (words[0], words[1]);
    let star: Vec<Vertex> = [x].into_iter().chain(formula.neighbors(x)).collect();
    Supposition::new(formula, &[u], NONE).refute(formula, u, &star, formula.capacity(x) + 2);
    formula.delete(&[u]);
}

//! Funnel rule, for d = 0: all neighbours of v but one, u, form a clique (Xiao and Nagamochi).
//!
//! Some optimum keeps u or v: one that keeps neither has one vertex of the clique, and v can take
//! its place. So the common neighbours go, and all the other neighbours of u or all those of v must
//! go too. Edges between the two sets say just that.

use super::simplicial::swap_into;
use crate::graph::{NONE, Vertex};
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Fate::{Deleted, Kept};
use crate::reduce::scratch::{Marks, Scratch};
use crate::reduce::step::Step;
use crate::veripb::Formula;

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let boldness = scratch.boldness(instance);
    let [near, far, common] = &mut scratch.lists;
    let Some(u) = find_spout(instance, &mut scratch.marks, v, near) else {
        return false;
    };
    common.clear();
    near.retain(|&x| {
        let is_common = x != u && instance.adjacent(x, u);
        common.extend(is_common.then_some(x));
        x != u && !is_common
    });
    let num_far = instance.degree(u) as usize - 1 - common.len();
    let allowance = (2 + common.len()) * boldness.edges_per_vertex;
    if near.len() * num_far > (instance.degree(u) + instance.degree(v)) as usize + allowance {
        scratch.defer(instance, v);
        return false;
    }
    instance.log_fold(
        Step::Funnel {
            vertex: v,
            spout: u,
        },
        1,
    );
    instance.decide(Kept(u), [Deleted(v)]);
    instance.decide(Kept(v), near.iter().map(|&x| Deleted(x)));
    common.iter().for_each(|&x| instance.delete(x));
    instance.remove(v);
    far.clear();
    far.extend(instance.neighbors(u));
    instance.remove(u);
    for &x in near.iter() {
        far.iter().for_each(|&y| instance.join(x, y));
    }
    true
}

/// The neighbour that every missing edge within N(v) touches. Fills `members` with N(v).
fn find_spout(
    instance: &mut Instance,
    marks: &mut Marks,
    v: Vertex,
    members: &mut Vec<Vertex>,
) -> Option<Vertex> {
    let degree = instance.degree(v);
    members.clear();
    let mut too_small = 0;
    for u in instance.neighbors(v) {
        too_small += u32::from(instance.degree(u) + 1 < degree);
        if too_small > 1 {
            return None;
        }
        members.push(u);
    }
    marks.reset_to(instance, members);
    let (mut spout, mut most, mut total) = (NONE, 0, 0);
    for &u in members.iter() {
        let row = instance.row(u);
        let present = if row.len() <= 8 * members.len() {
            instance.spend(row.len());
            marks.count(row)
        } else {
            members.iter().filter(|&&w| instance.adjacent(u, w)).count() as u32
        };
        let missing = degree - 1 - present;
        if missing > 1 && most > 1 {
            return None;
        }
        total += missing;
        // Where either end of the one missing edge will do, the smaller adds fewer edges.
        if spout == NONE
            || missing > most
            || missing == most && instance.degree(u) < instance.degree(spout)
        {
            (spout, most) = (u, missing);
        }
    }
    (spout != NONE && total == 2 * most).then_some(spout)
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (v, u) = (words[0], words[1]);
    let clique: Vec<Vertex> = formula.neighbors(v).filter(|&x| x != u).collect();
    swap_into(formula, &[formula.x(v), formula.x(u)], v, &clique);
    formula.pay(1, words, &[]);
    let (common, near): (Vec<_>, Vec<_>) = clique.iter().partition(|&&x| formula.adjacent(x, u));
    common.iter().for_each(|&x| formula.delete(&[x]));
    formula.remove(v);
    let far: Vec<Vertex> = formula.neighbors(u).collect();
    formula.remove(u);
    for x in near {
        far.iter().for_each(|&y| formula.join(x, y));
    }
}

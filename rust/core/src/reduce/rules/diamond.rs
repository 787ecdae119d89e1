//! Diamond rule, for d = 0: a second way for probing to end (Akiba and Iwata).
//!
//! Suppose that every optimum keeps S. If two vertices are not adjacent, and their only neighbours
//! outside N(S) are the same two vertices of S, they can take the place of those two. That is an
//! optimum without all of S, so the vertex that S grew from can be deleted.

use super::unconfined::{self, IN_S, two_outside};
use crate::graph::{NONE, Vertex};
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::trail::Step;

/// How many candidates are compared in pairs.
const MOST_CANDIDATES: usize = 32;

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let refuted = unconfined::refutes(instance, scratch, u);
    instance.spend(std::mem::take(&mut scratch.work));
    !refuted && conclude(instance, scratch, u)
}

/// Goes on from a run of [`unconfined::refutes`] that met no contradiction.
pub fn conclude(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let pair = find_pair(instance, scratch);
    instance.spend(std::mem::take(&mut scratch.work));
    if let Some(pair) = pair {
        scratch.lists[0].extend(pair);
        instance.log(Step::Diamond, &scratch.lists[0]);
        instance.delete(u);
    }
    pair.is_some()
}

pub fn find_pair(instance: &Instance, scratch: &mut Scratch) -> Option<[Vertex; 2]> {
    let (marks, records, work) = (&scratch.marks, &mut scratch.records, &mut scratch.work);
    records.retain(|&[v, _, first, _]| {
        if marks.get(v) != 2 || first != NONE && !marks.has(first) && instance.is_live(first) {
            return false;
        }
        let ([outside, _], read) = two_outside(instance, marks, v);
        *work += read;
        outside == NONE
    });
    records.truncate(MOST_CANDIDATES);
    for index in 0..records.len() {
        let [v, s, ..] = records[index];
        records[index][2] = instance
            .neighbors(v)
            .find(|&t| t != s && marks.get(t) == IN_S)?;
        let fits = |earlier: &&[Vertex; 4]| {
            earlier[1..3] == records[index][1..3] && !instance.row(v).contains(&earlier[0])
        };
        if let Some(earlier) = records[..index].iter().find(fits) {
            return Some([v, earlier[0]]);
        }
    }
    None
}

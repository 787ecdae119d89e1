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
    !unconfined::refutes(instance, scratch, u) && conclude(instance, scratch, u)
}

/// Goes on from a run of [`unconfined::refutes`] that met no contradiction.
#[inline]
pub fn conclude(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let (marks, records, proof) = (&scratch.marks, &mut scratch.records, &mut scratch.lists[0]);
    if proof.len() == 1 {
        return false;
    }
    records.retain(|&[v, ..]| marks.get(v) == 2 && two_outside(instance, marks, v)[0] == NONE);
    records.truncate(MOST_CANDIDATES);
    for index in 0..records.len() {
        let [v, s, ..] = records[index];
        let other = instance
            .neighbors(v)
            .find(|&t| t != s && marks.get(t) == IN_S);
        records[index][2] = other.unwrap_or(s);
        for earlier in &records[..index] {
            if earlier[1..3] == records[index][1..3] && !instance.adjacent(v, earlier[0]) {
                proof.extend([v, earlier[0]]);
                instance.log(Step::Diamond, proof);
                instance.delete(u);
                return true;
            }
        }
    }
    false
}

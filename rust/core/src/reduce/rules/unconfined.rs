//! Probing where every capacity is 0: the unconfined rule of Xiao and Nagamochi.
//!
//! Suppose that every optimum keeps the set S. A vertex v with one neighbour s in S could take its
//! place, unless another neighbour of v is kept. With one candidate outside N[S], that one joins S.
//! With none, the supposition was false.

use std::cell::Cell;

use crate::graph::{NONE, Vertex};
use crate::reduce::instance::Instance;
use crate::reduce::scratch::{Marks, Scratch};

/// Smaller labels count a vertex's neighbours in S.
pub const IN_S: u32 = 255;
const MOST_IN_S: usize = 32;
/// A vertex with a longer row is unlikely to have just one neighbour outside N[S], and is no
/// cheap addition to S.
const LONGEST_ROW: usize = 2048;

/// Grows S from `u`, and answers whether it met a contradiction.
///
/// Leaves the proof in the first list, and in `records` each neighbour v of S as v, its first
/// neighbour in S, and two neighbours that were outside N[S] when it was last read.
pub fn refutes(instance: &Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    let Scratch {
        marks,
        records,
        witnesses,
        work,
        lists: [proof, ..],
        ..
    } = scratch;
    marks.reset(instance);
    records.clear();
    proof.clear();
    proof.push(u);
    let remembers = !instance.is_on_trial();
    let work = Cell::from_mut(work);
    let spend = |more: usize| work.set(work.get() + more);
    let add = |marks: &mut Marks, records: &mut Vec<[Vertex; 4]>, witnesses: &[[Vertex; 2]], s| {
        marks.set(s, IN_S);
        spend(instance.row(s).len());
        for v in instance.neighbors(s) {
            let count = marks.get(v);
            marks.set(v, count + 1);
            if count == 0 {
                let [first, second] = *witnesses.get(v as usize).unwrap_or(&[NONE; 2]);
                records.push([v, s, first, second]);
            }
        }
    };
    add(marks, records, witnesses, u);
    // The records are visited in a ring, until a whole turn adds nothing.
    let (mut next, mut quiet) = (0, 0);
    while quiet < records.len() {
        if next == records.len() {
            next = 0;
        }
        let [v, s, first, second] = records[next];
        (next, quiet) = (next + 1, quiet + 1);
        let is_outside = |w: Vertex| !marks.has(w) & instance.is_live(w);
        if (marks.get(v) != 1) | (second != NONE && is_outside(first) & is_outside(second)) {
            continue;
        }
        let (outside, read) = two_outside(instance, marks, v);
        spend(read);
        match outside {
            [NONE, _] => {
                proof.extend([s, v, v]);
                return true;
            }
            [w, NONE] if proof.len() < 3 * MOST_IN_S && instance.row(w).len() <= LONGEST_ROW => {
                proof.extend([s, v, w]);
                spend(records.len());
                add(marks, records, witnesses, w);
                quiet = 0;
            }
            [first, second] => {
                records[next - 1] = [v, s, first, second];
                if remembers && let Some(known) = witnesses.get_mut(v as usize) {
                    *known = [first, second];
                }
            }
        }
    }
    false
}

/// The first two neighbours of `v` outside N[S], padded with `NONE`, and the entries read.
#[inline]
pub fn two_outside(instance: &Instance, marks: &Marks, v: Vertex) -> ([Vertex; 2], usize) {
    let row = instance.row(v);
    let mut first = NONE;
    for (read, &w) in row.iter().enumerate() {
        if !marks.has(w) & instance.is_live(w) {
            if first != NONE {
                return ([first, w], read + 1);
            }
            first = w;
        }
    }
    ([first, NONE], row.len())
}

//! The proof of a probe: of the probing, diamond, exchange and domination rules.
//!
//! The inferences are taken backwards. The last S cannot be kept whole. If that is so of S with
//! the vertex that an inference added, it is so of S before: a solution that keeps it lacks that
//! vertex, and so allows a swap that takes a vertex out of S. In the end, S is the probed vertex.

use std::cmp::Reverse;

use super::price::{self, Room};
use crate::graph::{NONE, Vertex};
use crate::problem::Weight;
use crate::veripb::{Constraint, Formula, Literal};

/// The vertices that are supposed kept, and one that is then known to be deleted.
pub struct Supposition {
    kept: Vec<Vertex>,
    /// Those of them that have no room left.
    full: Vec<Vertex>,
    deleted: Vertex,
}

/// How a vertex can enter: these leave, and each room that is short takes one more.
#[derive(Default)]
pub struct Entry {
    pub leaving: Vec<Vertex>,
    pub rooms: Vec<Room>,
}

impl Supposition {
    pub fn new(formula: &Formula, kept: &[Vertex], deleted: Vertex) -> Self {
        let mut new = Self {
            kept: kept.to_vec(),
            full: Vec::new(),
            deleted,
        };
        let is_full = |&s: &Vertex| new.load(formula, s) >= formula.capacity(s);
        new.full = kept.iter().copied().filter(is_full).collect();
        new
    }

    fn load(&self, formula: &Formula, v: Vertex) -> usize {
        self.kept
            .iter()
            .filter(|&&s| formula.adjacent(s, v))
            .count()
    }

    fn room(&self, formula: &Formula, s: Vertex) -> usize {
        formula.capacity(s).saturating_sub(self.load(formula, s))
    }

    fn is_out(&self, formula: &Formula, v: Vertex) -> bool {
        !self.kept.contains(&v)
            && (v == self.deleted
                || self.full.iter().any(|&s| formula.adjacent(s, v))
                || self.load(formula, v) > formula.capacity(v))
    }

    /// A way for `v` to enter at no loss, in place of `s` if there is one.
    pub fn entry(&self, formula: &Formula, s: Option<Vertex>, v: Vertex) -> Option<Entry> {
        let is_out = |x| self.is_out(formula, x);
        let is_near = |y| s.is_some_and(|s| formula.adjacent(s, y));
        let weight = |y| price::weight(formula, y);
        let present = formula.neighbors(v).filter(|&y| Some(y) != s && !is_out(y));
        let room = |y| match is_near(y) {
            true => Room::free(y),
            false => Room::new(formula, y, v, is_out),
        };
        let mut around: Vec<Room> = present.map(room).collect();
        let is_shared = |y: &&Room| is_near(y.vertex) && !self.kept.contains(&y.vertex);
        let shared = around.iter().filter(is_shared).count();
        let barred = shared.saturating_sub(s.map_or(0, |s| self.room(formula, s)));
        let mut entry = Entry {
            leaving: s.into_iter().collect(),
            rooms: Vec::new(),
        };
        if around.len() - barred > formula.capacity(v) {
            around.sort_by_key(|y| Reverse(weight(y.vertex) - y.price));
            (entry.leaving).extend(around.drain(formula.capacity(v)..).map(|y| y.vertex));
        }
        let prices = entry.leaving.iter().map(|&y| weight(y));
        let prices = prices.chain(around.iter().map(|y| y.price));
        let mut spare = weight(v) - prices.fold(0, Weight::saturating_add);
        if spare < 0 {
            return None;
        }
        // A neighbour that leaves needs no cases.
        for y in around.into_iter().filter(|y| y.price > 0) {
            let extra = weight(y.vertex) - y.price;
            if extra <= spare {
                spare -= extra;
                entry.leaving.push(y.vertex);
            } else {
                entry.rooms.push(y);
            }
        }
        Some(entry)
    }

    /// Rules out that `v` is deleted here. If no price allows that, the checker will say so.
    pub fn admit(&self, formula: &mut Formula, s: Option<Vertex>, v: Vertex) {
        let entry = self.entry(formula, s, v).unwrap_or_else(|| Entry {
            leaving: s.into_iter().collect(),
            ..Entry::default()
        });
        let case = self.kept.iter().map(|&s| !formula.x(s));
        let case: Vec<Literal> = case.chain([formula.x(v)]).collect();
        price::make_room(formula, &case, v, &entry.leaving, &entry.rooms);
    }

    /// Admits `enough` of `candidates` in place of `s`, and infers that the supposition is false.
    pub fn refute(&self, formula: &mut Formula, s: Vertex, candidates: &[Vertex], enough: usize) {
        let can_enter =
            |&&v: &&Vertex| !self.kept.contains(&v) && self.entry(formula, Some(s), v).is_some();
        for v in Vec::from_iter(candidates.iter().filter(can_enter).take(enough)) {
            self.admit(formula, Some(s), *v);
        }
        formula.infer(&Constraint::clause(self.kept.iter().map(|&s| formula.x(s))));
    }
}

/// The last S of a probe from `u`. `inferences` are triples.
pub fn supposed(u: Vertex, inferences: &[u32]) -> Vec<Vertex> {
    let added = inferences.chunks(3).map(|triple| triple[2]);
    [u].into_iter().chain(added).collect()
}

/// `words` are the probed vertex and the inferences. It must follow by propagation that the last S
/// is not kept whole.
pub fn prove(formula: &mut Formula, words: &[u32]) {
    let (u, inferences) = (words[0], &words[1..]);
    let kept = supposed(u, inferences);
    for (before, triple) in inferences.chunks(3).enumerate().rev() {
        let (s, v, needed) = (triple[0], triple[1], triple[2]);
        let supposition = Supposition::new(formula, &kept[..=before], needed);
        if v == NONE {
            let is_open = |&v: &Vertex| !supposition.is_out(formula, v);
            let open: Vec<Vertex> = formula.neighbors(s).filter(is_open).collect();
            supposition.refute(formula, s, &open, supposition.room(formula, s) + 1);
        } else {
            supposition.admit(formula, Some(s), v);
            if before > 0 {
                let again = kept[..=before].iter().map(|&s| formula.x(s));
                formula.infer(&Constraint::clause(again));
            }
        }
    }
    formula.delete(&[u]);
}

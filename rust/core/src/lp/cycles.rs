//! Cycle rows. Let s(u, v) = x(u) + x(v) - 2 y(u, v), which is 1 if exactly one end is kept.
//!
//! A closed walk changes between kept and deleted vertices an even number of times. So if an odd
//! number of its edges are *marked*, the changes are not exactly the marked edges:
//! s(marked) - s(others) ≤ |marked| - 1. The row is half of that. In a vertex cover problem, with all
//! edges marked, it is the odd cycle's. Violated rows are short paths in a graph with two copies of
//! each vertex, between which the marked edges cross (Barahona and Mahjoub 1986).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cuts::{Column, Cuts, Entry, Family};
use super::model::{Model, is_fractional};
use crate::budgets::lp::{CYCLE_WORK, LEAST_VIOLATION};
use crate::graph::{NONE, Vertex};

/// Added to the length of each edge, so that short cycles go first.
const TOLL: f32 = 0.004;

/// A copy of a vertex is twice its number, plus the parity of the marked edges on the way to it.
#[derive(Clone, Copy)]
struct Visit {
    distance: f32,
    from: u32,
    along: Column,
}

const UNSEEN: Visit = Visit {
    distance: f32::INFINITY,
    from: NONE,
    along: NONE,
};

#[derive(Default)]
pub struct Cycles {
    visits: Vec<Visit>,
    seen: Vec<u32>,
    /// Distances are not negative, so their bits are in the same order.
    queue: BinaryHeap<Reverse<(u32, u32)>>,
}

impl Cycles {
    /// Adds the row that `z` breaks most among the cycles near `seed`. Returns the work.
    pub fn separate(
        &mut self,
        (model, z): (&Model, &[f32]),
        seed: Vertex,
        cuts: &mut Cuts,
    ) -> usize {
        self.visits.resize(2 * model.num_vertices(), UNSEEN);
        self.reach(
            2 * seed,
            Visit {
                distance: 0.0,
                ..UNSEEN
            },
        );
        let (mut shortest, mut meeting, mut work) = (1.0 - 2.0 * LEAST_VIOLATION, None, 8);
        while let Some(Reverse((bits, copy))) = self.queue.pop() {
            let (v, distance) = (copy / 2, f32::from_bits(bits));
            if 2.0 * distance >= shortest || work > CYCLE_WORK {
                break;
            }
            if distance > self.visits[copy as usize].distance {
                continue;
            }
            work += 8 + 2 * model.columns_at(v).len();
            for (u, along) in model
                .links(v)
                .filter(|&(u, _)| is_fractional(z[u as usize]))
            {
                let split = z[u as usize] + z[v as usize] - 2.0 * z[along as usize];
                // The dearer of the two ways along an edge is at least half of what a cycle has.
                let next = 2 * u + ((copy & 1) ^ u32::from(split > 0.5));
                let distance = distance + split.min(1.0 - split).max(0.0) + TOLL;
                if distance < self.visits[next as usize].distance.min(shortest) {
                    let from = copy;
                    self.reach(
                        next,
                        Visit {
                            distance,
                            from,
                            along,
                        },
                    );
                    work += 8;
                    let around = distance + self.visits[next as usize ^ 1].distance;
                    if around < shortest {
                        (shortest, meeting) = (around, Some(next));
                    }
                }
            }
        }
        if let Some(copy) = meeting {
            self.add_row(copy, cuts);
        }
        self.queue.clear();
        for copy in self.seen.drain(..) {
            self.visits[copy as usize] = UNSEEN;
        }
        work
    }

    fn reach(&mut self, copy: u32, visit: Visit) {
        self.visits[copy as usize] = visit;
        self.seen.push(copy);
        self.queue.push(Reverse((visit.distance.to_bits(), copy)));
    }

    /// The copies on the way from `copy` back to the seed, without the seed.
    fn way_back(&self, copy: u32) -> Vec<u32> {
        let way = std::iter::successors(Some(copy), |&at| Some(self.visits[at as usize].from));
        way.take_while(|&at| self.visits[at as usize].from != NONE)
            .collect()
    }

    /// The walk goes out to one copy of a vertex, and back from the other.
    fn add_row(&self, copy: u32, cuts: &mut Cuts) {
        let (mut out, mut back) = (self.way_back(copy), self.way_back(copy ^ 1));
        while !out.is_empty() && out.last() == back.last() {
            out.pop();
            back.pop();
        }
        // Each step is the vertex that it leaves, its edge, and 1 if that is marked, else -1.
        let step = |at: u32, is_outward: bool| {
            let Visit { from, along, .. } = self.visits[at as usize];
            let sign = if (from ^ at) & 1 == 1 { 1 } else { -1 };
            (if is_outward { from } else { at } / 2, along, sign)
        };
        let outward = out.iter().rev().map(|&at| step(at, true));
        let steps: Vec<_> = outward
            .chain(back.iter().map(|&at| step(at, false)))
            .collect();
        let before = steps.iter().cycle().skip(steps.len() - 1);
        let vertices = steps.iter().zip(before);
        let mut entries: Vec<Entry> = vertices
            .map(|(at, last)| (at.0, (at.2 + last.2) / 2))
            .collect();
        entries.extend(steps.iter().map(|&(_, along, sign)| (along, -sign)));
        let marked = steps.iter().filter(|step| step.2 == 1).count() as i32;
        cuts.add(Family::Cycle, &entries, marked / 2);
    }
}

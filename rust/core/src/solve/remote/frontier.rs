//! The open subproblems of one tree. Each is waiting or out, until an answer takes its place.

use std::collections::BTreeMap;

use super::worker::{Answer, Branching};
use crate::budgets::branching::NEAR;
use crate::budgets::remote::*;
use crate::exact::Subproblem;
use crate::problem::Weight;

pub struct Frontier {
    /// The largest last. The root has no bytes.
    waiting: Vec<Subproblem>,
    /// By the ticket of their task.
    out: BTreeMap<u64, Vec<Subproblem>>,
    /// Nothing that is closed keeps more.
    closed: Weight,
    /// The share that is closed, and the work that it took.
    done: f64,
    work: f64,
}

impl Frontier {
    pub fn new(limit: Weight) -> Self {
        let root = Subproblem {
            bytes: Vec::new(),
            limit,
            share: 1.0,
        };
        Self {
            waiting: vec![root],
            out: BTreeMap::new(),
            closed: Weight::MIN,
            done: 0.0,
            work: 0.0,
        }
    }

    pub fn has_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    fn open(&self) -> impl Iterator<Item = &Subproblem> {
        self.waiting.iter().chain(self.out.values().flatten())
    }

    /// No solution keeps more.
    pub fn limit(&self) -> Weight {
        self.open()
            .map(|open| open.limit)
            .fold(self.closed, Weight::max)
    }

    /// The estimated work of the whole tree.
    fn size(&self) -> f64 {
        self.work / self.done.max(1e-30)
    }

    pub fn work_left(&self) -> f64 {
        self.size() * (1.0 - self.done).max(0.0)
    }

    /// 1 if `workers` are likely to finish it soon, and less as the end moves away.
    pub fn nearness(&self, workers: usize) -> f64 {
        let near = NEAR[0] * workers as f64 + NEAR[1] * self.work;
        (near / self.work_left()).min(1.0)
    }

    /// The task for the largest subproblem, and for the next ones if it is small.
    pub fn take(&mut self, ticket: u64, cutoff: Weight, workers: usize) -> Option<Branching> {
        let (left, workers) = (
            self.open().map(|open| open.share).sum::<f64>(),
            workers as f64,
        );
        let (grain, size) = (left / (SUBPROBLEMS_PER_WORKER * workers), self.size());
        let mut taken = vec![self.waiting.pop()?];
        let mut share = taken[0].share;
        let is_short = (self.waiting.len() as f64) < workers;
        // The caller sends one task at a time, so with many out a short one leaves its worker idle.
        let least = (self.out.len() as f64 * SECONDS_PER_TASK).clamp(SHORT_SLICE, 4.0 * LONG_SLICE);
        // Early on, more workers may yet show up, and would have to wait for a long slice.
        let most = (SLICE_PER_WORK * self.work / workers).min(LONG_SLICE);
        let work = match is_short {
            true => least,
            false => (2.0 * grain * size).min(most).max(least),
        };
        while taken.len() < MOST_PARTS
            && share * size < work / 2.0
            && let Some(next) = self.waiting.pop()
        {
            share += next.share;
            taken.push(next);
        }
        // A part that is done sooner than it is sent would be no gain.
        let worthwhile = if self.work > 0.0 {
            share * size / least
        } else {
            f64::MAX
        };
        let parts = (share / grain).min(worthwhile) as usize;
        let packed = taken.iter().filter(|open| !open.bytes.is_empty());
        let subproblems = packed.map(|open| open.bytes.clone()).collect();
        self.out.insert(ticket, taken);
        let parts = parts.clamp(1 + usize::from(is_short), MOST_PARTS);
        Some(Branching {
            subproblems,
            cutoff,
            work,
            parts,
        })
    }

    /// An answer to a task that is not out is passed over.
    pub fn settle(&mut self, ticket: u64, answer: Answer) {
        if self.out.remove(&ticket).is_some() {
            self.closed = self.closed.max(answer.limit);
            self.done += answer.done;
            self.work += answer.work;
            answer.open.into_iter().for_each(|open| self.add(open));
        }
    }

    pub fn give_back(&mut self, ticket: u64) {
        for open in self.out.remove(&ticket).into_iter().flatten() {
            self.add(open);
        }
    }

    fn add(&mut self, open: Subproblem) {
        let place = (self.waiting).partition_point(|other| other.share < open.share);
        self.waiting.insert(place, open);
    }
}

//! One connected component, with the best solution and limit that anyone has found for it.

use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::SeqCst};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::certificate::{Certificate, Fixed};
use super::merge::merge;
use super::moves::greedy;
use crate::graph::{NONE, Vertex};
use crate::problem::{Problem, Weight};

/// Shared between the threads that work on it. Its size only rises and its limit only falls.
pub struct Part {
    /// For each of its vertices, the number in the whole problem.
    pub vertices: Vec<Vertex>,
    /// Every vertex that is not pinned has a positive weight.
    pub problem: Problem,
    kept: Mutex<Vec<bool>>,
    /// The size and the limit.
    standing: Mutex<(Weight, Weight)>,
    certificate: Mutex<Option<Arc<Certificate>>>,
    is_over: AtomicBool,
    seeds: AtomicU64,
}

/// A problem on some of the `vertices` of a part, with the part's best solution on them.
pub struct Doubt {
    pub problem: Problem,
    pub vertices: Vec<Vertex>,
    pub kept: Vec<bool>,
}

fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Part {
    pub(super) fn new(vertices: Vec<Vertex>, problem: Problem) -> Self {
        let kept = greedy(&problem);
        let size = problem.worth(&kept);
        let limit = problem.graph.vertices().map(|v| problem.weight(v)).sum();
        Self {
            standing: (size, limit).into(),
            is_over: (size == limit).into(),
            kept: kept.into(),
            certificate: None.into(),
            seeds: 1.into(),
            vertices,
            problem,
        }
    }

    /// The best solution so far. Others wait while it is held.
    pub fn kept(&self) -> MutexGuard<'_, Vec<bool>> {
        lock(&self.kept)
    }

    /// The weight that the best solution keeps.
    pub fn size(&self) -> Weight {
        lock(&self.standing).0
    }

    /// No solution keeps more than this.
    pub fn limit(&self) -> Weight {
        lock(&self.standing).1
    }

    pub fn gap(&self) -> Weight {
        let (size, limit) = *lock(&self.standing);
        limit - size
    }

    /// Whether the best solution is not yet proved optimal.
    pub fn is_open(&self) -> bool {
        self.gap() > 0
    }

    /// Takes what is better in `solution`, which must be one. Returns the gain.
    pub fn offer(&self, solution: &[bool]) -> Weight {
        debug_assert!(self.problem.is_solution(solution));
        self.change(|kept| merge(&self.problem, kept, solution))
    }

    /// `edit` must leave a solution that is no worse, and return the gain, as this does.
    pub(super) fn change(&self, edit: impl FnOnce(&mut [bool]) -> Weight) -> Weight {
        let mut kept = self.kept();
        let gain = edit(&mut kept);
        let mut standing = lock(&self.standing);
        standing.0 += gain;
        self.is_over.fetch_or(standing.0 >= standing.1, SeqCst);
        gain
    }

    /// Records a proof that no solution keeps more than `limit`. Returns how far the limit fell.
    pub fn tighten(&self, limit: Weight) -> Weight {
        let mut standing = lock(&self.standing);
        let fall = standing.1.saturating_sub(limit).max(0);
        standing.1 = standing.1.min(limit);
        self.is_over.fetch_or(standing.0 >= standing.1, SeqCst);
        fall
    }

    /// The best multipliers of the linear program, which also say what vertices are fixed.
    pub fn certificate(&self) -> Option<Arc<Certificate>> {
        lock(&self.certificate).clone()
    }

    /// What the certificate leaves in doubt: the problem without the vertices that every optimum
    /// deletes, and with pins on those that every optimum keeps. It has the same optimum.
    pub fn in_doubt(&self) -> Doubt {
        let kept = self.kept().clone();
        let below = self.problem.worth(&kept) - 1;
        let fixed = self.certificate().map(|found| found.fixed(below));
        let Fixed {
            kept: pins,
            deleted,
        } = fixed.unwrap_or_default();
        let mut whole = self.problem.clone();
        whole.pinned.extend(pins);
        whole.pinned.sort_unstable();
        let is_left = |v: &Vertex| deleted.binary_search(v).is_err();
        let vertices: Vec<Vertex> = whole.graph.vertices().filter(is_left).collect();
        Doubt {
            problem: whole.restricted(&vertices, &mut vec![NONE; kept.len()]),
            kept: vertices.iter().map(|&v| kept[v as usize]).collect(),
            vertices,
        }
    }

    pub(super) fn certify(&self, new: &Arc<Certificate>) {
        let mut best = lock(&self.certificate);
        if best.as_ref().is_none_or(|old| new.beats(old)) {
            *best = Some(new.clone());
        }
    }

    /// Ends the work on it, now and from now on.
    pub(super) fn halt(&self) {
        self.is_over.store(true, SeqCst);
    }

    /// Whether it is closed or halted.
    pub(super) fn is_over(&self) -> bool {
        self.is_over.load(SeqCst)
    }

    pub(super) fn over_flag(&self) -> &AtomicBool {
        &self.is_over
    }

    /// Other seeds lead [`Self::seed`] through other numbers.
    pub fn reseed(&self, seed: u64) {
        let first = seed.wrapping_mul(0x9e37_79b9_7f4a_7c15).wrapping_add(1);
        self.seeds.store(first, SeqCst);
    }

    /// A different number each time, so that copies of a method do different work.
    pub(super) fn seed(&self) -> u64 {
        self.seeds.fetch_add(1, SeqCst)
    }
}

//! The anytime search: all methods take turns on all components.
//!
//! Other threads may offer solutions and limits meanwhile, which is how outside solvers join in.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::cover::Cover;
use super::methods::{Entry, METHODS};
use super::part::Part;
use super::scheduler::Scheduler;
use super::split::{joined, split, sums};
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::threads;
use crate::watch::Watch;

pub struct Search {
    num_vertices: usize,
    total_weight: Weight,
    parts: Vec<Part>,
    cover: OnceLock<Cover>,
    lent: AtomicUsize,
}

impl Search {
    /// Splits `problem` and gives each part a greedy solution.
    pub fn new(problem: &Problem) -> Self {
        Self {
            num_vertices: problem.num_vertices(),
            total_weight: problem.total_weight(),
            parts: split(problem),
            cover: OnceLock::new(),
            lent: 0.into(),
        }
    }

    /// Says what the problem is the kernel of: `input` without `deleted`, whose least cost is higher
    /// by `offset`. If that is a vertex cover problem, it is searched too.
    pub fn set_input(&self, input: Problem, deleted: Vec<Vertex>, offset: Weight) {
        let gain = input.total_weight() - offset - self.total_weight;
        if let Some(cover) = Cover::new(input, deleted, gain) {
            self.cover.get_or_init(|| cover);
        }
    }

    /// The worth of the best solution and the best limit, with what the input has given.
    pub fn standing(&self) -> (Weight, Weight) {
        let with_input = self.cover.get().map(|cover| cover.standing(&self.parts));
        with_input.unwrap_or_else(|| sums(&self.parts))
    }

    /// A solution of the input, if one is known that beats [`Self::kept`].
    pub fn kept_in_input(&self) -> Option<Vec<bool>> {
        self.cover.get()?.better_than(&self.parts)
    }

    /// The components, the smallest first.
    pub fn parts(&self) -> &[Part] {
        &self.parts
    }

    /// The best solution of the whole problem.
    pub fn kept(&self) -> Vec<bool> {
        joined(&self.parts, self.num_vertices)
    }

    /// Makes [`Self::run`] return, now and from now on.
    pub fn halt(&self) {
        self.parts.iter().for_each(Part::halt);
    }

    /// Leaves this many cores to others from now on, but keeps at least one.
    pub fn lend(&self, cores: usize) {
        self.lent.store(cores, Relaxed);
    }

    /// Works until every part is closed, `watch` expires, or another thread halts the search.
    /// Without `branch`, it leaves out the methods that search for a proof by branching.
    pub fn run(&self, branch: bool, watch: &Watch) {
        if self.parts.iter().all(Part::is_over) {
            return;
        }
        let scheduler = self.scheduler(|entry| branch || !entry.proves, watch);
        match self.cover.get().filter(|_| branch) {
            Some(cover) => cover.beside(&self.parts, watch, || scheduler.run()),
            None => scheduler.run(),
        }
    }

    /// As [`Self::run`], with only the methods of this name. It is for tests and benchmarks.
    pub fn run_alone(&self, name: &str, watch: &Watch) {
        self.scheduler(|entry| entry.name == name, watch).run();
    }

    fn scheduler<'a>(
        &'a self,
        is_wanted: impl Fn(&Entry) -> bool,
        watch: &'a Watch,
    ) -> Scheduler<'a> {
        let entries: Vec<_> = METHODS.iter().filter(|entry| is_wanted(entry)).collect();
        Scheduler::new(&self.parts, &entries, threads::count(), &self.lent, watch)
    }
}

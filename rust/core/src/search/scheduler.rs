//! Shares the cores among the methods of all open parts, and favours those that are gaining.
//!
//! Each task has a clock that runs while it works, and the task with the earliest clock goes next.
//! A clock runs slower for a larger part, for a method with a larger share, and for a method that
//! has lately closed much of the gap. It runs faster for one that has lost hope. So no method
//! starves, and none needs to know the time limit.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread::{self, Builder};
use std::time::{Duration, Instant};

use super::buckets::is_mesh;
use super::method::{Started, Turn};
use super::methods::Entry;
use super::part::Part;
use crate::budgets::search::*;
use crate::problem::Weight;
use crate::watch::Watch;

struct Task<'a> {
    part: &'a Part,
    entry: &'a Entry,
    method: Started<'a>,
    account: Account,
    /// Breaks ties between clocks.
    rank: usize,
}

#[derive(Default)]
struct Account {
    clock: f64,
    share: f64,
    seconds: f64,
    /// What it has gained, with the older gains fading.
    lately: f64,
}

impl Account {
    fn charge(&mut self, seconds: f64, hope: f64, gain: Weight, gap: Weight) {
        let before = self.seconds + 1e-3;
        self.seconds += seconds;
        self.lately = self.lately * (before / (before + seconds)).powi(4) + gain as f64;
        let boost = 1.0 + BOOST_PER_GAP * self.lately / gap.max(1) as f64;
        self.clock += seconds / (self.share * hope * boost.min(MOST_BOOST));
    }
}

/// The task that is due first is the greatest.
impl Ord for Task<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        let by_clock = other.account.clock.total_cmp(&self.account.clock);
        by_clock.then(other.rank.cmp(&self.rank))
    }
}

impl PartialOrd for Task<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Task<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank
    }
}

impl Eq for Task<'_> {}

#[derive(Default)]
struct Queues<'a> {
    resumable: BinaryHeap<Task<'a>>,
    blocking: BinaryHeap<Task<'a>>,
    busy_threads: usize,
}

impl<'a> Queues<'a> {
    fn push(&mut self, task: Task<'a>) {
        match task.entry.blocks {
            true => self.blocking.push(task),
            false => self.resumable.push(task),
        }
    }

    fn pop(&mut self) -> Option<Task<'a>> {
        match self.blocking.peek() > self.resumable.peek() {
            true => self.blocking.pop(),
            false => self.resumable.pop(),
        }
    }
}

pub struct Scheduler<'a> {
    parts: &'a [Part],
    /// No part before this one needs work.
    first_open: AtomicUsize,
    queues: Mutex<Queues<'a>>,
    open_vertices: usize,
    threads: usize,
    /// The cores that an outside engine is using.
    lent: &'a AtomicUsize,
    watch: &'a Watch<'a>,
}

impl<'a> Scheduler<'a> {
    pub fn new(
        parts: &'a [Part],
        entries: &[&'a Entry],
        threads: usize,
        lent: &'a AtomicUsize,
        watch: &'a Watch<'a>,
    ) -> Self {
        let open: Vec<&Part> = parts.iter().filter(|part| part.is_open()).collect();
        let vertices: usize = open.iter().map(|part| part.vertices.len()).sum();
        let mut queues = Queues::default();
        let mut ranks = 0..;
        for &part in &open {
            // The floor keeps a small part from waiting for a huge one.
            let size = part.vertices.len() + vertices / (8 * open.len());
            let copies = (threads * part.vertices.len() / (2 * vertices)).max(1);
            let is_mesh = is_mesh(&part.problem);
            for &entry in entries {
                let share = if is_mesh {
                    entry.mesh_share
                } else {
                    entry.share
                };
                for rank in ranks.by_ref().take(if entry.copies { copies } else { 1 }) {
                    let account = Account {
                        clock: entry.delay / (share * vertices as f64),
                        share: share * size as f64,
                        ..Account::default()
                    };
                    queues.push(Task {
                        part,
                        entry,
                        method: None,
                        account,
                        rank,
                    });
                }
            }
        }
        Self {
            parts,
            first_open: 0.into(),
            queues: queues.into(),
            open_vertices: vertices,
            threads,
            lent,
            watch,
        }
    }

    /// Works until no part needs it or the watch expires. With nothing left to try it waits for
    /// one of those, since an outside engine may still be at work.
    pub fn run(&self) {
        let caller = thread::current();
        thread::scope(|scope| {
            let helpers: Vec<_> = (1..self.threads)
                .filter_map(|_| {
                    let help = || {
                        thread::park_timeout(Duration::from_secs_f64(SECONDS_ALONE));
                        self.work();
                        caller.unpark();
                    };
                    // If the system refuses a thread, the others do its share.
                    Builder::new().spawn_scoped(scope, help).ok()
                })
                .collect();
            self.work();
            helpers.iter().for_each(|helper| helper.thread().unpark());
        });
    }

    fn work(&self) {
        let _guard = HaltOnPanic(self.parts);
        while !self.is_over() {
            let cores = self.threads.saturating_sub(self.lent.load(Relaxed)).max(1);
            let mut queues = self.queues();
            let task = (queues.busy_threads < cores).then(|| queues.pop());
            let Some(task) = task.flatten() else {
                drop(queues);
                thread::park_timeout(Duration::from_millis(2));
                continue;
            };
            queues.busy_threads += 1;
            drop(queues);
            self.serve(task);
            self.queues().busy_threads -= 1;
        }
    }

    fn is_over(&self) -> bool {
        let first = self.first_open.load(Relaxed);
        let done = self.parts[first..].iter().take_while(|part| part.is_over());
        let first = first + done.count();
        self.first_open.fetch_max(first, Relaxed);
        first == self.parts.len() || self.watch.expired()
    }

    fn queues(&self) -> MutexGuard<'_, Queues<'a>> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Gives `task` one turn, and queues it again unless it has finished.
    fn serve(&self, mut task: Task<'a>) {
        let (part, account) = (task.part, &mut task.account);
        if part.is_over() {
            return;
        }
        let watch = self.watch.or_until(part.over_flag());
        let patience = 4.0 * account.seconds + FIRST_PATIENCE;
        let mut since = Instant::now();
        let mut pause = || {
            account.charge(since.elapsed().as_secs_f64(), 1.0, 0, part.gap());
            let is_rivalled = self.catch_up(account.clock, &watch);
            since = Instant::now();
            !is_rivalled || account.seconds < patience
        };
        let mut turn = Turn::new(part, &watch);
        turn.portion = part.vertices.len() as f64 / self.open_vertices as f64;
        if let Some(left) = watch.left() {
            let cores = turn.portion * self.threads as f64 / 2.0;
            turn.horizon = SURE_SHARE * left.as_secs_f64() * cores.min(1.0);
        }
        if task.entry.blocks {
            turn = turn.pausing(&mut pause);
        }
        if task.method.is_none() {
            task.method = (task.entry.start)(part, &mut turn);
        }
        let goes_on = (task.method.as_mut()).is_some_and(|method| method.advance(&mut turn));
        let (gain, hope) = (turn.gain, turn.hope);
        if goes_on {
            account.charge(since.elapsed().as_secs_f64(), hope, gain, part.gap());
            self.queues().push(task);
        }
    }

    /// Serves the resumable tasks that are due before `clock`. Returns whether a blocking one is.
    fn catch_up(&self, clock: f64, watch: &Watch) -> bool {
        let is_due = |task: &Task| task.account.clock < clock;
        loop {
            let mut queues = self.queues();
            while (queues.blocking.peek()).is_some_and(|task| task.part.is_over()) {
                queues.blocking.pop();
            }
            if !queues.resumable.peek().is_some_and(is_due) {
                return queues.blocking.peek().is_some_and(is_due);
            }
            let task = queues.resumable.pop();
            drop(queues);
            task.into_iter().for_each(|task| self.serve(task));
            if watch.expired() {
                return false;
            }
        }
    }
}

/// Without it, the other threads would work on for ever and hide the panic.
struct HaltOnPanic<'a>(&'a [Part]);

impl Drop for HaltOnPanic<'_> {
    fn drop(&mut self) {
        if thread::panicking() {
            self.0.iter().for_each(Part::halt);
        }
    }
}

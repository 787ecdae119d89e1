//! Shares counted work among the methods of all open components, and favours those that gain.
//!
//! Each task has a virtual clock that runs while it works, and the earliest goes next. A clock runs
//! slower for a larger component, for a method with a larger share, and for a method that has
//! lately closed much of the gap. It runs faster for one that has lost hope. So no method starves.
//!
//! Work goes out in rounds, which fill each core for about equally long. Nothing here reads the
//! time, so the same seed and number of cores always give the same rounds.

use std::cmp::Ordering;
use std::collections::{BTreeMap, BinaryHeap, VecDeque};

use super::method::{Entry, Method, Progress};
use crate::budgets::scheduling::*;

/// One method on one component.
pub struct Task {
    pub entry: Entry,
    pub component: usize,
    /// Which of the method's copies on the component it is.
    pub copy: u64,
    /// None until its first turn.
    pub method: Option<Box<dyn Method>>,
    /// The tasks in the order in which they were added. It breaks ties.
    rank: u64,
    clock: f64,
    share: f64,
    /// The factor on `share` from its hope and its gains.
    favour: f64,
    work: usize,
    /// About the work of its next step.
    step: usize,
    /// What it has paid in advance for that step.
    prepaid: usize,
    /// The weight that it has gained, with the older gains fading.
    lately: f64,
}

impl Task {
    fn clock_after(&self, work: usize) -> f64 {
        self.clock + work as f64 / WORK_PER_SECOND / (self.share * self.favour)
    }

    /// Its slices double, since most components are closed in the first few.
    fn budget(&self, length: usize) -> usize {
        length.min(self.work.max(self.step).max(SHORTEST_SLICE))
    }
}

/// The task that is due first is the greatest.
impl Ord for Task {
    fn cmp(&self, other: &Self) -> Ordering {
        (other.clock.total_cmp(&self.clock)).then(other.rank.cmp(&self.rank))
    }
}

impl PartialOrd for Task {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Task {
    fn eq(&self, other: &Self) -> bool {
        self.rank == other.rank
    }
}

impl Eq for Task {}

/// A task's part of a round: `budget` on each of `lanes` cores.
pub struct Slice {
    pub task: Task,
    pub budget: usize,
    pub lanes: usize,
}

/// How a slice went.
#[derive(Clone, Copy)]
pub struct Report {
    pub progress: Progress,
    pub work: usize,
    /// The work of the last step, and that of the next if the method has named it.
    pub step: usize,
    pub expected: usize,
    pub hope: f64,
    /// How far it narrowed the gap, and what is left of that.
    pub gain: f64,
    pub gap: f64,
}

#[derive(Default)]
pub struct Scheduler {
    due: BinaryHeap<Task>,
    idle: BTreeMap<usize, Vec<Task>>,
    /// For each method that takes threads: how many tasks are under way, and those that wait.
    threaded: BTreeMap<&'static str, (usize, VecDeque<Task>)>,
    /// The clock of the task that went first in the last round.
    now: f64,
    ranks: u64,
    /// All work so far, and that on the busiest core of each round.
    pub work: usize,
    pub span: usize,
}

impl Scheduler {
    pub fn add(
        &mut self,
        entry: Entry,
        (component, copy): (usize, u64),
        share: f64,
        importance: f64,
    ) {
        self.ranks += 1;
        self.due.push(Task {
            entry,
            component,
            copy,
            method: None,
            rank: self.ranks,
            clock: self.now + entry.delay / share,
            share: share * importance,
            favour: 1.0,
            work: 0,
            step: 0,
            prepaid: 0,
            lately: 0.0,
        });
    }

    pub fn num_due(&self) -> usize {
        self.due.len()
    }

    /// Tells the idle tasks of a component that it has changed.
    pub fn wake(&mut self, component: usize) {
        for task in self.idle.remove(&component).into_iter().flatten() {
            self.queue_now(task);
        }
    }

    fn queue_now(&mut self, mut task: Task) {
        task.clock = task.clock.max(self.now);
        self.due.push(task);
    }

    /// Frees the tasks of the components that need no more work.
    pub fn sweep(&mut self, is_active: impl Fn(usize) -> bool) {
        let all = std::mem::take(&mut self.due).into_iter();
        let (alive, dead): (Vec<_>, Vec<_>) = all.partition(|task| is_active(task.component));
        self.due = alive.into();
        let idle = self.idle.keys().filter(|&&component| !is_active(component));
        (idle.copied().collect::<Vec<_>>().into_iter()).for_each(|component| self.wake(component));
        dead.into_iter().for_each(|task| self.retire(task));
    }

    fn retire(&mut self, task: Task) {
        if let Some((running, waiting)) = self.threaded.get_mut(task.entry.name)
            && task.entry.has_thread
        {
            *running -= usize::from(task.work > 0);
            if let Some(next) = waiting.pop_front() {
                self.queue_now(next);
            }
        }
    }

    /// The earliest task that can work, unless it is due after `clock`.
    fn pop(&mut self, clock: f64, is_active: &impl Fn(usize) -> bool) -> Option<Task> {
        while self.due.peek()?.clock <= clock {
            let task = self.due.pop()?;
            if !is_active(task.component) {
                self.retire(task);
                continue;
            }
            if task.entry.has_thread && task.work == 0 {
                let (running, waiting) = self.threaded.entry(task.entry.name).or_default();
                if *running == MOST_THREADED {
                    waiting.push_back(task);
                    continue;
                }
                *running += 1;
            }
            return Some(task);
        }
        None
    }

    /// The slices of the next round, the longest first. None are left once no method has work.
    pub fn plan(&mut self, cores: usize, is_active: impl Fn(usize) -> bool) -> Vec<Slice> {
        // Easy problems are over before a second thread has started.
        let cores = if self.span < WORK_ALONE { 1 } else { cores };
        let mut length = (self.span / ROUNDS_PER_SPAN).clamp(SHORTEST_SLICE, LONGEST_SLICE);
        let mut slices: Vec<Slice> = Vec::new();
        // The places of those that could use another core.
        let mut parallel: Vec<usize> = Vec::new();
        let mut planned = 0;
        while slices.is_empty() || cores > 1 && planned + length / 4 < cores * length {
            let next_lane =
                |&at: &usize| (slices[at].task.clock_after(slices[at].lanes * length), at);
            let wider = parallel
                .iter()
                .map(next_lane)
                .min_by(|a, b| a.0.total_cmp(&b.0));
            if let Some(task) = self.pop(wider.map_or(f64::INFINITY, |lane| lane.0), &is_active) {
                if task.step > length {
                    length = task.step;
                    planned = (slices.iter().map(|it| it.lanes * it.task.budget(length))).sum();
                }
                planned += task.budget(length);
                if task.entry.is_parallel && task.budget(length) == length {
                    parallel.push(slices.len());
                }
                slices.push(Slice {
                    task,
                    budget: 0,
                    lanes: 1,
                });
            } else if let Some((_, at)) = wider {
                slices[at].lanes += 1;
                planned += length;
            } else {
                break;
            }
        }
        self.now = (slices.first()).map_or(self.now, |first| first.task.clock.max(self.now));
        (slices.iter_mut()).for_each(|slice| slice.budget = slice.task.budget(length));
        slices.sort_by_key(|slice| std::cmp::Reverse((slice.task.step / length, slice.budget)));
        slices
    }

    /// Charges a task for its slice, and queues it again unless it is done.
    pub fn settle(&mut self, mut task: Task, report: Report) {
        let before = (task.work + crate::budgets::TURN) as f64;
        task.lately *= (before / (before + report.work as f64)).powi(4);
        task.lately += report.gain;
        let boost = 1.0 + BOOST_PER_GAP * task.lately / report.gap.max(1.0);
        task.favour = report.hope * boost.min(MOST_BOOST);
        task.clock = task.clock_after(report.work.saturating_sub(task.prepaid) + report.expected);
        task.work += report.work.max(1);
        task.prepaid = report.expected;
        task.step = report.expected.max(report.step);
        self.work += report.work;
        match report.progress {
            Progress::More => self.due.push(task),
            Progress::Idle => self.idle.entry(task.component).or_default().push(task),
            Progress::Done => self.retire(task),
        }
    }
}

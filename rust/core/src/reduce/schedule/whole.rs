//! The turn of a rule that reads the whole instance.

use std::sync::atomic::AtomicBool;
use std::time::Instant;

use super::{Options, Scheduler};
use crate::budgets::REACH;
use crate::budgets::backoff::{WHOLE_SHARE, WHOLE_VERTICES};
use crate::budgets::schedule::SIZE_FLOOR;
use crate::problem::Problem;
use crate::reduce::instance::Instance;
use crate::reduce::lifting::Lifting;
use crate::reduce::rule::{Attempt, Nested};
use crate::reduce::rules::{RULES, relaxation};
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::step::Kind;
use crate::watch::Watch;

impl Scheduler<'_> {
    /// A rule that reads everything runs again once a good part of what it saw is gone. When there
    /// is nothing else to do, less will do, and any change will while its runs have cost little.
    pub(super) fn is_due(&self, rule: usize, idle: bool) -> bool {
        let account = &self.accounts[rule];
        let Some((seen, _)) = account.last_run else {
            return true;
        };
        let removed = seen.saturating_sub(self.instance.num_live());
        let cheap = account.work < self.size / 2 + 4 * SIZE_FLOOR;
        if account.was_idle && self.scratch.stage == 0 && self.instance.num_live() > WHOLE_VERTICES
        {
            return idle
                && self.is_stale(rule)
                && (RULES[rule].has_last_word || removed * WHOLE_SHARE >= seen);
        }
        self.is_stale(rule)
            && if idle {
                cheap || removed * 64 >= seen
            } else {
                removed * 4 >= seen
            }
    }

    /// Whether any step was taken since the last run of `rule`.
    pub(super) fn is_stale(&self, rule: usize) -> bool {
        let last_run = self.accounts[rule].last_run;
        last_run.is_none_or(|(_, version)| version != self.instance.version())
    }

    pub fn run_whole(
        &mut self,
        rule: usize,
        apply: impl FnOnce(&mut Instance, &Snapshot, &mut Scratch, &Watch),
    ) {
        let began = Instant::now();
        let work_before = self.instance.work();
        let version_before = self.instance.version();
        let snapshot = self.take_snapshot();
        let instance = &mut self.instance;
        let pass = instance.num_live() + 2 * instance.num_edges();
        instance.spend(pass);
        self.watch.count(2 * pass);
        if !self.watch.expired() {
            apply(instance, &snapshot, &mut self.scratch, self.watch);
        }
        self.snapshot = Some(snapshot);
        let account = &mut self.accounts[rule];
        account.last_run = Some((instance.num_live(), instance.version()));
        account.was_idle = instance.version() == version_before;
        account.work += instance.work() - work_before;
        account.time += began.elapsed();
    }

    /// The inner runs stay one stage behind this one.
    pub(super) fn run_nested(&mut self, rule: usize, apply: Nested, allowance: usize) {
        let effort = REACH[self.scratch.stage.saturating_sub(1)].effort;
        let is_relaxation = RULES[rule].kinds.contains(&Kind::Relaxed);
        self.run_whole(rule, |instance, snapshot, scratch, watch| {
            let inner = |copy: &Problem, most_work| match is_relaxation {
                true => relaxation::prove(copy, most_work, watch),
                false => try_to_empty(copy, effort, most_work, watch),
            };
            apply(instance, snapshot, scratch, allowance, &inner);
        });
    }
}

fn try_to_empty(problem: &Problem, effort: u8, most_work: usize, watch: &Watch) -> Attempt {
    let options = Options {
        effort,
        without: &["relaxation"],
        most_work: Some(most_work),
        ..Options::default()
    };
    // A watch of its own keeps the progress on the copy from being reported.
    let never = AtomicBool::new(false);
    let watch = &watch.or_until(&never);
    let Ok(mut scheduler) = Scheduler::start(problem, options, watch) else {
        return Attempt::Failed { work: most_work };
    };
    if scheduler.run().is_err() || scheduler.instance.num_live() > 0 {
        let work = if watch.expired() {
            most_work
        } else {
            scheduler.instance.work()
        };
        return Attempt::Failed { work };
    }
    let num_ids = scheduler.instance.num_ids();
    let trail = scheduler.instance.into_trail();
    let sections = [&[], &trail.deleted[..], &[]];
    let lifting = Lifting::new(problem.num_vertices(), num_ids, sections, &trail.undo);
    Attempt::Solved {
        kept: lifting.lift(&[]),
        proof: trail.steps,
    }
}

//! Runs the first rule in the table that has something new to look at, until none has.
//!
//! Timing, budgets and switching off are done here, once for all rules.

mod accounts;
mod agenda;
mod backoff;
mod local;
mod options;
mod screening;
mod whole;

use std::time::{Duration, Instant};

use super::instance::Instance;
use super::rule::{Opening, Scope};
use super::rules::settle::{settle, settle_all};
use super::rules::{RULES, idle, worth};
use super::scratch::Scratch;
use super::snapshot::Snapshot;
use super::step::{Kind, Kinds, Step};
use crate::budgets::reducing_work::SETTLING_PASSES;
use crate::budgets::schedule::SIZE_FLOOR;
use crate::budgets::weighted::SWEEP_SHARE;
use crate::budgets::{BOLDNESS, REACH};
use crate::memory::Need as Room;
use crate::problem::Problem;
use crate::watch::{Interrupted, Watch};
use accounts::Account;
pub use accounts::RuleStats;
use agenda::Agenda;
pub use options::Options;
use screening::Screener;

pub struct Scheduler<'a> {
    pub instance: Instance<'a>,
    pub watch: &'a Watch<'a>,
    scratch: Scratch,
    agenda: Agenda,
    screener: Screener,
    snapshot: Option<Snapshot>,
    accounts: Vec<Account>,
    settling_time: Duration,
    size: usize,
    effort: u8,
    /// No rule gets another turn once the instance has seen this much work.
    most_work: usize,
    /// The live vertices when the local rules last began to look at them all.
    swept_at: usize,
}

impl<'a> Scheduler<'a> {
    /// Gives the rules their opening turns, and runs those that take constant time.
    pub fn start(
        problem: &'a Problem,
        options: Options,
        watch: &'a Watch<'a>,
    ) -> Result<Self, Interrupted> {
        let room = if problem.is_plain() {
            Room::SETTLE
        } else {
            Room::SETTLE_UNEVEN
        };
        watch.make_room(room.of(&problem.graph))?;
        let mut instance = Instance::new(problem);
        for &v in options.deleted {
            instance.log(Step::Given(v));
            instance.delete(v);
        }
        let began = Instant::now();
        worth::prepare(&mut instance);
        let enabled = options.enabled(&instance);
        let mut scheduler = Self {
            size: problem.num_vertices() + 2 * problem.graph.num_edges() + SIZE_FLOOR,
            effort: options.effort,
            most_work: options.most_work.unwrap_or(usize::MAX),
            swept_at: problem.num_vertices(),
            instance,
            watch,
            scratch: Scratch {
                enabled,
                provable: options.provable,
                ..Scratch::default()
            },
            agenda: Agenda::new(RULES.len()),
            screener: Screener::default(),
            snapshot: None,
            accounts: vec![Account::default(); RULES.len()],
            settling_time: Duration::ZERO,
        };
        for (place, rule) in RULES.iter().enumerate() {
            match (rule.opening, rule.scope) {
                _ if !rule.is_among(enabled) || watch.expired() => {}
                (Some(Opening::InBulk(apply)), _) => apply(&mut scheduler.instance, enabled, watch),
                (Some(Opening::If(test)), Scope::Whole(apply)) if test(&scheduler.instance) => {
                    scheduler.make_room()?;
                    scheduler.run_whole(place, apply);
                    scheduler.snapshot = None;
                }
                _ => {}
            }
        }
        if !watch.expired() {
            settle_all(&mut scheduler.instance, &mut scheduler.scratch, watch);
        }
        scheduler.instance.forget_changes();
        scheduler.swept_at = scheduler.instance.num_live();
        let charged: Duration = scheduler.accounts.iter().map(|account| account.time).sum();
        scheduler.settling_time = began.elapsed().saturating_sub(charged);
        scheduler.report();
        watch.count(SETTLING_PASSES * (scheduler.size - SIZE_FLOOR));
        scheduler.make_room()?;
        Ok(scheduler)
    }

    fn make_room(&self) -> Result<(), Interrupted> {
        let (vertices, edges) = (self.instance.num_live(), self.instance.num_edges());
        self.watch.make_room(Room::REDUCE.of_size(vertices, edges))
    }

    /// Says how many of the vertices are gone.
    fn report(&self) {
        let total = self.instance.input.num_vertices();
        let removed = total.saturating_sub(self.instance.num_live());
        self.watch.report(removed as u64, total as u64);
    }

    pub fn enabled(&self) -> Kinds {
        self.scratch.enabled
    }

    /// After an interrupt, the instance is of no further use.
    pub fn run(&mut self) -> Result<(), Interrupted> {
        if let Some(original) = self.instance.renumber(self.watch) {
            self.forget_vertices();
            self.run_rules()?;
            self.forget_vertices();
            self.instance.restore(original);
        } else {
            self.run_rules()?;
        }
        for (place, rule) in RULES.iter().enumerate() {
            if let Scope::Whole(apply) = rule.scope
                && rule.has_last_word
                && rule.is_among(self.enabled())
                && self.instance.num_live() > 0
                && self.is_stale(place)
                && !self.watch.expired()
            {
                self.run_whole(place, apply);
                if self.enabled().has(Kind::Idle) {
                    idle::keep_isolated(&mut self.instance);
                }
            }
        }
        // Out of time, it may not have settled.
        if cfg!(debug_assertions) && !self.watch.expired() {
            self.instance.debug_check();
        }
        self.watch.check()
    }

    /// Drops all that names a vertex by its number.
    fn forget_vertices(&mut self) {
        self.scratch = Scratch {
            enabled: self.scratch.enabled,
            provable: self.scratch.provable,
            level: self.scratch.level,
            stage: self.scratch.stage,
            ..Scratch::default()
        };
        self.agenda = Agenda::new(RULES.len());
        self.screener = Screener::default();
        self.snapshot = None;
    }

    fn run_rules(&mut self) -> Result<(), Interrupted> {
        while self.instance.num_live() > 0
            && self.instance.work() < self.most_work
            && !self.watch.expired()
        {
            self.report();
            self.instance.debug_check();
            self.agenda.collect(&mut self.instance);
            let went_on = (0..RULES.len()).any(|rule| self.try_rule(rule, false))
                || self.sweep_again()
                || self.escalate()
                || (0..RULES.len()).any(|rule| self.try_rule(rule, true))
                || self.reach_further();
            if !went_on {
                break;
            }
        }
        self.watch.check()
    }

    /// A price depends on weights two edges away, further than a change wakes anything. So with
    /// weights, the local rules start afresh while that still pays. So they do for windows.
    fn sweep_again(&mut self) -> bool {
        let num_live = self.instance.num_live();
        let is_local = self.instance.is_unit() && self.scratch.stage == 0;
        if is_local || num_live + self.swept_at / SWEEP_SHARE >= self.swept_at {
            return false;
        }
        self.swept_at = num_live;
        (0..RULES.len()).for_each(|rule| self.agenda.stop(rule));
        true
    }

    /// Goes to the next level of boldness, if there is one.
    fn escalate(&mut self) -> bool {
        if !self.instance.is_cover() || self.scratch.level + 1 == BOLDNESS.len() {
            return false;
        }
        self.scratch.level += 1;
        for v in self.scratch.deferred.drain(..) {
            self.agenda.wake(v);
        }
        for (rule, entry) in RULES.iter().enumerate() {
            if matches!(entry.scope, Scope::Trial(_)) {
                self.agenda.stop(rule);
                self.accounts[rule] = Account {
                    time: self.accounts[rule].time,
                    ..Account::default()
                };
            }
        }
        true
    }

    /// Goes to the next stage, if the effort allows one.
    fn reach_further(&mut self) -> bool {
        let next = REACH.get(self.scratch.stage + 1);
        if next.is_none_or(|reach| reach.effort > self.effort) {
            return false;
        }
        self.scratch.stage += 1;
        self.swept_at = self.instance.num_live();
        for (rule, account) in self.accounts.iter_mut().enumerate() {
            self.agenda.stop(rule);
            (account.work, account.last_run) = (0, None);
        }
        true
    }

    /// Gives `rule` a turn if it is due one. `idle` says that no rule was.
    fn try_rule(&mut self, rule: usize, idle: bool) -> bool {
        let entry = &RULES[rule];
        if !entry.is_among(self.enabled())
            || entry.within.is_some_and(|kind| self.enabled().has(kind))
            || entry.waits() && self.scratch.stage == 0
        {
            return false;
        }
        let Some(allowance) = self.budget(entry).checked_sub(self.accounts[rule].work) else {
            self.agenda.stop(rule);
            return false;
        };
        let allowance = allowance.min(self.most_work.saturating_sub(self.instance.work()));
        match entry.scope {
            Scope::Changed(apply) => self.try_local(rule, apply, false, usize::MAX, allowance),
            Scope::Around(apply) => self.try_local(rule, apply, true, usize::MAX, allowance),
            Scope::Trial(apply) if self.scratch.boldness(&self.instance).trial_work > 0 => {
                self.try_local(rule, apply, false, 1, allowance)
            }
            Scope::Whole(apply) if self.is_due(rule, idle) => {
                self.run_whole(rule, apply);
                self.settle();
                true
            }
            Scope::Nested(apply) if self.is_due(rule, idle) => {
                self.run_nested(rule, apply, allowance);
                self.settle();
                true
            }
            _ => false,
        }
    }

    pub fn settle(&mut self) {
        settle(&mut self.instance, &mut self.scratch, self.watch);
    }

    pub fn take_snapshot(&mut self) -> Snapshot {
        Snapshot::current(&mut self.instance, self.snapshot.take())
    }
}

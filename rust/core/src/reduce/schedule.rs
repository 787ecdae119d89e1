//! Runs the first rule in the table that has something new to look at, until none has.
//!
//! Timing, budgets and switching off are done here, once for all rules.

use std::time::{Duration, Instant};

use super::agenda::Agenda;
use super::effort::LEVELS;
use super::instance::Instance;
use super::leaves::strip_leaves;
use super::rule::{Enabled, Local, Rule, Scope, Screen, Whole, place_of};
use super::rules::{RULES, crown};
use super::scratch::Scratch;
use super::screening::{self, Screener};
use super::settle::{settle, settle_all};
use super::snapshot::Snapshot;
use super::trail::Step;
use crate::graph::Vertex;
use crate::watch::{Interrupted, Watch};

const WORK_BETWEEN_POLLS: usize = 1 << 18;
/// Added to the size of the input when budgets are set, so that small graphs get every rule in full.
const SIZE_FLOOR: usize = 20_000;
/// Budgets, in row entries read for each vertex and row entry of the input.
const BUDGET: usize = 200;
const TRIAL_BUDGET: usize = 2;
const TRIAL_REWARD: usize = 100;
const TRIAL_FLOOR: usize = 500_000;

#[derive(Clone, Copy, Default)]
struct Account {
    work: usize,
    time: Duration,
    /// For a rule that reads the whole instance: the live vertices and the length of the proof
    /// after its last run.
    last_run: Option<(usize, usize)>,
}

pub struct Scheduler<'a> {
    pub instance: Instance<'a>,
    pub watch: &'a Watch<'a>,
    scratch: Scratch,
    agenda: Agenda,
    screener: Screener,
    snapshot: Option<Snapshot<'a>>,
    accounts: Vec<Account>,
    settling_time: Duration,
    size: usize,
}

impl<'a> Scheduler<'a> {
    /// Runs the constant-time rules.
    pub fn start(instance: Instance<'a>, enabled: Enabled, watch: &'a Watch<'a>) -> Self {
        let began = Instant::now();
        let mut scheduler = Self {
            size: instance.input.num_vertices() + 2 * instance.input.num_edges() + SIZE_FLOOR,
            instance,
            watch,
            scratch: Scratch {
                enabled,
                ..Scratch::default()
            },
            agenda: Agenda::new(RULES.len()),
            screener: Screener::default(),
            snapshot: None,
            accounts: vec![Account::default(); RULES.len()],
            settling_time: Duration::ZERO,
        };
        let crown = place_of(Step::Crown);
        if !watch.expired() {
            strip_leaves(&mut scheduler.instance, enabled, watch);
            // Each local rule would try every neighbour of the hubs, and fail.
            if enabled.has(Step::Crown) && scheduler.instance.rests_on_hubs() {
                scheduler.run_whole(crown, crown::apply);
                scheduler.snapshot = None;
            }
            settle_all(&mut scheduler.instance, &mut scheduler.scratch, watch);
        }
        scheduler.instance.forget_changes();
        scheduler.settling_time = began.elapsed() - scheduler.accounts[crown].time;
        scheduler
    }

    /// After an interrupt, the instance is of no further use.
    pub fn run(&mut self) -> Result<(), Interrupted> {
        let Some(original) = self.instance.renumber(self.watch) else {
            return self.run_rules();
        };
        self.forget_vertices();
        self.run_rules()?;
        self.forget_vertices();
        self.instance.restore(original);
        Ok(())
    }

    /// Drops all that names a vertex by its number.
    fn forget_vertices(&mut self) {
        self.scratch = Scratch {
            enabled: self.scratch.enabled,
            level: self.scratch.level,
            ..Scratch::default()
        };
        self.agenda = Agenda::new(RULES.len());
        self.screener = Screener::default();
        self.snapshot = None;
    }

    fn run_rules(&mut self) -> Result<(), Interrupted> {
        while self.instance.num_live() > 0 && !self.watch.expired() {
            let total = self.instance.input.num_vertices();
            let removed = total.saturating_sub(self.instance.num_live());
            self.watch.report(removed as u64, total as u64);
            self.agenda.collect(&mut self.instance);
            let went_on = (0..RULES.len()).any(|rule| self.try_rule(rule, false))
                || self.escalate()
                || (0..RULES.len()).any(|rule| self.try_rule(rule, true));
            if !went_on {
                break;
            }
        }
        self.watch.check()
    }

    /// Goes to the next level of effort, if there is one.
    fn escalate(&mut self) -> bool {
        if self.instance.d > 0 || self.scratch.level + 1 == LEVELS.len() {
            return false;
        }
        self.scratch.level += 1;
        for v in self.scratch.deferred.drain(..) {
            self.agenda.wake(v);
        }
        for (rule, entry) in RULES.iter().enumerate() {
            if matches!(entry.scope, Scope::Trial(_)) {
                self.agenda.stop(rule);
                self.accounts[rule].work = 0;
            }
        }
        true
    }

    /// Gives `rule` a turn if it is due one. `idle` says that no rule was.
    fn try_rule(&mut self, rule: usize, idle: bool) -> bool {
        let entry = &RULES[rule];
        if !self.scratch.enabled.runs(entry) {
            return false;
        }
        let Some(allowance) = self.budget(entry).checked_sub(self.accounts[rule].work) else {
            self.agenda.stop(rule);
            return false;
        };
        match entry.scope {
            Scope::Changed(apply) => self.try_local(rule, apply, false, usize::MAX, allowance),
            Scope::Around(apply) => self.try_local(rule, apply, true, usize::MAX, allowance),
            Scope::Trial(apply) if self.scratch.effort().trial_work > 0 => {
                self.try_local(rule, apply, false, 1, allowance)
            }
            Scope::Whole(apply) if self.is_due(rule, idle) => {
                self.run_whole(rule, apply);
                settle(&mut self.instance, &mut self.scratch, self.watch);
                true
            }
            _ => false,
        }
    }

    /// The work that `rule` may do. Trials earn theirs, by the share of the rest that they removed.
    fn budget(&self, rule: &Rule) -> usize {
        if !matches!(rule.scope, Scope::Trial(_)) {
            return BUDGET * self.size;
        }
        let count = self.instance.trail.counts[rule.steps[0] as usize];
        let removed = count.removed as usize;
        let earned = self.size * removed / (removed + self.instance.num_live()).max(1);
        TRIAL_BUDGET * self.size + TRIAL_FLOOR + TRIAL_REWARD * earned
    }

    /// Works through the vertices now queued for `rule`, or until it has applied `most` times.
    fn try_local(
        &mut self,
        rule: usize,
        apply: Local,
        around: bool,
        mut most: usize,
        allowance: usize,
    ) -> bool {
        let work_before = self.instance.work();
        if around {
            self.agenda.spread(&mut self.instance);
        }
        if !self.agenda.has_started(rule) {
            self.agenda.start(&mut self.instance, rule, around);
        }
        if self.agenda.len(rule) == 0 {
            return false;
        }
        let began = Instant::now();
        let is_large = self.instance.input.num_vertices() >= screening::LEAST_VERTICES;
        let screen = RULES[rule].screen.filter(|_| is_large);
        let mut screened = Vec::new();
        let mut next_poll = work_before + WORK_BETWEEN_POLLS.min(allowance);
        while most > 0 && self.agenda.len(rule) + screened.len() > 0 {
            let next = match screen {
                Some(screen) => self.next_screened(rule, screen, &mut screened),
                None => self.agenda.pop(rule),
            };
            let instance = &mut self.instance;
            instance.spend(1);
            if let Some(v) = next.filter(|&v| instance.is_live(v))
                && (!RULES[rule].folds || instance.can_grow())
                && apply(instance, &mut self.scratch, v)
            {
                settle(instance, &mut self.scratch, self.watch);
                most -= 1;
            }
            if instance.work() > next_poll {
                next_poll = instance.work() + WORK_BETWEEN_POLLS;
                if instance.work() - work_before > allowance || self.watch.expired() {
                    break;
                }
            }
        }
        self.accounts[rule].work += self.instance.work() - work_before;
        self.accounts[rule].time += began.elapsed();
        true
    }

    /// Takes a vertex from `passed`, after screening another batch into it if it is empty.
    fn next_screened(
        &mut self,
        rule: usize,
        screen: Screen,
        passed: &mut Vec<Vertex>,
    ) -> Option<Vertex> {
        if passed.is_empty() {
            passed.extend(std::iter::from_fn(|| self.agenda.pop(rule)).take(screening::BATCH));
            self.screener.filter(
                &self.instance,
                passed,
                screen,
                self.scratch.enabled,
                self.watch,
            );
            passed.reverse();
        }
        passed.pop()
    }

    /// A rule that reads everything runs again once a good part of what it saw is gone. When there
    /// is nothing else to do, less will do, and any change will while its runs have cost little.
    fn is_due(&self, rule: usize, idle: bool) -> bool {
        let account = &self.accounts[rule];
        let Some((seen, _)) = account.last_run else {
            return true;
        };
        let removed = seen.saturating_sub(self.instance.num_live());
        let cheap = account.work < self.size / 2 + 4 * SIZE_FLOOR;
        self.is_stale(rule)
            && if idle {
                cheap || removed * 64 >= seen
            } else {
                removed * 4 >= seen
            }
    }

    /// Whether any step was taken since the last run of `rule`.
    pub fn is_stale(&self, rule: usize) -> bool {
        let last_run = self.accounts[rule].last_run;
        last_run.is_none_or(|(_, version)| version != self.instance.trail.steps.len())
    }

    pub fn run_whole(&mut self, rule: usize, apply: Whole) {
        let began = Instant::now();
        let work_before = self.instance.work();
        let snapshot = self.take_snapshot();
        let instance = &mut self.instance;
        instance.spend(instance.num_live() + 2 * instance.num_edges());
        if !self.watch.expired() {
            apply(instance, &snapshot, &mut self.scratch, self.watch);
        }
        self.snapshot = Some(snapshot);
        let account = &mut self.accounts[rule];
        account.last_run = Some((instance.num_live(), instance.trail.steps.len()));
        account.work += instance.work() - work_before;
        account.time += began.elapsed();
    }

    pub fn settle(&mut self) {
        settle(&mut self.instance, &mut self.scratch, self.watch);
    }

    pub fn take_snapshot(&mut self) -> Snapshot<'a> {
        Snapshot::current(&mut self.instance, self.snapshot.take())
    }

    pub fn charge(&mut self, rule: usize, time: Duration) {
        self.accounts[rule].time += time;
    }

    /// The time of the first run of the constant-time rules, and then each rule's own.
    pub fn times(&self) -> (Duration, impl Iterator<Item = Duration> + '_) {
        let own = self.accounts.iter().map(|account| account.time);
        (self.settling_time, own)
    }
}

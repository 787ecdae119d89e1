//! The turn of a rule that looks at one vertex at a time.

use std::time::Instant;

use super::backoff::class_of;
use super::{Scheduler, screening};
use crate::budgets::backoff::SHORT_QUEUE;
use crate::budgets::schedule::{SCREENED_IN_QUEUE, SCREENED_VERTICES};
use crate::graph::Vertex;
use crate::reduce::rule::{Local, Screen};
use crate::reduce::rules::RULES;
use crate::reduce::rules::settle::settle;
use crate::watch::Pace;

impl Scheduler<'_> {
    /// Works through the vertices now queued for `rule`, or until it has applied `most` times.
    pub(super) fn try_local(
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
        let is_large = match RULES[rule].waits() {
            true => self.agenda.len(rule) >= SCREENED_IN_QUEUE,
            false => self.instance.input.num_vertices() >= SCREENED_VERTICES,
        };
        let screen = RULES[rule].screen.filter(|_| is_large);
        let mut screened = Vec::new();
        let mut pace = Pace::new(self.watch).within(allowance);
        while most > 0 && self.agenda.len(rule) + screened.len() > 0 {
            let next = match screen {
                Some(screen) => self.next_screened(rule, screen, &mut screened),
                None => self.next_in_queue(rule),
            };
            let instance = &mut self.instance;
            instance.spend(1);
            if let Some(v) = next.filter(|&v| instance.is_live(v))
                && (!RULES[rule].folds() || instance.can_grow())
            {
                let class = class_of(instance, v);
                let num_deferred = self.scratch.deferred.len();
                let applied = apply(instance, &mut self.scratch, v);
                let has_found = applied || self.scratch.deferred.len() > num_deferred;
                self.accounts[rule].backoff.record(class, has_found);
                if applied {
                    settle(instance, &mut self.scratch, self.watch);
                    most -= 1;
                    self.report();
                }
            }
            if pace.reach(self.instance.work() - work_before).is_err() {
                break;
            }
        }
        pace.count();
        self.accounts[rule].work += self.instance.work() - work_before;
        self.accounts[rule].time += began.elapsed();
        true
    }

    /// The next vertex that is live, and not skipped. None is skipped from a short queue, so that
    /// a chain of steps, each of which allows the next, is followed to its end.
    fn next_in_queue(&mut self, rule: usize) -> Option<Vertex> {
        let backoff = &mut self.accounts[rule].backoff;
        loop {
            let v = self.agenda.pop(rule)?;
            let may_skip = self.scratch.stage == 0 && self.agenda.len(rule) > SHORT_QUEUE;
            if self.instance.is_live(v) && !(may_skip && backoff.skips(class_of(&self.instance, v)))
            {
                return Some(v);
            }
        }
    }

    /// Takes a vertex from `passed`, after screening another batch into it if it is empty.
    fn next_screened(
        &mut self,
        rule: usize,
        screen: Screen,
        passed: &mut Vec<Vertex>,
    ) -> Option<Vertex> {
        if passed.is_empty() {
            let size = if RULES[rule].waits() {
                screening::SLOW_BATCH
            } else {
                screening::BATCH
            };
            passed.extend(std::iter::from_fn(|| self.next_in_queue(rule)).take(size));
            for &v in passed.iter() {
                self.accounts[rule]
                    .backoff
                    .record(class_of(&self.instance, v), false);
            }
            self.screener
                .filter(&self.instance, passed, screen, &self.scratch, self.watch);
            passed.reverse();
        }
        passed.pop()
    }
}

//! What each rule has spent, what it may spend, and what it has achieved.

use std::time::Duration;

use super::Scheduler;
use super::backoff::Backoff;
use crate::budgets::schedule::{
    RULE_SIZES, TRIAL_DOUBT, TRIAL_FLOOR, TRIAL_REWARD, TRIAL_SIZES, WINDOW_REWARD,
};
use crate::reduce::rule::{Rule, Scope};
use crate::reduce::rules::RULES;

/// How often a rule applied, and the vertices that it removed.
#[derive(Debug, Clone)]
pub struct RuleStats {
    pub name: &'static str,
    pub applied: usize,
    pub removed: usize,
    pub seconds: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Account {
    pub work: usize,
    pub time: Duration,
    /// For a rule that reads the whole instance: the live vertices and the version
    /// after its last run.
    pub last_run: Option<(usize, usize)>,
    /// Whether that run took no step.
    pub was_idle: bool,
    pub backoff: Backoff,
}

impl Scheduler<'_> {
    /// The work that `rule` may do. Trials and windows earn theirs, by the share that they removed.
    pub(super) fn budget(&self, rule: &Rule) -> usize {
        let removed = self.instance.trail().counts[rule.kinds[0] as usize].removed as usize;
        let patience = self.scratch.reach().patience;
        let earned = self.size * removed / (removed + self.instance.num_live()).max(1);
        let doubt = match rule.scope {
            Scope::Trial(_) if removed == 0 => TRIAL_DOUBT,
            Scope::Trial(_) | Scope::Nested(_) => 1,
            _ if rule.waits() && self.scratch.reach().effort == 2 => {
                return RULE_SIZES * self.size + WINDOW_REWARD * earned;
            }
            _ => return RULE_SIZES * self.size * patience,
        };
        (TRIAL_SIZES * self.size / doubt + TRIAL_FLOOR + TRIAL_REWARD * earned) * patience
    }

    pub fn charge(&mut self, rule: usize, time: Duration) {
        self.accounts[rule].time += time;
    }

    /// The constant-time rules are too quick to time one by one. They share the time of their first
    /// run by the vertices that they removed; later runs count for the rule that set them off.
    pub fn stats(&self) -> Vec<RuleStats> {
        let counts = |rule: &Rule| {
            rule.kinds
                .iter()
                .map(|&kind| self.instance.trail().counts[kind as usize])
        };
        let removed =
            |rule: &Rule| counts(rule).map(|count| count.removed).sum::<i32>().max(0) as usize;
        let settled: usize = RULES.iter().filter(|rule| rule.settles).map(removed).sum();
        let row = |(rule, account): (&Rule, &Account)| {
            let applied = counts(rule).map(|count| count.applied as usize).sum();
            let share = (usize::from(rule.settles) * removed(rule)) as f64 / settled.max(1) as f64;
            (rule.is_among(self.enabled()) || applied > 0).then(|| RuleStats {
                name: rule.name,
                applied,
                removed: removed(rule),
                seconds: (account.time + self.settling_time.mul_f64(share)).as_secs_f64(),
            })
        };
        RULES.iter().zip(&self.accounts).filter_map(row).collect()
    }
}

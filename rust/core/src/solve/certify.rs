//! A run with a proof: the search has half of each limit, and the proof has what is left.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use super::bound::{Bound, Evidence};
use super::limits::{Limits, Status};
use super::options::Options;
use super::solver::{Observer, Outcome, SolveError, Solver};
use super::stats::MethodStats;
use crate::budgets::certifying::SEARCHING_SHARE;
use crate::budgets::scheduling::WORK_PER_SECOND;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::proof::{Claim, Files, PROVERS};
use crate::reduce::rule_names;
use crate::watch::{Pace, Watch};

impl Solver {
    /// As [`Self::run`], and writes a proof of the bound that it returns. If that fails, the error
    /// comes with the outcome of the search.
    pub fn prove(
        &mut self,
        files: Files,
        limits: &Limits,
        observer: &dyn Observer,
    ) -> Result<(Outcome, io::Result<()>), SolveError> {
        let (began, mut limits) = (Instant::now(), *limits);
        let mut half = limits;
        (half.time, half.work) = (
            limits.time.map(|all| all / 2),
            limits.work.map(|all| all / 2.0),
        );
        let mut outcome = self.run(&half, observer)?;
        let (was_stopped, is_stopped) = (observer.must_stop(), AtomicBool::new(false));
        let poll = |_, _| {
            is_stopped.fetch_or(!was_stopped && observer.must_stop(), Relaxed);
            false
        };
        let left = limits.time.map(|all| all.saturating_sub(began.elapsed()));
        let watch = &Watch::new(left, Some(&poll)).cut_short_by(&is_stopped);
        limits.work = limits.work.map(|all| all - self.work());
        let job = Certify {
            problem: self.input(),
            deleted: &self.deleted,
            options: &self.search.options,
            limits,
            was_stopped,
        };
        let written = job.run(files, &mut outcome, watch);
        Ok((outcome, written))
    }
}

/// The proof for a search that has ended, whoever ran it.
pub struct Certify<'a> {
    /// What the search was given.
    pub problem: &'a Problem,
    /// Likewise.
    pub deleted: &'a [Vertex],
    /// The rules and methods that are off here are off in the proof.
    pub options: &'a Options,
    /// Its work is what the search has left. The watch has the time.
    pub limits: Limits,
    /// Whether the caller stopped the search. Then only the rules and a packing are proved.
    pub was_stopped: bool,
}

impl Certify<'_> {
    /// Writes `files`, and gives `outcome` the bound that they prove in place of its own.
    pub fn run(&self, files: Files, outcome: &mut Outcome, watch: &Watch) -> io::Result<()> {
        let (began, total) = (Instant::now(), self.problem.total_weight());
        let (options, limits) = (self.options, &self.limits);
        let all_rules = || rule_names().map(|rule| rule.0).collect();
        let mut only: Vec<&str> = options.rules.clone().unwrap_or_else(all_rules);
        only.extend(
            PROVERS
                .iter()
                .filter(|row| options.runs(row.1))
                .map(|row| row.0),
        );
        let claim = Claim {
            problem: self.problem,
            deleted: self.deleted,
            kept: &outcome.kept,
            goal: total - self.enough(outcome, total, watch),
            only: Some(&only),
        };
        // The provers search in memory, and need the rest of the time to write.
        let reserve = watch.left().map(|left| left.mul_f64(1.0 - SEARCHING_SHARE));
        let has_time = || reserve.is_none() || watch.left() > reserve;
        let mut go_on = has_time;
        let work = limits
            .work
            .map_or(usize::MAX, |left| (left * WORK_PER_SECOND) as usize);
        let pace = &mut Pace::new(watch).within(work).asking(&mut go_on);
        if self.was_stopped || work == 0 {
            pace.stop();
        }
        let bound = total - files.prove(claim, watch, pace)?;
        outcome.bound = Bound {
            weight: bound,
            method: "proof",
            evidence: Evidence::Proof,
        };
        let was_cut_short = matches!(outcome.status, Status::Time | Status::Work | Status::Memory);
        outcome.status = match limits.met_by(outcome.weight, bound, total) {
            Some(status) => status,
            None if self.was_stopped => Status::Stopped,
            None if watch.ran_short() => Status::Memory,
            None if !has_time() => Status::Time,
            None if pace.spent() >= work => Status::Work,
            None if was_cut_short && !watch.expired() => outcome.status,
            None => Status::Stopped,
        };
        outcome.stats.push(MethodStats {
            name: "proof",
            seconds: began.elapsed().as_secs_f64(),
            work: pace.spent() as f64 / WORK_PER_SECOND,
            bounds: 1,
            ..MethodStats::default()
        });
        Ok(())
    }

    /// The weakest bound that meets the limits. Without a limit on time or work, no better one is
    /// sought than the search has found, since its solution may be no optimum.
    fn enough(&self, outcome: &Outcome, total: Weight, watch: &Watch) -> Weight {
        let is_limited = watch.left().is_some() || self.limits.work.is_some();
        let gains = (self.problem.graph.vertices()).map(|v| self.problem.weight(v).max(0));
        let mut weak = 1 + gains.sum::<Weight>();
        let mut enough = outcome.weight;
        while weak - enough > 1 {
            let middle = enough + (weak - enough) / 2;
            match self.limits.met_by(outcome.weight, middle, total) {
                Some(_) => enough = middle,
                None => weak = middle,
            }
        }
        match is_limited {
            true => enough,
            false => enough.max(outcome.bound.weight),
        }
    }
}

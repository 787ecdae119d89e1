//! Runs of the solver with chosen methods, for the tests.

use super::method::Entry;
use super::methods::METHODS;
use super::{Limits, MethodStats, Options, Outcome, Solver};
use crate::problem::Problem;

/// With these methods and no rules, on one core.
pub fn options_with(entries: impl IntoIterator<Item = Entry>) -> Options {
    Options {
        methods: entries.into_iter().map(|entry| (entry, 1.0)).collect(),
        rules: Some(Vec::new()),
        threads: Some(1),
        ..Options::default()
    }
}

pub fn only(names: &[&str]) -> Options {
    let named = METHODS.iter().filter(|entry| names.contains(&entry.name));
    options_with(named.copied())
}

pub fn work(units: f64) -> Limits {
    Limits {
        work: Some(units),
        ..Limits::default()
    }
}

/// Also checks that the outcome is a solution of the weight that it claims.
pub fn run(problem: &Problem, options: Options, limits: Limits) -> Outcome {
    let mut solver = Solver::new(problem.clone(), options).unwrap();
    let outcome = solver.run(&limits, &()).unwrap();
    assert!(problem.is_solution(&outcome.kept), "{problem:?}");
    assert_eq!(problem.worth(&outcome.kept), outcome.weight, "{problem:?}");
    outcome
}

pub fn stats_of(outcome: &Outcome, name: &str) -> MethodStats {
    let row = outcome.stats.iter().find(|row| row.name == name);
    row.cloned().unwrap_or_default()
}

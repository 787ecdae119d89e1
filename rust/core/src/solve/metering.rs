//! The work of the rules, in the units of the solver.

use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use crate::budgets::reducing_work::{CACHED_VERTICES, FACTOR, LARGE_FACTOR};
use crate::problem::Problem;
use crate::watch::Watch;

/// Runs `rules` on `problem` for at most `limit`, and also returns their work.
///
/// About once a millisecond, `go_on` is told the work so far and the vertices removed. If it says
/// no, the rules end as they would at a time limit.
pub fn metered<T>(
    problem: &Problem,
    (watch, limit): (&Watch, Option<Duration>),
    go_on: impl FnMut(usize, usize) -> bool + Send,
    rules: impl FnOnce(&Watch) -> T,
) -> (T, usize) {
    let factor = [FACTOR, LARGE_FACTOR][usize::from(problem.num_vertices() > CACHED_VERTICES)];
    let state = Mutex::new((0, go_on));
    let meter = |work: usize, removed: u64| {
        let (total, go_on) = &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
        *total += factor * work;
        go_on(*total, removed as usize)
    };
    let result = rules(&watch.metered(limit, &meter));
    (
        result,
        state.into_inner().unwrap_or_else(PoisonError::into_inner).0,
    )
}

//! The solver.

use std::ffi::c_void;
use std::ptr::null;

use starcrown_core::{Observer, Solver, Status, Weight};

use crate::arguments::{self, array, optional, pointer, write_flags};
use crate::error::{Code, Failure, guard};
use crate::problem::{ProblemHandle, problem_at};
use crate::settings::{Context, SearchSettings, Stopper, starcrown_search_defaults};

/// Why a search ended.
#[repr(C)]
pub enum Ending {
    Optimal = 0,
    Gap = 1,
    /// The solution meets the target, or the bound shows that none does.
    Target = 2,
    Time = 3,
    Work = 4,
    Memory = 5,
    /// By the callback, or because no method that is switched on has anything left to try.
    Stopped = 6,
}

impl From<Status> for Ending {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal => Self::Optimal,
            Status::Gap => Self::Gap,
            Status::Target => Self::Target,
            Status::Time => Self::Time,
            Status::Work => Self::Work,
            Status::Memory => Self::Memory,
            Status::Stopped => Self::Stopped,
        }
    }
}

#[repr(C)]
pub struct Report {
    /// The weight that the solution deletes. Without weights, its size.
    pub weight: i64,
    /// No solution deletes less.
    pub lower_bound: i64,
    pub status: Ending,
}

/// Hears of each better solution. The flags last only until it returns.
pub type Improved = Option<
    unsafe extern "C" fn(context: *mut c_void, solution: *const u8, weight: i64, lower_bound: i64),
>;

/// Start from `starcrown_solve_defaults`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SolveSettings {
    pub search: SearchSettings,
    /// The vertices that the solution must delete, in any order.
    pub deleted: *const u32,
    pub num_deleted: usize,
    /// The flags of a solution to improve on, or null.
    pub start: *const u8,
    /// Stops once a solution deletes at most this, or the lower bound exceeds it. The default of
    /// `INT64_MIN` stands for none.
    pub target: i64,
    pub improved: Improved,
}

#[unsafe(no_mangle)]
pub extern "C" fn starcrown_solve_defaults() -> SolveSettings {
    SolveSettings {
        search: starcrown_search_defaults(),
        deleted: null(),
        num_deleted: 0,
        start: null(),
        target: i64::MIN,
        improved: None,
    }
}

struct Callbacks {
    stopper: Stopper,
    improved: Improved,
    context: Context,
    total: Weight,
}

impl Callbacks {
    /// It fits, since a problem's weights add up to less than 2^62.
    fn deleted(&self, kept: Weight) -> i64 {
        (self.total - kept) as i64
    }
}

impl Observer for Callbacks {
    fn must_stop(&self) -> bool {
        self.stopper.must_stop()
    }

    fn follows(&self) -> bool {
        self.improved.is_some()
    }

    fn improved(&self, kept: &[bool], weight: Weight, bound: Weight) {
        if let Some(improved) = self.improved {
            let flags: Vec<u8> = kept.iter().map(|&kept| (!kept).into()).collect();
            let (weight, bound) = (self.deleted(weight), self.deleted(bound));
            // SAFETY: the caller gave the function and its context together.
            unsafe { improved(self.context.0, flags.as_ptr(), weight, bound) };
        }
    }
}

/// Reduces, searches and lifts, and checks the solution. `options` may be null.
///
/// `solution` gets a flag for each vertex. At a limit it is the best so far, which is no error.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_solve(
    problem: *const ProblemHandle,
    options: *const SolveSettings,
    solution: *mut u8,
    result: *mut Report,
) -> Code {
    guard(|| {
        let problem = unsafe { problem_at(problem) }?;
        let given = unsafe { optional("options", options, starcrown_solve_defaults()) }?;
        let (n, total, search) = (problem.num_vertices(), problem.total_weight(), given.search);
        let (solution, result) = (array("solution", solution, n)?, pointer("result", result)?);
        let deleted =
            unsafe { arguments::vertices("deleted", given.deleted, given.num_deleted, n) }?;
        let mut limits = search.limits()?;
        limits.target = (given.target != i64::MIN).then(|| total - Weight::from(given.target));
        let solver = Solver::new(problem.clone(), unsafe { search.options() }?)?;
        let mut solver = solver.deleting(deleted.clone())?;
        if !given.start.is_null() {
            solver = solver.starting_from(&unsafe { arguments::kept("start", given.start, n) }?)?;
        }
        let callbacks = Callbacks {
            stopper: Stopper::new(search.stop, search.context),
            improved: given.improved,
            context: Context(search.context),
            total,
        };
        let outcome = solver.run(&limits, &callbacks)?;
        let kept = &outcome.kept;
        if !problem.is_solution(kept) || deleted.iter().any(|&v| kept[v as usize]) {
            let cause = "the solver's set is not a solution";
            return Err(Failure(Code::InternalError, cause.into()));
        }
        let report = Report {
            weight: callbacks.deleted(problem.worth(kept)),
            lower_bound: callbacks.deleted(outcome.bound.weight),
            status: outcome.status.into(),
        };
        unsafe { write_flags(solution, kept.iter().map(|kept| !kept)) };
        unsafe { result.write(report) };
        Ok(())
    })
}

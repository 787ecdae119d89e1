//! Reducing, and lifting.

use std::ffi::{c_char, c_void};
use std::ptr::null;
use std::sync::Arc;

use starcrown_core::reduce::rule_names;
use starcrown_core::{Lifting, Problem, ProblemError, ReduceOptions, Watch, Weight};

use crate::arguments::{self, array, hand_over, optional, reference, slice, text, write_flags};
use crate::error::{Code, Failure, Result, bad_argument, guard};
use crate::problem::{ProblemHandle, problem_at};
use crate::settings::{Stop, Stopper, seconds};

/// A smaller problem, and the way back to its input. It does not need the input to stay.
pub struct KernelHandle {
    problem: ProblemHandle,
    offset: i64,
    lifting: Arc<Lifting>,
    num_input_vertices: usize,
}

/// Start from `starcrown_reduce_defaults`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct ReduceSettings {
    /// From 0 to 3, and 1 by default. 0 leaves out the rules that try steps out or search, and is
    /// for the nodes of a search.
    pub effort: u32,
    /// Leaves out the rules that fold, so that each vertex of the kernel is one of the input.
    pub induced: bool,
    /// The vertices that the solution must delete, in any order.
    pub deleted: *const u32,
    pub num_deleted: usize,
    /// The names of rules that must not run.
    pub without: *const *const c_char,
    pub num_without: usize,
    /// In seconds, and infinite by default. After it, the kernel is the one reached by then.
    pub time_limit: f64,
    pub stop: Stop,
    /// Is passed to `stop`.
    pub context: *mut c_void,
}

#[unsafe(no_mangle)]
pub extern "C" fn starcrown_reduce_defaults() -> ReduceSettings {
    ReduceSettings {
        effort: 1,
        induced: false,
        deleted: null(),
        num_deleted: 0,
        without: null(),
        num_without: 0,
        time_limit: f64::INFINITY,
        stop: None,
        context: std::ptr::null_mut(),
    }
}

impl ReduceSettings {
    unsafe fn rules_left_out(&self) -> Result<Vec<&str>> {
        let mut names = match self.effort {
            0 => ReduceOptions::quick().without.to_vec(),
            1..=3 => Vec::new(),
            _ => return Err(bad_argument("effort must be from 0 to 3")),
        };
        for &name in unsafe { slice("without", self.without, self.num_without) }? {
            let name = unsafe { text("the name of a rule", name) }?;
            if rule_names().all(|(known, _)| known != name) {
                let known: Vec<_> = rule_names().map(|(known, _)| known).collect();
                let cause = format!("{name:?} is none of the rules: {}", known.join(", "));
                return Err(bad_argument(cause));
            }
            names.push(name);
        }
        Ok(names)
    }
}

/// `shrink` gives the smaller problem, its offset and the way back.
unsafe fn make_kernel(
    problem: *const ProblemHandle,
    settings: *const ReduceSettings,
    shrink: impl FnOnce(&Problem, ReduceOptions, &Watch) -> Result<(Problem, Weight, Arc<Lifting>)>,
) -> Result<KernelHandle> {
    let input = unsafe { problem_at(problem) }?;
    let given = unsafe { optional("options", settings, starcrown_reduce_defaults()) }?;
    let n = input.num_vertices();
    let deleted = unsafe { arguments::vertices("deleted", given.deleted, given.num_deleted, n) }?;
    let options = ReduceOptions {
        deleted: &deleted,
        induced: given.induced,
        effort: given.effort as u8,
        without: &unsafe { given.rules_left_out() }?,
        ..ReduceOptions::default()
    };
    input.validate()?;
    input.validate_deleted(&deleted)?;
    let (smaller, offset, lifting) = Stopper::new(given.stop, given.context)
        .watching(seconds(given.time_limit)?, |watch| {
            shrink(input, options, watch)
        })?;
    Ok(KernelHandle {
        problem: ProblemHandle::new(smaller)?,
        offset: offset.try_into().map_err(|_| ProblemError::HugeWeights)?,
        lifting,
        num_input_vertices: n,
    })
}

/// Reduces a problem, for a search that knows a capacity for each vertex. `options` may be null.
///
/// Where all capacities are 0, so are those of the kernel. It has weights only if the input has.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_reduce(
    problem: *const ProblemHandle,
    options: *const ReduceSettings,
    out: *mut *mut KernelHandle,
) -> Code {
    let shrink = |input: &Problem, options: ReduceOptions, watch: &Watch| {
        let found = starcrown_core::reduce(input, options, watch)?;
        let offset = input.total_weight() - found.gain - found.problem.total_weight();
        Ok((found.problem, offset, found.lifting.into()))
    };
    guard(|| unsafe { hand_over(out, || make_kernel(problem, options, shrink)) })
}

/// The same, for a solver that knows only one `d`. If the input has one, so has the kernel: helper
/// vertices take the place of lower capacities.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_kernelize(
    problem: *const ProblemHandle,
    options: *const ReduceSettings,
    out: *mut *mut KernelHandle,
) -> Code {
    let shrink = |input: &Problem, options: ReduceOptions, watch: &Watch| {
        let found = starcrown_core::kernelize(input, options, watch)?;
        Ok((found.problem, found.offset, found.lifting))
    };
    guard(|| unsafe { hand_over(out, || make_kernel(problem, options, shrink)) })
}

/// What is left to solve, or null for null. It belongs to the kernel, so do not free it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_kernel_problem(
    kernel: *const KernelHandle,
) -> *const ProblemHandle {
    unsafe { reference("kernel", kernel) }.map_or(null(), |kernel| &kernel.problem)
}

/// The least weight that the input must delete, less the least that the kernel must. 0 for null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_kernel_offset(kernel: *const KernelHandle) -> i64 {
    unsafe { reference("kernel", kernel) }.map_or(0, |kernel| kernel.offset)
}

/// For each vertex of an `induced` kernel, the vertex of the input that it is. Null for null.
///
/// In another kernel a vertex may stand for several, and a new one has a higher number than any
/// of the input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_kernel_vertices(kernel: *const KernelHandle) -> *const u32 {
    unsafe { reference("kernel", kernel) }.map_or(null(), |kernel| kernel.lifting.ids().as_ptr())
}

/// Turns a solution of the kernel into one of the input, which weighs at most the offset more.
///
/// `solution` has a flag for each vertex of the kernel, and `lifted` gets one for each of the
/// input. They may be the same array.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_kernel_lift(
    kernel: *const KernelHandle,
    solution: *const u8,
    lifted: *mut u8,
) -> Code {
    guard(|| {
        let kernel = unsafe { reference("kernel", kernel) }?;
        let problem = &kernel.problem.problem;
        let kept = unsafe { arguments::kept("solution", solution, problem.num_vertices()) }?;
        let lifted = array("lifted", lifted, kernel.num_input_vertices)?;
        if !problem.is_solution(&kept) {
            let cause = "these flags are not a solution of the kernel";
            return Err(Failure(Code::NotASolution, cause.into()));
        }
        let kept = kernel.lifting.lift(&kept);
        unsafe { write_flags(lifted, kept.iter().map(|kept| !kept)) };
        Ok(())
    })
}

/// Null is allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn starcrown_kernel_free(kernel: *mut KernelHandle) {
    unsafe { arguments::free(kernel) }
}

//! The reduction engine: from a problem to a smaller one, its proof and the way back.
//!
//! [`reduce`] is for a search, which may call it on any subproblem. [`kernelize`] is for a caller:
//! it goes on to export the result, with the proof and a bound on its size.

mod export;
mod instance;
mod kernel;
mod lifting;
mod packing;
mod replay;
mod rule;
mod rules;
mod schedule;
mod scratch;
mod size_bound;
mod snapshot;
mod step;
#[cfg(test)]
mod tests;
mod trail;

pub use kernel::{Kernel, kernelize};
pub use lifting::{LiftError, Lifting, lift};
pub use packing::{StarPacking, star_packing};
pub(crate) use replay::replay;
pub use rules::lp::fractional_matching;
pub use rules::rule_names;
pub use schedule::{Options, RuleStats};

use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::watch::{Interrupted, Watch};
use schedule::Scheduler;

/// A smaller problem, with a capacity for each vertex, and the way back.
pub struct Reduced {
    pub problem: Problem,
    /// The most weight that the input can keep, less the most that `problem` can.
    pub gain: Weight,
    pub lifting: Lifting,
    /// If it is induced, some optimum of the input deletes these vertices.
    pub deleted: Vec<Vertex>,
}

/// The steps of [`reduce`], for a proof.
pub(crate) fn steps(
    problem: &Problem,
    options: Options,
    watch: &Watch,
) -> Result<Vec<u32>, Interrupted> {
    let mut scheduler = Scheduler::start(problem, options, watch)?;
    scheduler.run()?;
    Ok(scheduler.instance.into_trail().steps)
}

/// Runs the rules until none applies, or until the deadline of `watch`.
pub fn reduce(problem: &Problem, options: Options, watch: &Watch) -> Result<Reduced, Interrupted> {
    let mut scheduler = Scheduler::start(problem, options, watch)?;
    scheduler.run()?;
    let core = scheduler.take_snapshot();
    let instance = &scheduler.instance;
    let (num_ids, trail) = (instance.num_ids(), instance.trail());
    let smaller = export::as_given(instance, core.problem, &core.ids);
    let sections = [&core.ids[..], &trail.deleted, &[]];
    Ok(Reduced {
        lifting: Lifting::new(problem.num_vertices(), num_ids, sections, &trail.undo),
        gain: problem.total_weight() - instance.offset() - smaller.total_weight(),
        problem: smaller,
        deleted: trail.deleted.clone(),
    })
}

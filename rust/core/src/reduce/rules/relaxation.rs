//! Relaxation rule: solve a component in which some solution meets the bound of the linear program.
//!
//! No solution keeps more than the bound, so that one is an optimum of the component. The
//! multipliers of the program are the proof.

use super::components::{self, Sizes};
use crate::lp;
use crate::problem::Problem;
use crate::reduce::instance::Instance;
use crate::reduce::rule::{Attempt, Engine};
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::step::{Proved, Step};
use crate::watch::{Pace, Stopped, Watch};

pub fn apply(
    instance: &mut Instance,
    snapshot: &Snapshot,
    scratch: &mut Scratch,
    work: usize,
    engine: Engine,
) {
    let sizes = Sizes {
        vertices: scratch.reach().relaxed_vertices,
        mean_degree: usize::MAX,
    };
    components::solve(instance, snapshot, scratch, (sizes, work), engine, step);
}

/// The engine of this rule.
pub fn prove(problem: &Problem, most_work: usize, watch: &Watch) -> Attempt {
    let pace = &mut Pace::new(watch).within(most_work);
    match lp::close_gap(problem, pace) {
        Ok(Some((kept, proof))) => Attempt::Solved { kept, proof },
        Ok(None) => Attempt::Failed { work: pace.spent() },
        Err(Stopped) => Attempt::Failed { work: most_work },
    }
}

fn step(proved: Proved) -> Step {
    Step::Relaxed(proved)
}

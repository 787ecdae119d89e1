//! One optimum of a part, or of a part whose ties are broken on purpose.
//!
//! Most parts are small or reduce to nothing, and are solved here at once. The caller's engine
//! gets the others.

use super::part::Part;
use crate::budgets::TURN;
use crate::exact::branch;
use crate::graph::Vertex;
use crate::problem::{MOST_WEIGHT, Problem, Weight};
use crate::reduce::{Options, reduce};
use crate::watch::{Pace, Watch};

/// The most vertices for which branching alone is tried before the rules.
const TINY: usize = 24;
const BRANCHING_WORK: usize = 16 * TURN;

/// From a problem, a solution of it and perhaps a budget of work, to a proved optimum.
pub type Engine<'a> =
    &'a mut dyn FnMut(&Problem, &[bool], Option<f64>) -> Result<Vec<bool>, Unfinished>;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Unfinished {
    /// A limit was reached.
    Stopped,
    /// Only the budget that the engine was given ran out.
    OverBudget,
    /// An answer is no solution, or contradicts one that was called optimal.
    Contradiction,
}

pub struct Exact<'a> {
    pub engine: Engine<'a>,
    pub watch: &'a Watch<'a>,
}

impl Exact<'_> {
    /// `start` is a solution, and is the answer unless there is a better one.
    pub(super) fn optimum(
        &mut self,
        problem: &Problem,
        start: &[bool],
        budget: Option<f64>,
    ) -> Result<Vec<bool>, Unfinished> {
        if self.watch.expired() || headroom(problem) == 0 {
            return Err(Unfinished::Stopped);
        }
        let found = self.at_once(problem);
        let kept = found.map_or_else(|| (self.engine)(problem, start, budget), Ok)?;
        if !problem.is_solution(&kept) || problem.worth(&kept) < problem.worth(start) {
            return Err(Unfinished::Contradiction);
        }
        let is_better = problem.worth(&kept) > problem.worth(start);
        Ok(if is_better { kept } else { start.to_vec() })
    }

    /// The optimum of `part` that differs from its own, which must be one, at the most of the first
    /// few `vertices`. Also says how many those are: all, unless the weights would overflow.
    ///
    /// The weights are multiplied by one more than that number, so that the bonus of 1 for each
    /// change cannot make up for any loss.
    pub(super) fn farthest_optimum(
        &mut self,
        part: &Part,
        vertices: &[Vertex],
        budget: Option<f64>,
    ) -> Result<(Vec<bool>, usize), Unfinished> {
        let problem = &part.problem;
        let count = (headroom(problem) / 2 - 1).clamp(0, vertices.len() as Weight) as usize;
        if count == 0 {
            return Err(Unfinished::Stopped);
        }
        let scaled = |v| problem.weight(v) * (count as Weight + 1);
        let mut weights: Vec<Weight> = problem.graph.vertices().map(scaled).collect();
        for &v in &vertices[..count] {
            weights[v as usize] += if part.kept[v as usize] { -1 } else { 1 };
        }
        let tilted = Problem {
            weights: Some(weights),
            ..problem.clone()
        };
        let other = self.optimum(&tilted, &part.kept, budget)?;
        if problem.worth(&other) != problem.worth(&part.kept) {
            return Err(Unfinished::Contradiction);
        }
        Ok((other, count))
    }

    /// An optimum, if the rules and a little branching find one.
    pub(super) fn at_once(&self, problem: &Problem) -> Option<Vec<bool>> {
        if headroom(problem) == 0 {
            return None;
        }
        let pace = &mut Pace::new(self.watch).within(BRANCHING_WORK);
        let mut by_branching = |problem: &Problem| {
            let outcome = branch(problem, Weight::MIN / 4, pace);
            outcome.kept.filter(|_| outcome.finished)
        };
        let has_no_loss =
            |problem: &Problem| problem.graph.vertices().all(|v| problem.weight(v) > 0);
        if problem.num_vertices() <= TINY && has_no_loss(problem) {
            return by_branching(problem);
        }
        let reduced = reduce(problem, Options::default(), self.watch).ok()?;
        let mut kept = vec![false; reduced.problem.num_vertices()];
        for (members, component) in reduced.problem.components() {
            for (v, is_kept) in members.into_iter().zip(by_branching(&component)?) {
                kept[v as usize] = is_kept;
            }
        }
        Some(reduced.lifting.lift(&kept))
    }
}

/// The largest factor by which the weights of `problem` may be multiplied.
fn headroom(problem: &Problem) -> Weight {
    let total: Weight = problem
        .graph
        .vertices()
        .map(|v| problem.weight(v).abs())
        .sum();
    MOST_WEIGHT / (problem.pinned.len() as Weight + 1) / total.max(1)
}

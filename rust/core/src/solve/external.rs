//! The port for outside engines: take a task, offer a solution, claim a bound.
//!
//! It is used between two steps of the solver. A component keeps its number for the whole run, so
//! an answer may come late.

use std::sync::Arc;

use super::bound::{Bound, Contradiction, Evidence};
use super::component::Site;
use super::solver::Solver;
use crate::graph::Vertex;
use crate::lp::Certificate;
use crate::problem::{Problem, Weight};

/// A component, as it stands.
pub struct Task<'a> {
    pub problem: &'a Problem,
    /// For a component of the first kernel, the number there of each of its vertices.
    pub vertices: &'a [Vertex],
    pub kept: Arc<Vec<bool>>,
    /// Only a solution that keeps more than this is of any use.
    pub cutoff: Weight,
    pub bound: Bound,
    pub is_open: bool,
    /// The multipliers that its bound, or the fixing of its vertices, rests on.
    pub certificate: Option<&'a Certificate>,
}

#[doc(hidden)]
impl Solver {
    /// The components that are left to solve, the smallest first.
    pub fn open_components(&self) -> Vec<usize> {
        let views = &self.search.views;
        let is_left = |&id: &usize| Site::MAIN.contains(&views[id].site);
        let mut open: Vec<_> = (views
            .ids()
            .filter(is_left)
            .filter(|&id| views.is_active(id)))
        .collect();
        open.sort_by_key(|&id| views[id].vertices.len());
        open
    }

    /// The components that have a [`Task::certificate`].
    pub fn certified_components(&self) -> Vec<usize> {
        let all = self.search.views.ids();
        all.filter(|&id| self.certificate(id).is_some()).collect()
    }

    fn certificate(&self, id: usize) -> Option<&Certificate> {
        let component = &self.search.views[id];
        let counts = component.bound.evidence == Evidence::Multipliers || component.is_replaced();
        component.certificate.as_deref().filter(|_| counts)
    }

    /// None if there is no such component.
    pub fn task(&self, id: usize) -> Option<Task<'_>> {
        let views = &self.search.views;
        (views.ids().contains(&id) && views[id].site != Site::Input).then(|| Task {
            problem: &views[id].problem,
            vertices: &views[id].vertices,
            kept: views[id].best.kept.clone(),
            cutoff: views.cutoff(id),
            bound: views[id].bound,
            is_open: views.is_active(id),
            certificate: self.certificate(id),
        })
    }

    /// Takes what is better in `kept`. Returns whether it is a solution of the component.
    pub fn offer(
        &mut self,
        id: usize,
        kept: &[bool],
        engine: &'static str,
    ) -> Result<bool, Contradiction> {
        let is_solution = (self.task(id)).is_some_and(|task| task.problem.is_solution(kept));
        if is_solution {
            (self.search).credit(id, engine, |search| {
                search.views.offer(id, kept)?;
                search.views.pass_down(id)
            })?;
        }
        Ok(is_solution)
    }

    /// Believes that no solution of the component keeps more than `weight`, until one does.
    pub fn claim(
        &mut self,
        id: usize,
        weight: Weight,
        engine: &'static str,
    ) -> Result<(), Contradiction> {
        let bound = Bound {
            // Anything lower is as wrong, and could overflow a sum.
            weight: weight.max(Weight::MIN / 4),
            method: engine,
            evidence: Evidence::Claim,
        };
        if self.task(id).is_some() {
            (self.search).credit(id, engine, |search| search.views.tighten(id, bound))?;
        }
        Ok(())
    }

    /// Adds to the seconds in the statistics of an engine.
    pub fn charge(&mut self, engine: &'static str, seconds: f64) {
        self.search.stats.of(engine).seconds += seconds;
    }

    /// Leaves this many cores to an engine from now on, but keeps at least one.
    pub fn lend(&mut self, cores: usize) {
        self.lent = cores;
    }
}

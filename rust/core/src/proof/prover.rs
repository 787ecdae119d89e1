//! What bounds a component. A prover searches in memory, and only the best one writes.

use super::component::Scope;
use crate::problem::Weight;
use crate::veripb::Id;
use crate::watch::Pace;

pub enum Progress {
    More,
    Exhausted,
    /// Its bound is the optimum, even if that is below the target.
    Optimal,
}

pub trait Prover {
    /// Does about `work`, unless it reaches the target or `pace` stops it first.
    fn advance(&mut self, work: usize, pace: &mut Pace) -> Progress;

    /// The least weight that a solution deletes in the component.
    fn bound(&self) -> Weight;

    /// Derives [`Scope::claim`] of that bound, which is positive. All else must expire.
    fn write(&self, scope: &mut Scope) -> Id;
}

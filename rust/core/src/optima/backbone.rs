//! The vertices on which all optima agree.
//!
//! Asking of each vertex whether it can change would take a solve for each. Instead, each round
//! asks for the optimum that changes the most of the vertices that no optimum has changed yet. That
//! settles many at once, and the swaps around it settle more. A round that changes none proves that
//! none can change.

use super::part::{Fixings, Part};
use super::solving::{Exact, Unfinished};
use super::swaps::swaps;
use crate::graph::Vertex;

/// Sets `varies` for the vertices that some optimum keeps and another deletes. `part.kept` must be
/// an optimum. If the work is unfinished, what is set by then is true, and more may be.
pub fn mark_varying(part: &Part, varies: &mut [bool], exact: &mut Exact) -> Result<(), Unfinished> {
    let mut open: Vec<Vertex> = part.unpinned().collect();
    let mut optimum = part.kept.clone();
    loop {
        for v in swaps(&part.problem, &optimum).flatten() {
            varies[v as usize] = true;
        }
        open.retain(|&v| !varies[v as usize]);
        if open.is_empty() {
            return Ok(());
        }
        let asked;
        (optimum, asked) = exact.farthest_optimum(part, &open)?;
        if optimum == part.kept {
            open.drain(..asked);
        }
        for (flag, (new, old)) in varies.iter_mut().zip(optimum.iter().zip(&part.kept)) {
            *flag |= new != old;
        }
    }
}

/// The fate of each vertex that does not vary.
pub fn fixings(part: &Part, varies: &[bool]) -> Box<Fixings> {
    let both = part.kept.iter().zip(varies);
    both.map(|(&kept, &varies)| (!varies).then_some(kept))
        .collect()
}

//! The vertices on which all optima agree.
//!
//! Asking of each vertex whether it can change takes a solve for each. So first, each *round* asks
//! for the optimum that changes the most of the vertices that no optimum has changed yet. That
//! settles many at once, and the swaps around it settle more. A round that changes none proves that
//! none can change.
//!
//! A round needs weights, though, and the rules without them are stronger. If it takes longer than
//! a *probe* of each vertex would, those are tried, and further rounds get what they leave.

use std::cmp::{Ordering, Reverse};

use super::part::{Fixings, Part, split};
use super::ranking::keep_in_order;
use super::solving::{Exact, Unfinished};
use super::swaps::swaps;
use crate::graph::Vertex;

/// About what the rules take for a vertex or an edge, in the engine's units of work.
const WORK_TO_REDUCE: f64 = 1e-7;
/// Probing ends once this many more probes have failed than succeeded.
const PATIENCE: isize = 8;

/// Sets `varies` for the vertices that some optimum keeps and another deletes. `part.kept` must be
/// an optimum. If the work is unfinished, what is set by then is true, and more may be.
pub fn mark_varying(part: &Part, varies: &mut [bool], exact: &mut Exact) -> Result<(), Unfinished> {
    let size = part.len() + part.problem.graph.num_edges();
    let all_probes = WORK_TO_REDUCE * part.len() as f64 * size as f64;
    match by_rounds(part, varies, Some(all_probes), exact) {
        Err(Unfinished::OverBudget) => {}
        outcome => return outcome,
    }
    let fixed = by_probes(part, varies, exact)?;
    for piece in split(&part.problem, &fixed, &mut part.kept.clone()) {
        let mut own: Vec<bool> = piece.vertices.iter().map(|&v| varies[v as usize]).collect();
        let outcome = by_rounds(&piece, &mut own, None, exact);
        piece.write(&own, varies);
        outcome?;
    }
    Ok(())
}

/// The fate of each vertex that does not vary.
pub fn fixings(part: &Part, varies: &[bool]) -> Box<Fixings> {
    let both = part.kept.iter().zip(varies);
    both.map(|(&kept, &varies)| (!varies).then_some(kept))
        .collect()
}

fn note_optimum(part: &Part, optimum: &[bool], varies: &mut [bool]) {
    for (flag, (new, old)) in varies.iter_mut().zip(optimum.iter().zip(&part.kept)) {
        *flag |= new != old;
    }
    for v in swaps(&part.problem, optimum).flatten() {
        varies[v as usize] = true;
    }
}

fn by_rounds(
    part: &Part,
    varies: &mut [bool],
    budget: Option<f64>,
    exact: &mut Exact,
) -> Result<(), Unfinished> {
    let mut open: Vec<Vertex> = part.unpinned().collect();
    note_optimum(part, &part.kept, varies);
    loop {
        open.retain(|&v| !varies[v as usize]);
        if open.is_empty() {
            return Ok(());
        }
        let (optimum, asked) = exact.farthest_optimum(part, &open, budget)?;
        if optimum == part.kept {
            open.drain(..asked);
        }
        note_optimum(part, &optimum, varies);
    }
}

/// Gives each vertex the other fate in turn, hubs first, and returns those that cannot have it.
pub(super) fn by_probes(
    part: &Part,
    varies: &mut [bool],
    exact: &Exact,
) -> Result<Box<Fixings>, Unfinished> {
    let (problem, best) = (&part.problem, part.problem.worth(&part.kept));
    let mut order: Vec<Vertex> = part.unpinned().collect();
    order.sort_by_key(|&v| Reverse(problem.graph.degree(v)));
    let (mut fixed, mut lead) = (vec![None; part.len()], PATIENCE);
    for v in order {
        if exact.watch.expired() {
            return Err(Unfinished::Stopped);
        }
        if varies[v as usize] || lead == 0 {
            continue;
        }
        let Some(trial) = best_with_change(part, &fixed, v, exact) else {
            lead -= 1;
            continue;
        };
        lead += 1;
        match trial
            .as_ref()
            .map(|trial| (problem.worth(trial).cmp(&best), trial))
        {
            Some((Ordering::Greater, _)) => return Err(Unfinished::Contradiction),
            Some((Ordering::Equal, optimum)) => note_optimum(part, optimum, varies),
            _ => fixed[v as usize] = Some(part.kept[v as usize]),
        }
    }
    Ok(fixed.into())
}

/// The best solution in which `v` has the other fate, if there is one that deletes what `fixed`
/// does. Nothing if that takes the engine.
fn best_with_change(
    part: &Part,
    fixed: &Fixings,
    v: Vertex,
    exact: &Exact,
) -> Option<Option<Vec<bool>>> {
    // Pins would switch off the rules without weights.
    let mut fixings: Vec<_> = fixed.iter().map(|fate| fate.filter(|kept| !kept)).collect();
    let is_kept = !part.kept[v as usize];
    fixings[v as usize] = Some(is_kept);
    let mut trial = keep_in_order(&part.problem, is_kept.then_some(v));
    if trial[v as usize] != is_kept {
        return Some(None);
    }
    for piece in split(&part.problem, &fixings, &mut trial) {
        piece.write(&exact.at_once(&piece.problem)?, &mut trial);
    }
    Some(Some(trial))
}

//! Dynamic programming for problems of small treewidth.
//!
//! The vertices are eliminated in a greedy order. A table sums up a connected set of eliminated
//! vertices for its *scope*, which is their neighbours that remain. To eliminate a vertex, join the
//! tables that have it in scope, bring in its other neighbours, and take it out of the scope.

mod layout;
mod order;
mod table;

use layout::Layout;
pub use order::Plan;
use table::{Table, Tables};

use crate::budgets::elimination::{HOPELESS, ORDERS, WORK_PER_STATE};
use crate::graph::Vertex;
use crate::problem::Problem;
use crate::watch::{Pace, Stopped};

/// A best solution, if that takes about `work` or less. It soon gives up on a wide problem.
///
/// The pinned vertices must fit together. The same problem always gives the same answer.
pub fn eliminate(problem: &Problem, work: usize, pace: &mut Pace) -> Result<Vec<bool>, Stopped> {
    eliminate_in_order(problem, work, pace).map(|(kept, _)| kept)
}

/// As [`eliminate`], and also the order that it took.
pub fn eliminate_in_order(
    problem: &Problem,
    work: usize,
    pace: &mut Pace,
) -> Result<(Vec<bool>, Vec<Vertex>), Stopped> {
    let (start, most) = (pace.spent(), (work / WORK_PER_STATE) as u64);
    let end = start.saturating_add(work);
    let mut best = Plan::new(problem, 0, most.saturating_mul(HOPELESS), end, pace)?;
    for seed in 1..ORDERS {
        // Look for a better order while that costs little beside the tables.
        if (pace.spent() - start) * 4 > best.work().min(work) {
            break;
        }
        best = Plan::new(problem, seed, best.states, end, pace).unwrap_or(best);
    }
    if best.states > most {
        return Err(Stopped);
    }
    Ok((best.solve(problem, end, pace)?, best.order))
}

impl Plan {
    /// About the work of [`Self::solve`].
    pub fn work(&self) -> usize {
        (self.states as usize).saturating_mul(WORK_PER_STATE)
    }

    /// A best solution, unless the memory budget runs out, or `pace` stops or has spent `end`.
    pub fn solve(
        &self,
        problem: &Problem,
        end: usize,
        pace: &mut Pace,
    ) -> Result<Vec<bool>, Stopped> {
        let layout = Layout::new(problem, self);
        let solve = match layout.words {
            0..=1 => Self::solve_in::<1>,
            2 => Self::solve_in::<2>,
            3..=4 => Self::solve_in::<4>,
            5..=8 => Self::solve_in::<8>,
            _ => return Err(Stopped),
        };
        solve(self, problem, &layout, end, pace)
    }

    fn solve_in<const W: usize>(
        &self,
        problem: &Problem,
        layout: &Layout,
        end: usize,
        pace: &mut Pace,
    ) -> Result<Vec<bool>, Stopped> {
        let mut tables = Tables::<W>::new(problem, layout, end, pace);
        let mut waiting: Vec<Vec<Table<W>>> = self.order.iter().map(|_| Vec::new()).collect();
        let mut kept = vec![false; self.order.len()];
        for (place, &v) in self.order.iter().enumerate() {
            let mut inputs = std::mem::take(&mut waiting[place]);
            inputs.sort_by_key(Table::len);
            let mut inputs = inputs.into_iter();
            let mut table = inputs.next().unwrap_or_else(|| tables.single(v));
            for other in inputs {
                table = tables.join(other, table)?;
            }
            for &u in problem.graph.neighbors(v) {
                if self.place[u as usize] as usize > place && !table.has(u) {
                    let single = tables.single(u);
                    table = tables.join(table, single)?;
                }
            }
            let table = tables.forget(table, v)?;
            match table.scope().map(|u| self.place[u as usize]).min() {
                Some(next) => waiting[next as usize].push(table),
                None => tables.unfold(&table, &mut kept)?,
            }
        }
        Ok(kept)
    }
}

//! A piece, copied out of the instance, and its best solutions beside each fate of its hinge.

use crate::budgets::exact::WORK_PER_VERTEX;
use crate::budgets::pieces::{BRANCHED_VERTICES, NODES, SWEPT_VERTICES, TINY_VERTICES};
use crate::exact;
use crate::graph::{Graph, NONE, Vertex};
use crate::problem::{Capacities, Problem, Weight};
use crate::reduce::instance::Instance;
use crate::reduce::snapshot::weighed;
use crate::watch::{Pace, Stopped, Watch};

pub struct Piece {
    /// The piece with its hinge deleted. Its capacities still count the edges to the hinge.
    pub alone: Problem,
    /// The vertices next to the hinge.
    at_hinge: Vec<Vertex>,
    pub work: usize,
}

/// A solution of the piece that lets the hinge stay.
pub struct Beside {
    pub kept: Vec<bool>,
    pub worth: Weight,
    /// Its neighbours of the hinge. Each solution with fewer is worth less.
    pub load: u32,
}

pub struct Table {
    /// The order that solved the piece, which the checker may follow, and whether it is a sweep's.
    pub order: Option<Vec<Vertex>>,
    pub swept: bool,
    /// A best solution with the hinge deleted.
    pub alone: Vec<bool>,
    pub worth: Weight,
    /// By rising load.
    pub beside: Vec<Beside>,
}

/// What a table must hold: the solutions that load the hinge with at most its `capacity`, and lose
/// less than `loss` against the best one alone.
#[derive(Clone, Copy)]
pub struct Demand {
    pub capacity: u32,
    pub loss: Weight,
}

impl Piece {
    /// Edges may leave `members` only to the hinge. `position` is as for [`Graph::induced`].
    pub fn new(instance: &Instance, members: &[Vertex], position: &mut Vec<Vertex>) -> Self {
        position.resize(instance.num_ids(), NONE);
        let graph = Graph::induced(members, position, |v| instance.neighbors(v));
        let leaves = |&v: &Vertex| graph.degree(v) < instance.degree(members[v as usize]) as usize;
        let capacity = |&v: &Vertex| instance.capacity(v).min(instance.degree(v));
        let capacities = Capacities::Each(members.iter().map(capacity).collect());
        Self {
            at_hinge: graph.vertices().filter(leaves).collect(),
            work: graph.targets().len(),
            alone: weighed(instance, members, Problem::new(graph, capacities)),
        }
    }

    /// Tries elimination, which needs no path through the piece, within `work` for each solution.
    pub fn eliminate(
        &mut self,
        demand: Option<Demand>,
        work: usize,
        watch: &Watch,
    ) -> Result<Table, Stopped> {
        let (pace, mut order) = (&mut Pace::new(watch), None);
        let table = self.tabulate(demand, |problem, beat| {
            let (kept, taken) = exact::eliminate_in_order(problem, work, pace)?;
            // The first problem is the piece alone.
            order.get_or_insert(taken);
            Ok(Some(kept).filter(|kept| problem.worth(kept) > beat))
        });
        self.work += pace.spent() / WORK_PER_VERTEX;
        Ok(Table { order, ..table? })
    }

    /// A sweep may take `most_states`. There is no `demand` without a hinge.
    pub fn solve(&mut self, demand: Option<Demand>, most_states: usize) -> Result<Table, Stopped> {
        let size = self.alone.num_vertices();
        if (TINY_VERTICES + 1..=SWEPT_VERTICES).contains(&size)
            && let Some(order) = exact::narrow_order(&self.alone, most_states, &mut self.work)
            && let Ok(table) = self.sweep(order, demand, most_states)
        {
            return Ok(table);
        }
        if size > BRANCHED_VERTICES {
            return Err(Stopped);
        }
        let pace = &mut Pace::unwatched().within(NODES * size * exact::NODE_WORK);
        let table = self.tabulate(demand, |problem, beat| {
            let outcome = exact::branch(problem, beat, pace);
            outcome.finished.then_some(outcome.kept).ok_or(Stopped)
        });
        self.work += 4 * pace.spent() / exact::NODE_WORK;
        table
    }

    fn sweep(
        &mut self,
        order: Vec<Vertex>,
        demand: Option<Demand>,
        most: usize,
    ) -> Result<Table, Stopped> {
        let hinge_first = [&[order.len() as Vertex], &order[..]].concat();
        let mut work = 0;
        let table = self.tabulate(demand, |problem, beat| {
            let kept = match problem.num_vertices() == order.len() {
                true => exact::sweep(problem, &order, 2 * most, &mut work),
                false => exact::sweep(problem, &hinge_first, 6 * most, &mut work),
            }?;
            Ok(Some(kept).filter(|kept| problem.worth(kept) > beat))
        });
        self.work += work;
        let (order, swept) = (Some(order), true);
        Ok(Table {
            order,
            swept,
            ..table?
        })
    }

    /// `best` gives the best solution of a problem, if it keeps more than some weight.
    fn tabulate(
        &self,
        demand: Option<Demand>,
        mut best: impl FnMut(&Problem, Weight) -> Result<Option<Vec<bool>>, Stopped>,
    ) -> Result<Table, Stopped> {
        let alone = best(&self.alone, -1)?.ok_or(Stopped)?;
        let (worth, mut beside) = (self.alone.worth(&alone), Vec::new());
        let mut capacity = demand.map(|demand| demand.capacity.min(self.at_hinge.len() as u32));
        let least = worth - demand.map_or(0, |demand| demand.loss);
        while let Some(most) = capacity {
            let hinged = self.with_hinge(most);
            let hinge_weight = hinged.weight(alone.len() as Vertex);
            let kept = Some([&alone[..], &[true]].concat()).filter(|kept| hinged.is_solution(kept));
            let kept = match kept {
                None => best(&hinged, least.saturating_add(hinge_weight))?,
                fits => fits,
            };
            let Some(mut kept) = kept else {
                break;
            };
            kept.pop();
            let load = self.at_hinge.iter().filter(|&&v| kept[v as usize]).count() as u32;
            let worth = self.alone.worth(&kept);
            beside.push(Beside { kept, worth, load });
            capacity = load.checked_sub(1);
        }
        beside.reverse();
        beside.dedup_by_key(|solution| solution.worth);
        Ok(Table {
            worth,
            order: None,
            swept: false,
            alone,
            beside,
        })
    }

    /// The piece, and then its hinge, pinned.
    fn with_hinge(&self, capacity: u32) -> Problem {
        let (alone, hinge) = (&self.alone, self.alone.num_vertices() as Vertex);
        let edges: Vec<_> = self.at_hinge.iter().map(|&v| [hinge, v]).collect();
        let capacities = alone.graph.vertices().map(|v| alone.capacity(v));
        Problem {
            graph: alone.graph.with_attached(&edges).into(),
            capacities: Capacities::Each(capacities.chain([capacity]).collect()),
            weights: alone.weights.as_ref().map(|all| [all, &[1][..]].concat()),
            pinned: [&alone.pinned[..], &[hinge]].concat(),
        }
    }
}

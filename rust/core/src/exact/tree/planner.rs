//! What happens at one node: the rules, the bound, and the choice of how to go on.
//!
//! Each of the four ways is compiled once for each kind of processor, with all that it calls.

use multiversion::multiversion;

use super::coloring::Coloring;
use super::folding::Folds;
use super::node::{Amount, Conflicts, Node, Plan};
use super::partition::Partition;
use super::rooms::{Rooms, is_worth_its_place, links};
use crate::exact::bits::{Bits, detached};

#[derive(Clone)]
pub struct Planner<const W: usize, A> {
    pub graph: Conflicts<W, A>,
    pub folds: Folds<W>,
    coloring: Coloring<W, A>,
    rooms: Rooms,
    partition: Partition<W, A>,
}

impl<const W: usize, A: Amount> Planner<W, A> {
    pub fn new(graph: Conflicts<W, A>) -> Self {
        Self {
            folds: Folds::default(),
            coloring: Coloring::new(&graph),
            rooms: Rooms(graph.capacities.clone()),
            partition: Partition::new(&graph),
            graph,
        }
    }

    /// The steps of the bounds since the last call.
    #[inline(always)]
    pub fn take_steps(&mut self) -> usize {
        std::mem::take(&mut self.coloring.classes.steps) + std::mem::take(&mut self.partition.steps)
    }

    /// Keeps the open vertex `v`. With capacities, [`Self::plan`] sees to what follows from that.
    #[inline(always)]
    pub fn keep(&self, node: &mut Node<W, A>, v: usize) {
        node.take(&self.graph, v);
        if self.graph.capacities.is_empty() {
            node.delete(&self.graph, self.graph.rows[v] & node.open);
        } else {
            node.changed |= self.graph.rows[v].with(v);
        }
    }

    /// Shrinks `node`, and says how to search it for a solution that beats `beat`. `None` if it is
    /// known to hold none.
    #[inline(always)]
    pub fn plan(&mut self, node: &mut Node<W, A>, beat: A) -> Option<Plan<W>> {
        match (self.graph.capacities.is_empty(), self.graph.is_sparse) {
            (true, false) => plan_clique(self, node, beat),
            (true, true) => plan_cover(self, node, beat),
            (false, false) => plan_plex(self, node, beat),
            (false, true) => plan_kernel(self, node, beat),
        }
    }

    /// The most that the node which was just planned can keep, if it has branches.
    pub fn bound(&mut self, node: &Node<W, A>, beat: A) -> A {
        if !self.graph.capacities.is_empty() {
            beat + self.partition.excess
        } else if self.graph.is_sparse {
            beat + self.coloring.excess
        } else {
            node.weight + self.coloring.color(&self.graph, node.open, A::MAX).1
        }
    }

    /// The cheap rules, for many conflicts: deletes the vertices with too many to reach `beat`, and
    /// keeps those with next to none. Fails if a kept vertex has too many.
    #[inline(always)]
    fn peel(&mut self, node: &mut Node<W, A>, beat: A) -> Option<()> {
        let (graph, degree) = (&self.graph, &mut self.partition.degree);
        loop {
            let count = node.open.count();
            // How many open vertices may be lost. With weights, that is any number.
            let mut slack = count;
            if graph.is_unit {
                slack += Into::<i128>::into(node.weight - beat) as i32 - 1;
            }
            if slack < 0 {
                return None;
            }
            self.partition.steps += 8 * count as usize;
            let (mut doomed, mut loose) = (Bits::EMPTY, Bits::EMPTY);
            for index in 0..W {
                for bit in Bits([node.tight.0[index]]) {
                    let v = 64 * index + bit;
                    degree[v] = (graph.rows[v] & node.open).count();
                    let loss = degree[v] - self.rooms.0[v];
                    doomed.0[index] |= u64::from(loss > slack) << bit;
                    loose.0[index] |= u64::from(loss <= 0) << bit;
                }
            }
            (doomed & node.kept).is_empty().then_some(())?;
            node.tight -= loose | doomed;
            node.open -= doomed;
            let mut is_settled = doomed.is_empty();
            for v in node.open - node.tight {
                if node.open.contains(v) && is_worth_its_place(graph, node, v) {
                    self.rooms.keep(graph, node, v);
                    is_settled = false;
                }
            }
            if is_settled {
                return Some(());
            }
        }
    }
}

/// Capacity 0, and many conflicts.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn plan_clique<const W: usize, A: Amount>(
    planner: &mut Planner<W, A>,
    node: &mut Node<W, A>,
    beat: A,
) -> Option<Plan<W>> {
    if node.open.is_empty() {
        return Some(Plan::Close);
    }
    let branches = (planner.coloring).branches(&planner.graph, node.open, beat - node.weight);
    (!branches.is_empty()).then_some(Plan::AnyOf(branches))
}

/// Capacity 0, and few conflicts.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn plan_cover<const W: usize, A: Amount>(
    planner: &mut Planner<W, A>,
    node: &mut Node<W, A>,
    beat: A,
) -> Option<Plan<W>> {
    let Planner {
        graph,
        folds,
        coloring,
        ..
    } = planner;
    coloring.classes.steps += 12 * (node.changed & node.open).count() as usize;
    folds.reduce(graph, node);
    if node.open.is_empty() {
        return Some(Plan::Close);
    }
    let v = coloring.branch_vertex(graph, node.open, beat - node.weight)?;
    Some(match detached(node.open, |u| graph.rows[u]) {
        Some(side) => Plan::Apart(side),
        None => Plan::AllOrNot(Bits::EMPTY.with(v), v),
    })
}

/// Any capacities, and many conflicts.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn plan_plex<const W: usize, A: Amount>(
    planner: &mut Planner<W, A>,
    node: &mut Node<W, A>,
    beat: A,
) -> Option<Plan<W>> {
    planner.rooms.settle(&planner.graph, node)?;
    loop {
        planner.peel(node, beat)?;
        if node.open.is_empty() {
            return Some(Plan::Close);
        }
        let Planner {
            graph,
            rooms,
            partition,
            ..
        } = planner;
        partition.group_quickly(graph, node, &rooms.0, beat - node.weight)?;
        let hopeless = partition.hopeless(graph, node, &rooms.0, node.tight);
        if hopeless.is_empty() {
            return Some(Plan::AnyOf(partition.branches()));
        }
        (hopeless & node.kept).is_empty().then_some(())?;
        node.open -= hopeless;
        node.tight -= hopeless;
    }
}

/// Any capacities, and few conflicts.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn plan_kernel<const W: usize, A: Amount>(
    planner: &mut Planner<W, A>,
    node: &mut Node<W, A>,
    beat: A,
) -> Option<Plan<W>> {
    let Planner {
        graph,
        rooms,
        partition,
        ..
    } = planner;
    rooms.settle(graph, node)?;
    loop {
        partition.steps += 4 * node.open.count() as usize;
        rooms.reduce(graph, node);
        if node.open.is_empty() {
            return Some(Plan::Close);
        }
        partition.group_carefully(graph, node, &rooms.0, beat - node.weight)?;
        let hopeless = partition.hopeless(graph, node, &rooms.0, node.tight & node.open);
        if hopeless.is_empty() {
            break;
        }
        node.delete(graph, hopeless);
    }
    Some(
        match detached(node.open | node.tight, |v| links(graph, node, v)) {
            Some(side) => Plan::Apart(side),
            None => rooms.branch(graph, node),
        },
    )
}

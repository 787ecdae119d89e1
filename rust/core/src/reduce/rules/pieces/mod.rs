//! Pieces rule: solve a small component, or a small piece P that hangs on one vertex u, its hinge.
//!
//! Deleting u frees P at a cost of w(u), so it never pays to lose that much in P for the sake of u.
//! If no other solution of P lets u stay, u must go. If a best one does, and none with fewer
//! neighbours of u is worth a thought, that is the best for the rest of the graph too. Without
//! weights, one of the two always holds.

mod blocks;
mod leaves;
mod piece;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::budgets::pieces::{
    RUN_SIZES, SHARED_STATES, STATES_PER_VERTEX, SWEPT_VERTICES, TINY_VERTICES,
};
use crate::budgets::schedule::SIZE_FLOOR;
use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::step::{Kind, Solved, Step};
use crate::watch::{Pace, Stopped, Watch};
use blocks::Outcome;
use piece::{Demand, Piece, Table};

pub fn apply(instance: &mut Instance, snapshot: &Snapshot, scratch: &mut Scratch, watch: &Watch) {
    let graph = &snapshot.problem.graph;
    let states_per_vertex = STATES_PER_VERTEX + SHARED_STATES / instance.num_live().max(1);
    let reach = scratch.reach();
    let most_work = RUN_SIZES * (graph.targets().len() + SIZE_FLOOR) * reach.patience;
    let mut pace = Pace::new(watch).within(most_work);
    let largest = if reach.elimination > 0 {
        usize::MAX
    } else {
        SWEPT_VERTICES
    };
    let work_before = instance.work();
    let (first_created, folds) = (
        instance.num_ids() as Vertex,
        scratch.enabled.has(Kind::Leaves),
    );
    // With weights, the local rules have seen to single leaves, and without folds few pieces can go.
    let worth_a_try = match instance.is_unit() {
        true => 0..=largest,
        false => 2..=if folds { largest } else { TINY_VERTICES },
    };
    blocks::bottom_up(graph, |piece, hinge| {
        if piece.len() > largest || pace.reach(instance.work() - work_before).is_err() {
            return Outcome::TooHard;
        }
        let live = |&v: &Vertex| Some(snapshot.ids[v as usize]).filter(|&v| instance.is_live(v));
        let hinge = hinge.as_ref().and_then(live);
        let mut members: Vec<Vertex> = piece.iter().filter_map(live).collect();
        if instance.num_ids() > first_created as usize {
            let around = members.iter().flat_map(|&v| instance.neighbors(v));
            members.extend(Vec::from_iter(around.filter(|&v| v >= first_created)));
        }
        instance.spend(usize::from(!instance.is_unit()) * piece.len());
        let hinge = hinge.filter(|&u| members.iter().any(|&v| instance.adjacent(u, v)));
        if members.is_empty() {
            return Outcome::Gone;
        }
        if hinge.is_some() && !worth_a_try.contains(&members.len()) {
            return Outcome::Stays;
        }
        match solve(instance, scratch, &members, hinge, states_per_vertex, watch) {
            Ok(table) if remove(instance, &members, hinge, &table, folds) => Outcome::Gone,
            Ok(_) => Outcome::Stays,
            Err(Stopped) => Outcome::TooHard,
        }
    });
}

/// Does not try again what was too hard with as many states.
fn solve(
    instance: &Instance,
    scratch: &mut Scratch,
    members: &[Vertex],
    hinge: Option<Vertex>,
    states_per_vertex: usize,
    watch: &Watch,
) -> Result<Table, Stopped> {
    let mut piece = Piece::new(instance, members, &mut scratch.places);
    let capacities: u32 = piece
        .alone
        .graph
        .vertices()
        .map(|v| piece.alone.capacity(v))
        .sum();
    let shape = (members.len(), piece.alone.graph.num_edges(), capacities);
    let elimination = scratch.reach().elimination;
    let attempt = (
        hinge,
        members.iter().min(),
        states_per_vertex.ilog2(),
        elimination,
    );
    let fingerprint = FxBuildHasher.hash_one((attempt, shape));
    let demand = hinge.map(|u| Demand {
        capacity: instance.capacity(u),
        loss: instance.weight(u),
    });
    let table = match scratch.hard_pieces.contains(&fingerprint) {
        true => Err(Stopped),
        false => match piece.solve(demand, states_per_vertex * members.len()) {
            Err(Stopped) if elimination > 0 => {
                piece.eliminate(demand, elimination.saturating_mul(members.len()), watch)
            }
            table => table,
        },
    };
    instance.spend(piece.work);
    table.inspect_err(|_| _ = scratch.hard_pieces.insert(fingerprint))
}

/// Whether the piece could be removed.
fn remove(
    instance: &mut Instance,
    members: &[Vertex],
    hinge: Option<Vertex>,
    table: &Table,
    folds: bool,
) -> bool {
    let lightest = table.beside.first();
    let kept = lightest.map_or(&table.alone, |beside| &beside.kept);
    let with_fate = |fate: bool| {
        let all = members.iter().zip(kept);
        all.filter_map(move |(&v, &kept)| (kept == fate).then_some(v))
    };
    let in_order = |order: &Vec<Vertex>| order.iter().map(|&v| members[v as usize]).collect();
    let ordered: Option<Vec<Vertex>> = table.order.as_ref().map(in_order);
    let piece = Solved {
        swept: table.swept,
        vertices: ordered.as_deref().unwrap_or(members),
        deleted: &with_fate(false).collect::<Vec<_>>(),
    };
    match hinge {
        Some(hinge) if lightest.is_some_and(|lightest| lightest.worth < table.worth) => {
            return folds && leaves::replace(instance, members, hinge, table, piece);
        }
        Some(hinge) if lightest.is_some() => instance.log(Step::Hanging { hinge, piece }),
        Some(hinge) => {
            instance.log(Step::Hinge { hinge, piece });
            instance.delete(hinge);
            instance.log(Step::Component(piece));
        }
        None => instance.log(Step::Component(piece)),
    }
    with_fate(false).for_each(|v| instance.delete(v));
    with_fate(true).for_each(|v| instance.keep(v));
    true
}

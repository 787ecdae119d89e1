//! Pieces rule: solve a small component, or a small piece P that hangs on one vertex u.
//!
//! Deleting u frees P at a cost of one, so it never pays to delete more in P than P alone needs.
//! Among the minimum solutions of P that let u stay, the one that keeps the fewest neighbours of u
//! is the best for the rest of the graph. If there is none, u must go.

mod blocks;
mod branch;
mod order;
mod piece;
mod sweep;
#[cfg(test)]
mod tests;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::trail::Step;
use crate::watch::Watch;
use branch::Branching;
use order::Order;
use piece::{Piece, TooHard};
use sweep::Sweep;

const LARGEST: usize = 2000;
/// Up to this size, branching ends before an order for a sweep would be found.
const TINY: usize = 20;
/// The states that a sweep may take for each vertex of its piece.
const STATES_PER_VERTEX: usize = 64;
/// Further states, shared among all live vertices, so that a small rest is worth a harder try.
const SHARED_STATES: usize = 500_000;
const WORK_BETWEEN_POLLS: usize = 1 << 18;

#[derive(Default)]
struct Solver {
    piece: Piece,
    branching: Branching,
    order: Order,
    sweep: Sweep,
    kept: Vec<bool>,
    states_per_vertex: usize,
    work: usize,
}

pub fn apply(instance: &mut Instance, snapshot: &Snapshot, scratch: &mut Scratch, watch: &Watch) {
    let mut solver = Solver {
        states_per_vertex: STATES_PER_VERTEX + SHARED_STATES / instance.num_live().max(1),
        ..Solver::default()
    };
    let (mut next_poll, mut expired) = (instance.work(), false);
    // Allows a share of hard pieces, and keeps a graph made of them near-linear.
    let last_work = instance.work() + 256 * (snapshot.graph.targets().len() + 20_000);
    blocks::bottom_up(&snapshot.graph, |piece, hinge| {
        if instance.work() > next_poll {
            next_poll = instance.work() + WORK_BETWEEN_POLLS;
            expired = watch.expired() || instance.work() > last_work;
        }
        if piece.len() > LARGEST || expired {
            return false;
        }
        let live = |&v: &Vertex| Some(snapshot.ids[v as usize]).filter(|&v| instance.is_live(v));
        let hinge = hinge.as_ref().and_then(live);
        let members = &mut scratch.lists[0];
        members.clear();
        members.extend(piece.iter().filter_map(live));
        members.is_empty() || solver.remove(instance, scratch, hinge).is_ok()
    });
}

impl Solver {
    /// Solves and removes the piece in the first list.
    fn remove(
        &mut self,
        instance: &mut Instance,
        scratch: &mut Scratch,
        hinge: Option<Vertex>,
    ) -> Result<(), TooHard> {
        let [members, proof, ..] = &mut scratch.lists;
        self.piece
            .load(instance, &mut scratch.places, members, hinge);
        let attempt = (hinge, members.iter().min(), self.states_per_vertex.ilog2());
        let fingerprint = FxBuildHasher.hash_one((attempt, self.piece.shape()));
        if scratch.hard_pieces.contains(&fingerprint) {
            return Err(TooHard);
        }
        let outcome = self.solve();
        instance.spend(std::mem::take(&mut self.work) + std::mem::take(&mut self.order.work));
        let (swept, hinge_stays) = outcome.inspect_err(|_| {
            scratch.hard_pieces.insert(fingerprint);
        })?;

        let with_fate = |fate: bool| {
            let all = members.iter().zip(&self.kept);
            all.filter_map(move |(&v, &kept)| (kept == fate).then_some(v))
        };
        proof.clear();
        proof.extend([hinge.unwrap_or(0), u32::from(swept), members.len() as u32]);
        if swept {
            proof.extend(self.order.best.iter().map(|&place| members[place as usize]));
        } else {
            proof.extend_from_slice(members);
        }
        proof.extend(with_fate(false));
        match hinge {
            Some(_) if hinge_stays => instance.log(Step::Hanging, proof),
            Some(u) => {
                instance.log(Step::Gate, proof);
                instance.delete(u);
                instance.log(Step::Component, &proof[1..]);
            }
            None => instance.log(Step::Component, &proof[1..]),
        }
        with_fate(false).for_each(|v| instance.delete(v));
        with_fate(true).for_each(|v| instance.keep(v));
        Ok(())
    }

    /// Whether a sweep solved the piece, and whether the hinge stays.
    fn solve(&mut self) -> Result<(bool, bool), TooHard> {
        let (piece, size) = (&self.piece, self.piece.len());
        let most = self.states_per_vertex * size;
        if size > TINY && self.order.find(piece, most).is_some() {
            let mut states = 0;
            let outcome = self.sweep.solve(
                piece,
                &self.order.best,
                2 * most,
                &mut self.kept,
                &mut states,
            );
            self.work += 4 * states;
            if let Ok(hinge_stays) = outcome {
                return Ok((true, hinge_stays));
            }
        }
        if size > branch::LARGEST {
            return Err(TooHard);
        }
        Ok((
            false,
            self.branching
                .solve(piece, &mut self.kept, &mut self.work)?,
        ))
    }
}

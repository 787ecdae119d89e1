//! Pieces rule: solve a small component, or a small piece P that hangs on one vertex u.
//!
//! Deleting u frees P at a cost of one, so it never pays to delete more in P than P alone needs.
//! Among the minimum solutions of P that let u stay, the one that keeps the fewest neighbours of u
//! is the best for the rest of the graph. If there is none, u must go.

mod blocks;
mod branch;

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::snapshot::Snapshot;
use crate::reduce::trail::Step;
use crate::watch::Watch;
use branch::{Small, TooHard};

/// With the vertex that it hangs on, a piece fits one machine word.
const LARGEST: usize = 63;
const WORK_BETWEEN_POLLS: usize = 1 << 18;

pub fn apply(instance: &mut Instance, snapshot: &Snapshot, scratch: &mut Scratch, watch: &Watch) {
    let mut small = Small::default();
    let (mut next_poll, mut expired) = (instance.work(), false);
    // Allows a share of hard pieces, and keeps a graph made of them near-linear.
    let last_work = instance.work() + 256 * (snapshot.graph.targets().len() + 20_000);
    blocks::bottom_up(&snapshot.graph, |piece, hinge| {
        if instance.work() > next_poll {
            next_poll = instance.work() + WORK_BETWEEN_POLLS;
            expired = watch.expired() || instance.work() > last_work;
        }
        if piece.len() > crate::knob(8, LARGEST) || expired {
            return false;
        }
        let live = |&v: &Vertex| Some(snapshot.ids[v as usize]).filter(|&v| instance.is_live(v));
        let hinge = hinge.as_ref().and_then(live);
        let members = &mut scratch.lists[0];
        members.clear();
        members.extend(piece.iter().filter_map(live));
        members.is_empty() || solve(instance, scratch, &mut small, hinge).is_ok()
    });
}

/// Solves the piece in the first list.
fn solve(
    instance: &mut Instance,
    scratch: &mut Scratch,
    small: &mut Small,
    hinge: Option<Vertex>,
) -> Result<(), TooHard> {
    let [members, proof, ..] = &mut scratch.lists;
    small.load(instance, &mut scratch.marks, members, hinge);
    let fingerprint = FxBuildHasher.hash_one((hinge, members.iter().min(), small.shape()));
    if scratch.hard_pieces.contains(&fingerprint) {
        return Err(TooHard);
    }
    let outcome = small.solve();
    instance.spend(small.work());
    let (kept, hinge_stays) = outcome.inspect_err(|_| {
        scratch.hard_pieces.insert(fingerprint);
    })?;
    let with_fate = |fate: u64| {
        let places = (0..members.len()).filter(move |index| kept >> index & 1 == fate);
        places.map(|index| members[index])
    };
    proof.clear();
    proof.extend([hinge.unwrap_or(0), 0, members.len() as u32]);
    proof.extend(members.iter().copied().chain(with_fate(0)));
    match hinge {
        Some(_) if hinge_stays => instance.log(Step::Hanging, proof),
        Some(u) => {
            instance.log(Step::Gate, proof);
            instance.delete(u);
            instance.log(Step::Component, &proof[1..]);
        }
        None => instance.log(Step::Component, &proof[1..]),
    }
    with_fate(0).for_each(|v| instance.delete(v));
    with_fate(1).for_each(|v| instance.keep(v));
    Ok(())
}

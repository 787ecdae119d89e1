//! Exchange rule: probing with weights. Where all capacities are 0, it is the weighted unconfined
//! rule of Xiao, Huang, Zhou and Ding.
//!
//! Suppose that every optimum keeps the set S. Taking v in for some s of S has a price: s goes, at
//! most c(v) other neighbours of v stay and are given room, and the rest go. If v weighs as much,
//! an optimum without v could lose s, so v is kept. If v cannot be kept, and only the keeping of x
//! makes the price too high, then x is kept.

use super::price::Price;
use super::probing::{IN_S, IN_Z, Probe};
use crate::budgets::rules::PROBE_WORK;
use crate::budgets::weighted::EXCHANGE_DEGREE;
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::reduce::scratch::{Neighbor, Scratch};
use crate::reduce::step::Step;

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, u: Vertex) -> bool {
    if instance.is_pinned(u) {
        return false;
    }
    let mut neighbors = std::mem::take(&mut scratch.neighbors);
    let mut amounts = std::mem::take(&mut scratch.amounts);
    let most_read = scratch.most_priced(instance, PROBE_WORK);
    let (mut price, provable) = (
        Price::new(instance, &mut amounts, most_read),
        scratch.provable,
    );
    let refuted = Probe::refutes(instance, scratch, u, |probe, s, _| {
        let refuted = try_swaps(probe, s, &mut price, &mut neighbors, provable);
        probe.spend(std::mem::take(&mut price.work));
        refuted
    });
    (scratch.neighbors, scratch.amounts) = (neighbors, amounts);
    instance.spend(std::mem::take(&mut scratch.work));
    if refuted {
        let inferences = &scratch.inferences;
        instance.log(Step::Exchange {
            deleted: u,
            inferences,
        });
        instance.delete(u);
    }
    refuted
}

/// Draws what follows from swapping `s` for each neighbour. True on a contradiction.
fn try_swaps(
    probe: &mut Probe,
    s: Vertex,
    price: &mut Price,
    buffer: &mut Vec<Neighbor>,
    provable: bool,
) -> bool {
    let instance = probe.instance;
    probe.mark_near(s);
    instance.neighbors(s).any(|v| {
        instance.weight(v) >= instance.weight(s)
            && instance.degree(v) <= instance.degree(s) + EXCHANGE_DEGREE
            && probe.labels.get(v) & IN_S == 0
            && needed(probe, s, v, price, buffer, provable)
                .is_some_and(|x| probe.infer(s, Some(v), x))
    })
}

/// A vertex that must be kept, or else `v` could take the place of `s`.
fn needed(
    probe: &Probe,
    s: Vertex,
    v: Vertex,
    price: &mut Price,
    around: &mut Vec<Neighbor>,
    provable: bool,
) -> Option<Vertex> {
    let (instance, labels) = (probe.instance, &*probe.labels);
    let spare = instance.weight(v) - instance.weight(s);
    let is_out = |x: Vertex| labels.get(x) & IN_Z != 0;
    let is_undecided = |x: Vertex| labels.get(x) & (IN_S | IN_Z) == 0;
    let (capacity, may_need) = (instance.capacity(v) as usize, is_out(v));

    // Most swaps fail on the cost of room alone, even with the dearest neighbour left out.
    let (mut sure, mut dearest) = (0, 0);
    around.clear();
    for y in instance.neighbors(v) {
        price.work += 1;
        if y == s || is_out(y) {
            continue;
        }
        let (weight, is_near) = (instance.weight(y), probe.near.has(y));
        let room = match () {
            _ if is_near => 0,
            _ if capacity == 0 => weight,
            _ => price.of_room(y, v, spare, is_out),
        };
        sure += room;
        if may_need && is_undecided(y) {
            dearest = room.max(dearest);
        }
        if sure - dearest > spare {
            return None;
        }
        around.push(Neighbor {
            vertex: y,
            room,
            saving: weight - room,
            is_shared: is_near && is_undecided(y),
        });
    }

    // Those that save the most stay. Of the shared ones, no more are kept than `s` has room for.
    around.sort_unstable_by_key(|y| std::cmp::Reverse(y.saving));
    let (mut shared, before) = (0, around.len());
    around.retain(|y| {
        shared += u32::from(y.is_shared);
        !y.is_shared || shared <= probe.room(s)
    });
    // Which of them would have to go depends on the solution, and a proof needs a case for each.
    if provable && around.len() < before && around.len() > capacity {
        return None;
    }
    let total = sure
        + around
            .iter()
            .skip(capacity)
            .map(|y| y.saving)
            .sum::<Weight>();
    if total <= spare {
        return Some(v);
    }
    let next_to_stay = around.get(capacity).map_or(0, |y| y.saving);
    let is_needed = |(rank, y): &(usize, &Neighbor)| {
        let saved = y.room
            + if *rank < capacity {
                next_to_stay
            } else {
                y.saving
            };
        // A shared vertex that was left out would take the place of another.
        let is_replaced = y.is_shared && around.len() < before;
        may_need && total - saved <= spare && is_undecided(y.vertex) && !is_replaced
    };
    around
        .iter()
        .enumerate()
        .find(is_needed)
        .map(|(_, y)| y.vertex)
}

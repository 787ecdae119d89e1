//! Growth, for d = 0: a struction that adds vertices, in the hope that other rules then remove more
//! (Gellner, Lamm, Schulz, Strash and Zaválnij). It is rolled back unless they do.
//!
//! Every step of a trial is sound on its own, so growth needs no proof and no step of its own.

use super::{funnel, probing, struction};
use crate::graph::Vertex;
use crate::reduce::instance::{Instance, Trial};
use crate::reduce::rule::Local;
use crate::reduce::scratch::Scratch;
use crate::reduce::settle::settle;
use crate::reduce::trail::Step;
use crate::watch::Watch;

/// The most vertices by which a trial may first grow the graph.
const MOST_GROWTH: usize = 8;
const MOST_ADDED_EDGES: usize = 256;
/// Row entries that a trial may read.
const WORK: usize = 20_000;

const FOLLOW_UPS: [(Step, Local); 3] = [
    (Step::Probing, probing::apply),
    (Step::Funnel, funnel::apply),
    (Step::Struction, struction::apply),
];

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    let most = instance.degree(v) as usize + 1 + crate::knob(4, MOST_GROWTH);
    let Some(plan) = struction::plan(instance, scratch, v, most) else {
        return false;
    };
    if plan.added_edges > crate::knob(5, MOST_ADDED_EDGES) as isize {
        return false;
    }
    let trial = instance.begin_trial();
    struction::carry_out(instance, scratch, &plan);
    follow_up(instance, scratch, &trial);
    let paid = has_paid(instance, &trial);
    if paid {
        instance.commit(&trial);
    } else {
        instance.roll_back(&trial);
    }
    paid
}

fn follow_up(instance: &mut Instance, scratch: &mut Scratch, trial: &Trial) {
    let last_work = instance.work() + crate::knob(6, WORK);
    let watch = Watch::unlimited();
    settle(instance, scratch, &watch);
    while instance.work() < last_work
        && instance.can_grow()
        && !has_paid(instance, trial)
        && let Some((v, _)) = instance.pop_change()
    {
        let enabled = scratch.enabled;
        let mut rules = FOLLOW_UPS.iter().filter(|(step, _)| enabled.has(*step));
        if rules.any(|(_, apply)| apply(instance, scratch, v)) {
            settle(instance, scratch, &watch);
        }
    }
}

fn has_paid(instance: &Instance, trial: &Trial) -> bool {
    let removed = trial.num_live.saturating_sub(instance.num_live());
    removed > 0
        && instance.trail.offset >= trial.offset
        && instance.num_edges()
            <= trial.num_edges + removed * crate::knob(7, struction::EDGES_PER_VERTEX)
}

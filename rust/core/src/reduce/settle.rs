//! The rules that take constant time, run after every step of any other.
//!
//! They make most of the steps, so they are called directly and not through the table.

use super::instance::{Instance, fetch};
use super::rules::{domination, fold, idle, path, simplicial};
use super::scratch::Scratch;
use super::trail::Step;
use crate::graph::Vertex;
use crate::watch::Watch;

const VISITS_BETWEEN_POLLS: u32 = 1 << 14;
const BATCHES_BETWEEN_POLLS: usize = VISITS_BETWEEN_POLLS as usize / fetch::BATCH;

/// Runs the cheapest rules on the whole of a new instance, in which every vertex counts as changed.
pub fn settle_all(instance: &mut Instance, scratch: &mut Scratch, watch: &Watch) {
    if instance.misses_cache() {
        visit_in_batches(instance, scratch, watch);
        return fold_in_batches(instance, scratch, watch);
    }
    let mut visits = 0;
    for v in instance.input.vertices() {
        if instance.is_urgent(v) {
            instance.touch(v);
            if !drain_touched(instance, scratch, watch, &mut visits) {
                return;
            }
        }
    }
    settle(instance, scratch, watch);
}

/// Follows many cascades side by side, so that their cache misses overlap.
fn visit_in_batches(instance: &mut Instance, scratch: &mut Scratch, watch: &Watch) {
    let mut unseen = instance.input.vertices();
    let mut batch = Vec::with_capacity(fetch::BATCH);
    while !watch.expired() {
        for _ in 0..BATCHES_BETWEEN_POLLS {
            batch.clear();
            while batch.len() < fetch::BATCH
                && let Some(v) = instance.pop_touched().or_else(|| unseen.next())
            {
                match instance.is_urgent(v).then(|| instance.degree(v)) {
                    Some(0) => visit(instance, scratch, v),
                    Some(_) => batch.push(v),
                    None => {}
                }
            }
            if batch.is_empty() {
                return;
            }
            instance.fetch_around(&batch);
            for &v in &batch {
                if instance.is_urgent(v) {
                    visit(instance, scratch, v);
                }
            }
        }
    }
}

fn fold_in_batches(instance: &mut Instance, scratch: &mut Scratch, watch: &Watch) {
    let mut waiting = std::mem::take(&mut scratch.foldable);
    waiting.retain(|&v| instance.is_live(v));
    for (index, batch) in waiting.rchunks(fetch::BATCH).enumerate() {
        if index.is_multiple_of(BATCHES_BETWEEN_POLLS) && watch.expired() {
            return;
        }
        let can_fold = |&&v: &&Vertex| instance.is_live(v) && instance.degree(v) == 2;
        scratch.foldable.extend(batch.iter().filter(can_fold));
        instance.fetch_around(&scratch.foldable);
        settle(instance, scratch, watch);
    }
}

/// Runs the cheapest rules until none applies, or `watch` expires.
#[inline]
pub fn settle(instance: &mut Instance, scratch: &mut Scratch, watch: &Watch) {
    let mut visits = 0;
    // Folds wait for the others, which often remove their vertices for less.
    while drain_touched(instance, scratch, watch, &mut visits)
        && let Some(v) = scratch.foldable.pop()
    {
        if instance.is_live(v) && instance.degree(v) == 2 && instance.can_grow() {
            let enabled = scratch.enabled;
            let _ = enabled.has(Step::Fold) && fold::apply(instance, scratch, v)
                || enabled.has(Step::Path) && path::apply(instance, v);
        }
    }
}

/// Returns false if `watch` expired.
fn drain_touched(
    instance: &mut Instance,
    scratch: &mut Scratch,
    watch: &Watch,
    visits: &mut u32,
) -> bool {
    while let Some(v) = instance.pop_touched() {
        if instance.is_urgent(v) {
            visit(instance, scratch, v);
        }
        instance.note_change(v);
        *visits = visits.wrapping_add(1);
        if visits.is_multiple_of(VISITS_BETWEEN_POLLS) && watch.expired() {
            return false;
        }
    }
    true
}

#[inline]
fn visit(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) {
    let enabled = scratch.enabled;
    if instance.degree(v) == 1 && enabled.has(Step::Simplicial) {
        if !simplicial::pendant(instance, v) && enabled.has(Step::Domination) {
            domination::pendant(instance, v);
        }
        return;
    }
    if instance.is_safe(v) && enabled.has(Step::Idle) && idle::apply(instance, v) {
        return;
    }
    if enabled.has(Step::Simplicial) {
        match instance.degree(v) {
            1 if simplicial::pendant(instance, v) => return,
            2 if simplicial::triangle(instance, v) => return,
            _ => {}
        }
    }
    if instance.degree(v) == 2 {
        scratch.foldable.push(v);
    }
}

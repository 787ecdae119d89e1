//! The rules that take constant time, run after every step of any other.
//!
//! They make most of the steps, so they are called directly and not through the table.

use super::{domination, fold, idle, path, sets, simplicial, surplus, worth};
use crate::graph::Vertex;
use crate::reduce::instance::{Instance, fetch};
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Kind;
use crate::veripb::Formula;
use crate::watch::{Pace, Stopped, Watch};

/// The work of looking at one vertex.
const VISIT: usize = 16;

/// Runs the cheapest rules on the whole of a new instance, in which every vertex counts as changed.
pub fn settle_all(instance: &mut Instance, scratch: &mut Scratch, watch: &Watch) {
    let pace = &mut Pace::new(watch);
    _ = if instance.misses_cache() {
        visit_in_batches(instance, scratch, pace)
            .and_then(|()| fold_in_batches(instance, scratch, pace))
    } else {
        visit_in_order(instance, scratch, pace)
    };
}

/// Runs the cheapest rules until none applies, or `watch` expires.
#[inline]
pub fn settle(instance: &mut Instance, scratch: &mut Scratch, watch: &Watch) {
    _ = drain(instance, scratch, &mut Pace::new(watch));
}

fn visit_in_order(
    instance: &mut Instance,
    scratch: &mut Scratch,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    for v in instance.input.graph.vertices() {
        if instance.is_urgent(v) {
            instance.touch(v);
            drain_touched(instance, scratch, pace)?;
        }
    }
    drain(instance, scratch, pace)
}

/// Follows many cascades side by side, so that their cache misses overlap.
fn visit_in_batches(
    instance: &mut Instance,
    scratch: &mut Scratch,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    let mut unseen = instance.input.graph.vertices();
    let mut batch = Vec::with_capacity(fetch::BATCH);
    loop {
        pace.spend(fetch::BATCH * VISIT)?;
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
            return Ok(());
        }
        instance.fetch_around(&batch);
        for &v in &batch {
            if instance.is_urgent(v) {
                visit(instance, scratch, v);
            }
        }
    }
}

fn fold_in_batches(
    instance: &mut Instance,
    scratch: &mut Scratch,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    let mut waiting = std::mem::take(&mut scratch.foldable);
    waiting.retain(|&v| instance.is_live(v));
    for batch in waiting.rchunks(fetch::BATCH) {
        pace.spend(batch.len() * VISIT)?;
        let can_fold = |&&v: &&Vertex| instance.is_live(v) && instance.degree(v) == 2;
        scratch.foldable.extend(batch.iter().filter(can_fold));
        instance.fetch_around(&scratch.foldable);
        drain(instance, scratch, pace)?;
    }
    Ok(())
}

#[inline]
fn drain(instance: &mut Instance, scratch: &mut Scratch, pace: &mut Pace) -> Result<(), Stopped> {
    loop {
        // Folds wait for the others, which often remove their vertices for less.
        drain_touched(instance, scratch, pace)?;
        let Some(v) = scratch.foldable.pop() else {
            return Ok(());
        };
        if instance.is_live(v) && instance.degree(v) == 2 && instance.can_grow() {
            let enabled = scratch.enabled;
            let _ = enabled.has(Kind::Fold) && fold::apply(instance, scratch, v)
                || enabled.has(Kind::Path) && path::apply(instance, v)
                || enabled.has(Kind::Sets) && sets::apply(instance, scratch, v);
        }
    }
}

fn drain_touched(
    instance: &mut Instance,
    scratch: &mut Scratch,
    pace: &mut Pace,
) -> Result<(), Stopped> {
    while let Some(v) = instance.pop_touched() {
        if instance.is_urgent(v) {
            visit(instance, scratch, v);
        }
        instance.note_change(v);
        pace.spend(VISIT)?;
    }
    Ok(())
}

#[inline]
fn visit(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) {
    if !instance.is_unit() {
        return visit_with_weights(instance, scratch, v);
    }
    let enabled = scratch.enabled;
    if instance.degree(v) == 1 && enabled.has(Kind::Simplicial) {
        if !simplicial::pendant(instance, v) && enabled.has(Kind::Domination) {
            domination::pendant(instance, v);
        }
        return;
    }
    if instance.is_safe(v) && enabled.has(Kind::Idle) && idle::apply(instance, v) {
        return;
    }
    if enabled.has(Kind::Simplicial) {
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

#[inline(never)]
fn visit_with_weights(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) {
    let enabled = scratch.enabled;
    if instance.is_safe(v) && enabled.has(Kind::Idle) && idle::apply(instance, v)
        || enabled.has(Kind::Worth) && worth::quickly(instance, scratch, v)
    {
        return;
    }
    match instance.degree(v) {
        1 if enabled.has(Kind::Surplus) => surplus::pendant(instance, v),
        2 if enabled.has(Kind::Sets) => scratch.foldable.push(v),
        _ => {}
    }
}

/// The model has a unit for a vertex that the caller deletes.
pub fn prove_given(formula: &mut Formula, words: &[u32]) {
    formula.delete(words);
}

/// `Formula::keep` has deleted it already.
pub fn prove_overdrawn(formula: &mut Formula, words: &[u32]) {
    debug_assert!(!formula.is_live(words[0]));
}

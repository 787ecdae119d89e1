//! Worth rule: keep a vertex that weighs at least its price, the cost of making room for it.
//!
//! An optimum that lacks v can take it in for no more than its price, so some optimum keeps it. Its
//! own limit then needs no more thought if it is safe, or has capacity 0 and so no kept neighbour.
//! A pinned vertex is worth any price, and one of weight 0 or less is not worth keeping at all.

use super::chain::Supposition;
use super::price::Price;
use crate::budgets::weighted::SETTLING_ROW;
use crate::graph::{NONE, Vertex};
use crate::reduce::instance::Instance;
use crate::reduce::scratch::Scratch;
use crate::reduce::step::Step;
use crate::veripb::Formula;

/// Leaves only positive weights, as all other rules require, and no pin where all capacities are 0.
pub fn prepare(instance: &mut Instance) {
    let input = instance.input;
    for (v, &weight) in (0..).zip(input.weights.iter().flatten()) {
        if weight <= 0 && instance.is_live(v) && !input.is_pinned(v) {
            instance.log(Step::Worthless(v));
            instance.delete(v);
        }
    }
    // The pins of the first round may use up the capacity of others, or make them safe.
    for &v in input.pinned.iter().chain(&input.pinned) {
        if instance.is_live(v) && has_no_limit_to_mind(instance, v) {
            keep(instance, &mut Vec::new(), v);
        }
    }
    instance.raise_pins();
}

fn has_no_limit_to_mind(instance: &Instance, v: Vertex) -> bool {
    instance.is_safe(v) || instance.capacity(v) == 0
}

fn keep(instance: &mut Instance, buffer: &mut Vec<Vertex>, v: Vertex) -> bool {
    instance.log(Step::Worth(v));
    if instance.capacity(v) == 0 {
        buffer.clear();
        buffer.extend(instance.neighbors(v));
        buffer.iter().for_each(|&u| instance.delete(u));
    }
    instance.keep(v);
    true
}

pub fn apply(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    is_worth_it(instance, scratch, v, usize::MAX) && keep(instance, &mut scratch.lists[0], v)
}

/// As [`apply`], but it reads no long row.
#[inline]
pub fn quickly(instance: &mut Instance, scratch: &mut Scratch, v: Vertex) -> bool {
    is_worth_it(instance, scratch, v, SETTLING_ROW) && keep(instance, &mut scratch.lists[0], v)
}

#[inline]
fn is_worth_it(
    instance: &mut Instance,
    scratch: &mut Scratch,
    v: Vertex,
    most_read: usize,
) -> bool {
    if !has_no_limit_to_mind(instance, v) {
        return false;
    }
    instance.tidy(v);
    let most_read = scratch.most_priced(instance, most_read);
    let mut price = Price::new(instance, &mut scratch.amounts, most_read);
    let (mut left, is_safe) = (instance.weight(v), instance.is_safe(v));
    let is_paid = instance.is_pinned(v)
        || instance.neighbors(v).all(|y| {
            price.work += 1;
            left -= match is_safe {
                true => price.of_room(y, v, left, |_| false),
                false => instance.weight(y),
            };
            left >= 0
        });
    instance.spend(price.work);
    is_paid
}

pub fn prove(formula: &mut Formula, words: &[u32]) {
    let v = words[0];
    if !formula.is_pinned(v) {
        Supposition::new(formula, &[], NONE).admit(formula, None, v);
    }
    formula.keep(v);
}

pub fn prove_worthless(formula: &mut Formula, words: &[u32]) {
    formula.impose(&[], &[], words);
    formula.delete(words);
}

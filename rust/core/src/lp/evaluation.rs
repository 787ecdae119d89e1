//! The bound that multipliers prove, in integers.
//!
//! Let A z ≤ b hold for every solution z, and λ ≥ 0. Then w·z ≤ λ·b + (w - λA)·z, and the last term
//! is largest when each column that is free to choose is 1 exactly if its *profit*, its entry of
//! w - λA, is positive. This needs nothing of λ but its sign, so no error of the search can make
//! the bound wrong. A solution that makes the other choice for a column is worth that profit less.

use super::certificate::Certificate;
use super::cuts::Cuts;
use super::model::Model;
use crate::problem::Weight;
use crate::watch::Pace;

/// The binary places of a multiplier, below the mean weight.
const PLACES: i32 = 30;

/// `duals` are in units of 2^`scale`. There is none if a sum would overflow, or `pace` stops.
pub fn evaluate(
    model: &Model,
    cuts: &Cuts,
    (duals, scale): (&[f32], i32),
    pace: &mut Pace,
) -> Option<Certificate> {
    let whole = |&dual: &f32| ((dual * (1u64 << PLACES) as f32) as i64).max(0);
    let (given, added) = duals.split_at(model.num_columns());
    let cuts = cuts.selection(|cut| whole(&added[cut]) > 0);
    let mut multipliers: Vec<i64> = given.iter().map(whole).collect();
    multipliers.extend(added.iter().map(whole).filter(|&value| value > 0));

    // Fewer than 2^32 terms, each below 2^94: these sums cannot overflow.
    let (mut charges, mut right_sides) = (vec![0i128; model.num_columns()], 0i128);
    for (row, &multiplier) in multipliers.iter().enumerate() {
        if multiplier > 0 {
            let times = |value: i32| i128::from(multiplier) * i128::from(value);
            let charge = |column: usize, value| charges[column] += times(value);
            right_sides += times(model.read_row(&cuts, row, charge));
            pace.spend(16).ok()?;
        }
    }
    let (of_vertices, of_edges) = charges.split_at(model.num_vertices());
    let edges = of_edges.iter().zip(&model.allowed[of_vertices.len()..]);
    let from_edges = edges.map(|(&charge, &allowed)| if allowed { (-charge).max(0) } else { 0 });

    let exponent = scale - PLACES;
    let shift = (-exponent).max(0) as u32;
    let factor: Weight = 1 << exponent.max(0);
    let mut total = (right_sides + from_edges.sum::<i128>()).checked_mul(factor)?;
    let mut profits = Vec::with_capacity(of_vertices.len());
    for (v, charge) in (0..).zip(of_vertices) {
        let weight = model.problem.weight(v).checked_mul(1 << shift)?;
        let profit = weight.checked_sub(charge.checked_mul(factor)?)?;
        let profit = if model.allowed[v as usize] { profit } else { 0 };
        let is_free = !model.pinned[v as usize];
        total = total.checked_add(if is_free { profit.max(0) } else { profit })?;
        profits.push(if is_free { profit } else { 0 });
    }
    Some(Certificate {
        multipliers,
        exponent,
        cuts,
        bound: total >> shift,
        total,
        profits,
        shift,
        point: Vec::new(),
    })
}

//! The rules, one a file, and the table that the scheduler runs from the top.

pub mod crown;
mod desk;
mod diamond;
pub mod domination;
pub mod fold;
pub mod forcing;
mod funnel;
mod growth;
pub mod idle;
pub mod lp;
pub mod path;
mod pieces;
mod probing;
pub mod simplicial;
mod struction;
mod twin;
mod unconfined;

use super::rule::Rule;
use super::rule::Scope::{Around, Changed, Direct, Settle, Trial, Whole};
use super::trail::Step::*;

/// Cheapest first. Rule 1, overdrawn, is part of `Instance::keep`, since no rule may run before it.
#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    Rule::new("overdrawn", &[Overdrawn, Loop], Settle),
    Rule::new("idle", &[Idle, Isolated], Settle),
    Rule::new("simplicial", &[Simplicial], Changed(simplicial::apply)).settles().screened(simplicial::screen),
    Rule::new("fold", &[Fold], Settle).folds(),
    Rule::new("path", &[Path], Settle).folds(),
    Rule::new("domination", &[Domination], Around(domination::apply)).within(Probing),
    Rule::new("probing", &[Probing], Around(probing::apply)).screened(probing::screen),
    Rule::new("funnel", &[Funnel], Changed(funnel::apply)).folds().for_cover(),
    Rule::new("twin", &[Twin], Changed(twin::apply)).folds().for_cover(),
    Rule::new("desk", &[Desk], Changed(desk::apply)).folds().for_cover(),
    Rule::new("diamond", &[Diamond], Around(diamond::apply)).for_cover().within(Probing),
    Rule::new("lp", &[Lp], Whole(lp::apply)).for_cover(),
    Rule::new("struction", &[Struction], Changed(struction::apply)).folds().for_cover(),
    Rule::new("pieces", &[Component, Hanging, Gate], Whole(pieces::apply)),
    Rule::new("crown", &[Crown], Whole(crown::apply)).within(Lp),
    Rule::new("growth", &[Growth], Trial(growth::apply)).folds().for_cover(),
    Rule::new("forcing", &[Forcing], Direct),
    Rule::new("paper", &[Paper], Direct),
];

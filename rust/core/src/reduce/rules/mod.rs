//! The rules, one a file, and the table that the scheduler runs from the top.

mod chain;
mod components;
mod crown;
mod desk;
mod detour;
mod diamond;
mod dissolve;
mod domination;
mod exchange;
mod fold;
pub mod forcing;
mod funnel;
mod growth;
pub mod idle;
mod leaves;
pub mod lp;
mod merge;
mod path;
mod pieces;
mod price;
mod probing;
pub mod relaxation;
mod sets;
pub mod settle;
mod shares;
mod simplicial;
mod struction;
mod surplus;
mod twin;
mod unconfined;
mod window;
pub mod worth;

use super::rule::Need::{Cover, Folds, Patience, Plain, Uneven, Unit, Weights};
use super::rule::Opening::{If, InBulk};
use super::rule::Rule;
use super::rule::Scope::{Around, Changed, Nested, Settle, SizeBound, Trial, Whole};
use super::step::Kind::{self, *};
use crate::veripb::Formula;

/// Cheapest first. Overdrawn is part of `Instance::keep`, since no rule may run before it.
#[rustfmt::skip]
pub const RULES: &[Rule] = &[
    Rule::new("overdrawn", &[Overdrawn, Given], &[], Settle),
    Rule::new("idle", &[Idle, Isolated], &[], Settle),
    Rule::new("simplicial", &[Simplicial], &[], Changed(simplicial::apply)).settles().screened(simplicial::screen).opens(InBulk(leaves::strip)),
    Rule::new("worth", &[Worth, Worthless], &[Uneven], Changed(worth::apply)).settles(),
    Rule::new("surplus", &[Surplus], &[Weights, Folds], Changed(surplus::apply)).settles(),
    Rule::new("fold", &[Fold], &[Unit, Folds], Settle),
    Rule::new("path", &[Path], &[Unit, Folds], Settle),
    Rule::new("domination", &[Domination], &[Unit], Around(domination::apply)).within(Probing),
    Rule::new("probing", &[Probing], &[Unit], Around(probing::apply)).screened(probing::screen),
    Rule::new("exchange", &[Exchange], &[Uneven], Around(exchange::apply)),
    Rule::new("sets", &[Sets], &[Weights, Cover, Folds], Changed(sets::apply)).settles(),
    Rule::new("merge", &[Merge], &[Weights, Cover, Folds], Changed(merge::apply)),
    Rule::new("funnel", &[Funnel], &[Unit, Cover, Folds], Changed(funnel::apply)),
    Rule::new("twin", &[Twin], &[Unit, Cover, Folds], Changed(twin::apply)),
    Rule::new("desk", &[Desk], &[Unit, Cover, Folds], Changed(desk::apply)),
    Rule::new("diamond", &[Diamond], &[Unit, Cover], Around(diamond::apply)).within(Probing),
    // The kernel has at most twice the vertices of a cover only if this rule no longer applies.
    Rule::new("lp", &[Lp], &[Unit, Cover], Whole(lp::apply)).last_word(),
    Rule::new("struction", &[Struction], &[Unit, Cover, Folds], Changed(struction::apply)),
    Rule::new("pieces", &[Component, Hanging, Hinge], &[], Whole(pieces::apply)),
    Rule::new("leaves", &[Leaves], &[Weights, Folds], Whole(pieces::apply)).within(Component),
    // Among hubs, each local rule would try every one of their neighbours, and fail.
    Rule::new("crown", &[Crown], &[Unit], Whole(crown::apply)).within(Lp).opens(If(|instance| instance.rests_on_hubs())),
    Rule::new("shares", &[Shares], &[Uneven], Whole(shares::apply)).opens(If(|instance| instance.rests_on_hubs())),
    Rule::new("dissolve", &[Dissolved], &[Unit, Cover], Nested(dissolve::apply)),
    Rule::new("growth", &[Growth], &[Cover, Folds], Trial(growth::apply)),
    Rule::new("detour", &[Detour], &[Unit, Folds, Patience], Changed(detour::apply)),
    Rule::new("window", &[Window], &[Patience], Around(window::apply)).screened(window::screen),
    Rule::new("relaxation", &[Relaxed], &[Unit, Patience], Nested(relaxation::apply)),
    Rule::new("forcing", &[Forcing], &[Plain], SizeBound),
    Rule::new("paper", &[Paper], &[Plain], SizeBound),
];

/// Writes the proof of a step with these words, and takes the step.
type Prove = fn(&mut Formula, &[u32]);

/// The steps that have a pseudo-Boolean proof, the commonest first.
const PROOFS: &[(Kind, Prove)] = &[
    (Simplicial, simplicial::prove),
    (Overdrawn, settle::prove_overdrawn),
    (Isolated, idle::prove_isolated),
    (Idle, idle::prove),
    (Fold, fold::prove),
    (Worth, worth::prove),
    (Surplus, surplus::prove),
    (Sets, sets::proof::prove),
    (Funnel, funnel::prove),
    (Probing, chain::prove),
    (Exchange, chain::prove),
    (Domination, domination::prove),
    (Struction, struction::prove),
    (Diamond, diamond::prove),
    (Desk, desk::prove),
    (Path, path::prove),
    (Twin, twin::prove),
    (Merge, merge::prove),
    (Lp, crown::prove),
    (Crown, crown::prove),
    (Shares, shares::prove),
    (Given, settle::prove_given),
    (Worthless, worth::prove_worthless),
];

pub fn prover_of(kind: u32) -> Option<Prove> {
    let entry = PROOFS.iter().find(|entry| entry.0 as u32 == kind);
    entry.map(|entry| entry.1)
}

/// Growth takes only the steps of other rules.
pub fn is_provable(rule: &Rule) -> bool {
    (rule.kinds.iter()).all(|&kind| kind == Growth || prover_of(kind as u32).is_some())
}

/// The name of each rule, and whether it is only for weights or pins.
pub fn rule_names() -> impl Iterator<Item = (&'static str, bool)> {
    RULES.iter().map(|rule| {
        (
            rule.name,
            rule.needs
                .iter()
                .any(|need| matches!(need, Uneven | Weights)),
        )
    })
}

/// The place in the table of the rule that takes these steps.
pub fn place_of(kind: Kind) -> usize {
    let place = RULES.iter().position(|rule| rule.kinds.contains(&kind));
    place.unwrap_or_default()
}

//! The provers, and which of them a component gets.

use super::component::Component;
#[cfg(feature = "cadical")]
use super::cores::Cores;
use super::linear::Linear;
use super::packing::Packing;
use super::prover::Prover;
use super::tree::{Branching, tree};
use crate::budgets::certifying::MOST_TREES;
use crate::reduce::Options;
use crate::watch::Watch;

/// The name of each, and the solver's method that it stands for.
pub const PROVERS: [(&str, &str); 6] = [
    ("stars", "packing"),
    ("branching", "branching"),
    ("elimination", "elimination"),
    ("linear", "lp"),
    ("branch_and_cut", "branch_and_cut"),
    ("maxsat", "maxsat"),
];

/// Those that suit `component`, which has `rank` larger ones beside it. The cheapest proofs are first.
pub fn provers<'a>(
    component: &'a Component,
    rank: usize,
    options: Options,
    watch: &Watch,
) -> Vec<Box<dyn Prover + 'a>> {
    let keeps_memory = rank < MOST_TREES;
    let is_asked = |name: &&str| options.only.is_none_or(|names| names.contains(name));
    let start = |name: &str| -> Option<Box<dyn Prover + 'a>> {
        match name {
            "stars" => Some(Box::new(Packing::new(component, watch))),
            // The other view has the better kernel for these.
            "branching" | "elimination" | "linear" if options.induced && rank == 0 => None,
            "branching" => tree(component, Branching::ByDegree, keeps_memory),
            "elimination" => tree(component, Branching::ByElimination, keeps_memory),
            "linear" => Some(Box::new(Linear::new(
                component,
                is_asked(&"branch_and_cut"),
            ))),
            #[cfg(feature = "cadical")]
            "maxsat" if options.induced => Some(Box::new(Cores::new(component))),
            _ => None,
        }
    };
    PROVERS
        .iter()
        .map(|row| row.0)
        .filter(is_asked)
        .filter_map(start)
        .collect()
}

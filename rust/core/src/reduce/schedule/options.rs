//! What a caller may ask of the engine, and which rules that switches on.

use crate::graph::Vertex;
use crate::reduce::instance::Instance;
use crate::reduce::rule::{Need, Rule};
use crate::reduce::rules::{RULES, is_provable};
use crate::reduce::step::Kinds;

/// Which rules run, and how hard they try.
#[derive(Debug, Clone, Copy, Default)]
pub struct Options<'a> {
    /// Distinct vertices that the solution must delete.
    pub deleted: &'a [Vertex],
    /// Leaves out the rules that fold, and makes the kernel an induced subgraph.
    pub induced: bool,
    /// Runs only the rules with these names.
    pub only: Option<&'a [&'a str]>,
    /// From 1 to 3. The default of 0 counts as 1.
    pub effort: u8,
    /// Leaves out the rules with these names.
    pub without: &'a [&'a str],
    /// No rule gets another turn after this much work.
    pub most_work: Option<usize>,
    /// Takes only steps that have a short pseudo-Boolean proof.
    pub provable: bool,
}

impl Options<'_> {
    /// For the nodes of a search: leaves out the rules that try steps out, or search themselves.
    pub fn quick() -> Self {
        Self {
            without: &["pieces", "leaves", "dissolve", "growth", "forcing", "paper"],
            ..Self::default()
        }
    }

    /// The steps of the rules that are asked for, and whose needs `instance` meets.
    pub(super) fn enabled(&self, instance: &Instance) -> Kinds {
        let is_met = |need: &Need| match need {
            Need::Folds => !self.induced,
            Need::Cover => instance.is_cover(),
            Need::Unit => instance.is_unit(),
            Need::Uneven => !instance.is_unit(),
            Need::Weights => instance.input.weights.is_some(),
            Need::Plain => instance.input.is_plain(),
            Need::Patience => self.effort > 1,
        };
        let is_asked = |rule: &Rule| {
            self.only.is_none_or(|names| names.contains(&rule.name))
                && !self.without.contains(&rule.name)
        };
        let rules = RULES
            .iter()
            .filter(|rule| !self.provable || is_provable(rule))
            .filter(|rule| is_asked(rule) && rule.needs.iter().all(is_met));
        rules.flat_map(|rule| rule.kinds).copied().collect()
    }
}

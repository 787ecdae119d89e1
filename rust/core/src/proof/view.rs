//! One proof: the rules, and then a lemma for each component of what they leave.

use std::cell::OnceCell;

use super::Claim;
use super::component::{Component, Scope};
use super::prover::{Progress, Prover};
use super::table::provers;
use crate::budgets::certifying::{FIRST_WORK, FIRST_WORK_PER_COLUMN};
use crate::problem::Weight;
use crate::reduce::{self, Options};
use crate::veripb::{Draft, Formula, Id};
use crate::watch::{Pace, Watch};

/// A component that is not closed yet.
struct Open<'a> {
    component: &'a Component,
    /// Each with whether it can go on.
    provers: Vec<(Box<dyn Prover + 'a>, bool)>,
}

impl Open<'_> {
    fn bound(&self) -> Weight {
        let bounds = self.provers.iter().map(|(prover, _)| prover.bound());
        bounds.max().unwrap_or(0)
    }

    /// Gives each prover `work`. Returns whether the component is closed.
    fn advance(&mut self, work: usize, pace: &mut Pace) -> bool {
        self.provers.iter_mut().any(|(prover, goes_on)| {
            if *goes_on && !pace.has_stopped() {
                match prover.advance(work, pace) {
                    Progress::More => {}
                    Progress::Exhausted => *goes_on = false,
                    Progress::Optimal => return true,
                }
            }
            prover.bound() >= self.component.target
        })
    }
}

pub struct View<'a> {
    formula: Formula,
    open: Vec<Open<'a>>,
    /// The offset, and the bounds of the components that have their lemmas.
    proved: Weight,
    lemmas: Vec<(Weight, Id)>,
    is_reduced: bool,
    pub reducing_work: usize,
}

impl<'a> View<'a> {
    /// The provers borrow the components, so the caller brings a place for those.
    pub fn new(
        claim: Claim,
        options: Options,
        draft: Draft,
        components: &'a OnceCell<Vec<Component>>,
        watch: &Watch,
    ) -> Self {
        let mut formula = Formula::new(claim.problem, claim.deleted, claim.kept, draft);
        let pace = &mut Pace::new(watch);
        let steps = reduce::steps(claim.problem, options, watch);
        let is_reduced =
            steps.is_ok_and(|steps| reduce::replay(&mut formula, &steps, pace).is_ok());
        let components = components.get_or_init(|| match is_reduced {
            true => Component::all(&formula),
            false => Vec::new(),
        });
        let open = |(rank, component)| {
            let provers = provers(component, rank, options, watch).into_iter();
            Open {
                component,
                provers: provers.map(|prover| (prover, true)).collect(),
            }
        };
        Self {
            open: components.iter().rev().enumerate().map(open).collect(),
            proved: formula.offset(),
            lemmas: Vec::new(),
            formula,
            is_reduced,
            reducing_work: pace.spent(),
        }
    }

    /// What the proof would show if it ended now.
    pub fn bound(&self) -> Weight {
        self.proved + self.open.iter().map(Open::bound).sum::<Weight>()
    }

    /// Whether it has the optimum, or cannot be written.
    pub fn is_over(&self) -> bool {
        self.is_reduced && self.open.is_empty() || self.formula.writer.has_failed()
    }

    /// Each round is twice as long as the one before. Returns whether any prover can go on.
    pub fn advance(&mut self, round: u32, goal: Weight, pace: &mut Pace) -> bool {
        let (mut bound, mut left) = (self.bound(), Vec::new());
        while let Some(mut open) = self.open.pop() {
            let graph = &open.component.problem.graph;
            let columns = graph.num_vertices() + graph.num_edges();
            let work =
                (FIRST_WORK + FIRST_WORK_PER_COLUMN * columns).saturating_mul(1 << round.min(30));
            let before = open.bound();
            let is_closed = bound < goal && open.advance(work, pace);
            bound += open.bound() - before;
            match is_closed {
                true => self.write(open),
                false => left.push(open),
            }
        }
        left.reverse();
        self.open = left;
        let mut provers = self.open.iter().flat_map(|open| &open.provers);
        provers.any(|&(_, goes_on)| goes_on)
    }

    fn write(&mut self, open: Open) {
        let bound = open.bound();
        let best = open
            .provers
            .iter()
            .find(|(prover, _)| prover.bound() == bound);
        if let Some((prover, _)) = best.filter(|_| bound > 0) {
            let scope = &mut Scope::new(&mut self.formula, open.component);
            self.lemmas.push((1, prover.write(scope)));
            self.formula.end_step();
            self.proved += bound;
        }
    }

    /// Returns the lower bound, and the whole proof.
    pub fn conclude(mut self, claim: Claim) -> (Weight, Draft) {
        while let Some(open) = self.open.pop() {
            self.write(open);
        }
        let mut writer = self.formula.writer;
        let reason = writer.sum(&self.lemmas, "");
        let cost = claim.problem.total_weight() - claim.problem.worth(claim.kept);
        (
            self.proved,
            writer.conclude([self.proved, cost], reason, claim.kept),
        )
    }
}

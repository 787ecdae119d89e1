//! The bound of a packing of stars, which is there even if the provers get no time.

use super::component::{Component, Scope};
use super::prover::{Progress, Prover};
use crate::problem::Weight;
use crate::reduce::{StarPacking, star_packing};
use crate::veripb::{Constraint, Id};
use crate::watch::{Pace, Watch};

pub struct Packing {
    packing: StarPacking,
    bound: Weight,
}

impl Packing {
    pub fn new(component: &Component, watch: &Watch) -> Self {
        let packing = star_packing(&component.problem, watch);
        let (total, parts) = (packing.amounts.iter().sum::<Weight>(), packing.denominator);
        Self {
            bound: (total + Weight::from(parts - 1)) / Weight::from(parts),
            packing,
        }
    }
}

impl Prover for Packing {
    fn advance(&mut self, _: usize, _: &mut Pace) -> Progress {
        Progress::Exhausted
    }

    fn bound(&self) -> Weight {
        self.bound
    }

    fn write(&self, scope: &mut Scope) -> Id {
        let (mut stars, mut terms) = (&self.packing.stars[..], Vec::new());
        for &amount in &self.packing.amounts {
            let star;
            (star, stars) = stars.split_at(scope.problem.capacity(stars[0]) as usize + 2);
            let loss = Constraint::clause(scope.literals(star));
            terms.extend((amount > 0).then(|| (amount, scope.lemma(|writer| writer.rup(&loss)))));
        }
        let total = scope.lemma(|writer| writer.sum(&terms, ""));
        scope.claim(self.bound, self.packing.denominator.into(), total)
    }
}

//! Branch and bound in which each node is a lemma: these open vertices lose so much weight,
//! provided that those are kept.
//!
//! A lemma names no deleted vertex, and only the kept ones that bear on the open ones. So it holds
//! wherever its subproblem comes up again, and the parts into which a subproblem falls have lemmas
//! of their own. Along an elimination order that is dynamic programming, with a lemma for each
//! state. On the complement of a graph it is the clique search, with colour classes as groups.

mod groups;
mod lemmas;
mod search;

use super::component::{Component, Scope};
use super::prover::{Progress, Prover};
use crate::budgets::certifying::TREE_THRIFT;
use crate::exact::eliminate_in_order;
use crate::problem::Weight;
use crate::veripb::Id;
use crate::watch::Pace;
use lemmas::{Lemma, Lemmas};
use search::Search;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Branching {
    ByDegree,
    ByElimination,
}

struct Tree<'a, const W: usize> {
    component: &'a Component,
    branching: Branching,
    /// Whether the lemmas of one round are kept for the next.
    keeps_memory: bool,
    search: Option<Search<W>>,
    found: Option<(Lemma, Lemmas)>,
}

/// None if the component is too large.
pub fn tree(
    component: &Component,
    branching: Branching,
    keeps_memory: bool,
) -> Option<Box<dyn Prover + '_>> {
    fn new<const W: usize>(
        component: &Component,
        branching: Branching,
        keeps_memory: bool,
    ) -> Box<dyn Prover + '_> {
        Box::new(Tree::<W> {
            component,
            branching,
            keeps_memory,
            search: None,
            found: None,
        })
    }
    let new = match component.problem.num_vertices() {
        0..=256 => new::<4>,
        257..=1024 => new::<16>,
        _ => return None,
    };
    Some(new(component, branching, keeps_memory))
}

impl<const W: usize> Prover for Tree<'_, W> {
    fn advance(&mut self, work: usize, pace: &mut Pace) -> Progress {
        let (problem, work) = (&self.component.problem, work / TREE_THRIFT);
        let mut search = match self.search.take() {
            Some(search) => search,
            None if self.branching == Branching::ByDegree => Search::new(problem, &[]),
            // A state costs far more here than in a table.
            None => match eliminate_in_order(problem, work / 16, pace) {
                Ok((_, order)) => Search::new(problem, &order),
                Err(_) => return Progress::More,
            },
        };
        match search.run(self.component.target, work, pace) {
            Some(lemma) => {
                self.found = Some((lemma, search.lemmas));
                Progress::Optimal
            }
            None if search.is_full() => Progress::Exhausted,
            None => {
                self.search = self.keeps_memory.then_some(search);
                Progress::More
            }
        }
    }

    fn bound(&self) -> Weight {
        self.found.as_ref().map_or(0, |(lemma, _)| lemma.bound)
    }

    fn write(&self, scope: &mut Scope) -> Id {
        let root = (self.found.as_ref()).map(|(lemma, lemmas)| lemmas.write(*lemma, scope));
        scope.claim(self.bound(), 1, root.unwrap_or_default())
    }
}

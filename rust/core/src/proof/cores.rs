//! The bound of core-guided MaxSAT, from the clauses that the SAT solver derived (Berg et al. 2023).
//!
//! Each variable of the solver is defined by the constraint that it stands for, from which its
//! clauses follow. A core says that one of its soft literals is missed, and so that at least one
//! more is missed than its totalizer has true outputs beyond the first. These and the cliques,
//! each at its price, add up to the bound.

use std::cell::Cell;
use std::rc::Rc;

use super::component::{Component, Scope};
use super::prover::{Progress, Prover};
use crate::budgets::certifying::{MOST_BYTES, SAT_SLICE};
use crate::budgets::maxsat::{BYTES_PER_CLAUSE, MOST_CLAUSES};
use crate::cliques::{Clique, Partitioning, total_price};
use crate::maxsat::{self, Oll, Record};
use crate::memory::has_room;
use crate::problem::Weight;
use crate::veripb::{Constraint, Id, Literal};
use crate::watch::Pace;

pub struct Cores<'a> {
    component: &'a Component,
    partitioning: Partitioning,
    cliques: Vec<Clique>,
    oll: Option<Oll<'a>>,
    /// The work of the SAT solver that the pace has not been told of.
    work: Rc<Cell<usize>>,
    bound: Weight,
}

impl<'a> Cores<'a> {
    pub fn new(component: &'a Component) -> Self {
        Self {
            component,
            partitioning: Partitioning::new(component.problem.clone().into()),
            cliques: Vec::new(),
            oll: None,
            work: Rc::default(),
            bound: 0,
        }
    }

    /// Returns none to go on.
    fn step(&mut self, pace: &mut Pace) -> Option<Progress> {
        let problem = &self.component.problem;
        if self.cliques.is_empty() {
            self.cliques = self.partitioning.advance(pace)?;
            self.bound = problem.total_weight() - total_price(&self.cliques);
            return None;
        }
        let Some(oll) = &mut self.oll else {
            let clauses = problem.graph.num_edges() + 4 * problem.num_vertices();
            if clauses > MOST_CLAUSES || !has_room((BYTES_PER_CLAUSE * clauses) as u64) {
                return Some(Progress::Exhausted);
            }
            let (work, is_ready) = (self.work.clone(), Rc::new(Cell::new(false)));
            let may_stop = is_ready.clone();
            let meter = Rc::new(move |more: usize| {
                work.set(work.get() + more);
                work.get() < SAT_SLICE || !may_stop.get()
            });
            self.oll = Oll::recording(&problem.graph, &self.cliques, meter);
            is_ready.set(true);
            return self.oll.is_none().then_some(Progress::Exhausted);
        };
        let found = oll.step(0);
        let record = oll.record()?;
        let prices: Weight = record.cores.iter().map(|core| core.price).sum();
        let most_kept = total_price(&self.cliques) - prices;
        self.bound = problem.total_weight() - most_kept;
        match found.is_some_and(|kept| problem.worth(&kept) == most_kept) {
            true => Some(Progress::Optimal),
            false => (record.bytes > MOST_BYTES).then_some(Progress::Exhausted),
        }
    }
}

impl Prover for Cores<'_> {
    fn advance(&mut self, work: usize, pace: &mut Pace) -> Progress {
        let end = pace.spent().saturating_add(work);
        while pace.spent() < end && self.bound < self.component.target && !pace.has_stopped() {
            let progress = self.step(pace);
            _ = pace.spend(self.work.take() + self.cliques.len());
            if let Some(progress) = progress {
                return progress;
            }
        }
        Progress::More
    }

    fn bound(&self) -> Weight {
        self.bound
    }

    fn write(&self, scope: &mut Scope) -> Id {
        let record = self.oll.as_ref().and_then(Oll::record);
        let (mut terms, mut meanings) = (Vec::new(), Meanings::new(scope));
        for Clique { members, price } in &self.cliques {
            let limit = (members.len() > 1).then(|| scope.at_most_one(members));
            if record.is_none() {
                terms.extend(limit.map(|limit| (*price, limit)));
                continue;
            }
            let some_kept = Constraint::clause(scope.literals(members).map(|x| !x));
            let (soft, sides) = scope.formula.abbreviate(&some_kept);
            meanings.0.push((soft, sides, None));
            let loss = Constraint::at_least(members.len(), scope.literals(members).chain([soft]));
            terms.push((
                *price,
                scope.lemma(|writer| writer.follow(&loss, limit.as_slice())),
            ));
        }
        if let Some((oll, record)) = self.oll.as_ref().zip(record) {
            let roots = meanings.define_outputs(oll, scope);
            let (ids, mut roots) = (meanings.derive_clauses(&record, scope), roots.iter());
            for core in &record.cores {
                let missed = Constraint::clause(core.softs.iter().map(|&soft| meanings.of(-soft)));
                let reason = [ids[core.refutation as usize]];
                let mut id = scope.lemma(|writer| writer.rup_by(&missed, &reason));
                let outputs = (core.softs.len() > 1).then(|| roots.next()).flatten();
                for (count, &output) in (1..).zip(outputs.into_iter().flatten()).skip(1) {
                    let (only_if, less) = (meanings.0[output as usize - 1].1[0], count - 1);
                    id = scope.lemma(|writer| {
                        writer.pol(format_args!("{id} {less} * {only_if} + {count} d"))
                    });
                }
                terms.push((core.price, id));
            }
        }
        let total = scope.lemma(|writer| writer.sum(&terms, ""));
        scope.claim(self.bound, 1, total)
    }
}

/// For each variable of the SAT solver: its literal here, the two sides of its definition, and the
/// totalizer of which it is an output.
struct Meanings(Vec<(Literal, [Id; 2], Option<usize>)>);

impl Meanings {
    fn new(scope: &Scope) -> Self {
        let vertices = scope.problem.graph.vertices();
        Self(vertices.map(|v| (!scope.x(v), [0; 2], None)).collect())
    }

    fn of(&self, literal: maxsat::Literal) -> Literal {
        let meaning = self.0[literal.unsigned_abs() as usize - 1].0;
        if literal > 0 { meaning } else { !meaning }
    }

    /// Returns the outputs at the root of each totalizer.
    fn define_outputs(&mut self, oll: &Oll, scope: &mut Scope) -> Vec<Vec<maxsat::Literal>> {
        let mut roots = Vec::new();
        for (index, totalizer) in oll.totalizers().iter().enumerate() {
            let nodes = totalizer.inner_nodes();
            for (leaves, outputs) in &nodes {
                for (count, &output) in (1..).zip(*outputs) {
                    let enough =
                        Constraint::at_least(count, leaves.iter().map(|&leaf| self.of(leaf)));
                    let (new, sides) = scope.formula.abbreviate(&enough);
                    let (place, meaning) = (output as usize - 1, (new, sides, Some(index)));
                    self.0.resize(self.0.len().max(place + 1), meaning);
                    self.0[place] = meaning;
                }
            }
            roots.extend(nodes.last().map(|root| root.1.to_vec()));
        }
        roots
    }

    /// Those that the cores rest on, by the numbers that the solver gave them.
    fn derive_clauses(&self, record: &Record, scope: &mut Scope) -> Vec<Id> {
        let mut is_needed = vec![false; record.clauses.len()];
        (record.cores.iter()).for_each(|core| is_needed[core.refutation as usize] = true);
        for (index, clause) in record.clauses.iter().enumerate().rev() {
            if is_needed[index] {
                (clause.antecedents.iter()).for_each(|&each| is_needed[each as usize] = true);
            }
        }
        let mut ids = vec![0; is_needed.len()];
        // The given ones are first: they make the checker propagate all that it holds.
        for is_given in [true, false] {
            for (index, clause) in record.clauses.iter().enumerate() {
                if !is_needed[index] || clause.antecedents.is_empty() != is_given {
                    continue;
                }
                let claim = Constraint::clause(clause.literals.iter().map(|&each| self.of(each)));
                let reasons: Vec<Id> = (clause.antecedents.iter())
                    .map(|&each| ids[each as usize])
                    .collect();
                ids[index] = match is_given {
                    true => self.derive_given(&clause.literals, &claim, scope),
                    false => scope.lemma(|writer| writer.rup_by(&claim, &reasons)),
                };
            }
        }
        ids
    }

    /// An edge, a clique's clause, or a totalizer's. The newest variable tells which.
    fn derive_given(
        &self,
        literals: &[maxsat::Literal],
        claim: &Constraint,
        scope: &mut Scope,
    ) -> Id {
        let mut places: Vec<usize> = literals
            .iter()
            .map(|each| each.unsigned_abs() as usize - 1)
            .collect();
        places.sort_unstable();
        let (newest, others) = (places[places.len() - 1], &places[..places.len() - 1]);
        match self.0[newest] {
            _ if newest < scope.problem.num_vertices() => {
                scope.at_most_one(&[others[0] as u32, newest as u32])
            }
            (_, [only_if, _], None) => only_if,
            (_, [_, given_if], totalizer) => {
                let children = others
                    .iter()
                    .map(|&each| self.0[each])
                    .filter(|child| child.2 == totalizer);
                let terms: Vec<_> = children
                    .map(|child| (1, child.1[0]))
                    .chain([(1, given_if)])
                    .collect();
                scope.lemma(|writer| writer.refute(claim, |writer, _| _ = writer.sum(&terms, "")))
            }
        }
    }
}

//! What the proofs of the rules are made of. Each lemma here lasts until the end of the step.
//!
//! An *exchange* lets some vertices enter a solution and others leave it. Since the rows have no
//! negated variable, only those of the entering vertices and their neighbours can break.

use super::cases::{Cases, Set};
use super::constraint::{Constraint, Literal};
use super::formula::Formula;
use super::writer::Id;
use crate::graph::Vertex;

impl Formula {
    /// A constraint that follows by propagation.
    pub fn infer(&mut self, constraint: &Constraint) {
        self.expiring.push(self.writer.rup(constraint));
    }

    pub fn until_end_of_step(&mut self, id: Id) -> Id {
        self.expiring.push(id);
        id
    }

    /// Rules out the `case` that all these literals are true, by an exchange that costs nothing
    /// there. It must break no earlier lemma of this step.
    ///
    /// A vertex next to an entering one needs room by propagation, or must lose a neighbour that
    /// the case keeps. An entering vertex may rely on the capacity of the first that leaves.
    pub fn exchange(&mut self, case: &[Literal], entering: &[Vertex], leaving: &[Vertex]) {
        let clause = Constraint::clause(case.iter().map(|&each| !each));
        self.require(&clause, entering, leaving);
    }

    /// As [`Self::exchange`], but says that the exchange has been made wherever `case` holds.
    pub fn impose(&mut self, case: &[Literal], entering: &[Vertex], leaving: &[Vertex]) {
        let made = Constraint::all(self.witness(entering, leaving));
        self.require(
            &made.unless(case.iter().map(|&each| !each)),
            entering,
            leaving,
        );
    }

    fn require(&mut self, constraint: &Constraint, entering: &[Vertex], leaving: &[Vertex]) {
        let mut goals = Vec::new();
        for &v in entering {
            let replaced = leaving.first().and_then(|&s| self.row(s));
            goals.extend(
                self.row(v)
                    .zip(replaced)
                    .map(|(row, reason)| (Some(row), reason)),
            );
            let is_relieved = |&y: &Vertex| {
                leaving.iter().any(|&s| self.adjacent(s, y))
                    && !leaving.contains(&y)
                    && !entering.contains(&y)
            };
            let stars = self.neighbors(v).filter(|&y| self.row(y).is_some());
            let rows = stars.filter(is_relieved).filter_map(|y| self.row(y));
            goals.extend(rows.map(|row| (Some(row), row)));
        }
        goals.sort_unstable();
        goals.dedup();
        self.mend(constraint, (entering, leaving), &goals);
    }

    /// Adds a `constraint` that an exchange brings about. `goals` are as for `Writer::red`.
    pub fn mend(
        &mut self,
        constraint: &Constraint,
        (entering, leaving): (&[Vertex], &[Vertex]),
        goals: &[(Option<Id>, Id)],
    ) {
        let witness = self.witness(entering, leaving);
        if !constraint.holds(&self.values) {
            for each in &witness {
                self.values[each.variable as usize] = !each.is_negated;
            }
        }
        (self.expiring).push(self.writer.red(constraint, &witness, goals));
    }

    fn witness(&self, entering: &[Vertex], leaving: &[Vertex]) -> Vec<Literal> {
        let kept = entering.iter().map(|&v| !self.x(v));
        kept.chain(leaving.iter().map(|&v| self.x(v))).collect()
    }

    /// A new variable that is true exactly if `constraint` holds, whose coefficients are positive.
    /// Also returns the constraint that says "only if", and the one that says "if".
    pub fn abbreviate(&mut self, constraint: &Constraint) -> (Literal, [Id; 2]) {
        let new = self.writer.new_variable();
        self.values.push(constraint.holds(&self.values));
        let sides = [(constraint.clone(), !new), (constraint.negation(), new)];
        let ids =
            sides.map(|(side, excuse)| self.writer.red(&side.unless([excuse]), &[excuse], &[]));
        self.expiring.extend(ids);
        (new, ids)
    }

    /// The variable of a vertex that is kept exactly if all `conditions` hold.
    pub fn define(&mut self, conditions: &[Literal]) -> Literal {
        let unmet = Constraint::clause(conditions.iter().map(|&each| !each));
        self.abbreviate(&unmet).0
    }

    /// Proves a `constraint` that propagation decides once the fates of `vertices` are known, or
    /// sooner where `is_settled` says so, as for [`Cases::visit`].
    pub fn by_cases(
        &mut self,
        constraint: &Constraint,
        vertices: &[Vertex],
        is_settled: &dyn Fn(Set, Set) -> bool,
    ) -> Id {
        let cases = Cases::new(self, vertices);
        self.writer.refute(constraint, |writer, _| {
            cases.visit(is_settled, &mut |kept| {
                if kept != 0 {
                    writer.rup(&Constraint::clause(cases.literals(kept)));
                }
            });
        })
    }

    /// Adds the left side of `zero`, less its right side, to the objective. That this is 0 is
    /// proved as by [`Self::by_cases`].
    pub fn rebalance(
        &mut self,
        zero: &Constraint,
        vertices: &[Vertex],
        is_settled: &dyn Fn(Set, Set) -> bool,
    ) {
        let sides = [zero, &zero.reversed()].map(|side| match vertices {
            [] => self.writer.rup(side),
            _ => self.by_cases(side, vertices, is_settled),
        });
        self.writer.move_to_core(&sides);
        self.change_objective(zero);
        self.expiring.extend(sides);
    }

    /// Takes `vertices` of weight 1 out of the objective, of which exactly `count` are deleted.
    pub fn pay(&mut self, count: usize, vertices: &[Vertex], cases: &[Vertex]) {
        let deleted = Constraint::at_least(count, vertices.iter().map(|&v| self.x(v)));
        self.rebalance(&deleted.reversed(), cases, &|_, _| false);
    }
}

//! The rules of the proof format. Each returns the number that the checker gives its result.

use std::fmt::{Arguments, Display};

use super::constraint::{Constraint, Literal, Terms, Variable};
use super::draft::Draft;
use crate::problem::Weight;

pub type Id = u64;

pub struct Writer {
    draft: Draft,
    last: Id,
    num_variables: Variable,
}

impl Writer {
    pub fn new(draft: Draft, num_variables: usize, num_rows: Id) -> Self {
        let mut writer = Self {
            draft,
            last: num_rows,
            num_variables: num_variables as Variable,
        };
        writer.line(format_args!("pseudo-Boolean proof version 3.0"));
        writer.line(format_args!("f {num_rows};"));
        writer
    }

    pub fn has_failed(&self) -> bool {
        self.draft.has_failed()
    }

    /// The number of the next constraint. In a subproof, that is the negation of its claim.
    pub fn next_id(&self) -> Id {
        self.last + 1
    }

    pub fn new_variable(&mut self) -> Literal {
        self.num_variables += 1;
        Literal::of(self.num_variables - 1)
    }

    fn line(&mut self, text: Arguments) {
        self.draft.write(format_args!("{text}\n"));
    }

    fn derive(&mut self, text: Arguments) -> Id {
        self.line(text);
        self.last += 1;
        self.last
    }

    fn list(&mut self, start: impl Display, ids: &[Id]) {
        self.draft.write(format_args!("{start}"));
        ids.iter()
            .for_each(|id| self.draft.write(format_args!(" {id}")));
        self.line(format_args!(";"));
    }

    /// A constraint whose negation propagates to a conflict.
    pub fn rup(&mut self, constraint: &Constraint) -> Id {
        self.derive(format_args!("rup {constraint};"))
    }

    /// As [`Self::rup`], where propagating `reasons` alone is enough.
    pub fn rup_by(&mut self, constraint: &Constraint, reasons: &[Id]) -> Id {
        self.list(format_args!("rup {constraint} : ~"), reasons);
        self.last += 1;
        self.last
    }

    /// Cutting planes, in reverse Polish notation.
    pub fn pol(&mut self, steps: Arguments) -> Id {
        self.derive(format_args!("pol {steps};"))
    }

    pub fn add(&mut self, first: Id, second: Id) -> Id {
        self.pol(format_args!("{first} {second} +"))
    }

    /// The sum of constraints or literals with positive factors, and then the steps `after`.
    ///
    /// The checker copies a sum at each addition, so the terms are added as a balanced tree.
    pub fn sum<T: Display>(&mut self, terms: &[(Weight, T)], after: impl Display) -> Id {
        if terms.is_empty() {
            let nothing = self.rup(&Constraint::default());
            return self.pol(format_args!("{nothing}{after}"));
        }
        self.draft.write(format_args!("pol"));
        for (count, (factor, term)) in (1usize..).zip(terms) {
            match factor {
                1 => self.draft.write(format_args!(" {term}")),
                _ => self.draft.write(format_args!(" {term} {factor} *")),
            }
            let at_end = u32::from(count == terms.len()) * (count.count_ones() - 1);
            (0..count.trailing_zeros() + at_end).for_each(|_| self.draft.write(format_args!(" +")));
        }
        self.derive(format_args!("{after};"))
    }

    /// Proves `constraint` by contradiction. `steps` is given its negation, and must derive enough
    /// for a conflict to propagate. What it derives is gone afterwards.
    pub fn refute(&mut self, constraint: &Constraint, steps: impl FnOnce(&mut Self, Id)) -> Id {
        let negation = self.derive(format_args!("pbc {constraint} : subproof"));
        steps(self, negation);
        self.derive(format_args!("qed;"))
    }

    /// A constraint whose negation conflicts once any of `reasons` is added to it.
    pub fn follow(&mut self, constraint: &Constraint, reasons: &[Id]) -> Id {
        self.refute(constraint, |writer, negation| {
            for &reason in reasons {
                writer.add(negation, reason);
            }
        })
    }

    /// Redundance: a solution that breaks `constraint` is mended at no cost by making `witness`
    /// true. Each of `goals` is a row, or none for the objective, with the constraint that has to
    /// be added to its negation. All other goals must follow by propagation.
    pub fn red(
        &mut self,
        constraint: &Constraint,
        witness: &[Literal],
        goals: &[(Option<Id>, Id)],
    ) -> Id {
        self.draft.write(format_args!("red {constraint} :"));
        for each in witness {
            let (name, value) = (Literal::of(each.variable), u8::from(!each.is_negated));
            self.draft.write(format_args!(" {name} {value}"));
        }
        if goals.is_empty() {
            return self.derive(format_args!(";"));
        }
        self.derive(format_args!(" : subproof"));
        for &(row, reason) in goals {
            match row {
                Some(row) => self.derive(format_args!("proofgoal {row}")),
                None => self.derive(format_args!("proofgoal #2")),
            };
            self.pol(format_args!("-1 {reason} +"));
            self.derive(format_args!("rup >= 1;qed;"));
        }
        self.derive(format_args!("qed;"))
    }

    /// Adds the left side of `zero`, less its right side, to the objective. The core must show that
    /// this is 0.
    pub fn change_objective(&mut self, zero: &Constraint) {
        let (terms, constant) = (Terms(&zero.terms), -zero.degree);
        self.line(format_args!("obju diff {terms}{constant};"));
    }

    pub fn move_to_core(&mut self, ids: &[Id]) {
        if !ids.is_empty() {
            self.list("core id", ids);
        }
    }

    pub fn delete(&mut self, ids: &[Id]) {
        if !ids.is_empty() {
            self.list("del id", ids);
        }
    }

    /// `reason` shows the lower bound. `kept` is a solution of the model that costs the upper one.
    pub fn conclude(mut self, [lower, upper]: [Weight; 2], reason: Id, kept: &[bool]) -> Draft {
        self.line(format_args!("output NONE;"));
        (self.draft).write(format_args!(
            "conclusion BOUNDS {lower} : {reason} {upper} :"
        ));
        // An empty list would count as none, so without vertices it names a spare variable.
        let values = if kept.is_empty() { &[true] } else { kept };
        for (variable, &is_negated) in (0..).zip(values) {
            let value = Literal {
                variable,
                is_negated,
            };
            self.draft.write(format_args!(" {value}"));
        }
        self.line(format_args!(";\nend pseudo-Boolean proof;"));
        self.draft
    }
}

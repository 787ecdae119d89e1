//! Literals and linear constraints, and how they are spelled.

use std::fmt::{self, Display, Formatter};
use std::ops::Not;

use crate::problem::Weight;

/// The input's vertices come first, and then what the proof defines. It is written from 1.
pub type Variable = u32;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Literal {
    pub variable: Variable,
    pub is_negated: bool,
}

impl Literal {
    pub fn of(variable: Variable) -> Self {
        Self {
            variable,
            is_negated: false,
        }
    }
}

impl Not for Literal {
    type Output = Self;

    fn not(mut self) -> Self {
        self.is_negated ^= true;
        self
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(if self.is_negated { "~x" } else { "x" })?;
        (self.variable + 1).fmt(f)
    }
}

/// The terms add up to `degree` or more. Coefficients may have any sign.
#[derive(Debug, Clone, Default)]
pub struct Constraint {
    pub terms: Vec<(Weight, Literal)>,
    pub degree: Weight,
}

impl Constraint {
    pub fn new(terms: impl IntoIterator<Item = (Weight, Literal)>, degree: Weight) -> Self {
        let terms = terms.into_iter().filter(|term| term.0 != 0).collect();
        Self { terms, degree }
    }

    pub fn at_least(count: usize, literals: impl IntoIterator<Item = Literal>) -> Self {
        Self::new(literals.into_iter().map(|each| (1, each)), count as Weight)
    }

    pub fn clause(literals: impl IntoIterator<Item = Literal>) -> Self {
        Self::at_least(1, literals)
    }

    pub fn all(literals: impl IntoIterator<Item = Literal>) -> Self {
        let mut all = Self::clause(literals);
        all.degree = all.terms.len() as Weight;
        all
    }

    /// Holds also where one of `excuses` is true. No coefficient may be negative.
    pub fn unless(mut self, excuses: impl IntoIterator<Item = Literal>) -> Self {
        let degree = self.degree;
        (self.terms).extend(excuses.into_iter().map(|excuse| (degree, excuse)));
        self
    }

    /// Its coefficients keep their signs.
    pub fn negation(&self) -> Self {
        let total: Weight = self.terms.iter().map(|term| term.0).sum();
        let terms = self.terms.iter().map(|&(factor, each)| (factor, !each));
        Self::new(terms, total - self.degree + 1)
    }

    /// Turns ≥ into ≤.
    pub fn reversed(&self) -> Self {
        let terms = self.terms.iter().map(|&(factor, each)| (-factor, each));
        Self::new(terms, -self.degree)
    }

    pub fn holds(&self, values: &[bool]) -> bool {
        let is_true = |each: Literal| values[each.variable as usize] != each.is_negated;
        let met = self.terms.iter().filter(|term| is_true(term.1));
        met.map(|term| term.0).sum::<Weight>() >= self.degree
    }
}

/// A sum as the format spells it, with a space after each term.
pub struct Terms<'a>(pub &'a [(Weight, Literal)]);

impl Display for Terms<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|(factor, each)| match factor {
            1 => write!(f, "1 {each} "),
            _ => write!(f, "{factor} {each} "),
        })
    }
}

impl Display for Constraint {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{}>= {}", Terms(&self.terms), self.degree)
    }
}

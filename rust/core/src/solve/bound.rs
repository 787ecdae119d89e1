//! A bound, with the method that proved it and what that proof rests on.

use std::fmt;

use crate::problem::Weight;

/// No solution keeps more than `weight`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Bound {
    pub weight: Weight,
    pub method: &'static str,
    pub evidence: Evidence,
}

/// What a [`Bound`] rests on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// Nothing more is there to keep, once the rules have had their say.
    Total,
    /// Disjoint cliques and stars, each of which loses some of its members.
    Packing,
    /// Multipliers of the linear program, which the checker can confirm.
    Multipliers,
    /// Such multipliers for each tile of a partition, evaluated exactly and not kept.
    Tiles,
    /// The tables of a dynamic program, or of a relaxation of one.
    Tables,
    /// A search tree in which no open node can keep more.
    Tree,
    /// Cores that a SAT solver has refuted.
    Cores,
    /// A proof that has been written for VeriPB.
    Proof,
    /// The word of an outside engine.
    Claim,
}

/// A solution keeps more than a bound allows, so the method behind that bound is at fault.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Contradiction {
    pub bound: Bound,
    pub weight: Weight,
}

impl fmt::Display for Contradiction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (method, excess) = (self.bound.method, self.weight - self.bound.weight);
        write!(f, "the bound of {method:?} is wrong: a solution beats it")?;
        write!(f, " by {excess} in units of weight")
    }
}

impl std::error::Error for Contradiction {}

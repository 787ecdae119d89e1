//! What the SAT solver derives, and the cores that rest on it, kept for a proof.

use std::cell::RefCell;
use std::rc::Rc;

use cadical_sys::ProofTracer;

use crate::problem::Weight;

/// A variable counts from 1, and its negation is negative.
pub type Literal = i32;

#[derive(Default)]
pub struct Clause {
    pub literals: Box<[Literal]>,
    /// The clauses from which it follows by propagation, in order. A given one has none.
    pub antecedents: Box<[u32]>,
}

pub struct Core {
    pub softs: Vec<Literal>,
    pub price: Weight,
    /// The clause that rules out meeting them all.
    pub refutation: u32,
}

#[derive(Default)]
pub struct Record {
    /// By the solver's numbers.
    pub clauses: Vec<Clause>,
    /// Each with two or more members has the next totalizer.
    pub cores: Vec<Core>,
    pub bytes: usize,
    last_refutation: u32,
}

impl Record {
    /// `softs` must hold those that the solver last refuted.
    pub(super) fn add_core(&mut self, softs: &[Literal], price: Weight) {
        self.cores.push(Core {
            softs: softs.to_vec(),
            price,
            refutation: self.last_refutation,
        });
    }

    fn add(&mut self, id: i64, literals: &[Literal], antecedents: &[i64]) {
        let len = self.clauses.len().max(id as usize + 1);
        self.clauses.resize_with(len, Clause::default);
        self.clauses[id as usize] = Clause {
            literals: literals.into(),
            antecedents: antecedents.iter().map(|&each| each as u32).collect(),
        };
        self.bytes += 96 + 4 * (literals.len() + antecedents.len());
    }
}

pub(super) struct Tracer(pub Rc<RefCell<Record>>);

/// Nothing is forgotten, since a clause that the solver drops may have a part in a later core.
impl ProofTracer for Tracer {
    fn add_original_clause(&mut self, id: i64, _: bool, clause: &[i32], is_restored: bool) {
        if !is_restored {
            self.0.borrow_mut().add(id, clause, &[]);
        }
    }

    fn add_derived_clause(&mut self, id: i64, _: bool, _: i32, clause: &[i32], chain: &[i64]) {
        self.0.borrow_mut().add(id, clause, chain);
    }

    fn add_assumption_clause(&mut self, id: i64, clause: &[i32], chain: &[i64]) {
        let mut record = self.0.borrow_mut();
        record.add(id, clause, chain);
        record.last_refutation = id as u32;
    }

    fn delete_clause(&mut self, _: i64, _: bool, _: &[i32]) {}
    fn weaken_minus(&mut self, _: i64, _: &[i32]) {}
    fn strengthen(&mut self, _: i64) {}
    fn finalize_clause(&mut self, _: i64, _: &[i32]) {}
    fn add_assumption(&mut self, _: i32) {}
    fn add_constraint(&mut self, _: &[i32]) {}
    fn reset_assumptions(&mut self) {}
    fn conclude_sat(&mut self, _: i32, _: &[i32]) {}
    fn conclude_unsat(&mut self, _: i32, _: &[i64]) {}
    fn conclude_unknown(&mut self, _: &[i32]) {}
}

//! CaDiCaL, with a way to stop it.

use cadical_sys::{CaDiCal, Status};

use crate::budgets::cover::SIMPLIFYING_ROUNDS;
use crate::graph::{Graph, Vertex};

pub type Literal = i32;

/// The literal that keeps `v`.
pub fn keeps(v: Vertex) -> Literal {
    v as Literal + 1
}

pub struct Sat<'a> {
    solver: CaDiCal,
    variables: Literal,
    /// All that were added, each with a 0 after it.
    clauses: Vec<Literal>,
    pub go_on: &'a dyn Fn() -> bool,
}

impl<'a> Sat<'a> {
    /// Calls end without an answer when `go_on` says no.
    pub fn new(num_vertices: usize, go_on: &'a dyn Fn() -> bool) -> Self {
        let mut solver = CaDiCal::new();
        solver.resize(num_vertices as Literal);
        Self {
            solver,
            variables: num_vertices as Literal,
            clauses: Vec::new(),
            go_on,
        }
    }

    /// A fresh solver with the same clauses, in which `units` hold. None if it is stopped.
    pub fn copy_with(&self, units: &[Literal]) -> Option<Self> {
        let mut copy = Self::new(self.variables as usize, self.go_on);
        units.iter().for_each(|&unit| copy.solver.clause1(unit));
        let clauses = self.clauses.split_inclusive(|&literal| literal == 0);
        for (count, clause) in clauses.enumerate() {
            (count % 1024 != 1023 || (self.go_on)()).then_some(())?;
            (copy.solver).clause6(&clause[..clause.len() - 1]);
        }
        Some(copy)
    }

    pub fn new_variable(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let start = self.clauses.len();
        self.clauses.extend(clause);
        (self.solver).clause6(&self.clauses[start..]);
        self.clauses.push(0);
    }

    /// Whether the clauses allow all `assumed`. No answer if it is stopped or out of `conflicts`.
    pub fn solve(&mut self, assumed: &[Literal], conflicts: i32) -> Option<bool> {
        let end = self.solver.get_statistic_value("conflicts") + i64::from(conflicts);
        while (self.go_on)() && self.solver.get_statistic_value("conflicts") < end {
            self.solver.limit("conflicts", conflicts.min(1000));
            assumed
                .iter()
                .for_each(|&literal| self.solver.assume(literal));
            match self.solver.solve() {
                Status::UNKNOWN => {}
                status => return Some(status == Status::SATISFIABLE),
            }
        }
        None
    }

    /// Has the next call begin by simplifying, and then by `rounds` of random walks.
    pub fn walk_first(&mut self, rounds: i32) {
        // Only an unknown name is an error.
        _ = self.solver.limit("preprocessing", SIMPLIFYING_ROUNDS);
        _ = self.solver.limit("localsearch", rounds);
    }

    /// Only right after a yes.
    pub fn kept(&mut self, graph: &Graph) -> Vec<bool> {
        let is_kept = |v| self.solver.val(keeps(v)) > 0;
        graph.vertices().map(is_kept).collect()
    }

    /// Only right after a no: whether the proof used this assumption.
    pub fn is_blamed(&mut self, assumed: Literal) -> bool {
        self.solver.failed(assumed)
    }
}

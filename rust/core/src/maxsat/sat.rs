//! CaDiCaL, with a seed, counted work, and a way to stop it.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cadical_sys::{CaDiCal, Learner, Status, Terminator};

pub use super::record::Literal;
use super::record::{Record, Tracer};
use crate::budgets::maxsat::{
    FIRST_WORK_PER_CONFLICT, SIMPLIFYING_ROUNDS, WALK_TICKS, WORK_PER_CLAUSE, WORK_PER_POLL,
    WORK_PER_TICK, WORK_PER_VARIABLE,
};
use crate::graph::{Graph, Vertex};

/// Is told of work that was done, and answers whether to go on. It may pause for as long as it
/// likes.
pub type Meter = Rc<dyn Fn(usize) -> bool>;

/// The literal that keeps `v`.
pub fn keeps(v: Vertex) -> Literal {
    v as Literal + 1
}

/// The solver cannot be asked for its ticks while it runs, so conflicts stand in for them.
#[derive(Clone)]
struct Callbacks {
    meter: Meter,
    conflicts: Rc<Cell<usize>>,
    work_per_conflict: Rc<Cell<usize>>,
}

impl Terminator for Callbacks {
    fn terminated(&mut self) -> bool {
        !(self.meter)(WORK_PER_POLL + self.conflicts.take() * self.work_per_conflict.get())
    }
}

impl Learner for Callbacks {
    fn learning(&mut self, _size: i32) -> bool {
        self.conflicts.set(self.conflicts.get() + 1);
        false
    }

    fn learn(&mut self, _literal: i32) {}
}

pub struct Sat {
    solver: CaDiCal,
    variables: Literal,
    /// All that were added, each with a 0 after it.
    clauses: Vec<Literal>,
    callbacks: Callbacks,
    seed: u64,
    pub record: Option<Rc<RefCell<Record>>>,
}

impl Sat {
    /// Calls end without an answer when `meter` says no.
    pub fn new(num_vertices: usize, seed: u64, meter: Meter, is_recorded: bool) -> Self {
        let callbacks = Callbacks {
            meter,
            conflicts: Rc::default(),
            work_per_conflict: Rc::new(FIRST_WORK_PER_CONFLICT.into()),
        };
        let mut solver = CaDiCal::new();
        solver.set("seed", (seed % (1 << 30)) as i32);
        solver.set("walkmineff", WALK_TICKS);
        let record: Option<Rc<RefCell<Record>>> = is_recorded.then(Rc::default);
        if let Some(record) = &record {
            solver.connect_proof_tracer1(Tracer(record.clone()), true, false);
        }
        solver.resize(num_vertices as Literal);
        solver.connect_terminator(callbacks.clone());
        solver.connect_learner(callbacks.clone());
        Self {
            solver,
            variables: num_vertices as Literal,
            clauses: Vec::new(),
            callbacks,
            seed,
            record,
        }
    }

    /// Counts `work`, and returns whether to go on.
    pub fn spend(&self, work: usize) -> bool {
        (self.callbacks.meter)(work)
    }

    /// A fresh solver with the same clauses, in which `units` hold. None if it is stopped.
    pub fn copy_with(&self, units: &[Literal]) -> Option<Self> {
        let meter = self.callbacks.meter.clone();
        let mut copy = Self::new(self.variables as usize, self.seed, meter, false);
        units.iter().for_each(|&unit| copy.solver.clause1(unit));
        let clauses = self.clauses.split_inclusive(|&literal| literal == 0);
        for (count, clause) in clauses.enumerate() {
            (count % 1024 != 1023 || self.spend(1024 * WORK_PER_CLAUSE)).then_some(())?;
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

    fn counts(&self) -> [usize; 2] {
        ["ticks", "conflicts"].map(|name| self.solver.get_statistic_value(name).max(0) as usize)
    }

    /// Whether the clauses allow all `assumed`. No answer if it is stopped or out of `conflicts`.
    pub fn solve(&mut self, assumed: &[Literal], conflicts: i32) -> Option<bool> {
        let before = self.counts();
        self.solver.limit("conflicts", conflicts);
        assumed.iter().for_each(|&one| self.solver.assume(one));
        let status = self.solver.solve();
        if status == Status::UNSATISFIABLE && self.record.is_some() {
            self.solver.conclude();
        }
        let ([ticks, conflicts], rate) = (self.counts(), &self.callbacks.work_per_conflict);
        let charged = (conflicts - before[1]) * rate.get();
        rate.set((WORK_PER_TICK * ticks + 100 * FIRST_WORK_PER_CONFLICT) / (conflicts + 100));
        let rest = (WORK_PER_TICK * (ticks - before[0])).saturating_sub(charged);
        self.spend(rest + WORK_PER_POLL + WORK_PER_VARIABLE * self.variables as usize);
        (status != Status::UNKNOWN).then_some(status == Status::SATISFIABLE)
    }

    /// Has the next call begin by simplifying, and then by `rounds` of random walks.
    pub fn walk_first(&mut self, rounds: i32) {
        self.solver.limit("preprocessing", SIMPLIFYING_ROUNDS);
        self.solver.limit("localsearch", rounds);
    }

    /// Only right after a yes.
    pub fn kept(&mut self, graph: &Graph) -> Vec<bool> {
        let is_kept = |v| self.solver.val(keeps(v)) > 0;
        graph.vertices().map(is_kept).collect()
    }

    /// Only right after a no: whether the proof used this assumption.
    pub fn has_failed(&mut self, assumed: Literal) -> bool {
        self.solver.failed(assumed)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_seed_reaches_the_solver_and_its_copies() {
        let mut sat = Sat::new(3, 7, Rc::new(|_| true), false);
        assert_eq!(sat.solver.get("seed"), 7);
        assert_eq!(sat.copy_with(&[1]).unwrap().solver.get("seed"), 7);
    }
}

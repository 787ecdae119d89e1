//! Core-guided MaxSAT: ask for a kept vertex in every clique, and relax what cannot be had.
//!
//! A *soft* literal has a price. Every independent set weighs at most `bound` less the prices of
//! the soft literals that it misses, and exactly that once all outputs of totalizers are counted. A
//! *core* is a set of them of which one must be missed. So its least price comes off the bound and
//! off each member, and a new soft literal at that price asks that no second one be missed. This is
//! OLL (Andres et al. 2012; Morgado, Dodaro and Marques-Silva 2014).
//!
//! Only solutions that beat the best one are sought. So a literal whose price would use up the
//! whole gap becomes a clause, and what is proved is the greater of `bound` and the weight to beat.
//!
//! Soft literals are asked for as assumptions, which show the core. But they also lengthen every
//! learned clause, and keep the solver from simplifying. So a hard question is put in turns to a
//! second solver too, which has them as facts. It finds no core, but answers several times sooner,
//! and its random walks work on the formula that the graph was made from.

use std::cell::Ref;
use std::collections::BTreeMap;

use super::record::Record;
use super::sat::{Literal, Meter, Sat, keeps};
use super::totalizer::Totalizer;
use crate::budgets::maxsat::{
    CONFLICTS_PER_WALK, FIRST_CONFLICTS, SHRINKING_CONFLICTS, SHRINKING_TRIES, UNDECIDED_TRIES,
    WORK_PER_CLAUSE,
};
use crate::cliques::{Clique, total_price};
use crate::graph::Graph;
use crate::problem::Weight;

#[derive(Clone, Copy)]
struct Soft {
    price: Weight,
    /// The totalizer and the count that it is not to exceed, unless it is the soft literal of a
    /// clique.
    count: Option<(usize, usize)>,
}

/// A core, from which soft literals are left out one at a time for as long as the rest is one too.
struct Shrinking {
    core: Vec<Literal>,
    /// The first this many must stay.
    needed: usize,
    tries: usize,
    undecided: usize,
}

/// The second solver, for the soft literals that are now asked for.
enum Second {
    Unneeded,
    /// With the least price of those soft literals.
    Working(Box<Sat>, Weight),
    Refuted,
}

pub struct Oll<'a> {
    graph: &'a Graph,
    sat: Sat,
    softs: BTreeMap<Literal, Soft>,
    totalizers: Vec<Totalizer>,
    shrinking: Option<Shrinking>,
    /// The soft literal that the last core made, which is first tried alone.
    newest: Option<Literal>,
    /// Cheaper soft literals wait until the dearer ones can all be met.
    least_price: Weight,
    second: Second,
    is_turn_of_second: bool,
    /// Those of the next turn of each solver.
    conflicts: i32,
    bound: Weight,
    /// A bound from a core that is not yet relaxed.
    early_bound: Weight,
    beat: Weight,
}

impl<'a> Oll<'a> {
    /// None if `meter` says no before all clauses are added. It also stops each later step.
    pub fn new(graph: &'a Graph, cliques: &[Clique], seed: u64, meter: Meter) -> Option<Self> {
        Self::with(
            Sat::new(graph.num_vertices(), seed, meter, false),
            graph,
            cliques,
        )
    }

    /// As [`Self::new`], with a [`Record`]. Each core in it holds for all independent sets, so no
    /// soft literal becomes a clause, and there is no second solver.
    pub fn recording(graph: &'a Graph, cliques: &[Clique], meter: Meter) -> Option<Self> {
        Self::with(
            Sat::new(graph.num_vertices(), 0, meter, true),
            graph,
            cliques,
        )
    }

    pub fn record(&self) -> Option<Ref<'_, Record>> {
        self.sat.record.as_ref().map(|record| record.borrow())
    }

    pub fn totalizers(&self) -> &[Totalizer] {
        &self.totalizers
    }

    fn with(mut sat: Sat, graph: &'a Graph, cliques: &[Clique]) -> Option<Self> {
        for (count, edge) in graph.edges().enumerate() {
            (count % 1024 != 1023 || sat.spend(1024 * WORK_PER_CLAUSE)).then_some(())?;
            sat.add(edge.map(|v| -keeps(v)));
        }
        let mut softs = BTreeMap::new();
        for &Clique { ref members, price } in cliques {
            let soft = sat.new_variable();
            sat.add(members.iter().map(|&v| keeps(v)).chain([-soft]));
            softs.insert(soft, Soft { price, count: None });
        }
        let dearest = cliques.iter().map(|clique| clique.price).max();
        Some(Self {
            graph,
            sat,
            softs,
            totalizers: Vec::new(),
            shrinking: None,
            newest: None,
            least_price: dearest.unwrap_or(0) / 2,
            bound: total_price(cliques),
            second: Second::Unneeded,
            is_turn_of_second: false,
            conflicts: FIRST_CONFLICTS,
            early_bound: Weight::MAX,
            beat: 0,
        })
    }

    /// No independent set weighs more.
    pub fn bound(&self) -> Weight {
        self.bound.min(self.early_bound).max(self.beat)
    }

    /// Whether no independent set beats the greatest weight that it was told to.
    pub fn is_done(&self) -> bool {
        self.bound() == self.beat
    }

    /// Calls the solver once, for what is worth more than `beat`. May return an independent set.
    pub fn step(&mut self, beat: Weight) -> Option<Vec<bool>> {
        self.beat = self.beat.max(beat);
        if self.is_done() {
            return None;
        }
        if let Some(shrinking) = self.shrinking.take() {
            self.shrink(shrinking);
        } else if let Some(soft) = self.newest.take() {
            if self.sat.solve(&[soft], SHRINKING_CONFLICTS) == Some(false) {
                self.relax(&[soft]);
            }
        } else {
            return self.ask();
        }
        None
    }

    fn ask(&mut self) -> Option<Vec<bool>> {
        let gap = match self.sat.record {
            Some(_) => Weight::MAX,
            None => self.bound - self.beat,
        };
        self.softs.retain(|&literal, soft| {
            if soft.price >= gap {
                self.sat.add([literal]);
            }
            soft.price < gap
        });
        let is_asked =
            |(&literal, soft): (_, &Soft)| (soft.price >= self.least_price).then_some(literal);
        let mut asked: Vec<Literal> = self.softs.iter().filter_map(is_asked).collect();
        if std::mem::take(&mut self.is_turn_of_second) && !asked.is_empty() {
            return self.ask_second(&asked);
        }
        match self.sat.solve(&asked, self.conflicts) {
            Some(true) => {
                let kept = self.sat.kept(self.graph);
                self.ask_for_more();
                return Some(kept);
            }
            Some(false) => {
                asked.retain(|&soft| self.sat.has_failed(soft));
                self.must_miss(self.cheapest(&asked));
                self.shrinking = Some(Shrinking {
                    core: asked,
                    needed: 0,
                    tries: 0,
                    undecided: 0,
                });
            }
            None if self.sat.spend(0) => {
                self.conflicts = self.conflicts.saturating_mul(2);
                self.is_turn_of_second = self.sat.record.is_none();
            }
            None => {}
        }
        None
    }

    /// Since it was made, soft literals may have become clauses, but none has been added or
    /// repriced.
    fn ask_second(&mut self, asked: &[Literal]) -> Option<Vec<bool>> {
        if matches!(self.second, Second::Unneeded) {
            self.second = Second::Working(self.sat.copy_with(asked)?.into(), self.cheapest(asked));
        }
        let Second::Working(sat, price) = &mut self.second else {
            return None;
        };
        // The work of a walk is the square of its round.
        sat.walk_first(f64::from(self.conflicts / CONFLICTS_PER_WALK).cbrt() as i32 + 1);
        match sat.solve(&[], self.conflicts) {
            Some(true) => {
                let kept = sat.kept(self.graph);
                self.ask_for_more();
                return Some(kept);
            }
            Some(false) => {
                let price = *price;
                self.must_miss(price);
                self.second = Second::Refuted;
            }
            None => self.is_turn_of_second = !sat.spend(0),
        }
        None
    }

    /// The whole gap, if there are no `softs`.
    fn cheapest(&self, softs: &[Literal]) -> Weight {
        let prices = softs.iter().map(|soft| self.softs[soft].price);
        prices.min().unwrap_or(self.bound - self.beat)
    }

    fn must_miss(&mut self, price: Weight) {
        self.early_bound = self.early_bound.min(self.bound - price);
    }

    /// After a solution. If no soft literal was left out, that was worth the bound.
    fn ask_for_more(&mut self) {
        let prices = self.softs.values().map(|soft| soft.price);
        let next = prices.filter(|&price| price < self.least_price).max();
        self.least_price = next.unwrap_or(0) / 2;
        self.forget_question();
    }

    fn forget_question(&mut self) {
        (self.second, self.conflicts) = (Second::Unneeded, FIRST_CONFLICTS);
    }

    fn shrink(&mut self, mut state: Shrinking) {
        let core = &mut state.core;
        let is_tired = state.tries == SHRINKING_TRIES || state.undecided == UNDECIDED_TRIES;
        if core.len() <= state.needed.max(1) || is_tired {
            return self.relax(core);
        }
        let left_out = core.remove(state.needed);
        let answer = self.sat.solve(core, SHRINKING_CONFLICTS);
        state.undecided += usize::from(answer.is_none());
        if answer == Some(false) {
            let needed = core[..state.needed].iter();
            state.needed = needed.filter(|&&soft| self.sat.has_failed(soft)).count();
            core.retain(|&soft| self.sat.has_failed(soft));
        } else {
            core.insert(state.needed, left_out);
            state.needed += 1;
        }
        state.tries += 1;
        self.shrinking = Some(state);
    }

    fn relax(&mut self, core: &[Literal]) {
        let price = self.cheapest(core);
        self.bound -= price;
        if let Some(record) = &self.sat.record {
            record.borrow_mut().add_core(core, price);
        }
        self.forget_question();
        for literal in core {
            let mut soft = self.softs[literal];
            soft.price -= price;
            match soft.price {
                0 => self.softs.remove(literal),
                _ => self.softs.insert(*literal, soft),
            };
            if let Some((totalizer, count)) = soft.count {
                self.newest = self.soften(totalizer, count + 1, price);
            }
        }
        if let [only] = core {
            // A record takes each given clause for an edge or a part of a definition.
            if self.sat.record.is_none() {
                self.sat.add([-only]);
            }
        } else {
            self.totalizers
                .push(Totalizer::new(core.iter().map(|soft| -soft)));
            self.newest = self.soften(self.totalizers.len() - 1, 1, price);
        }
    }

    /// Adds `price` to the soft literal that a totalizer stays within `count`.
    fn soften(&mut self, totalizer: usize, count: usize, price: Weight) -> Option<Literal> {
        let literal = -self.totalizers[totalizer].more_than(count, &mut self.sat)?;
        let count = Some((totalizer, count));
        self.softs
            .entry(literal)
            .or_insert(Soft { price: 0, count })
            .price += price;
        Some(literal)
    }
}

//! The bound for capacity 0: colouring with split weights (Jiang, Li, Liu and Manyà 2018).
//!
//! A class costs what its lightest member still weighs, and pays that much for each member. The
//! vertices that are paid off before the prices pass the budget cannot beat it among themselves, so
//! only the others need a branch. Propagation over the classes then spares most of those.

use super::classes::Classes;
use super::node::{Amount, Conflicts};
use super::tuning::{PRICES_OVER_EXCESS, WEIGHTED_FAILURES};
use crate::exact::Bits;

#[derive(Clone)]
pub struct Coloring<const W: usize, A> {
    pub classes: Classes<W, A>,
    /// The weight that no class has paid.
    left: Vec<A>,
    /// The classes as they were before the vertex at hand spent them.
    saved: Vec<(usize, Bits<W>, A)>,
    /// Degree and vertex in one word, for sorting.
    order: Vec<u32>,
    degree: Vec<i32>,
    /// By how much the bound of [`Self::branch_vertex`] exceeded the budget.
    pub excess: A,
}

impl<const W: usize, A: Amount> Coloring<W, A> {
    pub fn new(graph: &Conflicts<W, A>) -> Self {
        Self {
            classes: Classes::new(),
            left: graph.weights.clone(),
            saved: Vec::new(),
            order: Vec::new(),
            excess: A::ZERO,
            degree: vec![0; if graph.is_sparse { graph.rows.len() } else { 0 }],
        }
    }

    /// Vertices of which each solution in `open` that weighs more than `budget` holds one.
    #[inline(always)]
    pub fn branches(&mut self, graph: &Conflicts<W, A>, open: Bits<W>, budget: A) -> Bits<W> {
        let unpaid = self.color(graph, open, budget).0;
        if self.classes.members.is_empty() {
            unpaid
        } else if graph.is_unit {
            self.spare_by_classes(&graph.rows, unpaid)
        } else if graph.has_small_classes {
            self.spare_one_by_one(&graph.rows, unpaid)
        } else {
            unpaid
        }
    }

    /// Makes classes until they cost `budget`. Returns the vertices that are unpaid, and the cost.
    #[inline(always)]
    pub fn color(&mut self, graph: &Conflicts<W, A>, open: Bits<W>, budget: A) -> (Bits<W>, A) {
        let (mut unpaid, mut cost) = (open, A::ZERO);
        self.classes.clear();
        if graph.is_unit {
            while cost < budget && !unpaid.is_empty() {
                let class = unpaid.greedy_clique(&graph.rows, |_| {});
                self.classes.push(class, A::of(1));
                unpaid -= class;
                cost += A::of(1);
            }
            self.classes.steps += 6 * open.count() as usize;
            return (unpaid, cost);
        }
        self.left.copy_from_slice(&graph.weights);
        while cost < budget && !unpaid.is_empty() {
            let mut price = budget - cost;
            let class = unpaid.greedy_clique(&graph.rows, |v| price = price.min(self.left[v]));
            unpaid -= self.pay(class, price);
            self.classes.push(class, price);
            cost += price;
        }
        (unpaid, cost)
    }

    /// Returns the members that are paid off.
    #[inline(always)]
    fn pay(&mut self, class: Bits<W>, price: A) -> Bits<W> {
        let mut paid = Bits::EMPTY;
        for index in 0..W {
            for bit in Bits([class.0[index]]) {
                let left = &mut self.left[64 * index + bit];
                *left -= price;
                paid.0[index] |= u64::from(*left == A::ZERO) << bit;
            }
        }
        self.classes.steps += 8 + 3 * class.count() as usize;
        paid
    }

    /// The refuted members of one further class make it part of a set that cannot all give a vertex.
    #[inline(always)]
    fn spare_by_classes(&mut self, rows: &[Bits<W>], mut rest: Bits<W>) -> Bits<W> {
        let mut branches = Bits::EMPTY;
        while !rest.is_empty() {
            let (mut within, mut spent) = (rest, Bits::EMPTY);
            while let Some(v) = within.pop() {
                rest.remove(v);
                let Some((emptied, causes)) = self.classes.refute(rows, v) else {
                    branches.insert(v);
                    continue;
                };
                if !spent.is_empty() || !self.classes.recolor(rows, v, emptied, causes) {
                    spent |= causes.with(emptied);
                    within &= rows[v];
                }
            }
            self.classes.remove(spent);
        }
        branches
    }

    /// Each refutation pays the least price among its classes towards the vertex.
    #[inline(always)]
    fn spare_one_by_one(&mut self, rows: &[Bits<W>], mut rest: Bits<W>) -> Bits<W> {
        let mut branches = Bits::EMPTY;
        while branches.count() < WEIGHTED_FAILURES
            && let Some(v) = rest.pop()
        {
            if !self.spares(rows, v) {
                branches.insert(v);
            }
        }
        branches | rest
    }

    #[inline(always)]
    fn spares(&mut self, rows: &[Bits<W>], v: usize) -> bool {
        let mut due = self.left[v];
        self.saved.clear();
        while due > A::ZERO {
            let Some((emptied, causes)) = self.classes.refute(rows, v) else {
                for &(class, members, price) in self.saved.iter().rev() {
                    self.classes.members[class] = members;
                    self.classes.prices[class] = price;
                }
                return false;
            };
            let spent = causes.with(emptied);
            for class in spent {
                let (members, price) = (self.classes.members[class], self.classes.prices[class]);
                self.saved.push((class, members, price));
            }
            due -= self.classes.spend(spent, due);
        }
        true
    }

    /// For few conflicts: a vertex to branch on, unless no solution beats `budget`.
    #[inline(always)]
    pub fn branch_vertex(
        &mut self,
        graph: &Conflicts<W, A>,
        open: Bits<W>,
        budget: A,
    ) -> Option<usize> {
        self.order.clear();
        for v in open {
            self.degree[v] = (graph.rows[v] & open).count();
            self.order.push((self.degree[v] as u32) << 16 | v as u32);
        }
        self.order.sort_unstable();
        self.classes.steps += 30 * self.order.len();
        let mut bound = self.color_carefully(graph, open);
        let (classes, mut unspent) = (&mut self.classes, bound);
        let factor = PRICES_OVER_EXCESS[usize::from(!graph.is_unit)];
        let is_worth_trying =
            |bound: A, unspent: A| bound > budget && unspent >= (bound - budget).times(factor);
        for size in 1..=3 {
            let mut class = classes.members.len();
            while class > 0 && is_worth_trying(bound, unspent) {
                let members = classes.members[class - 1];
                if members.count() == size
                    && let Some(causes) = classes.refute_all(&graph.rows, members)
                {
                    let spent = causes.with(class - 1);
                    let share = classes.spend(spent, A::MAX);
                    bound -= share;
                    unspent -= share.times(spent.count());
                } else {
                    class -= 1;
                }
            }
        }
        let last = self.order.last().filter(|_| bound > budget);
        self.excess = bound - budget;
        last.map(|&key| (key & 0xffff) as usize)
    }

    /// Starts each class at the vertex of least degree, which has the fewest other chances.
    #[inline(always)]
    fn color_carefully(&mut self, graph: &Conflicts<W, A>, mut unpaid: Bits<W>) -> A {
        let rows = &graph.rows;
        let mut cost = A::ZERO;
        self.classes.clear();
        self.left.copy_from_slice(&graph.weights);
        for index in 0..self.order.len() {
            let seed = (self.order[index] & 0xffff) as usize;
            while unpaid.contains(seed) {
                let (mut class, mut within, mut price) = (Bits::EMPTY, unpaid, A::MAX);
                let mut next = Some(seed);
                while let Some(v) = next {
                    class.insert(v);
                    price = price.min(self.left[v]);
                    within &= rows[v];
                    next = within.least_by(|u| self.degree[u] - 1024 * (rows[u] & within).count());
                }
                unpaid -= self.pay(class, price);
                self.classes.push(class, price);
                cost += price;
            }
        }
        cost
    }
}

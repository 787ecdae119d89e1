//! The checker's database and objective, kept equal to the model of a shrinking graph.
//!
//! A step of a reduction derives what it needs, changes the graph, and ends. Only then do its
//! lemmas and the outdated rows go. A decided vertex first becomes a unit. The checker propagates
//! all units again at nearly every step, which would be quadratic, so they are substituted out in
//! batches.

use std::collections::BTreeMap;
use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::constraint::{Constraint, Literal};
use super::draft::Draft;
use super::model::star;
use super::writer::{Id, Writer};
use crate::budgets::certifying::UNITS_PER_BATCH;
use crate::graph::{Graph, NONE, Vertex};
use crate::problem::{Capacities, Problem, Weight};

#[derive(Default)]
struct Node {
    /// Each neighbour, with the clause of the edge if the model has those.
    edges: FxHashMap<Vertex, Id>,
    variable: u32,
    capacity: i64,
    /// Its star, if the model has those and the vertex is tight.
    row: Option<Id>,
    /// The unit that the model has for it.
    given: Option<Id>,
    is_live: bool,
    is_pinned: bool,
    is_loose: bool,
}

pub struct Formula {
    pub writer: Writer,
    nodes: Vec<Node>,
    is_cover: bool,
    /// The objective's coefficient for each variable, and its constant.
    costs: Vec<Weight>,
    offset: Weight,
    /// A solution, which follows each step. It never gets worse, so an optimum stays one.
    pub(super) values: Vec<bool>,
    /// What goes at the end of this step.
    pub(super) expiring: Vec<Id>,
    /// The rows of this step, which the core is to get.
    new_rows: Vec<Id>,
    /// The vertices whose neighbours have changed, other than by a decision.
    rewired: Vec<Vertex>,
    /// Of this batch: the units, the deleted variables, and the steps that rewrite each row.
    units: Vec<Id>,
    paid: Vec<Literal>,
    rewrites: BTreeMap<Vertex, String>,
}

impl Formula {
    /// Starts a proof about the model of `problem`, in which `deleted` must go and `kept` is a solution.
    pub fn new(problem: &Problem, deleted: &[Vertex], kept: &[bool], draft: Draft) -> Self {
        let (graph, is_cover) = (&problem.graph, problem.is_vertex_cover());
        let mut last = 0;
        let mut next = || {
            last += 1;
            last
        };
        let node = |v: Vertex| Node {
            edges: graph.neighbors(v).iter().map(|&u| (u, 0)).collect(),
            variable: v,
            capacity: problem.capacity(v).into(),
            row: (!is_cover && problem.excess(v) > 0).then(&mut next),
            is_live: true,
            ..Node::default()
        };
        let mut nodes: Vec<Node> = graph.vertices().map(node).collect();
        for [u, v] in graph.edges().take_while(|_| is_cover) {
            let id = next();
            nodes[u as usize].edges.insert(v, id);
            nodes[v as usize].edges.insert(u, id);
        }
        for &v in problem.pinned.iter().chain(deleted) {
            nodes[v as usize].given = Some(next());
            nodes[v as usize].is_pinned = problem.is_pinned(v);
        }
        let mut formula = Self {
            writer: Writer::new(draft, nodes.len(), last),
            nodes,
            is_cover,
            costs: graph.vertices().map(|v| problem.weight(v)).collect(),
            offset: 0,
            values: kept.iter().map(|&kept| !kept).collect(),
            expiring: Vec::new(),
            new_rows: Vec::new(),
            rewired: Vec::new(),
            units: Vec::new(),
            paid: Vec::new(),
            rewrites: BTreeMap::new(),
        };
        let pins = problem
            .pinned
            .iter()
            .map(|&v| (-problem.weight(v), Literal::of(v)));
        formula.change_objective(&Constraint::new(pins, 0));
        formula
    }

    /// True if `v` is deleted.
    pub fn x(&self, v: Vertex) -> Literal {
        Literal::of(self.nodes[v as usize].variable)
    }

    pub fn is_live(&self, v: Vertex) -> bool {
        self.nodes[v as usize].is_live
    }

    pub fn is_pinned(&self, v: Vertex) -> bool {
        self.nodes[v as usize].is_pinned
    }

    pub fn neighbors(&self, v: Vertex) -> impl Iterator<Item = Vertex> + Clone + '_ {
        self.nodes[v as usize].edges.keys().copied()
    }

    pub fn adjacent(&self, u: Vertex, v: Vertex) -> bool {
        self.nodes[u as usize].edges.contains_key(&v)
    }

    pub fn degree(&self, v: Vertex) -> usize {
        self.nodes[v as usize].edges.len()
    }

    pub fn capacity(&self, v: Vertex) -> usize {
        self.nodes[v as usize].capacity.max(0) as usize
    }

    pub fn is_safe(&self, v: Vertex) -> bool {
        self.degree(v) <= self.capacity(v)
    }

    /// It is 0 for a pinned vertex.
    pub fn weight(&self, v: Vertex) -> Weight {
        self.costs[self.nodes[v as usize].variable as usize]
    }

    /// The star of `v`. There is none for a safe vertex, nor in a model of edges.
    pub fn row(&self, v: Vertex) -> Option<Id> {
        self.nodes[v as usize].row
    }

    /// The clause of an edge, in a model of edges.
    pub fn edge(&self, u: Vertex, v: Vertex) -> Option<Id> {
        let id = self.nodes[u as usize].edges.get(&v);
        id.copied().filter(|_| self.is_cover)
    }

    /// Whether the solution that follows the steps keeps `v`.
    pub fn keeps(&self, v: Vertex) -> bool {
        !self.values[self.nodes[v as usize].variable as usize]
    }

    /// The least value of the objective, whatever the rows say.
    pub fn offset(&self) -> Weight {
        self.offset + self.costs.iter().map(|&cost| cost.min(0)).sum::<Weight>()
    }

    /// The live vertices, and the problem on them. Its pins weigh 0.
    pub fn kernel(&self) -> (Vec<Vertex>, Problem) {
        let all = 0..self.nodes.len() as Vertex;
        let live: Vec<Vertex> = all.filter(|&v| self.is_live(v)).collect();
        let row = |v| {
            let mut row: Vec<Vertex> = self.neighbors(v).collect();
            row.sort_unstable();
            row.into_iter()
        };
        let graph = Graph::induced(&live, &mut vec![NONE; self.nodes.len()], row);
        let weights: Vec<Weight> = live.iter().map(|&v| self.weight(v)).collect();
        let pins = (0..).zip(&live).filter(|&(_, &v)| self.is_pinned(v));
        let capacities = live.iter().map(|&v| self.capacity(v) as u32).collect();
        let problem = Problem {
            weights: weights.iter().any(|&w| w != 1).then_some(weights),
            pinned: pins.map(|(place, _)| place).collect(),
            ..Problem::new(graph, Capacities::Each(capacities))
        };
        (live, problem)
    }

    /// As [`Writer::change_objective`].
    pub(super) fn change_objective(&mut self, zero: &Constraint) {
        if zero.terms.is_empty() {
            return;
        }
        self.writer.change_objective(zero);
        self.costs.resize(self.values.len(), 0);
        for &(factor, each) in &zero.terms {
            debug_assert!(!each.is_negated);
            self.costs[each.variable as usize] += factor;
        }
        self.offset -= zero.degree;
    }

    /// Deletes `vertices`, which must follow by propagation.
    pub fn delete(&mut self, vertices: &[Vertex]) {
        match *vertices {
            [] => {}
            [v] if self.nodes[v as usize].given.is_some() => {
                self.units.extend(self.nodes[v as usize].given);
                self.decide(v, None);
            }
            _ => {
                let all = Constraint::all(vertices.iter().map(|&v| self.x(v)));
                self.units.push(self.writer.rup(&all));
                vertices.iter().for_each(|&v| self.decide(v, None));
            }
        }
    }

    /// Keeps `v`, and deletes the neighbours that this rules out. Unless `v` is in no row, it must
    /// follow by propagation.
    pub fn keep(&mut self, v: Vertex) {
        let is_in_rows = !self.neighbors(v).chain([v]).all(|u| self.is_safe(u));
        let unit = || {
            self.writer.rup(&Constraint::clause([!Literal::of(
                self.nodes[v as usize].variable,
            )]))
        };
        let unit = self.nodes[v as usize].given.or(is_in_rows.then(unit));
        let is_ruled_out = |&u: &Vertex| self.capacity(u) == 0 || self.capacity(v) == 0;
        let ruled_out: Vec<Vertex> = self.neighbors(v).filter(is_ruled_out).collect();
        self.delete(&ruled_out);
        match unit {
            Some(unit) if self.is_cover => self.expiring.push(unit),
            _ => self.units.extend(unit),
        }
        self.decide(v, Some(unit.unwrap_or_default()));
    }

    /// `keeping` is the unit that keeps `v`, or none if it is deleted.
    fn decide(&mut self, v: Vertex, keeping: Option<Id>) {
        let x = self.x(v);
        self.paid.extend(keeping.is_none().then_some(x));
        for u in self.take_out(v) {
            self.nodes[u as usize].capacity -= i64::from(keeping.is_some());
            if self.is_safe(u) {
                self.drop_row(u);
            } else if self.row(u).is_some() {
                let steps = self.rewrites.entry(u).or_default();
                _ = match keeping {
                    Some(unit) => write!(steps, " {unit} +"),
                    None => write!(steps, " {x} w"),
                };
            }
        }
    }

    /// Returns the neighbours that it had.
    fn take_out(&mut self, v: Vertex) -> Vec<Vertex> {
        self.drop_row(v);
        self.nodes[v as usize].is_live = false;
        let edges = std::mem::take(&mut self.nodes[v as usize].edges);
        (self.expiring).extend(edges.values().take_while(|_| self.is_cover));
        for &u in edges.keys() {
            let theirs = &mut self.nodes[u as usize].edges;
            theirs.remove(&v);
            // Reading a map takes as long as it is large.
            if theirs.capacity() > 8 * theirs.len() + 16 {
                theirs.shrink_to_fit();
            }
        }
        edges.into_keys().collect()
    }

    fn drop_row(&mut self, v: Vertex) {
        self.expiring.extend(self.nodes[v as usize].row.take());
        self.rewrites.remove(&v);
    }

    /// Cuts the edges from the safe vertex `v` to those that were loosened before. They are in no row.
    pub fn loosen(&mut self, v: Vertex) {
        let is_loose = |&u: &Vertex| self.nodes[u as usize].is_loose;
        for u in Vec::from_iter(self.neighbors(v).filter(is_loose)) {
            for (end, other) in [(u, v), (v, u)] {
                self.nodes[end as usize].edges.remove(&other);
                self.nodes[end as usize].capacity -= 1;
            }
        }
        self.nodes[v as usize].is_loose = true;
    }

    /// Removes `v`, which must be out of the objective.
    pub fn remove(&mut self, v: Vertex) {
        let neighbors = self.take_out(v);
        self.rewired.extend(neighbors);
    }

    /// Adds an edge unless it is there. Its clause must follow by propagation. So must the new star
    /// of each end, once its negation is added to the old one.
    pub fn join(&mut self, u: Vertex, v: Vertex) {
        if self.adjacent(u, v) {
            return;
        }
        let clause = Constraint::clause([self.x(u), self.x(v)]);
        let id = self.is_cover.then(|| self.writer.rup(&clause));
        self.new_rows.extend(id);
        for (end, other) in [(u, v), (v, u)] {
            (self.nodes[end as usize].edges).insert(other, id.unwrap_or_default());
            self.rewired.push(end);
        }
    }

    /// Removes `w`, and joins `u` to its neighbours.
    pub fn merge(&mut self, w: Vertex, u: Vertex) {
        for t in self.take_out(w) {
            self.rewired.push(t);
            self.join(u, t);
        }
    }

    /// A vertex of capacity 0 that is deleted if `x` is true. It takes the number of a removed one,
    /// or else the next.
    pub fn create(&mut self, x: Literal, removed: Option<Vertex>) -> Vertex {
        let v = removed.unwrap_or(self.nodes.len() as Vertex);
        self.nodes.extend(removed.is_none().then(Node::default));
        self.nodes[v as usize] = Node {
            variable: x.variable,
            is_live: true,
            ..Node::default()
        };
        v
    }

    pub fn end_step(&mut self) {
        let mut rewired = std::mem::take(&mut self.rewired);
        rewired.retain(|&v| self.row(v).is_some());
        rewired.sort_unstable();
        rewired.dedup();
        for v in rewired {
            let old = self.row(v);
            self.drop_row(v);
            if !self.is_safe(v) {
                let excess = (self.degree(v) - self.capacity(v)) as u32;
                let new = star(self.x(v), excess, self.neighbors(v).map(|u| self.x(u)));
                let id = self.writer.follow(&new, old.as_slice());
                self.set_row(v, id);
            }
        }
        self.writer.move_to_core(&self.new_rows);
        self.new_rows.clear();
        if self.units.len() >= UNITS_PER_BATCH {
            self.end_batch();
        }
        self.writer.delete(&self.expiring);
        self.expiring.clear();
    }

    fn set_row(&mut self, v: Vertex, id: Id) {
        self.expiring.extend(self.nodes[v as usize].row.replace(id));
        self.new_rows.push(id);
    }

    /// Takes the decided vertices out of the rows and the objective.
    pub fn end_batch(&mut self) {
        for (v, steps) in std::mem::take(&mut self.rewrites) {
            let old = self.row(v).unwrap_or_default();
            let id = self.writer.pol(format_args!("{old}{steps} s"));
            self.set_row(v, id);
        }
        self.new_rows.extend(&self.units);
        self.writer.move_to_core(&self.new_rows);
        self.new_rows.clear();
        let paid = std::mem::take(&mut self.paid).into_iter();
        let mut zero = Constraint::new(paid.map(|x| (-self.costs[x.variable as usize], x)), 0);
        zero.degree = zero.terms.iter().map(|term| term.0).sum();
        self.change_objective(&zero);
        self.expiring.append(&mut self.units);
        self.writer.delete(&self.expiring);
        self.expiring.clear();
    }
}

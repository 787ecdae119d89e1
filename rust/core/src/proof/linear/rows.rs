//! The rows of the linear program, each derived when it first has a multiplier.
//!
//! docs/internals/bounds.md lists them. They speak of kept vertices, which are the negated variables here.
//! y(u, v) is defined when it is first needed, unless an end has no capacity. Then it is 0.

use rustc_hash::FxHashMap;

use crate::graph::Vertex;
use crate::lp::{Certificate, Entry, Family};
use crate::problem::Weight;
use crate::proof::component::Scope;
use crate::veripb::{Constraint, Id, Literal, Set, members};

/// y(u, v), with the constraint that it keeps both ends, and the row of its edge.
type Product = (Literal, [Id; 2]);

pub struct Rows<'a, 'b> {
    pub scope: &'a mut Scope<'b>,
    ends: Vec<[Vertex; 2]>,
    products: Vec<Option<Product>>,
    stars: Vec<Option<Id>>,
    cuts: FxHashMap<Vec<Entry>, Id>,
}

impl<'a, 'b> Rows<'a, 'b> {
    pub fn new(scope: &'a mut Scope<'b>) -> Self {
        let graph = &scope.problem.graph;
        Self {
            ends: graph.edges().collect(),
            products: vec![None; graph.num_edges()],
            stars: vec![None; graph.num_vertices()],
            cuts: FxHashMap::default(),
            scope,
        }
    }

    /// The rows times their multipliers, added to `premise`, which is in the scale of the weights.
    pub fn total(&mut self, certificate: &Certificate, premise: Id) -> Id {
        let (n, cuts, mut terms) = (self.stars.len(), &certificate.cuts, Vec::new());
        let used = certificate.multipliers.iter().enumerate();
        for (row, &multiplier) in used.filter(|(_, multiplier)| **multiplier > 0) {
            let id = match row.checked_sub(n + self.ends.len()) {
                None if row < n => {
                    self.stars[row] = self.stars[row].or_else(|| self.star(row as Vertex));
                    self.stars[row]
                }
                None => Some(self.edge(row - n)),
                Some(cut) => {
                    Some(self.cut(cuts.family(cut), cuts.entries(cut), cuts.right_side(cut)))
                }
            };
            terms.extend(id.map(|id| (multiplier.into(), id)));
        }
        let [up, down]: [Weight; 2] = [1, -1].map(|sign| 1 << (sign * certificate.exponent).max(0));
        (self.scope.writer()).sum(&terms, format_args!(" {up} * {premise} {down} * +"))
    }

    fn cut(&mut self, family: Family, entries: &[Entry], right_side: i32) -> Id {
        let key = [entries, &[(0, right_side)]].concat();
        let id = self
            .cuts
            .get(&key)
            .copied()
            .unwrap_or_else(|| match family {
                Family::Clique => self.clique(entries),
                Family::Cycle => self.cycle(entries),
                Family::Block => self.block(entries, right_side),
            });
        self.cuts.insert(key, id);
        id
    }

    fn between(&self, u: Vertex, v: Vertex) -> usize {
        self.ends
            .partition_point(|&edge| edge < [u.min(v), u.max(v)])
    }

    fn product(&mut self, edge: usize) -> Option<Product> {
        let (ends, scope) = (self.ends[edge], &mut *self.scope);
        if self.products[edge].is_none() && ends.iter().all(|&v| scope.problem.capacity(v) > 0) {
            let both = Constraint::all(ends.map(|v| !scope.x(v)));
            self.products[edge] = Some(scope.formula.abbreviate(&both));
        }
        self.products[edge]
    }

    fn edge(&mut self, edge: usize) -> Id {
        match self.product(edge) {
            Some((_, [_, row])) => row,
            None => self.scope.at_most_one(&self.ends[edge]),
        }
    }

    /// Each y is at most its other end, so the star of `v` bounds their sum if `v` is kept.
    fn star(&mut self, v: Vertex) -> Option<Id> {
        let (problem, x) = (self.scope.problem, self.scope.x(v));
        let mut around = Vec::new();
        for &u in problem.graph.neighbors(v) {
            around.extend(self.product(self.between(u, v)));
        }
        let capacity = Weight::from(problem.capacity(v)).min(problem.graph.degree(v) as Weight);
        let terms = around.iter().map(|&(y, _)| (-1, y));
        let star = Constraint::new(terms.chain([(capacity, !x)]), 0);
        let bounded = |&(_, [both, _]): &Product| (1, format!("{both} {x} w s"));
        let mut terms: Vec<_> = around.iter().map(bounded).collect();
        let row = self.scope.formula.row(self.scope.name(v));
        terms.extend(row.map(|row| (1, row.to_string())));
        (capacity > 0).then(|| {
            self.scope.lemma(|writer| {
                writer.refute(&star, |writer, negation| {
                    writer.rup(&Constraint::clause([!x]));
                    writer.sum(&terms, format_args!(" {negation} +"));
                })
            })
        })
    }

    /// By induction on the members. Without the newest the row is that of the others. With it, it
    /// is theirs for j − 1, plus the rows of its edges.
    fn clique(&mut self, entries: &[Entry]) -> Id {
        let n = self.scope.problem.num_vertices() as Vertex;
        let clique: Vec<Vertex> = entries
            .iter()
            .map(|entry| entry.0)
            .filter(|&v| v < n)
            .collect();
        let top = entries[0].1 as usize;
        if top == 1 && clique.len() == entries.len() {
            return self.scope.at_most_one(&clique);
        }
        // For each j, the row of the members so far. It is trivial for j = 0, and without members.
        let (mut known, mut products) = (vec![None; top + 1], Vec::new());
        for (rank, &v) in clique.iter().enumerate() {
            let mut edges = Vec::new();
            for &u in &clique[..rank] {
                products.extend(self.product(self.between(u, v)).map(|(y, _)| (1, y)));
                edges.push((1, self.edge(self.between(u, v))));
            }
            let least = (top + rank + 1).saturating_sub(clique.len()).max(1);
            for level in (least..=top).rev() {
                let j = level as Weight;
                let kept = self.scope.literals(&clique[..=rank]).map(|x| (-j, !x));
                let row = Constraint::new(kept.chain(products.clone()), -j * (j + 1) / 2);
                let (same, lower) = (known[level], known[level - 1]);
                known[level] = Some(self.scope.lemma(|writer| {
                    writer.refute(&row, |writer, negation| {
                        same.map(|same| writer.add(negation, same));
                        let more = lower.into_iter().chain([negation]).map(|id| (1, id));
                        writer.sum(&Vec::from_iter(more.chain(edges.clone())), "");
                    })
                }));
            }
        }
        known[top].unwrap_or_default()
    }

    /// Half the sum of s(u, v) ≤ 1 for the marked edges, and s(u, v) ≥ 0 for the others.
    fn cycle(&mut self, entries: &[Entry]) -> Id {
        let (n, mut terms) = (self.scope.problem.num_vertices(), Vec::new());
        for &(column, sign) in entries.iter().filter(|entry| entry.0 as usize >= n) {
            let edge = column as usize - n;
            let [u, v] = self.ends[edge].map(|v| self.scope.x(v));
            terms.push(match (self.product(edge), sign < 0) {
                (Some((y, [_, row])), true) => (1, format!("{row} {y} +")),
                (Some((_, [both, _])), false) => (1, both.to_string()),
                (None, true) => (1, self.edge(edge).to_string()),
                (None, false) => (1, format!("{} {} +", !u, !v)),
            });
        }
        self.scope.lemma(|writer| writer.sum(&terms, " 2 d"))
    }

    /// By cases, until the terms that are still possible cannot exceed the right side.
    fn block(&mut self, entries: &[Entry], right_side: i32) -> Id {
        let n = self.scope.problem.num_vertices() as Vertex;
        let (mut vertices, edges): (Vec<Entry>, Vec<Entry>) =
            entries.iter().partition(|entry| entry.0 < n);
        vertices.sort_by_key(|entry| -entry.1.abs());
        let bit = |v: Vertex| -> Set {
            let place = vertices.iter().position(|entry| entry.0 == v);
            place.map_or(0, |place| 1 << place)
        };
        let mut row = Constraint::new([], (-right_side).into());
        (row.terms).extend(
            vertices
                .iter()
                .map(|&(v, value)| ((-value).into(), !self.scope.x(v))),
        );
        row.terms.retain(|term| term.0 != 0);
        let mut pairs = Vec::new();
        for (column, value) in edges {
            let edge = (column - n) as usize;
            if let Some((y, _)) = self.product(edge) {
                row.terms.push(((-value).into(), y));
                pairs.push((bit(self.ends[edge][0]) | bit(self.ends[edge][1]), value));
            }
        }
        let is_settled = |kept: Set, open: Set| {
            let singles = members(kept | open).map(|place| (1 << place, vertices[place].1));
            let possible = |value: i32| if value > 0 { kept | open } else { kept };
            let terms = singles.chain(pairs.iter().copied());
            let counted = terms.filter(|&(set, value)| set & !possible(value) == 0);
            counted.map(|term| term.1).sum::<i32>() <= right_side
        };
        let names: Vec<Vertex> = vertices
            .iter()
            .map(|entry| self.scope.name(entry.0))
            .collect();
        let id = self.scope.formula.by_cases(&row, &names, &is_settled);
        self.scope.formula.until_end_of_step(id)
    }
}

//! The leaves of a tree: groups of open vertices that must each lose some, and share the weights.
//!
//! They are the neighbours of a kept vertex, of which only its room can stay; cliques; and stars
//! with one leaf more than the centre has room for.

use rustc_hash::FxHashMap;

use super::lemmas::{Lemma, Lemmas};
use crate::exact::Bits;
use crate::graph::Vertex;
use crate::problem::{Problem, Weight};
use crate::proof::component::Group;

pub struct Node<const W: usize> {
    pub open: Bits<W>,
    pub kept: Bits<W>,
    /// Those of either that have more open neighbours than room.
    pub tight: Bits<W>,
}

impl<const W: usize> Node<W> {
    pub fn new(&[open, kept]: &[Bits<W>; 2]) -> Self {
        let tight = Bits::EMPTY;
        Self { open, kept, tight }
    }
}

/// As [`Group`].
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Found<const W: usize> {
    members: Bits<W>,
    loss: i32,
    centre: Option<usize>,
}

pub struct Groups<const W: usize> {
    pub rows: Vec<Bits<W>>,
    pub weights: Vec<Weight>,
    capacities: Vec<i32>,
    /// At the node that was last simplified.
    room: Vec<i32>,
    degree: Vec<i32>,
    /// While packing: the weight that no group has taken, and the groups with their amounts.
    left: Vec<Weight>,
    packed: Vec<(Weight, Found<W>)>,
    /// By the group and the kept vertices that it rests on.
    known: FxHashMap<(Found<W>, Bits<W>), Lemma>,
}

impl<const W: usize> Groups<W> {
    pub fn new(problem: &Problem) -> Self {
        let (graph, n) = (&problem.graph, problem.num_vertices());
        let row = |v| graph.neighbors(v).iter().map(|&u| u as usize).collect();
        Self {
            rows: graph.vertices().map(row).collect(),
            weights: graph.vertices().map(|v| problem.weight(v)).collect(),
            capacities: graph
                .vertices()
                .map(|v| problem.capacity(v) as i32)
                .collect(),
            room: vec![0; n],
            degree: vec![0; n],
            left: vec![0; n],
            packed: Vec::new(),
            known: FxHashMap::default(),
        }
    }

    fn lemma(&mut self, found: Found<W>, node: &Node<W>, lemmas: &mut Lemmas) -> Lemma {
        let limiting = found
            .centre
            .map_or(found.members, |centre| Bits::EMPTY.with(centre));
        let kept = (limiting.into_iter()).fold(limiting, |near, v| near | self.rows[v]) & node.kept;
        let list = |set: Bits<W>| set.into_iter().map(|v| v as Vertex).collect();
        *self.known.entry((found, kept)).or_insert_with(|| {
            lemmas.bytes += 32 * W + 128;
            lemmas.group(Group {
                members: list(found.members),
                loss: found.loss as usize,
                centre: found.centre.map(|centre| centre as Vertex),
                kept: list(kept),
            })
        })
    }

    /// Deletes what no longer fits, keeps simplicial vertices of capacity 0, and drops what is then
    /// in no row. `terms` get the lemmas that pay for it.
    pub fn simplify(
        &mut self,
        node: &mut Node<W>,
        lemmas: &mut Lemmas,
        terms: &mut Vec<(Weight, Lemma)>,
    ) {
        for v in node.open | node.kept {
            let room = self.capacities[v] - (self.rows[v] & node.kept).count();
            self.room[v] = room;
            let forced = match node.kept.contains(v) {
                true if room == 0 => self.rows[v] & node.open,
                false if room < 0 => Bits::EMPTY.with(v) & node.open,
                _ => continue,
            };
            for u in forced {
                let found = Found {
                    members: Bits::EMPTY.with(u),
                    loss: 1,
                    centre: Some(v),
                };
                terms.push((self.weights[u], self.lemma(found, node, lemmas)));
            }
            node.open -= forced;
        }
        let mut waiting = node.open;
        while let Some(v) = waiting.pop() {
            let around = self.rows[v] & node.open;
            let members = around.with(v);
            let is_alike = |u: usize| {
                self.capacities[u] == 0
                    && self.weights[u] == self.weights[v]
                    && (members - self.rows[u]).without(u).is_empty()
            };
            if self.capacities[v] == 0 && !around.is_empty() && around.into_iter().all(is_alike) {
                let (loss, centre) = (around.count(), None);
                let found = Found {
                    members,
                    loss,
                    centre,
                };
                terms.push((self.weights[v], self.lemma(found, node, lemmas)));
                node.open -= members;
                waiting = around
                    .into_iter()
                    .fold(waiting, |all, u| all | self.rows[u])
                    & node.open;
            }
        }
        let mut reached = Bits::EMPTY;
        for v in node.open | node.kept {
            self.degree[v] = (self.rows[v] & node.open).count();
            if self.degree[v] > self.room[v] {
                node.tight.insert(v);
                reached |= self.rows[v].with(v);
            }
        }
        node.open &= reached;
        node.kept &= reached;
    }

    /// If no row joins two sides of the node, the smaller.
    pub fn detached(&self, node: &Node<W>) -> Option<Bits<W>> {
        let mut frontier = Bits::EMPTY.with(node.open.first()?);
        let mut rest = (node.open | node.tight) - frontier;
        while !frontier.is_empty() && !rest.is_empty() {
            let mut reached = Bits::EMPTY;
            for v in frontier {
                reached |= self.rows[v]
                    & if node.tight.contains(v) {
                        rest
                    } else {
                        node.tight
                    };
            }
            frontier = reached & rest;
            rest -= frontier;
        }
        rest &= node.open;
        let is_smaller = 2 * rest.count() < node.open.count();
        (!rest.is_empty()).then(|| if is_smaller { rest } else { node.open - rest })
    }

    /// A greedy packing of the node that was last simplified, if it reaches `need`.
    pub fn pack(&mut self, node: &Node<W>, need: Weight, lemmas: &mut Lemmas) -> Option<Lemma> {
        let mut order: Vec<usize> = (node.open & node.tight).into_iter().collect();
        order.sort_unstable_by_key(|&v| (self.degree[v], v));
        node.open
            .into_iter()
            .for_each(|v| self.left[v] = self.weights[v]);
        self.packed.clear();
        let (mut rest, mut total) = (node.open, 0);
        // Groups that lose half their members or more come first, and stars last.
        for is_early in [true, false] {
            while let Some(found) = self.guarded(node.tight & node.kept, rest)
                && (!is_early || 2 * found.loss >= found.members.count())
            {
                total += self.take(found, &mut rest);
            }
            for &v in &order {
                while total < need && rest.contains(v) {
                    let found = match is_early {
                        true => self.clique(v, rest & node.tight),
                        false => self.star(v, rest),
                    };
                    let Some(found) = found else { break };
                    total += self.take(found, &mut rest);
                }
            }
        }
        (total >= need).then(|| {
            let packed = self.packed.clone().into_iter();
            let terms = packed.map(|(amount, found)| (amount, self.lemma(found, node, lemmas)));
            let terms: Vec<_> = terms.collect();
            lemmas.sum(&terms)
        })
    }

    /// Gives the group what its lightest member has left, and returns its loss.
    fn take(&mut self, found: Found<W>, rest: &mut Bits<W>) -> Weight {
        let left = found.members.into_iter().map(|v| self.left[v]);
        let amount = left.min().unwrap_or(0);
        for v in found.members {
            self.left[v] -= amount;
            if self.left[v] == 0 {
                rest.remove(v);
            }
        }
        self.packed.push((amount, found));
        amount * Weight::from(found.loss)
    }

    /// Of the neighbourhoods of `guards`, the one that loses the largest share.
    fn guarded(&self, guards: Bits<W>, rest: Bits<W>) -> Option<Found<W>> {
        let around = |guard: usize| Found {
            members: self.rows[guard] & rest,
            loss: (self.rows[guard] & rest).count() - self.room[guard],
            centre: Some(guard),
        };
        let losing = guards
            .into_iter()
            .map(around)
            .filter(|found| found.loss > 0);
        losing.max_by_key(|found| (found.loss << 16) / found.members.count())
    }

    fn clique(&self, v: usize, within: Bits<W>) -> Option<Found<W>> {
        let (mut members, mut candidates) = (Bits::EMPTY.with(v), within & self.rows[v]);
        let rank = |u: usize, candidates: Bits<W>| {
            self.degree[u] + 1024 * (self.room[u] - (self.rows[u] & candidates).count())
        };
        while let Some(u) = candidates.least_by(|u| rank(u, candidates)) {
            members.insert(u);
            candidates &= self.rows[u];
        }
        // For t members to stay, each needs room for t − 1.
        let can_join = |&others: &i32| {
            let with_room = members.into_iter().filter(|&u| self.room[u] >= others);
            with_room.count() as i32 > others
        };
        let loss = members.count() - (0..).take_while(can_join).count() as i32;
        let pays = loss > 1 || loss == 1 && members.count() <= self.room[v] + 2;
        let centre = None;
        pays.then_some(Found {
            members,
            loss,
            centre,
        })
    }

    /// Its leaves are those with the fewest other chances.
    fn star(&self, v: usize, within: Bits<W>) -> Option<Found<W>> {
        let (mut members, candidates) = (Bits::EMPTY.with(v), within & self.rows[v]);
        for _ in 0..=self.room[v] {
            members.insert((candidates - members).least_by(|u| self.degree[u])?);
        }
        let (loss, centre) = (1, Some(v));
        Some(Found {
            members,
            loss,
            centre,
        })
    }
}

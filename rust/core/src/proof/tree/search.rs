//! The search for the lemmas of a tree.

use rustc_hash::FxHashMap;

use super::groups::{Groups, Node};
use super::lemmas::{Lemma, Lemmas};
use crate::budgets::certifying::MOST_BYTES;
use crate::exact::Bits;
use crate::graph::Vertex;
use crate::memory::has_room;
use crate::problem::{Problem, Weight};
use crate::watch::Pace;

/// The work of a node, for each of its vertices and each word of a set.
const WORK_PER_WORD: usize = 10;

/// The open and the kept vertices.
type Sets<const W: usize> = [Bits<W>; 2];

enum Next<const W: usize> {
    /// Asks for a lemma whose bound is at least this, or else the optimum.
    Bound(Sets<W>, Weight),
    Found(Lemma),
}

/// What waits for a lemma.
enum Waiting<const W: usize> {
    /// The terms so far, and perhaps a second part, with what both parts need.
    Sum(Vec<(Weight, Lemma)>, Option<(Sets<W>, Weight)>),
    /// With its need, its vertex, and the lemma of the side that deletes it, which is first.
    Branch(Sets<W>, Weight, usize, Option<Lemma>),
}

pub struct Search<const W: usize> {
    pub lemmas: Lemmas,
    groups: Groups<W>,
    pinned: Bits<W>,
    /// For each vertex, its place in the elimination order, if there is one.
    ranks: Vec<i32>,
    /// By the open and the kept vertices: the best lemma, and whether it has the optimum.
    known: FxHashMap<Sets<W>, (Lemma, bool)>,
    /// The bytes for which there was room.
    granted: usize,
}

impl<const W: usize> Search<W> {
    pub fn new(problem: &Problem, order: &[Vertex]) -> Self {
        let mut ranks = vec![0; order.len()];
        (0..)
            .zip(order)
            .for_each(|(rank, &v)| ranks[v as usize] = rank);
        Self {
            lemmas: Lemmas::default(),
            groups: Groups::new(problem),
            pinned: problem.pinned.iter().map(|&v| v as usize).collect(),
            ranks,
            known: FxHashMap::default(),
            granted: 0,
        }
    }

    /// A lemma that reaches `target` or the optimum, unless that takes more than `work`.
    pub fn run(&mut self, target: Weight, work: usize, pace: &mut Pace) -> Option<Lemma> {
        let (end, mut stack) = (pace.spent().saturating_add(work), Vec::new());
        let all: Bits<W> = (0..self.groups.rows.len()).collect();
        let mut next = Next::Bound([all - self.pinned, self.pinned], target);
        loop {
            next = match next {
                Next::Bound([open, _], need) if need <= 0 || open.is_empty() => {
                    Next::Found(Lemma::TRIVIAL)
                }
                Next::Bound(sets, need) => {
                    let work = WORK_PER_WORD * W * (sets[0].count() as usize + 8);
                    if pace.spend(work).is_err() || pace.spent() > end || self.is_full() {
                        return None;
                    }
                    self.enter(Node::new(&sets), need, &mut stack)
                }
                Next::Found(lemma) => match stack.pop() {
                    Some(waiting) => self.resume(waiting, lemma, &mut stack),
                    None => return Some(lemma),
                },
            };
        }
    }

    pub fn is_full(&mut self) -> bool {
        let bytes = self.lemmas.bytes + self.known.len() * (32 * W + 96);
        if bytes > self.granted && bytes < MOST_BYTES && has_room(2 * bytes as u64) {
            self.granted = MOST_BYTES.min(2 * bytes);
        }
        bytes > self.granted
    }

    fn enter(&mut self, mut node: Node<W>, need: Weight, stack: &mut Vec<Waiting<W>>) -> Next<W> {
        let mut terms = Vec::new();
        (self.groups).simplify(&mut node, &mut self.lemmas, &mut terms);
        let paid = terms.iter().map(|(amount, lemma)| amount * lemma.bound);
        let (need, Node { open, kept, .. }) = (need - paid.sum::<Weight>(), &node);
        let part = self.groups.detached(&node);
        let rest = part.map(|part| ([*open - part, *kept], need));
        stack.push(Waiting::Sum(terms, rest));
        if let Some(part) = part {
            return Next::Bound([part, *kept], need);
        }
        let Some(v) = self.choose(&node).filter(|_| need > 0) else {
            return Next::Found(Lemma::TRIVIAL);
        };
        let known = self.known.get(&[*open, *kept]);
        let known = known.filter(|(lemma, is_optimal)| *is_optimal || lemma.bound >= need);
        let known = known.map(|&(lemma, _)| lemma);
        if let Some(lemma) = known.or_else(|| self.groups.pack(&node, need, &mut self.lemmas)) {
            return Next::Found(lemma);
        }
        stack.push(Waiting::Branch([*open, *kept], need, v, None));
        Next::Bound([open.without(v), *kept], need - self.groups.weights[v])
    }

    fn resume(
        &mut self,
        waiting: Waiting<W>,
        lemma: Lemma,
        stack: &mut Vec<Waiting<W>>,
    ) -> Next<W> {
        match waiting {
            Waiting::Sum(mut terms, rest) => {
                terms.push((1, lemma));
                let Some((sets, need)) = rest else {
                    return Next::Found(self.lemmas.sum(&terms));
                };
                stack.push(Waiting::Sum(terms, None));
                Next::Bound(sets, need - lemma.bound)
            }
            Waiting::Branch([open, kept], need, v, None) => {
                stack.push(Waiting::Branch([open, kept], need, v, Some(lemma)));
                let most = need.min(lemma.bound + self.groups.weights[v]);
                Next::Bound([open.without(v), kept.with(v)], most)
            }
            Waiting::Branch(sets, need, v, Some(deleted)) => {
                let weight = self.groups.weights[v];
                let bound = lemma.bound.min(deleted.bound + weight);
                let lists = || sets.map(|set| set.into_iter().map(|v| v as Vertex).collect());
                let both = match bound <= deleted.bound {
                    true => deleted,
                    false => {
                        (self.lemmas).branch([deleted, lemma], bound, (weight > 1).then(lists))
                    }
                };
                self.known.insert(sets, (both, both.bound < need));
                Next::Found(both)
            }
        }
    }

    fn choose(&self, node: &Node<W>) -> Option<usize> {
        let present = node.open | node.tight;
        node.open.least_by(|v| match self.ranks.get(v) {
            Some(&rank) => -rank,
            None => -(self.groups.rows[v] & present).count(),
        })
    }
}

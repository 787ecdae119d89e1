//! The rules for capacity 0, applied to the vertices whose neighbourhood changed.
//!
//! A vertex that outweighs its neighbours is kept. Domination deletes a neighbour that is no
//! heavier, and sees everything that the vertex sees. Without weights, the funnel rule takes a vertex
//! whose neighbours, but for one outlet, are a clique; it includes the folding of degree 2.

use super::node::{Amount, Conflicts, Node};
use crate::exact::Bits;
use crate::exact::packing::packable;

/// Some optimum keeps `vertex` or `outlet`. Both go, and `clique` is joined to the outlet's
/// neighbours, so that the outlet is free whenever a member of the clique is kept.
#[derive(Clone, Copy)]
struct Funnel<const W: usize> {
    vertex: usize,
    outlet: usize,
    clique: Bits<W>,
    /// The length of the trail of rows before it.
    old_rows: usize,
}

/// The funnels on the way to a node, and the rows that they overwrote.
#[derive(Clone, Default)]
pub struct Folds<const W: usize> {
    funnels: Vec<Funnel<W>>,
    old_rows: Vec<(usize, Bits<W>)>,
}

packable!([const W: usize] Funnel<W> { vertex, outlet, clique, old_rows });
packable!([const W: usize] Folds<W> { funnels, old_rows });

impl<const W: usize> Folds<W> {
    #[inline(always)]
    pub fn len(&self) -> usize {
        self.funnels.len()
    }

    #[inline(always)]
    pub fn truncate(&mut self, len: usize, rows: &mut [Bits<W>]) {
        if let Some(first) = self.funnels.get(len) {
            for (v, row) in self.old_rows.drain(first.old_rows..).rev() {
                rows[v] = row;
            }
            self.funnels.truncate(len);
        }
    }

    /// Turns a solution of the folded graph into one of the graph before all funnels.
    pub fn unfold(&self, mut kept: Bits<W>) -> Bits<W> {
        for funnel in self.funnels.iter().rev() {
            let is_blocked = !(kept & funnel.clique).is_empty();
            kept.insert(if is_blocked {
                funnel.outlet
            } else {
                funnel.vertex
            });
        }
        kept
    }

    #[inline(always)]
    pub fn reduce<A: Amount>(&mut self, graph: &mut Conflicts<W, A>, node: &mut Node<W, A>) {
        loop {
            node.changed &= node.open;
            let Some(v) = node.changed.pop() else { return };
            let around = graph.rows[v] & node.open;
            if graph.worth(around) <= graph.weights[v] {
                node.take(graph, v);
                node.delete(graph, around);
                continue;
            }
            let mut dominated = adjacent_to_all(&graph.rows, around);
            if !graph.is_unit {
                for u in dominated {
                    if graph.weights[u] > graph.weights[v] {
                        dominated.remove(u);
                    }
                }
            }
            if !dominated.is_empty() {
                node.delete(graph, dominated);
            } else if graph.is_unit
                && let Some(outlet) = outlet(&graph.rows, around)
            {
                node.delete(graph, Bits::EMPTY.with(v).with(outlet));
                node.weight += graph.weights[v];
                let beyond = graph.rows[outlet] & node.open;
                self.fold(&mut graph.rows, v, outlet, [around.without(outlet), beyond]);
            }
        }
    }

    #[inline(always)]
    fn fold(&mut self, rows: &mut [Bits<W>], vertex: usize, outlet: usize, sides: [Bits<W>; 2]) {
        self.funnels.push(Funnel {
            vertex,
            outlet,
            clique: sides[0],
            old_rows: self.old_rows.len(),
        });
        for side in 0..2 {
            for u in sides[side] {
                self.old_rows.push((u, rows[u]));
                rows[u] |= sides[1 - side];
            }
        }
    }
}

/// The members of `set` that are adjacent to all the others.
#[inline(always)]
fn adjacent_to_all<const W: usize>(rows: &[Bits<W>], set: Bits<W>) -> Bits<W> {
    let mut common = set;
    for u in set {
        common &= rows[u].with(u);
        if common.is_empty() {
            break;
        }
    }
    common
}

/// The member without which `around` is a clique. No member may be adjacent to all the others.
#[inline(always)]
fn outlet<const W: usize>(rows: &[Bits<W>], around: Bits<W>) -> Option<usize> {
    let first = around.first()?;
    let stranger = (around.without(first) - rows[first]).first()?;
    [first, stranger].into_iter().find(|&outlet| {
        let clique = around.without(outlet);
        (clique.into_iter()).all(|u| (clique.without(u) - rows[u]).is_empty())
    })
}

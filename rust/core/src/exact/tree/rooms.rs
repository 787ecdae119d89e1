//! The rules for any capacities, and the choice of a vertex to branch on.
//!
//! A vertex's *room* is its capacity less its kept neighbours. It is *tight* while it has more open
//! neighbours than room; only tight vertices constrain anything. A kept tight vertex is a *guard*.

use super::node::{Amount, Conflicts, Node, Plan};
use crate::exact::Bits;
use crate::problem::has_room_to_replace;

/// The rooms at the node at hand. They are up to date for tight vertices only.
#[derive(Clone)]
pub struct Rooms(pub Vec<i32>);

impl Rooms {
    /// Deletes what no longer fits, so that any one open vertex can be kept. Fails if the kept
    /// vertices do not fit together.
    #[inline(always)]
    pub fn settle<const W: usize, A: Amount>(
        &mut self,
        graph: &Conflicts<W, A>,
        node: &mut Node<W, A>,
    ) -> Option<()> {
        let mut unfit = Bits::EMPTY;
        for v in node.guards() {
            self.0[v] = graph.capacities[v] - (graph.rows[v] & node.kept).count();
            if self.0[v] < 0 {
                return None;
            } else if self.0[v] == 0 {
                unfit |= graph.rows[v];
            }
        }
        let rest = (node.tight & node.open) - unfit;
        for index in 0..W {
            for bit in Bits([rest.0[index]]) {
                let v = 64 * index + bit;
                self.0[v] = graph.capacities[v] - (graph.rows[v] & node.kept).count();
                unfit.0[index] |= u64::from(self.0[v] < 0) << bit;
            }
        }
        node.delete(graph, unfit & node.open);
        Some(())
    }

    /// Keeps the vertices that some optimum keeps, and notes those that are no longer tight.
    #[inline(always)]
    pub fn reduce<const W: usize, A: Amount>(
        &mut self,
        graph: &Conflicts<W, A>,
        node: &mut Node<W, A>,
    ) {
        loop {
            node.changed &= node.open | node.tight;
            let Some(v) = node.changed.pop() else { return };
            if node.tight.contains(v) && (graph.rows[v] & node.open).count() <= self.0[v] {
                node.tight.remove(v);
                node.changed |= graph.rows[v];
            }
            if node.open.contains(v) && self.is_free(graph, node, v) {
                self.keep(graph, node, v);
            }
        }
    }

    /// Keeps `v`, and deletes what no longer fits.
    #[inline(always)]
    pub fn keep<const W: usize, A: Amount>(
        &mut self,
        graph: &Conflicts<W, A>,
        node: &mut Node<W, A>,
        v: usize,
    ) {
        node.take(graph, v);
        node.changed |= graph.rows[v].with(v);
        let mut unfit = Bits::EMPTY;
        if node.tight.contains(v) && self.0[v] == 0 {
            unfit = graph.rows[v];
        }
        for u in graph.rows[v] & node.tight {
            self.0[u] -= 1;
            if self.0[u] < 0 {
                unfit.insert(u);
            } else if self.0[u] == 0 && !node.open.contains(u) {
                unfit |= graph.rows[u];
            }
        }
        node.delete(graph, unfit & node.open);
    }

    /// Whether some optimum keeps `v`, because it outweighs what has to make way for it.
    #[inline(always)]
    fn is_free<const W: usize, A: Amount>(
        &self,
        graph: &Conflicts<W, A>,
        node: &Node<W, A>,
        v: usize,
    ) -> bool {
        if is_worth_its_place(graph, node, v) {
            return true;
        }
        // The simplicial rule: `v` can replace whichever of these neighbours is kept.
        let rivals = links(graph, node, v);
        if !(rivals - node.open).is_empty() {
            return false;
        }
        for u in rivals {
            if !self.can_replace(graph, node, v, u) {
                return false;
            }
        }
        true
    }

    /// Whether every completion stays a solution, and no worse, when `v` is swapped for `u`.
    #[inline(always)]
    fn can_replace<const W: usize, A: Amount>(
        &self,
        graph: &Conflicts<W, A>,
        node: &Node<W, A>,
        u: usize,
        v: usize,
    ) -> bool {
        let beyond = graph.rows[u].without(v) - graph.rows[v];
        if !(beyond & node.tight).is_empty() || graph.weights[u] < graph.weights[v] {
            return false;
        }
        let room = |x: usize| match node.tight.contains(x) {
            true => self.0[x] as u32,
            false => u32::MAX,
        };
        let shared = (graph.rows[u] & graph.rows[v] & node.open).count() as u32;
        has_room_to_replace(
            room(u),
            (beyond & node.open).count() as u32,
            shared,
            room(v),
        )
    }

    /// Branches on the vertex whose keeping would rule out the most, and keeps with it all that
    /// could stand in for it: a solution that lacks one of them has one as good without the vertex.
    #[inline(always)]
    pub fn branch<const W: usize, A: Amount>(
        &self,
        graph: &Conflicts<W, A>,
        node: &Node<W, A>,
    ) -> Plan<W> {
        let (mut best, mut most) = (0, i32::MIN);
        for v in node.open {
            let room = if node.tight.contains(v) { self.0[v] } else { 0 };
            let mut pressure = (links(graph, node, v) & node.open).count() - room;
            for guard in graph.rows[v] & node.guards() {
                pressure += (graph.rows[guard] & node.open).count() / self.0[guard] / 2;
            }
            if pressure > most {
                (best, most) = (v, pressure);
            }
        }
        let mut all = Bits::EMPTY.with(best);
        for u in node.open.without(best) {
            if self.can_replace(graph, node, u, best) {
                all.insert(u);
            }
        }
        Plan::AllOrNot(all, best)
    }
}

/// The neighbours whose fate matters to `v`, or to which that of `v` matters.
#[inline(always)]
pub fn links<const W: usize, A>(graph: &Conflicts<W, A>, node: &Node<W, A>, v: usize) -> Bits<W> {
    let mut links = Bits::EMPTY;
    if node.open.contains(v) {
        links |= node.tight;
    }
    if node.tight.contains(v) {
        links |= node.open;
    }
    links & graph.rows[v]
}

/// Any completion takes `v` in once these go: the open neighbours that are tight, or all of them if
/// `v` is; and for each guard beside it, one other open neighbour of that.
#[inline(always)]
pub fn is_worth_its_place<const W: usize, A: Amount>(
    graph: &Conflicts<W, A>,
    node: &Node<W, A>,
    v: usize,
) -> bool {
    if graph.is_unit {
        return !node.tight.contains(v) && (graph.rows[v] & node.tight).count() <= 1;
    }
    let mut rivals = graph.rows[v] & node.open;
    if !node.tight.contains(v) {
        rivals &= node.tight;
    }
    let mut spare = graph.weights[v] - graph.worth(rivals);
    for guard in graph.rows[v] & node.guards() {
        if spare < A::ZERO {
            break;
        }
        // If a rival was kept next to the guard, its going has made the room.
        let others = (graph.rows[guard] & node.open).without(v) - rivals;
        let heaviest = others.into_iter().map(|u| graph.weights[u]).max();
        spare -= heaviest.unwrap_or(A::ZERO);
    }
    spare >= A::ZERO
}

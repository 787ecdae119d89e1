//! The bound for any capacities: groups of open vertices, of which a solution holds only a few.
//!
//! The groups are those of k-plex solvers: the neighbours of a guard, of which only its room can
//! stay (Jiang et al. 2021); cliques (Zhou et al. 2021); and stars with one leaf more than the centre
//! has room for. A group takes an equal share from the weight of each member, and so loses as many
//! shares as it must lose members. No vertex gives more than it has, so the losses add up.

use super::node::{Amount, Conflicts, Node};
use crate::exact::Bits;

#[derive(Clone, Copy)]
struct Group<const W: usize, A> {
    members: Bits<W>,
    /// How many of them must go.
    loss: i32,
    share: A,
}

#[derive(Clone)]
pub struct Partition<const W: usize, A> {
    groups: Vec<Group<W, A>>,
    /// The weight that no group has taken, and the open vertices that have some.
    left: Vec<A>,
    unspent: Bits<W>,
    /// By how much the bound exceeds the budget.
    pub excess: A,
    /// Open neighbours.
    pub degree: Vec<i32>,
    /// Degree and vertex in one word, for sorting.
    order: Vec<u32>,
    pub steps: usize,
}

impl<const W: usize, A: Amount> Partition<W, A> {
    pub fn new(graph: &Conflicts<W, A>) -> Self {
        let size = graph.capacities.len();
        Self {
            groups: Vec::new(),
            left: graph.weights[..size].to_vec(),
            unspent: Bits::EMPTY,
            excess: A::ZERO,
            degree: vec![0; size],
            order: Vec::new(),
            steps: 0,
        }
    }

    #[inline(always)]
    fn begin(&mut self, graph: &Conflicts<W, A>, node: &Node<W, A>, budget: A) {
        self.excess = graph.worth(node.open) - budget;
        self.unspent = node.open;
        self.groups.clear();
        if !graph.is_unit {
            self.left.copy_from_slice(&graph.weights);
        }
    }

    /// Fails if the groups show that the open vertices cannot beat `budget`.
    /// The guards' groups come first, then cliques of vertices without room, then any cliques.
    #[inline(always)]
    pub fn group_quickly(
        &mut self,
        graph: &Conflicts<W, A>,
        node: &Node<W, A>,
        room: &[i32],
        budget: A,
    ) -> Option<()> {
        self.begin(graph, node, budget);
        let mut guards = node.guards();
        let mut full = Bits::EMPTY;
        for index in 0..W {
            for bit in Bits([node.open.0[index] & node.tight.0[index]]) {
                full.0[index] |= u64::from(room[64 * index + bit] == 0) << bit;
            }
        }
        self.charge_guarded(graph, room, &mut guards, 0);
        let mut within = full & self.unspent;
        while self.excess > A::ZERO && !within.is_empty() {
            let clique = within.greedy_clique(&graph.rows, |_| {});
            let size = clique.count();
            if size > 1 {
                self.charge(graph, clique, size - 1);
                within &= self.unspent;
            } else {
                within -= clique;
            }
        }
        let mut within = node.tight & self.unspent;
        while self.excess > A::ZERO
            && let Some(first) = within.first()
        {
            let mut most_room = 0;
            let clique = within.greedy_clique(&graph.rows, |v| most_room = most_room.max(room[v]));
            let loss = clique.count() - clique_limit(clique, most_room, room);
            if loss > 0 {
                self.charge(graph, clique, loss);
                within &= self.unspent;
            } else {
                within.remove(first);
            }
        }
        (self.excess > A::ZERO).then_some(())
    }

    /// The same, at more cost. Groups that lose half their members or more come first, and stars last. Each starts at the
    /// vertex of least degree, which has the fewest other chances.
    #[inline(always)]
    pub fn group_carefully(
        &mut self,
        graph: &Conflicts<W, A>,
        node: &Node<W, A>,
        room: &[i32],
        budget: A,
    ) -> Option<()> {
        self.begin(graph, node, budget);
        self.order.clear();
        for v in node.open {
            self.degree[v] = (graph.rows[v] & node.open).count();
            if node.tight.contains(v) {
                self.order.push((self.degree[v] as u32) << 16 | v as u32);
            }
        }
        self.order.sort_unstable();
        self.steps += 34 * self.order.len();
        let mut guards = node.guards();
        for is_early in [true, false] {
            self.charge_guarded(graph, room, &mut guards, if is_early { 2 } else { 0 });
            for index in 0..self.order.len() {
                let v = (self.order[index] & 0xffff) as usize;
                while self.excess > A::ZERO && self.unspent.contains(v) {
                    let found = match is_early {
                        true => self.clique(&graph.rows, room, self.unspent & node.tight, v),
                        false => self.star(&graph.rows, room[v], v),
                    };
                    let Some((group, loss)) = found else { break };
                    self.charge(graph, group, loss);
                }
            }
        }
        (self.excess > A::ZERO).then_some(())
    }

    /// Takes the largest share that every member can give.
    #[inline(always)]
    fn charge(&mut self, graph: &Conflicts<W, A>, members: Bits<W>, loss: i32) {
        let mut share = A::of(1);
        if graph.is_unit {
            self.unspent -= members;
        } else {
            share = A::MAX;
            for v in members {
                share = share.min(self.left[v]);
            }
            for v in members {
                self.left[v] -= share;
                if self.left[v] == A::ZERO {
                    self.unspent.remove(v);
                }
            }
            self.steps += 2 * members.count() as usize;
        }
        self.steps += 20;
        self.excess -= share.times(loss);
        self.groups.push(Group {
            members,
            loss,
            share,
        });
    }

    /// Charges the neighbours of the guard with the most of them for its room, again and again,
    /// while that is at least `least_ratio`.
    #[inline(always)]
    fn charge_guarded(
        &mut self,
        graph: &Conflicts<W, A>,
        room: &[i32],
        guards: &mut Bits<W>,
        least_ratio: i32,
    ) {
        while self.excess > A::ZERO {
            let (mut best, mut best_size, mut best_room) = (0, 0, 1);
            for guard in *guards {
                let size = (graph.rows[guard] & self.unspent).count();
                self.steps += 2;
                if size <= room[guard] {
                    guards.remove(guard);
                } else if size * best_room > best_size * room[guard] {
                    (best, best_size, best_room) = (guard, size, room[guard]);
                }
            }
            if best_size == 0 || best_size < least_ratio * best_room {
                break;
            }
            self.charge(
                graph,
                graph.rows[best] & self.unspent,
                best_size - best_room,
            );
        }
    }

    /// A clique through `v` that cannot stay whole.
    #[inline(always)]
    fn clique(
        &self,
        rows: &[Bits<W>],
        room: &[i32],
        within: Bits<W>,
        v: usize,
    ) -> Option<(Bits<W>, i32)> {
        let mut candidates = within & rows[v];
        if candidates.count() <= room[v] {
            return None;
        }
        let (mut clique, mut most_room) = (Bits::EMPTY.with(v), room[v]);
        while let Some(u) = candidates
            .least_by(|u| self.degree[u] + 1024 * (room[u] - (rows[u] & candidates).count()))
        {
            clique.insert(u);
            candidates &= rows[u];
            most_room = most_room.max(room[u]);
        }
        let loss = clique.count() - clique_limit(clique, most_room, room);
        (loss > 0 && (loss > 1 || clique.count() <= room[v] + 2)).then_some((clique, loss))
    }

    /// A star at `v`, with the leaves that have the fewest other chances.
    #[inline(always)]
    fn star(&self, rows: &[Bits<W>], room: i32, v: usize) -> Option<(Bits<W>, i32)> {
        let mut candidates = self.unspent & rows[v];
        if candidates.count() <= room {
            return None;
        }
        let mut star = Bits::EMPTY.with(v);
        for _ in 0..=room {
            let leaf = candidates.least_by(|u| self.degree[u])?;
            candidates.remove(leaf);
            star.insert(leaf);
        }
        Some((star, 1))
    }

    /// Of the tight `vertices`, those whose keeping would cost the excess: all their neighbours go,
    /// but for their room. The degrees must be up to date.
    #[inline(always)]
    pub fn hopeless(
        &mut self,
        graph: &Conflicts<W, A>,
        node: &Node<W, A>,
        room: &[i32],
        vertices: Bits<W>,
    ) -> Bits<W> {
        let mut hopeless = Bits::EMPTY;
        for v in vertices {
            let around = graph.rows[v] & node.open;
            let mut loss = A::ZERO;
            if graph.is_unit {
                if A::of((self.degree[v] - room[v]).into()) < self.excess {
                    continue;
                }
                let mut count = (around & self.unspent).count() - room[v];
                for group in &self.groups {
                    count += ((group.members & around).count() - group.loss).max(0);
                }
                loss = A::of(count.into());
            } else {
                for group in &self.groups {
                    loss += group
                        .share
                        .times(((group.members & around).count() - group.loss).max(0));
                }
                let mut top = A::ZERO;
                for u in around {
                    loss += self.left[u];
                    top = top.max(graph.weights[u]);
                }
                loss -= top.times(room[v]);
                self.steps += self.degree[v] as usize;
            }
            self.steps += self.groups.len();
            if loss >= self.excess {
                hopeless.insert(v);
            }
        }
        hopeless
    }

    /// Vertices without which the bound meets the budget.
    #[inline(always)]
    pub fn branches(&self) -> Bits<W> {
        let (mut branches, mut excess, mut rest) = (Bits::EMPTY, self.excess, self.unspent);
        while excess > A::ZERO
            && let Some(v) = rest.last()
        {
            rest.remove(v);
            branches.insert(v);
            excess -= self.left[v];
        }
        for group in self.groups.iter().rev() {
            if excess <= A::ZERO {
                break;
            }
            branches |= group.members;
            excess -= group.share.times(group.members.count() - group.loss);
        }
        branches
    }
}

/// The most members that can stay: `t` of them need room for `t - 1`.
#[inline(always)]
fn clique_limit<const W: usize>(clique: Bits<W>, most_room: i32, room: &[i32]) -> i32 {
    let mut limit = (most_room + 1).min(clique.count());
    while (clique.into_iter().filter(|&u| room[u] >= limit - 1).count() as i32) < limit {
        limit -= 1;
    }
    limit
}

//! Makes a partition into cliques smaller, in two ways that take turns.
//!
//! - *Chains*: a vertex that is alone takes the place of the one member of a clique that it is not
//!   next to, and so on, until one can simply join. Among pairs, that is an augmenting path.
//! - *Refilling*: the vertices are dealt out again, clique by clique in a new order, each to the
//!   first clique that takes it. That never needs more cliques (Culberson and Luo 1996).

use std::sync::Arc;

use fastrand::Rng;

use crate::budgets::partition::{IDLE_REFILLS, MOST_REFILLS};
use crate::graph::{Graph, NONE, Vertex};

type Groups = Vec<Vec<Vertex>>;

pub struct Regrouping {
    graph: Arc<Graph>,
    groups: Groups,
    /// The first partition of the least size, which is the nearest to largest-first.
    best: Groups,
    group_of: Vec<u32>,
    /// For each group, how many of its members are next to the vertex in hand.
    counts: Vec<u32>,
    passes: usize,
    last_gain: usize,
    rng: Rng,
}

impl Regrouping {
    pub fn new(graph: Arc<Graph>, groups: Groups) -> Self {
        Self {
            group_of: vec![NONE; graph.num_vertices()],
            graph,
            counts: vec![0; groups.len()],
            best: groups.clone(),
            groups,
            passes: 0,
            last_gain: 0,
            rng: Rng::with_seed(0),
        }
    }

    /// Does one pass, and gives the partition once it has stopped shrinking.
    pub fn advance(&mut self) -> Option<Groups> {
        let has_chained = self.follow_chains();
        self.passes += 1;
        if self.groups.len() < self.best.len() {
            self.best.clone_from(&self.groups);
            self.last_gain = self.passes;
        }
        if self.passes > MOST_REFILLS.min(self.last_gain + IDLE_REFILLS) {
            return Some(std::mem::take(&mut self.best));
        }
        if !has_chained {
            self.refill();
        }
        None
    }

    /// Gives `visit` each group next to `v`, with the number of its members that are not.
    fn around(&mut self, v: Vertex, mut visit: impl FnMut(u32, usize)) {
        let row = self.graph.neighbors(v).iter();
        let near = row
            .map(|&u| self.group_of[u as usize])
            .filter(|&group| group != NONE);
        near.clone()
            .for_each(|group| self.counts[group as usize] += 1);
        for group in near {
            let count = std::mem::take(&mut self.counts[group as usize]) as usize;
            if count > 0 {
                visit(group, self.groups[group as usize].len() - count);
            }
        }
    }

    fn refill(&mut self) {
        let mut old = std::mem::take(&mut self.groups);
        self.rng.shuffle(&mut old);
        if self.rng.bool() {
            old.sort_by_key(Vec::len);
        }
        self.group_of.fill(NONE);
        for v in old.into_iter().flatten() {
            let mut first = self.groups.len() as u32;
            self.around(v, |group, strangers| {
                if strangers == 0 {
                    first = first.min(group);
                }
            });
            self.group_of[v as usize] = first;
            match self.groups.get_mut(first as usize) {
                Some(group) => group.push(v),
                None => self.groups.push(vec![v]),
            }
        }
    }

    /// Searches from each lone vertex. No two chains share a group, so a pass is linear.
    fn follow_chains(&mut self) -> bool {
        for (group, members) in (0..).zip(&self.groups) {
            members
                .iter()
                .for_each(|&v| self.group_of[v as usize] = group);
        }
        let before = self.groups.len();
        let mut is_used = vec![false; before];
        // Each vertex that would lose its place, and the position here of the one that takes it.
        let (mut chain, mut near) = (Vec::new(), Vec::new());
        for root in 0..before {
            if self.groups[root].len() != 1 || std::mem::replace(&mut is_used[root], true) {
                continue;
            }
            chain.clear();
            chain.push((self.groups[root][0], usize::MAX));
            let mut at = 0;
            while let Some(&(v, _)) = chain.get(at) {
                near.clear();
                self.around(v, |group, strangers| {
                    if strangers <= 1 && !is_used[group as usize] {
                        near.push((strangers, group));
                    }
                });
                if let Some(&(_, home)) = near.iter().find(|found| found.0 == 0) {
                    is_used[home as usize] = true;
                    self.shift(&chain, at, home);
                    break;
                }
                for &(_, group) in &near {
                    is_used[group as usize] = true;
                    let mut members = self.groups[group as usize].iter();
                    let stranger = members.find(|&&u| !self.graph.has_edge(v, u));
                    chain.extend(stranger.map(|&u| (u, at)));
                }
                at += 1;
            }
        }
        self.groups.retain(|group| !group.is_empty());
        self.groups.len() < before
    }

    /// Moves the vertex at `at` to `home`, and each one before it in the chain to the place left.
    fn shift(&mut self, chain: &[(Vertex, usize)], mut at: usize, mut home: u32) {
        while let Some(&(v, taker)) = chain.get(at) {
            let left = std::mem::replace(&mut self.group_of[v as usize], home);
            self.groups[left as usize].retain(|&u| u != v);
            self.groups[home as usize].push(v);
            (at, home) = (taker, left);
        }
    }
}

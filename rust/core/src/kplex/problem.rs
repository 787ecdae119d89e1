//! What a search for a plex is asked.

use std::sync::Arc;

use crate::graph::{Graph, NONE, Vertex};
use crate::problem::{Capacities, Problem, ProblemError, Weight};

#[derive(Debug, Clone)]
pub struct PlexProblem {
    pub graph: Arc<Graph>,
    /// From 1 up to the number of vertices.
    pub k: usize,
    /// One for each vertex. Without them, each weighs 1.
    pub weights: Option<Vec<Weight>>,
    /// The vertices that the plex must hold, in ascending order.
    pub pinned: Vec<Vertex>,
    /// Whether only connected plexes count.
    pub connected: bool,
}

impl PlexProblem {
    /// With no weights and no pins. Any `k` will do.
    pub fn new(graph: impl Into<Arc<Graph>>, k: usize) -> Self {
        let graph = graph.into();
        Self {
            k: k.clamp(1, graph.num_vertices().max(1)),
            graph,
            weights: None,
            pinned: Vec::new(),
            connected: false,
        }
    }

    /// The pins must be a plex, and the weights fit for a [`Problem`].
    pub fn validate(&self) -> Result<(), ProblemError> {
        let any_set = Capacities::Same(self.graph.num_vertices() as u32);
        let mut unlimited = Problem::new(self.graph.clone(), any_set);
        (unlimited.weights, unlimited.pinned) = (self.weights.clone(), self.pinned.clone());
        unlimited.validate()?;
        let misses_too_many = |&&v: &&Vertex| {
            let neighbors = self.graph.neighbors(v).iter();
            neighbors.filter(|&&u| self.is_pinned(u)).count() + self.k < self.pinned.len()
        };
        let overdrawn = self.pinned.iter().find(misses_too_many);
        overdrawn.map_or(Ok(()), |&v| Err(ProblemError::OverdrawnPin(v)))
    }

    #[inline]
    pub fn weight(&self, v: Vertex) -> Weight {
        self.weights.as_ref().map_or(1, |all| all[v as usize])
    }

    /// The most that `v` adds to a plex.
    #[inline]
    pub(super) fn gain(&self, v: Vertex) -> Weight {
        self.weight(v).max(0)
    }

    pub fn worth(&self, vertices: &[Vertex]) -> Weight {
        vertices.iter().map(|&v| self.weight(v)).sum()
    }

    #[inline]
    pub fn is_pinned(&self, v: Vertex) -> bool {
        self.pinned.binary_search(&v).is_ok()
    }

    /// Whether `plex` holds the pins, and is connected if it has to be.
    pub(super) fn admits(&self, plex: &[Vertex]) -> bool {
        let pins = plex.iter().filter(|&&v| self.is_pinned(v));
        let may_fall_apart = self.connected && plex.len() + 1 < 2 * self.k;
        let is_joined = |u, v| self.graph.has_edge(u, v);
        pins.count() == self.pinned.len()
            && (!may_fall_apart || component(plex, is_joined).len() == plex.len())
    }

    /// The problem on `names`, numbered in that order. It lacks the pins that are not among them.
    pub(super) fn subproblem(&self, names: &[Vertex]) -> Self {
        let mut number = vec![NONE; self.graph.num_vertices()];
        for (index, &v) in (0..).zip(names) {
            number[v as usize] = index;
        }
        let row = |v: Vertex| {
            let numbers = self.graph.neighbors(v).iter().map(|&u| number[u as usize]);
            numbers.filter(|&u| u != NONE)
        };
        let mut offsets = vec![0; names.len() + 1];
        let mut total = 0;
        for (&v, start) in names.iter().zip(&mut offsets[1..]) {
            *start = total;
            total += row(v).count() as u32;
        }
        // Writing each vertex into its neighbours' rows sorts them, and turns starts into ends.
        let mut targets = vec![0; total as usize];
        for (index, &v) in (0..).zip(names) {
            for u in row(v) {
                let end = &mut offsets[u as usize + 1];
                targets[*end as usize] = index;
                *end += 1;
            }
        }
        let pins = self.pinned.iter().map(|&v| number[v as usize]);
        let mut pinned: Vec<Vertex> = pins.filter(|&v| v != NONE).collect();
        pinned.sort_unstable();
        let weigh = |_| names.iter().map(|&v| self.weight(v)).collect();
        Self {
            graph: Graph::from_rows(offsets, targets).into(),
            weights: self.weights.as_ref().map(weigh),
            pinned,
            ..*self
        }
    }
}

/// The members that paths within `members` join to the first.
pub fn component(members: &[Vertex], is_joined: impl Fn(Vertex, Vertex) -> bool) -> Vec<Vertex> {
    let (mut sorted, mut reached) = (members.to_vec(), members.len().min(1));
    let mut next = 0;
    while next < reached {
        let unreached = reached..sorted.len();
        for index in unreached {
            if is_joined(sorted[next], sorted[index]) {
                sorted.swap(reached, index);
                reached += 1;
            }
        }
        next += 1;
    }
    sorted.truncate(reached);
    sorted
}

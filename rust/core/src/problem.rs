//! What reducing takes and gives, and what every search takes.

use std::fmt;
use std::sync::Arc;

use crate::budgets::LEAST_RENUMBERED;
use crate::graph::{Graph, NONE, Vertex};

/// Every cost, gain and bound. It is an integer, so that no rounding decides anything.
pub type Weight = i128;

/// The most that the sizes of a problem's weights may add up to, times one more than its pins.
pub const MOST_WEIGHT: Weight = 1 << 120;

/// Keep vertices of the greatest total weight, each with at most its capacity of kept neighbours.
///
/// A solution is a slice of flags, true for the vertices that are kept.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Problem {
    pub graph: Arc<Graph>,
    pub capacities: Capacities,
    /// One for each vertex. Without them, each weighs 1.
    pub weights: Option<Vec<Weight>>,
    /// The vertices that every solution keeps, in ascending order.
    pub pinned: Vec<Vertex>,
}

/// The most kept neighbours that a kept vertex may have: the `d` of the problem.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Capacities {
    Same(u32),
    Each(Vec<u32>),
}

/// Why a [`Problem`], or something that was given with it, cannot be used.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ProblemError {
    Capacities,
    Weights,
    HugeWeights,
    NotAscending,
    /// This pin has more pinned neighbours than its capacity, so there is no solution.
    OverdrawnPin(Vertex),
    DeletedPin(Vertex),
    NoSolution,
}

impl fmt::Display for ProblemError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Capacities => write!(f, "each vertex needs one capacity"),
            Self::Weights => write!(f, "each vertex needs one weight"),
            Self::HugeWeights => write!(f, "the weights are too large to add exactly"),
            Self::NotAscending => write!(f, "the vertices must be in range and ascending"),
            Self::OverdrawnPin(v) => write!(f, "the pins overdraw vertex {v}"),
            Self::DeletedPin(v) => write!(f, "the pinned vertex {v} cannot be deleted"),
            Self::NoSolution => write!(f, "the start is not a solution"),
        }
    }
}

impl std::error::Error for ProblemError {}

/// Whether a vertex with `room` has enough of it to take the place of a kept one with `their_room`.
///
/// It has `shared` neighbours in common with that one, and `own` others, which must all be safe.
#[inline(always)]
pub fn has_room_to_replace(room: u32, own: u32, shared: u32, their_room: u32) -> bool {
    own + shared.min(their_room) <= room
}

impl Problem {
    /// With no weights and no pins.
    pub fn new(graph: impl Into<Arc<Graph>>, capacities: Capacities) -> Self {
        Self {
            graph: graph.into(),
            capacities,
            weights: None,
            pinned: Vec::new(),
        }
    }

    /// The same problem, fit for any use: it is valid, and no capacity exceeds the number of
    /// vertices.
    pub fn checked(mut self) -> Result<Self, ProblemError> {
        let most = self.num_vertices() as u32;
        match &mut self.capacities {
            Capacities::Same(d) => *d = most.min(*d),
            Capacities::Each(all) => all.iter_mut().for_each(|each| *each = most.min(*each)),
        }
        self.validate().map(|()| self)
    }

    pub fn validate(&self) -> Result<(), ProblemError> {
        let n = self.num_vertices();
        let sizes = self.weights.iter().flatten().map(|w| w.unsigned_abs());
        let total = sizes.fold(0, u128::saturating_add).max(n as u128);
        let fault = if matches!(&self.capacities, Capacities::Each(all) if all.len() != n) {
            ProblemError::Capacities
        } else if self.weights.as_ref().is_some_and(|all| all.len() != n) {
            ProblemError::Weights
        } else if !self.ascends(&self.pinned) {
            ProblemError::NotAscending
        } else if total.saturating_mul(self.pinned.len() as u128 + 1) > MOST_WEIGHT as u128 {
            ProblemError::HugeWeights
        } else if let Some(v) = self.overdrawn_pin() {
            ProblemError::OverdrawnPin(v)
        } else {
            return Ok(());
        };
        Err(fault)
    }

    /// Whether these can be the vertices that every solution must delete.
    pub fn validate_deleted(&self, deleted: &[Vertex]) -> Result<(), ProblemError> {
        match deleted.iter().find(|&&v| self.is_pinned(v)) {
            _ if !self.ascends(deleted) => Err(ProblemError::NotAscending),
            Some(&v) => Err(ProblemError::DeletedPin(v)),
            None => Ok(()),
        }
    }

    fn ascends(&self, vertices: &[Vertex]) -> bool {
        let is_in_range = |&last: &Vertex| (last as usize) < self.num_vertices();
        vertices.is_sorted_by(|a, b| a < b) && vertices.last().is_none_or(is_in_range)
    }

    #[inline]
    pub fn num_vertices(&self) -> usize {
        self.graph.num_vertices()
    }

    #[inline]
    pub fn capacity(&self, v: Vertex) -> u32 {
        match &self.capacities {
            Capacities::Same(d) => *d,
            Capacities::Each(capacities) => capacities[v as usize],
        }
    }

    pub fn top_capacity(&self) -> u32 {
        match &self.capacities {
            Capacities::Same(d) => *d,
            Capacities::Each(capacities) => capacities.iter().copied().max().unwrap_or(0),
        }
    }

    /// How far the degree of `v` exceeds its capacity. A vertex is tight if it does, and else safe.
    #[inline]
    #[doc(hidden)]
    pub fn excess(&self, v: Vertex) -> u32 {
        (self.graph.degree(v) as u32).saturating_sub(self.capacity(v))
    }

    #[inline]
    pub fn weight(&self, v: Vertex) -> Weight {
        self.weights.as_ref().map_or(1, |all| all[v as usize])
    }

    #[inline]
    pub fn is_pinned(&self, v: Vertex) -> bool {
        self.pinned.binary_search(&v).is_ok()
    }

    pub fn total_weight(&self) -> Weight {
        let count = self.num_vertices() as Weight;
        self.weights.as_ref().map_or(count, |all| all.iter().sum())
    }

    /// Whether it has one capacity for all vertices, no weights and no pins.
    #[doc(hidden)]
    pub fn is_plain(&self) -> bool {
        matches!(self.capacities, Capacities::Same(_))
            && self.weights.is_none()
            && self.pinned.is_empty()
    }

    /// The weight that a solution keeps.
    pub fn worth(&self, kept: &[bool]) -> Weight {
        let members = self.graph.vertices().filter(|&v| kept[v as usize]);
        members.map(|v| self.weight(v)).sum()
    }

    /// Whether every vertex weighs 1, and none is pinned.
    #[doc(hidden)]
    pub fn is_unit(&self) -> bool {
        self.weights.is_none() && self.pinned.is_empty()
    }

    /// The median of some of the weights, and at least 1: a scale for temperatures and steps.
    #[doc(hidden)]
    pub fn typical_weight(&self) -> Weight {
        let sample = self
            .graph
            .vertices()
            .step_by(self.num_vertices() / 1000 + 1);
        let mut weights: Vec<Weight> = sample.map(|v| self.weight(v)).collect();
        weights.sort_unstable();
        weights
            .get(weights.len() / 2)
            .map_or(1, |&median| median.max(1))
    }

    /// Whether the solutions are the independent sets, and their complements the vertex covers.
    pub fn is_vertex_cover(&self) -> bool {
        self.top_capacity() == 0
    }

    pub fn is_solution(&self, kept: &[bool]) -> bool {
        let fits = |v: Vertex| {
            let neighbors = self.graph.neighbors(v).iter();
            neighbors.filter(|&&u| kept[u as usize]).count() <= self.capacity(v) as usize
        };
        kept.len() == self.num_vertices()
            && self.pinned.iter().all(|&v| kept[v as usize])
            && self.graph.vertices().all(|v| !kept[v as usize] || fits(v))
    }

    /// A pinned vertex with more pinned neighbours than its capacity. Then there is no solution,
    /// and the problem is fit for no other use.
    #[doc(hidden)]
    pub fn overdrawn_pin(&self) -> Option<Vertex> {
        self.pinned.iter().copied().find(|&v| {
            let neighbors = self.graph.neighbors(v).iter();
            neighbors.filter(|&&u| self.is_pinned(u)).count() > self.capacity(v) as usize
        })
    }

    /// The most members of `clique` that a solution can keep: `t` of them need capacity `t - 1`.
    #[doc(hidden)]
    pub fn clique_limit(&self, clique: &[Vertex]) -> usize {
        let mut capacities: Vec<u32> = clique.iter().map(|&v| self.capacity(v)).collect();
        capacities.sort_unstable_by(|a, b| b.cmp(a));
        let ranked = capacities.iter().zip(0..);
        ranked.take_while(|&(&room, rank)| room >= rank).count()
    }

    /// The problem on `vertices`, numbered in that order, in time that depends on them alone. No
    /// capacity in it exceeds the degree, since more would mean the same.
    ///
    /// `position` is scratch space, all [`NONE`] before and after.
    #[doc(hidden)]
    pub fn restricted(&self, vertices: &[Vertex], position: &mut [Vertex]) -> Self {
        let graph = Graph::induced(vertices, position, |v| {
            self.graph.neighbors(v).iter().copied()
        });
        let places = || graph.vertices().zip(vertices.iter().copied());
        let capacity = |(place, v)| self.capacity(v).min(graph.degree(place) as u32);
        let weigh = |_| vertices.iter().map(|&v| self.weight(v)).collect();
        Self {
            capacities: Capacities::Each(places().map(capacity).collect()),
            weights: self.weights.as_ref().map(weigh),
            pinned: places()
                .filter_map(|(place, v)| self.is_pinned(v).then_some(place))
                .collect(),
            graph: graph.into(),
        }
    }

    /// Each connected component with its vertices, the smallest first. A large one is numbered
    /// breadth-first, so that a sweep stays in the cache, and the others in ascending order.
    #[doc(hidden)]
    pub fn components(&self) -> Vec<(Vec<Vertex>, Self)> {
        let mut seen = vec![false; self.num_vertices()];
        let mut position = vec![NONE; self.num_vertices()];
        let (mut components, mut ends) = (Vec::new(), Vec::new());
        for root in self.graph.vertices() {
            if std::mem::replace(&mut seen[root as usize], true) {
                continue;
            }
            let mut members = vec![root];
            let mut next = 0;
            while next < members.len() {
                // Reading many rows before looking at any lets their cache misses overlap.
                let batch = &members[next..members.len().min(next + 256)];
                next += batch.len();
                batch
                    .iter()
                    .for_each(|&v| ends.extend_from_slice(self.graph.neighbors(v)));
                let is_new = |&u: &Vertex| !std::mem::replace(&mut seen[u as usize], true);
                members.extend(ends.drain(..).filter(is_new));
            }
            if members.len() < LEAST_RENUMBERED {
                members.sort_unstable();
            }
            let component = self.restricted(&members, &mut position);
            components.push((members, component));
        }
        components.sort_by_key(|(members, _)| members.len());
        components
    }

    /// The vertices by their excess, the least first.
    #[doc(hidden)]
    pub fn by_pressure(&self) -> Vec<Vertex> {
        let mut order: Vec<Vertex> = self.graph.vertices().collect();
        order.sort_by_key(|&v| self.excess(v));
        order
    }
}

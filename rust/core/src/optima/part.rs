//! A piece of a problem whose optima are independent of the rest, and how it falls into smaller
//! ones once some vertices are fixed.

use crate::graph::{NONE, Vertex};
use crate::problem::{Capacities, Problem};

/// For each vertex, whether it must be kept, if that is fixed.
pub type Fixings = [Option<bool>];

#[derive(Clone)]
pub struct Part {
    /// For each of its vertices, the one that it stands for.
    pub vertices: Vec<Vertex>,
    pub problem: Problem,
    /// A solution of `problem`.
    pub kept: Vec<bool>,
}

impl Part {
    /// Each vertex stands for itself.
    pub fn whole(problem: Problem, kept: Vec<bool>) -> Self {
        Self {
            vertices: problem.graph.vertices().collect(),
            problem,
            kept,
        }
    }

    pub fn len(&self) -> usize {
        self.vertices.len()
    }

    pub fn unpinned(&self) -> impl Iterator<Item = Vertex> + '_ {
        (self.problem.graph.vertices()).filter(|&v| !self.problem.is_pinned(v))
    }

    /// Copies `flags`, one for each of its vertices, to the places that those stand for.
    pub fn write(&self, flags: &[bool], outer: &mut [bool]) {
        for (&v, &flag) in self.vertices.iter().zip(flags) {
            outer[v as usize] = flag;
        }
    }

    /// Makes the vertices of `inner`, a piece of this part, stand for what they do here.
    pub fn adopt(&self, mut inner: Self) -> Self {
        for v in &mut inner.vertices {
            *v = self.vertices[*v as usize];
        }
        inner
    }
}

/// The parts that are left to decide under `fixings`, the largest first. `kept` is a solution that
/// obeys them, and is made right at all other vertices.
///
/// The optima under `fixings` are exactly the combinations of an optimum of each part. Any one
/// vertex of a part can be kept beside its pins.
pub fn split(problem: &Problem, fixings: &Fixings, kept: &mut [bool]) -> Vec<Part> {
    let rest = Rest::new(problem, fixings);
    let mut seen = vec![false; kept.len()];
    let mut position = vec![NONE; kept.len()];
    let mut parts = Vec::new();
    for v in problem.graph.vertices() {
        kept[v as usize] &= rest.is_live[v as usize] || rest.is_pinned[v as usize];
    }
    for root in problem.graph.vertices() {
        if !rest.is_live[root as usize] || seen[root as usize] {
            continue;
        }
        let members = rest.component(root, &mut seen);
        if members.len() == 1 && problem.weight(root) > 0 {
            kept[root as usize] = true;
        } else {
            parts.push(Part {
                problem: rest.restricted(&members, &mut position),
                kept: members.iter().map(|&v| kept[v as usize]).collect(),
                vertices: members,
            });
        }
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    parts
}

/// A problem without the vertices that no optimum keeps, and without the pins that cannot be
/// overdrawn. Such a pin only uses up a unit of each neighbour's capacity.
struct Rest<'a> {
    problem: &'a Problem,
    is_pinned: Vec<bool>,
    is_live: Vec<bool>,
    /// Whether its live and pinned neighbours fit its capacity.
    is_safe: Vec<bool>,
}

impl<'a> Rest<'a> {
    fn new(problem: &'a Problem, fixings: &Fixings) -> Self {
        let graph = &problem.graph;
        let count = |flags: &[bool], v| flagged_neighbors(problem, flags, v);
        let mut is_pinned: Vec<bool> = fixings.iter().map(|&fixed| fixed == Some(true)).collect();
        for &v in &problem.pinned {
            is_pinned[v as usize] = true;
        }
        let is_full = |v| is_pinned[v as usize] && count(&is_pinned, v) >= problem.capacity(v);
        let is_full: Vec<bool> = graph.vertices().map(is_full).collect();
        let may_stay = |v| {
            is_pinned[v as usize]
                || (fixings[v as usize].is_none()
                    && problem.weight(v) >= 0
                    && count(&is_pinned, v) <= problem.capacity(v)
                    && count(&is_full, v) == 0)
        };
        let may_stay: Vec<bool> = graph.vertices().map(may_stay).collect();
        let is_safe = |v| count(&may_stay, v) <= problem.capacity(v);
        let is_safe: Vec<bool> = graph.vertices().map(is_safe).collect();
        let is_live = |v: usize| may_stay[v] && !(is_pinned[v] && is_safe[v]);
        Self {
            problem,
            is_live: (0..is_safe.len()).map(is_live).collect(),
            is_pinned,
            is_safe,
        }
    }

    /// In ascending order. An edge between two safe vertices restricts neither, and is not followed.
    fn component(&self, root: Vertex, seen: &mut [bool]) -> Vec<Vertex> {
        seen[root as usize] = true;
        let (mut members, mut next) = (vec![root], 0);
        while let Some(&v) = members.get(next) {
            next += 1;
            for &u in self.problem.graph.neighbors(v) {
                let is_idle = self.is_safe[v as usize] && self.is_safe[u as usize];
                if self.is_live[u as usize] && !is_idle && !seen[u as usize] {
                    seen[u as usize] = true;
                    members.push(u);
                }
            }
        }
        members.sort_unstable();
        members
    }

    fn restricted(&self, members: &[Vertex], position: &mut [Vertex]) -> Problem {
        let mut inner = self.problem.restricted(members, position);
        let places = || (0..).zip(members.iter().copied());
        let capacity = |(place, v): (Vertex, Vertex)| {
            let is_gone = |&&u: &&Vertex| self.is_pinned[u as usize] && !self.is_live[u as usize];
            let used = self
                .problem
                .graph
                .neighbors(v)
                .iter()
                .filter(is_gone)
                .count();
            (self.problem.capacity(v) - used as u32).min(inner.graph.degree(place) as u32)
        };
        inner.capacities = Capacities::Each(places().map(capacity).collect());
        if inner.is_vertex_cover() {
            inner.capacities = Capacities::Same(0);
        }
        let pins = places().filter(|&(_, v)| self.is_pinned[v as usize]);
        inner.pinned = pins.map(|(place, _)| place).collect();
        inner
    }
}

/// How many neighbours of `v` have their flag set.
pub fn flagged_neighbors(problem: &Problem, flags: &[bool], v: Vertex) -> u32 {
    let neighbors = problem.graph.neighbors(v).iter();
    neighbors.filter(|&&u| flags[u as usize]).count() as u32
}

//! The integer program for outside solvers, with one 0/1 column for each vertex: 1 keeps it.
//!
//! The clique and star rows admit exactly the solutions. The pair rows only tighten the
//! relaxation, and the order rows leave out solutions that have an equal. A column for each kept
//! edge would imply every smaller star too, but made HiGHS slower on the kernels of real networks.

use crate::budgets::TURN;
use crate::budgets::program::{MAX_GROUP, MAX_OPTIONAL_ROWS};
use crate::cliques::covering_cliques;
use crate::exact;
use crate::graph::{NONE, Vertex};
use crate::problem::{Problem, has_room_to_replace};
use crate::watch::{Pace, Watch};

/// Rows `sum(values * columns) <= upper`, one after another, and a solution that meets them.
#[derive(Default)]
pub struct Program {
    pub lengths: Vec<u32>,
    pub columns: Vec<Vertex>,
    pub values: Vec<i32>,
    pub upper: Vec<u32>,
    pub start: Vec<bool>,
}

/// `kept` must be a solution; `start` keeps as much. The pins are no rows. Returns none if `watch`
/// expires first.
pub fn integer_program(problem: &Problem, kept: &[bool], watch: &Watch) -> Option<Program> {
    let mut builder = Builder {
        problem,
        program: Program::default(),
        position: vec![NONE; problem.num_vertices()],
    };
    builder.program.start = kept.to_vec();
    for clique in covering_cliques(problem, watch)? {
        let limit = problem.clique_limit(&clique);
        if limit < clique.len() {
            builder.add(&clique, 1, &[], limit);
        }
    }
    if !problem.is_vertex_cover() {
        for v in problem.graph.vertices() {
            if watch.expired() {
                return None;
            }
            if builder.is_tight(v) {
                builder.star(v);
                builder.pairs(v);
            }
        }
        builder.order();
    }
    Some(builder.program)
}

struct Builder<'a> {
    problem: &'a Problem,
    program: Program,
    position: Vec<Vertex>,
}

impl Builder<'_> {
    fn add(&mut self, group: &[Vertex], weight: i32, others: &[(Vertex, i32)], upper: usize) {
        let program = &mut self.program;
        let terms = group.iter().map(|&v| (v, weight));
        for (v, value) in terms.chain(others.iter().copied()) {
            program.columns.push(v);
            program.values.push(value);
        }
        program.lengths.push((group.len() + others.len()) as u32);
        program.upper.push(upper as u32);
    }

    fn is_tight(&self, v: Vertex) -> bool {
        self.problem.excess(v) > 0
    }

    /// No solution keeps more of `group`, which must ascend.
    fn limit(&mut self, group: &[Vertex]) -> usize {
        if group.len() > MAX_GROUP {
            return group.len();
        }
        let Problem {
            graph, capacities, ..
        } = self.problem.restricted(group, &mut self.position);
        let within = Problem::new(graph, capacities);
        let outcome = exact::branch(&within, 0, &mut Pace::unwatched().within(TURN - 1));
        let best = outcome.kept.filter(|_| outcome.finished);
        best.map_or(group.len(), |kept| within.worth(&kept) as usize)
    }

    /// Keeping `v` lowers the limit on its neighbours to its capacity.
    fn star(&mut self, v: Vertex) {
        let around = self.problem.graph.neighbors(v);
        let capacity = self.problem.capacity(v) as usize;
        if capacity == 0 {
            around.iter().for_each(|&u| self.add(&[u, v], 1, &[], 1));
        }
        let limit = self.limit(around);
        if limit > capacity {
            self.add(around, 1, &[(v, (limit - capacity) as i32)], limit);
        }
    }

    /// Keeping either end of an edge lowers the limit on their common neighbours.
    fn pairs(&mut self, v: Vertex) {
        let graph = &self.problem.graph;
        if graph.degree(v) > 4 * MAX_GROUP {
            return;
        }
        let end = self.program.upper.len() + MAX_OPTIONAL_ROWS;
        for &u in graph.neighbors(v) {
            if (graph.degree(u), u) < (graph.degree(v), v) || self.program.upper.len() == end {
                continue;
            }
            let mut common = graph.neighbors(v).to_vec();
            common.retain(|&w| graph.has_edge(u, w));
            let [first, second] = [u, v].map(|end| self.problem.capacity(end) as usize);
            let (less, more) = (first.min(second), first.max(second));
            if common.len() <= more || common.len() > MAX_GROUP {
                continue;
            }
            let limit = self.limit(&common);
            if limit > more {
                // The row is doubled, since with both ends kept each pays half.
                let alone = 2 * (limit - more);
                let together = if less == 0 { alone } else { limit + 1 - less };
                let drop = alone.min(together) as i32;
                self.add(&common, 2, &[(u, drop), (v, drop)], 2 * limit);
            }
        }
    }

    /// A vertex is kept only if each earlier one that could replace it is.
    ///
    /// Each swap moves a kept vertex earlier, so swapping ends, in a solution that is no worse and
    /// meets all these rows.
    fn order(&mut self) {
        let graph = &self.problem.graph;
        let order = self.problem.by_pressure();
        let mut rank = vec![0; order.len()];
        for (index, &v) in order.iter().enumerate() {
            rank[v as usize] = index;
        }
        let mut swaps = Vec::new();
        for &u in &order {
            let tight = graph.neighbors(u).iter().filter(|&&w| self.is_tight(w));
            let Some(&anchor) = tight.min_by_key(|&&w| graph.degree(w)) else {
                continue;
            };
            let near = graph.neighbors(anchor).iter().take(4 * MAX_GROUP);
            let candidates = std::iter::once(&anchor).chain(near).copied();
            let later = candidates.filter(|&v| rank[u as usize] < rank[v as usize]);
            let replaced = later.filter(|&v| self.can_replace(u, v));
            swaps.extend(replaced.take(MAX_OPTIONAL_ROWS).map(|v| (u, v)));
        }
        for &(u, v) in &swaps {
            self.add(&[v], 1, &[(u, -1)], 0);
        }
        let start = &mut self.program.start;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for &(u, v) in &swaps {
                if start[v as usize] && !start[u as usize] {
                    start.swap(u as usize, v as usize);
                    changed = true;
                }
            }
        }
    }

    /// Whether every solution that keeps `v` and not `u` stays one, and no worse, when they are
    /// swapped.
    fn can_replace(&self, u: Vertex, v: Vertex) -> bool {
        if self.problem.weight(u) < self.problem.weight(v) || self.problem.is_pinned(v) {
            return false;
        }
        let graph = &self.problem.graph;
        let (mut shared, mut own) = (0, 0);
        for &w in graph.neighbors(u).iter().filter(|&&w| w != v) {
            if graph.has_edge(v, w) {
                shared += 1;
            } else if self.is_tight(w) {
                return false;
            } else {
                own += 1;
            }
        }
        let capacity = |x| self.problem.capacity(x);
        has_room_to_replace(capacity(u), own, shared, capacity(v))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::local::greedy;
    use crate::testing::for_mixed_problems;

    #[test]
    fn the_integer_program_admits_only_solutions_and_an_equal_of_each() {
        let meets = |program: &Program, kept: &[bool]| {
            let mut terms = program.columns.iter().zip(&program.values);
            let mut rows = program.lengths.iter().zip(&program.upper);
            rows.all(|(&length, &upper)| {
                let row = terms.by_ref().take(length as usize);
                let sum: i32 = row.map(|(&v, a)| a * i32::from(kept[v as usize])).sum();
                sum <= upper as i32
            })
        };
        for_mixed_problems(1_500, 9, |problem, _, _| {
            let n = problem.num_vertices();
            let build =
                |kept: &[bool]| integer_program(problem, kept, &Watch::unlimited()).unwrap();
            let program = build(&greedy(problem));
            for set in 0..1u32 << n {
                let kept: Vec<bool> = (0..n).map(|v| set >> v & 1 == 1).collect();
                if problem.is_solution(&kept) {
                    let start = build(&kept).start;
                    assert!(meets(&program, &start), "{problem:?} {kept:?}");
                    assert!(
                        problem.is_solution(&start)
                            && problem.worth(&start) >= problem.worth(&kept)
                    );
                } else if problem.pinned.iter().all(|&v| kept[v as usize]) {
                    assert!(!meets(&program, &kept), "{problem:?} {kept:?}");
                }
            }
        });
    }
}

//! Maximum k-plex: the largest set in which each member misses at most `k - 1` of the others.
//!
//! A plex of `size` vertices is a set in which each has at least `size - k` neighbours, and every
//! subset of a plex is one. So it is enough to ask for one vertex more than the best so far.
//!
//! Each plex has a root, its first vertex in the degeneracy order. From `2k - 1` vertices up it
//! lies within two steps of the root, which gives small dense subproblems. A smaller plex may be
//! disconnected, and is grown along the edges of the graph itself.

mod complement;
mod degeneracy;
mod dense;
mod neighborhood;
mod orbital;
mod prune;
mod sparse;
mod swaps;
mod symmetry;
#[cfg(test)]
mod tests;

use crate::budgets::kplex::{EASY_WORK, SMALL_CORE};
use crate::graph::{Graph, Vertex};
use crate::watch::{Interrupted, Pace, Stopped, Watch};
use degeneracy::Degeneracy;
use dense::Depth;
use neighborhood::Neighborhoods;
use orbital::Orbital;
use sparse::SparseSearch;

pub struct Plex {
    /// In ascending order.
    pub vertices: Vec<Vertex>,
    /// No plex is larger. It equals the size unless the watch expired.
    pub upper_bound: usize,
}

#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    pub seed: u64,
    /// Hears of each larger plex, in any order of its vertices, and of the upper bound by then.
    pub on_larger: Option<&'a Listener<'a>>,
}

pub type Listener<'a> = dyn Fn(&[Vertex], usize) + Sync + 'a;

impl Options<'_> {
    fn announced(self, plex: Vec<Vertex>, upper_bound: usize) -> Vec<Vertex> {
        if let Some(listener) = self.on_larger {
            listener(&plex, upper_bound);
        }
        plex
    }
}

/// What is asked for: `size` vertices that each miss at most `k - 1` of the others.
#[derive(Clone, Copy)]
struct Goal {
    k: usize,
    size: usize,
}

impl Goal {
    fn min_degree(self) -> usize {
        self.size.saturating_sub(self.k)
    }
}

/// A maximum k-plex or, once `watch` expires, the best found. `k` must be at least 1.
pub fn max_plex(
    graph: &Graph,
    k: usize,
    options: Options,
    watch: &Watch,
) -> Result<Plex, Interrupted> {
    let k = k.clamp(1, graph.num_vertices().max(1));
    let degeneracy = Degeneracy::new(graph, watch)?;
    let mut search = Search::new(graph, &degeneracy, k, options, watch);
    // The best plex and the bound hold wherever the search stops.
    _ = search.large_plexes().and_then(|()| search.small_plexes());
    search.best.sort_unstable();
    Ok(Plex {
        vertices: search.best,
        upper_bound: search.upper_bound,
    })
}

struct Search<'a> {
    graph: &'a Graph,
    degeneracy: &'a Degeneracy,
    k: usize,
    best: Vec<Vertex>,
    upper_bound: usize,
    options: Options<'a>,
    watch: &'a Watch<'a>,
    pace: Pace<'a>,
    /// The work after which the methods for hard cores get their one try.
    easy_until: usize,
}

impl<'a> Search<'a> {
    fn new(
        graph: &'a Graph,
        degeneracy: &'a Degeneracy,
        k: usize,
        options: Options<'a>,
        watch: &'a Watch<'a>,
    ) -> Self {
        let upper_bound = degeneracy.upper_bound(k);
        Self {
            graph,
            degeneracy,
            k,
            best: options.announced(degeneracy.greedy_plex(k).to_vec(), upper_bound),
            upper_bound,
            options,
            watch,
            pace: Pace::new(watch),
            easy_until: EASY_WORK,
        }
    }

    fn goal(&self, at_least: usize) -> Goal {
        Goal {
            k: self.k,
            size: at_least.max(self.best.len() + 1),
        }
    }

    /// Settles the sizes from `2k - 1` up. A greedy round over all roots comes first, since each
    /// vertex that it gains shrinks every subproblem.
    fn large_plexes(&mut self) -> Result<(), Stopped> {
        let least = 2 * self.k - 1;
        for depth in [Depth::Greedy, Depth::Exact] {
            if self.goal(least).size > self.upper_bound {
                return Ok(());
            }
            let (core, names) =
                self.degeneracy
                    .core(self.graph, self.goal(least), &mut self.pace)?;
            let mut neighborhoods = Neighborhoods::new(&core);
            let mut sparse = SparseSearch::new(&core);
            for root in core.vertices().rev() {
                if depth == Depth::Exact && self.settles_hard(&core, names, least)? {
                    return Ok(());
                }
                let goal = self.goal(least);
                let mut record = |plex: &[Vertex]| {
                    self.best = self
                        .options
                        .announced(rename(plex, names), self.upper_bound);
                };
                let pace = &mut self.pace;
                let near = neighborhoods.around(root, goal, pace)?;
                if near.vertices().len() <= dense::MAX_VERTICES {
                    dense::search(near, goal, depth, pace, &mut record)?;
                } else if depth == Depth::Exact {
                    sparse.largest_from(root, goal, pace, &mut record)?;
                }
            }
        }
        self.upper_bound = self.goal(least).size - 1;
        Ok(())
    }

    /// Whether the sizes from `least` up are settled, if need be by the methods that take too long
    /// to set up for an easy core. `core` must hold every larger plex of those sizes.
    fn settles_hard(
        &mut self,
        core: &Graph,
        names: &[Vertex],
        least: usize,
    ) -> Result<bool, Stopped> {
        if self.pace.spent() >= self.easy_until {
            self.easy_until = usize::MAX;
            if complement::suits(core) {
                self.bound_by_complement(core, names, least);
                self.branch_on_orbits(core, names, least)?;
            }
        }
        Ok(self.goal(least).size > self.upper_bound)
    }

    fn bound_by_complement(&mut self, core: &Graph, names: &[Vertex], least: usize) {
        let found = complement::plex_and_bound(core, self.k, self.options.seed, self.watch);
        let Some((plex, bound)) = found else { return };
        self.upper_bound = (self.upper_bound).min(bound.max(self.goal(least).size - 1));
        if plex.len() > self.best.len() {
            self.best = (self.options).announced(rename(&plex, names), self.upper_bound);
        }
    }

    fn branch_on_orbits(
        &mut self,
        core: &Graph,
        names: &[Vertex],
        least: usize,
    ) -> Result<(), Stopped> {
        let goal = self.goal(least);
        let mut record = |plex: &[Vertex]| {
            self.best = (self.options).announced(rename(plex, names), self.upper_bound);
        };
        let mut orbital = Orbital {
            core,
            goal,
            pace: &mut self.pace,
            record: &mut record,
        };
        if goal.size <= self.upper_bound && orbital.search()? {
            self.upper_bound = self.goal(least).size - 1;
        }
        Ok(())
    }

    /// Settles the sizes that are left, the smallest first.
    fn small_plexes(&mut self) -> Result<(), Stopped> {
        while self.best.len() < self.upper_bound {
            let goal = self.goal(0);
            let (core, names) = self.degeneracy.core(self.graph, goal, &mut self.pace)?;
            if core.num_vertices() <= SMALL_CORE {
                return self.any_plexes(&core, names);
            }
            let mut found = swaps::find(&core, goal, self.options.seed, &mut self.pace)?;
            if found.is_none() {
                found = SparseSearch::new(&core).find(goal, &mut self.pace)?;
            }
            match found {
                Some(plex) => {
                    self.best = self
                        .options
                        .announced(rename(&plex, names), self.upper_bound)
                }
                None => self.upper_bound = self.best.len(),
            }
        }
        Ok(())
    }

    /// Settles all sizes in a small core, where the bounds of the dense search pay.
    fn any_plexes(&mut self, core: &Graph, names: &[Vertex]) -> Result<(), Stopped> {
        let mut neighborhoods = Neighborhoods::new(core);
        for depth in [Depth::Greedy, Depth::Exact] {
            for root in core.vertices().rev() {
                let is_settled = depth == Depth::Exact && self.settles_hard(core, names, 0)?;
                let goal = self.goal(0);
                if is_settled || goal.size > self.upper_bound {
                    return Ok(());
                }
                let mut record = |plex: &[Vertex]| {
                    self.best = self
                        .options
                        .announced(rename(plex, names), self.upper_bound);
                };
                let later = neighborhoods.all_from(root);
                dense::search(later, goal, depth, &mut self.pace, &mut record)?;
            }
        }
        self.upper_bound = self.best.len();
        Ok(())
    }
}

fn rename(plex: &[Vertex], names: &[Vertex]) -> Vec<Vertex> {
    plex.iter().map(|&v| names[v as usize]).collect()
}

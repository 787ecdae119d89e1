//! The stages of the search, from the cheapest.

use std::cmp::Reverse;

use super::degeneracy::Degeneracy;
use super::heaviest::Heaviest;
use super::neighborhood::Neighborhoods;
use super::peeling::{self, Core};
use super::sparse::SparseSearch;
use super::standing::Standing;
use super::{Goal, PlexProblem, dense, greedy, swaps};
use crate::budgets::plexes::{PAIRS_PER_EDGE, SMALL_CORE};
use crate::exact::Tree;
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::watch::Stopped;

pub struct Search<'a> {
    problem: &'a PlexProblem,
    degeneracy: &'a Degeneracy,
    most_vertices: usize,
    /// Of all vertices, and of those that are not pinned.
    top: Heaviest,
    top_free: Heaviest,
    pins_weight: Weight,
    /// Only tests switch this off, so that small graphs meet the stages for large ones.
    pub may_search_whole: bool,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a PlexProblem, degeneracy: &'a Degeneracy) -> Self {
        let most_vertices = degeneracy.most_vertices(problem.k);
        let heaviest = |with_pins: bool| {
            let vertices = problem.graph.vertices();
            let counted = vertices.filter(|&v| with_pins || !problem.is_pinned(v));
            let enough = problem.weights.as_ref().map_or(most_vertices, Vec::len);
            Heaviest::new(counted.take(enough).map(|v| problem.gain(v)), most_vertices)
        };
        Self {
            problem,
            degeneracy,
            most_vertices,
            top: heaviest(true),
            top_free: heaviest(false),
            pins_weight: problem.worth(&problem.pinned),
            may_search_whole: true,
        }
    }

    pub fn run(&self, standing: &mut Standing) -> Result<(), Stopped> {
        let least_large = 2 * self.problem.k - 1;
        let small = self.most_weight(self.most_vertices.min(least_large - 1));
        // The bounds come before any plex is announced, but stop nothing without one.
        _ = standing.tighten(small, self.most_weight(self.most_vertices));
        self.start(standing)?;
        if standing.is_settled_from(0) {
            return Ok(());
        }
        let pairs_per_edge = PAIRS_PER_EDGE[usize::from(self.problem.k == 1)];
        let mut names = self.survivors(self.goal(0, standing), standing)?;
        if self.settles_whole(&names, 0, pairs_per_edge, standing)? {
            return Ok(());
        }
        if !standing.is_settled_from(least_large) {
            if self.goal(least_large, standing) != self.goal(0, standing) {
                names = self.survivors(self.goal(least_large, standing), standing)?;
            }
            if !self.settles_whole(&names, least_large, pairs_per_edge, standing)? {
                self.large_plexes(&self.core(names), standing)?;
            }
        }
        self.small_plexes(standing)
    }

    /// No plex of `size` vertices weighs more.
    fn most_weight(&self, size: usize) -> Weight {
        self.pins_weight
            + self
                .top_free
                .of(size.saturating_sub(self.problem.pinned.len()))
    }

    fn goal(&self, least: usize, standing: &Standing) -> Goal {
        let free = self
            .top_free
            .fewest_above(standing.weight - self.pins_weight);
        Goal {
            k: self.problem.k,
            size: least.max(self.problem.pinned.len() + free),
            beat: standing.weight,
        }
    }

    /// The end of the degeneracy order, and what grows from the pins or the heaviest vertices.
    fn start(&self, standing: &mut Standing) -> Result<(), Stopped> {
        let (problem, graph) = (self.problem, &*self.problem.graph);
        let mut plexes = vec![self.degeneracy.greedy_plex(problem.k).to_vec()];
        if problem.weights.is_some() || !problem.admits(&plexes[0]) {
            let densest_first = self.degeneracy.core(0).iter().rev().copied();
            let mut order: Vec<Vertex> = densest_first.collect();
            order.sort_by_cached_key(|&v| Reverse(problem.weight(v)));
            if let Some(&first) = problem.pinned.first().or(order.first())
                && problem.connected
            {
                order = peeling::breadth_first(graph, first, problem.k);
            }
            plexes.push(problem.pinned.clone());
            greedy::fill(problem, &mut plexes[1], order.into_iter());
            plexes.push(problem.pinned.clone());
        }
        plexes.retain(|plex| problem.admits(plex));
        let best = plexes.into_iter().max_by_key(|plex| problem.worth(plex));
        best.map_or(Ok(()), |plex| {
            standing.offer(plex.iter().copied(), problem.worth(&plex))
        })
    }

    /// They hold every plex that reaches the goal. They are in degeneracy order, with the pins last.
    fn survivors(&self, goal: Goal, standing: &mut Standing) -> Result<Vec<Vertex>, Stopped> {
        standing.begin(Some("peeling"));
        let mut names = self.degeneracy.core(goal.min_degree()).to_vec();
        if let Some(&pin) = self.problem.pinned.first()
            && goal.size + 1 >= 2 * goal.k
        {
            let is_near = peeling::ball(&self.problem.graph, pin, 2);
            names.retain(|&v| is_near[v as usize]);
        }
        names.sort_by_key(|&v| self.problem.is_pinned(v));
        self.peeled(goal, names, standing)
    }

    fn peeled(
        &self,
        goal: Goal,
        mut names: Vec<Vertex>,
        standing: &mut Standing,
    ) -> Result<Vec<Vertex>, Stopped> {
        let problem = self.problem;
        let ends: usize = names.iter().map(|&v| problem.graph.degree(v)).sum();
        standing
            .pace
            .spend(problem.graph.num_vertices() + 2 * ends)?;
        if problem.weights.is_some() || !problem.pinned.is_empty() {
            peeling::peel(problem, goal, &self.top, &mut names);
        }
        let pins = names.iter().filter(|&&v| problem.is_pinned(v));
        if pins.count() < problem.pinned.len() {
            names.clear();
        }
        Ok(names)
    }

    fn core(&self, names: Vec<Vertex>) -> Core {
        let problem = self.problem.subproblem(&names);
        Core { problem, names }
    }

    /// Settles the sizes from `least` up if the core on `names` is small or dense, and says if it did.
    fn settles_whole(
        &self,
        names: &[Vertex],
        least: usize,
        pairs_per_edge: usize,
        standing: &mut Standing,
    ) -> Result<bool, Stopped> {
        let size = names.len();
        let suits =
            |ends: usize| size <= SMALL_CORE || size.saturating_mul(size) / pairs_per_edge <= ends;
        if !self.may_search_whole
            || !suits(names.iter().map(|&v| self.problem.graph.degree(v)).sum())
        {
            return Ok(false);
        }
        let core = self.core(names.to_vec());
        Ok(suits(core.problem.graph.targets().len())
            && dense::settles_whole(&core, least, standing)?)
    }

    /// Settles the sizes from `2k - 1` up. The roots go from the dense end, so that the subproblems
    /// start small and a good plex comes early.
    fn large_plexes(&self, core: &Core, standing: &mut Standing) -> Result<(), Stopped> {
        let least = 2 * self.problem.k - 1;
        standing.begin(Some("branching"));
        let mut neighborhoods = Neighborhoods::new(&core.problem, &self.top);
        let mut sparse = None;
        let roots = core.problem.graph.num_vertices() - core.problem.pinned.len();
        for root in (0..roots as Vertex).rev() {
            let goal = self.goal(least, standing);
            let near = neighborhoods.around(root, goal, &mut standing.pace)?;
            if near.vertices().len() > Tree::MOST_VERTICES {
                let sparse = sparse.get_or_insert_with(|| SparseSearch::new(core, &self.top));
                sparse.search_from(root, goal, standing)?;
            } else if !near.vertices().is_empty() {
                dense::search_near(core, near, standing)?;
            }
        }
        standing.tighten_from(least, standing.weight)
    }

    /// Settles the sizes that are left, the smallest first.
    fn small_plexes(&self, standing: &mut Standing) -> Result<(), Stopped> {
        let (problem, mut size) = (self.problem, 1);
        let is_plain = problem.weights.is_none() && problem.pinned.is_empty();
        loop {
            let goal = self.goal(size, standing);
            if goal.size > self.most_vertices.min(2 * problem.k - 2) {
                break;
            }
            let mut names = self.survivors(goal, standing)?;
            if self.settles_whole(&names, 0, PAIRS_PER_EDGE[1], standing)? {
                return Ok(());
            }
            if problem.weights.is_some() {
                names.retain(|&v| peeling::is_heavy_enough(problem, goal, &self.top, v));
                names = self.peeled(goal, names, standing)?;
                names.sort_by_cached_key(|&v| Reverse(problem.weight(v)));
            }
            let core = self.core(names);
            standing.begin(Some("growing"));
            if is_plain {
                swaps::find(&core, goal, standing)?;
            }
            SparseSearch::new(&core, &self.top).search(goal, standing)?;
            // Any larger plex would hold one of this size, and a connected one a connected one.
            if is_plain && standing.weight == goal.beat {
                break;
            }
            size = goal.size + 1;
        }
        standing.tighten_from(0, standing.weight)
    }
}

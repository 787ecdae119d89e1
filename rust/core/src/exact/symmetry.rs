//! Finds vertices that are alike, by colour refinement.
//!
//! Hashes only suggest a permutation. It counts once it is seen to keep every edge, so a collision
//! or an early end can miss a symmetry, but cannot invent one.

use fastrand::Rng;

use crate::budgets::branching::{SYMMETRY_PASSES, SYMMETRY_WORK};
use crate::graph::{Graph, Vertex};
use crate::problem::Problem;
use crate::watch::{Pace, Stopped};

/// A colour for each vertex, which no renaming of the vertices would change.
#[derive(Clone)]
struct Coloring {
    colors: Vec<u64>,
    /// The vertices by colour.
    sorted: Vec<(u64, Vertex)>,
}

impl Coloring {
    fn resembles(&self, other: &Self) -> bool {
        self.sorted
            .iter()
            .zip(&other.sorted)
            .all(|(a, b)| a.0 == b.0)
    }

    fn classes(&self) -> impl Iterator<Item = &[(u64, Vertex)]> {
        self.sorted.chunk_by(|a, b| a.0 == b.0)
    }
}

struct Finder<'a, 'b> {
    graph: &'a Graph,
    /// Equal for the vertices of one weight and capacity that are both pinned or both not.
    kinds: Vec<u64>,
    passes_left: usize,
    pace: &'a mut Pace<'b>,
}

/// For each vertex that is not pinned, the least of its orbit under some automorphisms.
pub fn orbits(problem: &Problem, pace: &mut Pace) -> Result<Vec<Vertex>, Stopped> {
    let graph = &*problem.graph;
    let kind = |v| (problem.is_pinned(v), problem.capacity(v), problem.weight(v));
    let mut sorted: Vec<_> = graph.vertices().map(kind).collect();
    sorted.sort_unstable();
    let rank = |v| sorted.partition_point(|&other| other < kind(v)) as u64;
    let mut finder = Finder {
        graph,
        kinds: graph.vertices().map(rank).collect(),
        passes_left: SYMMETRY_PASSES.min(SYMMETRY_WORK / pass_work(graph)),
        pace,
    };
    let base = finder.refined(finder.kinds.clone())?;
    let mut least: Vec<Vertex> = graph.vertices().collect();
    for class in base.classes().filter(|class| class.len() > 1) {
        let mut leaders: Vec<Coloring> = Vec::new();
        for &(_, v) in class.iter().filter(|member| !problem.is_pinned(member.1)) {
            if least[v as usize] != v || finder.passes_left == 0 {
                continue;
            }
            let own = finder.singling_out(&base, v)?;
            for leader in leaders.iter().filter(|leader| leader.resembles(&own)) {
                if let Some(image) = finder.automorphism(leader.clone(), own.clone())? {
                    join(&mut least, &image);
                    break;
                }
            }
            if least[v as usize] == v {
                leaders.push(own);
            }
        }
    }
    Ok(least)
}

fn join(least: &mut [Vertex], image: &[Vertex]) {
    for (v, &u) in image.iter().enumerate() {
        let (one, other) = (least[v], least[u as usize]);
        if one != other {
            let merged = least.iter_mut().filter(|at| **at == one.max(other));
            merged.for_each(|at| *at = one.min(other));
        }
    }
}

fn pass_work(graph: &Graph) -> usize {
    1 + graph.targets().len() / 6 + 8 * graph.num_vertices()
}

fn scrambled(color: u64) -> u64 {
    Rng::with_seed(color).u64(..)
}

impl Finder<'_, '_> {
    /// Splits the classes by the colours of their neighbours, until that splits no more.
    fn refined(&mut self, colors: Vec<u64>) -> Result<Coloring, Stopped> {
        let (graph, mut classes) = (self.graph, 0);
        let sorted = Vec::new();
        let mut now = Coloring { colors, sorted };
        loop {
            self.passes_left = self.passes_left.saturating_sub(1);
            self.pace.spend(pass_work(graph))?;
            let old: Vec<u64> = now.colors.iter().copied().map(scrambled).collect();
            for (v, color) in graph.vertices().zip(&mut now.colors) {
                let around = graph.neighbors(v).iter().map(|&u| old[u as usize]);
                *color = around.fold(scrambled(old[v as usize]), u64::wrapping_add);
            }
            now.sorted = now.colors.iter().copied().zip(0..).collect();
            now.sorted.sort_unstable();
            let before = std::mem::replace(&mut classes, now.classes().count());
            if classes <= before || classes == graph.num_vertices() {
                return Ok(now);
            }
        }
    }

    fn singling_out(&mut self, coloring: &Coloring, v: Vertex) -> Result<Coloring, Stopped> {
        let mut colors = coloring.colors.clone();
        colors[v as usize] = !colors[v as usize];
        self.refined(colors)
    }

    /// Singles out vertices on both sides until all colours differ. It never goes back on a choice.
    fn automorphism(
        &mut self,
        mut from: Coloring,
        mut to: Coloring,
    ) -> Result<Option<Vec<Vertex>>, Stopped> {
        'choices: while self.passes_left > 0 {
            let mut image = vec![0; from.colors.len()];
            for (source, target) in from.sorted.iter().zip(&to.sorted) {
                image[source.1 as usize] = target.1;
            }
            // Among twins, any matching of the classes will do.
            if self.is_automorphism(&image) {
                return Ok(Some(image));
            }
            let Some(&[(color, v), ..]) = from.classes().find(|class| class.len() > 1) else {
                break;
            };
            from = self.singling_out(&from, v)?;
            for &(_, u) in to.sorted.iter().filter(|member| member.0 == color) {
                let next = self.singling_out(&to, u)?;
                if next.resembles(&from) {
                    to = next;
                    continue 'choices;
                }
            }
            break;
        }
        Ok(None)
    }

    /// `image` must be a permutation.
    fn is_automorphism(&self, image: &[Vertex]) -> bool {
        let stays_edge =
            |[u, v]: [Vertex; 2]| (self.graph).has_edge(image[u as usize], image[v as usize]);
        let mut kinds = image.iter().zip(&self.kinds);
        kinds.all(|(&v, &kind)| self.kinds[v as usize] == kind)
            && self.graph.edges().all(stays_edge)
    }
}

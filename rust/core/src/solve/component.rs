//! What methods work on: a connected problem, with its best solution and bound.

use std::sync::Arc;

use super::bound::{Bound, Evidence};
use crate::graph::{NONE, Vertex};
use crate::local::{crossover, greedy};
use crate::lp::Certificate;
use crate::problem::{Problem, Weight};

/// What a component is part of. That decides which methods work on it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Site {
    /// The whole input, which alone need not be connected, and at first has no solution.
    Input,
    /// What the rules had left of the input when they were cut short.
    Draft,
    /// What all rules leave of the input.
    Kernel,
    /// What is left of another component after fixing, or after costlier rules.
    Rest,
    /// What the rules that do not fold leave of the input. Folds hide cliques.
    Induced,
}

impl Site {
    /// Those whose open components together are what is left to solve.
    pub const MAIN: [Self; 3] = [Self::Draft, Self::Kernel, Self::Rest];
}

/// A solution, which is cheap to copy.
#[derive(Clone)]
pub struct Incumbent {
    pub kept: Arc<Vec<bool>>,
    pub weight: Weight,
}

impl Incumbent {
    pub fn new(problem: &Problem, kept: Vec<bool>) -> Self {
        debug_assert!(problem.is_solution(&kept));
        Self {
            weight: problem.worth(&kept),
            kept: kept.into(),
        }
    }

    /// Takes each region in which the solution `other` is no worse.
    pub fn cross(&mut self, problem: &Problem, other: &[bool]) {
        debug_assert!(problem.is_solution(other));
        if self.kept.len() < other.len() {
            *self = Self::new(problem, other.to_vec());
        } else {
            self.weight += crossover(problem, Arc::make_mut(&mut self.kept).as_mut(), other);
        }
    }
}

pub struct Component {
    /// Off the input, every vertex that is not pinned has a positive weight.
    pub problem: Arc<Problem>,
    pub site: Site,
    /// For each of its vertices, the number in its view.
    pub vertices: Vec<Vertex>,
    /// Cliques that the caller knows.
    pub cliques: Vec<Vec<Vertex>>,
    /// The best solution that is written out. One of its views may hold a better one.
    pub best: Incumbent,
    /// The weight of the best solution, here or in a view. It only rises.
    pub weight: Weight,
    /// It only falls.
    pub bound: Bound,
    /// The best multipliers of the linear program.
    pub certificate: Option<Arc<Certificate>>,
    /// The view that it is part of, and the views of it.
    pub view: Option<usize>,
    pub views: Vec<usize>,
    /// Its share of the work. Those of one view add up to about that of its parent.
    pub importance: f64,
}

impl Component {
    /// With no solution yet.
    pub fn new(problem: Problem, site: Site, vertices: Vec<Vertex>) -> Self {
        let counted = |v| match problem.weight(v) {
            weight if weight < 0 && !problem.is_pinned(v) => 0,
            weight => weight,
        };
        let best = Incumbent {
            kept: Arc::default(),
            weight: Weight::MIN / 4,
        };
        Self {
            bound: Bound {
                weight: problem.graph.vertices().map(counted).sum(),
                method: "rules",
                evidence: Evidence::Total,
            },
            problem: problem.into(),
            site,
            vertices,
            cliques: Vec::new(),
            weight: best.weight,
            best,
            certificate: None,
            view: None,
            views: Vec::new(),
            importance: 1.0,
        }
    }

    /// The components of `problem`, the smallest first, each with a greedy solution. A vertex that
    /// weighs nothing or less is deleted and in none of them, unless it is pinned.
    pub fn split(problem: &Problem, site: Site) -> Vec<Self> {
        let num_vertices = problem.num_vertices();
        let matters = |&v: &Vertex| problem.weight(v) > 0 || problem.is_pinned(v);
        let members: Vec<Vertex> = problem.graph.vertices().filter(matters).collect();
        let components = match members.len() == num_vertices {
            true => problem.components(),
            false => (problem.restricted(&members, &mut vec![NONE; num_vertices])).components(),
        };
        let with_solution = |(mut vertices, mut problem): (Vec<Vertex>, Problem)| {
            vertices.iter_mut().for_each(|v| *v = members[*v as usize]);
            (problem.weights).take_if(|all| all.iter().all(|&weight| weight == 1));
            let best = Incumbent::new(&problem, greedy(&problem));
            Self {
                weight: best.weight,
                best,
                ..Self::new(problem, site, vertices)
            }
        };
        components.into_iter().map(with_solution).collect()
    }

    /// Whether a view has taken its place, so that no method works on it any more.
    pub fn is_replaced(&self) -> bool {
        self.site != Site::Input && !self.views.is_empty()
    }
}

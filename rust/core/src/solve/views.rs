//! The input, the reduced problems that stand for it, and their components.
//!
//! A *view* of a component is a smaller problem with a way back. It falls into components, which
//! may have views in turn. Weights and bounds add up over a view, and its parent takes the best of
//! all its views. What a component must beat to matter, its *cutoff*, passes the other way.

use std::ops::{Index, Range};
use std::sync::Arc;

use super::bound::{Bound, Contradiction};
use super::component::{Component, Incumbent, Site};
use crate::graph::{NONE, Vertex};
use crate::local::mended;
use crate::lp::Certificate;
use crate::problem::{Problem, Weight};
use crate::reduce::{Lifting, Reduced};

/// The number of the input among the components.
pub const INPUT: usize = 0;

/// A view before it is joined to its parent.
pub struct Reduction {
    components: Vec<Component>,
    num_vertices: usize,
    lifting: Arc<Lifting>,
    gain: Weight,
    /// Solutions of the parent that keep no more than this may have been lost.
    floor: Weight,
}

impl Reduction {
    /// `gain` is the optimum of the parent less that of `problem`.
    pub fn new(problem: &Problem, lifting: Arc<Lifting>, gain: Weight, site: Site) -> Self {
        Self {
            components: Component::split(problem, site),
            num_vertices: problem.num_vertices(),
            lifting,
            gain,
            floor: Weight::MIN,
        }
    }

    pub fn of(reduced: Reduced, site: Site) -> Self {
        Self::new(&reduced.problem, reduced.lifting.into(), reduced.gain, site)
    }

    /// Says that it holds only the solutions that keep more than `floor`.
    pub fn above(self, floor: Weight) -> Self {
        Self { floor, ..self }
    }
}

struct View {
    parent: usize,
    components: Range<usize>,
    num_vertices: usize,
    lifting: Arc<Lifting>,
    floor: Weight,
    /// The sums over its components, in the parent's terms.
    weight: Weight,
    bound: Weight,
}

pub struct Views {
    components: Vec<Component>,
    views: Vec<View>,
    /// A weight that the caller has from elsewhere, so that only more is of use.
    pub known: Weight,
}

impl Index<usize> for Views {
    type Output = Component;

    fn index(&self, id: usize) -> &Component {
        &self.components[id]
    }
}

impl Views {
    pub fn new(input: Problem) -> Self {
        Self {
            components: vec![Component::new(input, Site::Input, Vec::new())],
            views: Vec::new(),
            known: Weight::MIN / 4,
        }
    }

    pub fn ids(&self) -> Range<usize> {
        0..self.components.len()
    }

    pub fn set_cliques(&mut self, cliques: Vec<Vec<Vertex>>) {
        self.components[INPUT].cliques = cliques;
    }

    /// Only a solution of the component that keeps more than this can improve the input's.
    pub fn cutoff(&self, mut id: usize) -> Weight {
        let (mut cutoff, mut others) = (self[id].weight, 0);
        while let Some(view) = self[id].view.map(|view| &self.views[view]) {
            others += view.bound - self[id].bound.weight;
            id = view.parent;
            cutoff = cutoff.max(self[id].weight - others);
        }
        cutoff.max(self.known - others)
    }

    pub fn is_open(&self, id: usize) -> bool {
        let mut line =
            std::iter::successors(Some(id), |&id| Some(self.views[self[id].view?].parent));
        line.all(|id| self[id].bound.weight > self.cutoff(id))
    }

    /// Whether methods should work on it.
    pub fn is_active(&self, id: usize) -> bool {
        !self[id].is_replaced() && self.is_open(id)
    }

    /// Whether the bound of its parent is that of its view.
    pub fn leads(&self, id: usize) -> bool {
        let view = self[id].view.map(|view| &self.views[view]);
        view.is_none_or(|view| view.bound <= self[view.parent].bound.weight)
    }

    /// Joins a view that `method` has made, and returns its components.
    pub fn add(
        &mut self,
        parent: usize,
        mut new: Reduction,
        method: &'static str,
    ) -> Result<Range<usize>, Contradiction> {
        let (view, first) = (self.views.len(), self.components.len());
        let open = || (new.components.iter()).filter(|each| each.weight < each.bound.weight);
        let vertices = open().map(|each| each.vertices.len()).sum::<usize>().max(1);
        // The floor keeps a small component from waiting for a huge one.
        let floor = vertices / (8 * open().count().max(1));
        let all = vertices + floor * open().count();
        for component in &mut new.components {
            let share = (component.vertices.len() + floor) as f64 / all as f64;
            (component.view, component.importance) = (Some(view), share * self[parent].importance);
        }
        let sum = |of: fn(&Component) -> Weight| new.components.iter().map(of).sum::<Weight>();
        self.views.push(View {
            parent,
            components: first..first + new.components.len(),
            num_vertices: new.num_vertices,
            floor: new.floor,
            weight: new.gain + sum(|each| each.weight),
            bound: new.gain + sum(|each| each.bound.weight),
            lifting: new.lifting,
        });
        self.components.append(&mut new.components);
        self.components[parent].views.push(view);
        self.pass_cliques(view);
        let View { weight, bound, .. } = self.views[view];
        let bound = Bound {
            weight: bound.max(new.floor),
            method,
            evidence: super::bound::Evidence::Total,
        };
        self.update(parent, weight, Some(bound))?;
        self.pass_down(parent)?;
        Ok(self.views[view].components.clone())
    }

    /// Takes what is better in the solution `kept`.
    pub fn offer(&mut self, id: usize, kept: &[bool]) -> Result<(), Contradiction> {
        let mut best = self[id].best.clone();
        best.cross(&self[id].problem, kept);
        self.replace_best(id, best)
    }

    /// `best` must be no worse than the solution that is written out.
    pub fn replace_best(&mut self, id: usize, best: Incumbent) -> Result<(), Contradiction> {
        debug_assert!(best.weight >= self[id].best.weight);
        debug_assert_eq!(best.weight, self[id].problem.worth(&best.kept));
        let weight = best.weight;
        self.components[id].best = best;
        self.update(id, weight, None)
    }

    pub fn tighten(&mut self, id: usize, bound: Bound) -> Result<(), Contradiction> {
        self.update(id, self[id].weight, Some(bound))
    }

    pub fn certify(&mut self, id: usize, certificate: Arc<Certificate>) {
        self.components[id].certificate = Some(certificate);
    }

    /// Takes whichever of the two is better than what the component has, and passes that up.
    fn update(
        &mut self,
        mut id: usize,
        mut weight: Weight,
        mut bound: Option<Bound>,
    ) -> Result<(), Contradiction> {
        loop {
            let component = &mut self.components[id];
            let before = (component.weight, component.bound.weight);
            component.weight = weight.max(before.0);
            bound = bound.filter(|bound| bound.weight < before.1);
            component.bound = bound.unwrap_or(component.bound);
            if component.bound.weight < component.weight {
                let (bound, weight) = (component.bound, component.weight);
                return Err(Contradiction { bound, weight });
            }
            let Some(view) = component.view.map(|view| &mut self.views[view]) else {
                return Ok(());
            };
            view.weight += component.weight - before.0;
            view.bound += component.bound.weight - before.1;
            (id, weight) = (view.parent, view.weight);
            bound = bound.map(|bound| Bound {
                weight: view.bound.max(view.floor),
                ..bound
            });
        }
    }

    /// The best solution of a component, lifted from a view if need be.
    ///
    /// It recurses, but each view is smaller than its parent by a good share.
    pub fn solution(&self, id: usize) -> Arc<Vec<bool>> {
        let views = self[id].views.iter().map(|&view| &self.views[view]);
        let best = views.rev().max_by_key(|view| view.weight);
        let Some(view) = best.filter(|view| view.weight > self[id].best.weight) else {
            return self[id].best.kept.clone();
        };
        let mut kept = vec![false; view.num_vertices];
        for id in view.components.clone() {
            for (&v, &flag) in self[id].vertices.iter().zip(self.solution(id).iter()) {
                kept[v as usize] = flag;
            }
        }
        view.lifting.lift(&kept).into()
    }

    /// Lets the views that are behind take what they can of the solution that is written out.
    pub fn pass_down(&mut self, parent: usize) -> Result<(), Contradiction> {
        let Incumbent { kept, weight } = self[parent].best.clone();
        for view in self[parent].views.clone() {
            if self.views[view].weight >= weight {
                continue;
            }
            let lifting = self.views[view].lifting.clone();
            for id in self.views[view].components.clone() {
                let Component {
                    problem, vertices, ..
                } = &self[id];
                if self.is_active(id) {
                    let name = |v: Vertex| lifting.ids()[vertices[v as usize] as usize] as usize;
                    self.offer(id, &mended(problem, |v| kept.get(name(v)) == Some(&true)))?;
                }
            }
        }
        Ok(())
    }

    /// Gives the components of a view what is left of the cliques that its parent knows.
    fn pass_cliques(&mut self, view: usize) {
        let view = &self.views[view];
        let parent = &self.components[view.parent];
        if parent.cliques.is_empty() {
            return;
        }
        let mut places = vec![(0, NONE); parent.problem.num_vertices()];
        for id in view.components.clone() {
            for (place, &v) in (0..).zip(&self.components[id].vertices) {
                let name = view.lifting.ids()[v as usize] as usize;
                places
                    .get_mut(name)
                    .into_iter()
                    .for_each(|at| *at = (id, place));
            }
        }
        let left = |clique: &Vec<Vertex>| {
            let members = clique
                .iter()
                .filter_map(|&v| places.get(v as usize).copied());
            let mut members: Vec<_> = members.filter(|&(_, place)| place != NONE).collect();
            members.sort_unstable();
            members
        };
        for members in parent.cliques.iter().map(left).collect::<Vec<_>>() {
            let Some(&(id, _)) = members.get(2) else {
                continue;
            };
            // A rule may have moved edges, and a false clique would give a false bound.
            let graph = &self.components[id].problem.graph;
            let sees = |at: usize, v| members[..at].iter().all(|&(_, u)| graph.has_edge(u, v));
            if (members.iter().enumerate()).all(|(at, &(home, v))| home == id && sees(at, v)) {
                let clique = members.iter().map(|&(_, v)| v).collect();
                self.components[id].cliques.push(clique);
            }
        }
    }

    /// What holds between any two rounds.
    pub fn debug_check(&self) {
        for view in self.views.iter().filter(|_| cfg!(debug_assertions)) {
            let (parent, components) = (
                &self[view.parent],
                &self.components[view.components.clone()],
            );
            let gaps = components
                .iter()
                .map(|each| each.bound.weight - each.weight);
            assert!(gaps.clone().all(|gap| gap >= 0));
            assert_eq!(view.bound - view.weight, gaps.sum());
            assert!(parent.weight >= view.weight.max(parent.best.weight));
            assert!(parent.bound.weight <= view.bound.max(view.floor));
        }
    }
}

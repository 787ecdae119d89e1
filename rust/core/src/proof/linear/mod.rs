//! The bound of the linear program, at its root or by branch and cut.

mod rows;
mod tree;

use std::sync::Arc;

use super::component::{Component, Scope};
use super::prover::{Progress, Prover};
use crate::budgets::branch_and_cut::MOST_SIZE;
use crate::budgets::certifying::{ROUNDS_BEFORE_TREE, WIDEST_GAP};
use crate::graph::Vertex;
use crate::lp::{Certificate, Relaxation};
use crate::problem::Weight;
use crate::veripb::{Constraint, Id};
use crate::watch::Pace;
use rows::Rows;
use tree::{Node, Tree};

pub struct Linear<'a> {
    component: &'a Component,
    root: Option<Relaxation>,
    has_stalled: bool,
    tree: Option<Tree>,
    may_branch: bool,
    /// What proves the bound: a whole tree, or the first certificate of the root to reach it.
    nodes: Vec<Node>,
    bound: Weight,
}

impl<'a> Linear<'a> {
    pub fn new(component: &'a Component, may_branch: bool) -> Self {
        let graph = &component.problem.graph;
        Self {
            component,
            root: None,
            has_stalled: !Relaxation::suits(&component.problem),
            tree: None,
            may_branch: may_branch && graph.num_vertices() + graph.num_edges() <= MOST_SIZE,
            nodes: Vec::new(),
            bound: 0,
        }
    }

    /// Returns the certificate for a tree to start from, if one is due.
    fn advance_root(&mut self, end: usize, pace: &mut Pace) -> Option<Arc<Certificate>> {
        let Component {
            problem, target, ..
        } = self.component;
        let root = self.root.get_or_insert_with(|| Relaxation::new(problem, 0));
        let total = problem.total_weight();
        while pace.spent() < end && self.bound < *target && !self.has_stalled {
            root.advance(pace).ok()?;
            self.has_stalled = root.has_stalled();
            if let Some(new) = root
                .certificate()
                .filter(|new| total - new.bound > self.bound)
            {
                self.bound = total - new.bound;
                self.nodes = vec![Node::root(new.clone())];
            }
        }
        let is_near = (target - self.bound) / problem.typical_weight() <= WIDEST_GAP;
        let is_slow = root.rounds() >= ROUNDS_BEFORE_TREE && root.fruitful_share() <= 0.5;
        root.certificate()
            .filter(|_| self.has_stalled || is_near && is_slow)
            .cloned()
    }
}

impl Prover for Linear<'_> {
    fn advance(&mut self, work: usize, pace: &mut Pace) -> Progress {
        let start = pace.spent();
        let for_root = if self.tree.is_some() { work / 4 } else { work };
        if !self.has_stalled
            && let Some(certificate) = self.advance_root(start.saturating_add(for_root), pace)
            && std::mem::take(&mut self.may_branch)
        {
            self.tree = Some(Tree::new(self.component, &certificate));
        }
        if let Some(tree) = self
            .tree
            .as_mut()
            .filter(|_| self.bound < self.component.target)
        {
            match tree.advance(start.saturating_add(work), pace) {
                Progress::More => {}
                Progress::Exhausted => self.tree = None,
                Progress::Optimal => {
                    (self.nodes, self.bound) =
                        (std::mem::take(&mut tree.nodes), self.component.target);
                }
            }
        }
        match self.has_stalled && self.tree.is_none() {
            true => Progress::Exhausted,
            false => Progress::More,
        }
    }

    fn bound(&self) -> Weight {
        self.bound
    }

    /// The sum of a node conflicts with the denial of the claim, or propagates what its
    /// certificate fixes. It stays until the clause against the node's path is derived.
    fn write(&self, scope: &mut Scope) -> Id {
        let claim = scope.loss(scope.problem.graph.vertices(), self.bound);
        let (holds, [only_if, denial]) = scope.formula.abbreviate(&claim);
        let (mut rows, mut stack) = (Rows::new(scope), Vec::<(&[(Vertex, bool)], Id)>::new());
        for node in self.nodes.iter().map(Some).chain([None]) {
            let depth = node.map_or(0, |node| node.path.len());
            for (path, sum) in stack.drain(depth..).rev() {
                let x = |v| rows.scope.x(v);
                let other_way = path
                    .iter()
                    .map(|&(v, keep)| if keep { x(v) } else { !x(v) });
                let closed = Constraint::clause(other_way.chain([holds]));
                rows.scope.formula.infer(&closed);
                rows.scope.writer().delete(&[sum]);
            }
            stack.extend(node.map(|node| (&node.path[..], rows.total(&node.certificate, denial))));
        }
        scope.writer().follow(&claim, &[only_if])
    }
}

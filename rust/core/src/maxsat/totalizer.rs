//! Clauses that count true literals: a totalizer, whose outputs are made as they are needed.

use super::sat::{Literal, Sat};

struct Node {
    /// Both come before it. A leaf has none.
    children: Option<[usize; 2]>,
    leaves: usize,
    /// Output i is true if more than i of its leaves are.
    outputs: Vec<Literal>,
}

pub struct Totalizer {
    nodes: Vec<Node>,
}

impl Totalizer {
    pub fn new(inputs: impl Iterator<Item = Literal>) -> Self {
        let leaf = |input| Node {
            children: None,
            leaves: 1,
            outputs: vec![input],
        };
        let mut nodes: Vec<Node> = inputs.map(leaf).collect();
        let mut next = 0;
        while next + 1 < nodes.len() {
            nodes.push(Node {
                children: Some([next, next + 1]),
                leaves: nodes[next].leaves + nodes[next + 1].leaves,
                outputs: Vec::new(),
            });
            next += 2;
        }
        Self { nodes }
    }

    /// The inputs below each node that has children, and its outputs. The root is last.
    pub fn inner_nodes(&self) -> Vec<(Vec<Literal>, &[Literal])> {
        let mut all: Vec<(Vec<Literal>, &[Literal])> = Vec::new();
        for node in &self.nodes {
            let below = |[left, right]: [usize; 2]| [&all[left].0[..], &all[right].0].concat();
            let inputs = node.children.map_or_else(|| node.outputs.clone(), below);
            all.push((inputs, &node.outputs));
        }
        all.retain(|(inputs, _)| inputs.len() > 1);
        all
    }

    /// A literal that is true if more than `count` inputs are, or none if there are not so many.
    pub fn more_than(&mut self, count: usize, sat: &mut Sat) -> Option<Literal> {
        for index in 0..self.nodes.len() {
            let (earlier, rest) = self.nodes.split_at_mut(index);
            let node = &mut rest[0];
            let Some(children) = node.children else {
                continue;
            };
            let [left, right] = children.map(|child| &earlier[child].outputs);
            for total in node.outputs.len() + 1..=node.leaves.min(count + 1) {
                let output = sat.new_variable();
                node.outputs.push(output);
                for from_left in total.saturating_sub(right.len())..=total.min(left.len()) {
                    let sides = [&left[..from_left], &right[..total - from_left]];
                    let causes = sides.into_iter().filter_map(<[_]>::last);
                    sat.add(causes.map(|cause| -cause).chain([output]));
                }
            }
        }
        self.nodes.last()?.outputs.get(count).copied()
    }
}

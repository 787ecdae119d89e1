//! Tightens a partition by merging neighbouring blocks and solving each union exactly.
//!
//! A union never allows more than its halves did, and allows less when the edges between them
//! matter. The smallest block goes first and joins the neighbour that it is most densely tied to.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::packing::Block;
use super::packing::pack;
use crate::budgets::TURN;
const UNION_TURNS: u64 = 12;
const UNION_VERTICES: usize = 256;
use crate::exact;
use crate::graph::{NONE, Vertex};
use crate::problem::{Problem, Weight};
use crate::solve::method::{Method, Progress, Started, Turn};
use crate::watch::Pace;

pub struct Merging {
    problem: std::sync::Arc<Problem>,
    blocks: Vec<Block>,
    block_of: Vec<u32>,
    /// The size and number of each block that may still start a merge.
    queue: BinaryHeap<Reverse<(usize, u32)>>,
    position: Vec<Vertex>,
    limit: Weight,
}

pub fn start(turn: &mut Turn) -> Started {
    let blocks = pack(turn.problem, turn.setting.watch);
    turn.spend(8 * turn.pass());
    Some(Box::new(Merging::new(turn.problem.clone(), blocks)))
}

impl Merging {
    /// `blocks` must hold each vertex once.
    fn new(problem: std::sync::Arc<Problem>, blocks: Vec<Block>) -> Self {
        let mut block_of = vec![0; problem.num_vertices()];
        let mut queue = BinaryHeap::new();
        for (block, index) in blocks.iter().zip(0..) {
            block
                .vertices
                .iter()
                .for_each(|&v| block_of[v as usize] = index);
            queue.push(Reverse((block.vertices.len(), index)));
        }
        let limit = blocks.iter().map(|block| block.limit).sum();
        Self {
            problem: problem.clone(),
            blocks,
            block_of,
            queue,
            position: vec![NONE; problem.num_vertices()],
            limit,
        }
    }

    fn partner(&self, index: u32) -> Option<u32> {
        let len = |block: u32| self.blocks[block as usize].vertices.len();
        let mut ties = FxHashMap::<u32, usize>::default();
        for &v in &self.blocks[index as usize].vertices {
            for &u in self.problem.graph.neighbors(v) {
                *ties.entry(self.block_of[u as usize]).or_default() += 1;
            }
        }
        ties.into_iter()
            .filter(|&(other, _)| other != index && len(index) + len(other) <= UNION_VERTICES)
            .max_by_key(|&(other, edges)| (edges * UNION_VERTICES / len(other), other))
            .map(|(other, _)| other)
    }

    /// Merges two blocks unless their union is too hard, and returns the turns that it took.
    fn try_merge(&mut self, index: u32, partner: u32, turn: &mut Turn) -> u64 {
        let [first, second] = [index, partner].map(|block| &self.blocks[block as usize]);
        let mut vertices = [first.vertices.as_slice(), &second.vertices].concat();
        vertices.sort_unstable();
        let old_limit = first.limit + second.limit;
        let kept = turn.kept();
        let members = vertices.iter().filter(|&&v| kept[v as usize]);
        let mut limit = members.map(|&v| self.problem.weight(v)).sum();
        drop(kept);
        let mut turns = 0;
        if limit < old_limit {
            let union = self.problem.restricted(&vertices, &mut self.position);
            let pace = &mut Pace::unwatched().within(UNION_TURNS as usize * TURN - 1);
            let outcome = exact::branch(&union, limit, pace);
            turn.spend(pace.spent());
            turns = (pace.spent() / TURN) as u64;
            limit = outcome.kept.map_or(limit, |better| union.worth(&better));
            if !outcome.finished && limit < old_limit {
                return turns;
            }
        }
        self.limit -= old_limit - limit;
        vertices
            .iter()
            .for_each(|&v| self.block_of[v as usize] = index);
        if turns < UNION_TURNS {
            self.queue.push(Reverse((vertices.len(), index)));
        }
        self.blocks[partner as usize] = Block::default();
        self.blocks[index as usize] = Block { vertices, limit };
        turns
    }
}

impl Method for Merging {
    fn advance(&mut self, turn: &mut Turn) -> Progress {
        let (mut turns, mut vertices) = (0, 0);
        while turns == 0 && vertices < 1000 {
            let Some(Reverse((len, index))) = self.queue.pop() else {
                break;
            };
            if self.blocks[index as usize].vertices.len() != len {
                continue;
            }
            vertices += 2 * len + 8;
            if let Some(partner) = self.partner(index) {
                turns += self.try_merge(index, partner, turn);
            }
        }
        turn.spend(vertices * 100);
        turn.tighten(self.limit, crate::solve::bound::Evidence::Packing);
        Progress::more_if(!self.queue.is_empty())
    }
}

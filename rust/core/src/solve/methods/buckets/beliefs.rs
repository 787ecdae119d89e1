//! Looks for shifts that lower the limit, by making the clusters of each tie agree.
//!
//! Each cluster's *belief* says how good the whole tree can be for each of its cells. Beliefs are
//! kept up to date by passing changes along the tree, as in Hugin. They use a soft maximum whose
//! temperature falls, since the plain one stalls on ties. None of this needs to be exact.

use super::cells::{greatest, maxima, rough_exp2, rough_log2, spread, sums};
use super::tree::Tree;
use crate::budgets::buckets::STEP;
use crate::cpu::dispatched;
use crate::graph::Vertex;
use crate::problem::Problem;

pub struct Beliefs {
    pub tree: Tree,
    pub shifts: Vec<Vec<f32>>,
    /// The weight that counts as 1.
    pub unit: f64,
    tables: Vec<Vec<f32>>,
    /// For each cluster, what last passed between it and its parent. Where there is no tie below,
    /// nothing can change, and this is empty.
    passed: Vec<Vec<f32>>,
    is_active: Vec<bool>,
    /// In binary logarithms.
    temperature: f32,
    odds: Vec<f32>,
    ours: Vec<f32>,
    theirs: Vec<f32>,
}

impl Beliefs {
    pub fn new(tree: Tree, problem: &Problem) -> Self {
        let shift = |mask: u32| vec![0.0; 1 << mask.count_ones()];
        Self {
            shifts: tree.ties.iter().map(|tie| shift(tie.link.ours)).collect(),
            unit: problem.typical_weight() as f64,
            tables: Vec::new(),
            passed: Vec::new(),
            is_active: Vec::new(),
            temperature: 1.0,
            odds: Vec::new(),
            ours: Vec::new(),
            theirs: Vec::new(),
            tree,
        }
    }

    pub fn set_temperature(&mut self, temperature: f32) {
        self.temperature = temperature * std::f32::consts::LN_2;
    }

    /// Makes the table of the next cluster. This and the following return their work.
    pub fn fill_next(&mut self, problem: &Problem) -> usize {
        let (tree, index) = (&self.tree, self.tables.len());
        let (cluster, mut table) = (&tree.clusters[index], Vec::new());
        let share = |v: Vertex, _| {
            let weight = (problem.weight(v) as f64 / self.unit).min(1e4);
            weight as f32 / tree.copies[v as usize] as f32
        };
        cluster.fill(&mut table, share);
        let mut is_active = !cluster.ties.is_empty();
        for &child in &cluster.children {
            let (child, up) = (child as usize, tree.clusters[child as usize].up);
            if self.is_active[child] {
                is_active = true;
            } else {
                maxima(&self.tables[child], up.ours, &mut self.ours);
                let top = greatest(&self.ours);
                self.ours.iter_mut().for_each(|cell| *cell -= top);
                spread(&mut table, up.theirs, &self.ours);
            }
        }
        let passed = usize::from(is_active) << cluster.up.ours.count_ones();
        self.passed.push(vec![0.0; passed]);
        self.is_active.push(is_active);
        self.tables.push(table);
        cluster.cells() / 2 + 64
    }

    /// Settles the ties at which a cluster is first, and tells its parent.
    pub fn go_up(&mut self, index: usize) -> usize {
        let mut work = 1;
        for place in 0..self.tree.clusters[index].ties.len() {
            let tie = self.tree.clusters[index].ties[place] as usize;
            if self.tree.ties[tie].first as usize == index {
                work += self.settle(tie);
            }
        }
        let cluster = &self.tree.clusters[index];
        if self.is_active[index] && !cluster.is_root() {
            let up = cluster.up;
            work += self.weigh(index);
            work += self.pass(index, up.ours, up.other as usize, up.theirs);
        }
        work
    }

    /// Tells the children of a cluster.
    pub fn go_down(&mut self, index: usize) -> usize {
        let mut work = 0;
        for place in 0..self.tree.clusters[index].children.len() {
            let child = self.tree.clusters[index].children[place] as usize;
            if self.is_active[child] {
                if work == 0 {
                    work = self.weigh(index);
                }
                let up = self.tree.clusters[child].up;
                work += self.pass(child, up.theirs, child, up.ours);
            }
        }
        work + 1
    }

    /// Sets the odds of the cells of a cluster.
    fn weigh(&mut self, index: usize) -> usize {
        let table = &self.tables[index];
        let (top, sharpness) = (greatest(table), self.temperature.recip());
        self.odds.resize(table.len(), 0.0);
        dispatched(
            #[inline(always)]
            || {
                for (odds, &cell) in self.odds.iter_mut().zip(table) {
                    *odds = rough_exp2((cell - top) * sharpness);
                }
            },
        );
        table.len() / 4 + 32
    }

    /// Makes `ours` the soft maxima of the cluster that was last weighed.
    fn soften(&mut self, mask: u32) {
        sums(&self.odds, mask, &mut self.ours);
        for cell in &mut self.ours {
            *cell = rough_log2(*cell) * self.temperature;
        }
    }

    /// Passes what has changed in the weighed cluster over the link above `child`, to `receiver`.
    fn pass(&mut self, child: usize, from: u32, receiver: usize, to: u32) -> usize {
        self.soften(from);
        for (new, old) in self.ours.iter_mut().zip(&mut self.passed[child]) {
            (*new, *old) = (*new - *old, *new);
        }
        spread(&mut self.tables[receiver], to, &self.ours);
        (self.odds.len() + self.tables[receiver].len() + 2 * self.ours.len()) / 8 + 32
    }

    fn settle(&mut self, number: usize) -> usize {
        let tie = self.tree.ties[number];
        let (first, second) = (tie.first as usize, tie.link.other as usize);
        let mut work = self.weigh(second);
        self.soften(tie.link.theirs);
        std::mem::swap(&mut self.ours, &mut self.theirs);
        work += self.weigh(first);
        self.soften(tie.link.ours);
        let level = greatest(&self.ours) - greatest(&self.theirs);
        let cells = self.ours.iter_mut().zip(&mut self.theirs);
        for ((ours, theirs), shift) in cells.zip(&mut self.shifts[number]) {
            let change = STEP * (*theirs - *ours + level);
            (*ours, *theirs, *shift) = (change, -change, *shift + change);
        }
        spread(&mut self.tables[first], tie.link.ours, &self.ours);
        spread(&mut self.tables[second], tie.link.theirs, &self.theirs);
        2 * work + self.ours.len()
    }

    /// The vertices that the beliefs would keep. Where ties disagree, that may be no solution.
    pub fn decide(&self, mut choices: Vec<Option<bool>>) -> impl Iterator<Item = bool> + use<> {
        for (cluster, table) in self.tree.clusters.iter().zip(&self.tables).rev() {
            cluster.decide(table, &mut choices);
        }
        choices.into_iter().map(|choice| choice == Some(true))
    }
}

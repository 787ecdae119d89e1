//! Plans an elimination in which no table has more than `width` vertices.
//!
//! A *factor* is a set of vertices that must meet in a table: a star, an edge where there is no
//! room, or what a cluster passes on. The vertex that shares factors with the fewest goes next.

use fastrand::Rng;

use super::drafts::{Draft, Sketch, room};
use super::tree::{Tree, mask};
use crate::budgets::buckets::CLUSTER_CELLS;
use crate::graph::{NONE, Vertex};
use crate::problem::Problem;
use crate::watch::{Pace, Stopped};

/// What to do where a table would be too wide.
#[derive(Clone, Copy)]
pub enum Overflow<'a> {
    /// Make several (mini-buckets; Dechter and Rish). Every solution fits the tree.
    Split,
    /// Hold vertices as they are in this solution. All that fits the tree is a solution.
    Hold(&'a [bool]),
}

struct Factor {
    /// Empty once it is used up.
    scope: Vec<Vertex>,
    /// The vertex whose capacity it stands for, or else the cluster that sent it.
    centre: Vertex,
    sender: u32,
}

/// All tables of this size or more count alike.
const QUEUES: usize = 256;

pub struct Builder<'a> {
    problem: &'a Problem,
    width: usize,
    overflow: Overflow<'a>,
    /// The vertices that are pinned or held, which are in no scope.
    held: Vec<Option<bool>>,
    factors: Vec<Factor>,
    factors_at: Vec<Vec<u32>>,
    /// The vertices by the size of their tables. One counts only in the queue that is its key.
    queues: Vec<Vec<Vertex>>,
    keys: Vec<u32>,
    lowest: usize,
    marks: Vec<u64>,
    mark: u64,
    drafts: Vec<Draft>,
    pairs: Vec<[u32; 2]>,
    copies: Vec<u32>,
    rng: &'a mut Rng,
    work: usize,
}

fn union(a: &[Vertex], b: &[Vertex]) -> Vec<Vertex> {
    let mut all = [a, b].concat();
    all.sort_unstable();
    all.dedup();
    all
}

fn common(a: &[Vertex], b: &[Vertex]) -> usize {
    mask(a, b).count_ones() as usize
}

impl<'a> Builder<'a> {
    pub fn new(
        problem: &'a Problem,
        width: usize,
        overflow: Overflow<'a>,
        rng: &'a mut Rng,
    ) -> Self {
        let n = problem.num_vertices();
        let mut held = vec![None; n];
        (problem.pinned.iter()).for_each(|&v| held[v as usize] = Some(true));
        Self {
            problem,
            width,
            overflow,
            held,
            factors: Vec::new(),
            factors_at: vec![Vec::new(); n],
            queues: vec![Vec::new(); QUEUES],
            keys: vec![QUEUES as u32; n],
            lowest: 0,
            marks: vec![0; n],
            mark: 0,
            drafts: Vec::new(),
            pairs: Vec::new(),
            copies: vec![0; n],
            rng,
            work: 0,
        }
    }

    /// The tree, and the vertices that it takes as given.
    pub fn build(mut self, pace: &mut Pace) -> Result<(Tree, Vec<Option<bool>>), Stopped> {
        let mut vertices: Vec<Vertex> = self.problem.graph.vertices().collect();
        // Shuffling only nearby vertices keeps a large graph in the cache.
        (vertices.chunks_mut(1024)).for_each(|chunk| self.rng.shuffle(chunk));
        for &v in &vertices {
            self.add_factors(v);
            pace.spend(64 + self.problem.graph.degree(v))?;
        }
        for &v in &vertices {
            self.requeue(v);
            pace.spend(std::mem::take(&mut self.work))?;
        }
        while let Some(v) = self.next() {
            let around = self.around(v);
            match self.overflow {
                Overflow::Hold(kept) if around.len() > self.width => {
                    let victim = self.victim(&around, kept);
                    let changed = self.around(victim);
                    self.hold(victim, kept[victim as usize]);
                    changed.iter().for_each(|&u| self.requeue(u));
                }
                _ => {
                    self.eliminate(v);
                    around.iter().for_each(|&u| self.requeue(u));
                }
            }
            pace.spend(256 + std::mem::take(&mut self.work))?;
        }
        let mut sketch = Sketch {
            problem: self.problem,
            held: &self.held,
            drafts: self.drafts,
            pairs: self.pairs,
            copies: self.copies,
        };
        Ok((sketch.finish(pace)?, self.held))
    }

    fn add_factors(&mut self, centre: Vertex) {
        let (problem, room) = (self.problem, room(self.problem, &self.held, centre));
        let neighbors = problem.graph.neighbors(centre).iter().copied();
        let mut leaves: Vec<Vertex> = neighbors.filter(|&u| self.is_open(u)).collect();
        if self.held[centre as usize] == Some(false) || room < 0 || leaves.len() as i64 <= room {
            return;
        }
        if room == 0 {
            // An edge between two vertices without capacity needs only one factor.
            let is_ours = |&u: &Vertex| {
                centre < u || problem.capacity(u) > 0 || self.held[centre as usize].is_some()
            };
            leaves.retain(is_ours);
            return (leaves.iter()).for_each(|&u| self.add_star(centre, &[u]));
        }
        if leaves.len() >= self.width {
            self.rng.shuffle(&mut leaves);
            match self.overflow {
                Overflow::Split => {
                    let groups = leaves.len().div_ceil(self.width - 1);
                    let groups = leaves.chunks(leaves.len().div_ceil(groups));
                    return groups.for_each(|group| self.add_star(centre, group));
                }
                Overflow::Hold(kept) if !kept[centre as usize] => return self.hold(centre, false),
                Overflow::Hold(kept) => {
                    for u in leaves.split_off(self.width - 1) {
                        self.hold(u, kept[u as usize]);
                    }
                }
            }
        }
        self.add_star(centre, &leaves);
    }

    fn add_star(&mut self, centre: Vertex, leaves: &[Vertex]) {
        let own = &[centre][..usize::from(self.is_open(centre))];
        self.add_factor(union(own, leaves), centre, NONE);
    }

    fn add_factor(&mut self, scope: Vec<Vertex>, centre: Vertex, sender: u32) {
        for &v in &scope {
            self.factors_at[v as usize].push(self.factors.len() as u32);
        }
        self.factors.push(Factor {
            scope,
            centre,
            sender,
        });
    }

    fn is_open(&self, v: Vertex) -> bool {
        self.held[v as usize].is_none() && self.copies[v as usize] == 0
    }

    /// Gives `visit` each vertex that shares a factor with `v`, and `v` itself.
    #[inline]
    fn for_around(&mut self, v: Vertex, mut visit: impl FnMut(Vertex, bool)) {
        self.mark += 1;
        self.marks[v as usize] = self.mark;
        visit(v, true);
        self.factors_at[v as usize].retain(|&factor| {
            let scope = &self.factors[factor as usize].scope;
            for &u in scope {
                visit(
                    u,
                    std::mem::replace(&mut self.marks[u as usize], self.mark) != self.mark,
                );
            }
            self.work += 4 + scope.len();
            !scope.is_empty()
        });
    }

    fn around(&mut self, v: Vertex) -> Vec<Vertex> {
        let mut around = Vec::with_capacity(32);
        self.for_around(v, |u, is_new| around.extend(is_new.then_some(u)));
        around
    }

    fn requeue(&mut self, v: Vertex) {
        if !self.is_open(v) {
            return;
        }
        // A hub goes last anyway, and is not read again for each of its neighbours.
        let mut key = QUEUES - 1;
        if self.keys[v as usize] != key as u32 || self.factors_at[v as usize].len() < QUEUES {
            let mut count = 0;
            self.for_around(v, |_, is_new| count += usize::from(is_new));
            // Where a split is certain, the fewest factors make the fewest ties.
            if count > self.width && matches!(self.overflow, Overflow::Split) {
                count = self.width + self.factors_at[v as usize].len();
            }
            key = key.min(count);
        }
        if std::mem::replace(&mut self.keys[v as usize], key as u32) != key as u32 {
            self.queues[key].push(v);
            self.lowest = self.lowest.min(key);
        }
    }

    /// It stays in its queue until it is closed or its key changes.
    fn next(&mut self) -> Option<Vertex> {
        loop {
            match self.queues.get(self.lowest)?.last() {
                None => self.lowest += 1,
                Some(&v) if self.is_open(v) && self.keys[v as usize] == self.lowest as u32 => {
                    return Some(v);
                }
                Some(_) => _ = self.queues[self.lowest].pop(),
            }
        }
    }

    /// Holding a vertex in many factors helps most, and the deleted ones are those that should
    /// move.
    fn victim(&mut self, around: &[Vertex], kept: &[bool]) -> Vertex {
        let score = |&u: &Vertex| {
            let size = self.keys[u as usize] * if kept[u as usize] { 3 } else { 2 };
            (size * self.rng.u32(64..256), u)
        };
        around.iter().map(score).max().map_or(NONE, |(_, u)| u)
    }

    fn hold(&mut self, v: Vertex, is_kept: bool) {
        self.held[v as usize] = Some(is_kept);
        for factor in std::mem::take(&mut self.factors_at[v as usize]) {
            let Factor { scope, centre, .. } = &mut self.factors[factor as usize];
            let is_void = !is_kept && *centre == v;
            scope.retain(|&u| u != v && !is_void);
        }
    }

    fn eliminate(&mut self, v: Vertex) {
        let mut factors = std::mem::take(&mut self.factors_at[v as usize]);
        factors.sort_by_key(|&factor| usize::MAX - self.factors[factor as usize].scope.len());
        let mut drafts = vec![Draft {
            scope: vec![v],
            ..Draft::default()
        }];
        for factor in factors {
            let factor = &mut self.factors[factor as usize];
            let scope = std::mem::take(&mut factor.scope);
            let growth = |(index, draft): (usize, &Draft)| {
                let more = scope.len() - common(&draft.scope, &scope);
                (draft.scope.len() + more <= self.width).then_some((more, index))
            };
            self.work += 32 * drafts.len();
            let best = drafts.iter().enumerate().filter_map(growth).min();
            let index = best.map_or(drafts.len(), |(_, index)| index);
            drafts.resize_with(drafts.len().max(index + 1), Draft::default);
            let draft = &mut drafts[index];
            if best.is_none_or(|(more, _)| more > 0) {
                draft.scope = union(&draft.scope, &scope);
            }
            match factor.sender {
                NONE => draft.centres.push(factor.centre),
                sender => draft.children.push(sender),
            }
        }
        self.copies[v as usize] = drafts.len() as u32;
        let first = self.drafts.len();
        for (mut draft, part) in drafts.into_iter().zip(0..) {
            let index = self.drafts.len() as u32;
            let shared = |&other: &usize| common(&self.drafts[other].scope, &draft.scope);
            let partner = (first..self.drafts.len()).max_by_key(shared);
            self.pairs
                .extend(partner.map(|other| [other as u32, index]));
            draft.shares.push((v, part));
            draft.passed = draft.scope.iter().copied().filter(|&u| u != v).collect();
            self.add_factor(draft.passed.clone(), NONE, index);
            self.take_in_children(&mut draft);
            self.drafts.push(draft);
        }
    }

    /// Joins a cluster and its child wherever one table costs no more than two.
    fn take_in_children(&mut self, draft: &mut Draft) {
        for index in std::mem::take(&mut draft.children) {
            let host = self.drafts.len() as u32;
            let child = &mut self.drafts[index as usize];
            child.scope.retain(|&u| self.held[u as usize].is_none());
            let (ours, theirs) = (draft.scope.len(), child.scope.len());
            let both = ours + theirs - common(&draft.scope, &child.scope);
            if both > self.width || 1usize << both > (1 << ours) + (1 << theirs) + CLUSTER_CELLS {
                draft.children.push(index);
                continue;
            }
            let child = std::mem::take(child);
            self.drafts[index as usize].host = Some(host);
            draft.scope = union(&draft.scope, &child.scope);
            draft.shares.extend(child.shares);
            draft.centres.extend(child.centres);
            draft.children.extend(child.children);
        }
    }
}

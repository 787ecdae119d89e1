//! Turns the clusters of a finished elimination into a tree, with masks in place of vertices.

use super::tree::{Cluster, Link, Row, Tree, mask};
use crate::graph::{NONE, Vertex};
use crate::problem::Problem;
use crate::watch::{Pace, Stopped};

/// A cluster whose scope may still change.
#[derive(Default)]
pub struct Draft {
    pub scope: Vec<Vertex>,
    pub passed: Vec<Vertex>,
    pub shares: Vec<(Vertex, u32)>,
    pub centres: Vec<Vertex>,
    pub children: Vec<u32>,
    /// The later draft that has taken it in.
    pub host: Option<u32>,
}

/// What `centre` has room for beside the `held` vertices. It is negative if they are too many.
pub fn room(problem: &Problem, held: &[Option<bool>], centre: Vertex) -> i64 {
    let neighbors = problem.graph.neighbors(centre).iter();
    let taken = neighbors.filter(|&&u| held[u as usize] == Some(true));
    i64::from(problem.capacity(centre)) - taken.count() as i64
}

pub struct Sketch<'a> {
    pub problem: &'a Problem,
    pub held: &'a [Option<bool>],
    pub drafts: Vec<Draft>,
    /// The drafts that are to be tied.
    pub pairs: Vec<[u32; 2]>,
    pub copies: Vec<u32>,
}

impl Sketch<'_> {
    pub fn finish(&mut self, pace: &mut Pace) -> Result<Tree, Stopped> {
        let mut drafts = std::mem::take(&mut self.drafts);
        let mut numbers = vec![NONE; drafts.len()];
        let mut count = drafts.iter().filter(|draft| draft.host.is_none()).count() as u32;
        for (index, draft) in drafts.iter_mut().enumerate().rev() {
            count -= u32::from(draft.host.is_none());
            numbers[index] = draft.host.map_or(count, |host| numbers[host as usize]);
            draft.scope.retain(|&u| self.held[u as usize].is_none());
        }
        let rooms: Vec<i64> = self
            .problem
            .graph
            .vertices()
            .map(|v| room(self.problem, self.held, v))
            .collect();
        let (mut clusters, mut bits) = (Vec::<Cluster>::new(), vec![0u32; rooms.len()]);
        for draft in drafts.iter().filter(|draft| draft.host.is_none()) {
            let scope = draft.scope.clone();
            (0..)
                .zip(&scope)
                .for_each(|(bit, &v)| bits[v as usize] = 1 << bit);
            for &child in &draft.children {
                let passed = &drafts[child as usize].passed;
                let other = clusters.len() as u32;
                let child = &mut clusters[numbers[child as usize] as usize];
                let (ours, theirs) = (mask(&child.scope, passed), mask(&scope, passed));
                child.up = Link {
                    other,
                    ours,
                    theirs,
                };
            }
            let is_held = |&&v: &&Vertex| self.held[v as usize] == Some(true);
            let centres = scope.iter().chain(draft.centres.iter().filter(is_held));
            let row = |&v: &Vertex| self.row(v, rooms[v as usize], &scope, &bits);
            let bit = |&(v, part): &(Vertex, u32)| (bits[v as usize].trailing_zeros(), part);
            clusters.push(Cluster {
                shares: draft.shares.iter().map(bit).collect(),
                rows: centres.filter_map(row).collect(),
                up: Link {
                    other: NONE,
                    ..Link::default()
                },
                children: draft
                    .children
                    .iter()
                    .map(|&c| numbers[c as usize])
                    .collect(),
                ties: Vec::new(),
                scope,
            });
            draft.scope.iter().for_each(|&v| bits[v as usize] = 0);
            pace.spend(128 + 16 * draft.scope.len())?;
        }
        let mut tree = Tree {
            clusters,
            ties: Vec::new(),
            copies: std::mem::take(&mut self.copies),
        };
        for pair in &self.pairs {
            tree.tie(pair.map(|draft| numbers[draft as usize]));
        }
        Ok(tree)
    }

    /// The capacity of `v` as far as it shows in `scope`, whose members have their `bits`.
    fn row(&self, v: Vertex, room: i64, scope: &[Vertex], bits: &[u32]) -> Option<Row> {
        let (graph, centre) = (&self.problem.graph, bits[v as usize]);
        let bit = |&u: &Vertex| bits[u as usize];
        let around: u32 = match graph.degree(v) {
            _ if room < 0 => centre,
            0..256 => graph.neighbors(v).iter().map(bit).sum(),
            _ => scope
                .iter()
                .filter(|&&u| graph.has_edge(u, v))
                .map(bit)
                .sum(),
        };
        let room = room.max(0) as u32;
        (around.count_ones() > room).then_some(Row {
            centre,
            around,
            room,
        })
    }
}

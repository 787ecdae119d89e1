//! A forest of small sets of vertices, each of which has a table and sends one to its parent.

use super::cells::{CHUNK, Number, each_lane};
use crate::graph::{NONE, Vertex};

#[derive(Default)]
pub struct Tree {
    /// Each comes before its parent.
    pub clusters: Vec<Cluster>,
    pub ties: Vec<Tie>,
    /// The weight of each free vertex is divided among this many clusters.
    pub copies: Vec<u32>,
}

#[derive(Default)]
pub struct Cluster {
    /// In ascending order.
    pub scope: Vec<Vertex>,
    /// The bit of a vertex, and which of the parts of its weight counts here.
    pub shares: Vec<(u32, u32)>,
    pub rows: Vec<Row>,
    /// To the parent, which is `NONE` at a root.
    pub up: Link,
    pub children: Vec<u32>,
    pub ties: Vec<u32>,
}

/// The vertices that a cluster shares with another, as a mask on each scope.
#[derive(Clone, Copy, Default)]
pub struct Link {
    pub other: u32,
    pub ours: u32,
    pub theirs: u32,
}

/// Two clusters that came from one split, and should agree on what they share.
#[derive(Clone, Copy)]
pub struct Tie {
    pub first: u32,
    pub link: Link,
}

/// If all of `centre` is kept, at most `room` of `around` are.
#[derive(Clone, Copy)]
pub struct Row {
    pub centre: u32,
    pub around: u32,
    pub room: u32,
}

/// For each mask on six bits and each count, the cells of 64 that have no more of the mask.
static AT_MOST: [[u64; 7]; 64] = {
    let (mut table, mut index) = ([[0; 7]; 64], 0usize);
    while index < 64 * 64 {
        let (mask, cell) = (index / 64, index % 64);
        let mut count = (mask & cell).count_ones() as usize;
        while count < 7 {
            table[mask][count] |= 1 << cell;
            count += 1;
        }
        index += 1;
    }
    table
};

/// Which members of `scope` are in `others`. Both ascend.
pub fn mask(scope: &[Vertex], others: &[Vertex]) -> u32 {
    let (mut mask, mut i, mut j) = (0, 0, 0);
    while let (Some(a), Some(b)) = (scope.get(i), others.get(j)) {
        mask |= u32::from(a == b) << i;
        (i, j) = (i + usize::from(a <= b), j + usize::from(b <= a));
    }
    mask
}

impl Tree {
    pub fn tie(&mut self, [a, b]: [u32; 2]) {
        let (first, other) = (a.min(b), a.max(b));
        let [a, b] = [first, other].map(|cluster| &self.clusters[cluster as usize].scope);
        let (ours, theirs) = (mask(a, b), mask(b, a));
        if first != other {
            for cluster in [first, other] {
                (self.clusters[cluster as usize].ties).push(self.ties.len() as u32);
            }
            let link = Link {
                other,
                ours,
                theirs,
            };
            self.ties.push(Tie { first, link });
        }
    }

    pub fn cells(&self) -> usize {
        self.clusters.iter().map(Cluster::cells).sum()
    }
}

impl Cluster {
    pub fn cells(&self) -> usize {
        CHUNK.max(1 << self.scope.len())
    }

    pub fn is_root(&self) -> bool {
        self.up.other == NONE
    }

    /// Makes `table` the weight that each cell keeps, given each part of each weight by `share`.
    /// A cell that breaks a row is impossible.
    pub fn fill<T: Number>(&self, table: &mut Vec<T>, share: impl Fn(Vertex, u32) -> T) {
        let mut weights = [T::ZERO; 32];
        for &(bit, part) in &self.shares {
            let weight = &mut weights[bit as usize];
            *weight = *weight + share(self.scope[bit as usize], part);
        }
        table.clear();
        table.resize(self.cells(), T::ZERO);
        for (bit, &weight) in weights[..self.cells().ilog2() as usize].iter().enumerate() {
            let (without, with) = table.split_at_mut(1 << bit);
            for (with, &without) in with.iter_mut().zip(&*without) {
                *with = without + weight;
            }
        }
        for (cells, high) in table.chunks_mut(64).zip(0u32..) {
            let mut broken = 0;
            for row in self.rows.iter().filter(|row| row.centre >> 6 & !high == 0) {
                let room = row.room.checked_sub((row.around >> 6 & high).count_ones());
                let at_most = &AT_MOST[row.around as usize % 64];
                let fitting = room.map_or(0, |room| at_most[room.min(6) as usize]);
                let is_free = match row.centre % 64 {
                    0 => 0,
                    low => AT_MOST[low as usize][0],
                };
                broken |= !(fitting | is_free);
            }
            if broken == 0 {
                continue;
            }
            for (cells, byte) in cells
                .as_chunks_mut::<CHUNK>()
                .0
                .iter_mut()
                .zip(broken.to_le_bytes())
            {
                let is_broken = |lane: usize| u32::from(byte) & 1 << lane != 0;
                *cells = each_lane(|lane| {
                    if is_broken(lane) {
                        T::IMPOSSIBLE
                    } else {
                        cells[lane]
                    }
                });
            }
        }
    }

    /// Decides the vertices of the scope that `choices` leaves open, by the best cell of `table`.
    pub fn decide(&self, table: &[f32], choices: &mut [Option<bool>]) {
        let (mut given, mut open) = (0, 0usize);
        for (bit, &v) in self.scope.iter().enumerate() {
            given |= usize::from(choices[v as usize] == Some(true)) << bit;
            open |= usize::from(choices[v as usize].is_none()) << bit;
        }
        let (mut best, mut subset) = (given, open);
        while subset != 0 {
            if table[given | subset] > table[best] {
                best = given | subset;
            }
            subset = (subset - 1) & open;
        }
        for (bit, &v) in self.scope.iter().enumerate() {
            choices[v as usize] = Some(best >> bit & 1 == 1);
        }
    }
}

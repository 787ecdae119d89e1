//! Branch and bound on at most 64 vertices, with each set in one word.

use super::piece::{Piece, TooHard};

/// With its hinge, a piece must fit one word.
pub const LARGEST: usize = 63;
/// The search nodes that one piece may take. The checker has to repeat the search in Python.
const MOST_NODES: usize = 1000;

pub struct Branching {
    rows: [u64; 64],
    capacity: [u32; 64],
    /// The vertices of the piece. The one that it hangs on, if any, comes next.
    size: usize,
    has_hinge: bool,
    nodes: usize,
    best: Option<u64>,
    /// The size of kept set that is still of interest, and the size at which to stop.
    wanted: u32,
    enough: u32,
}

impl Default for Branching {
    fn default() -> Self {
        Self {
            rows: [0; 64],
            capacity: [0; 64],
            size: 0,
            has_hinge: false,
            nodes: 0,
            best: None,
            wanted: 0,
            enough: 0,
        }
    }
}

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let v = (set != 0).then_some(set.trailing_zeros() as usize % 64);
        set &= set.wrapping_sub(1);
        v
    })
}

impl Branching {
    fn load(&mut self, piece: &Piece) {
        (self.size, self.has_hinge, self.nodes) = (piece.len(), piece.hinge_capacity.is_some(), 0);
        self.capacity[..self.size].copy_from_slice(&piece.capacity);
        self.capacity[self.size] = piece.hinge_capacity.unwrap_or(0);
        self.rows[self.size] = 0;
        for (v, &at_hinge) in piece.at_hinge.iter().enumerate() {
            self.rows[v] = piece.neighbors(v).iter().map(|u| 1 << u).sum();
            self.rows[v] |= u64::from(at_hinge) << self.size;
            self.rows[self.size] |= u64::from(at_hinge) << v;
        }
    }

    /// Fills `kept` with a largest kept set, and answers whether the hinge can stay beside one. If
    /// it can, the set holds as few of its neighbours as any.
    pub fn solve(
        &mut self,
        piece: &Piece,
        kept: &mut Vec<bool>,
        work: &mut usize,
    ) -> Result<bool, TooHard> {
        self.load(piece);
        let outcome = self.best_set();
        *work += self.nodes * self.size * 2;
        let (set, hinge_stays) = outcome?;
        kept.clear();
        kept.extend((0..self.size).map(|v| set >> v & 1 == 1));
        Ok(hinge_stays)
    }

    fn best_set(&mut self) -> Result<(u64, bool), TooHard> {
        let (piece, hinge) = ((1 << self.size) - 1, self.size);
        (self.wanted, self.enough) = (0, 65);
        let alone = self.find(piece, 0)?.unwrap_or(0);
        let mut with_hinge = None;
        while self.has_hinge {
            (self.wanted, self.enough) = (alone.count_ones() + 1, alone.count_ones() + 1);
            let Some(kept) = self.find(piece, 1 << hinge)? else {
                break;
            };
            with_hinge = Some(kept & piece);
            match (kept & self.rows[hinge]).count_ones() {
                0 => break,
                used => self.capacity[hinge] = used - 1,
            }
        }
        Ok((with_hinge.unwrap_or(alone), with_hinge.is_some()))
    }

    fn find(&mut self, open: u64, kept: u64) -> Result<Option<u64>, TooHard> {
        self.search(open, kept)?;
        Ok(self.best.take())
    }

    #[inline]
    fn room(&self, v: usize, kept: u64) -> i64 {
        i64::from(self.capacity[v]) - i64::from((self.rows[v] & kept).count_ones())
    }

    /// Each level decides a vertex, so this goes at most 64 deep.
    fn search(&mut self, mut open: u64, mut kept: u64) -> Result<(), TooHard> {
        self.nodes += 1;
        if self.nodes > MOST_NODES {
            self.best = None;
            return Err(TooHard);
        }
        let tight = self.propagate(&mut open, &mut kept);
        let size = (open | kept).count_ones();
        if size < self.wanted || self.wanted > self.enough {
            return Ok(());
        }
        if tight == 0 {
            (self.best, self.wanted) = (Some(open | kept), size + 1);
            return Ok(());
        }
        if size - self.must_delete(open, kept, tight) < self.wanted {
            return Ok(());
        }
        // Next to a kept vertex that is tight, both branches decide the most.
        let pressed = members(kept & tight).fold(0, |set, v| set | self.rows[v]);
        let pressure = |&v: &usize| {
            let degree = (self.rows[v] & (open | kept)).count_ones();
            i64::from(degree) - i64::from(self.capacity[v]) + 2 * (pressed >> v & 1) as i64
        };
        let v = members(open & (tight | pressed))
            .max_by_key(pressure)
            .unwrap_or(0);
        self.search(open & !(1 << v), kept)?;
        self.search(open & !(1 << v), kept | 1 << v)
    }

    /// Deletes what the kept vertices rule out, and keeps what it never pays to delete. Returns the
    /// vertices that could still break their limits.
    fn propagate(&self, open: &mut u64, kept: &mut u64) -> u64 {
        'again: loop {
            for v in members(*open | *kept) {
                match (self.room(v, *kept), *kept >> v & 1) {
                    (0, 1) => *open &= !self.rows[v],
                    (..0, _) => *open &= !(1 << v),
                    _ => {}
                }
            }
            let active = *open | *kept;
            let is_tight = |&v: &usize| self.room(v, active) < 0;
            let tight: u64 = members(active).filter(is_tight).map(|v| 1 << v).sum();
            let before = *kept;
            for v in members(*open & !tight) {
                let pressed = self.rows[v] & tight;
                // Its one tight neighbour can make way for it, if that one is still open.
                if pressed & pressed.wrapping_sub(1) == 0 && pressed & *kept == 0 {
                    *open &= !(1 << v);
                    *kept |= 1 << v;
                }
            }
            for v in members(*open & tight) {
                let only = self.rows[v] & *open;
                let u = only.trailing_zeros() as usize % 64;
                // With no room and one open neighbour, it can take that neighbour's place.
                if only.is_power_of_two()
                    && self.room(v, *kept) == 0
                    && self.rows[v] & *kept & tight & !self.rows[u] == 0
                {
                    *open &= !only;
                    continue 'again;
                }
            }
            if *kept == before {
                return tight;
            }
        }
    }

    /// A lower bound on the deletions, from disjoint stars and cliques.
    fn must_delete(&self, mut open: u64, kept: u64, tight: u64) -> u32 {
        let mut bound = 0;
        for v in members(kept & tight) {
            let excess = i64::from((self.rows[v] & open).count_ones()) - self.room(v, kept);
            if excess > 0 {
                bound += excess;
                open &= !self.rows[v];
            }
        }
        for v in members(open & tight) {
            let (row, room) = (self.rows[v] & open, self.room(v, kept));
            if open >> v & 1 == 0 || i64::from(row.count_ones()) <= room {
                continue;
            }
            let (mut clique, mut candidates, mut most_room) = (1u64 << v, row, room);
            while let Some(u) = members(candidates).next() {
                clique |= 1 << u;
                candidates &= self.rows[u];
                most_room = most_room.max(self.room(u, kept));
            }
            let excess = i64::from(clique.count_ones()) - most_room - 1;
            if excess > 0 {
                bound += excess;
                open &= !clique;
            } else {
                bound += 1;
                open &= !members(row)
                    .take(room as usize + 1)
                    .fold(1 << v, |set, u| set | 1 << u);
            }
        }
        bound as u32
    }
}

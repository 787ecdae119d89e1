//! The adjacency rows of an instance.
//!
//! A row is read from the input until it first changes, so the many vertices that the cheapest
//! rules remove are never copied. Removing a vertex leaves stale entries in its neighbours' rows:
//! finding them at once would make a hub quadratic.

use rustc_hash::FxHashSet;

use super::{DEAD, GROWN, INDEXED, Instance, LOOSE, Node, UNSORTED};
use crate::graph::Vertex;

/// Up to this length, scanning a row beats binary search.
const SHORT_ROW: u32 = 32;
/// Beyond this length, an unsorted row is hashed when it is searched.
const LONG_ROW: u32 = 512;
/// Below this, no one step can take a position or a vertex number out of range.
const GROWTH_LIMIT: usize = 1 << 30;

pub(super) struct Rows<'a> {
    input: &'a [Vertex],
    /// Positions go on from the input's. The word before each row holds its room.
    own: Vec<Vertex>,
    /// Rows that start before this position are copied before they lose an entry.
    pub frozen: usize,
    /// The entries of the indexed rows.
    pub index: FxHashSet<[Vertex; 2]>,
}

impl<'a> Rows<'a> {
    pub fn new(input: &'a [Vertex]) -> Self {
        Self {
            input,
            own: Vec::new(),
            frozen: input.len() + 1,
            index: FxHashSet::default(),
        }
    }

    /// No input, and space for `words` entries and rows together.
    pub fn with_capacity(words: usize) -> Self {
        Self {
            own: Vec::with_capacity(words),
            ..Self::new(&[])
        }
    }

    /// Adds a row with no room to spare, and returns its start.
    #[inline]
    pub fn push(&mut self, row: &[Vertex]) -> u32 {
        self.own.push(row.len() as u32);
        let start = self.end();
        self.own.extend_from_slice(row);
        start as u32
    }

    #[inline]
    pub fn get(&self, node: &Node) -> &[Vertex] {
        let start = node.start as usize;
        let (words, start) = if start <= self.input.len() {
            (self.input, start)
        } else {
            (&self.own[..], start - self.input.len())
        };
        &words[start..start + node.len as usize]
    }

    pub fn end(&self) -> usize {
        self.input.len() + self.own.len()
    }

    pub fn truncate(&mut self, end: usize) {
        self.own.truncate(end - self.input.len());
    }

    #[inline]
    pub fn allocate(&mut self, room: usize) -> u32 {
        self.own.push(room as u32);
        let start = self.end();
        self.own.resize(self.own.len() + room, 0);
        start as u32
    }

    #[inline]
    fn room(&self, node: &Node) -> u32 {
        match (node.start as usize).checked_sub(self.input.len() + 1) {
            Some(header) => self.own[header],
            None => 0,
        }
    }

    /// Drops the entries that are not `live`, and leaves at least `room` slots, which must be more
    /// than the degree.
    #[inline]
    fn compact(&mut self, node: &mut Node, room: u32, live: impl Fn(Vertex) -> bool) {
        let (from, len) = (node.start as usize, node.len as usize);
        if from < self.frozen || self.room(node) < room {
            node.start = self.allocate(room as usize);
        }
        let mut to = node.start as usize - self.input.len();
        if from <= self.input.len() {
            for &u in &self.input[from..from + len] {
                self.own[to] = u;
                to += usize::from(live(u));
            }
        } else {
            let from = from - self.input.len();
            for position in from..from + len {
                let u = self.own[position];
                self.own[to] = u;
                to += usize::from(live(u));
            }
        }
        node.len = node.degree;
    }
}

impl Instance<'_> {
    /// Whether this is still the input, under the input's numbers.
    pub fn is_untouched(&self) -> bool {
        // Renumbered rows borrow nothing.
        self.trail.steps.is_empty() && !self.rows.input.is_empty()
    }

    /// The entries of `v`'s row that have one of these flags are not its neighbours.
    #[inline]
    pub(super) fn stale_flags(&self, v: Vertex) -> u8 {
        DEAD | (self.flags[v as usize] & LOOSE)
    }

    /// The neighbours of `v`, among stale entries: dead vertices, and loose ones if `v` is loose.
    #[inline]
    pub fn row(&self, v: Vertex) -> &[Vertex] {
        self.rows.get(&self.nodes[v as usize])
    }

    #[inline]
    pub fn neighbors(&self, v: Vertex) -> impl Iterator<Item = Vertex> + '_ {
        let (stale, flags) = (self.stale_flags(v), &self.flags[..]);
        let row = self.row(v).iter().copied();
        row.filter(move |&u| flags[u as usize] & stale == 0)
    }

    /// The neighbours of a vertex that has `N` of them, at most 3.
    #[inline]
    pub fn few_neighbors<const N: usize>(&mut self, v: Vertex) -> [Vertex; N] {
        self.tidy(v);
        let stale = self.stale_flags(v);
        let (mut found, mut count) = ([v; 4], 0);
        for &u in self.row(v) {
            found[count % 4] = u;
            count += usize::from(self.flags[u as usize] & stale == 0);
        }
        std::array::from_fn(|index| found[index])
    }

    /// Whether the row of `v` ascends.
    #[inline]
    pub fn is_sorted(&self, v: Vertex) -> bool {
        self.flags[v as usize] & UNSORTED == 0
    }

    /// Whether rules may still add edges and vertices.
    #[inline]
    pub fn can_grow(&self) -> bool {
        self.rows.end() < GROWTH_LIMIT && self.nodes.len() < GROWTH_LIMIT
    }

    /// Rids the row of `v` of stale entries.
    #[inline]
    pub fn purge(&mut self, v: Vertex) {
        let node = self.nodes[v as usize];
        if node.len != node.degree {
            self.compact(v, node.degree + 1);
        }
    }

    /// Purges the row of `v` if it is mostly stale, which costs a constant for each entry dropped.
    #[inline]
    pub fn tidy(&mut self, v: Vertex) {
        let node = self.nodes[v as usize];
        if node.len / 2 > node.degree + 2 {
            self.compact(v, node.degree + 1);
        }
    }

    fn compact(&mut self, v: Vertex, room: u32) {
        self.save(v);
        self.spend(self.nodes[v as usize].len as usize);
        let (stale, flags) = (self.stale_flags(v), &self.flags[..]);
        let live = |u: Vertex| flags[u as usize] & stale == 0;
        self.rows.compact(&mut self.nodes[v as usize], room, live);
    }

    #[inline]
    pub(super) fn append(&mut self, v: Vertex, u: Vertex) {
        let node = self.nodes[v as usize];
        if node.len >= self.rows.room(&node) {
            self.compact(v, node.degree + node.degree / 2 + 3);
        }
        let node = &mut self.nodes[v as usize];
        let position = (node.start + node.len) as usize - self.rows.input.len();
        let descends = (node.len > 0) & (self.rows.own[position - 1] > u);
        self.rows.own[position] = u;
        node.len += 1;
        node.degree += 1;
        self.flags[v as usize] |= GROWN | (u8::from(descends) * UNSORTED);
        if self.flags[v as usize] & INDEXED != 0 {
            self.add_to_index([v, u]);
        }
        self.spend(2);
    }

    fn add_to_index(&mut self, entry: [Vertex; 2]) {
        if self.rows.index.insert(entry) && self.journal.open {
            self.journal.indexed.push(entry);
        }
    }

    /// Whether two live vertices are adjacent.
    #[inline]
    pub fn adjacent(&mut self, u: Vertex, w: Vertex) -> bool {
        if self.flags[u as usize] & self.flags[w as usize] & LOOSE != 0 {
            return false;
        }
        let len = |v: Vertex| self.nodes[v as usize].len;
        let (u, w) = if len(u) <= len(w) { (u, w) } else { (w, u) };
        self.spend(4);
        if len(u) <= SHORT_ROW {
            return self.row(u).contains(&w);
        }
        self.adjacent_long(u, w)
    }

    /// False only if the two are not adjacent. It leaves the instance as it is, and takes little time.
    #[inline]
    pub fn may_be_adjacent(&self, u: Vertex, w: Vertex) -> bool {
        let is_short = |&(v, _): &(Vertex, Vertex)| self.nodes[v as usize].len <= SHORT_ROW;
        let short = [(u, w), (w, u)].into_iter().find(is_short);
        short.is_none_or(|(v, other)| self.row(v).contains(&other))
    }

    fn adjacent_long(&mut self, u: Vertex, w: Vertex) -> bool {
        for (v, other) in [(u, w), (w, u)] {
            if self.is_sorted(v) {
                return self.row(v).binary_search(&other).is_ok();
            }
            if self.flags[v as usize] & INDEXED != 0 {
                return self.rows.index.contains(&[v, other]);
            }
        }
        let node = self.nodes[u as usize];
        self.spend(node.len as usize / 8);
        if node.len > LONG_ROW && !self.journal.open {
            self.flags[u as usize] |= INDEXED;
            for position in 0..node.len as usize {
                self.add_to_index([u, self.row(u)[position]]);
            }
        }
        self.row(u).contains(&w)
    }
}

//! A piece with its two ends, which have the places 0 and 1. Sets are bits.

use crate::budgets::detour::{MOST_STAYING, MOST_VERTICES};
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::reduce::instance::Instance;

pub type Set = u16;
const SIZE: usize = MOST_VERTICES + 2;
const ENDS: Set = 0b11;

pub fn members(set: Set) -> impl Iterator<Item = usize> + Clone {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    (rests.take_while(|&rest| rest != 0)).map(|rest| rest.trailing_zeros() as usize)
}

pub fn subsets(all: Set) -> impl Iterator<Item = Set> {
    std::iter::successors(Some(all), move |&set| (set > 0).then(|| (set - 1) & all))
}

#[derive(Clone, Copy, Hash)]
pub struct Shape {
    pub present: Set,
    rows: [Set; SIZE],
    /// None is above the degree that the vertex had here at first.
    capacities: [u32; SIZE],
    /// What each end has left if all its other neighbours are kept.
    least_rooms: [u32; 2],
    loose: Set,
}

impl Shape {
    /// `vertices` are the ends, and then the piece.
    pub fn new(instance: &mut Instance, vertices: &[Vertex]) -> Self {
        let mut shape = Self {
            present: (1 << vertices.len()) - 1,
            rows: [0; SIZE],
            capacities: [0; SIZE],
            least_rooms: [0; 2],
            loose: 0,
        };
        // An end may be a hub, so its row is not read.
        for (x, &v) in vertices.iter().enumerate().skip(2) {
            let places = instance
                .neighbors(v)
                .filter_map(|u| vertices.iter().position(|&w| w == u));
            places.for_each(|y| shape.link([x, y]));
        }
        if instance.adjacent(vertices[0], vertices[1]) {
            shape.link([0, 1]);
        }
        for (x, &v) in vertices.iter().enumerate() {
            let degree = shape.rows[x].count_ones();
            shape.capacities[x] = instance.capacity(v).min(degree);
            shape.loose |= Set::from(instance.is_loose(v)) << x;
            if let Some(room) = shape.least_rooms.get_mut(x) {
                let others = instance.degree(v) - degree;
                *room = instance.capacity(v).saturating_sub(others).min(degree);
            }
        }
        shape
    }

    fn link(&mut self, [x, y]: [usize; 2]) {
        self.rows[x] |= 1 << y;
        self.rows[y] |= 1 << x;
    }

    fn load(&self, x: usize, set: Set) -> u32 {
        (self.rows[x] & set).count_ones()
    }

    pub fn is_solution(&self, set: Set) -> bool {
        members(set).all(|x| self.load(x, set) <= self.capacities[x])
    }

    /// The cases of an end: deleted, or with each room that it can be left.
    fn cases(&self, end: usize) -> usize {
        2 + (self.capacities[end] - self.least_rooms[end]) as usize
    }

    /// The place in the table of the least rooms that the solution `set` fits.
    pub fn cell(&self, set: Set) -> usize {
        let case = |end: usize| match set >> end & 1 {
            0 => 0,
            _ => 1 + self.load(end, set).saturating_sub(self.least_rooms[end]) as usize,
        };
        case(0) * self.cases(1) + case(1)
    }

    /// A largest solution for each pair of cases. An end that has room need not be kept.
    pub fn table(&self) -> Vec<Set> {
        let width = self.cases(1);
        let mut table: Vec<Set> = vec![0; self.cases(0) * width];
        let offer = |best: &mut Set, set: Set| {
            if set.count_ones() > best.count_ones() {
                *best = set;
            }
        };
        for set in subsets(self.present).filter(|&set| self.is_solution(set)) {
            offer(&mut table[self.cell(set)], set);
        }
        for cell in 0..table.len() {
            let tighter = [
                cell.checked_sub(width),
                (cell % width > 0).then(|| cell - 1),
            ];
            for other in tighter.into_iter().flatten() {
                let set = table[other];
                offer(&mut table[cell], set);
            }
        }
        table
    }

    /// The edges that `other` lacks.
    pub fn edges_beyond<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = [usize; 2]> + 'a {
        let from = move |x: usize| members(self.rows[x] & !other.rows[x]).map(move |y| [x, y]);
        members(self.present).flat_map(from).filter(|[x, y]| x < y)
    }

    /// The smallest shape whose table is lower by a constant, and that constant.
    ///
    /// It loses no edge among the vertices that stay and raises no degree, so helpers stay valid.
    pub fn shortened(&self, work: &mut usize) -> Option<(Self, Weight)> {
        let (table, piece) = (self.table(), self.present & !ENDS);
        *work += 4 << self.present.count_ones();
        let is_few = |set: &Set| *set != piece && set.count_ones() <= MOST_STAYING;
        let mut choices: Vec<Set> = subsets(piece).filter(is_few).collect();
        choices.sort_by_key(|set| set.count_ones());
        choices.into_iter().find_map(|staying| {
            let present = staying | ENDS;
            let rows = self.rows.map(|row| row & present);
            let pairs = members(present).flat_map(|x| members(present).map(move |y| [x, y]));
            let may_link = |&[x, y]: &[usize; 2]| {
                x < y && rows[x] >> y & 1 == 0 && self.loose >> x & self.loose >> y & 1 == 0
            };
            let pairs: Vec<_> = pairs.filter(may_link).collect();
            let bare = Self {
                present,
                rows,
                ..*self
            };
            self.match_table(&table, bare, &pairs, work)
        })
    }

    /// Tries `short` with each set of `pairs` as further edges. There are too few to recurse deeply.
    fn match_table(
        &self,
        table: &[Set],
        short: Self,
        pairs: &[[usize; 2]],
        work: &mut usize,
    ) -> Option<(Self, Weight)> {
        *work += 4 << short.present.count_ones();
        let size = |set: Set| Weight::from(set.count_ones());
        let mut gains = table
            .iter()
            .zip(short.table())
            .map(|(&a, b)| size(a) - size(b));
        let gain = gains.next()?;
        if gain <= size(self.present & !short.present) && gains.all(|other| other == gain) {
            return Some((short, gain));
        }
        let has_lost = |&x: &usize| short.rows[x].count_ones() < self.rows[x].count_ones();
        let open = pairs
            .iter()
            .enumerate()
            .filter(|(_, pair)| pair.iter().all(has_lost));
        open.into_iter().find_map(|(at, &pair)| {
            let mut denser = short;
            denser.link(pair);
            self.match_table(table, denser, &pairs[at + 1..], work)
        })
    }
}

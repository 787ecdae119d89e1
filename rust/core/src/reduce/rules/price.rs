//! What it costs to make room for a vertex beside one of its neighbours.
//!
//! If y is kept and full, then either y goes, or the lightest of its c(y) kept neighbours. That one
//! weighs no more than the c(y)-th heaviest of all the neighbours that may be kept.

use crate::budgets::certifying::priced_row;
use crate::graph::Vertex;
use crate::problem::Weight;
use crate::reduce::instance::Instance;
use crate::veripb::{Formula, Literal};

pub struct Price<'a> {
    instance: &'a Instance<'a>,
    light: &'a mut Vec<Weight>,
    most_read: usize,
    /// The row entries read.
    pub work: usize,
}

impl<'a> Price<'a> {
    #[inline]
    pub fn new(instance: &'a Instance, buffer: &'a mut Vec<Weight>, most_read: usize) -> Self {
        Self {
            instance,
            light: buffer,
            most_read,
            work: 0,
        }
    }

    /// Enough to give `y` room for `v`, where no vertex is kept that `is_out`. It gives up and
    /// answers the weight of `y` once it is sure to exceed `affordable`.
    #[inline]
    pub fn of_room(
        &mut self,
        y: Vertex,
        v: Vertex,
        affordable: Weight,
        is_out: impl Fn(Vertex) -> bool,
    ) -> Weight {
        let instance = self.instance;
        if instance.is_safe(y) {
            return 0;
        }
        let (own, mut wanted) = (instance.weight(y), instance.capacity(y) as usize);
        if wanted == 0 {
            return own;
        }
        let too_heavy = own.min(affordable + 1);
        self.light.clear();
        for (read, &x) in instance.row(y).iter().enumerate() {
            self.work += 1;
            if x == v || !instance.is_live(x) || is_out(x) {
            } else if instance.weight(x) < too_heavy {
                self.light.push(instance.weight(x));
            } else {
                wanted -= 1;
            }
            if wanted == 0 || read == self.most_read {
                return own;
            }
        }
        match self.light.len().checked_sub(wanted) {
            Some(rank) => *self.light.select_nth_unstable(rank).1,
            None => 0,
        }
    }
}

/// The weight of a vertex in a proof, where that of a pin is infinite.
pub fn weight(formula: &Formula, v: Vertex) -> Weight {
    match formula.is_pinned(v) {
        true => Weight::MAX,
        false => formula.weight(v),
    }
}

/// The price of room beside a vertex, in a proof.
pub struct Room {
    pub vertex: Vertex,
    pub price: Weight,
    /// If it stays and is full, it keeps one of these, and none weighs more than the price.
    light: Vec<Vertex>,
}

impl Room {
    pub fn free(vertex: Vertex) -> Self {
        Self {
            vertex,
            price: 0,
            light: Vec::new(),
        }
    }

    /// As [`Price::of_room`].
    pub fn new(formula: &Formula, y: Vertex, v: Vertex, is_out: impl Fn(Vertex) -> bool) -> Self {
        let (capacity, mut room) = (formula.capacity(y), Self::free(y));
        let present = formula.neighbors(y).filter(|&x| x != v && !is_out(x));
        let most = priced_row(formula.capacity(v).min(formula.degree(v)));
        room.light.extend(present.take(capacity.max(most + 1)));
        if room.light.len() < capacity {
            return Self::free(y);
        }
        room.price = weight(formula, y);
        if capacity > 0 && room.light.len() <= most {
            room.light.sort_by_key(|&x| -weight(formula, x));
            room.light.drain(..capacity - 1);
            room.price = room.price.min(weight(formula, room.light[0]));
        }
        room
    }
}

/// Rules out a `case` in which `v` is deleted. It enters, `leaving` leave, and so does a light
/// neighbour of each of `rooms`: there is a case for each that may be kept.
pub fn make_room(
    formula: &mut Formula,
    case: &[Literal],
    v: Vertex,
    leaving: &[Vertex],
    rooms: &[Room],
) {
    let Some((room, rooms)) = rooms.split_first() else {
        return formula.exchange(case, &[v], leaving);
    };
    for &light in &room.light {
        let (mut case, mut leaving) = (case.to_vec(), leaving.to_vec());
        case.extend(Some(!formula.x(light)).filter(|kept| !case.contains(kept)));
        leaving.extend(Some(light).filter(|light| !leaving.contains(light)));
        make_room(formula, &case, v, &leaving, rooms);
    }
    make_room(formula, case, v, leaving, rooms);
}

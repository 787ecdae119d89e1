//! Dynamic programming along an order of a piece's vertices, for pieces that are long and thin.
//!
//! The frontier is the taken vertices that have neighbours to come. A state has a field for each:
//! 0 if it is deleted, and otherwise 1 more than the number of further kept neighbours it allows.

use rustc_hash::FxHashMap;

use super::piece::{Piece, TooHard};

/// A cost counts deletions in its high half, and kept neighbours of the hinge in its low half.
const DELETION: u32 = 1 << 16;

#[derive(Clone, Copy)]
struct Entry {
    state: u64,
    cost: u32,
    /// Twice the place of the entry that this one came from, plus 1 if the vertex was kept.
    source: u32,
}

/// Where a frontier vertex stands in a state, and the most that its field needs to say.
#[derive(Clone, Copy)]
struct Field {
    shift: u32,
    largest: u64,
}

#[derive(Default)]
pub struct Sweep {
    entries: Vec<Entry>,
    places: FxHashMap<u64, u32>,
    /// For each taken vertex, its field.
    fields: Vec<Option<Field>>,
    earlier: Vec<Field>,
}

impl Sweep {
    /// As `Branching::solve`. Each of the two runs may make `most` states, and adds them to `states`.
    pub fn solve(
        &mut self,
        piece: &Piece,
        order: &[u32],
        most: usize,
        kept: &mut Vec<bool>,
        states: &mut usize,
    ) -> Result<bool, TooHard> {
        let alone = self.run(piece, order, false, most);
        *states += self.entries.len();
        let alone = alone?;
        self.trace(order, kept);
        let Some(capacity) = piece.hinge_capacity else {
            return Ok(false);
        };
        if !kept
            .iter()
            .zip(&piece.at_hinge)
            .any(|(&kept, &at_hinge)| kept && at_hinge)
        {
            return Ok(true);
        }
        let beside_hinge = self.run(piece, order, true, most);
        *states += self.entries.len();
        let stays = beside_hinge? - alone <= capacity.min(DELETION - 1);
        if stays {
            self.trace(order, kept);
        }
        Ok(stays)
    }

    /// Returns the least cost. The last layer has one entry, since its frontier is empty.
    fn run(
        &mut self,
        piece: &Piece,
        order: &[u32],
        hinge_kept: bool,
        most: usize,
    ) -> Result<u32, TooHard> {
        let width = (piece.capacity.iter().max().unwrap_or(&0) + 1).ilog2() + 1;
        let mask = (1 << width) - 1;
        let mut unused: u64 = u64::MAX >> (64 - 64 / width);
        self.fields.clear();
        self.fields.resize(piece.len(), None);
        self.entries.clear();
        self.entries.push(Entry {
            state: 0,
            cost: 0,
            source: 0,
        });
        let mut layer = 0..1;
        for &v in order {
            let v = v as usize;
            self.earlier.clear();
            for &u in piece.neighbors(v) {
                if let Some(field) = &mut self.fields[u as usize] {
                    field.largest = if field.largest == 2 {
                        0
                    } else {
                        field.largest - 1
                    };
                    unused |= u64::from(field.largest == 0) << (field.shift / width);
                    self.earlier.push(*field);
                }
            }
            let to_come = (piece.neighbors(v).len() - self.earlier.len()) as u64;
            let mut own = Field {
                shift: 0,
                largest: 0,
            };
            if to_come > 0 {
                if unused == 0 {
                    return Err(TooHard);
                }
                own = Field {
                    shift: unused.trailing_zeros() * width,
                    largest: to_come + 1,
                };
                unused &= unused - 1;
            }
            self.fields[v] = Some(own);

            let load = u32::from(hinge_kept && piece.at_hinge[v]);
            let others = self
                .earlier
                .iter()
                .fold(u64::MAX, |rest, field| rest & !(mask << field.shift));
            self.places.clear();
            for place in layer.clone() {
                let Entry { state, cost, .. } = self.entries[place];
                let (mut if_deleted, mut if_kept) = (state & others, state & others);
                let mut room = i64::from(piece.capacity[v]) - i64::from(load);
                let mut is_refused = false;
                for field in &self.earlier {
                    let value = state >> field.shift & mask;
                    if_deleted |= value.min(field.largest) << field.shift;
                    if_kept |= value.saturating_sub(1).min(field.largest) << field.shift;
                    room -= i64::from(value > 0);
                    is_refused |= value == 1;
                }
                self.offer(if_deleted, cost + DELETION, 2 * place as u32);
                if room >= 0 && !is_refused {
                    if_kept |= (room as u64 + 1).min(own.largest) << own.shift;
                    self.offer(if_kept, cost + load, 2 * place as u32 + 1);
                }
            }
            layer = layer.end..self.entries.len();
            if layer.end > most {
                return Err(TooHard);
            }
        }
        Ok(self.entries[layer.start].cost)
    }

    #[inline]
    fn offer(&mut self, state: u64, cost: u32, source: u32) {
        let entry = Entry {
            state,
            cost,
            source,
        };
        let place = *self
            .places
            .entry(state)
            .or_insert(self.entries.len() as u32);
        match self.entries.get_mut(place as usize) {
            Some(known) if cost < known.cost => *known = entry,
            Some(_) => {}
            None => self.entries.push(entry),
        }
    }

    fn trace(&self, order: &[u32], kept: &mut Vec<bool>) {
        kept.resize(order.len(), false);
        let mut place = self.entries.len() - 1;
        for &v in order.iter().rev() {
            let source = self.entries[place].source;
            kept[v as usize] = source % 2 == 1;
            place = source as usize / 2;
        }
    }
}

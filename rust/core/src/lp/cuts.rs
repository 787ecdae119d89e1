//! The rows that separation has added.

use rustc_hash::FxHashSet;

pub type Column = u32;

/// Why a cut holds. The checker knows each family by its number.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Clique = 0,
    Cycle = 1,
    Block = 2,
}

pub type Entry = (Column, i32);

#[derive(Clone, Copy)]
struct Cut {
    start: u32,
    end: u32,
    right_side: i32,
    family: Family,
    fingerprint: u64,
}

/// A cut lists all its vertices first, even those with coefficient 0, and then its edges.
#[derive(Clone, Default)]
pub struct Cuts {
    cuts: Vec<Cut>,
    entries: Vec<Entry>,
    /// Two cuts that collide here cost one cut, and nothing else.
    fingerprints: FxHashSet<u64>,
}

impl Cuts {
    pub fn count(&self) -> usize {
        self.cuts.len()
    }

    pub fn num_entries(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn entries(&self, cut: usize) -> &[Entry] {
        let Cut { start, end, .. } = self.cuts[cut];
        &self.entries[start as usize..end as usize]
    }

    #[inline]
    pub fn right_side(&self, cut: usize) -> i32 {
        self.cuts[cut].right_side
    }

    pub fn family(&self, cut: usize) -> Family {
        self.cuts[cut].family
    }

    /// Returns whether the cut is new.
    pub fn add(&mut self, family: Family, entries: &[Entry], right_side: i32) -> bool {
        let scrambled = entries.iter().map(|&(column, value)| {
            let word = u64::from(column) << 32 | u64::from(value as u32);
            fastrand::Rng::with_seed(word).u64(..)
        });
        let fingerprint = scrambled.fold(right_side as u64, u64::wrapping_add);
        let is_new = self.fingerprints.insert(fingerprint);
        if is_new {
            let start = self.entries.len() as u32;
            self.entries.extend_from_slice(entries);
            self.cuts.push(Cut {
                start,
                end: self.entries.len() as u32,
                right_side,
                family,
                fingerprint,
            });
        }
        is_new
    }

    /// A copy of the chosen cuts, for reading only.
    pub fn selection(&self, chosen: impl Fn(usize) -> bool) -> Self {
        let mut copy = Self::default();
        for index in (0..self.count()).filter(|&index| chosen(index)) {
            let start = copy.entries.len() as u32;
            copy.entries.extend_from_slice(self.entries(index));
            copy.cuts.push(Cut {
                start,
                end: copy.entries.len() as u32,
                ..self.cuts[index]
            });
        }
        copy
    }

    pub fn retain(&mut self, stays: &[bool]) {
        let (mut count, mut end) = (0, 0);
        for (index, &stays) in stays.iter().enumerate() {
            let cut = self.cuts[index];
            if !stays {
                self.fingerprints.remove(&cut.fingerprint);
                continue;
            }
            let start = end;
            end += cut.end - cut.start;
            let old = cut.start as usize..cut.end as usize;
            self.entries.copy_within(old, start as usize);
            self.cuts[count] = Cut { start, end, ..cut };
            count += 1;
        }
        self.cuts.truncate(count);
        self.entries.truncate(end as usize);
    }
}

//! Gives each vertex of a table a 32-bit id: a small integer is its own, and a name gets one above
//! those. So a file may turn out to have names after any number of rows.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::Labels;
use crate::edges::grow;
use crate::error::Result;
use crate::line::number;
use crate::numbering::{integer_labels, number_by_appearance, number_integers, sort_labels};
use crate::scan::{self, SCAN_LIMIT};
use starcrown_core::Watch;
use starcrown_core::graph::{BuildError, MAX_VERTICES};

#[derive(Default)]
pub struct Names {
    text: Vec<u8>,
    /// Where each name ends in `text`.
    ends: Vec<usize>,
    /// The index of each name, with its hash so that growing the table reads no text.
    table: HashTable<(u32, u32)>,
}

/// The table wants its entropy in both the highest and the lowest bits.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

fn name_at<'a>(text: &'a [u8], ends: &[usize], index: usize) -> &'a [u8] {
    &text[index.checked_sub(1).map_or(0, |before| ends[before])..ends[index]]
}

impl Names {
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn iter(&self) -> impl Iterator<Item = &[u8]> {
        (0..self.len()).map(|index| name_at(&self.text, &self.ends, index))
    }

    /// The same names in another form, with the new id of each, unless two would become one.
    pub fn renamed(&self, rename: impl Fn(&[u8]) -> Vec<u8>) -> Result<Option<(Self, Vec<u32>)>> {
        let mut names = Self::default();
        let ids: Vec<_> = self
            .iter()
            .map(|name| names.id(&rename(name)))
            .collect::<Result<_>>()?;
        let distinct: FxHashSet<_> = ids.iter().collect();
        Ok((distinct.len() == ids.len()).then_some((names, ids)))
    }

    pub fn id(&mut self, name: &[u8]) -> Result<u32> {
        if let Some((id, _)) = scan::integer(name, 0).filter(|&(_, end)| end == name.len()) {
            return Ok(id);
        }
        let Self { text, ends, table } = self;
        let hash = FxBuildHasher.hash_one(name) as u32;
        let same = |&(index, other): &(u32, u32)| {
            other == hash && name_at(text, ends, index as usize) == name
        };
        if let Some((index, _)) = table.find(widen(hash), same) {
            return Ok(SCAN_LIMIT + index);
        }
        if ends.len() == MAX_VERTICES {
            return Err(BuildError::TooLarge.into());
        }
        let rehash = |&(_, hash): &(u32, u32)| widen(hash);
        table
            .try_reserve(1, rehash)
            .map_err(|_| BuildError::OutOfMemory)?;
        grow(text, name.len())?;
        grow(ends, 1)?;
        let index = ends.len() as u32;
        text.extend_from_slice(name);
        ends.push(text.len());
        table.insert_unique(widen(hash), (index, hash), rehash);
        Ok(SCAN_LIMIT + index)
    }

    fn name(&self, id: u32) -> Option<&[u8]> {
        Some(name_at(
            &self.text,
            &self.ends,
            id.checked_sub(SCAN_LIMIT)? as usize,
        ))
    }

    /// Turns the ids into vertices: in ascending order if all are integers, and otherwise in order
    /// of appearance. Returns their number and their labels.
    pub fn number(self, pairs: &mut [[u32; 2]], watch: &Watch) -> Result<(usize, Labels)> {
        if self.is_empty() {
            return number_integers(pairs, 0, watch);
        }
        let ids = pairs.as_flattened_mut();
        let order = self.number_by_appearance(ids, watch)?;
        let value = |&id: &u32| self.name(id).map_or(Some(id.into()), integer);
        if let Some(values) = order.iter().map(value).collect::<Option<Vec<_>>>() {
            let labels = sort_labels(ids, &values, watch)?;
            return Ok((labels.len(), integer_labels(labels)));
        }
        let (mut text, mut digits) = (Vec::new(), itoa::Buffer::new());
        for &id in &order {
            let name = self
                .name(id)
                .unwrap_or_else(|| digits.format(id).as_bytes());
            grow(&mut text, name.len() + 1)?;
            text.extend_from_slice(name);
            text.push(b'\n');
        }
        Ok((order.len(), Labels::Names(text)))
    }

    fn number_by_appearance(&self, ids: &mut [u32], watch: &Watch) -> Result<Vec<u32>> {
        if ids.iter().any(|&id| id < SCAN_LIMIT) {
            return number_by_appearance(ids, watch);
        }
        ids.iter_mut().for_each(|id| *id -= SCAN_LIMIT);
        Ok((SCAN_LIMIT..).take(self.ends.len()).collect())
    }
}

/// The integer that a name spells, also as programs write a float: `7.0`, `1e+05`. `007` is a name.
fn integer(name: &[u8]) -> Option<i64> {
    let text = str::from_utf8(name).ok()?;
    if let Ok(value) = text.parse::<i64>() {
        return (itoa::Buffer::new().format(value) == text).then_some(value);
    }
    let is_float = text.contains('.') || text.contains("e+") || text.contains("E+");
    let value =
        number(name).filter(|value| is_float && value.fract() == 0.0 && value.abs() < 1e15)?;
    // "1.000" may be a thousand.
    let grouped = text
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3);
    (!grouped).then_some(value as i64)
}

//! Chooses the column that a threshold is for. A choice that no name bears out is said aloud.

use super::columns::{Columns, Kind, Profile};
use super::verdict::Pair;
use super::vocabulary::{DISTANCES, SCORES, Sense};
use crate::error::{ReadError, Result};
use crate::scores::Threshold;

const ADVICE: &str = "name one with --score";

/// The columns of numbers that belong to the pair, and not to one end or to the row. One with bad
/// cells counts, so that those are named, and no other column is taken in its place.
pub fn candidates(table: &Columns, ends: Pair, taken: &[usize]) -> Vec<usize> {
    let is_index = |at: usize| {
        let column = &table[at];
        let is_named = table.has_header() && column.name.is_index();
        column.kind == Kind::Integers && (is_named || (at < ends[0] && column.counts_rows))
    };
    let mut scores = table.such_that(|column| {
        let is_named = column.name.sense() != Sense::Unknown || column.name.is(SCORES[1]);
        column.is_numeric()
            || column.is_flawed_score
            || (column.kind == Kind::Empty && column.name.is_measure())
            || (is_named && column.kind == Kind::Text && column.has_digits())
    });
    scores.retain(|&at| !(ends.contains(&at) || taken.contains(&at) || is_index(at)));
    scores
}

pub fn choose(
    table: &Columns,
    scores: &[usize],
    threshold: Threshold,
    notes: &mut Vec<String>,
) -> Result<usize> {
    let names = match threshold.above {
        Some(_) => [SCORES[0], SCORES[1], DISTANCES],
        None => [DISTANCES, SCORES[0], SCORES[1]],
    };
    let passing = |test: &dyn Fn(&Profile) -> bool| -> Vec<_> {
        let all = scores.iter().copied();
        all.filter(|&at| test(&table[at])).collect()
    };
    let mut named = names
        .iter()
        .map(|list| passing(&|column| column.name.is(list)));
    let named = named.find(|found| !found.is_empty());
    let fractions = passing(&|column| column.kind == Kind::Fractions || column.is_flawed_score);
    let titles = |columns: &[usize]| {
        let titles: Vec<_> = columns.iter().take(8).map(|&at| table.title(at)).collect();
        titles.join(" or ")
    };
    let column = match (named.as_deref(), &fractions[..], scores) {
        (Some(&[column]), ..) | (None, &[column], _) | (None, [], &[column]) => column,
        (None, [], []) => {
            let flag = threshold.flag();
            let cause = format!("{flag} needs a column of scores, and none holds numbers");
            return Err(ReadError::new(cause).advise(ADVICE));
        }
        (Some(several), ..) | (None, _, several) => {
            let cause = format!("the score could be column {}", titles(several));
            return Err(ReadError::new(cause).advise(ADVICE));
        }
    };
    // A name such as "score" or "distance" says little beside another of its like.
    let rivals = match named {
        Some(_) if table[column].name.is(names[0]) => Vec::new(),
        Some(_) => passing(&|other| names.iter().any(|list| other.name.is(list))),
        None => scores.to_vec(),
    };
    let rivals: Vec<_> = rivals.into_iter().filter(|&at| at != column).collect();
    if !rivals.is_empty() {
        let (title, others) = (table.title(column), titles(&rivals));
        notes.push(format!(
            "took column {title} as the score, but it could be column {others}; {ADVICE}"
        ));
    }
    Ok(column)
}

//! Tables whose columns would give a graph, but not the one that is meant.

use super::columns::{Columns, Kind};
use super::fields::SPACES;
use super::sample::{Row, Sample};
use crate::error::{ReadError, Result};
use crate::line::natural;
use crate::pace;

fn is_problem_line(row: &Row) -> bool {
    row.fields.len() == 4 && row.get(0) == b"p" && pace::WORDS.contains(&row.get(1))
}

pub fn may_hold_spaces(table: &Columns, separator: u8) -> bool {
    let texts = table.such_that(|column| column.kind == Kind::Text);
    separator == SPACES && !table.has_header() && texts.len() > 2
}

/// `Ava Lund Bex Orr` is one edge, but nothing shows where the first name ends.
pub fn refuse_spaced_names(table: &Columns, separator: u8, width: usize) -> Result<()> {
    let texts = table.such_that(|column| column.kind == Kind::Text);
    let is_spaced = match table.has_header() {
        true => texts.len() > 2 && width > table.titles.len(),
        false => (2..=3).any(|words| {
            let is_shared = |at: usize| table.link([at, at + words]).holds();
            let leading = texts
                .iter()
                .enumerate()
                .take_while(|(at, text)| at == *text);
            let has_relation = (0..2 * words).any(|at| at < width && table[at].is_constant());
            leading.count() >= 2 * words && (!has_relation || (0..words).all(is_shared))
        }),
    };
    match table
        .body
        .first()
        .filter(|_| is_spaced && separator == SPACES)
    {
        Some(row) => Err(ReadError::at(
            row.line,
            "the names seem to hold spaces, so their ends are not clear; put them in double \
             quotes or separate them by tabs, or name the two columns, as --columns 1,2",
        )),
        None => Ok(()),
    }
}

/// A matrix with a flaw would give a graph on the vertices 0 and 1.
pub fn refuse_cells_as_ends(table: &Columns, ends: [usize; 2]) -> Result<()> {
    let holds_bits = |&at: &usize| {
        let is_bit = |row: &&Row| matches!(row.get(at), b"0" | b"1" | b"0.0" | b"1.0");
        2 * table.body.iter().filter(is_bit).count() > table.body.len()
    };
    // A sorted list may begin with the edges of those two.
    let is_sorted = |at: usize| table[at].kind == Kind::Integers && table[at].is_ascending;
    let is_cells = |at: &usize| holds_bits(at) && !is_sorted(*at);
    let are_cells = ends.iter().any(is_cells) || ends.iter().all(holds_bits);
    let is_wide = || (0..table.profiles.len()).filter(holds_bits).count() > 3;
    match table.body {
        [first, _, _, ..] if are_cells && is_wide() => Err(ReadError::at(
            first.line,
            "this looks like a matrix, but its cells must be numbers and any names must come \
             first; if two columns hold edges, name them, as --columns 1,2",
        )),
        _ => Ok(()),
    }
}

pub fn refuse_other_shapes(table: &Columns, sample: &Sample) -> Result<()> {
    let body = table.body;
    let Some(first) = body.first() else {
        return Ok(());
    };
    let opens = |row: &Row| matches!(row.get(0), [b'(' | b'[', .., last] if !b")]".contains(last));
    // networkx's multiline adjacency lists have a neighbour and its attributes on each line.
    let has_attributes = |row: &Row| matches!(row.get(1), [b'{', b'}' | b'\'', ..]);
    let has_list = |row: &Row| {
        let is_marked = row.get(1).iter().any(|byte| b",;| ".contains(byte));
        let is_bracketed = row.get(1).starts_with(b"[") && !row.get(0).starts_with(b"[");
        is_marked && (table[1].name.is_list() || is_bracketed)
    };
    let is_list = |row: &&Row| {
        row.fields.len() != first.fields.len()
            && row.fields.len().max(first.fields.len()) > 3
            && (0..row.fields.len()).all(|column| natural(row.get(column)).is_some())
    };
    let (line, cause) = if let Some(row) = sample.rows.iter().find(|row| is_problem_line(row)) {
        (
            row.line,
            "this is a PACE or DIMACS header, but a line above it is not a comment",
        )
    } else if body.iter().all(opens) {
        (
            first.line,
            "the edges are in brackets, which would become part of the names; remove them",
        )
    } else if body.iter().any(has_attributes) || body.iter().any(has_list) {
        (
            first.line,
            "this looks like a list of neighbours for each vertex, in a form that is not read",
        )
    } else if let Some(row) = body.iter().find(is_list) {
        (
            row.line,
            "the rows differ in length; if they are lists of neighbours, pass --format adjlist",
        )
    } else {
        return Ok(());
    };
    Err(ReadError::at(line, cause)
        .advise("to read the first two columns as they are, pass --format edgelist"))
}

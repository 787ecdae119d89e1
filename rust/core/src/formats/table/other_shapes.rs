//! Tables whose first two columns would give a graph, but not the one that is meant.

use super::header;
use super::sample::{Row, Sample};
use crate::formats::error::{ReadError, Result, quote};
use crate::formats::line::{natural, number};
use crate::formats::pace;

pub fn refuse_measures(header: &Row, columns: [usize; 2], width: usize) -> Result<()> {
    let names = columns.map(|column| header.get(column));
    match names.into_iter().find(|name| header::is_measure(name)) {
        Some(name) if header.fields.len() == width => Err(ReadError::at(
            header.line,
            format!(
                "the column {} seems to hold no vertices; if it does, pass --columns 1,2",
                quote(name)
            ),
        )),
        _ => Ok(()),
    }
}

fn is_problem_line(row: &Row) -> bool {
    row.fields.len() == 4 && row.get(0) == b"p" && pace::WORDS.contains(&row.get(1))
}

pub fn refuse_other_shapes(body: &[Row], [u, v]: [usize; 2], sample: &Sample) -> Result<()> {
    let Some(first) = body.first() else {
        return Ok(());
    };
    let is_arrow =
        |row: &Row| !row.get(v).is_empty() && row.get(v).iter().all(|byte| b"-<>=:".contains(byte));
    let opens = |row: &Row| matches!(row.get(u), [b'(' | b'[', .., last] if !b")]".contains(last));
    let is_key = |row: &Row| row.get(u).ends_with(b":");
    // networkx's multiline adjacency lists have a neighbour and its attributes on each line.
    let has_attributes = |row: &Row| matches!(row.get(v), [b'{', b'}' | b'\'', ..]);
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
    } else if is_matrix(body, sample.whole) {
        (
            first.line,
            "this looks like an adjacency matrix, which is read only in Matrix Market format",
        )
    } else if body.iter().all(is_arrow) {
        (
            first.line,
            "the second column holds no vertices; to skip it, pass --columns 1,3",
        )
    } else if body.iter().all(opens) {
        (
            first.line,
            "the edges are in brackets, which would become part of the names; remove them",
        )
    } else if body.iter().all(is_key) || body.iter().any(has_attributes) {
        (
            first.line,
            "this looks like a list of neighbours for each vertex, not one edge a line",
        )
    } else if let Some(row) = body.iter().find(is_list) {
        (
            row.line,
            "the rows differ in length, like lists of neighbours, not one edge a line",
        )
    } else {
        return Ok(());
    };
    Err(ReadError::at(line, cause)
        .advise("to read the first two columns as they are, pass --format edgelist"))
}

/// Whether the rows are a square of numbers, perhaps after a column of names, that are all 0 or 1
/// or have only zeros on the diagonal.
fn is_matrix(body: &[Row], whole: bool) -> bool {
    let width = body[0].fields.len();
    [0, 1].into_iter().any(|names| {
        let size = width.saturating_sub(names);
        let square = if whole {
            body.len() == size && size >= 3
        } else {
            body.len() <= size
        };
        let value = |row: &Row, column: usize| number(row.get(names + column));
        let is_bit = |row| (0..size).all(|column| matches!(value(row, column), Some(0.0 | 1.0)));
        let is_hollow = |(index, row)| value(row, index) == Some(0.0);
        square && (body.iter().all(is_bit) || body.iter().enumerate().all(is_hollow))
    })
}

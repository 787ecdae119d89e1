//! A lower triangle of bare numbers, as PLINK writes it. Whether each row ends on the diagonal
//! shows only in the file's name, in the number of its items, or in last cells that are all equal.

use super::fields::Fields;
use super::grid::{begin_with_cells, cell, is_cell};
use super::sample::{Row, Sample, is_marked};
use super::sheet::{MAX_SIDE, Sheet, numbers};
use crate::error::{ReadError, Result};
use crate::line::{Line, natural};
use crate::text::Text;
use crate::{Options, Parsed};
use rustc_hash::FxHashSet;

/// Rows of one, two, three numbers and so on, which do not begin with vertices of their own.
pub fn matches(sample: &Sample, options: &Options) -> bool {
    let rows = &sample.rows;
    let fits = |(row, width): (&Row, usize)| row.used() == width;
    if rows.is_empty() || !rows.iter().zip(1..).all(fits) {
        return false;
    } else if options.matrix.is_some() {
        return begin_with_cells(rows);
    } else if !rows
        .iter()
        .flat_map(|row| &row.fields)
        .all(|field| is_cell(field))
    {
        return false;
    }
    let heads: FxHashSet<_> = rows.iter().filter_map(|row| natural(row.get(0))).collect();
    let has_fractions = rows.iter().any(|row| row.is_fraction(0));
    match options.threshold {
        Some(_) => rows.len() > 1 || has_fractions,
        None => rows.len() > 2 && heads.len() < rows.len(),
    }
}

pub fn read(mut text: Text, separator: u8, options: &Options) -> Result<Parsed> {
    let mut sheet = Sheet::new(options, false)?;
    // Row i is taken as that of vertex i + 1, and its last cell waits for the end of the file.
    let mut last_cells: Vec<(u64, Vec<u8>)> = Vec::new();
    text.for_each_line(|line| {
        let (mut fields, row) = (Fields::new(line.raw, separator), last_cells.len());
        if is_marked(line) || fields.clone().all(|field| field.is_empty()) {
            return Ok(row);
        }
        for (column, field) in fields.by_ref().take(row).enumerate() {
            sheet.add(line, [row + 1, column], Some(&field))?;
        }
        match fields.next() {
            Some(last) if row < MAX_SIDE && fields.all(|field| field.is_empty()) => {
                last_cells.push((line.number, last.into_owned()));
                Ok(row + 1)
            }
            _ => Err(line.error(format!(
                "this row of a triangle must have {} cells",
                row + 1
            ))),
        }
    })?;
    let rows = last_cells.len();
    let has_diagonal = has_diagonal(&last_cells, options)?;
    for (at, (line, field)) in last_cells.iter().enumerate() {
        let row = at + usize::from(!has_diagonal);
        sheet.add(Line::new(*line, b""), [row, at], Some(field))?;
    }
    sheet.close(&[])?;
    let columns = sheet.vertices(1, &numbers(0, rows + usize::from(!has_diagonal)))?;
    let mut row_ids = columns.clone();
    if has_diagonal {
        row_ids.insert(0, 0);
    }
    let with = if has_diagonal { "with" } else { "without" };
    let remark = format!("read a triangle of a matrix, {with} its diagonal");
    sheet.found.remarks.push(remark);
    Ok(Parsed {
        is_unnamed: true,
        ..sheet.finish(&row_ids, &columns, text.watch)?
    })
}

fn has_diagonal(last_cells: &[(u64, Vec<u8>)], options: &Options) -> Result<bool> {
    let rows = last_cells.len();
    let by_name = options.matrix.map(|known| known.has_diagonal);
    let by_count = options.items.filter(|&n| n == rows || n == rows + 1);
    let first = last_cells.first().and_then(|(_, field)| cell(field));
    let is_even = rows > 2 && last_cells.iter().all(|(_, field)| cell(field) == first);
    match (by_name, by_count.map(|n| n == rows)) {
        // PLINK 1 writes some triangles either way. A file that lost its last row must not pass.
        (Some(false), Some(true)) => Ok(is_even),
        (Some(has_diagonal), _) | (None, Some(has_diagonal)) => Ok(has_diagonal),
        (None, None) if is_even => Ok(true),
        (None, None) => Err(ReadError::at(
            last_cells.first().map_or(1, |(line, _)| *line),
            format!(
                "this is one triangle of a matrix, of {rows} items if it has its diagonal, and \
                 else of one more; list them with --vertices"
            ),
        )),
    }
}

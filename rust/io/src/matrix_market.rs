//! Matrix Market: a banner, `rows columns entries`, then `i j [value]` for each entry.

use std::cell::Cell;

use super::edges::{DIAGONAL_IGNORED, Edges, Numbered, WEIGHTS_IGNORED, admit, truncated};
use super::error::{ReadError, Result};
use super::line::{Line, number};
use super::scan::Shape;
use super::scores::Scores;
use super::text::Text;
use super::{Labels, Options, Parsed, Sense, table};

const COMMENTS: &[u8] = b"%#";

pub struct Banner {
    /// Every value is listed, column by column.
    dense: bool,
    /// For a symmetric matrix, how far below the diagonal each dense column starts.
    triangle: Option<u32>,
}

impl Banner {
    pub fn parse(line: Line) -> Option<Self> {
        let text = String::from_utf8_lossy(line.text().strip_prefix(b"%")?).to_lowercase();
        let rest = text
            .trim_start_matches(['%', ' '])
            .strip_prefix("matrixmarket")?;
        let has = |word| rest.split_whitespace().any(|found| found == word);
        let symmetric = (has("symmetric") || has("hermitian")).then_some(0);
        (has("matrix") || has("coordinate")).then(|| Self {
            dense: has("array"),
            triangle: symmetric.or(has("skew-symmetric").then_some(1)),
        })
    }
}

pub fn read(mut text: Text, options: &Options) -> Result<Parsed> {
    let is_data = |line: Line| line.has_data(COMMENTS);
    let first = text.skip_to(|line| is_data(line) || Banner::parse(line).is_some())?;
    let banner = first.and_then(Banner::parse);
    // Some collections put the size line in a comment.
    let commented = Cell::new(None);
    let line = text.skip_to(|line| {
        let comment = line
            .text()
            .strip_prefix(b"%")
            .map(|rest| Line::new(0, rest));
        if let Some(&[rows, columns, entries]) = comment.and_then(Line::counts).as_deref() {
            commented.set(Some((line.number, [rows, columns, entries])));
        }
        is_data(line)
    })?;
    let line =
        line.ok_or_else(|| ReadError::new("the size line is missing: the file is truncated"))?;
    let (dense, first_line) = (banner.as_ref().filter(|banner| banner.dense), line.number);
    let (size_line, [rows, columns, entries]) = match (line.counts().as_deref(), dense) {
        (Some(&[rows, columns]), Some(_)) => (first_line, [rows, columns, 0]),
        (Some(&[rows, columns, entries]), None) => (first_line, [rows, columns, entries]),
        _ if banner.is_none() => return Ok(table::read(text, options)?.1),
        _ => commented.get().filter(|_| dense.is_none()).ok_or_else(|| {
            line.expected("the size line 'ROWS COLUMNS ENTRIES'")
                .advise("if there is none, pass --format edgelist")
        })?,
    };
    let square = rows == columns;
    let vertices = if square {
        rows
    } else {
        rows.saturating_add(columns)
    };
    let vertices = admit(Some(size_line), vertices, entries)?;
    let counts = [rows as u32, columns as u32];
    text.skip_to(|line| line.number > size_line)?;

    options.refuse_conditions()?;
    let mut judge = options.threshold.map(|_| Judge {
        scores: Scores::new(options, Sense::Unknown),
        is_square: square,
        is_skew: banner
            .as_ref()
            .is_some_and(|banner| banner.triangle == Some(1)),
    });
    let mut edges = match dense {
        Some(banner) => read_dense(&mut text, counts, banner.triangle, judge.as_mut())?,
        None => read_entries(&mut text, counts, size_line, entries, judge.as_mut())?,
    };
    let mut notes = Vec::from_iter(
        (edges.extra && options.threshold.is_none()).then(|| WEIGHTS_IGNORED.into()),
    );
    if !square {
        edges
            .pairs
            .iter_mut()
            .for_each(|[_, column]| *column += counts[0]);
        notes.push(format!(
            "read the {rows} by {columns} matrix as a bipartite graph: \
             row i is vertex i, and column j is vertex {rows} + j"
        ));
    }
    let mut parsed = edges.build(vertices as usize, Labels::From(1), text.watch)?;
    if !std::mem::take(&mut parsed.loops).is_empty() {
        notes.push(DIAGONAL_IGNORED.into());
    }
    if let Some(judge) = judge {
        judge.scores.report(&mut notes, &mut parsed.remarks);
    }
    Ok(Parsed {
        notes,
        is_unnamed: square,
        ..parsed
    })
}

/// Holds the entries to a threshold.
struct Judge {
    scores: Scores,
    is_square: bool,
    /// Whether each entry also stands for its negative, across the diagonal.
    is_skew: bool,
}

impl Judge {
    fn admits(&mut self, line: Line, [row, column]: [u32; 2], word: &[u8]) -> Result<bool> {
        let scores = &mut self.scores;
        Ok(match scores.parse(line, word, "the entry")? {
            None => false,
            Some(value) if row == column && self.is_square => {
                scores.add_diagonal(value);
                false
            }
            Some(value) => scores.admits(value) | (self.is_skew && scores.admits(-value)),
        })
    }
}

fn read_entries(
    text: &mut Text,
    counts: [u32; 2],
    size_line: u64,
    entries: u64,
    judge: Option<&mut Judge>,
) -> Result<Edges> {
    let body = Numbered {
        shape: Shape::BARE,
        counts,
        allows_extra: true,
    };
    let edges = match judge {
        Some(judge) => read_scored(text, counts, entries, judge)?,
        None => body.read(text, |line, edges| match line.has_data(COMMENTS) {
            true => body.parse(line, 0, edges),
            false => Ok(()),
        })?,
    };
    match edges.listed {
        listed if listed < entries => Err(truncated(size_line, entries, listed)),
        listed if listed > entries => Err(ReadError::at(
            size_line,
            format!(
                "the size line promises {entries} entries and the file has {listed}; \
                 if it is an edge itself, pass --format edgelist"
            ),
        )),
        _ => Ok(edges),
    }
}

fn read_scored(
    text: &mut Text,
    counts: [u32; 2],
    entries: u64,
    judge: &mut Judge,
) -> Result<Edges> {
    let mut edges = Edges::default();
    text.for_each_line(|line| {
        match line.words().take(4).collect::<Vec<_>>()[..] {
            _ if !line.has_data(COMMENTS) => {}
            [row, column, value] => {
                let cell = [
                    line.vertex(row, counts[0])?,
                    line.vertex(column, counts[1])?,
                ];
                match judge.admits(line, cell, value)? {
                    true => edges.push(cell)?,
                    false => edges.listed += 1,
                }
            }
            _ => return Err(line.expected("an entry with a real value as its score")),
        }
        Ok(edges.listed.min(entries) as usize)
    })?;
    Ok(edges)
}

fn read_dense(
    text: &mut Text,
    [rows, columns]: [u32; 2],
    triangle: Option<u32>,
    mut judge: Option<&mut Judge>,
) -> Result<Edges> {
    let first_row = |column| triangle.map_or(0, |gap| column + gap);
    let column_cells = |column| (first_row(column)..rows).map(move |row| [row, column]);
    let mut cells = (0..columns).flat_map(column_cells);
    let mut edges = Edges::default();
    let mut values = 0;
    text.for_each_line(|line| {
        if !line.has_data(COMMENTS) {
            return Ok(values);
        }
        let cell = cells
            .next()
            .ok_or_else(|| line.error("more values than the matrix has cells"))?;
        let words: Vec<_> = line.words().take(3).collect();
        let is_edge = match (&mut judge, &words[..]) {
            (Some(judge), [word]) => judge.admits(line, cell, word)?,
            (Some(_), _) => return Err(line.expected("a real value as the score")),
            (None, _) => {
                let parts: Option<Vec<_>> = words.into_iter().map(number).collect();
                let parts = parts.filter(|parts| parts.len() <= 2);
                let parts = parts.ok_or_else(|| line.expected("one value of the matrix"))?;
                let is_edge = parts.iter().any(|&part| part != 0.0);
                edges.extra |= is_edge && parts != [1.0];
                is_edge
            }
        };
        if is_edge {
            edges.push(cell)?;
        }
        values += 1;
        Ok(values)
    })?;
    match cells.next() {
        Some(_) => Err(ReadError::new(
            "the matrix lacks values: the file is truncated",
        )),
        None => Ok(edges),
    }
}

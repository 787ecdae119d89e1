//! Tells a matrix from a table of pairs, and finds the names of its rows and columns.

use rustc_hash::FxHashSet;

use super::header::{MAX_TITLE_ROWS, are_numbered, counts_up, named_ends};
use super::sample::{Row, Sample};
use super::vocabulary::is_missing;
use crate::error::{ReadError, Result};
use crate::line::natural;
use crate::scores::real;
use crate::{Format, Options};

#[derive(Clone, Copy)]
pub struct Grid {
    /// The line of the header, or else of the first row.
    pub first_line: u64,
    /// If there is a header, how many of its fields come before the first column's name.
    pub header: Option<usize>,
    pub row_names: bool,
    /// Whether the rows and the columns have the same names, perhaps in another order.
    pub by_name: bool,
    pub bipartite: bool,
    /// The most cells that a row of the sample has.
    pub widest: usize,
}

/// The cells of the sample under one guess at which rows and columns are names.
struct Cells<'a> {
    grid: Grid,
    header: Option<&'a Row<'a>>,
    rows: &'a [Row<'a>],
    columns: usize,
    whole: bool,
}

impl<'a> Cells<'a> {
    fn new(rows: &'a [Row<'a>], has_header: bool, row_names: bool, whole: bool) -> Option<Self> {
        let (first, skip) = (rows.first()?, usize::from(row_names));
        let (header, body) = match has_header {
            true => (Some(first), &rows[1..]),
            false => (None, rows),
        };
        // Spreadsheets leave empty columns on the right.
        let used = |row: &Row| Some(row.used()).filter(|&used| used > 0);
        let widest = body.iter().filter_map(used).max()?;
        // R writes no corner.
        let corner = skip * usize::from(header.and_then(used).is_none_or(|used| used >= widest));
        let columns = match header {
            Some(header) => used(header)? - corner,
            None => widest - skip,
        };
        let cells = || body.iter().flat_map(|row| row.fields.iter().skip(skip));
        let is_named = |row: &Row| !row.get(0).is_empty();
        let names: FxHashSet<_> = body.iter().map(|row| row.get(0)).collect();
        let titles: FxHashSet<_> = header
            .iter()
            .flat_map(|header| (0..columns).map(|at| header.get(corner + at)))
            .collect();
        let by_name = row_names && names.is_subset(&titles);
        // Where rows and columns have the same names, bad cells do not make it another table.
        let is_mostly_cells = || {
            let is_square = by_name && columns > 2 && body.len() > 2;
            is_square && 2 * cells().filter(|field| is_cell(field)).count() > cells().count()
        };
        let fits = columns > 0
            && (skip + 1..=columns + skip).contains(&widest)
            && (cells().all(|field| is_cell(field) || is_adorned(field)) || is_mostly_cells())
            && (!row_names || (names.len() == body.len() && body.iter().all(is_named)))
            && (!has_header || (titles.len() == columns && !titles.contains(&b""[..])));
        fits.then(|| Self {
            grid: Grid {
                first_line: first.line,
                header: header.map(|_| corner),
                row_names,
                by_name,
                bipartite: false,
                widest: widest - skip,
            },
            header,
            rows: body,
            columns,
            whole,
        })
    }

    fn at(&self, row: usize, column: usize) -> Option<f64> {
        cell(self.rows[row].get(column + usize::from(self.grid.row_names)))
    }

    fn values(&self) -> impl Iterator<Item = f64> {
        let skip = usize::from(self.grid.row_names);
        let fields = self.rows.iter().flat_map(move |row| &row.fields[skip..]);
        fields.filter_map(|field| cell(field))
    }

    fn are_bits(&self) -> bool {
        self.values().all(|x| x == 0.0 || x == 1.0) && self.values().next().is_some()
    }

    fn is_square(&self) -> bool {
        self.rows.len() == self.columns || (!self.whole && self.rows.len() < self.columns)
    }

    /// The side of the square in the top left corner.
    fn side(&self) -> usize {
        self.rows.len().min(self.columns)
    }

    fn is_symmetric(&self) -> bool {
        let agree = |i, j| match (self.at(i, j), self.at(j, i)) {
            (Some(a), Some(b)) => a == b || (a - b).abs() <= 1e-6 * a.abs().max(1.0),
            _ => true,
        };
        (0..self.side()).all(|i| (0..i).all(|j| agree(i, j)))
    }

    /// Whether one half has only zeros, and the other has fractions, as PLINK's `square0`.
    fn has_zero_half(&self) -> bool {
        let half = |mirrored: bool| {
            let pairs = (0..self.side()).flat_map(|i| (0..i).map(move |j| (i, j)));
            pairs.filter_map(move |(i, j)| {
                if mirrored {
                    self.at(j, i)
                } else {
                    self.at(i, j)
                }
            })
        };
        [false, true]
            .into_iter()
            .any(|side| half(side).all(|x| x == 0.0) && half(!side).any(|x| x.fract() != 0.0))
    }

    fn is_hollow(&self) -> bool {
        (0..self.side()).all(|i| self.at(i, i).is_none_or(|x| x == 0.0))
    }

    /// Whether the values alone show an adjacency matrix, and not a few weighted edges.
    fn looks_adjacent(&self) -> bool {
        let is_even = (0..self.side()).all(|i| self.at(i, i) == self.at(0, 0));
        let has_fractions =
            (0..self.side()).any(|i| self.at(i, 0).is_some_and(|x| x.fract() != 0.0));
        let is_large = self.columns > 3;
        self.is_square()
            && self.columns > 2
            && (self.are_bits()
                || (self.is_symmetric()
                    && (self.is_hollow() || has_fractions || (is_even && is_large)))
                || (self.is_hollow() && is_large)
                || (self.has_zero_half() && (has_fractions || is_large)))
    }

    fn has_word_names(&self) -> bool {
        self.grid.row_names && self.rows.iter().any(|row| !row.is_number(0))
    }

    fn has_blank_corner(&self) -> bool {
        let is_blank = |header: &Row| self.grid.header == Some(0) || header.get(0).is_empty();
        self.header.is_some_and(is_blank)
    }

    /// Whether the columns are 0, 1, 2 or V1, V2, V3, as programs call those without names.
    fn has_default_titles(&self) -> bool {
        let title = |at| Some(self.header?.get(at + self.grid.header?));
        let counts_from = |first: u64| {
            (0..self.columns).zip(first..).all(|(at, count)| {
                let digits =
                    title(at).map(|t| t.strip_prefix(b"V").or(t.strip_prefix(b"X")).unwrap_or(t));
                digits.and_then(natural) == Some(count)
            })
        };
        counts_from(0) || counts_from(1)
    }

    fn as_bipartite(&self) -> Grid {
        Grid {
            bipartite: true,
            by_name: false,
            ..self.grid
        }
    }

    fn refuse(&self, cause: &str) -> Result<Option<Grid>> {
        Err(ReadError::at(self.grid.first_line, cause))
    }
}

/// The value of a cell, with truth values as R and pandas write them.
pub fn cell(field: &[u8]) -> Option<f64> {
    match field {
        b"0" | b"False" | b"FALSE" | b"false" => Some(0.0),
        b"1" | b"True" | b"TRUE" | b"true" => Some(1.0),
        _ => real(field),
    }
}

/// Whether a field has a value, or is a gap.
pub fn is_cell(field: &[u8]) -> bool {
    field.is_empty() || cell(field).is_some() || is_missing(field)
}

/// Whether the first row, and most others, begin with a value and not with a name.
pub fn begin_with_cells(rows: &[Row]) -> bool {
    let begins = |row: &&Row| !row.get(0).is_empty() && is_cell(row.get(0));
    let has_digit = |row: &Row| row.get(0).iter().any(u8::is_ascii_digit);
    let opens = rows
        .first()
        .is_some_and(|row| begins(&row) || has_digit(row));
    opens && 3 * rows.iter().filter(begins).count() >= rows.len()
}

/// A number with a mark of significance, of a limit or of a unit. The reader will name it.
fn is_adorned(field: &[u8]) -> bool {
    let is_mark = |byte: &&u8| b"*%<> ".contains(byte) || !byte.is_ascii();
    let rest = &field[field.iter().take_while(is_mark).count()..];
    real(&rest[..rest.len() - rest.iter().rev().take_while(is_mark).count()]).is_some()
}

pub fn find(sample: &Sample, options: &Options) -> Result<Option<Grid>> {
    let is_title = |row: &&Row| row.filled() < 2 && row.get(1).is_empty() && !row.get(0).is_empty();
    let titles = sample.rows.iter().take(MAX_TITLE_ROWS).take_while(is_title);
    let rows = &sample.rows[titles.count()..];
    let guess = |has_header, row_names| {
        let is_allowed = options.header.is_none_or(|header| header == has_header);
        Cells::new(rows, has_header, row_names, sample.whole).filter(|_| is_allowed)
    };
    let guesses = [(true, true), (false, false), (true, false), (false, true)];
    let [labelled, bare, below_header, beside_names] = guesses.map(|(a, b)| guess(a, b));
    // The file's name has said that it is a matrix, so a bad cell is for the reader to name.
    if let Some(first) = rows.first().filter(|_| options.matrix.is_some())
        && let widest = rows.iter().map(Row::used).max().unwrap_or(0)
        && (rows.len() == widest || (!sample.whole && rows.len() < widest))
        && rows.iter().all(|row| row.fields.len() >= widest)
        && begin_with_cells(rows)
        && options.format != Some(Format::Incidence)
    {
        return Ok(Some(Grid {
            first_line: first.line,
            header: None,
            row_names: false,
            by_name: false,
            bipartite: false,
            widest,
        }));
    }
    let names_ends = rows.first().and_then(named_ends).is_some();
    let mut found = match &labelled {
        Some(cells) => judge_labelled(cells, names_ends, options),
        None => Ok(None),
    };
    if matches!(found, Ok(None)) && names_ends {
        // Two vertices may well be called gene1 and gene2.
        let is_matrix = |cells: &&Cells| {
            let is_mirrored = cells.looks_adjacent() && cells.is_symmetric();
            cells.side() > 3 && (cells.are_bits() || is_mirrored)
        };
        found = judge_unlabelled(below_header.iter().filter(is_matrix).collect());
    } else if matches!(found, Ok(None)) {
        let beside_names = beside_names.as_ref().filter(|cells| {
            cells.has_word_names() || (counts_up(rows) && cells.are_bits() && cells.is_hollow())
        });
        let below_header = below_header.as_ref().filter(|cells| {
            !cells.header.is_some_and(|header| header.is_number(0))
                || (cells.has_default_titles()
                    || (cells.are_bits() && bare.as_ref().is_none_or(|all| !all.are_bits())))
        });
        let unlabelled = [bare.as_ref(), below_header, beside_names];
        found = judge_unlabelled(unlabelled.into_iter().flatten().collect());
    }
    let bipartite = match options.format {
        Some(Format::Matrix) => false,
        Some(Format::Incidence) => true,
        _ => return found,
    };
    let is_word = |cells: &Cells| cells.header.is_some_and(|header| !header.is_number(1));
    let labelled = labelled.filter(|c| c.has_blank_corner() || (c.has_word_names() && is_word(c)));
    let first = [labelled, bare, below_header, beside_names]
        .into_iter()
        .flatten()
        .next();
    let Some(grid) = found.ok().flatten().or(first.map(|cells| cells.grid)) else {
        return Err(ReadError::new(
            "this is no matrix: its cells must be numbers, and any names must be distinct",
        ));
    };
    Ok(Some(Grid {
        bipartite,
        by_name: grid.by_name && !bipartite,
        ..grid
    }))
}

fn judge_labelled(cells: &Cells, names_ends: bool, options: &Options) -> Result<Option<Grid>> {
    let has_words = cells.has_word_names();
    let is_headed = cells.has_blank_corner() || cells.header.is_some_and(|h| !h.is_number(0));
    let is_plain = cells.are_bits() || cells.is_symmetric() || cells.is_hollow();
    // pandas writes two weighted edges between numbers just as it writes a small matrix.
    let is_table = cells.header.is_some_and(|header| are_numbered(header, 1)) && cells.columns < 4;
    if cells.grid.by_name && is_headed && cells.columns > 1 {
        let is_matrix =
            has_words || !is_table || (is_plain && cells.is_square() && cells.columns > 2);
        return Ok(is_matrix.then_some(cells.grid));
    }
    if !is_headed || cells.columns < 2 || (names_ends && !(has_words && cells.are_bits())) {
        return Ok(None);
    }
    let is_mirrored = cells.columns > 2 && cells.is_square() && cells.is_symmetric();
    if is_mirrored && cells.looks_adjacent() {
        return match cells.has_default_titles() || (!has_words && counts_up(cells.rows)) {
            true => Ok(Some(cells.grid)),
            false => cells.refuse(
                "the matrix is symmetric, but its rows and columns have different names; pass \
                 --format matrix if they are the same vertices, or --format incidence if not",
            ),
        };
    }
    let zeros = cells.values().filter(|&x| x == 0.0).count();
    let are_counts = cells.values().all(|x| x >= 0.0 && x.fract() == 0.0);
    let is_sparse = are_counts && 3 * zeros >= cells.values().count() && cells.columns > 2;
    let is_sheet = has_words && cells.has_blank_corner();
    let is_binary =
        cells.are_bits() && (has_words || cells.columns > 2) && cells.values().count() > 2;
    if is_binary || (is_sheet && (is_sparse || (options.threshold.is_some() && cells.columns > 3)))
    {
        Ok(Some(cells.as_bipartite()))
    } else if (is_sheet && cells.columns > 2) || (has_words && is_sparse && cells.columns > 3) {
        cells.refuse(
            "this looks like a table of measurements; pass --format incidence to join each row to \
             the columns where it is not 0, or name two columns that hold edges, as --columns 2,3",
        )
    } else {
        Ok(None)
    }
}

fn judge_unlabelled(guesses: Vec<&Cells>) -> Result<Option<Grid>> {
    if let Some(cells) = guesses.iter().find(|cells| cells.looks_adjacent()) {
        return Ok(Some(cells.grid));
    }
    for cells in guesses.into_iter().filter(|cells| cells.columns > 2) {
        let rows = cells.rows.len();
        let is_cut = rows > 2 && rows < cells.columns && cells.is_symmetric() && cells.is_hollow();
        if is_cut || (cells.is_square() && cells.is_hollow()) {
            return cells.refuse(if is_cut {
                "this looks like an adjacency matrix that lacks rows, so it may be truncated; if \
                 its rows and columns are different vertices, pass --format incidence"
            } else {
                "this could be a matrix or a list of edges; pass --format matrix or --format edgelist"
            });
        }
        let is_full = cells.values().count() == rows * cells.columns;
        if cells.are_bits() && is_full && rows > 1 && (cells.columns > 3 || rows > 3) {
            return Ok(Some(cells.as_bipartite()));
        }
    }
    Ok(None)
}

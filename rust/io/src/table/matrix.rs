//! Adjacency and incidence matrices, with a cell for every row and column.

use rustc_hash::{FxHashMap, FxHashSet};

use super::collector::{Collector, note_if_complete};
use super::fields::Fields;
use super::grid::{Grid, cell};
use super::sample::{could_be_row, is_marked};
use super::vocabulary::is_missing;
use crate::edges::{DIAGONAL_IGNORED, WEIGHTS_IGNORED, grow};
use crate::error::{ReadError, Result, quote};
use crate::line::{Line, natural};
use crate::options::Threshold;
use crate::text::Text;
use crate::{Options, Parsed};

/// More rows or columns would take gigabytes to name.
const MAX_SIDE: usize = 1 << 22;

struct Matrix {
    grid: Grid,
    separator: u8,
    threshold: Option<Threshold>,
    titles: Vec<Vec<u8>>,
    column_named: FxHashMap<Vec<u8>, usize>,
    row_names: Vec<Vec<u8>>,
    rows_seen: FxHashSet<Vec<u8>>,
    rows: usize,
    columns: usize,
    /// Its edges are a row and a column, until the end.
    found: Collector,
    /// Below and above the diagonal, the cells that have a value and the first that has none.
    filled: [usize; 2],
    first_gap: [Option<(u64, usize)>; 2],
    /// Whether some gap is more than an empty field.
    has_marked_gap: bool,
    has_zero: bool,
    has_diagonal: bool,
}

pub fn read(mut text: Text, grid: Grid, separator: u8, options: &Options) -> Result<Parsed> {
    let mut matrix = Matrix {
        grid,
        separator,
        threshold: options.threshold,
        titles: Vec::new(),
        column_named: FxHashMap::default(),
        row_names: Vec::new(),
        rows_seen: FxHashSet::default(),
        rows: 0,
        columns: 0,
        found: Collector::default(),
        filled: [0; 2],
        first_gap: [None; 2],
        has_marked_gap: false,
        has_zero: false,
        has_diagonal: false,
    };
    text.for_each_line(|line| {
        let is_comment = is_marked(line) && !(grid.row_names && could_be_row(line));
        let is_empty = || Fields::new(line.raw, separator).all(|field| field.is_empty());
        match grid.header {
            _ if line.number < grid.first_line || is_comment || is_empty() => {}
            Some(corner) if line.number == grid.first_line => matrix.read_header(line, corner)?,
            _ => matrix.read_row(line)?,
        }
        Ok(matrix.rows)
    })?;
    matrix.check_shape()?;
    matrix.name_vertices()?;
    let has_weights = matrix.found.edges.extra;
    let mut parsed = matrix.found.finish(text.watch)?;
    if let Some(threshold) = options.threshold {
        let test = threshold.describe("the cell");
        parsed.remarks.push(format!("took an edge where {test}"));
    } else if has_weights && !note_if_complete(&mut parsed) {
        parsed.notes.push(format!(
            "{WEIGHTS_IGNORED}, and took every cell but 0 as one; to keep only those above a \
             value, pass --threshold"
        ));
    }
    Ok(parsed)
}

impl Matrix {
    fn read_header(&mut self, line: Line, corner: usize) -> Result<()> {
        let titles = Fields::new(line.raw, self.separator).skip(corner);
        for title in titles.take_while(|title| !title.is_empty()).take(MAX_SIDE) {
            if self
                .column_named
                .insert(title.to_vec(), self.columns)
                .is_some()
            {
                return Err(line.error(format!("two columns are called {}", quote(&title))));
            }
            self.titles.push(title.into_owned());
            self.columns += 1;
        }
        Ok(())
    }

    fn read_row(&mut self, line: Line) -> Result<()> {
        let mut fields = Fields::new(line.raw, self.separator);
        let mut row = self.rows;
        if self.grid.row_names {
            let name = fields.next().filter(|name| !name.is_empty());
            let name = name.ok_or_else(|| line.expected("the name of the row"))?;
            if self.grid.by_name {
                let unknown = || line.error(format!("no column is called {}", quote(&name)));
                row = *self.column_named.get(&name[..]).ok_or_else(unknown)?;
            }
            if !self.rows_seen.insert(name.to_vec()) {
                return Err(line.error(format!("two rows are called {}", quote(&name))));
            }
            grow(&mut self.row_names, 1)?;
            self.row_names.push(name.into_owned());
        }
        if self.rows == 0 && self.grid.header.is_none() {
            let filled = fields.clone().enumerate().filter(|(_, f)| !f.is_empty());
            let last = filled.last().map_or(0, |(at, _)| at + 1);
            self.columns = last.min(MAX_SIDE);
        }
        for column in 0..self.columns {
            let field = fields.next();
            let value = field.as_deref().and_then(cell);
            let side = usize::from(column > row);
            match (value, field) {
                (None, Some(field)) if !field.is_empty() && !is_missing(&field) => {
                    return Err(line.error(format!("the cell {} is no number", quote(&field))));
                }
                _ if column == row && !self.grid.bipartite => {
                    self.has_diagonal |= value.is_some_and(|x| x != 0.0);
                }
                (Some(value), _) => self.add([row, column], value)?,
                (None, field) => {
                    self.has_marked_gap |= field.is_none_or(|field| !field.is_empty());
                    self.first_gap[side].get_or_insert((line.number, column));
                }
            }
        }
        if fields.any(|field| !field.is_empty()) || fields.is_open {
            let columns = self.columns;
            return Err(line.error(format!(
                "this row does not fit a matrix of {columns} columns"
            )));
        }
        self.rows += 1;
        if self.rows > MAX_SIDE {
            return Err(line.error(format!("the matrix is over the limit of {MAX_SIDE} rows")));
        } else if self.rows > self.columns && !self.grid.bipartite {
            return Err(line
                .error("the matrix has more rows than columns")
                .advise(BIPARTITE));
        }
        Ok(())
    }

    fn add(&mut self, [row, column]: [usize; 2], value: f64) -> Result<()> {
        self.filled[usize::from(column > row)] += 1;
        self.has_zero |= value == 0.0;
        self.found.edges.extra |= value != 0.0 && value != 1.0;
        match self
            .threshold
            .map_or(value != 0.0, |limit| limit.admits(value))
        {
            true => self.found.edges.push([row as u32, column as u32]),
            false => Ok(()),
        }
    }

    fn check_shape(&mut self) -> Result<()> {
        let (rows, columns, bipartite) = (self.rows, self.columns, self.grid.bipartite);
        if rows < columns && !bipartite {
            let cause = format!("the matrix has {columns} columns and only {rows} rows");
            return Err(ReadError::new(cause + ", so it may be truncated").advise(BIPARTITE));
        }
        let is_triangle = |side: usize| self.filled[1 - side] == 0 && self.filled[side] > 0;
        let gap = match (0..2).find(|&side| !bipartite && is_triangle(side)) {
            Some(side) => self.first_gap[side],
            None => self.first_gap.into_iter().flatten().min(),
        };
        if let Some((line, column)) = gap {
            if self.has_marked_gap || self.has_zero || self.threshold.is_some() {
                let title = self.titles.get(column).map(|title| quote(title));
                let column = title.unwrap_or_else(|| (column + 1).to_string());
                let cause = format!("the value in column {column} of the matrix is missing");
                return Err(ReadError::at(line, cause));
            }
            self.found
                .notes
                .push("took the empty cells of the matrix as 0".into());
        }
        if self.has_diagonal && self.threshold.is_none() {
            self.found.remarks.push(DIAGONAL_IGNORED.into());
        }
        Ok(())
    }

    fn name_vertices(&mut self) -> Result<()> {
        let (mut titles, mut names) = (self.titles.clone(), std::mem::take(&mut self.row_names));
        let numbers = |first: usize, count: usize| -> Vec<_> {
            let all = first..first + count;
            all.map(|number| number.to_string().into_bytes()).collect()
        };
        let (rows, columns) = (self.rows, self.columns);
        if self.grid.bipartite {
            let mut note = format!("read the {rows} by {columns} matrix as a bipartite graph");
            if names.is_empty() && titles.is_empty() {
                titles = numbers(rows, columns);
                note += &format!(": row i is vertex i, and column j is vertex {rows} + j, from 0");
            } else if titles.is_empty() {
                titles = numbers(0, columns);
            }
            if names.is_empty() {
                names = numbers(0, rows);
            }
            let taken: FxHashSet<_> = titles.iter().collect();
            if names.iter().any(|name| taken.contains(name)) {
                for (side, all) in [(&b"row "[..], &mut names), (b"column ", &mut titles)] {
                    all.iter_mut()
                        .for_each(|name| *name = [side, name].concat());
                }
                note += ", with 'row' or 'column' before each name, since both sides have it";
            }
            self.found.notes.push(note);
        } else {
            let are_numbers = names.iter().all(|name| natural(name).is_some());
            if titles.is_empty() || !(self.grid.by_name || are_numbers) {
                titles = if names.is_empty() {
                    numbers(0, rows)
                } else {
                    names
                };
            }
            names = Vec::new();
            self.found.remarks.push("read an adjacency matrix".into());
        }
        let line = Line::new(self.grid.first_line, b"");
        let mut ids = |names: Vec<Vec<u8>>| -> Result<Vec<u32>> {
            let id = |name: Vec<u8>| {
                let id = self.found.vertex(line, &name)?;
                self.found.keep(id).map(|_| id)
            };
            names.into_iter().map(id).collect()
        };
        let (row_ids, column_ids) = (ids(names)?, ids(titles)?);
        let row_ids = if self.grid.bipartite {
            &row_ids
        } else {
            &column_ids
        };
        for pair in &mut self.found.edges.pairs {
            *pair = [row_ids[pair[0] as usize], column_ids[pair[1] as usize]];
        }
        Ok(())
    }
}

const BIPARTITE: &str = "if its rows and columns are different vertices, pass --format incidence";

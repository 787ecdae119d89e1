//! Adjacency and incidence matrices, with a cell for every row and column.

use rustc_hash::{FxHashMap, FxHashSet};

use super::fields::Fields;
use super::grid::Grid;
use super::sample::{could_be_row, is_marked};
use super::sheet::{MAX_SIDE, Sheet, numbers};
use crate::edges::grow;
use crate::error::{ReadError, Result, quote};
use crate::line::{Line, natural};
use crate::text::Text;
use crate::{Options, Parsed};
use starcrown_core::Watch;

struct Matrix {
    grid: Grid,
    separator: u8,
    titles: Vec<Vec<u8>>,
    column_named: FxHashMap<Vec<u8>, usize>,
    row_names: Vec<Vec<u8>>,
    rows_seen: FxHashSet<Vec<u8>>,
    rows: usize,
    columns: usize,
    sheet: Sheet,
}

pub fn read(mut text: Text, grid: Grid, separator: u8, options: &Options) -> Result<Parsed> {
    let mut matrix = Matrix {
        grid,
        separator,
        titles: Vec::new(),
        column_named: FxHashMap::default(),
        row_names: Vec::new(),
        rows_seen: FxHashSet::default(),
        rows: 0,
        columns: 0,
        sheet: Sheet::new(options, grid.bipartite)?,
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
    let (rows, columns) = (matrix.rows, matrix.columns);
    if rows < columns && !grid.bipartite {
        let cause = format!("the matrix has {columns} columns and only {rows} rows");
        return Err(ReadError::new(cause + ", so it may be truncated").advise(BIPARTITE));
    }
    matrix.sheet.close(&matrix.titles)?;
    let is_unnamed = grid.header.is_none() && !grid.row_names && !grid.bipartite;
    if is_unnamed && options.items.is_none() && matrix.sheet.may_lack_diagonal() {
        let note = "took the last cell of each row as the diagonal; if the triangle has none, \
                    list its items with --vertices";
        matrix.sheet.found.notes.push(note.into());
    }
    Ok(Parsed {
        is_unnamed,
        ..matrix.finish(text.watch)?
    })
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
            // The first row of a lower triangle ends in empty cells.
            let padded = if last < self.grid.widest {
                fields.clone().count()
            } else {
                0
            };
            self.columns = last.max(padded.min(self.grid.widest)).min(MAX_SIDE);
        }
        for column in 0..self.columns {
            self.sheet
                .add(line, [row, column], fields.next().as_deref())?;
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

    fn finish(mut self, watch: &Watch) -> Result<Parsed> {
        let (mut titles, mut names) = (self.titles, self.row_names);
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
            self.sheet.found.notes.push(note);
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
            self.sheet
                .found
                .remarks
                .push("read an adjacency matrix".into());
        }
        let row_ids = self.sheet.vertices(self.grid.first_line, &names)?;
        let column_ids = self.sheet.vertices(self.grid.first_line, &titles)?;
        let row_ids = if self.grid.bipartite {
            &row_ids
        } else {
            &column_ids
        };
        self.sheet.finish(row_ids, &column_ids, watch)
    }
}

const BIPARTITE: &str = "if its rows and columns are different vertices, pass --format incidence";

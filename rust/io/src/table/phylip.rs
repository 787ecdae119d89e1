//! A count, and then for each item its name and its row of a square or of one triangle. PHYLIP,
//! mash, fastANI and skani write these. In PHYLIP's own, a name takes ten columns and may hold
//! spaces, and a long row goes on in lines that begin with a space. A lower triangle needs no count.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::fields::{Field, Fields, SPACES, is_text};
use super::grid::{cell, is_cell};
use super::sample::{Row, Sample, is_marked};
use super::sheet::{MAX_SIDE, Sheet};
use crate::edges::grow;
use crate::error::{ReadError, Result, quote};
use crate::line::{Line, natural};
use crate::text::Text;
use crate::{Format, Options, Parsed};

const NAME_WIDTH: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Part {
    Lower { diagonal: bool },
    Upper { diagonal: bool },
    Square,
}

/// The smaller come first, since a spreadsheet pads them to a square.
const PARTS: [Part; 5] = [
    Part::Lower { diagonal: false },
    Part::Lower { diagonal: true },
    Part::Upper { diagonal: false },
    Part::Upper { diagonal: true },
    Part::Square,
];

#[derive(Clone, Copy)]
pub struct Phylip {
    /// The line of the count, or 0.
    count_line: u64,
    count: Option<usize>,
    part: Part,
    separator: u8,
    has_fixed_names: bool,
    /// Whether the first row has the names of all columns, as R prints distances.
    has_header: bool,
}

/// How far the rows have been read.
struct Cursor {
    layout: Phylip,
    rows: usize,
    /// The columns that the last row still lacks.
    left: Range<usize>,
}

impl Cursor {
    fn new(layout: Phylip) -> Self {
        let (rows, left) = (0, 0..0);
        Self { layout, rows, left }
    }

    fn is_done(&self) -> bool {
        self.layout.count.is_none_or(|count| count == self.rows) && self.left.is_empty()
    }

    fn columns(&self) -> Range<usize> {
        let (row, count) = (self.rows, self.layout.count.unwrap_or(MAX_SIDE));
        match self.layout.part {
            Part::Lower { diagonal } => 0..row + usize::from(diagonal),
            Part::Upper { diagonal } => row + usize::from(!diagonal)..count,
            Part::Square => 0..count,
        }
    }

    /// Shows each cell to `add`. Returns the name, if the line begins a row.
    fn feed<'a>(
        &mut self,
        line: Line<'a>,
        mut add: impl FnMut([usize; 2], &[u8]) -> Result<()>,
    ) -> Result<Option<Field<'a>>> {
        let (layout, begins) = (self.layout, self.left.is_empty());
        let width = match begins && layout.has_fixed_names {
            true => NAME_WIDTH.min(line.raw.len()),
            false => 0,
        };
        let mut fields = Fields::new(&line.raw[width..], layout.separator);
        let mut name = None;
        if layout.has_header && self.rows == 0 {
            self.rows = 1;
            self.layout.count = Some(fields.clone().filter(|field| !field.is_empty()).count() + 1);
            return Ok(fields.find(|field| !field.is_empty()));
        } else if begins {
            if self.rows == layout.count.unwrap_or(MAX_SIDE) {
                return Err(line.error(format!("this is one row more than {}", self.rows)));
            }
            name = match layout.has_fixed_names {
                true => Some(line.raw[..width].trim_ascii().into()),
                false => fields.next(),
            };
            if name.as_ref().is_none_or(|name: &Field| name.is_empty()) {
                return Err(line.expected("the name of the row"));
            }
            self.left = self.columns();
            self.rows += 1;
        } else if !line.raw[0].is_ascii_whitespace() {
            return Err(line.error("the row above this one lacks cells"));
        }
        for field in fields {
            match self.left.next() {
                Some(column) => add([self.rows - 1, column], &field)?,
                None if field.is_empty() => {}
                None => return Err(line.error("this row has more cells than the matrix allows")),
            }
        }
        match self.left.is_empty() || layout.separator == SPACES {
            true => Ok(name),
            false => Err(line.error("this row lacks cells")),
        }
    }
}

fn is_blank(line: Line, separator: u8) -> bool {
    is_marked(line) || Fields::new(line.raw, separator).all(|field| field.is_empty())
}

pub fn find(sample: &Sample, options: &Options) -> Result<Option<Phylip>> {
    let is_named = options.format == Some(Format::Phylip);
    let first = sample.rows.first().filter(|row| row.filled() == 1);
    let count = first.and_then(|row| row.fields.iter().find_map(|field| natural(field)));
    let (Some(first), Some(count)) = (first, count.filter(|&n| n <= MAX_SIDE as u64)) else {
        return match find_uncounted(sample) {
            None if is_named => Err(ReadError::new(
                "a PHYLIP matrix begins with its number of rows",
            )),
            found => Ok(found),
        };
    };
    let body = &sample.rows[1..];
    let has_words = body.first().is_some_and(|row| is_text(&row.get(0).into()));
    // Under numbers as names, whole cells could be lists of neighbours, or a bare triangle.
    let has_fractions = body.iter().any(|row| row.is_fraction(1));
    let is_numbered = body.first().and_then(|row| natural(row.get(0))).is_some();
    let is_no_triangle =
        options.threshold.is_some() && body.first().is_some_and(|row| row.used() != 2);
    let may_be_bare = count < 2 || (options.matrix.is_some() && rows_grow(&sample.rows, 1));
    let has_names = has_words || (is_numbered && !may_be_bare && (has_fractions || is_no_triangle));
    if !has_names && !is_named {
        return Ok(None);
    }
    let (fit, layout) = best_layout(sample, first.line, Some(count as usize), &PARTS);
    let is_scored = options.threshold.is_some() || has_fractions;
    let is_likely = (fit.is_sound && fit.lines > 0) || (fit.lines > 1 && is_scored && has_words);
    Ok((is_named || is_likely).then_some(layout))
}

/// Names beside a lower triangle.
pub fn find_uncounted(sample: &Sample) -> Option<Phylip> {
    let rows = &sample.rows[..];
    let [first, _, _, ..] = rows else {
        return None;
    };
    if is_below_header(rows) {
        let (fit, layout) = best_layout(sample, 0, None, &PARTS[..1]);
        return fit.is_sound.then_some(layout);
    }
    let last = |row: &Row| cell(row.get(row.used().saturating_sub(1)));
    // Above a diagonal, a name without cells is a title.
    let is_titled = first.used() == 1 && rows[2..].iter().all(|row| last(row) == last(&rows[1]));
    if first.used() > 2 || is_titled || !rows.iter().all(|row| is_text(&row.get(0).into())) {
        return None;
    }
    let (fit, layout) = best_layout(sample, 0, None, &PARTS[..2]);
    let grows = rows_grow(rows, first.used());
    (fit.is_sound && grows).then_some(layout)
}

/// Whether the columns are all items but the last, and the rows all but the first.
fn is_below_header(rows: &[Row]) -> bool {
    let Some((header, body)) = rows.split_first() else {
        return false;
    };
    let titles = &header.fields[usize::from(header.get(0).is_empty())..header.used()];
    let are_shifted = titles
        .iter()
        .skip(1)
        .zip(body)
        .all(|(title, row)| *title == row.fields[0]);
    let is_named = header.get(0).is_empty() || titles.iter().all(is_text);
    let grows = rows_grow(body, 2);
    is_named && titles.len() > 1 && body.len() <= titles.len() && are_shifted && grows
}

/// Whether the first row has `first` fields, and each other one more than that above it.
fn rows_grow(rows: &[Row], first: usize) -> bool {
    rows.iter()
        .zip(first..)
        .all(|(row, used)| row.used() == used)
}

/// How well the sample fits a layout. The better is greater.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Fit {
    is_sound: bool,
    /// How many lines fit before one does not.
    lines: usize,
}

/// Of equals, the first wins.
fn best_layout(
    sample: &Sample,
    count_line: u64,
    count: Option<usize>,
    parts: &[Part],
) -> (Fit, Phylip) {
    let below = sample.lines.iter().filter(|line| line.number > count_line);
    let lines: Vec<_> = below
        .copied()
        .filter(|&l| !is_blank(l, sample.separator))
        .collect();
    let has_tab = lines.iter().any(|line| line.text().contains(&b'\t'));
    let usual = Phylip {
        count_line,
        count,
        part: parts[0],
        separator: if has_tab { b'\t' } else { sample.separator },
        has_fixed_names: false,
        has_header: count.is_none() && is_below_header(&sample.rows),
    };
    let mut best = (try_out(usual, &lines, sample.whole), usual);
    for (separator, has_fixed_names) in [(usual.separator, false), (SPACES, false), (SPACES, true)]
    {
        for &part in parts {
            if best.0.is_sound {
                return best;
            }
            let layout = Phylip {
                part,
                separator,
                has_fixed_names,
                ..usual
            };
            let fit = try_out(layout, &lines, sample.whole);
            if fit > best.0 {
                best = (fit, layout);
            }
        }
    }
    best
}

fn try_out(layout: Phylip, lines: &[Line], whole: bool) -> Fit {
    let (mut cursor, mut numbers, mut flaws) = (Cursor::new(layout), 0, 0);
    let fitting = lines.iter().take_while(|&&line| {
        let count = |_, field: &[u8]| {
            numbers += usize::from(cell(field).is_some());
            flaws += usize::from(!is_cell(field));
            Ok(())
        };
        // A name and its cells may have spaces between them in place of tabs.
        let is_name = |name: Field| {
            let mut later = Line::new(0, &name).words().skip(1).peekable();
            let is_row = later.peek().is_some() && later.clone().all(is_cell);
            let is_telling = later.clone().count() > 1 || later.any(|word| word.contains(&b'.'));
            !(is_row && is_telling && line.number > lines[0].number && !line.raw.contains(&b'\t'))
        };
        cursor
            .feed(line, count)
            .is_ok_and(|name| name.is_none_or(is_name))
    });
    let fitting = fitting.count();
    Fit {
        is_sound: fitting == lines.len() && flaws == 0 && (cursor.is_done() || !whole),
        lines: if flaws <= numbers { fitting } else { 0 },
    }
}

pub fn read(mut text: Text, layout: Phylip, options: &Options) -> Result<Parsed> {
    let (mut sheet, mut cursor) = (Sheet::new(options, false)?, Cursor::new(layout));
    let (mut names, mut seen, mut unrelated) = (Vec::new(), FxHashSet::default(), 0);
    let are_distances = options.threshold.is_some_and(|limit| limit.above.is_none());
    text.for_each_line(|line| {
        if line.number <= layout.count_line || is_blank(line, layout.separator) {
            return Ok(cursor.rows);
        }
        let name = cursor.feed(line, |at, field| match field {
            // fastANI leaves out the pairs that are too unlike to compare.
            b"NA" if !are_distances => {
                unrelated += 1;
                Ok(())
            }
            // PHYLIP's mark for a distance that is infinite or undefined.
            _ if are_distances && cell(field) == Some(-1.0) => sheet.add(line, at, None),
            _ => sheet.add(line, at, Some(field)),
        })?;
        if let Some(name) = name {
            if !seen.insert(name.to_vec()) {
                return Err(line.error(format!("two rows are called {}", quote(&name))));
            }
            grow(&mut names, 1)?;
            names.push(name.into_owned());
        }
        Ok(cursor.rows)
    })?;
    if !cursor.is_done() {
        let whole = cursor.rows - usize::from(!cursor.left.is_empty());
        let counts = format!(
            "this promises {} rows and the file has {whole}",
            layout.count.unwrap_or(cursor.rows)
        );
        return Err(ReadError::at(
            layout.count_line,
            counts + ": it is truncated",
        ));
    }
    sheet.close(&names)?;
    let remarks = &mut sheet.found.remarks;
    remarks.push("read a matrix in PHYLIP's layout".into());
    remarks.extend((unrelated > 0).then(|| format!("took {unrelated} cells with NA as no edge")));
    let ids = sheet.vertices(layout.count_line, &names)?;
    sheet.finish(&ids, &ids, text.watch)
}

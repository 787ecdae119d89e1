//! Two long rows: the sources of all edges, and below them the targets.

use rustc_hash::FxHashSet;

use super::collector::Collector;
use super::fields::{Field, Fields, is_text};
use super::header::{are_numbered, counts_up};
use super::sample::{Row, Sample, is_marked};
use crate::edges::grow;
use crate::error::{ReadError, Result};
use crate::line::number;
use crate::text::Text;
use crate::{Format, Options, Parsed};

#[derive(Clone, Copy)]
pub struct EdgeArray {
    separator: u8,
    first_line: u64,
    /// 1 if each row begins with a name of its own.
    skip: usize,
}

pub fn find(sample: &Sample, options: &Options) -> Result<Option<EdgeArray>> {
    let is_named = options.format == Some(Format::EdgeArray);
    let is_whole_number = |field: &Field| number(field).is_some_and(|x| x.fract() == 0.0);
    let (rows, has_index) = match &sample.rows[..] {
        // pandas numbers the columns, and may number the two rows.
        [header, rows @ ..] if rows.len() == 2 && header.fields.len() > 4 => {
            let has_index = header.get(0).is_empty() && counts_up(rows);
            let is_header = are_numbered(header, usize::from(has_index));
            (&sample.rows[usize::from(is_header)..], has_index)
        }
        rows => (rows, false),
    };
    let [sources, targets] = rows else {
        return match is_named {
            true => Err(ReadError::new(
                "an edge array has two rows: sources and targets",
            )),
            false => Ok(None),
        };
    };
    let is_labelled =
        |row: &Row| is_text(&row.fields[0]) && row.fields[1..].iter().all(is_whole_number);
    let skip = usize::from(has_index || rows.iter().all(is_labelled));
    let array = EdgeArray {
        separator: sample.separator,
        first_line: sources.line,
        skip,
    };
    let [above, below] = [sources, targets].map(|row| row.fields[skip..].iter());
    let (width, all) = (above.len(), || above.clone().chain(below.clone()));
    let is_even = sample.whole && width == below.len();
    let are_numbers = all().all(is_whole_number);
    if is_named || !is_even || !(are_numbers || all().all(is_text)) {
        return Ok(is_named.then_some(array));
    }
    let [above, below] = [above.clone(), below.clone()].map(FxHashSet::from_iter);
    let (shared, distinct) = (
        above.intersection(&below).count(),
        above.union(&below).count(),
    );
    // Two short rows are as likely two edges with weights.
    let is_doubtful = match width {
        ..=2 => false,
        3 => shared == distinct,
        4 => 2 * shared >= distinct,
        _ if shared > 1 || (are_numbers && width > 7) => return Ok(Some(array)),
        _ => are_numbers,
    };
    match is_doubtful {
        true => Err(ReadError::at(
            sources.line,
            "the two rows could be two edges, or the sources and the targets of all; \
             pass --format edgelist or --format edgearray",
        )),
        false => Ok(None),
    }
}

pub fn read(mut text: Text, array: EdgeArray) -> Result<Parsed> {
    let (mut found, mut sources, mut rows) = (Collector::default(), Vec::new(), 0);
    text.for_each_line(|line| {
        let fields = Fields::new(line.raw, array.separator).skip(array.skip);
        let is_empty = fields.clone().all(|field| field.is_empty());
        if line.number < array.first_line || is_marked(line) || is_empty {
            return Ok(rows);
        }
        let mut count = 0;
        for field in fields {
            if field.is_empty() {
                return Err(line.error(format!("the vertex in column {} is missing", count + 1)));
            }
            let id = found.vertex(line, &field)?;
            if rows == 0 {
                grow(&mut sources, 1)?;
                sources.push(id);
            } else if let Some(&source) = sources.get(count) {
                found.edges.push([source, id])?;
            }
            count += 1;
        }
        rows += 1;
        match rows > 2 || count != sources.len() {
            true => Err(line.error("an edge array has two rows of one length")),
            false => Ok(rows),
        }
    })?;
    if rows != 2 {
        return Err(ReadError::new("an edge array has two rows of one length"));
    }
    found
        .remarks
        .push("took each column of the two rows as an edge".into());
    found.finish(text.watch)
}

//! Decides from a sample how to read every row of a table.

use super::fields::{Field, SPACES, is_text};
use super::header::{self, Evidence};
use super::sample::{Row, Sample, could_be_row, is_url_encoded};
use crate::formats::Options;
use crate::formats::error::{ReadError, Result, quote};
use crate::formats::line::{Line, natural, number};

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// Counted from 0.
    Index(usize),
    Name(String),
}

pub struct Layout {
    pub separator: u8,
    pub columns: [usize; 2],
    /// The title and the header end on this line.
    pub skip: u64,
    pub header: Option<Vec<Vec<u8>>>,
    /// Whether a header, or the caller, has settled that the first row is an edge.
    pub settled: bool,
    /// The commonest number of fields.
    pub width: usize,
    /// Whether rows of that width have text after their second field.
    pub has_text_columns: bool,
    /// Whether the vertices are names, of which some may begin as comments do.
    named: bool,
    hashtags: bool,
    pub notes: Vec<String>,
}

impl Layout {
    pub fn new(sample: &Sample, options: &Options) -> Result<Self> {
        let rows = &sample.rows[..];
        let found = match (options.header, &options.columns) {
            (Some(false), _) => None,
            (_, Some([Column::Name(name), _] | [_, Column::Name(name)])) => {
                let has_name = |row: &Row| position(row, name).is_some();
                rows.iter()
                    .take(20)
                    .position(has_name)
                    .map(|index| (index, Evidence::Names))
            }
            (Some(true), _) if !rows.is_empty() => Some((
                header::find(rows).map_or(0, |(index, _)| index),
                Evidence::Names,
            )),
            _ => header::find(rows),
        };
        let body = &rows[found.map_or(0, |(index, _)| index + 1)..];
        let width = commonest_width(body);
        let in_comment = sample.comment.as_ref().filter(|comment| {
            let is_header = header::named_ends(comment).is_some() || options.columns.is_some();
            comment.fields.len() == width && is_header && options.header != Some(false)
        });
        let header = found.map(|(index, _)| &rows[index]).or(in_comment);
        let columns = match &options.columns {
            Some([u, v]) => [resolve(u, header)?, resolve(v, header)?],
            None => header.map_or([0, 1], |header| header::columns(header, body)),
        };
        if columns[0] == columns[1] {
            return Err(ReadError::new("--columns names one column twice"));
        }
        if options.format.is_none() && options.columns.is_none() {
            refuse_other_shapes(body, columns, sample)?;
        }
        let mut notes = Vec::new();
        if let Some((index, evidence)) = found {
            let Row { line, fields } = &rows[index];
            notes.extend((index > 0).then(|| format!("ignored the title above line {line}")));
            if evidence == Evidence::Looks {
                let text = quote(&fields.join(&sample.separator));
                notes.push(format!(
                    "took line {line}, {text}, as a header; if it is an edge, pass --no-header"
                ));
            }
        }
        let named = body
            .iter()
            .any(|row| columns.iter().any(|&column| !row.is_number(column)));
        let under_header = found.is_some() && sample.separator != SPACES;
        Ok(Self {
            separator: sample.separator,
            columns,
            skip: header.map_or(0, |header| header.line),
            header: header.map(|row| row.fields.iter().map(|name| name.to_vec()).collect()),
            settled: header.is_some() || options.header.is_some(),
            width,
            has_text_columns: body
                .iter()
                .any(|row| row.fields.len() == width && row.fields.iter().skip(2).any(is_text)),
            named,
            hashtags: under_header || body.iter().any(|row| row.get(columns[1]).starts_with(b"#")),
            notes,
        })
    }

    /// Whether a line that begins with a comment's mark has the shape of a row.
    pub fn is_like_row(&self, line: Line, fields: &[Field]) -> bool {
        self.named && could_be_row(line) && fields.len() == self.width
    }

    /// Whether such a line is a row. `in_body` says that a row or a header came before it.
    pub fn is_row(&self, line: Line, in_body: bool) -> bool {
        match line.first() {
            Some(b'#') => self.hashtags,
            _ => in_body || is_url_encoded(line),
        }
    }

    pub fn is_header(&self, fields: &[Field]) -> bool {
        let same = |header: &Vec<Vec<u8>>| {
            header
                .iter()
                .map(|name| &name[..])
                .eq(fields.iter().map(|field| &field[..]))
        };
        self.header.as_ref().is_some_and(same)
            && self.columns.iter().all(|&column| {
                fields
                    .get(column)
                    .is_some_and(|name| natural(name).is_none())
            })
    }

    pub fn extra_columns_note(&self) -> String {
        let name = |column: usize| match self
            .header
            .as_ref()
            .filter(|header| header.len() == self.width)
        {
            Some(header) if column < header.len() => quote(&header[column]),
            _ => (column + 1).to_string(),
        };
        let [u, v] = self.columns.map(name);
        format!("took the edges from columns {u} and {v}, and ignored the others, such as weights")
    }
}

/// The smaller of equally common widths.
fn commonest_width(body: &[Row]) -> usize {
    let mut widths: Vec<_> = body.iter().map(|row| row.fields.len()).collect();
    widths.sort_unstable();
    let runs = widths.chunk_by(|a, b| a == b).rev();
    runs.max_by_key(|run| run.len()).map_or(2, |run| run[0])
}

fn position(header: &Row, name: &str) -> Option<usize> {
    let find = |same: fn(&[u8], &[u8]) -> bool| {
        header
            .fields
            .iter()
            .position(|field| same(field, name.as_bytes()))
    };
    find(|a, b| a == b).or_else(|| find(<[u8]>::eq_ignore_ascii_case))
}

fn resolve(column: &Column, header: Option<&Row>) -> Result<usize> {
    match column {
        Column::Index(index) => Ok(*index),
        Column::Name(name) => header
            .and_then(|header| position(header, name))
            .ok_or_else(|| {
                ReadError::new(format!(
                    "no header has a column named {}",
                    quote(name.as_bytes())
                ))
            }),
    }
}

/// Refuses tables whose first two columns would give a graph, but not the one that is meant.
fn refuse_other_shapes(body: &[Row], [u, v]: [usize; 2], sample: &Sample) -> Result<()> {
    let Some(first) = body.first() else {
        return Ok(());
    };
    let is_arrow =
        |row: &Row| !row.get(v).is_empty() && row.get(v).iter().all(|byte| b"-<>=:".contains(byte));
    let opens = |row: &Row| matches!(row.get(u), [b'(' | b'[', .., last] if !b")]".contains(last));
    let is_key = |row: &Row| row.get(u).ends_with(b":");
    let is_list = |row: &&Row| {
        row.fields.len() != first.fields.len()
            && row.fields.len().max(first.fields.len()) > 3
            && (0..row.fields.len()).all(|column| natural(row.get(column)).is_some())
    };
    let (line, cause) = if is_matrix(body, sample.whole) {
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
    } else if body.iter().all(is_key) {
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

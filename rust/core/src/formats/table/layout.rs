//! Decides from a sample how to read every row of a table.

use super::fields::{Field, SPACES, is_text};
use super::header::{self, Evidence};
use super::other_shapes::{refuse_measures, refuse_other_shapes};
use super::sample::{Row, Sample, could_be_row, is_url_encoded};
use crate::formats::Options;
use crate::formats::error::{ReadError, Result, quote};
use crate::formats::line::{Line, natural};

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
        let found = find_header(sample, options);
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
        let names_ends = header.and_then(header::named_ends).is_some();
        if options.format.is_none() && options.columns.is_none() && !names_ends {
            refuse_other_shapes(body, columns, sample)?;
            header.map_or(Ok(()), |header| refuse_measures(header, columns, width))?;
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

/// The index of the row that is a header.
fn find_header(sample: &Sample, options: &Options) -> Option<(usize, Evidence)> {
    let rows = &sample.rows[..];
    let is_named_above = |first: &Row| {
        sample.comment.as_ref().is_some_and(|comment| {
            let fits = comment.fields.len() == first.fields.len() && comment.fields != first.fields;
            fits && header::named_ends(comment).is_some()
        })
    };
    match (options.header, &options.columns) {
        (Some(false), _) => None,
        (_, Some([Column::Name(name), _] | [_, Column::Name(name)])) => {
            let has_name = |row: &Row| position(row, name).is_some();
            Some((rows.iter().take(20).position(has_name)?, Evidence::Names))
        }
        (Some(true), _) if !rows.is_empty() => {
            let index = header::find(rows).map_or(0, |(index, _)| index);
            Some((index, Evidence::Names))
        }
        _ if rows.first().is_some_and(is_named_above) => None,
        _ => header::find(rows),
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

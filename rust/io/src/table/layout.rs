//! Decides from a sample how to read every row of a table with one edge a row.

use rustc_hash::FxHashSet;

use super::columns::{Columns, Kind};
use super::doubts::joined_field;
use super::fields::{Field, SPACES, is_text};
use super::first_row::{Counts, stands_out};
use super::header::{self, Evidence};
use super::other_shapes::{
    may_hold_spaces, refuse_cells_as_ends, refuse_other_shapes, refuse_spaced_names,
};
use super::plan::{Plan, position};
use super::programs;
use super::sample::{Row, Sample, could_be_row, is_url_encoded};
use super::vocabulary::{Name, Sense};
use crate::Options;
use crate::error::{ReadError, Result, quote};
use crate::line::{Line, natural};
use crate::options::Column;

pub struct Layout {
    pub separator: u8,
    pub plan: Plan,
    /// Which end is the source, which no row may leave empty.
    pub source: usize,
    /// The chosen columns, for messages.
    pub ends_title: String,
    pub score_title: Option<String>,
    pub tested_titles: Vec<String>,
    pub sense: Sense,
    /// The title and the header end on this line.
    pub skip: u64,
    pub header: Option<Vec<Vec<u8>>>,
    /// Whether a header, or the caller, has settled that the first row is an edge.
    pub settled: bool,
    /// Whether the columns are those of a program that writes no header.
    pub is_known: bool,
    pub counts: Option<Counts>,
    pub first_row_stands_out: bool,
    /// The number of edges in SNAP's comment.
    pub promised: Option<u64>,
    /// The commonest number of fields.
    pub width: usize,
    /// Whether rows of that width have text after their second field.
    pub has_text_columns: bool,
    /// Whether the vertices are names, of which some may begin as comments do.
    named: bool,
    hashtags: bool,
    /// The ends in the sample, below its first row.
    later_ends: FxHashSet<Vec<u8>>,
    pub notes: Vec<String>,
    pub remarks: Vec<String>,
}

impl Layout {
    pub fn new(sample: &Sample, options: &Options) -> Result<Self> {
        let rows = &sample.rows[..];
        let found = find_header(sample, options);
        let body = &rows[found.map_or(0, |(index, _)| index + 1)..];
        let width = commonest_width(body);
        let in_comment = sample.comment.as_ref().filter(|comment| {
            let is_header = header::named_ends(comment).is_some()
                || options.columns.is_some()
                || first_name(options).is_some_and(|name| has_name(comment, name))
                || header::is_comment_a_header(comment, body);
            // Under a wide header such as PLINK's, a row of another length is named when it is read.
            let is_wide = comment.filled() > 3 && header::named_ends(comment).is_some();
            let fits = comment.fields.len() == width || (sample.separator != SPACES && is_wide);
            fits && is_header && options.header != Some(false)
        });
        let header = found.map(|(index, _)| &rows[index]).or(in_comment);
        let known = header.map_or_else(|| programs::titles(body), |_| None);
        let known_ends = known.as_ref().map(|_| [0, 1]);
        let titles = header.map_or(known.unwrap_or_default(), |row| header::titles(row, body));
        let table = Columns::new(titles, body, width, sample.whole);
        let is_vouched_for =
            options.format.is_some() || options.columns.is_some() || known_ends.is_some();
        if !is_vouched_for {
            refuse_spaced_names(&table, sample.separator, width)?;
        }
        let is_open = !is_vouched_for && header.and_then(header::named_ends).is_none();
        if is_open {
            refuse_other_shapes(&table, sample)?;
        }
        let first_line = header.or(body.first()).map(|row| row.line);
        let mut plan = Plan::new(&table, known_ends, options).map_err(|error| match error {
            ReadError::Invalid { cause, .. } if options.columns.is_none() => ReadError::Invalid {
                line: first_line,
                cause: match may_hold_spaces(&table, sample.separator) {
                    true => cause + "; put names that hold spaces in double quotes",
                    false => cause,
                },
            },
            other => other,
        })?;
        let ends = plan.ends;
        if is_open {
            refuse_cells_as_ends(&table, ends)?;
        }
        let (mut notes, mut remarks) = (std::mem::take(&mut plan.notes), Vec::new());
        if let Some(row) =
            joined_field(body, ends).filter(|_| !is_vouched_for && sample.separator == b'\t')
        {
            return Err(ReadError::at(
                row.line,
                "a vertex and a number seem to have a space between them, where a tab belongs; use \
                 one of the two throughout, or pass --format tsv if they are one name",
            ));
        }
        if let Some((index, evidence)) = found {
            let Row { line, fields } = &rows[index];
            notes.extend((index > 0).then(|| format!("ignored the title above line {line}")));
            let text = quote(&fields.join(&sample.separator));
            let took = format!("took line {line}, {text}, as a header");
            match evidence {
                Evidence::Names => {}
                Evidence::Numbers => remarks.push(took),
                Evidence::Looks => notes.push(took + "; if it is an edge, pass --no-header"),
            }
        }
        let settled = table.has_header() || options.header.is_some();
        if !settled && sample.separator != SPACES && header::may_be_default(rows) {
            notes.push(format!(
                "took line {} as an edge, but pandas writes such a header; if so, pass --header",
                rows[0].line
            ));
        }
        let may_count = options
            .header
            .unwrap_or(options.format.is_none() && !settled);
        let is_target = |column: usize| {
            let title = table.titles.get(column).copied().unwrap_or_default();
            Name::new(title).has("target to dst dest destination")
        };
        let under_header = found.is_some() && sample.separator != SPACES;
        let has_text = |column: &usize| {
            let profile = table.profiles.get(*column);
            profile.is_none_or(|profile| profile.kind != Kind::Integers)
        };
        let of_ends = |row: &Row| ends.map(|column| row.get(column).to_vec());
        Ok(Self {
            separator: sample.separator,
            source: usize::from(is_target(ends[0])),
            ends_title: match ends {
                [u, v] if u == v => format!("column {}", table.title(u)),
                _ => format!("columns {}", table.title_of_pair(ends)),
            },
            score_title: plan.score.map(|at| format!("column {}", table.title(at))),
            tested_titles: plan
                .tested
                .iter()
                .map(|&at| format!("column {}", table.title(at)))
                .collect(),
            sense: plan
                .score
                .and_then(|at| table.titles.get(at))
                .map_or(Sense::Unknown, |title| Sense::of(title)),
            skip: header.map_or(0, |header| header.line),
            header: header.map(|row| row.fields.iter().map(|name| name.to_vec()).collect()),
            settled,
            is_known: known_ends.is_some(),
            counts: Counts::new(rows)
                .filter(|_| may_count && ends == [0, 1] && !options.has_filter()),
            first_row_stands_out: ends.iter().all(has_text) && stands_out(body, ends),
            promised: sample.promised,
            width,
            has_text_columns: body
                .iter()
                .any(|row| row.fields.len() == width && row.fields.iter().skip(2).any(is_text)),
            named: body
                .iter()
                .any(|row| ends.iter().any(|&column| is_text(&row.get(column).into()))),
            hashtags: under_header || body.iter().any(|row| row.get(ends[1]).starts_with(b"#")),
            later_ends: body.iter().skip(1).flat_map(of_ends).collect(),
            plan,
            notes,
            remarks,
        })
    }

    /// Whether a name in the first row is like the vertices below it.
    pub fn recurs(&self, name: &[u8]) -> bool {
        natural(name).is_some() || self.later_ends.contains(name)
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
            && self.plan.ends.iter().all(|&column| {
                fields
                    .get(column)
                    .is_some_and(|name| natural(name).is_none() || self.named)
            })
    }
}

/// The first column that the caller speaks of by its name.
fn first_name(options: &Options) -> Option<&str> {
    options.mentioned().find_map(|column| match column {
        Column::Name(name) => Some(&name[..]),
        Column::Index(_) => None,
    })
}

fn has_name(row: &Row, name: &str) -> bool {
    position(row.fields.iter().map(|field| &field[..]), name).is_some()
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
    match (options.header, first_name(options)) {
        (Some(false), _) => None,
        (_, Some(name)) => {
            let index = rows.iter().take(20).position(|row| has_name(row, name));
            Some((index?, Evidence::Names))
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

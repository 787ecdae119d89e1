//! The part that each column plays, for a file or for the caller's data frame.

use super::columns::{Columns, Kind, Profile};
use super::ends;
use super::sample::Row;
use super::verdict::{Pair, Verdict, describe_split, flag};
use super::vocabulary::{SCORES, named_pairs};
use crate::error::{ReadError, Result, quote};
use crate::options::{Column, Format, Options};

#[derive(Debug, Default)]
pub struct Plan {
    /// One column twice if it holds whole edges, as Cytoscape's `a (pp) b`.
    pub ends: Pair,
    /// The family of each end, which is part of its name where ids repeat.
    pub families: Option<Pair>,
    /// The column that the threshold is for.
    pub score: Option<usize>,
    /// Whether there are scores that a threshold could have been given for.
    pub has_scores: bool,
    /// Real doubts.
    pub notes: Vec<String>,
}

impl Plan {
    /// From the names of a frame's columns, and its first rows as text.
    pub fn for_frame(
        titles: &[Vec<u8>],
        rows: Vec<Vec<Vec<u8>>>,
        whole: bool,
        options: &Options,
    ) -> Result<Self> {
        let row = |fields: Vec<Vec<u8>>| Row {
            line: 0,
            fields: fields.into_iter().map(Into::into).collect(),
        };
        let body: Vec<_> = rows.into_iter().map(row).collect();
        let titles: Vec<_> = titles.iter().map(Vec::as_slice).collect();
        let width = titles.len();
        Self::new(&Columns::new(titles, &body, width, whole), options)
    }

    pub(super) fn new(table: &Columns, options: &Options) -> Result<Self> {
        let mut notes = Vec::new();
        let ends = match &options.columns {
            Some([u, v]) => match [resolve(u, table)?, resolve(v, table)?] {
                [u, v] if u == v => return Err(ReadError::new("--columns names one column twice")),
                ends => ends,
            },
            None => match whole_edges(table) {
                Some(column) => [column; 2],
                None => settle(table, options.format, &mut notes)?,
            },
        };
        let families = families(table, ends, &mut notes);
        let scores = score_columns(table, ends, families);
        let score = match (&options.score, options.threshold) {
            (_, None) => None,
            (Some(column), _) => Some(resolve(column, table)?),
            (None, _) => Some(choose_score(table, &scores)?),
        };
        if score.is_some_and(|score| ends.contains(&score)) {
            return Err(ReadError::new("--score names an end of the edges")
                .advise("name the two ends with --columns"));
        }
        Ok(Self {
            ends,
            families,
            score,
            has_scores: scores.iter().any(|&at| !table[at].is_constant()),
            notes,
        })
    }
}

/// A caller who names the format has vouched for the table, and gets a warning for a refusal.
fn settle(table: &Columns, format: Option<Format>, notes: &mut Vec<String>) -> Result<Pair> {
    let as_it_stands = format == Some(Format::EdgeList) && !table.has_header();
    let (pair, doubt) = match ends::choose(table) {
        Verdict::Sure(pair) | Verdict::Likely(pair, _) if as_it_stands && pair != [0, 1] => {
            ([0, 1], describe_split(table, &[[0, 1], pair]))
        }
        Verdict::Sure(pair) => return Ok(pair),
        Verdict::Likely(pair, other) => (pair, describe_split(table, &[pair, other])),
        Verdict::Split(pairs) if format.is_none() => {
            return Err(ReadError::new(describe_split(table, &pairs)));
        }
        Verdict::Split(pairs) => {
            let pair = if as_it_stands { [0, 1] } else { pairs[0] };
            (pair, describe_split(table, &pairs))
        }
        Verdict::None(cause) if format.is_none() => {
            let advice = format!(
                "if two columns do hold edges, name them, as {}",
                flag([0, 1])
            );
            return Err(ReadError::new(cause).advise(&advice));
        }
        Verdict::None(_) if as_it_stands => return Ok([0, 1]),
        Verdict::None(cause) => ([0, 1], cause),
    };
    let titles = table.title_of_pair(pair);
    notes.push(format!("took the edges from columns {titles}, but {doubt}"));
    Ok(pair)
}

pub fn position<'a>(titles: impl Iterator<Item = &'a [u8]> + Clone, name: &str) -> Option<usize> {
    let find = |same: fn(&[u8], &[u8]) -> bool| {
        let plain = name.trim_start_matches('#').as_bytes();
        let is_it = |title| same(title, name.as_bytes()) || same(title, plain);
        titles.clone().position(is_it)
    };
    find(|a, b| a == b).or_else(|| find(<[u8]>::eq_ignore_ascii_case))
}

fn resolve(column: &Column, table: &Columns) -> Result<usize> {
    match column {
        Column::Index(index) => Ok(*index),
        Column::Name(name) => position(table.titles.iter().copied(), name).ok_or_else(|| {
            let name = quote(name.as_bytes());
            ReadError::new(format!("no header has a column named {name}"))
        }),
    }
}

/// The two ends in `a (pp) b`, unless brackets in the names leave a doubt.
pub fn split_edge(text: &[u8]) -> Option<[&[u8]; 2]> {
    let only = |mark: &[u8]| {
        let mut places = memchr::memmem::find_iter(text, mark);
        places.next().filter(|_| places.next().is_none())
    };
    let (open, close) = (only(b" (")?, only(b") ")?);
    (open < close).then(|| [&text[..open], &text[close + 2..]])
}

/// Cytoscape's table of edges has their ends only in their names.
fn whole_edges(table: &Columns) -> Option<usize> {
    let holds_edges = |&at: &usize| {
        let edges = table.body.iter().filter_map(|row| split_edge(row.get(at)));
        2 * edges.count() > table.body.len()
    };
    let named = table.such_that(|column| column.name.is("name sharedname"));
    let column = named.into_iter().find(holds_edges)?;
    named_pairs(&table.names()).is_empty().then_some(column)
}

fn families(table: &Columns, ends: Pair, notes: &mut Vec<String>) -> Option<Pair> {
    let [u, v] = [table.profiles.get(ends[0])?, table.profiles.get(ends[1])?];
    let (_, x, y) = u.name.difference(&v.name)?;
    let is_family = |column: &Profile| {
        column.name.is_family() && (column.name.has("fid") || u.name.is_sample())
    };
    let named = table.such_that(is_family);
    if named.iter().any(|column| ends.contains(column)) {
        return None;
    }
    let with = |suffix| named.iter().copied().find(|&at| table[at].name.has(suffix));
    if let Some(pair) = with(x).zip(with(y)) {
        return Some(pair.into());
    } else if let [both] = named[..] {
        // KING lists the pairs within a family so.
        return table[both].name.is("fid famid").then_some([both; 2]);
    }
    // Under any other name, families show where one id is paired with itself across two of them.
    let left = [ends[0].checked_sub(1)?, ends[1].checked_sub(1)?];
    let (_, a, b) = table[left[0]].name.difference(&table[left[1]].name)?;
    let differs = |row: &Row, [u, v]: Pair| row.get(u) != row.get(v);
    let mut loops = table.body.iter().filter(|row| !differs(row, ends));
    let are_labels = left.iter().all(|&at| table[at].kind != Kind::Fractions);
    ((a, b) == (x, y) && are_labels && loops.any(|row| differs(row, left))).then(|| {
        let titles = table.title_of_pair(left);
        notes.push(format!(
            "ids are paired with themselves, so took columns {titles} as part of their names"
        ));
        left
    })
}

/// The columns of numbers that belong to the pair, and not to one end or to the row.
fn score_columns(table: &Columns, ends: Pair, families: Option<Pair>) -> Vec<usize> {
    let is_index = |at: usize| {
        let column = &table[at];
        let is_named = table.has_header() && column.name.is_index();
        column.kind == Kind::Integers && (is_named || (at < ends[0] && column.counts_rows))
    };
    let mut scores = table.such_that(|column| {
        column.is_numeric() || (column.kind == Kind::Empty && column.name.is_measure())
    });
    scores.retain(|at| {
        !(ends.contains(at) || families.is_some_and(|pair| pair.contains(at)) || is_index(*at))
    });
    scores
}

fn choose_score(table: &Columns, scores: &[usize]) -> Result<usize> {
    let tests: [&dyn Fn(&Profile) -> bool; 4] = [
        &|column| column.name.is(SCORES[0]),
        &|column| column.name.is(SCORES[1]),
        &|column| column.kind == Kind::Fractions,
        &|_| true,
    ];
    let passing = |test: &dyn Fn(&Profile) -> bool| -> Vec<_> {
        let all = scores.iter().copied();
        all.filter(|&at| test(&table[at])).collect()
    };
    let found = tests.into_iter().map(passing).find(|all| !all.is_empty());
    match found.unwrap_or_default()[..] {
        [column] => Ok(column),
        [] => Err(
            ReadError::new("--threshold needs a column of scores, and none holds numbers")
                .advise("name one with --score"),
        ),
        ref several => {
            let titles: Vec<_> = several.iter().take(8).map(|&at| table.title(at)).collect();
            let cause = format!("the score could be column {}", titles.join(" or "));
            Err(ReadError::new(cause).advise("name one with --score"))
        }
    }
}

//! The part that each column plays, for a file or for the caller's data frame.

use super::columns::{Columns, Kind, Profile};
use super::doubts::{self, POINTS_ADVICE};
use super::sample::Row;
use super::verdict::{Pair, Verdict, describe_split, flag};
use super::vocabulary::named_pairs;
use super::{ends, programs, score_column};
use crate::error::{ReadError, Result, quote};
use crate::options::{Column, Format, Options};

#[derive(Debug, Default)]
pub struct Plan {
    /// One column twice if it holds whole edges, as Cytoscape's `a (pp) b`.
    pub ends: Pair,
    /// The family of each end, which is part of its name where ids repeat.
    pub families: Option<Pair>,
    /// What tells the replicates of one sample apart.
    pub replicates: Option<Pair>,
    /// Whether the ends are samples of PLINK or KING.
    pub are_samples: bool,
    /// The chromosomes and the positions of variants, which name those that have no names.
    pub loci: Option<[Pair; 2]>,
    /// The column that the threshold is for.
    pub score: Option<usize>,
    /// The column of each condition.
    pub tested: Vec<usize>,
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
        Self::new(&Columns::new(titles, &body, width, whole), None, options)
    }

    /// `known` are the ends, if the program that wrote the table is known.
    pub(super) fn new(table: &Columns, known: Option<Pair>, options: &Options) -> Result<Self> {
        let mut notes = Vec::new();
        let (samples, variants) = (programs::samples(table), programs::variants(table));
        let known = known.or(samples).or(variants.map(|[names, ..]| names));
        let ends = match &options.columns {
            Some([u, v]) => match [resolve(u, table)?, resolve(v, table)?] {
                [u, v] if u == v => return Err(ReadError::new("--columns names one column twice")),
                ends => ends,
            },
            None => match known.or_else(|| Some([whole_edges(table)?; 2])) {
                Some(ends) => ends,
                None => choose_ends(table, options.format, &mut notes)?,
            },
        };
        let families = variants.map_or_else(|| families(table, ends, &mut notes), |_| None);
        // The caller may have named the two ends in either order.
        let beside = |usual: Option<Pair>, [u, v]: Pair| match usual? {
            usual if usual == ends => Some([u, v]),
            [first, second] => ([second, first] == ends).then_some([v, u]),
        };
        let replicates = programs::replicates(table).and_then(|pair| beside(samples, pair));
        let loci = variants.and_then(|[names, chromosomes, positions]| {
            Some([
                beside(Some(names), chromosomes)?,
                beside(Some(names), positions)?,
            ])
        });
        let taken = families
            .iter()
            .chain(&replicates)
            .chain(loci.iter().flatten());
        let taken: Vec<_> = taken.flatten().copied().collect();
        let scores = score_column::candidates(table, ends, &taken);
        let tested = options.conditions.iter();
        let tested = tested.map(|condition| resolve_score(&condition.column, table));
        let score = match (&options.score, options.threshold) {
            (_, None) => None,
            (Some(column), _) => Some(resolve_score(column, table)?),
            (None, Some(limit)) => Some(score_column::choose(table, &scores, limit, &mut notes)?),
        };
        if score.is_some_and(|score| ends.contains(&score)) {
            return Err(ReadError::new("--score names an end of the edges")
                .advise("name the two ends with --columns"));
        }
        Ok(Self {
            ends,
            families,
            replicates,
            are_samples: beside(samples, ends).is_some(),
            loci,
            score,
            tested: tested.collect::<Result<_>>()?,
            has_scores: scores.iter().any(|&at| !table[at].is_constant()),
            notes,
        })
    }
}

fn choose_ends(table: &Columns, format: Option<Format>, notes: &mut Vec<String>) -> Result<Pair> {
    let ends =
        settle(table, format, notes).map_err(|error| match doubts::other_readings(table) {
            Some(advice) => error.advise(advice),
            None => error,
        })?;
    let (titles, as_ends) = (table.title_of_pair(ends), flag(ends));
    match doubts::are_coordinates(table, ends) {
        Some(true) if format.is_none() => {
            return Err(ReadError::new(format!(
                "columns {titles} look like coordinates; {POINTS_ADVICE}; if they do hold edges, \
                 pass {as_ends}"
            )));
        }
        Some(is_sure) if is_sure || format.is_none() => notes.push(format!(
            "took the edges from columns {titles}, but they could be coordinates; \
             {POINTS_ADVICE}; if not, pass {as_ends}"
        )),
        _ => {}
    }
    if let Some(twin) = doubts::twin(table, ends).filter(|_| notes.is_empty()) {
        let (others, as_others) = (table.title_of_pair(twin), flag(twin));
        notes.push(format!(
            "took the edges from columns {titles}, but {others} hold the same vertices under other \
             names; pass {as_ends} or {as_others}"
        ));
    }
    Ok(ends)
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
        let is_it = |title: &[u8]| {
            same(title, name.as_bytes()) || same(title.strip_prefix(b"#").unwrap_or(title), plain)
        };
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

/// A column that no row has would pass for one of missing scores.
fn resolve_score(column: &Column, table: &Columns) -> Result<usize> {
    let at = resolve(column, table)?;
    let widths = table.body.iter().map(|row| row.fields.len());
    match widths.max().map(|width| width.max(table.titles.len())) {
        Some(width) if at >= width => Err(ReadError::new(format!(
            "a score is asked for beyond the {width} columns of the table"
        ))),
        _ => Ok(at),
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

//! Tells a header from an edge.

use rustc_hash::FxHashSet;

use super::fields::is_text;
use super::sample::Row;
use super::vocabulary::{MAX_COLUMNS, Name, Standing, are_usual_ends, is_missing, named_pairs};
use crate::line::natural;

/// A header is looked for below at most this many rows of title.
pub const MAX_TITLE_ROWS: usize = 10;

fn names(row: &Row) -> Vec<Name> {
    let fields = row.fields.iter().take(MAX_COLUMNS);
    fields.map(|name| Name::new(name)).collect()
}

/// Two columns whose names are enough to say that the row is a header.
pub fn named_ends(row: &Row) -> Option<[usize; 2]> {
    let (standing, pair) = named_pairs(&names(row)).into_iter().min()?;
    (standing < Standing::Paired).then_some(pair)
}

/// The name of each column of `body`. R gives its column of row names none.
pub fn titles<'a>(header: &'a Row, body: &[Row]) -> Vec<&'a [u8]> {
    let width = header.fields.len();
    if width == 3 && is_stacked(header) {
        return vec![b"level_0", b"level_1", header.get(2)];
    }
    let is_wider = |row: &Row| row.fields.len() == width + 1 && !row.get(width).is_empty();
    let numbers: FxHashSet<_> = body.iter().filter_map(|row| natural(row.get(0))).collect();
    let has_fractions = |at| body.iter().any(|row| row.is_fraction(at));
    // The rows that are left after a filter keep their numbers.
    let is_filtered = || {
        let above_text = body.iter().all(|row| is_text(&row.get(1).into()));
        let is_score_shifted = (2..width.min(MAX_COLUMNS)).any(|at| {
            Name::new(header.get(at)).is_measure() && !has_fractions(at) && has_fractions(at + 1)
        });
        numbers.len() == body.len() && (above_text || is_score_shifted || body.len() >= 10)
    };
    // Two names above three columns may also leave a weight unnamed.
    let unnamed = body.first().is_some_and(is_wider)
        && !(width == 2 && has_fractions(2))
        && (counts_up(body) || is_filtered());
    let named = header.fields.iter().map(|field| &field[..]);
    unnamed
        .then_some(&[][..])
        .into_iter()
        .chain(named)
        .collect()
}

/// pandas gives no names to the two levels of a stacked matrix.
fn is_stacked(row: &Row) -> bool {
    let width = row.fields.len();
    width > 2 && row.get(0).is_empty() && row.get(1).is_empty() && row.filled() == width - 2
}

/// Whether a first row of numbers is as likely the header that pandas gives to unnamed columns.
pub fn may_be_default(rows: &[Row]) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    let has_scores = first.fields.len() > 2 && below.iter().all(|row| row.is_fraction(2));
    below.len() > 1 && are_numbered(first, 0) && (has_scores || !recurs(first, [0, 1], below))
}

/// Whether the first column numbers the rows.
pub fn counts_up(body: &[Row]) -> bool {
    let counts_from = |first| {
        (first..)
            .zip(body)
            .all(|(count, row)| natural(row.get(0)) == Some(count))
    };
    counts_from(0) || counts_from(1)
}

/// Whether these names are 0, 1, 2 and so on, as pandas calls columns that have no names.
pub fn are_numbered(row: &Row, skip: usize) -> bool {
    let used = row.used();
    let mut names = (0..).zip(row.fields[..used].iter().skip(skip));
    names.all(|(count, name)| natural(name) == Some(count))
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// The row names the ends of an edge.
    Names,
    /// It has words above columns of numbers, or the reverse.
    Numbers,
    /// It only looks unlike the rows below.
    Looks,
}

/// The row that is a header. All rows above it are a title.
pub fn find(rows: &[Row]) -> Option<(usize, Evidence)> {
    let candidates = 0..rows.len().min(MAX_TITLE_ROWS + 1);
    let named = candidates.clone().find(|&index| {
        let (header, body) = (&rows[index], &rows[index + 1..]);
        let is_title =
            |row: &Row| row.filled() < 2 || !(row.is_number(0) || recurs(row, [0, 1], body));
        named_ends(header).is_some_and(|ends| !resembles(header, ends, body))
            && rows[..index].iter().all(is_title)
    });
    let unlike = || {
        // In a network of words, "from" and "to" are vertices too.
        let first = rows.first()?;
        if are_usual_ends(&Name::new(first.get(0)), &Name::new(first.get(1))) {
            return Some((0, Evidence::Looks));
        }
        candidates.rev().find_map(|index| {
            let (header, body) = (&rows[index], &rows[index + 1..]);
            let is_title = |row: &Row| {
                row.filled() < 2
                    || (row.filled() != header.filled()
                        && !row.is_number(0)
                        && !recurs(row, [0, 1], body))
            };
            let is_below_title = rows[..index].iter().all(is_title);
            Some((index, is_below_title.then(|| judge(header, body))??))
        })
    };
    named.map(|index| (index, Evidence::Names)).or_else(unlike)
}

/// Whether a comment above the rows names their columns, though it has no usual names for the ends.
pub fn is_comment_a_header(comment: &Row, body: &[Row]) -> bool {
    let names = names(comment);
    let is_telling = names.iter().any(Name::is_measure) || !named_pairs(&names).is_empty();
    names.len() > 2 && is_telling && judge(comment, body).is_some()
}

fn judge(row: &Row, body: &[Row]) -> Option<Evidence> {
    let width = row.fields.len();
    let columns = || 0..width.min(MAX_COLUMNS);
    let holds_text = |column: &usize| {
        let texts = body
            .iter()
            .filter(|below| is_text(&below.get(*column).into()));
        !body.is_empty() && 10 * texts.count() >= 9 * body.len()
    };
    // pandas leaves the name of its index empty, and may number the other columns.
    let has_index = width >= 3 && row.get(0).is_empty() && row.filled() == width - 1;
    if has_index && (counts_up(body) || are_numbered(row, 1)) {
        return Some(Evidence::Numbers);
    }
    if is_stacked(row) && body.first().is_some_and(|below| below.filled() > 2) {
        return Some(Evidence::Numbers);
    }
    if row.filled() >= 2 && are_numbered(row, 0) && columns().filter(holds_text).count() >= 2 {
        return Some(Evidence::Numbers);
    }
    // A stacked series has the name 0.
    let is_number = |column| row.is_number(column) && !(column >= 2 && row.get(column) == b"0");
    if row.filled() < 2 {
        return None;
    } else if (0..width).any(is_number) || recurs(row, [0, 1], body) {
        return (0..2)
            .any(|at| heads_ids(row, at, body))
            .then_some(Evidence::Looks);
    }
    let above_numbers = |&column: &usize| {
        let numbers = body.iter().filter(|below| below.is_number(column)).count();
        let is_word = is_text(&row.get(column).into()) && !is_missing(row.get(column));
        let is_gap = |below: &&Row| below.get(column).is_empty() || is_missing(below.get(column));
        // A score may be missing, but a vertex hardly.
        let gaps = body.iter().filter(is_gap).count() * usize::from(column > 1);
        is_word && numbers > 0 && 10 * numbers >= 9 * (body.len() - gaps)
    };
    let names = names(row);
    if columns().any(|column| above_numbers(&column)) {
        // One word above numbers could be a stray value in an edge, unless its name is telling.
        let is_telling = |column: usize| names[column].is_known();
        let is_clear = columns().filter(above_numbers).count() > 1
            || (body.len() >= 5 && width > 2)
            || columns().any(is_telling)
            || !named_pairs(&names).is_empty();
        return Some(if is_clear {
            Evidence::Numbers
        } else {
            Evidence::Looks
        });
    }
    let is_new = |&column: &usize| {
        body.iter()
            .all(|below| below.get(column) != row.get(column))
    };
    let known = columns().filter(|&at| names[at].is_known()).filter(is_new);
    let has_relation = width > 2 && columns().filter(is_new).any(|at| names[at].is_tag());
    let names_kinds = names[0].has_kind() && names[1].has_kind();
    let is_header = (names_kinds || has_relation || known.count() >= 2)
        && !body.is_empty()
        && !resembles(row, [0, 1], body);
    is_header.then_some(Evidence::Looks)
}

/// Whether a word such as `Entrez_ID` stands above nothing but integers, whatever is beside it.
fn heads_ids(row: &Row, column: usize, body: &[Row]) -> bool {
    let is_id = |below: &Row| natural(below.get(column)).is_some();
    Name::new(row.get(column)).has_kind() && !body.is_empty() && body.iter().all(is_id)
}

/// Whether a vertex below has one of the names in these columns. A repeat of the row does not count.
fn recurs(row: &Row, ends: [usize; 2], body: &[Row]) -> bool {
    let names = ends.map(|column| row.get(column));
    let mut others = body.iter().filter(|other| other.fields != row.fields);
    others.any(|other| {
        ends.iter()
            .any(|&column| !other.get(column).is_empty() && names.contains(&other.get(column)))
    })
}

/// Whether vertices below have these names, or names like them, as `node3` is like `node1`.
fn resembles(row: &Row, ends: [usize; 2], body: &[Row]) -> bool {
    let names = ends.map(|column| Name::new(row.get(column)));
    let is_alike = |vertex: &[u8]| {
        let vertex = Name::new(vertex);
        let is_suffix = |word: &str| word.len() == 1 || natural(word.as_bytes()).is_some();
        vertex.words().len() > 1
            && names.iter().any(|name| {
                name.difference(&vertex)
                    .is_some_and(|(_, x, y)| is_suffix(x) && is_suffix(y))
            })
    };
    let others = || body.iter().filter(|other| other.fields != row.fields);
    // Samples may well be called ID1 and ID2, but no score is a word.
    let is_above_fractions = |column: usize| {
        let is_fraction = |other: &Row| other.is_fraction(column);
        Name::new(row.get(column)).is_measure() && others().take(100).any(is_fraction)
    };
    let is_like = |other: &Row| ends.iter().any(|&column| is_alike(other.get(column)));
    (recurs(row, ends, body) || others().take(100).any(is_like))
        && !(0..row.fields.len().min(MAX_COLUMNS)).any(is_above_fractions)
}

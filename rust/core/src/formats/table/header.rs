//! Tells a header from an edge, and finds the two columns that it names.

use super::sample::Row;
use crate::formats::line::natural;

/// A header is looked for below at most this many rows of title.
const MAX_TITLE_ROWS: usize = 10;

/// Names of the two ends, the likeliest first.
const ENDS: [(&str, &[&str]); 12] = [
    ("source", &["target", "destination", "dest", "sink"]),
    ("src", &["dst", "dest", "tgt", "trg", "target"]),
    ("from", &["to"]),
    ("origin", &["destination", "dest"]),
    ("sender", &["receiver", "recipient"]),
    ("follower", &["followee", "followed"]),
    ("citing", &["cited"]),
    ("parent", &["child"]),
    ("head", &["tail"]),
    ("start", &["end"]),
    ("first", &["second"]),
    ("left", &["right"]),
];
/// What tells two columns of one kind apart, as in `gene1, gene2`.
const SUFFIXES: [(&str, &str); 5] = [("1", "2"), ("a", "b"), ("0", "1"), ("i", "j"), ("u", "v")];
const KINDS: [&str; 22] = [
    "actor",
    "airport",
    "author",
    "character",
    "city",
    "col",
    "column",
    "country",
    "entity",
    "friend",
    "gene",
    "hero",
    "id",
    "interactor",
    "item",
    "name",
    "node",
    "person",
    "protein",
    "user",
    "vertex",
    "word",
];
/// Columns that are never the ends of an edge, and columns that seldom are.
const MEASURES: [&str; 8] = [
    "count",
    "date",
    "rating",
    "score",
    "time",
    "timestamp",
    "weight",
    "year",
];
const TAGS: [&str; 6] = ["edge", "edgeid", "index", "label", "row", "type"];

pub fn is_measure(name: &[u8]) -> bool {
    MEASURES.contains(&words(name).concat().as_str())
}

fn is_attribute(word: &str) -> bool {
    MEASURES.contains(&word) || TAGS.contains(&word)
}

/// The words of a column's name in lower case: `FromNodeId` and `from_node_id` have the same three.
fn words(name: &[u8]) -> Vec<String> {
    let (mut words, mut previous) = (Vec::<String>::new(), ' ');
    for next in String::from_utf8_lossy(&name[..name.len().min(100)]).chars() {
        if next.is_alphanumeric() {
            let continues = previous.is_alphanumeric()
                && previous.is_numeric() == next.is_numeric()
                && !(previous.is_lowercase() && next.is_uppercase());
            match words.last_mut().filter(|_| continues) {
                Some(word) => word.extend(next.to_lowercase()),
                None => words.push(next.to_lowercase().collect()),
            }
        }
        previous = next;
    }
    words
}

fn has_word(name: &[String], list: &[&str]) -> bool {
    name.iter().any(|word| list.contains(&word.as_str()))
}

/// The one pair of words in which two names differ.
fn difference<'a>(a: &'a [String], b: &'a [String]) -> Option<(&'a str, &'a str)> {
    let mut pairs = a.iter().zip(b).filter(|(a, b)| a != b);
    let (x, y) = pairs.next().filter(|_| a.len() == b.len())?;
    pairs.next().is_none().then_some((x, y))
}

/// The two columns whose names say that they are the ends of an edge.
pub fn named_ends(row: &Row) -> Option<[usize; 2]> {
    let names: Vec<_> = row.fields.iter().take(64).map(|name| words(name)).collect();
    let rank = |[i, j]: [usize; 2]| {
        let (x, y) = difference(&names[i], &names[j])?;
        let alone = names[i].len() == 1;
        let by_role = ENDS.iter().position(|(from, to)| {
            (x == *from && to.contains(&y)) || (y == *from && to.contains(&x))
        });
        // Alone and further right, "start" and "end" are more often times.
        let by_role = by_role.filter(|_| !(alone && x == "start" && i > 0));
        let by_suffix =
            SUFFIXES.contains(&(x, y)) && (has_word(&names[i], &KINDS) || names[i] == ["v", "1"]);
        let is_pair =
            (by_role.is_some() || by_suffix) && !names[i].iter().any(|word| is_attribute(word));
        is_pair.then_some((!(alone && by_role.is_some_and(|role| role < 2)), i, j))
    };
    let pairs = (0..names.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    pairs.filter_map(rank).min().map(|(_, i, j)| [i, j])
}

/// The columns to read below `header`: those that it names, or the first two that may be vertices.
pub fn columns(header: &Row, body: &[Row]) -> [usize; 2] {
    // R gives its column of row numbers no name.
    let unnamed = body
        .first()
        .is_some_and(|row| row.fields.len() == header.fields.len() + 1);
    let shift = usize::from(unnamed && counts_up(body));
    let guess = || {
        let is_counter = |column, name: &[String]| column == 0 && name == ["id"] && counts_up(body);
        let mut candidates = (0..header.fields.len()).filter(|&column| {
            let name = words(header.get(column));
            !(name.is_empty()
                || is_attribute(&name.concat())
                || name[0] == "unnamed"
                || is_counter(column, &name))
        });
        let found = [candidates.next()?, candidates.next()?];
        Some(found).filter(|found| body.first().is_none_or(|row| found[1] < row.fields.len()))
    };
    named_ends(header)
        .or_else(guess)
        .unwrap_or([0, 1])
        .map(|column| column + shift)
}

/// Whether the first column numbers the rows.
fn counts_up(body: &[Row]) -> bool {
    let counts_from = |first| {
        (first..)
            .zip(body)
            .all(|(count, row)| natural(row.get(0)) == Some(count))
    };
    counts_from(0) || counts_from(1)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Evidence {
    /// The row names the ends of an edge.
    Names,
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
        if rows.first().is_some_and(is_usual_header) {
            return Some(0);
        }
        candidates.rev().find(|&index| {
            let (header, body) = (&rows[index], &rows[index + 1..]);
            let is_title = |row: &Row| {
                row.filled() < 2
                    || (row.filled() != header.filled()
                        && !row.is_number(0)
                        && !recurs(row, [0, 1], body))
            };
            rows[..index].iter().all(is_title) && looks_like_header(header, body)
        })
    };
    named
        .map(|index| (index, Evidence::Names))
        .or_else(|| Some((unlike()?, Evidence::Looks)))
}

fn is_usual_header(row: &Row) -> bool {
    let [u, v] = [0, 1].map(|column| words(row.get(column)).concat());
    ENDS[..3]
        .iter()
        .any(|(from, to)| u == *from && to.contains(&v.as_str()))
}

fn looks_like_header(row: &Row, body: &[Row]) -> bool {
    let width = row.fields.len();
    // pandas leaves the name of its index empty, and may number the other columns.
    if width >= 3 && row.get(0).is_empty() && row.filled() == width - 1 && counts_up(body) {
        return true;
    }
    if row.filled() < 2
        || (0..width).any(|column| row.is_number(column))
        || recurs(row, [0, 1], body)
    {
        return false;
    }
    let above_numbers = |column: usize| {
        let missing =
            ["", "na", "nan", "null", "none"].contains(&words(row.get(column)).concat().as_str());
        let numbers = body.iter().filter(|below| below.is_number(column)).count();
        !missing && numbers > 0 && 10 * numbers >= 9 * body.len()
    };
    let names_kind = |column| has_word(&words(row.get(column)), &KINDS);
    (0..width.min(64)).any(above_numbers)
        || (names_kind(0) && names_kind(1) && !body.is_empty() && !resembles(row, [0, 1], body))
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
    let names = ends.map(|column| words(row.get(column)));
    let is_alike = |vertex: &[u8]| {
        let vertex = words(vertex);
        let is_suffix = |word: &str| word.len() == 1 || natural(word.as_bytes()).is_some();
        vertex.len() > 1
            && names.iter().any(|name| {
                difference(name, &vertex).is_some_and(|(x, y)| is_suffix(x) && is_suffix(y))
            })
    };
    let mut others = body
        .iter()
        .filter(|other| other.fields != row.fields)
        .take(100);
    recurs(row, ends, body)
        || others.any(|other| ends.iter().any(|&column| is_alike(other.get(column))))
}

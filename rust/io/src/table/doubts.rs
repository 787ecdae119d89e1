//! Signs that two columns which do give a graph are not the ends that the caller means.

use rustc_hash::FxHashSet;

use super::columns::{Columns, Kind, pairs_of};
use super::sample::Row;
use super::verdict::Pair;
use super::vocabulary::named_pairs;
use crate::line::{Line, number};

pub const POINTS_ADVICE: &str = "if each row is a point, pass --points, with the radius as --below";
const GEOGRAPHIC: &str = "lat latitude lon long longitude lng easting northing \
    decimallatitude decimallongitude";
const PLANE: &str = "x y z xcoord ycoord coordx coordy posx posy";

/// Whether the ends are surely coordinates, or only perhaps. `None` if nothing says so.
pub fn are_coordinates(table: &Columns, ends: Pair) -> Option<bool> {
    let [u, v] = ends.map(|at| table.profiles.get(at));
    let both = [u?, v?];
    if !both.iter().all(|column| column.is_numeric()) {
        return None;
    }
    let are_fractions = both.iter().any(|column| column.kind == Kind::Fractions);
    let are_named = |list| both.iter().all(|column| column.name.is(list));
    if are_named(GEOGRAPHIC) {
        return Some(true);
    } else if !are_named(PLANE) {
        let is_apart = !table.link(ends).holds() && table.body.len() > 2;
        let is_listed = has_row_names(table) || (table[0].counts_rows && are_triples(table));
        return (are_fractions || (is_apart && is_listed)).then_some(false);
    }
    let has_key = table
        .profiles
        .iter()
        .any(|c| c.name.is_key() && c.is_unique());
    let has_score = table.profiles.iter().any(|c| c.name.is_measure());
    let is_sure = are_fractions || has_row_names(table) || (has_key && !has_score);
    (is_sure || !has_score || !table.link(ends).holds()).then_some(is_sure)
}

fn are_triples(table: &Columns) -> bool {
    let is_varied = |at: usize| 2 * table[at].distinct() > table.body.len();
    table.whole && table.profiles.len() == 3 && table.body.len() > 3 && (1..3).all(is_varied)
}

/// Whether the first column gives each row a name of its own, and numbers follow.
fn has_row_names(table: &Columns) -> bool {
    let are_names = table[0].kind == Kind::Text && table[0].is_unique();
    are_names && table.profiles.len() > 2 && (1..3).all(|at| table[at].is_numeric())
}

/// The flags for other things that a table may be, when it was refused as one of pairs.
pub fn other_readings(table: &Columns) -> Option<&'static str> {
    let count = |kind| table.such_that(|column| column.kind == kind).len();
    let numeric = count(Kind::Integers) + count(Kind::Fractions);
    let named = table.such_that(|column| column.name.is(GEOGRAPHIC) || column.name.is(PLANE));
    if !table.has_header() && count(Kind::Text) == table.profiles.len() {
        Some("if each row is a vertex and its neighbours, pass --format adjlist")
    } else if has_row_names(table) && numeric + 1 == table.profiles.len() && table.has_header() {
        Some(
            "if the rows and the columns are different items, pass --format incidence; if each row \
             is a point, pass --points, with the radius as --below",
        )
    } else {
        let is_bare = count(Kind::Fractions) > 1 && numeric == table.profiles.len();
        (named.len() > 1 || has_row_names(table) || is_bare).then_some(POINTS_ADVICE)
    }
}

/// Two other columns that number the vertices which `ends` name, or name those which they number.
/// Either pair gives the same graph, but the answer is only of use in one of them.
pub fn twin(table: &Columns, ends: Pair) -> Option<Pair> {
    let kind = match ends.map(|at| table[at].kind) {
        [Kind::Text, Kind::Text] => Kind::Integers,
        [Kind::Integers, Kind::Integers] => Kind::Text,
        _ => return None,
    };
    let named = named_pairs(&table.names());
    let is_named = |[u, v]: Pair| {
        let (first, second) = (&table[u].name, &table[v].name);
        let have_suffixes = first.words().len() > 1 && first.difference(second).is_some();
        have_suffixes || named.iter().any(|found| found.1 == [u, v])
    };
    let others = table.such_that(|column| column.kind == kind && !column.name.is_measure());
    let is_twin = |&pair: &Pair| {
        table.link(pair).holds() && table.determines(pair, ends) && table.determines(ends, pair)
    };
    // Where the header pairs both up, it has said what each holds, unless ours are mere indices.
    let name = &table[ends[0]].name;
    let are_indices =
        kind == Kind::Text && name.words().len() < 3 && name.has("id idx index i row");
    let is_explained = is_named(ends) && !are_indices;
    pairs_of(&others[..others.len().min(16)])
        .filter(|&pair| !(is_explained && is_named(pair)))
        .find(is_twin)
}

/// The first row in which an end is another vertex, a space and a number, if most rows are so.
pub fn joined_field<'a>(body: &'a [Row<'a>], ends: Pair) -> Option<&'a Row<'a>> {
    let names: FxHashSet<_> = body
        .iter()
        .flat_map(|row| ends.map(|at| row.get(at)))
        .collect();
    let is_joined = |row: &&Row| {
        let mut words = Line::new(0, row.get(ends[1])).words();
        let is_vertex = words.next().is_some_and(|word| names.contains(word));
        is_vertex && words.next().is_some_and(|word| number(word).is_some())
    };
    let mut joined = body.iter().filter(is_joined);
    let first = joined.clone().next();
    joined.nth(body.len() / 3).and(first)
}

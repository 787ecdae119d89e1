//! Chooses the two columns that hold the ends of an edge.
//!
//! The candidates are pairs whose names pair up, and pairs that share names as values. A pair that
//! only describes another, as families do samples, gives way to it. Without any candidate, the
//! choice is left to `position`.

use super::columns::{Columns, Kind, Profile, pairs_of};
use super::position;
use super::verdict::{Pair, Verdict};
use super::vocabulary::{Standing, named_pairs};

pub fn choose(table: &Columns) -> Verdict {
    let named = plausible_named_pairs(table);
    let usable = usable_columns(table);
    let texts = table.such_that(|column| column.kind == Kind::Text && !column.name.is_family());
    let linked = linked_pairs(table, &texts, &usable);
    if let Some(best) = named.iter().map(|&(standing, _)| standing).min() {
        let rivals = linked.iter().filter(|_| best == Standing::Paired);
        let mut candidates = named.clone();
        for &pair in rivals.filter(|&&pair| named.iter().all(|other| apart(other.1, pair))) {
            candidates.push((Standing::Paired, pair));
        }
        return match best_of(table, candidates) {
            Verdict::Sure(pair) => match unnamed_rival(table, pair, &named, &usable) {
                Some(rival) => Verdict::Split(vec![pair, rival]),
                None => challenge_names(table, pair, &linked),
            },
            verdict => verdict,
        };
    }
    if !linked.is_empty() {
        let candidates = linked.iter().map(|&pair| (Standing::Paired, pair));
        return match best_of(table, candidates.collect()) {
            Verdict::Sure(pair) => challenge_values(table, pair, &usable),
            verdict => verdict,
        };
    }
    if usable.len() < 2 {
        return last_resort(table);
    }
    let verdict = position::choose(table, &usable);
    let lists_vertices = |&pair: &Pair| {
        let is_mixed = table[pair[0]].kind != table[pair[1]].kind;
        !table.link(pair).holds()
            && (pair.iter().any(|&at| is_key(&table[at])) || (is_mixed && is_key(&table[0])))
    };
    match &verdict {
        Verdict::Sure(pair) | Verdict::Likely(pair, _) if lists_vertices(pair) => node_table(),
        Verdict::Split(pairs) if pairs.iter().any(lists_vertices) => node_table(),
        _ => verdict,
    }
}

fn apart(a: Pair, b: Pair) -> bool {
    !a.iter().any(|column| b.contains(column))
}

fn is_key(column: &Profile) -> bool {
    column.name.is_key() && column.is_unique() && column.distinct() > 1
}

fn node_table() -> Verdict {
    Verdict::None("this looks like a node table, with a vertex in each row and no edges".into())
}

/// The columns that neither their values nor their names rule out.
fn usable_columns(table: &Columns) -> Vec<usize> {
    let may_be_end = |column: &Profile| {
        let name = &column.name;
        matches!(column.kind, Kind::Integers | Kind::Text)
            && !(name.is_measure() || name.is_tag() || name.is_family())
    };
    let is_index = |column: &Profile| {
        let is_unnamed = column.name.is_blank() && column.kind == Kind::Text;
        table.has_header() && column.name.is_index() && column.is_unique() && !is_unnamed
    };
    let without_index = table.such_that(|column| may_be_end(column) && !is_index(column));
    match without_index.len() {
        2.. => without_index,
        _ => table.such_that(|column| {
            may_be_end(column) && !(is_index(column) && column.name.is_blank())
        }),
    }
}

fn plausible_named_pairs(table: &Columns) -> Vec<(Standing, Pair)> {
    let mut named = named_pairs(&table.names());
    let is_plausible = |&(standing, pair): &(Standing, Pair)| {
        let is_measure = |at: usize| matches!(table[at].kind, Kind::Fractions | Kind::Other);
        let is_empty = |at: usize| table[at].kind == Kind::Empty && standing == Standing::Paired;
        !(pair.into_iter().any(|at| is_measure(at) || is_empty(at))
            || pair.iter().all(|&at| table[at].is_constant())
            || table.link(pair).is_copy())
    };
    // Where no other columns could serve, good names are believed whatever the values.
    let has_others = |pair: Pair| {
        let is_other = |at: &&usize| !pair.contains(at) && !table[**at].is_constant();
        usable_columns(table).iter().filter(is_other).count() >= 2
    };
    named.retain(|found| {
        is_plausible(found) || (found.0 < Standing::Paired && !has_others(found.1))
    });
    named
}

/// Pairs of text columns that share names. A few stray ones do not count beside many.
fn linked_pairs(table: &Columns, texts: &[usize], usable: &[usize]) -> Vec<Pair> {
    let links: Vec<_> = pairs_of(texts)
        .filter(|pair| pair.iter().any(|column| usable.contains(column)))
        .map(|pair| (pair, table.link(pair)))
        .filter(|(_, link)| link.holds())
        .collect();
    let is_outdone = |pair: Pair, shared: usize| {
        let mut rivals = links.iter().filter(|(other, _)| !apart(*other, pair));
        rivals.any(|(_, link)| link.shared >= 3 * shared)
    };
    let kept = links
        .iter()
        .filter(|(pair, link)| !is_outdone(*pair, link.shared));
    kept.map(|&(pair, _)| pair).collect()
}

/// Whether `pair` tells of the vertices in `other`, and has fewer values.
fn describes(table: &Columns, pair: Pair, other: Pair) -> bool {
    apart(pair, other) && table.determines(other, pair) && !table.determines(pair, other)
}

fn best_of(table: &Columns, mut candidates: Vec<(Standing, Pair)>) -> Verdict {
    /// With more, the table is no list of pairs, and comparing all would take long.
    const MOST: usize = 32;
    candidates.sort_unstable();
    candidates.truncate(MOST);
    let finer: Vec<_> = candidates
        .iter()
        .map(|&(_, pair)| pair)
        .filter(|&pair| table.link(pair).holds())
        .collect();
    keep_if_any(&mut candidates, |&(standing, pair)| {
        standing == Standing::Certain || !finer.iter().any(|&other| describes(table, pair, other))
    });
    let best = candidates[0].0;
    candidates.retain(|&(standing, _)| standing == best);
    let mut pairs: Vec<_> = candidates.into_iter().map(|(_, pair)| pair).collect();
    let preferences: [&dyn Fn(&Pair) -> bool; 3] = [
        &|pair| !pair.iter().any(|&at| table[at].has_gaps()),
        &|pair| pair.iter().all(|&at| table[at].kind == Kind::Text),
        &|_| true,
    ];
    for prefers in preferences {
        keep_if_any(&mut pairs, prefers);
        // Ids and names of the same vertices give the same graph.
        let first = pairs[0];
        let is_same = |&other: &Pair| {
            apart(first, other) && table.determines(first, other) && table.determines(other, first)
        };
        if pairs[1..].iter().all(is_same) {
            return Verdict::Sure(first);
        }
    }
    Verdict::Split(pairs)
}

fn keep_if_any<T>(items: &mut Vec<T>, wanted: impl Fn(&T) -> bool) {
    if items.iter().any(&wanted) {
        items.retain(wanted);
    }
}

/// Names that pair up may also head two counts, or two years, beside the real ends.
fn unnamed_rival(
    table: &Columns,
    pair: Pair,
    named: &[(Standing, Pair)],
    usable: &[usize],
) -> Option<Pair> {
    let &(standing, _) = named.iter().find(|found| found.1 == pair)?;
    let ours = table.link(pair);
    let is_free = |&at: &usize| !table[at].is_constant() && !table[at].counts_rows;
    let free: Vec<_> = usable.iter().copied().filter(is_free).take(16).collect();
    let is_rival = |&rival: &Pair| {
        let (theirs, kind) = (table.link(rival), table[rival[0]].kind);
        if kind != table[rival[1]].kind || theirs.loops > 0 {
            false
        } else if !apart(rival, pair) {
            let is_mixed = table[pair[0]].kind != table[pair[1]].kind;
            kind == Kind::Integers && is_mixed && theirs.is_strong() && ours.shared == 0
        } else if named.iter().any(|other| !apart(other.1, rival)) {
            false
        } else if kind == Kind::Text {
            let are_numbers = table[pair[0]].kind == Kind::Integers;
            let is_flawed = ours.loops > 0 || !table.determines(pair, rival);
            standing != Standing::Certain && are_numbers && theirs.is_strong() && is_flawed
        } else {
            let is_flawed = ours.loops > 0 || ours.repeats > theirs.repeats;
            let is_likelier = match standing {
                Standing::Certain => false,
                Standing::Known => theirs.is_strong() && ours.loops > 0,
                Standing::Paired => theirs.holds() || is_flawed,
            };
            rival[1] < pair[0] && is_likelier
        }
    };
    pairs_of(&free).find(is_rival)
}

/// A column called "source" may say where a row came from. Then the other end has another partner.
fn challenge_names(table: &Columns, pair: Pair, linked: &[Pair]) -> Verdict {
    let is_rival = |&&other: &&Pair| other != pair && table.link(other).is_strong();
    let mut rivals = linked.iter().filter(is_rival);
    let is_idle = |rival: Pair| {
        let is_constant = |&at: &usize| table[at].is_constant() && !rival.contains(&at);
        table.whole && table.body.len() > 2 && pair.iter().any(is_constant)
    };
    match rivals.find(|&&rival| !apart(rival, pair) || is_idle(rival)) {
        Some(_) if table.link(pair).shared > 0 => Verdict::Sure(pair),
        Some(&rival) if is_idle(rival) && !apart(rival, pair) => Verdict::Likely(rival, pair),
        Some(&rival) => Verdict::Split(vec![pair, rival]),
        None => Verdict::Sure(pair),
    }
}

/// Columns that share names may still be attributes, such as the sex of each end.
fn challenge_values(table: &Columns, pair: Pair, usable: &[usize]) -> Verdict {
    let is_free = |at: &usize| !pair.contains(at) && !table[*at].is_constant();
    let others: Vec<_> = usable.iter().copied().filter(is_free).collect();
    let mut verdict = Verdict::Sure(pair);
    let rivals = pairs_of(&others[..others.len().min(8)]);
    let mut rivals: Vec<_> = rivals.map(|rival| (rival, table.link(rival))).collect();
    rivals.sort_by_key(|(_, link)| !link.holds());
    for (rival, link) in rivals {
        let recurs = link.distinct < 2 * table.body.len() * 9 / 10;
        let leads = rival[1] < pair[0];
        if table.determines(rival, pair) && recurs && (leads || describes(table, pair, rival)) {
            if link.holds() || (leads && others.len() == 2) {
                return Verdict::Sure(rival);
            } else if leads {
                return Verdict::Split(vec![rival, pair]);
            }
        } else if leads
            && !table.determines(pair, rival)
            && table[rival[0]].kind == table[rival[1]].kind
            && (link.holds() || table.determines(rival, pair))
            && link.distinct > table.link(pair).distinct
            && !(table[rival[0]].counts_rows && link.overlap() < 0.3)
        {
            verdict = Verdict::Split(vec![rival, pair]);
        }
    }
    verdict
}

/// Fewer than two columns look like ends, so the first two are, unless something speaks against it.
fn last_resort(table: &Columns) -> Verdict {
    let skip = usize::from(table.has_header() && table[0].name.is_blank());
    let pair = match table.profiles.len() {
        2 => [0, 1],
        _ => [skip, skip + 1],
    };
    let is_like_first =
        |at: usize| table[pair[0]].kind == table[at].kind && table.link([pair[0], at]).holds();
    // Ids such as 1.2 fill two columns, and the cells of a matrix more.
    let holds_ids =
        is_like_first(pair[1]) && !(pair[1] + 1..table.profiles.len()).any(is_like_first);
    let is_score = |&at: &usize| {
        let column = &table[at];
        column.name.is_measure()
            || (column.name.is_tag() && column.is_constant())
            || (column.kind == Kind::Fractions && !holds_ids)
    };
    if table.profiles.iter().any(is_key) {
        node_table()
    } else if let Some(column) = pair.into_iter().find(is_score) {
        let title = table.title(column);
        Verdict::None(format!("the column {title} seems to hold no vertices"))
    } else {
        Verdict::Sure(pair)
    }
}

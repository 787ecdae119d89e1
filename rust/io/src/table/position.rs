//! Chooses the ends among columns that have no telling names, and share no text.
//!
//! The first two are the custom. But any columns of small integers share values, so another pair
//! wins only if it overlaps far more and the first has a flaw.

use super::columns::{Columns, Kind, pairs_of};
use super::sample::Row;
use super::verdict::{Pair, Verdict};
use crate::line::natural;

/// With fewer rows, a column may count up or avoid a value by chance.
const ENOUGH_ROWS: usize = 8;

/// `usable` has two columns or more.
pub fn choose(table: &Columns, usable: &[usize]) -> Verdict {
    let first = [usable[0], usable[1]];
    let of_kind = |kind| -> Vec<_> {
        let all = usable.iter().copied();
        all.filter(|&at| table[at].kind == kind).collect()
    };
    let (integers, mut texts) = (of_kind(Kind::Integers), of_kind(Kind::Text));
    // A long table that is sorted begins with the edges of one vertex.
    texts.retain(|&at| !table[at].is_constant() || (!table.whole && at == first[0]));
    let is_idle = |at: usize| table[at].is_constant() || table[at].counts_rows;
    let leading_integers = integers.starts_with(&first)
        && (texts.len() < 2 || table.link(first).holds() || !first.into_iter().any(is_idle));
    if usable.len() == 2 {
        Verdict::Sure(first)
    } else if leading_integers {
        among_integers(table, &integers)
    } else if texts.len() >= 2 {
        among_texts(table, usable, &texts)
    } else if integers.len() >= 2 && table[first[0]].kind != table[first[1]].kind {
        beside_text(table, first, &integers)
    } else if table.whole && table.body.len() > 2 && table[first[1]].is_constant() {
        match usable[2..].iter().find(|&&at| !table[at].is_constant()) {
            // The hub of a star has a name as its leaves do, and a weight has none.
            Some(&third) if table[third].kind != table[first[0]].kind => {
                Verdict::Likely(first, [first[0], third])
            }
            Some(&third) => Verdict::Split(vec![first, [first[0], third]]),
            None => Verdict::Sure(first),
        }
    } else {
        Verdict::Sure(first)
    }
}

/// Two sides of a bipartite graph. A relation has far fewer values than either.
fn among_texts(table: &Columns, usable: &[usize], texts: &[usize]) -> Verdict {
    let (pair, first) = ([texts[0], texts[1]], [usable[0], usable[1]]);
    let fewest = table[pair[0]].distinct().min(table[pair[1]].distinct());
    if texts[2..]
        .iter()
        .any(|&at| 4 * table[at].distinct() > fewest)
    {
        return Verdict::Split(pairs_of(texts).collect());
    }
    let is_no_end = |&at: &usize| {
        let is_hub = !table.has_header() && at == first[0] && table[at].kind == Kind::Text;
        let stays = table[at].is_constant() && (table.whole || fewest >= 20) && !is_hub;
        at >= pair[1] || pair.contains(&at) || table[at].counts_rows || stays
    };
    // What stands between them may also be a hub, and what follows it a tag.
    let may_be_hub = !table.has_header() && first[0] == pair[0] && first != pair;
    let tags = table[pair[1]].distinct();
    if !usable.iter().all(is_no_end) || (may_be_hub && tags < 8 && 2 * tags <= table.body.len()) {
        Verdict::Split(vec![first, pair])
    } else {
        Verdict::Sure(pair)
    }
}

/// One of the `first` two columns is text, and may be a relation or the name of the edge.
fn beside_text(table: &Columns, first: Pair, integers: &[usize]) -> Verdict {
    let (Verdict::Sure(pair) | Verdict::Likely(pair, _)) = among_integers(table, integers) else {
        return Verdict::Split([first].into_iter().chain(pairs_of(integers)).collect());
    };
    let text = first[usize::from(integers.contains(&first[0]))];
    let (link, is_between) = (table.link(pair), pair[0] < text);
    let overlaps = link.holds() && link.overlap() >= 0.25;
    let is_constant = table[text].is_constant();
    let is_relation = 8 * table[text].distinct() <= table.body.len() && link.shared > 2;
    if (is_between && (overlaps || is_constant))
        || (overlaps && (is_constant || link.shuns_loops()))
    {
        Verdict::Sure(pair)
    } else if overlaps
        || is_between
        || is_constant
        || (is_relation && link.loops == 0)
        || table[text].is_unique()
    {
        Verdict::Split(vec![first, pair])
    } else {
        Verdict::Sure(first)
    }
}

fn among_integers(table: &Columns, integers: &[usize]) -> Verdict {
    let first = [integers[0], integers[1]];
    let is_idle = |at: usize| table[at].is_constant() || table[at].counts_rows;
    let rivals = pairs_of(integers).filter(|&pair| pair != first && !pair.into_iter().any(is_idle));
    let links = rivals.map(|pair| (pair, table.link(pair)));
    // Of equals, the first wins.
    let best = links
        .filter(|(_, link)| !link.is_copy())
        .reduce(|a, b| if b.1.overlap() > a.1.overlap() { b } else { a });
    let Some((rival, theirs)) = best.filter(|_| !lists_parents(table, first)) else {
        return Verdict::Sure(first);
    };
    let (ours, rows) = (table.link(first), table.body.len());
    let (enough, split) = (rows >= ENOUGH_ROWS, Verdict::Split(vec![first, rival]));
    let overlap = if ours.is_copy() { 0.0 } else { ours.overlap() };
    if theirs.overlap() >= 0.5 && theirs.overlap() >= 2.0 * overlap {
        let is_flawed = first.into_iter().any(is_idle)
            || ours.is_copy()
            || (ours.repeats > rows / 4 && theirs.repeats < ours.repeats)
            || (overlap == 0.0 && theirs.overlap() >= 0.75);
        let is_clean = theirs.loops == 0 && theirs.repeats == 0;
        let is_no_worse = theirs.loops <= ours.loops && theirs.repeats <= ours.repeats;
        return if theirs.shuns_loops() && !ours.shuns_loops() {
            Verdict::Sure(rival)
        } else if is_flawed && is_clean && rows > 2 {
            match enough || table.has_header() {
                true => Verdict::Sure(rival),
                false => Verdict::Likely(rival, first),
            }
        } else if (is_flawed || is_no_worse) && (enough || (overlap == 0.0 && rows > 2)) {
            split
        } else {
            Verdict::Sure(first)
        };
    }
    // Under a header, position says little.
    if table.has_header() && ours.shared == 0 && theirs.shared > 0 && theirs.loops == 0 {
        return split;
    }
    // The sample of a large graph shares few values, so its ranges have to tell.
    let [a, b, c] = [first[0], rival[0], rival[1]].map(|at| &table[at]);
    let is_time = c.range[0] > 1e8 && b.range[1] < 1e8;
    let may_be_index = a.counts_rows
        && overlap < 0.9
        && match enough {
            true => theirs.overlap() >= 0.25 || (10 * c.distinct() > rows && !is_time),
            false => theirs.overlap() > overlap && rows > 2,
        };
    let may_be_score = enough
        && first.into_iter().any(|at| {
            let is_narrow = 10.0 * span(table[at].range) < span(b.range).min(span(c.range));
            let is_far = share_of_ranges(table[at].range, b.range) == 0.0;
            let is_sorted_end = table[at].is_ascending && !is_far && !table.whole;
            !rival.contains(&at) && (is_narrow || is_far) && !is_sorted_end
        })
        && share_of_ranges(b.range, c.range) > 0.8
        && 10 * b.distinct().min(c.distinct()) > rows
        && !ours.shuns_loops();
    match may_be_index || may_be_score {
        true => split,
        false => Verdict::Sure(first),
    }
}

/// A tree often has a row for each vertex in turn, with an earlier one as its parent. Beside an
/// index, only a sorted column would always be smaller.
fn lists_parents(table: &Columns, [child, parent]: Pair) -> bool {
    let is_earlier = |row: &Row| natural(row.get(parent)) < natural(row.get(child));
    table[child].counts_rows
        && table[child].range[0] <= 2.0
        && !table[parent].is_ascending
        && table.body.len() >= ENOUGH_ROWS
        && table.body.iter().all(is_earlier)
}

fn span([least, most]: [f64; 2]) -> f64 {
    most - least + 1.0
}

fn share_of_ranges(a: [f64; 2], b: [f64; 2]) -> f64 {
    span([a[0].max(b[0]), a[1].min(b[1])]).max(0.0) / span([a[0].min(b[0]), a[1].max(b[1])])
}

//! Benchmarks of weighted vertex cover: `n` or `n m`, a line of n weights, and then an adjacency
//! matrix or one edge a line.

use super::edges::{Edges, admit, miscounted, truncated};
use super::error::{ReadError, Result, quote};
use super::line::{Line, natural, number};
use super::text::{Block, Text};
use super::{Labels, Parsed, weights};

const COMMENTS: &[u8] = b"%#";

/// A spreadsheet saves these files with commas or semicolons.
fn words(line: Line<'_>) -> impl Iterator<Item = &[u8]> + Clone {
    let is_gap = |byte: &u8| byte.is_ascii_whitespace() || b",;".contains(byte);
    line.raw.split(is_gap).filter(|word| !word.is_empty())
}

fn has_data(line: &Line) -> bool {
    line.has_data(COMMENTS) && words(*line).next().is_some()
}

/// The number of vertices, and perhaps that of the edges.
fn size(line: Line) -> Option<(u64, Option<u64>)> {
    let counts: Vec<_> = words(line).take(3).map(natural).collect::<Option<_>>()?;
    match counts[..] {
        [n] => Some((n, None)),
        [n, m] => Some((n, Some(m))),
        _ => None,
    }
}

pub fn matches(head: &Block, whole: bool) -> bool {
    let mut lines = head.lines().filter(has_data);
    let (Some((n, m)), Some(second)) = (lines.next().and_then(size), lines.next()) else {
        return false;
    };
    let is_full = |line| words(line).count() as u64 == n;
    let is_bit = |word: &[u8]| word == b"0" || word == b"1";
    if n < 3 || !is_full(second) || !words(second).all(|word| number(word).is_some()) {
        return false;
    }
    let is_edge = |line| {
        let is_vertex = |word| natural(word).is_some_and(|v| v <= n);
        words(line).count() == 2 && words(line).all(is_vertex)
    };
    // A file that was cut may end in part of a row.
    let rows = lines.clone().count();
    let mut shown = lines.take(rows.saturating_sub(1).clamp(1, 100));
    if rows > 0 && shown.clone().all(|l| is_full(l) && words(l).all(is_bit)) {
        // The second line may as well be the first row of a matrix without weights.
        let has_zero = words(second).any(|word| word == b"0");
        return !words(second).all(is_bit) || if whole { rows as u64 == n } else { !has_zero };
    }
    // A short edge list may have one row with a weight.
    let is_counted = m.is_none_or(|m| n > 4 || [rows as u64, 2 * rows as u64].contains(&m));
    shown.all(is_edge) && is_counted && (rows > 0 || m == Some(0))
}

pub fn read(mut text: Text) -> Result<Parsed> {
    let line = next_data(&mut text, "the number of vertices")?;
    let (n, promised) =
        size(line).ok_or_else(|| line.expected("'VERTICES' or 'VERTICES EDGES'"))?;
    let header = line.number;
    let n = admit(Some(header), n, promised.unwrap_or(0))?;
    let weights = read_weights(next_data(&mut text, "the line of weights")?, n)?;
    let is_matrix = text
        .skip_to(|line| has_data(&line))?
        .is_some_and(|line| words(line).count() > 2);

    let (mut edges, mut rows, mut notes) = (Edges::default(), 0, Vec::new());
    text.for_each_line(|line| {
        if has_data(&line) && is_matrix {
            read_row(line, rows, n, &mut edges)?;
            rows += 1;
        } else if has_data(&line) {
            edges.push(read_edge(line, n)?)?;
        }
        Ok(rows as usize + edges.pairs.len())
    })?;
    if is_matrix && rows < n {
        let cause = format!("the matrix has {rows} of its {n} rows: it is truncated");
        return Err(ReadError::new(cause));
    }
    let first = match is_matrix {
        true => 1,
        false => number_from_zero(&mut edges, n, &mut notes)?,
    };
    let listed = edges.listed;
    let parsed = edges.build(n as usize, Labels::From(first.into()), text.watch)?;
    let distinct = parsed.graph.num_edges() as u64;
    match promised {
        Some(m) if [listed, distinct, 2 * distinct].contains(&m) => {}
        Some(m) if listed < m && !is_matrix => return Err(truncated(header, m, listed)),
        Some(m) => notes.push(miscounted(m, distinct)),
        None => {}
    }
    Ok(Parsed {
        weights: Some(Ok(weights)),
        notes,
        ..parsed
    })
}

fn next_data<'t>(text: &'t mut Text, what: &str) -> Result<Line<'t>> {
    text.skip_to(|line| has_data(&line))?;
    let missing = || ReadError::new(format!("{what} is missing: the file is truncated"));
    text.next_line()?.ok_or_else(missing)
}

fn read_weights(line: Line, n: u32) -> Result<Vec<u8>> {
    let (mut text, count) = (Vec::new(), words(line).count());
    if count != n as usize {
        return Err(line.error(format!("expected {n} weights, found {count}")));
    }
    words(line).try_for_each(|word| weights::push(&mut text, word))?;
    Ok(text)
}

fn read_row(line: Line, u: u32, n: u32, edges: &mut Edges) -> Result<()> {
    if u == n || words(line).count() != n as usize {
        return Err(line.error(format!("this row does not fit a matrix of {n} by {n}")));
    }
    for (v, word) in (0..n).zip(words(line)) {
        match word {
            b"1" if u != v => edges.push([u, v])?,
            b"0" | b"1" => {}
            _ => return Err(line.error(format!("the cell {} is not 0 or 1", quote(word)))),
        }
    }
    Ok(())
}

fn read_edge(line: Line, n: u32) -> Result<[u32; 2]> {
    let mut ends = words(line).map(|word| natural(word).filter(|&v| v <= n.into()));
    match [ends.next(), ends.next(), ends.next()] {
        [Some(Some(u)), Some(Some(v)), None] => Ok([u as u32, v as u32]),
        _ => Err(line.expected(&format!("an edge of two vertices up to {n}"))),
    }
}

/// Some of these files count from 0, and some from 1. Returns which.
fn number_from_zero(edges: &mut Edges, n: u32, notes: &mut Vec<String>) -> Result<u32> {
    let ids = edges.pairs.as_flattened_mut();
    match (ids.contains(&0), ids.contains(&n)) {
        (true, true) => {
            let cause = format!("the edges name both 0 and {n}, and there are {n} weights");
            return Err(ReadError::new(cause));
        }
        (true, false) => return Ok(0),
        (false, false) if !ids.is_empty() => notes.push(format!(
            "no edge names 0 or {n}, so took the first weight to be that of vertex 1"
        )),
        _ => {}
    }
    ids.iter_mut().for_each(|id| *id -= 1);
    Ok(1)
}

//! Binary DIMACS: the length of a text preamble, that preamble, and the lower triangle of the
//! adjacency matrix. Row i has bits 0 to i, highest bit first, padded to whole bytes.

use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read};

use super::edges::{Edges, miscounted};
use super::error::{ReadError, Result};
use super::line::natural;
use super::pace::Problem;
use super::text::{MAX_LINE, Text};
use super::weights::Listed;
use super::{Labels, Parsed};
use starcrown_core::Watch;

pub fn matches(start: &[u8]) -> bool {
    let digits = start
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count();
    let preamble = &start[digits..];
    let opens = |opening: &&[u8]| preamble.starts_with(opening);
    let openings: [&[u8]; 4] = [b"\nc ", b"\nc\n", b"\nc\t", b"\np "];
    // The first row has no edge, so it is a zero byte, which text never holds.
    let end = natural(&start[..digits]).and_then(|len| usize::try_from(len).ok()?.checked_add(1));
    let is_binary = |end| preamble.get(end).is_none_or(|&row| row & 0x7f == 0);
    openings.iter().any(opens) && end.is_some_and(is_binary)
}

pub fn read(source: impl Read, watch: &Watch) -> Result<Parsed> {
    let mut source = BufReader::with_capacity(1 << 16, source);
    let mut length = Vec::new();
    source.read_until(b'\n', &mut length)?;
    let length = natural(length.trim_ascii()).filter(|&length| length <= MAX_LINE as u64);
    let length = length.ok_or_else(|| ReadError::at(1, "the preamble is too long"))?;
    // The line feed stands for the length, so that line numbers hold.
    let preamble = Cursor::new(b"\n").chain(source.by_ref().take(length));
    let (problem, weights) = read_preamble(Text::new(Box::new(preamble), watch))?;

    let (mut edges, mut row) = (Edges::default(), Vec::new());
    for u in 0..problem.vertices {
        watch.check()?;
        row.resize(u as usize / 8 + 1, 0);
        source
            .read_exact(&mut row)
            .map_err(|error| match error.kind() {
                ErrorKind::UnexpectedEof => ReadError::new(format!(
                    "the binary DIMACS matrix is truncated: it has {u} of {} rows",
                    problem.vertices
                )),
                _ => error.into(),
            })?;
        for (index, &byte) in (0..).zip(&row).filter(|&(_, &byte)| byte != 0) {
            let columns = (0..8)
                .filter(|bit| byte & (0x80 >> bit) != 0)
                .map(|bit| 8 * index + bit);
            columns
                .filter(|&v| v <= u)
                .try_for_each(|v| edges.push([u, v]))?;
        }
    }
    if !source.fill_buf()?.trim_ascii().is_empty() {
        return Err(ReadError::new(
            "the binary DIMACS file goes on after its last row: it is damaged",
        ));
    }
    let listed = edges.listed;
    let mut parsed = edges.build(problem.vertices as usize, Labels::From(1), watch)?;
    if ![listed, 2 * listed].contains(&problem.edges) {
        parsed.notes.push(miscounted(problem.edges, listed));
    }
    weights.give_to(&mut parsed)?;
    Ok(parsed)
}

fn read_preamble(mut text: Text) -> Result<(Problem, Listed)> {
    let (problem, mut weights) = (Problem::read(&mut text)?, Listed::default());
    text.for_each_line(|line| {
        if matches!(line.words().next(), Some(b"n" | b"N")) {
            weights.add(line, problem.vertices)?;
        }
        Ok(line.number as usize)
    })?;
    Ok((problem, weights))
}

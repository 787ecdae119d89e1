//! PACE: `p td n m`, then `u v` for each edge. Comments begin with `c`.

use super::edges::{Numbered, admit, miscounted, truncated};
use super::error::{ReadError, Result};
use super::line::{Line, natural};
use super::scan::Shape;
use super::text::Text;
use super::{Labels, Parsed};

pub const COMMENTS: &[u8] = b"cC#%";
/// What usually follows the `p`.
pub const WORDS: [&[u8]; 6] = [b"td", b"tw", b"ds", b"edge", b"col", b"sp"];

/// The line `p WORD n m`, which DIMACS files have too.
pub struct Problem {
    pub line: u64,
    pub vertices: u32,
    pub edges: u64,
}

impl Problem {
    /// Whether `line` is a problem line, if perhaps a damaged one, and not an edge at vertex "p".
    pub fn matches(line: Line) -> bool {
        let words: Vec<_> = line.words().take(4).collect();
        match words[..] {
            [b"p" | b"P", word, ..] if WORDS.contains(&word) => true,
            [b"p" | b"P", word, n, m] => {
                word[0].is_ascii_alphabetic() && natural(n).and(natural(m)).is_some()
            }
            _ => false,
        }
    }

    pub fn parse(line: Line) -> Result<Self> {
        let words: Vec<_> = line.words().take(5).collect();
        let counts = match words[..] {
            [b"p", b"cnf" | b"wcnf", ..] => {
                return Err(line.error("this is a formula, not a graph"));
            }
            [b"p" | b"P", _, n, m] => natural(n).zip(natural(m)),
            _ => None,
        };
        let (n, edges) = counts.ok_or_else(|| {
            let error = line.expected("the header 'p WORD VERTICES EDGES'");
            error.advise("if it is an edge, pass --format edgelist")
        })?;
        Ok(Self {
            line: line.number,
            vertices: admit(Some(line.number), n, edges)?,
            edges,
        })
    }

    /// Reads the problem line, and the comments around it.
    pub fn read(text: &mut Text) -> Result<Self> {
        let line = text.skip_to(|line| line.has_data(COMMENTS))?;
        let missing = || ReadError::new("the header 'p WORD VERTICES EDGES' is missing");
        let problem = Self::parse(line.ok_or_else(missing)?)?;
        text.next_line()?;
        text.skip_to(|line| line.has_data(COMMENTS))?;
        Ok(problem)
    }
}

pub fn read(mut text: Text) -> Result<Parsed> {
    let problem = Problem::read(&mut text)?;
    read_edges(text, problem)
}

pub fn read_edges(mut text: Text, problem: Problem) -> Result<Parsed> {
    let body = Numbered {
        shape: Shape::BARE,
        counts: [problem.vertices; 2],
        allows_extra: false,
    };
    let edges = body.read(&mut text, |line, edges| match line.has_data(COMMENTS) {
        true => body.parse(line, 0, edges),
        false => Ok(()),
    })?;
    let listed = edges.listed;
    if listed < problem.edges {
        return Err(truncated(problem.line, problem.edges, listed));
    }
    let mut parsed = edges.build(problem.vertices as usize, Labels::From(1), text.watch)?;
    if listed > problem.edges {
        parsed.notes.push(miscounted(problem.edges, listed));
    }
    Ok(parsed)
}

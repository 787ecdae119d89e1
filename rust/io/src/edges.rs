//! The edges read so far, within the limits.

use super::error::{ReadError, Result};
use super::line::Line;
use super::scan::{self, Pairs, Shape};
use super::text::{Block, Text};
use super::{Labels, Parsed};
use starcrown_core::graph::{BuildError, MAX_EDGES, MAX_VERTICES};
use starcrown_core::memory::has_room;
use starcrown_core::{Graph, Vertex, Watch};

pub const WEIGHTS_IGNORED: &str = "ignored the weights of the edges";
pub const DIAGONAL_IGNORED: &str = "ignored the diagonal of the matrix";
pub const DIRECTIONS_IGNORED: &str = "ignored the directions of the edges";

/// About what it takes to hold a graph and reduce it.
const BYTES_PER_VERTEX: u64 = 64;
const BYTES_PER_EDGE: u64 = 20;

/// Refuses the counts of a header at once if they cannot be met. Returns that of the vertices.
pub fn admit(line: Option<u64>, vertices: u64, edges: u64) -> Result<u32> {
    let cause = if vertices > MAX_VERTICES as u64 || edges > MAX_EDGES as u64 {
        format!("over the limit: {}", BuildError::TooLarge)
    } else if !has_room(BYTES_PER_VERTEX * vertices + BYTES_PER_EDGE * edges) {
        "more than memory can hold".into()
    } else {
        return Ok(vertices as u32);
    };
    let asked = format!("the header asks for {vertices} vertices and {edges} edges");
    let cause = format!("{asked}, which is {cause}");
    Err(ReadError::Invalid { line, cause })
}

/// Makes room for `more` items, or fails where growing the vector would abort.
pub fn grow<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    let step = more.max(items.len() / 2);
    if !has_room(step as u64 * size_of::<T>() as u64) || items.try_reserve_exact(step).is_err() {
        return Err(BuildError::OutOfMemory.into());
    }
    Ok(())
}

#[derive(Default)]
pub struct Edges {
    pub pairs: Vec<[Vertex; 2]>,
    /// How many the file lists. Runs of one edge are kept once, lest padding fill the memory.
    pub listed: u64,
    /// Whether some line has further fields.
    pub extra: bool,
}

impl Edges {
    pub fn push(&mut self, pair: [Vertex; 2]) -> Result<()> {
        self.listed += 1;
        if self.pairs.last() != Some(&pair) {
            self.make_room(1)?;
            self.pairs.push(pair);
        }
        Ok(())
    }

    pub fn append(&mut self, mut more: Pairs) -> Result<()> {
        self.listed += more.pairs.len() as u64;
        self.extra |= more.extra;
        if more.pairs.first() == more.pairs.last() {
            more.pairs.dedup();
            if more.pairs.last() == self.pairs.last() {
                more.pairs.pop();
            }
        }
        self.make_room(more.pairs.len())?;
        self.pairs.extend_from_slice(&more.pairs);
        Ok(())
    }

    fn make_room(&mut self, more: usize) -> Result<()> {
        if self.pairs.len() + more > MAX_EDGES {
            return Err(BuildError::TooLarge.into());
        }
        grow(&mut self.pairs, more)
    }

    pub fn build(self, num_vertices: usize, labels: Labels, watch: &Watch) -> Result<Parsed> {
        let (graph, loops) = Graph::from_edges(num_vertices, &self.pairs, watch)?;
        Ok(Parsed {
            graph,
            loops,
            labels,
            weights: None,
            is_unnamed: false,
            samples: None,
            notes: Vec::new(),
            remarks: Vec::new(),
        })
    }
}

/// The body of a file in which each line is an edge between vertices numbered from 1.
#[derive(Clone, Copy)]
pub struct Numbered {
    pub shape: Shape,
    /// The highest number in each of the two columns.
    pub counts: [u32; 2],
    pub allows_extra: bool,
}

impl Numbered {
    /// Reads the rest of `text`. Each line that is not a plain edge is shown to `parse`.
    pub fn read(
        self,
        text: &mut Text,
        mut parse: impl FnMut(Line, &mut Edges) -> Result<()>,
    ) -> Result<Edges> {
        let mut edges = Edges::default();
        let fold = |block: &Block, scanned| {
            match scanned {
                Some(pairs) => edges.append(pairs),
                None => block.lines().try_for_each(|line| parse(line, &mut edges)),
            }?;
            Ok(edges.pairs.len())
        };
        text.for_each_block(|block| self.scan(block), fold)?;
        Ok(edges)
    }

    /// Adds the edge that `line` holds after its first `skip` words.
    pub fn parse(self, line: Line, skip: usize, edges: &mut Edges) -> Result<()> {
        let mut words = line.words().skip(skip);
        let (u, v, extra) = (words.next(), words.next(), words.next().is_some());
        let Some((u, v)) = u.zip(v).filter(|_| self.allows_extra || !extra) else {
            return Err(line.expected("an edge of two vertices"));
        };
        edges.extra |= extra;
        edges.push([
            line.vertex(u, self.counts[0])?,
            line.vertex(v, self.counts[1])?,
        ])
    }

    fn scan(self, block: &Block) -> Option<Pairs> {
        let mut scanned = scan::pairs(block.bytes(), self.shape)?;
        let mut valid = self.allows_extra || !scanned.extra;
        for pair in &mut scanned.pairs {
            *pair = pair.map(|id| id.wrapping_sub(1));
            valid &= (pair[0] < self.counts[0]) & (pair[1] < self.counts[1]);
        }
        valid.then_some(scanned)
    }
}

pub fn truncated(header: u64, promised: u64, listed: u64) -> ReadError {
    let counts = format!("the header promises {promised} edges and the file has {listed}");
    ReadError::at(header, format!("{counts}: it is truncated"))
}

pub fn miscounted(promised: u64, listed: u64) -> String {
    format!("the header promises {promised} edges and the file has {listed}; read them all")
}

//! Doubts about a table's first row that only the whole file can settle.

use super::sample::Row;
use super::vocabulary::Name;
use crate::edges::{Edges, admit};
use crate::error::{ReadError, Result};
use crate::line::natural;
use crate::{Format, Options};
use starcrown_core::Graph;

/// With this many edges, a count that fits is no accident.
const CONVINCING: u64 = 32;

/// A first row that may be `n m` or `n n m`: the size of the graph, and not an edge of it.
pub struct Counts {
    pub line: u64,
    /// The row as an edge.
    pub pair: [u64; 2],
    is_matrix: bool,
    edges: u64,
    /// Whether the next row has another width.
    stands_out: bool,
}

impl Counts {
    pub fn new(rows: &[Row]) -> Option<Self> {
        let [first, second, ..] = rows else {
            return None;
        };
        let plain = |field: &[u8]| natural(field).filter(|_| field == b"0" || field[0] != b'0');
        let numbers: Vec<_> = first
            .fields
            .iter()
            .map(|field| plain(field))
            .collect::<Option<_>>()?;
        let ([a, b @ edges] | [a, b, edges]) = numbers[..] else {
            return None;
        };
        (a.max(b) < 1 << 31).then_some(Self {
            line: first.line,
            pair: [a, b],
            is_matrix: numbers.len() == 3,
            edges,
            stands_out: first.fields.len() != second.fields.len(),
        })
    }

    /// If the row gives the size of `rest`, whose ids are integers, the number of vertices and the
    /// first id.
    pub fn judge(&self, rest: &Edges, options: &Options) -> Result<Option<(u32, u32)>> {
        let [n, columns] = self.pair;
        let bound = if self.is_matrix { n.max(columns) } else { n };
        let ids = rest.pairs.as_flattened();
        if ids.iter().any(|&id| u64::from(id) > bound) {
            return Ok(None);
        }
        let (least, most) = ids.iter().fold((u32::MAX, 0), |(least, most), &id| {
            (least.min(id), most.max(id))
        });
        let first_id = least.min(1);
        let in_range = u64::from(most - first_id.min(most)) < bound;
        let (square, listed) = (!self.is_matrix || n == columns, rest.listed);
        let exact = listed == self.edges && in_range;
        // As an edge, the row would be a loop, or would lead to a vertex above all others.
        let odd_edge = if self.is_matrix {
            square
        } else {
            self.edges > n
        };
        let by_name = self.is_matrix && options.hint == Some(Format::MatrixMarket);
        let convincing = self.stands_out || by_name || (odd_edge && listed >= CONVINCING);
        if exact && square && (convincing || options.header == Some(true)) {
            return Ok(Some((admit(Some(self.line), n, listed)?, first_id)));
        }
        let nearly =
            odd_edge && (self.stands_out || (self.edges >= CONVINCING && u64::from(most) + 1 >= n));
        let named_list = options.hint == Some(Format::EdgeList) && !self.stands_out;
        if options.header.is_some() || !(exact || nearly) || (named_list && !odd_edge) {
            return Ok(None);
        }
        let way_out = if self.is_matrix {
            "--format mtx"
        } else {
            "--header"
        };
        Err(ReadError::at(
            self.line,
            format!(
                "this could be an edge, or the size of a graph with {} edges, and {listed} follow; \
             pass {way_out} if it is the size, or --no-header if it is an edge",
                self.edges
            ),
        ))
    }
}

/// Whether the first row is written in another style than all below it, or has a column's name.
pub fn stands_out(rows: &[Row], ends: [usize; 2]) -> bool {
    let [first, below @ ..] = rows else {
        return false;
    };
    let styles: [fn(&[u8]) -> bool; 2] = [
        |name| name.iter().any(u8::is_ascii_digit),
        |name| !name.iter().any(u8::is_ascii_uppercase),
    ];
    let is_unlike = |has_style: fn(&[u8]) -> bool| {
        let is_styled = |row: &Row| ends.iter().all(|&at| has_style(row.get(at)));
        below.iter().all(is_styled) && !ends.iter().any(|&at| has_style(first.get(at)))
    };
    let is_known = |row: &Row| ends.iter().any(|&at| Name::new(row.get(at)).is_kind());
    below.len() > 1
        && (styles.into_iter().any(is_unlike) || (is_known(first) && !below.iter().any(is_known)))
}

/// Whether vertices 0 and 1 form an edge apart from all others, as an unknown header would, and if
/// so whether such edges are rare in `graph`.
pub fn stands_apart(graph: &Graph) -> Option<bool> {
    let is_apart = |u| matches!(*graph.neighbors(u), [v] if graph.degree(v) == 1);
    if graph.num_edges() < 2 || !is_apart(0) || graph.neighbors(0) != [1] {
        return None;
    }
    let others = graph.vertices().filter(|&u| is_apart(u)).count() / 2 - 1;
    Some(graph.num_edges() > 3 && 20 * others < graph.num_edges())
}

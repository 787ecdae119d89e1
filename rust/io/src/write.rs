//! Writes a graph plainly: ascending edges, no loops, no comments.

use std::io::{self, Write};
use std::ops::Range;

use super::Format;
use starcrown_core::{Graph, Vertex, threads};

/// Arcs and vertices in the text that one job makes.
const PIECE: usize = 1 << 16;

/// What a list of edges calls the vertices. The other formats number them from 1.
#[derive(Clone, Copy)]
pub enum Names<'a> {
    From(i64),
    Integers(&'a [i64]),
    /// Quoted already, where they need it.
    Text(&'a [&'a [u8]]),
}

impl Names<'_> {
    #[inline]
    fn push(self, v: Vertex, text: &mut Vec<u8>) {
        let mut digits = itoa::Buffer::new();
        text.extend_from_slice(match self {
            Self::From(first) => digits.format(first.wrapping_add(v.into())).as_bytes(),
            Self::Integers(labels) => digits.format(labels[v as usize]).as_bytes(),
            Self::Text(names) => names[v as usize],
        });
    }
}

/// `names` must have a name for each vertex. A format that cannot be written is an error. The header
/// of a table is left to the caller.
///
/// `weights` has the text of a weight for each vertex. Only METIS and DIMACS files hold them.
pub fn write(
    graph: &Graph,
    format: Format,
    names: Names,
    weights: Option<&[&[u8]]>,
    out: &mut impl Write,
) -> io::Result<()> {
    let (n, m) = (graph.num_vertices(), graph.num_edges());
    let numbers = Names::From(1);
    let (header, tag, separator, names) = match format {
        Format::Pace => (format!("p td {n} {m}\n"), "", b' ', numbers),
        Format::Dimacs => (format!("p edge {n} {m}\n"), "e ", b' ', numbers),
        Format::Metis if weights.is_some() => (format!("{n} {m} 10\n"), "", b' ', numbers),
        Format::Metis => (format!("{n} {m}\n"), "", b' ', numbers),
        Format::MatrixMarket => {
            let banner = "%%MatrixMarket matrix coordinate pattern symmetric";
            (format!("{banner}\n{n} {n} {m}\n"), "", b' ', numbers)
        }
        Format::EdgeList => (String::new(), "", b' ', names),
        Format::Csv => (String::new(), "", b',', names),
        Format::Tsv => (String::new(), "", b'\t', names),
        _ => {
            return Err(io::Error::other(format!(
                "{} cannot be written",
                format.name()
            )));
        }
    };
    out.write_all(header.as_bytes())?;
    if let Some(weights) = weights.filter(|_| format == Format::Dimacs) {
        write_weight_lines(weights, out)?;
    }
    let render = |vertices: Range<Vertex>| {
        let (mut text, mut start) = (Vec::with_capacity(8 * PIECE), Vec::new());
        for u in vertices {
            let row = graph.neighbors(u);
            if format == Format::Metis {
                if let Some(weights) = weights {
                    text.extend_from_slice(weights[u as usize]);
                    text.push(b' ');
                }
                push_row(row, &mut text);
                continue;
            }
            let (earlier, later) = row.split_at(row.partition_point(|&v| v < u));
            start.clear();
            start.extend_from_slice(tag.as_bytes());
            names.push(u, &mut start);
            start.push(separator);
            // A symmetric matrix is given by its lower triangle.
            for &v in if format == Format::MatrixMarket {
                earlier
            } else {
                later
            } {
                text.extend_from_slice(&start);
                names.push(v, &mut text);
                text.push(b'\n');
            }
        }
        text
    };
    threads::pipeline(pieces(graph).map(Ok), render, |text| out.write_all(&text))
}

fn write_weight_lines(weights: &[&[u8]], out: &mut impl Write) -> io::Result<()> {
    for (piece, first) in weights.chunks(PIECE).zip((1_usize..).step_by(PIECE)) {
        let mut text = Vec::new();
        for (weight, v) in piece.iter().zip(first..) {
            write!(text, "n {v} ")?;
            text.extend_from_slice(weight);
            text.push(b'\n');
        }
        out.write_all(&text)?;
    }
    Ok(())
}

fn push_row(row: &[Vertex], text: &mut Vec<u8>) {
    for &v in row {
        Names::From(1).push(v, text);
        text.push(b' ');
    }
    text.pop_if(|last| *last == b' ');
    text.push(b'\n');
}

fn pieces(graph: &Graph) -> impl Iterator<Item = Range<Vertex>> {
    let mut rest = graph.vertices();
    std::iter::from_fn(move || {
        let (start, mut size) = (rest.start, 0);
        while let Some(v) = (size < PIECE).then(|| rest.next()).flatten() {
            size += 1 + graph.degree(v);
        }
        (size > 0).then_some(start..rest.start)
    })
}

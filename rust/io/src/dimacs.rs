//! DIMACS: `p edge n m`, then `e u v` for each edge, or `a u v w` for each arc of a road network.
//! A line `n v w` gives a vertex its weight.

use super::edges::{Numbered, WEIGHTS_IGNORED, miscounted, truncated};
use super::error::Result;
use super::pace::{self, COMMENTS, Problem};
use super::scan::Shape;
use super::text::Text;
use super::weights::Listed;
use super::{Labels, Parsed};

pub fn read(mut text: Text) -> Result<Parsed> {
    let problem = Problem::read(&mut text)?;
    let tag = match text.skip_to(|_| true)?.and_then(|line| line.first()) {
        Some(b'0'..=b'9') => return pace::read_edges(text, problem),
        Some(b'a') => b'a',
        _ => b'e',
    };
    let body = Numbered {
        shape: Shape {
            tag: Some(tag),
            ..Shape::BARE
        },
        counts: [problem.vertices; 2],
        allows_extra: true,
    };
    let (mut weights, mut v_lines) = (Listed::default(), Listed::default());
    let mut geometric = false;
    let edges = body.read(&mut text, |line, edges| match line.words().next() {
        Some(b"e" | b"a" | b"E" | b"A") => body.parse(line, 1, edges),
        Some(b"n" | b"N") => weights.add(line, problem.vertices),
        Some(b"v") => v_lines.add(line, problem.vertices),
        // Parameters of the program that made the graph.
        Some(tag @ (b"d" | b"x")) => {
            geometric |= tag == b"d";
            Ok(())
        }
        _ if line.has_data(COMMENTS) => Err(line.expected("an edge 'e U V'")),
        _ => Ok(()),
    })?;
    let (promised, listed, weighted) = (problem.edges, edges.listed, edges.extra);
    let mut parsed = edges.build(problem.vertices as usize, Labels::From(1), text.watch)?;
    let distinct = parsed.graph.num_edges() as u64;
    let with_loops = distinct + parsed.loops.len() as u64;
    if ![listed, distinct, with_loops].contains(&promised) {
        if [2 * listed, 2 * distinct].contains(&promised) {
            parsed.notes.push(format!(
                "the header promises {promised} edges and the file has half as many; \
                 took it to count each edge twice"
            ));
        } else if listed < promised {
            return Err(truncated(problem.line, promised, listed));
        } else {
            parsed.notes.push(miscounted(promised, listed));
        }
    }
    parsed
        .notes
        .extend(weighted.then(|| WEIGHTS_IGNORED.into()));
    // The specification has coordinates in `v` lines, but benchmarks of weighted vertex cover have
    // one `v VERTEX WEIGHT` for each vertex.
    if weights.count == 0 && v_lines.count == problem.vertices && !geometric {
        weights = v_lines;
    }
    weights.give_to(&mut parsed)?;
    Ok(parsed)
}

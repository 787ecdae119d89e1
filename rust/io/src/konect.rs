//! KONECT: `% sym`, `% asym` or `% bip`, perhaps `% m n1 n2`, then `u v [weight [time]]`.

use super::edges::{DIRECTIONS_IGNORED, Numbered, admit, miscounted};
use super::error::{ReadError, Result};
use super::line::Line;
use super::numbering::number_integers;
use super::scan::Shape;
use super::text::Text;
use super::{Labels, Parsed};
use starcrown_core::graph::MAX_VERTICES;

const COMMENTS: &[u8] = b"%#";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Undirected,
    Directed,
    Bipartite,
}

impl Kind {
    pub fn parse(line: Line) -> Option<Self> {
        match comment(line)?.words().next()? {
            b"sym" => Some(Self::Undirected),
            b"asym" => Some(Self::Directed),
            b"bip" => Some(Self::Bipartite),
            _ => None,
        }
    }
}

fn comment(line: Line) -> Option<Line> {
    Some(Line::new(line.number, line.text().strip_prefix(b"%")?))
}

pub fn read(mut text: Text) -> Result<Parsed> {
    let first = text.skip_to(|line| line.has_data(COMMENTS) || Kind::parse(line).is_some())?;
    let first =
        first.ok_or_else(|| ReadError::new("the line '% sym', '% asym' or '% bip' is missing"))?;
    let kind = Kind::parse(first).ok_or_else(|| first.expected("'% sym', '% asym' or '% bip'"))?;
    if first.words().any(|word| word == b"dynamic") {
        return Err(first.error(
            "in a dynamic KONECT network a line can remove an edge, so it is not one graph; \
             to take every line as an edge, pass --format edgelist",
        ));
    }
    text.next_line()?;
    let second = text.skip_to(|line| line.has_data(b""))?.and_then(comment);
    let stated = second.and_then(|line| match line.counts()?[..] {
        [edges, left, right] => Some((line.number, edges, [left, right])),
        [edges, both] => Some((line.number, edges, [both; 2])),
        _ => None,
    });
    let bipartite = kind == Kind::Bipartite;
    let total = |[left, right]: [u64; 2]| {
        if bipartite {
            left.saturating_add(right)
        } else {
            left.max(right)
        }
    };
    if let Some((line, edges, sides)) = stated {
        admit(Some(line), total(sides), edges)?;
    }
    text.skip_to(|line| line.has_data(COMMENTS))?;

    let body = Numbered {
        shape: Shape::BARE,
        counts: [MAX_VERTICES as u32; 2],
        allows_extra: true,
    };
    let mut edges = body.read(&mut text, |line, edges| match line.has_data(COMMENTS) {
        true => body.parse(line, 0, edges),
        false => Ok(()),
    })?;
    let highest = |side: usize| {
        edges
            .pairs
            .iter()
            .map(|pair| u64::from(pair[side]) + 1)
            .max()
    };
    let used = [0, 1].map(|side| highest(side).unwrap_or(0));
    let sides = stated.map(|(_, _, sides)| sides);
    let sides = sides.filter(|sides| used[0] <= sides[0] && used[1] <= sides[1]);

    let mut notes = Vec::new();
    if let Some((_, promised, _)) = stated.filter(|stated| stated.1 > edges.listed) {
        notes.push(miscounted(promised, edges.listed) + ", but it may be truncated");
    }
    notes.extend(edges.extra.then(|| "ignored the weights and times".into()));
    notes.extend((kind == Kind::Directed).then(|| DIRECTIONS_IGNORED.into()));
    if bipartite {
        let left = sides.unwrap_or(used)[0] as u32;
        edges.pairs.iter_mut().for_each(|[_, right]| *right += left);
        notes.push(format!(
            "the graph is bipartite: j in the second column is vertex {left} + j"
        ));
    }
    let (num_vertices, labels) = match sides {
        Some(sides) => (total(sides) as usize, Labels::From(1)),
        None => number_integers(&mut edges.pairs, 1, text.watch)?,
    };
    let parsed = edges.build(num_vertices, labels, text.watch)?;
    Ok(Parsed { notes, ..parsed })
}

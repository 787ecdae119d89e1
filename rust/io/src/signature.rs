//! The formats that are parsed as a whole, each known by how it begins.

use memchr::memmem::find;
use rustc_hash::FxHashSet;

use super::error::Result;
use super::line::{Line, natural, number};
use super::options::Format;
use super::text::Block;

/// `first` is the first line of `head` that is neither blank nor a comment.
pub fn of_document(head: &Block, first: Line, hint: Option<Format>) -> Result<Option<Format>> {
    let start = first.text()[..first.text().len().min(80)].to_ascii_lowercase();
    let begins = |openings: &str| {
        let mut all = openings.split(' ');
        all.any(|opening| start.starts_with(opening.as_bytes()))
    };
    if start.starts_with(b"version https://git-lfs") {
        return Err(first.error("this is a Git LFS pointer; fetch the file with 'git lfs pull'"));
    }
    let bytes = head.bytes();
    let is_code = |line: &Line| line.has_data(b"%#") && !line.text().starts_with(b"//");
    let code = head.lines().find(is_code).unwrap_or(first);
    let opens_json = matches!(code.text(), [b'{' | b'[', rest @ ..]
        if rest.trim_ascii().first().is_none_or(|next| b"\"[{".contains(next)));
    Ok(Some(
        if begins("<?xml <graphml <!-- <!doctype <html <gexf") {
            let place = |tag: &[u8]| find(bytes, tag).unwrap_or(usize::MAX);
            match place(b"<gexf") < place(b"<graphml") {
                true => Format::Gexf,
                false => Format::GraphMl,
            }
        } else if begins("*vertices *network *partition *vector *permutation *cluster") {
            Format::Pajek
        } else if begins("graph digraph strict // /*") && opens_dot(bytes) {
            Format::Dot
        } else if (begins("graph creator version comment") || hint == Some(Format::Gml))
            && opens_gml(head)
        {
            Format::Gml
        } else if begins("nodedef> edgedef>") {
            Format::Gdf
        } else if opens_dl(head, &start) {
            Format::Dl
        } else if opens_json {
            Format::Json
        } else if is_lgl(head, hint)? {
            Format::Lgl
        } else if is_tgf(head, hint) {
            Format::Tgf
        } else if begins(">>graph6<< >>sparse6<<") || is_graph6(first.text(), hint) {
            Format::Graph6
        } else {
            return Ok(None);
        },
    ))
}

fn opens_dot(mut text: &[u8]) -> bool {
    let mut words = Vec::new();
    while words.len() < 4 {
        text = text.trim_ascii_start();
        let until = |end: &[u8]| find(&text[1..], end).map(|at| at + 1 + end.len());
        let (is_comment, length) = match text {
            [b'/', b'/', ..] | [b'#', ..] => (true, until(b"\n")),
            [b'/', b'*', ..] => (true, until(b"*/")),
            [b'"', ..] => (false, until(b"\"")),
            // networkx ends each line of an edge list with its attributes.
            [b'{', b'}' | b'\'', ..] => return false,
            [b'{', ..] => break,
            _ => (
                false,
                text.iter()
                    .position(|&b| b == b'{' || b.is_ascii_whitespace()),
            ),
        };
        let Some(length) = length else {
            return false;
        };
        words.extend((!is_comment).then(|| text[..length].to_ascii_lowercase()));
        text = &text[length..];
    }
    let words = &words[usize::from(words.first().is_some_and(|word| word == b"strict"))..];
    matches!(words, [kind] | [kind, _] if kind == b"graph" || kind == b"digraph")
}

fn opens_gml(head: &Block) -> bool {
    let lines = head.lines().filter(|line| line.has_data(b"#"));
    let words: Vec<_> = lines.flat_map(Line::words).take(2000).collect();
    let opens = |pair: &[&[u8]]| {
        pair[0].starts_with(b"graph[") || (pair[0] == b"graph" && pair[1][0] == b'[')
    };
    words.windows(2).any(opens)
}

fn opens_dl(head: &Block, start: &[u8]) -> bool {
    let has_data = |word: &[u8]| {
        word.get(..5)
            .is_some_and(|w| w.eq_ignore_ascii_case(b"data:"))
    };
    let has_size = |line: Line| line.text().contains(&b'=');
    matches!(start, [b'd', b'l'] | [b'd', b'l', b' ' | b'\t' | b',', ..])
        && (head.lines().take(3).any(has_size) || head.lines().flat_map(Line::words).any(has_data))
}

/// `# a` names a vertex, and each line below it a neighbour, perhaps with a weight.
fn is_lgl(head: &Block, hint: Option<Format>) -> Result<bool> {
    let lines = || {
        head.lines()
            .filter(|line| line.first().is_some())
            .take(2000)
    };
    let (mut groups, mut is_plain, mut was_vertex) = (0, false, false);
    for line in lines() {
        let words: Vec<_> = line.words().take(3).collect();
        let is_vertex = matches!(words[..], [b"#", _]);
        match words[..] {
            _ if is_vertex => groups += usize::from(!was_vertex),
            _ if groups == 0 || words[0][0] == b'#' => return Ok(false),
            [name] => is_plain |= !name.iter().any(|byte| b",;|".contains(byte)),
            [name, weight] if number(weight).is_some() => {
                is_plain |= groups > 1 && natural(name).and(natural(weight)).is_none();
            }
            _ => return Ok(false),
        }
        was_vertex = is_vertex;
    }
    match lines().next() {
        _ if is_plain || hint == Some(Format::Lgl) => Ok(true),
        Some(first) if groups > 2 && hint.is_none() => Err(first.error(
            "the lines with # could be comments, or vertices above their neighbours; \
             pass --format edgelist or --format lgl",
        )),
        _ => Ok(false),
    }
}

/// Nodes with distinct ids, a line `#`, and edges between those ids.
fn is_tgf(head: &Block, hint: Option<Format>) -> bool {
    let mut lines = head.lines().filter(|line| line.first().is_some());
    let (mut ids, mut labels) = (FxHashSet::default(), Vec::new());
    let parted = lines.by_ref().find(|line| {
        let mut words = line.words();
        labels.push(words.clone().nth(1));
        line.first() == Some(b'#') || !ids.insert(words.next())
    });
    labels.pop();
    let is_edge = |line: Line| {
        let ends: Vec<_> = line.words().take(2).collect();
        ends.len() == 2 && ends.iter().all(|&end| ids.contains(&Some(end)))
    };
    let is_named = hint == Some(Format::Tgf);
    let has_nodes = labels.iter().any(|label| !ids.contains(label));
    let mut edges = lines.take(100).peekable();
    parted.is_some_and(|line| line.text() == b"#")
        && (is_named || (has_nodes && edges.peek().is_some() && edges.all(is_edge)))
}

/// Whether all of `head` could be the nodes of a TGF file, so that more must be seen.
pub fn may_be_nodes(head: &Block, hint: Option<Format>) -> bool {
    let mut lines = head
        .lines()
        .filter(|line| line.first().is_some())
        .peekable();
    let id = |line: &Line| line.words().next().and_then(natural);
    let Some(first) = lines
        .peek()
        .and_then(id)
        .filter(|_| hint != Some(Format::Tgf))
    else {
        return hint == Some(Format::Tgf) && lines.all(|line| line.text() != b"#");
    };
    let is_node = |(count, line): (u64, Line)| {
        id(&line) == Some(count) && line.words().nth(1).and_then(number).is_none()
    };
    (first.min(1)..).zip(lines).all(is_node)
}

/// A lone word could be a title, so it must have just the length that its first bytes promise.
fn is_graph6(word: &[u8], hint: Option<Format>) -> bool {
    let body = word.strip_prefix(b":").unwrap_or(word);
    if body.is_empty() || !body.iter().all(|byte| (63..=126).contains(byte)) {
        return false;
    }
    let (size, rest) = match body {
        [126, a, b, c, rest @ ..] => ([*a, *b, *c], rest),
        _ => ([63, 63, body[0]], &body[1..]),
    };
    let n = size
        .iter()
        .fold(0, |n, &byte| n << 6 | u64::from(byte - 63));
    let exact = rest.len() as u64 == (n * n.saturating_sub(1)).div_ceil(12);
    exact || body.len() < word.len() || hint == Some(Format::Graph6)
}

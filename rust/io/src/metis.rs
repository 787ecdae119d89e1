//! METIS: `n m [fmt [ncon]]`, then for each vertex a line of its neighbours, which may be blank.

use super::edges::{WEIGHTS_IGNORED, admit, grow, miscounted};
use super::error::{ReadError, Result, quote};
use super::line::{Line, number};
use super::text::{Block, Text};
use super::{Labels, Parsed, scan, weights};
use starcrown_core::graph::{BuildError, MAX_EDGES};
use starcrown_core::{Graph, Vertex, Watch};

pub const COMMENTS: &[u8] = b"%#";

#[derive(Clone, Copy)]
pub struct Header {
    pub vertices: u64,
    pub edges: u64,
    /// The sizes and weights at the start of each line.
    pub leading: usize,
    /// Which of those is the vertex's first weight.
    weight: Option<usize>,
    /// 2 where a weight follows each neighbour, else 1.
    pub stride: usize,
}

impl Header {
    pub fn parse(line: Line) -> Option<Self> {
        let counts = line.counts()?;
        let flags = counts.get(2).copied().unwrap_or(0);
        let [sizes, vertex_weights, edge_weights] = [flags / 100, flags / 10 % 10, flags % 10];
        let weights_each = counts.get(3).map_or(1, |&count| count.max(1));
        if sizes.max(vertex_weights).max(edge_weights) > 1 || weights_each > 1000 {
            return None;
        }
        Some(Self {
            vertices: *counts.first()?,
            edges: *counts.get(1)?,
            leading: (sizes + vertex_weights * weights_each) as usize,
            weight: (vertex_weights == 1).then_some(sizes as usize),
            stride: 1 + edge_weights as usize,
        })
    }

    /// Appends the neighbours that `line` lists.
    pub fn parse_row(self, line: Line, targets: &mut Vec<Vertex>) -> Result<()> {
        let count = self.vertices.min(u32::MAX.into()) as u32;
        if self.leading == 0 && self.stride == 1 && scan_row(line.raw, count, targets) {
            return Ok(());
        }
        let mut words = 0;
        for word in line.words() {
            if words >= self.leading && (words - self.leading).is_multiple_of(self.stride) {
                targets.push(line.vertex(word, count)?);
            } else if number(word).is_none() {
                return Err(line.error(format!("{} is not a weight", quote(word))));
            }
            words += 1;
        }
        if words > 0
            && (words < self.leading || !(words - self.leading).is_multiple_of(self.stride))
        {
            return Err(line.error("a weight that the header promises is missing"));
        }
        Ok(())
    }
}

/// The fast path for a line of plain neighbours. Appends nothing unless it succeeds.
fn scan_row(bytes: &[u8], count: u32, targets: &mut Vec<Vertex>) -> bool {
    let (mut at, start) = (0, targets.len());
    while at < bytes.len() {
        if bytes[at] == b' ' {
            at += 1;
        } else if let Some((id, end)) =
            scan::integer(bytes, at).filter(|(id, _)| (1..=count).contains(id))
        {
            targets.push(id - 1);
            at = end;
        } else {
            targets.truncate(start);
            return false;
        }
    }
    true
}

pub fn is_comment(line: Line) -> bool {
    line.first().is_some_and(|first| COMMENTS.contains(&first))
}

/// The rows of one block, each sorted and without repeats.
#[derive(Default)]
struct Rows {
    ends: Vec<usize>,
    targets: Vec<Vertex>,
    /// Neighbours listed, repeats included.
    entries: u64,
    /// What is wrong with the line after the last row.
    fault: Option<ReadError>,
}

fn scan_rows(block: &Block, header: Header) -> Rows {
    let (mut rows, mut row) = (Rows::default(), Vec::new());
    for line in block.lines().filter(|&line| !is_comment(line)) {
        row.clear();
        if let Err(fault) = header.parse_row(line, &mut row) {
            rows.fault = Some(fault);
            break;
        }
        rows.entries += row.len() as u64;
        row.sort_unstable();
        row.dedup();
        rows.targets.extend_from_slice(&row);
        rows.ends.push(rows.targets.len());
    }
    rows
}

/// The rows of the whole file.
struct Lists {
    offsets: Vec<u32>,
    targets: Vec<Vertex>,
    loops: Vec<Vertex>,
    weights: Vec<u8>,
    entries: u64,
    /// Each vertex whose line does not follow that of the vertex before, with its line.
    landmarks: Vec<(Vertex, u64)>,
}

impl Lists {
    fn append(&mut self, block: &Block, rows: Rows, header: Header) -> Result<()> {
        let vertices = header.vertices as usize;
        if self.targets.len() + rows.targets.len() > 2 * MAX_EDGES {
            return Err(BuildError::TooLarge.into());
        }
        grow(&mut self.targets, rows.targets.len())?;
        grow(&mut self.offsets, rows.ends.len())?;
        self.entries += rows.entries;
        let mut start = 0;
        for (line, &end) in block
            .lines()
            .filter(|&line| !is_comment(line))
            .zip(&rows.ends)
        {
            let row = &rows.targets[std::mem::replace(&mut start, end)..end];
            let v = self.offsets.len() as Vertex - 1;
            if v as usize == vertices {
                if line.first().is_some() {
                    return Err(line.error(format!(
                        "the header promises {vertices} vertices, and this line is one more \
                         (a blank line counts as a vertex)"
                    )));
                }
                continue;
            }
            if let Some(index) = header.weight {
                let weight = line.words().nth(index).unwrap_or_default();
                weights::push(&mut self.weights, weight)?;
            }
            if self.line_of(v) != line.number {
                self.landmarks.push((v, line.number));
            }
            match row.binary_search(&v) {
                Ok(own) => {
                    self.loops.push(v);
                    self.targets
                        .extend(row[..own].iter().chain(&row[own + 1..]));
                }
                Err(_) => self.targets.extend_from_slice(row),
            }
            self.offsets.push(self.targets.len() as u32);
        }
        rows.fault.map_or(Ok(()), Err)
    }

    fn line_of(&self, v: Vertex) -> u64 {
        let landmark = self.landmarks.iter().rfind(|&&(first, _)| first <= v);
        landmark.map_or(0, |&(first, line)| line + u64::from(v - first))
    }

    /// Rows are sorted, so going through them in order meets the entries of each row in order too.
    fn check_symmetric(&self, watch: &Watch) -> Result<()> {
        let mut unmet: Vec<_> = self.offsets.windows(2).map(|row| row[0]..row[1]).collect();
        for u in 0..unmet.len() as Vertex {
            if u % 4096 == 0 {
                watch.check()?;
            }
            for index in unmet[u as usize].clone() {
                let v = self.targets[index as usize];
                let back = unmet[v as usize]
                    .next()
                    .map(|index| self.targets[index as usize]);
                match back.filter(|_| v > u) {
                    Some(w) if w == u => {}
                    Some(w) if w < u => return Err(self.one_way(v, w)),
                    _ => return Err(self.one_way(u, v)),
                }
            }
        }
        Ok(())
    }

    fn one_way(&self, from: Vertex, to: Vertex) -> ReadError {
        let (u, v) = (from + 1, to + 1);
        let cause = format!("vertex {u} lists {v}, but vertex {v} does not list {u}");
        ReadError::at(self.line_of(from), cause)
    }
}

/// `guessed` says that the format was detected, so that an error may mean a wrong guess.
pub fn read(text: Text, guessed: bool) -> Result<Parsed> {
    read_lists(text).map_err(|error| match guessed {
        true => error.advise("read as METIS: for one edge a line, pass --format edgelist"),
        false => error,
    })
}

fn read_lists(mut text: Text) -> Result<Parsed> {
    let line = text.skip_to(|line| line.has_data(COMMENTS))?;
    let line = line.ok_or_else(|| ReadError::new("the header 'VERTICES EDGES' is missing"))?;
    let header =
        Header::parse(line).ok_or_else(|| line.expected("the header 'VERTICES EDGES [FMT]'"))?;
    let header_line = line.number;
    let vertices = admit(Some(header_line), header.vertices, header.edges)? as usize;
    text.next_line()?;
    let mut lists = Lists {
        offsets: vec![0],
        targets: Vec::new(),
        loops: Vec::new(),
        weights: Vec::new(),
        entries: 0,
        landmarks: Vec::new(),
    };
    text.for_each_block(
        |block| scan_rows(block, header),
        |block, rows| {
            lists
                .append(block, rows, header)
                .map(|()| lists.offsets.len())
        },
    )?;

    let (edges, loops) = (lists.targets.len() as u64 / 2, lists.loops.len() as u64);
    let counts_agree = (edges..=edges + loops).contains(&header.edges)
        || [lists.entries / 2, lists.entries].contains(&header.edges);
    let mut notes = Vec::new();
    let found = lists.offsets.len() - 1;
    if found < vertices {
        let counts = format!("the header promises {vertices} vertices and the file has {found}");
        if !counts_agree || lists.targets.iter().any(|&v| v as usize >= found) {
            return Err(ReadError::at(
                header_line,
                format!("{counts}: it is truncated"),
            ));
        }
        // An editor may have trimmed blank lines off the end.
        notes.push(format!(
            "{counts}; no edge is missing, so took the rest as isolated"
        ));
        lists
            .offsets
            .resize(vertices + 1, lists.targets.len() as u32);
    }
    lists.check_symmetric(text.watch)?;
    notes.extend((!counts_agree).then(|| miscounted(header.edges, edges)));
    notes.extend((header.stride > 1).then(|| WEIGHTS_IGNORED.into()));
    if header.leading > usize::from(header.weight.is_some()) {
        notes.push("ignored the vertices' sizes, and their weights after the first".into());
    }
    let weights = header.weight.map(|_| match found < vertices {
        true => Err(format!("vertex {} has no weight", found + 1)),
        false => Ok(lists.weights),
    });
    lists.targets.shrink_to_fit();
    Ok(Parsed {
        is_unnamed: false,
        samples: None,
        graph: Graph::from_rows(lists.offsets, lists.targets),
        loops: lists.loops,
        labels: Labels::From(1),
        weights,
        notes,
        remarks: Vec::new(),
    })
}

//! Gathers the vertices and edges of a table of any shape, by the names that the file gives them.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::names::Names;
use super::vocabulary::is_missing;
use crate::Parsed;
use crate::edges::{Edges, grow};
use crate::error::{ReadError, Result, quote};
use crate::line::{Line, natural, number};
use crate::scan::SCAN_LIMIT;
use starcrown_core::Watch;
use starcrown_core::graph::BuildError;

/// Stands between a family, an id and a replicate. No text holds it.
const JOINT: u8 = 0;

#[derive(Default)]
pub struct Collector {
    pub names: Names,
    pub edges: Edges,
    /// Vertices that need no edge to be in the graph.
    listed: FxHashSet<u32>,
    has_words: bool,
    has_members: bool,
    /// The first line with a sample whose family is empty.
    no_family: Option<u64>,
    /// The line and the text of the first name that may stand for a missing value.
    missing: Option<(u64, String)>,
    pub notes: Vec<String>,
    pub remarks: Vec<String>,
}

impl Collector {
    pub fn vertex(&mut self, line: Line, name: &[u8]) -> Result<u32> {
        let known = self.names.len();
        let id = self.names.id(name)?;
        if self.names.len() > known {
            self.inspect(line, name)?;
        }
        Ok(id)
    }

    /// `family` and `replicate` are `None` if the table has no such columns.
    pub fn member(
        &mut self,
        line: Line,
        family: Option<&[u8]>,
        name: &[u8],
        replicate: Option<&[u8]>,
    ) -> Result<u32> {
        let known = self.names.len();
        let parts = [family, Some(name), replicate].map(|part| whole(part.unwrap_or_default()));
        let id = self.names.id(&parts.join(&JOINT))?;
        if self.names.len() > known {
            self.has_members = true;
            if family.is_some_and(<[u8]>::is_empty) {
                self.no_family.get_or_insert(line.number);
            }
            parts
                .iter()
                .try_for_each(|part| refuse_line_end(line, part))?;
            self.inspect(line, name)?;
        }
        Ok(id)
    }

    fn inspect(&mut self, line: Line, name: &[u8]) -> Result<()> {
        refuse_line_end(line, name)?;
        if is_missing(name) {
            // Programs write a missing value bare, so one in quotes may be a name among numbers.
            let quoted = [b"\"", name, b"\""].concat();
            self.has_words |= memchr::memmem::find(line.raw, &quoted).is_some();
            self.missing.get_or_insert((line.number, quote(name)));
        } else if !self.has_words {
            self.has_words = number(name).is_none();
        }
        Ok(())
    }

    /// Keeps a vertex even if it gets no edge. Returns whether it is the first time.
    pub fn keep(&mut self, id: u32) -> Result<bool> {
        let room = self.listed.try_reserve(1);
        room.map_err(|_| BuildError::OutOfMemory)?;
        Ok(self.listed.insert(id))
    }

    pub fn is_kept(&self, id: u32) -> bool {
        self.listed.contains(&id)
    }

    pub fn has_words(&self) -> bool {
        self.has_words
    }

    /// How much has been found, which is 0 only for an empty graph.
    pub fn found(&self) -> usize {
        self.edges.pairs.len() + self.listed.len()
    }

    pub fn check_missing(&mut self) -> Result<()> {
        match self.missing.take() {
            Some((line, name)) if !self.has_words => {
                let cause =
                    format!("{name} is a missing value, and the other vertices are numbers");
                return Err(ReadError::at(line, cause).advise("fill it in, or remove the row"));
            }
            Some((line, name)) => self.notes.push(format!(
                "line {line}: took {name} as the name of a vertex, but it may be a missing value"
            )),
            None => {}
        }
        Ok(())
    }

    pub fn finish(mut self, watch: &Watch) -> Result<Parsed> {
        self.check_missing()?;
        // A vertex on its own is numbered as a loop, which is then taken away.
        let (num_edges, pairs) = (self.edges.pairs.len(), &mut self.edges.pairs);
        grow(pairs, self.listed.len())?;
        pairs.extend(self.listed.drain().map(|id| [id, id]));
        pairs[num_edges..].sort_unstable();
        let members = match self.has_members {
            true => Some(self.name_members()?),
            false => None,
        };
        let (num_vertices, labels) = self.names.number(&mut self.edges.pairs, watch)?;
        let samples = members.map(|members| {
            let loops = &self.edges.pairs[self.edges.pairs.len() - members.len()..];
            let mut lines = vec![&[][..]; num_vertices];
            for (&[vertex, _], member) in loops.iter().zip(members.iter()) {
                lines[vertex as usize] = member;
            }
            lines.push(&[]);
            lines.join(&b'\n')
        });
        self.edges.pairs.truncate(num_edges);
        Ok(Parsed {
            notes: self.notes,
            remarks: self.remarks,
            samples,
            ..self.edges.build(num_vertices, labels, watch)?
        })
    }

    /// Samples go by their ids if those are distinct, or else by family and id, or else by family,
    /// id and replicate. Returns all three for each, and adds a loop for each in that order.
    fn name_members(&mut self) -> Result<Names> {
        let renamed = |parts: Range<usize>| {
            self.names.renamed(|name| {
                let all = name.split(|&byte| byte == JOINT);
                let used = all.take(parts.end).skip(parts.start);
                used.filter(|part| !part.is_empty())
                    .collect::<Vec<_>>()
                    .join(&b' ')
            })
        };
        let (names, ids) = match renamed(1..2)? {
            Some(renamed) => renamed,
            None => {
                if let Some(line) = self.no_family {
                    return Err(ReadError::at(line, "a family is missing, and ids repeat"));
                }
                let (remark, found) = match renamed(0..2)? {
                    None => (
                        "samples have replicates, so a vertex ends in its SID",
                        renamed(0..3)?,
                    ),
                    found => (
                        "ids repeat across families, so a vertex is a family and an id",
                        found,
                    ),
                };
                self.remarks.push(remark.into());
                let clash = "two samples have one name if family and id are joined by a space";
                found.ok_or(ReadError::new(clash))?
            }
        };
        for id in self.edges.pairs.as_flattened_mut() {
            *id = ids[(*id - SCAN_LIMIT) as usize];
        }
        grow(&mut self.edges.pairs, ids.len())?;
        self.edges.pairs.extend(ids.iter().map(|&id| [id, id]));
        Ok(std::mem::replace(&mut self.names, names))
    }
}

/// `7.0` is 7.
fn whole(name: &[u8]) -> &[u8] {
    let digits = name.strip_suffix(b".0");
    digits
        .filter(|&digits| natural(digits).is_some())
        .unwrap_or(name)
}

fn refuse_line_end(line: Line, name: &[u8]) -> Result<()> {
    match name.contains(&b'\n') {
        true => Err(line.error("a quoted name runs over the end of the line")),
        false => Ok(()),
    }
}

/// A table of scores often lists every pair, and is then no graph without a threshold.
pub fn note_if_complete(parsed: &mut Parsed) -> bool {
    let (n, m) = (parsed.graph.num_vertices(), parsed.graph.num_edges());
    let note = nearly_complete(n as u64, m as u64);
    parsed.notes.extend(note.clone());
    note.is_some()
}

pub fn nearly_complete(vertices: u64, edges: u64) -> Option<String> {
    let pairs = vertices * vertices.saturating_sub(1) / 2;
    (vertices > 2 && 10 * edges >= 9 * pairs).then(|| {
        format!(
            "{edges} of all {pairs} pairs are edges, since their scores were ignored; \
             to keep only the pairs above a score, pass --threshold, or for distances --below"
        )
    })
}

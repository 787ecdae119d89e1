//! Rows of any length: a vertex and its neighbours, or Cytoscape's SIF, with a relation between.

use memchr::{memchr, memmem};
use rustc_hash::FxHashSet;

use super::collector::Collector;
use super::fields::{Field, Fields, NO_BREAK_SPACE, SPACES, is_text};
use super::header::{self, Evidence};
use super::sample::{Row, Sample, is_marked};
use super::vocabulary::Name;
use crate::error::{ReadError, Result};
use crate::line::{Line, natural};
use crate::text::Text;
use crate::{Format, Options, Parsed};

#[derive(Clone, Copy)]
pub struct Lists {
    pub format: Format,
    separator: u8,
    /// The line of the header, or 0.
    skip: u64,
    /// Whether a colon follows each row's vertex.
    keyed: bool,
    /// Whether only the content speaks for lists, so that the whole file has to bear it out.
    is_guess: bool,
    /// Whether rows of integers have so many lengths that they can be nothing else.
    is_ragged: bool,
}

pub fn find(sample: &Sample, options: &Options) -> Option<Lists> {
    let header = match options.header {
        Some(true) => Some((0, Evidence::Names)),
        Some(false) => None,
        None => header::find(&sample.rows).filter(|&(index, _)| {
            let row = &sample.rows[index];
            let is_known = |name: &Field| Name::new(name).is_known() || Name::new(name).is_list();
            header::named_ends(row).is_some() || row.fields.iter().any(is_known)
        }),
    };
    let title = header.and_then(|(index, _)| sample.rows.get(index));
    let rows = sample
        .rows
        .get(header.map_or(0, |(index, _)| index + 1)..)?;
    let widths: FxHashSet<_> = rows.iter().map(Row::filled).collect();
    let lists = Lists {
        format: Format::AdjacencyList,
        separator: sample.separator,
        skip: title.map_or(0, |row| row.line),
        keyed: !rows.is_empty()
            && sample
                .lines
                .iter()
                .all(|line| split_key(line.text()).is_some()),
        is_guess: false,
        is_ragged: widths.len() > 2 && rows.iter().all(|row| cells(row).all(is_natural)),
    };
    // One tab in a SIF file says that its names may hold spaces.
    let has_tab = sample.lines.iter().any(|line| line.text().contains(&b'\t'));
    let sif = Lists {
        format: Format::Sif,
        separator: if has_tab { b'\t' } else { sample.separator },
        keyed: false,
        ..lists
    };
    let is_wide = |width: &usize| *width > 2;
    match (options.format, options.hint) {
        (Some(Format::Sif), _) => return Some(sif),
        (Some(Format::AdjacencyList), _) => return Some(lists),
        _ if title.is_some_and(|row| rows.iter().all(|below| below.filled() <= row.filled())) => {
            let names_lists =
                title.is_some_and(|row| Name::new(row.get(1)).is("neighbor1 neighbour1"));
            return names_lists.then_some(lists);
        }
        (_, Some(Format::Sif)) if widths.iter().any(is_wide) || !widths.contains(&2) => {
            return Some(sif);
        }
        _ if title.is_none() && is_sif(rows, &widths) => return Some(sif),
        _ => {}
    }
    let heads: FxHashSet<_> = rows.iter().map(|row| row.get(0)).collect();
    if lists.keyed {
        return Some(lists);
    } else if heads.len() < rows.len() || rows.is_empty() {
        return None;
    }
    let is_closed = rows.iter().flat_map(cells).all(|name| heads.contains(name));
    let longest = widths.iter().copied().max().unwrap_or(0);
    let has_attributes = rows.iter().flat_map(cells).any(|name| name[0] == b'{');
    if options.hint == Some(Format::AdjacencyList) && !has_attributes {
        return Some(lists);
    }
    let lone = rows.iter().filter(|row| row.fields.len() == 1).count();
    let is_uneven = match longest {
        // A list of vertices is more often a solution than a graph.
        ..=1 => sample.is_from_networkx,
        2 => lone > 1 || (lone > 0 && sample.is_from_networkx),
        3 => widths.contains(&1),
        _ => widths.len() > 1,
    };
    let fits = match sample.whole {
        true if is_closed => is_uneven || (longest > 2 && is_symmetric(rows)),
        true => lists.is_ragged && longest > 3,
        false => longest > 2 && (sample.is_from_networkx || (widths.len() > 1 && are_alike(rows))),
    };
    fits.then_some(Lists {
        is_guess: true,
        ..lists
    })
}

fn cells<'a>(row: &'a Row) -> impl Iterator<Item = &'a [u8]> {
    let all = row.fields.iter().map(|field| &field[..]);
    all.filter(|field| !field.is_empty())
}

fn is_natural(field: &[u8]) -> bool {
    natural(field).is_some()
}

/// Whether all fields could be vertices of one graph, and none is a weight.
fn are_alike(rows: &[Row]) -> bool {
    let all = || rows.iter().flat_map(cells);
    all().all(is_natural) || all().all(|field| is_text(&field.into()))
}

fn is_symmetric(rows: &[Row]) -> bool {
    let arcs = rows
        .iter()
        .flat_map(|row| cells(row).skip(1).map(|v| (row.get(0), v)));
    let arcs: FxHashSet<_> = arcs.collect();
    arcs.iter().all(|&(u, v)| u != v && arcs.contains(&(v, u)))
}

/// Rows of three fields are a table of pairs too. Only lone names and long rows need SIF's reader.
fn is_sif(rows: &[Row], widths: &FxHashSet<usize>) -> bool {
    let related = || rows.iter().filter(|row| row.filled() > 2);
    let relations: FxHashSet<_> = related().map(|row| row.get(1)).collect();
    let heads: FxHashSet<_> = rows.iter().map(|row| row.get(0)).collect();
    let targets = || related().flat_map(|row| cells(row).skip(2));
    widths.len() > 1
        && !widths.contains(&2)
        && 2 * relations.len() <= related().count()
        && relations
            .iter()
            .all(|&r| is_text(&r.into()) && !heads.contains(r))
        && !targets().any(|target| relations.contains(target))
        && targets().any(|target| heads.contains(target))
}

/// The vertex and the rest of `a: b c`.
fn split_key(text: &[u8]) -> Option<(&[u8], &[u8])> {
    let (key, rest) = text.split_at(memchr(b':', text)?);
    let key = key.trim_ascii_end();
    let is_word = !key.is_empty() && !key.iter().any(|byte| b" \t,;\"".contains(byte));
    let is_alone = rest.get(1).is_none_or(u8::is_ascii_whitespace);
    (is_word && is_alone).then(|| (key, rest[1..].trim_ascii()))
}

pub fn read(mut text: Text, lists: Lists) -> Result<Parsed> {
    let (mut found, mut spaced) = (Collector::default(), Vec::new());
    text.for_each_line(|line| {
        if line.number > lists.skip && line.first().is_some() && !is_marked(line) {
            lists.add(line, &mut found)?;
            let has = |byte| line.text().contains(&byte);
            if lists.separator == b'\t'
                && !lists.keyed
                && spaced.len() < MAX_SPACED
                && !has(b'\t')
                && !has(b'"')
                && has(b' ')
            {
                spaced.push((line.number, line.text().to_vec()));
            }
        }
        Ok(found.found())
    })?;
    refuse_spaced_rows(&spaced, &found)?;
    let is_closed = || found.edges.pairs.iter().all(|&[_, v]| found.is_kept(v));
    let said = "took each row as a vertex and its neighbours";
    if lists.format == Format::Sif {
        found
            .remarks
            .push("ignored the relations of the SIF file".into());
    } else if !lists.is_guess || is_closed() {
        found.remarks.push(said.into());
    } else if lists.is_ragged {
        found.notes.push(format!(
            "{said}, though some of those have no row; if the rows are edges, pass --format edgelist"
        ));
    } else {
        return Err(ReadError::new(UNCLEAR));
    }
    found.finish(text.watch)
}

/// No more rows without a tab are looked into.
const MAX_SPACED: usize = 1000;

/// Among rows with tabs, one with spaces is a lone name, unless its words are vertices themselves.
fn refuse_spaced_rows(rows: &[(u64, Vec<u8>)], found: &Collector) -> Result<()> {
    let names: FxHashSet<_> = found.names.iter().filter(|_| !rows.is_empty()).collect();
    let is_row = |line: &Line| {
        let ends = [line.words().next(), line.words().last()].map(Option::unwrap_or_default);
        ends.iter().any(|end| names.contains(end)) || ends.into_iter().all(is_natural)
    };
    let mut lines = rows.iter().map(|(number, text)| Line::new(*number, text));
    lines.find(is_row).map_or(Ok(()), |line| {
        Err(line.error(
            "this row has spaces where others have tabs; use one of the two throughout, or put it \
             in double quotes if it is one name",
        ))
    })
}

const UNCLEAR: &str = "the rows differ in length; pass --format adjlist if they are lists of \
    neighbours, or --format edgelist to read only the first two fields; put names that hold \
    spaces in double quotes";

impl Lists {
    fn add(self, line: Line, found: &mut Collector) -> Result<()> {
        let (key, rest) = match self.keyed {
            true => split_key(line.text()).map(|(key, rest)| (Some(key.into()), rest)),
            false => Some((None, line.raw)),
        }
        .ok_or_else(|| line.expected("a vertex, a colon and its neighbours"))?;
        let (rest, separator) = match rest {
            _ if !self.keyed => (rest, self.separator),
            [b'[' | b'{' | b'(', inner @ .., b']' | b'}' | b')'] => (inner, b','),
            _ => (rest, if rest.contains(&b',') { b',' } else { SPACES }),
        };
        let mut fields = Fields::new(rest, separator);
        let mut names = key
            .into_iter()
            .chain(fields.by_ref().take_while(|field| &field[..] != b"#"))
            .filter(|field: &Field| !field.is_empty());
        let Some(head) = names.next() else {
            return Ok(());
        };
        if separator == SPACES
            && memmem::find(line.raw, NO_BREAK_SPACE).is_some()
            && !line.raw.contains(&b'"')
        {
            return Err(line.error(
                "a no-break space may part two names; make it a plain space, or \
                 put the name in double quotes",
            ));
        }
        let u = found.vertex(line, &head)?;
        if !found.keep(u)? && self.is_guess {
            return Err(line.error(UNCLEAR));
        }
        let has_relation = self.format == Format::Sif && names.next().is_some();
        let listed = found.edges.listed;
        for name in names {
            let v = found.vertex(line, &name)?;
            found.edges.push([u, v])?;
        }
        if fields.is_open {
            return Err(line.error("a quote is opened and never closed"));
        } else if has_relation && found.edges.listed == listed {
            return Err(line.expected("a vertex, a relation and its targets"));
        }
        Ok(())
    }
}

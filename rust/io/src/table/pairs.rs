//! Tables with one edge a row.

use super::collector::note_if_complete;
use super::fields::SPACES;
use super::first_row::{Counts, stands_apart};
use super::layout::Layout;
use super::rows::Rows;
use super::sample::is_comment;
use crate::error::{ReadError, Result};
use crate::scan::{self, Shape};
use crate::text::{Block, Text};
use crate::{Labels, Options, Parsed};

pub fn read(mut text: Text, layout: &Layout, options: &Options) -> Result<Parsed> {
    let counts = layout.counts.as_ref();
    let skip = counts.map_or(layout.skip, |counts| counts.line);
    text.skip_to(|line| line.number > skip && !is_comment(line))?;

    let plan = &layout.plan;
    let mut rows = Rows::new(layout, options);
    rows.found.notes.clone_from(&layout.notes);
    rows.found.remarks.clone_from(&layout.remarks);
    let shape = Shape {
        tag: None,
        separator: layout.separator,
    };
    let is_plain =
        plan.ends == [0, 1] && plan.families.or(plan.replicates).is_none() && !options.has_filter();
    let scan = |block: &Block| is_plain.then(|| scan::pairs(block.bytes(), shape))?;
    text.for_each_block(scan, |block, scanned| {
        match scanned {
            Some(pairs) if !rows.joiner.is_open() => rows.found.edges.append(pairs),
            _ => rows.parse(block),
        }?;
        Ok(rows.progress())
    })?;
    rows.finish()?;
    let (count, first_line, kept) = (rows.count(), rows.first_line, rows.found.edges.listed);
    let has_extra = rows.found.edges.extra;
    let mut parsed = build(rows, counts, options, &text)?;

    match plan.are_samples {
        true => parsed.samples = parsed.samples.or(Some(Vec::new())),
        false => parsed.samples = None,
    }
    if count == 0 && layout.header.is_some() {
        let remark = "the table has a header and no pairs";
        parsed.remarks.push(remark.into());
    } else if options.has_filter() {
        let threshold = options.threshold.zip(layout.score_title.as_ref());
        let threshold = threshold.map(|(threshold, title)| threshold.describe(title));
        let conditions = options.conditions.iter().zip(&layout.tested_titles);
        let conditions = conditions.map(|(condition, title)| condition.describe(title));
        let tests: Vec<_> = threshold.into_iter().chain(conditions).collect();
        let (ends, test) = (&layout.ends_title, tests.join(" and "));
        parsed.remarks.push(format!(
            "took the edges from {ends}, in the {kept} of {count} rows where {test}"
        ));
    } else if has_extra {
        let ends = &layout.ends_title;
        parsed.remarks.push(format!(
            "took the edges from {ends}, and ignored the others, such as weights"
        ));
        if plan.has_scores {
            note_if_complete(&mut parsed);
        }
    }
    if !layout.settled && counts.is_none() && matches!(parsed.labels, Labels::Names(_)) {
        doubt_first_row(&mut parsed, layout, first_line)?;
    }
    let count = count + u64::from(counts.is_some());
    if let Some(promised) = layout.promised.filter(|&edges| is_far_below(count, edges)) {
        parsed.notes.push(format!(
            "a comment promises {promised} edges and the file has {count}: it may be truncated"
        ));
    }
    Ok(parsed)
}

/// SNAP's comments are often a little off, or count each edge in both directions.
fn is_far_below(listed: u64, promised: u64) -> bool {
    listed < promised - promised / 10 && 2 * listed != promised
}

fn build(rows: Rows, counts: Option<&Counts>, options: &Options, text: &Text) -> Result<Parsed> {
    let mut found = rows.found;
    let Some(counts) = counts else {
        return found.finish(text.watch);
    };
    let has_only_pairs = found.names.is_empty() && found.found() == found.edges.pairs.len();
    let size = match has_only_pairs {
        true => counts.judge(&found.edges, options)?,
        false => None,
    };
    if let Some((num_vertices, first)) = size {
        found.notes.push(format!(
            "took line {} as the size of the graph; if it is an edge, pass --no-header",
            counts.line
        ));
        let ids = found.edges.pairs.as_flattened_mut();
        ids.iter_mut().for_each(|id| *id -= first);
        let labels = Labels::From(first.into());
        return Ok(Parsed {
            notes: found.notes,
            remarks: found.remarks,
            ..found
                .edges
                .build(num_vertices as usize, labels, text.watch)?
        });
    }
    if options.header.is_none() {
        found.edges.push(counts.pair.map(|id| id as u32))?;
        // Names are numbered in order of appearance.
        if !found.names.is_empty() {
            found.edges.pairs.rotate_right(1);
        }
    }
    found.finish(text.watch)
}

fn doubt_first_row(parsed: &mut Parsed, layout: &Layout, line: u64) -> Result<()> {
    let Some(rare) = stands_apart(&parsed.graph) else {
        return Ok(());
    };
    let doubt = "neither name occurs again, so this could be a header";
    let is_marked = layout.separator != SPACES;
    if (rare && is_marked) || layout.first_row_stands_out {
        return Err(ReadError::at(line, doubt).advise("pass --header or --no-header"));
    } else if rare || is_marked {
        parsed.notes.push(format!(
            "took line {line} as an edge, but {doubt}; if so, pass --header"
        ));
    }
    Ok(())
}

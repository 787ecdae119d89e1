//! Tables: SNAP and other edge lists, CSV and TSV, matrices and lists of neighbours.
//!
//! Nothing in such a file says how to read it. A `sample` of rows gives the separator and the shape.
//! For one edge a row, it also gives the `header`, the `plan` for the columns and so the `layout`.
//! What remains in doubt is refused or noted, never guessed in silence.

mod collector;
mod columns;
mod doubts;
mod edge_array;
mod ends;
mod fields;
mod first_row;
mod grid;
mod header;
mod layout;
mod lists;
mod matrix;
mod names;
mod other_shapes;
mod pairs;
mod phylip;
mod plan;
mod position;
mod programs;
mod rows;
mod sample;
mod score_column;
mod sheet;
mod triangle;
mod verdict;
pub mod vocabulary;

pub use collector::nearly_complete;
pub use plan::Plan;

use super::error::Result;
use super::text::{MAX_LINE, Text};
use super::{Format, Options, Parsed};
use layout::Layout;
use sample::{Row, Sample, is_comment};

enum Shape {
    Pairs(Box<Layout>),
    Matrix(grid::Grid),
    Phylip(phylip::Phylip),
    Triangle,
    Lists(lists::Lists),
    EdgeArray(edge_array::EdgeArray),
}

/// Also returns what a writer would call the format.
pub fn read(mut text: Text, options: &Options) -> Result<(Format, Parsed)> {
    while matches!(text.head()?, (head, false) if head.is_blank() || head.lines().all(is_comment)) {
        text.skip_head();
    }
    text.extend_head()?;
    while needs_more(&mut text)? {
        text.extend_head()?;
    }
    let (head, whole) = text.head()?;
    let sample = Sample::new(head, whole, options.format);
    let Some(title) = end_of_title(&sample, options) else {
        let shape = find_shape(&sample, options)?;
        return read_shape(shape, sample.format, sample.separator, text, options);
    };
    text.skip_to(|line| line.number > title)?;
    let (head, whole) = text.head()?;
    let sample = Sample::new(head, whole, options.format);
    let shape = find_shape(&sample, options)?;
    let (format, mut parsed) = read_shape(shape, sample.format, sample.separator, text, options)?;
    parsed
        .notes
        .push(format!("ignored the title, up to line {title}"));
    Ok((format, parsed))
}

/// The last line of a title above a table of scores, which may have no header to show where it
/// begins. Each such line has one text, which is no vertex below.
fn end_of_title(sample: &Sample, options: &Options) -> Option<u64> {
    let rows = &sample.rows;
    let is_title = |row: &&Row| {
        let recurs = || {
            rows.iter()
                .any(|other| other.line > row.line && other.fields.contains(&row.fields[0]))
        };
        row.used() == 1 && !grid::is_cell(row.get(0)) && !recurs()
    };
    let most = header::MAX_TITLE_ROWS * usize::from(options.has_filter());
    let count = rows.iter().take(most).take_while(is_title).count();
    let (last, is_above_table) = (rows[..count].last()?, count < rows.len());
    (is_above_table && phylip::find_uncounted(sample).is_none()).then_some(last.line)
}

fn read_shape(
    shape: Shape,
    format: Format,
    separator: u8,
    text: Text,
    options: &Options,
) -> Result<(Format, Parsed)> {
    Ok(match shape {
        Shape::Pairs(layout) => (format, pairs::read(text, &layout, options)?),
        Shape::Matrix(grid) => (
            Format::Matrix,
            matrix::read(text, grid, separator, options)?,
        ),
        Shape::Phylip(layout) => (Format::Phylip, phylip::read(text, layout, options)?),
        Shape::Triangle => (Format::Triangle, triangle::read(text, separator, options)?),
        Shape::Lists(lists) => {
            options.refuse_threshold(lists.format)?;
            (lists.format, lists::read(text, lists)?)
        }
        Shape::EdgeArray(array) => {
            options.refuse_threshold(Format::EdgeArray)?;
            (Format::EdgeArray, edge_array::read(text, array)?)
        }
    })
}

/// Whether the rows are so long that the head has too few to show their shape.
fn needs_more(text: &mut Text) -> Result<bool> {
    let (head, whole) = text.head()?;
    let is_long = head.lines().any(|line| line.text().len() > 1 << 15);
    Ok(!whole && is_long && head.lines().nth(8).is_none() && head.bytes().len() < 3 * MAX_LINE)
}

fn find_shape(sample: &Sample, options: &Options) -> Result<Shape> {
    let may_be = |formats: &[Format]| match options.format {
        None | Some(Format::Csv | Format::Tsv) => options.mentioned().next().is_none(),
        Some(format) => formats.contains(&format),
    };
    // A caller who says CSV or TSV gets one edge a row where another shape is in doubt.
    let is_vouched_for = matches!(options.format, Some(Format::Csv | Format::Tsv));
    let is_sif = options.hint == Some(Format::Sif);
    if may_be(&[Format::Matrix, Format::Phylip])
        && let Some(layout) = phylip::find(sample, options)?
    {
        return Ok(Shape::Phylip(layout));
    }
    if options.format == Some(Format::Triangle)
        || (may_be(&[Format::Matrix]) && triangle::matches(sample, options))
    {
        return Ok(Shape::Triangle);
    }
    if may_be(&[Format::Matrix, Format::Incidence]) && !(is_sif && options.format.is_none()) {
        match grid::find(sample, options) {
            Ok(Some(grid)) => return Ok(Shape::Matrix(grid)),
            Err(error) if !is_vouched_for => return Err(error),
            _ => {}
        }
    }
    if may_be(&[Format::Sif, Format::AdjacencyList])
        && let Some(lists) = lists::find(sample, options)
    {
        return Ok(Shape::Lists(lists));
    }
    if may_be(&[Format::EdgeArray]) {
        match edge_array::find(sample, options) {
            Ok(Some(array)) => return Ok(Shape::EdgeArray(array)),
            Err(error) if !is_vouched_for => return Err(error),
            _ => {}
        }
    }
    Ok(Shape::Pairs(Box::new(Layout::new(sample, options)?)))
}

//! Graph files, one format a file.
//!
//! Bytes pass through `compression` and `encoding` to `text`, which cuts them into blocks of whole
//! lines. `detect` looks at the first block. Threads then `scan` each block for plain pairs of
//! integers, and a block that holds anything else goes to its format's line parser.

mod benchmark;
mod compression;
mod detect;
mod dimacs;
mod dimacs_binary;
mod edges;
mod encoding;
mod error;
mod konect;
mod line;
mod matrix_market;
mod metis;
mod numbering;
mod options;
mod pace;
mod scan;
mod scores;
mod signature;
mod stall;
mod table;
mod text;
mod weights;
mod write;

use std::cell::Cell;
use std::io::Read;

pub use edges::admit;
pub use error::ReadError;
pub use options::{Column, Format, KnownMatrix, Options};
pub use scores::{Condition, Survey, Threshold};
pub use table::vocabulary::Sense;
pub use table::{Plan, nearly_complete};
pub use weights::Weights;
pub use write::{Names, write};

use error::Result;
use starcrown_core::{Graph, Vertex, Watch};
use text::Text;

/// What a file calls the vertices 0..n-1.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Labels {
    /// Consecutive integers.
    From(i64),
    /// Ascending integers.
    Integers(Vec<i64>),
    /// Each name followed by a line feed, in the file's own encoding unless that was UTF-16 or -32.
    Names(Vec<u8>),
}

#[derive(Debug, PartialEq, Eq)]
pub struct Parsed {
    pub graph: Graph,
    pub loops: Vec<Vertex>,
    pub labels: Labels,
    pub weights: Option<Weights>,
    /// Whether the labels only count the rows of a matrix, which the caller may have names for.
    pub is_unnamed: bool,
    /// For a table of PLINK or KING, a line for each vertex with its family, its id and its
    /// replicate, parted by zero bytes. No lines if the labels are the ids, and all there is.
    pub samples: Option<Vec<u8>>,
    /// What was ignored or assumed, for the user to hear.
    pub notes: Vec<String>,
    /// Routine choices, which leave no doubt and belong in a summary.
    pub remarks: Vec<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Contents {
    Graph(Parsed),
    /// The plain text of a format that the caller must parse.
    Document(Vec<u8>),
}

/// Reads a graph file to its end. No input makes it panic or allocate without bound.
pub fn read(source: impl Read, options: &Options, watch: &Watch) -> Result<(Format, Contents)> {
    let taken = Cell::new(0);
    let source = compression::Counted {
        source,
        taken: &taken,
    };
    let (start, source) = compression::peek(compression::decompress(source)?)?;
    if matches!(options.format, None | Some(Format::Dimacs)) && dimacs_binary::matches(&start) {
        options.refuse_threshold(Format::Dimacs)?;
        let parsed = dimacs_binary::read(source, watch)?;
        return Ok((Format::Dimacs, Contents::Graph(parsed)));
    }
    let mut text = Text::new(encoding::decode(source)?, watch);
    let format = match options.format {
        Some(format) => format,
        None => detect::detect(&mut text, options)?,
    };
    let parsed = match format {
        Format::MatrixMarket => matrix_market::read(text, options),
        Format::EdgeList
        | Format::Csv
        | Format::Tsv
        | Format::Matrix
        | Format::Phylip
        | Format::Triangle
        | Format::Incidence
        | Format::AdjacencyList
        | Format::EdgeArray
        | Format::Sif => {
            let (format, parsed) = table::read(text, options)?;
            return Ok((format, Contents::Graph(parsed)));
        }
        _ if options.has_filter() => return Err(options.without_scores(format)),
        Format::Mwvc => benchmark::read(text),
        Format::Pace => pace::read(text),
        Format::Dimacs => dimacs::read(text),
        Format::Metis => metis::read(text, options.format.is_none()),
        Format::Konect => konect::read(text),
        _ => {
            let size = || options.zipped_size.unwrap_or(taken.get());
            return Ok((format, Contents::Document(text.into_document(size)?)));
        }
    };
    Ok((format, Contents::Graph(parsed?)))
}

/// The whole of a text file, decompressed, with a line feed after each line. `None` if that
/// takes more than `limit` bytes.
pub fn read_text(source: impl Read, limit: usize, watch: &Watch) -> Result<Option<Vec<u8>>> {
    Text::new(encoding::decode(compression::decompress(source)?)?, watch).into_bytes(|| limit)
}

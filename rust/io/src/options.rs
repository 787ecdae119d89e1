//! The formats, and what a caller may say about a file.

use super::error::{ReadError, Result};
use super::scores::{Condition, Threshold};
use super::table::vocabulary::Sense;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Pace,
    Dimacs,
    Metis,
    MatrixMarket,
    Konect,
    EdgeList,
    Csv,
    Tsv,
    GraphMl,
    Gml,
    Pajek,
    Graph6,
    Matrix,
    Incidence,
    AdjacencyList,
    EdgeArray,
    Sif,
    Gexf,
    Dot,
    Json,
    Tgf,
    Gdf,
    Lgl,
    Dl,
    Phylip,
    Triangle,
    Mwvc,
}

impl Format {
    pub const NAMED: [(&str, Self); 27] = [
        ("pace", Self::Pace),
        ("dimacs", Self::Dimacs),
        ("metis", Self::Metis),
        ("mtx", Self::MatrixMarket),
        ("konect", Self::Konect),
        ("edgelist", Self::EdgeList),
        ("csv", Self::Csv),
        ("tsv", Self::Tsv),
        ("graphml", Self::GraphMl),
        ("gml", Self::Gml),
        ("pajek", Self::Pajek),
        ("graph6", Self::Graph6),
        ("matrix", Self::Matrix),
        ("incidence", Self::Incidence),
        ("adjlist", Self::AdjacencyList),
        ("edgearray", Self::EdgeArray),
        ("sif", Self::Sif),
        ("gexf", Self::Gexf),
        ("dot", Self::Dot),
        ("json", Self::Json),
        ("tgf", Self::Tgf),
        ("gdf", Self::Gdf),
        ("lgl", Self::Lgl),
        ("dl", Self::Dl),
        ("phylip", Self::Phylip),
        ("triangle", Self::Triangle),
        ("mwvc", Self::Mwvc),
    ];

    pub fn from_name(name: &str) -> Option<Self> {
        let found = Self::NAMED.iter().find(|(known, _)| *known == name);
        found.map(|&(_, format)| format)
    }

    pub fn name(self) -> &'static str {
        Self::NAMED[self as usize].0
    }
}

#[derive(Debug, Clone, Default)]
pub struct Options {
    /// Overrides detection.
    pub format: Option<Format>,
    /// What the file's name suggests. It settles only what the content leaves open.
    pub hint: Option<Format>,
    /// Whether the first row of a table is a header.
    pub header: Option<bool>,
    /// The columns of a table that hold an edge's ends.
    pub columns: Option<[Column; 2]>,
    pub threshold: Option<Threshold>,
    /// The column of a table that the threshold is for.
    pub score: Option<Column>,
    pub conditions: Vec<Condition>,
    /// Whether a pair without a score is no edge, and not an error.
    pub skips_missing: bool,
    /// How many names the caller has for the rows of a matrix that has none.
    pub items: Option<usize>,
    pub matrix: Option<KnownMatrix>,
    /// The bytes that the file takes in a zip, if the caller is unpacking it from one.
    pub zipped_size: Option<u64>,
}

/// What the name of a file, such as PLINK's `.king`, says of a matrix of bare numbers in it.
#[derive(Debug, Clone, Copy)]
pub struct KnownMatrix {
    /// Whether it has one as a triangle.
    pub has_diagonal: bool,
    pub sense: Sense,
}

impl Options {
    /// Whether scores decide which pairs are edges.
    pub(super) fn has_filter(&self) -> bool {
        self.threshold.is_some() || !self.conditions.is_empty()
    }

    /// All the columns that the caller speaks of. If there are any, the file is a table of pairs.
    pub(super) fn mentioned(&self) -> impl Iterator<Item = &Column> {
        let tested = self.conditions.iter().map(|condition| &condition.column);
        self.columns
            .iter()
            .flatten()
            .chain(&self.score)
            .chain(tested)
    }

    /// For the formats that hold no scores.
    pub(super) fn refuse_threshold(&self, format: Format) -> Result<()> {
        match self.has_filter() {
            true => Err(self.without_scores(format)),
            false => Ok(()),
        }
    }

    pub(super) fn refuse_conditions(&self) -> Result<()> {
        let cause = "--where is for the columns of a table of pairs, and this is a matrix";
        match self.conditions.is_empty() {
            true => Ok(()),
            false => Err(ReadError::new(cause)),
        }
    }

    pub(super) fn without_scores(&self, format: Format) -> ReadError {
        ReadError::new(format!(
            "{} is for tables of scores and matrices, and this file's format is {}",
            self.threshold.map_or("--where", Threshold::flag),
            format.name()
        ))
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// Counted from 0.
    Index(usize),
    Name(String),
}

//! The formats, and what a caller may say about a file.

use super::error::{ReadError, Result, quote};
use super::line::{Line, number};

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
}

impl Format {
    pub const NAMED: [(&str, Self); 24] = [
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
    /// The bytes that the file takes in a zip, if the caller is unpacking it from one.
    pub zipped_size: Option<u64>,
}

impl Options {
    /// For the formats that hold no scores.
    pub(super) fn refuse_threshold(&self, format: Format) -> Result<()> {
        self.threshold
            .map_or(Ok(()), |_| Err(without_scores(format)))
    }
}

pub fn without_scores(format: Format) -> ReadError {
    ReadError::new(format!(
        "--threshold is for tables of scores and matrices, and this file's format is {}",
        format.name()
    ))
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Column {
    /// Counted from 0.
    Index(usize),
    Name(String),
}

/// A pair is an edge if its score exceeds `value`.
#[derive(Debug, Clone, Copy)]
pub struct Threshold {
    pub value: f64,
    /// Whether the score's sign is dropped first.
    pub absolute: bool,
}

impl Threshold {
    pub(super) fn admits(self, score: f64) -> bool {
        (if self.absolute { score.abs() } else { score }) > self.value
    }

    pub(super) fn admits_text(self, line: Line, score: &[u8]) -> Result<bool> {
        let infinite = || {
            let value = str::from_utf8(score).ok()?.parse::<f64>().ok();
            value.filter(|value| value.is_infinite())
        };
        match number(score).or_else(infinite) {
            Some(score) => Ok(self.admits(score)),
            None if score.is_empty() => Err(line.error("the score is missing")),
            None => Err(line.error(format!(
                "the score {} is missing or no number",
                quote(score)
            ))),
        }
    }

    pub(super) fn describe(self, score: &str) -> String {
        let size = if self.absolute {
            " in absolute value"
        } else {
            ""
        };
        format!("{score} exceeds {}{size}", self.value)
    }
}

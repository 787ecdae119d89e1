//! The options for reading a table, and the judgements that data frames share with files.

use pyo3::prelude::*;
use pyo3::types::PyDict;
use starcrown_io::{
    self as formats, Column, Condition, Format, KnownMatrix, Options, Plan, Sense, Survey,
    Threshold,
};

use crate::call::input_error;

pub fn format_named(name: &str) -> PyResult<Format> {
    Format::from_name(name).ok_or_else(|| input_error(format!("unknown format {name:?}")))
}

#[derive(FromPyObject)]
enum ColumnArgument {
    Index(usize),
    Name(String),
}

impl From<ColumnArgument> for Column {
    fn from(column: ColumnArgument) -> Self {
        match column {
            ColumnArgument::Index(index) => Self::Index(index),
            ColumnArgument::Name(name) => Self::Name(name),
        }
    }
}

#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct OptionsArgument {
    format: Option<String>,
    hint: Option<String>,
    header: Option<bool>,
    columns: Option<[ColumnArgument; 2]>,
    threshold: Option<f64>,
    below: Option<f64>,
    score: Option<ColumnArgument>,
    absolute: bool,
    conditions: Vec<(ColumnArgument, String, f64)>,
    skips_missing: bool,
    items: Option<usize>,
    matrix: Option<(bool, String)>,
    zipped_size: Option<u64>,
}

impl OptionsArgument {
    pub fn convert(self) -> PyResult<Options> {
        let condition = |(column, relation, limit): (ColumnArgument, String, f64)| Condition {
            column: column.into(),
            is_upper_limit: relation.starts_with('<'),
            is_strict: !relation.ends_with('='),
            limit,
        };
        Ok(Options {
            format: self.format.as_deref().map(format_named).transpose()?,
            hint: self.hint.as_deref().map(format_named).transpose()?,
            header: self.header,
            columns: self.columns.map(|columns| columns.map(Column::from)),
            threshold: self.threshold.or(self.below).map(|_| Threshold {
                above: self.threshold,
                below: self.below,
                absolute: self.absolute,
            }),
            score: self.score.map(Column::from),
            conditions: self.conditions.into_iter().map(condition).collect(),
            skips_missing: self.skips_missing,
            items: self.items,
            matrix: self.matrix.map(|(has_diagonal, score)| KnownMatrix {
                has_diagonal,
                sense: Sense::of(score.as_bytes()),
            }),
            zipped_size: self.zipped_size,
        })
    }
}

#[pyfunction]
fn plan_table<'py>(
    py: Python<'py>,
    titles: Vec<Vec<u8>>,
    rows: Vec<Vec<Vec<u8>>>,
    whole: bool,
    options: OptionsArgument,
) -> PyResult<Bound<'py, PyDict>> {
    let plan = Plan::for_frame(&titles, rows, whole, &options.convert()?).map_err(input_error)?;
    let result = PyDict::new(py);
    result.set_item("ends", plan.ends)?;
    result.set_item("families", plan.families)?;
    result.set_item("replicates", plan.replicates)?;
    result.set_item("are_samples", plan.are_samples)?;
    result.set_item("loci", plan.loci)?;
    result.set_item("score", plan.score)?;
    result.set_item("tested", plan.tested)?;
    result.set_item("has_scores", plan.has_scores)?;
    result.set_item("notes", plan.notes)?;
    Ok(result)
}

#[pyfunction]
fn doubt_threshold(
    options: OptionsArgument,
    title: &[u8],
    range: Option<[f64; 2]>,
    diagonal: Option<[f64; 2]>,
    is_graded: bool,
) -> PyResult<Vec<String>> {
    let survey = Survey {
        range,
        diagonal,
        is_graded,
        sense: Sense::of(title),
        ..Survey::default()
    };
    let threshold = options.convert()?.threshold;
    Ok(threshold.map_or(Vec::new(), |threshold| survey.doubts(threshold)))
}

#[pyfunction]
fn nearly_complete(num_vertices: u32, num_edges: u32) -> Option<String> {
    formats::nearly_complete(num_vertices.into(), num_edges.into())
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(doubt_threshold, module)?)?;
    module.add_function(wrap_pyfunction!(nearly_complete, module)?)?;
    module.add_function(wrap_pyfunction!(plan_table, module)?)
}

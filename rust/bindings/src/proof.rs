//! The files of a proof, which are opened before the search and written after it.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use starcrown_core::memory::Need;
use starcrown_core::proof::Files;
use starcrown_core::solve::{self, Certify, Evidence, Outcome};
use starcrown_core::{Status, Vertex, Weight};

use crate::call::{input_error, make_room, run_to_the_end};
use crate::problem::Given;
use crate::solve::{Settings, StatsRow, stats_row};

#[pyclass(frozen, module = "starcrown._native.proof")]
struct ProofFiles(Mutex<Option<Files>>);

impl ProofFiles {
    fn take(&self) -> Option<Files> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).take()
    }
}

#[pymethods]
impl ProofFiles {
    #[new]
    fn new(path: PathBuf, legend: String) -> PyResult<Self> {
        Ok(Self(Some(Files::create(&path, legend)?).into()))
    }

    fn discard(&self) {
        self.take();
    }

    #[pyo3(signature = (
        problem, deleted, kept, bound, settings, *, complement, was_stopped, time_left, target,
        progress
    ))]
    #[expect(clippy::too_many_arguments)]
    fn write(
        &self,
        py: Python<'_>,
        problem: Given,
        deleted: PyReadonlyArray1<Vertex>,
        kept: PyReadonlyArray1<bool>,
        bound: Weight,
        settings: Settings,
        complement: bool,
        was_stopped: bool,
        time_left: Option<f64>,
        target: Option<Weight>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<(Weight, &'static str, Vec<StatsRow>)> {
        let files = self
            .take()
            .ok_or_else(|| input_error("the files are closed"))?;
        let problem = match complement {
            true => problem.checked_with(|graph| {
                let count = graph.num_vertices();
                make_room(Need::COPY.of_size(count, count * count / 2))?;
                graph
                    .complement()
                    .ok_or_else(|| input_error("the complement is too large"))
            }),
            false => problem.checked(),
        }?;
        let (deleted, kept) = (deleted.as_array().to_vec(), kept.as_array().to_vec());
        problem.validate_deleted(&deleted).map_err(input_error)?;
        if !problem.is_solution(&kept) || deleted.iter().any(|&v| kept[v as usize]) {
            return Err(input_error("a proof needs a solution"));
        }
        let mut outcome = Outcome {
            weight: problem.worth(&kept),
            kept,
            bound: solve::Bound {
                weight: bound,
                method: "search",
                evidence: Evidence::Claim,
            },
            status: Status::Stopped,
            stats: Vec::new(),
        };
        let job = Certify {
            problem: &problem,
            deleted: &deleted,
            options: &settings.options()?,
            limits: settings.limits(time_left, target),
            was_stopped,
        };
        let (written, _) = run_to_the_end(py, time_left, progress.as_ref(), |watch| {
            job.run(files, &mut outcome, watch)
        })?;
        written?;
        let stats = outcome.stats.iter().map(stats_row).collect();
        Ok((outcome.bound.weight, outcome.status.name(), stats))
    }
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_class::<ProofFiles>()
}

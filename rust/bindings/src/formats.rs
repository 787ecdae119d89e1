//! Reading and writing graph files, through the `read` and `write` of a Python file.

use std::io::{self, Read, Write};

use numpy::{IntoPyArray, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::{PyBytes, PyDict, PyList};
use starcrown_core::Watch;
use starcrown_core::memory::Need;
use starcrown_io::{self as formats, Contents, Labels, Names, ReadError};

use crate::call::{input_error, make_room, run};
use crate::csr::Csr;
use crate::tables::{self, OptionsArgument, format_named};

pyo3::import_exception!(starcrown.errors, FormatError);

/// A method of a Python file. It keeps its exception, which a decoder would turn into text.
struct Method {
    method: Py<PyAny>,
    raised: Option<PyErr>,
}

impl Method {
    fn new(method: Py<PyAny>) -> Self {
        let raised = None;
        Self { method, raised }
    }

    fn call(&mut self, call: impl FnOnce(&Bound<PyAny>) -> PyResult<usize>) -> io::Result<usize> {
        let outcome =
            Python::attach(|py| py.check_signals().and_then(|()| call(self.method.bind(py))));
        outcome.map_err(|error| {
            self.raised.get_or_insert(error);
            io::ErrorKind::Other.into()
        })
    }
}

impl Read for Method {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.call(|read| {
            let chunk = read.call1((buffer.len(),))?;
            let bytes = chunk.cast::<PyBytes>()?.as_bytes();
            let room = buffer.get_mut(..bytes.len());
            room.ok_or_else(|| input_error("read returned more than was asked for"))?
                .copy_from_slice(bytes);
            Ok(bytes.len())
        })
    }
}

impl Write for Method {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.call(|write| {
            write
                .call1((self::bytes(write.py(), bytes)?,))
                .map(|_| bytes.len())
        })
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn read_with<T: Send>(
    py: Python<'_>,
    read: Py<PyAny>,
    time_limit: Option<f64>,
    parse: impl FnOnce(&mut Method, &Watch) -> Result<T, ReadError> + Send,
) -> PyResult<T> {
    let mut source = Method::new(read);
    let outcome = run(py, time_limit, None, |watch| parse(&mut source, watch))?;
    match source.raised {
        Some(error) => Err(error),
        None => outcome.map_err(|error| FormatError::new_err(error.to_string())),
    }
}

/// `PyBytes::new` would panic for lack of memory.
fn bytes<'py>(py: Python<'py>, text: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, text.len(), |room| {
        room.copy_from_slice(text);
        Ok(())
    })
}

#[pyfunction]
fn read_graph<'py>(
    py: Python<'py>,
    read: Py<PyAny>,
    options: OptionsArgument,
    time_limit: Option<f64>,
) -> PyResult<Bound<'py, PyDict>> {
    let options = options.convert()?;
    let (format, contents) = read_with(py, read, time_limit, |source, watch| {
        formats::read(source, &options, watch)
    })?;
    let result = PyDict::new(py);
    result.set_item("format", format.name())?;
    match contents {
        Contents::Document(text) => result.set_item("document", bytes(py, &text)?)?,
        Contents::Graph(parsed) => {
            let (graph, loops) = (parsed.graph, parsed.loops);
            result.set_item("graph", Csr::with_loops(graph, loops))?;
            result.set_item("notes", parsed.notes)?;
            result.set_item("remarks", parsed.remarks)?;
            result.set_item("is_unnamed", parsed.is_unnamed)?;
            if let Some(text) = parsed.samples {
                result.set_item("samples", bytes(py, &text)?)?;
            }
            match parsed.weights {
                Some(Ok(text)) => result.set_item("weights", bytes(py, &text)?)?,
                Some(Err(fault)) => result.set_item("weights", fault)?,
                None => {}
            }
            match parsed.labels {
                Labels::From(first) => result.set_item("labels", first),
                Labels::Integers(labels) => result.set_item("labels", labels.into_pyarray(py)),
                Labels::Names(text) => result.set_item("labels", bytes(py, &text)?),
            }?;
        }
    }
    Ok(result)
}

#[pyfunction]
fn read_text(
    py: Python<'_>,
    read: Py<PyAny>,
    limit: usize,
) -> PyResult<Option<Bound<'_, PyBytes>>> {
    let text = read_with(py, read, None, |source, watch| {
        formats::read_text(source, limit, watch)
    })?;
    text.map(|text| bytes(py, &text)).transpose()
}

#[pyfunction]
fn admit(num_vertices: u64) -> PyResult<()> {
    formats::admit(None, num_vertices, 0)
        .map_err(|error| FormatError::new_err(error.to_string()))?;
    Ok(())
}

#[derive(FromPyObject)]
enum NamesArgument<'py> {
    Integers(PyReadonlyArray1<'py, i64>),
    From(i64),
    Text(Vec<PyBackedBytes>),
}

#[pyfunction]
fn write_graph(
    py: Python<'_>,
    write: Py<PyAny>,
    graph: &Csr,
    format: &str,
    names: &Bound<PyAny>,
    weights: Option<&[u8]>,
) -> PyResult<()> {
    let (format, count) = (format_named(format)?, graph.graph.num_vertices());
    if names.is_instance_of::<PyList>() {
        make_room(Need::MATCH.of_size(count, 0))?;
    }
    let names: NamesArgument = names.extract()?;
    let text: Vec<&[u8]>;
    let names = match &names {
        NamesArgument::From(first) => Names::From(*first),
        NamesArgument::Integers(labels) if labels.len()? == count => {
            Names::Integers(labels.as_slice()?)
        }
        NamesArgument::Text(names) if names.len() == count => {
            text = names.iter().map(|name| &name[..]).collect();
            Names::Text(&text)
        }
        _ => return Err(input_error("each vertex needs a name")),
    };
    let weights: Option<Vec<_>> = weights.map(|text| {
        let words = text.split(u8::is_ascii_whitespace);
        words.filter(|word| !word.is_empty()).collect()
    });
    if weights.as_ref().is_some_and(|words| words.len() != count) {
        return Err(input_error("each vertex needs a weight"));
    }
    let mut sink = Method::new(write);
    let outcome =
        py.detach(|| formats::write(&graph.graph, format, names, weights.as_deref(), &mut sink));
    outcome.map_err(|error| sink.raised.unwrap_or_else(|| input_error(error)))
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(admit, module)?)?;
    tables::register(module)?;
    module.add_function(wrap_pyfunction!(read_graph, module)?)?;
    module.add_function(wrap_pyfunction!(read_text, module)?)?;
    module.add_function(wrap_pyfunction!(write_graph, module)?)
}

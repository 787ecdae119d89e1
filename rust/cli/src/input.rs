//! From a graph file and the flags to the problem that they pose.

use std::fs::File;
use std::io::{IsTerminal, Read, stdin};
use std::path::Path;

use starcrown_core::{Capacities, Problem, Vertex, Watch};
use starcrown_io::{Contents, Format, Labels, Options, Parsed};

use crate::arguments::{Arguments, FORMATS, Loops};
use crate::console::Console;
use crate::weights::Scale;

pub struct Instance {
    pub problem: Problem,
    /// The vertices that must go for their loops.
    pub deleted: Vec<Vertex>,
    pub scale: Scale,
}

pub fn load(arguments: &Arguments, console: Console, watch: &Watch) -> Result<Instance, String> {
    let parsed = read(arguments, console, watch).map_err(|cause| match &arguments.graph {
        Some(path) => format!("{}: {cause}", path.display()),
        None => format!("standard input: {cause}"),
    })?;
    for note in parsed.remarks {
        console.say(note);
    }
    for note in parsed.notes {
        console.warn(note);
    }
    let d = arguments.d.try_into().unwrap_or(u32::MAX);
    let (mut problem, mut scale) = (Problem::new(parsed.graph, Capacities::Same(d)), Scale::ONE);
    if arguments.is_weighted {
        let text = parsed.weights.unwrap_or(Err("the file has none".into()));
        (problem.weights, scale) = (text.and_then(|text| Scale::of(&text))).map_err(|cause| {
            format!("--weighted needs the weights of the vertices, but {cause}")
        })?;
    } else if parsed.weights.is_some() {
        console.warn("ignored the weights of the vertices; pass --weighted to use them");
    }
    let mut deleted = parsed.loops;
    if arguments.loops == Loops::Warn && !deleted.is_empty() {
        let (count, plural) = (deleted.len(), if deleted.len() > 1 { "s" } else { "" });
        console.warn(format_args!(
            "ignored {count} self-loop{plural}; pass --loops ignore to silence this, or --loops \
             delete to delete looped vertices"
        ));
    }
    deleted.retain(|_| arguments.loops == Loops::Delete);
    Ok(Instance {
        problem: problem.checked().map_err(|error| error.to_string())?,
        deleted,
        scale,
    })
}

fn read(arguments: &Arguments, console: Console, watch: &Watch) -> Result<Parsed, String> {
    let source: Box<dyn Read> = match &arguments.graph {
        Some(path) => Box::new(File::open(path).map_err(|error| error.to_string())?),
        None if stdin().is_terminal() => {
            console.say("Reading a graph from standard input; Ctrl-D ends it.");
            Box::new(stdin())
        }
        None => Box::new(stdin()),
    };
    let options = Options {
        format: arguments.format,
        hint: arguments.graph.as_deref().and_then(hint),
        ..Options::default()
    };
    match starcrown_io::read(source, &options, watch).map_err(|error| error.to_string())? {
        (format, Contents::Graph(parsed))
            if FORMATS.contains(&format) && parsed.labels == Labels::From(1) =>
        {
            Ok(parsed)
        }
        (format, _) => Err(format!(
            "its format is {}, which only the Python command 'starcrown solve' reads",
            format.name()
        )),
    }
}

/// Only a METIS file and a list of edges can look alike.
fn hint(path: &Path) -> Option<Format> {
    let name = path.file_name()?.to_string_lossy().to_lowercase();
    let mut suffixes = name.rsplit_terminator('.');
    match suffixes.find(|suffix| !["gz", "bz2", "xz", "zst"].contains(suffix))? {
        "graph" | "metis" => Some(Format::Metis),
        "edges" | "edgelist" | "el" | "txt" => Some(Format::EdgeList),
        _ => None,
    }
}

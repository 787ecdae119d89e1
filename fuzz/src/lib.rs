//! What must hold of every reader, whatever bytes it is given.

use starcrown_core::{Graph, Watch};
use starcrown_io::{self as formats, Contents, Format, Labels, Names, Options, Parsed};

pub fn check_format(data: &[u8], format: Format) {
    let options = Options {
        format: Some(format),
        ..Options::default()
    };
    check(data, &options);
}

/// The reader gives an error, or a simple graph that has a label for each vertex and can be written.
pub fn check(data: &[u8], options: &Options) {
    let Some(parsed) = read(data, options) else {
        return;
    };
    let graph = &parsed.graph;
    check_simple(graph);
    assert!(parsed.loops.iter().all(|v| graph.vertices().contains(v)));
    match &parsed.labels {
        Labels::From(_) => {}
        Labels::Integers(labels) => {
            assert_eq!(labels.len(), graph.num_vertices());
            assert!(labels.is_sorted_by(|a, b| a < b));
        }
        Labels::Names(text) => {
            let count = text.iter().filter(|&&byte| byte == b'\n').count();
            assert_eq!(count, graph.num_vertices());
        }
    }
    if let Some(Ok(text)) = &parsed.weights {
        let count = text.iter().filter(|&&byte| byte == b'\n').count();
        assert_eq!(count, graph.num_vertices());
    }
    // Larger graphs only slow the fuzzer down.
    if graph.num_vertices() < 1000 {
        let numbered = [
            Format::Pace,
            Format::Dimacs,
            Format::Metis,
            Format::MatrixMarket,
        ];
        check_round_trip(graph, numbered[data.len() % numbered.len()]);
    }
}

fn read(data: &[u8], options: &Options) -> Option<Parsed> {
    match formats::read(data, options, &Watch::unlimited()) {
        Ok((_, Contents::Graph(parsed))) => Some(parsed),
        _ => None,
    }
}

fn check_simple(graph: &Graph) {
    for u in graph.vertices() {
        let row = graph.neighbors(u);
        assert!(row.is_sorted_by(|a, b| a < b));
        assert!(row.iter().all(|&v| v != u && graph.has_edge(v, u)));
    }
}

fn check_round_trip(graph: &Graph, format: Format) {
    let mut text = Vec::new();
    formats::write(graph, format, Names::From(1), None, &mut text).unwrap();
    let options = Options {
        format: Some(format),
        ..Options::default()
    };
    assert_eq!(&read(&text, &options).unwrap().graph, graph);
}

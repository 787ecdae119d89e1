//! Tables of every shape. The length of the input chooses the options.

#![no_main]

use starcrown_io::{Column, Format, Options, Threshold};

const SHAPES: [Format; 8] = [
    Format::EdgeList,
    Format::Csv,
    Format::Tsv,
    Format::Matrix,
    Format::Incidence,
    Format::AdjacencyList,
    Format::EdgeArray,
    Format::Sif,
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    // Counts that share no factor give every mix of options to short inputs too.
    let choice = |count: usize| data.len() % count;
    let columns = match choice(7) {
        0 => Some([Column::Index(2), Column::Index(0)]),
        1 => Some([Column::Name("source".into()), Column::Index(1)]),
        _ => None,
    };
    let options = Options {
        format: SHAPES.get(choice(13)).copied(),
        header: [true, false].get(choice(5)).copied(),
        columns,
        threshold: (choice(3) == 0).then_some(Threshold {
            value: 0.2,
            absolute: choice(2) == 0,
        }),
        score: (choice(11) == 0).then_some(Column::Index(3)),
        ..Options::default()
    };
    starcrown_fuzz::check(data, &options);
});

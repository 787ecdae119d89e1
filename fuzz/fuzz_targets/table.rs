//! Tables of every shape. The length of the input chooses the options.

#![no_main]

use starcrown_io::{Column, Condition, Format, Options, Threshold};

const SHAPES: [Format; 11] = [
    Format::EdgeList,
    Format::Csv,
    Format::Tsv,
    Format::Matrix,
    Format::Incidence,
    Format::AdjacencyList,
    Format::EdgeArray,
    Format::Sif,
    Format::Phylip,
    Format::Triangle,
    Format::Mwvc,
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
        format: SHAPES.get(choice(17)).copied(),
        header: [true, false].get(choice(5)).copied(),
        columns,
        threshold: (choice(3) == 0).then_some(Threshold {
            above: (choice(13) < 8).then_some(0.2),
            below: (choice(13) > 5).then_some(0.7),
            absolute: choice(2) == 0,
        }),
        score: (choice(11) == 0).then_some(Column::Index(3)),
        conditions: Vec::from_iter((choice(19) == 0).then_some(Condition {
            column: Column::Index(2),
            is_upper_limit: false,
            is_strict: true,
            limit: 1.0,
        })),
        skips_missing: choice(23) < 8,
        items: (choice(29) < 9).then_some(choice(29)),
        ..Options::default()
    };
    starcrown_fuzz::check(data, &options);
});

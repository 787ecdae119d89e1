//! Decompression, encodings and the detection of formats, with each hint of a file's name.

#![no_main]

use starcrown_io::{Format, Options};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let named = Format::NAMED.get(data.len() % (2 * Format::NAMED.len()));
    let options = Options {
        hint: named.map(|&(_, format)| format),
        ..Options::default()
    };
    starcrown_fuzz::check(data, &options);
});

#![no_main]

use starcrown_io::Format;

libfuzzer_sys::fuzz_target!(|data: &[u8]| starcrown_fuzz::check_format(data, Format::Pace));

//! `lift` on damaged words: a number of vertices, a solution as a mask, then the words.

#![no_main]

use starcrown_core::reduce::lift;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [num_vertices, mask, rest @ ..] = data else {
        return;
    };
    // Most words are small, as real ones are. The others lie around the powers of two that overflow.
    let word = |&byte: &u8| match u32::from(byte) {
        small @ ..0xf0 => small,
        high @ ..0xf8 => (1 << 31) - 4 + (high - 0xf0),
        highest => u32::MAX - (0xff - highest),
    };
    let words: Vec<_> = rest.iter().map(word).collect();
    let solution: Vec<_> = (0..8).filter(|bit| mask >> bit & 1 == 1).collect();
    if let Ok(lifted) = lift(&words, usize::from(*num_vertices), &solution) {
        assert!(lifted.is_sorted_by(|a, b| a < b));
        assert!(lifted.iter().all(|&v| v < u32::from(*num_vertices)));
    }
});

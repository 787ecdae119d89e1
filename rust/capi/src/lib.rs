//! The C API. It checks and converts arguments and errors, and nothing else.
//!
//! `scripts/header` writes include/starcrown.h from these files, so the comments on public items
//! are for C programmers.

// One contract covers every pointer. It stands at the top of the header, from cbindgen.toml.
#![allow(clippy::missing_safety_doc)]

mod arguments;
mod error;
mod kernel;
mod plex;
mod problem;
mod search;
mod settings;

use std::ffi::c_char;

use starcrown_core::threads;

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn starcrown_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// Limits the cores that later calls on this thread use. 0 lifts the limit.
#[unsafe(no_mangle)]
pub extern "C" fn starcrown_limit_threads(most: u32) {
    threads::set_most(settings::thread_count(most).unwrap_or(usize::MAX));
}

//! Turns the signals that would end the process into a request for the best solution so far.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use starcrown_core::Watch;

pub static STOPPED: AtomicBool = AtomicBool::new(false);

#[cfg(unix)]
const SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];
/// The last is SIGBREAK, which is what another program can send.
#[cfg(windows)]
const SIGNALS: [c_int; 3] = [libc::SIGINT, libc::SIGTERM, 21];

extern "C" fn note(_signal: c_int) {
    STOPPED.store(true, Relaxed);
}

/// Expires after `limit`, or at a signal. It polls only so as to look at the free memory.
pub fn watch(limit: Option<Duration>) -> Watch<'static> {
    Watch::new(limit, Some(&|_, _| false)).cut_short_by(&STOPPED)
}

/// A signal that nohup or the shell has switched off stays off.
pub fn catch() {
    for signal in SIGNALS {
        // SAFETY: the handler only stores to an atomic, which is allowed at any moment.
        unsafe {
            if libc::signal(signal, note as *const () as libc::sighandler_t) == libc::SIG_IGN {
                libc::signal(signal, libc::SIG_IGN);
            }
        }
    }
}

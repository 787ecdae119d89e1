//! Limits, options and the stop callback.

use std::ffi::{c_char, c_void};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Duration;

use starcrown_core::{Limits, Options, Watch};

use crate::arguments::{slice, text};
use crate::error::{Result, bad_argument};

const MOST_THREADS: u32 = 4096;

/// Is asked about twenty times a second, first after 50 ms. True ends the call as its time limit
/// would, with the result so far.
pub type Stop = Option<unsafe extern "C" fn(context: *mut c_void) -> bool>;

/// The caller's pointer, for its callbacks.
#[derive(Clone, Copy)]
pub(crate) struct Context(pub *mut c_void);

// SAFETY: only callbacks get it, and the core calls those on the calling thread alone.
unsafe impl Sync for Context {}

pub(crate) struct Stopper(Stop, Context);

impl Stopper {
    pub(crate) fn new(stop: Stop, context: *mut c_void) -> Self {
        Self(stop, Context(context))
    }

    pub(crate) fn must_stop(&self) -> bool {
        // SAFETY: the caller gave the two together.
        self.0.is_some_and(|stop| unsafe { stop(self.1.0) })
    }

    pub(crate) fn watching<T>(&self, limit: Option<Duration>, work: impl FnOnce(&Watch) -> T) -> T {
        let is_stopped = AtomicBool::new(false);
        let poll = |_, _| {
            is_stopped.fetch_or(self.must_stop(), Relaxed);
            false
        };
        work(&Watch::new(limit, Some(&poll)).cut_short_by(&is_stopped))
    }
}

/// One of those that `starcrown options` lists. 0 switches it off, and for a method another number
/// multiplies its share of the work.
#[repr(C)]
pub struct NamedOption {
    pub name: *const c_char,
    pub value: f64,
}

/// Start from `starcrown_search_defaults`.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct SearchSettings {
    /// In seconds, and infinite by default.
    pub time_limit: f64,
    /// In units of about a second on one core, and infinite by default. With no time limit, the
    /// same problem, seed and threads give the same result.
    pub work_limit: f64,
    /// Stops once the bound is within this share of the solution. 0 by default.
    pub gap: f64,
    pub seed: u64,
    /// The most cores in use at once. The default of 0 stands for all that this thread may use.
    pub threads: u32,
    pub options: *const NamedOption,
    pub num_options: usize,
    pub stop: Stop,
    /// Is passed to each callback.
    pub context: *mut c_void,
}

#[unsafe(no_mangle)]
pub extern "C" fn starcrown_search_defaults() -> SearchSettings {
    SearchSettings {
        time_limit: f64::INFINITY,
        work_limit: f64::INFINITY,
        gap: 0.0,
        seed: 0,
        threads: 0,
        options: std::ptr::null(),
        num_options: 0,
        stop: None,
        context: std::ptr::null_mut(),
    }
}

impl SearchSettings {
    pub(crate) unsafe fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        (options.seed, options.threads) = (self.seed, thread_count(self.threads));
        for option in unsafe { slice("options", self.options, self.num_options) }? {
            let name = unsafe { text("the name of an option", option.name) }?;
            options.set(name, option.value)?;
        }
        Ok(options)
    }

    pub(crate) fn limits(&self) -> Result<Limits> {
        Ok(Limits {
            time: seconds(self.time_limit)?,
            work: Some(amount("work_limit", self.work_limit)?).filter(|work| work.is_finite()),
            gap: amount("gap", self.gap)?,
            ..Limits::default()
        })
    }
}

fn amount(name: &str, value: f64) -> Result<f64> {
    let fault = || bad_argument(format!("{name} must be a number from 0 up, not {value}"));
    (value >= 0.0).then_some(value).ok_or_else(fault)
}

pub(crate) fn seconds(limit: f64) -> Result<Option<Duration>> {
    Ok(Duration::try_from_secs_f64(amount("time_limit", limit)?).ok())
}

pub(crate) fn thread_count(given: u32) -> Option<usize> {
    (given > 0).then_some(given.min(MOST_THREADS) as usize)
}

//! Ends a read that is past its time limit and finds no more of the graph.
//!
//! A graph is read to its end however late, since the caller still wants an answer. Padding is not.

use std::time::{Duration, Instant};

use super::error::{ReadError, Result};
use starcrown_core::Watch;

const PATIENCE: Duration = Duration::from_secs(1);
/// More than detection looks ahead, or threads hold unparsed. So a slow source is never blamed.
const LEAST_PADDING: usize = 20 << 20;

#[derive(Default)]
pub struct Stall {
    found: usize,
    /// The bytes read since `found` last changed.
    idle_bytes: usize,
    /// The later of that moment and the time limit.
    since: Option<Instant>,
}

impl Stall {
    /// Is told how much of the graph has been found so far, in any unit.
    pub fn report(&mut self, found: usize) {
        if found != self.found {
            *self = Self {
                found,
                ..Self::default()
            };
        }
    }

    /// Is called before `bytes` more are read.
    pub fn check(&mut self, bytes: usize, watch: &Watch) -> Result<()> {
        self.idle_bytes = self.idle_bytes.saturating_add(bytes);
        if watch.expired()
            && self.since.get_or_insert_with(Instant::now).elapsed() >= PATIENCE
            && self.idle_bytes > LEAST_PADDING
        {
            return Err(ReadError::new(format!(
                "the time limit has passed, and the last {} MiB of the file held no edge",
                self.idle_bytes >> 20
            )));
        }
        Ok(())
    }
}

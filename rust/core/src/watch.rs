//! How long work learns that it should stop, and says how far it is.

use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use crate::budgets::TURN;
use crate::memory;

/// The caller asked for the work to be abandoned, or memory ran short.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Interrupted;

impl fmt::Display for Interrupted {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the work was interrupted, or memory ran short")
    }
}

impl std::error::Error for Interrupted {}

/// Is given the work done and the total; answers whether to interrupt.
pub type Poll<'a> = &'a (dyn Fn(u64, u64) -> bool + Sync);

const POLL_INTERVAL_MS: u64 = 50;

/// Is given some more work that was done, and the last progress; answers whether to go on.
pub type Meter<'a> = &'a (dyn Fn(usize, u64) -> bool + Sync);

/// A deadline and an interrupt, shared by all threads of one call.
// Each query reads the clock, so a loop asks through a `Pace`.
pub struct Watch<'a> {
    start: Instant,
    limit: Option<Duration>,
    meter: Option<Meter<'a>>,
    is_spent: AtomicBool,
    poll: Option<Poll<'a>>,
    /// Python delivers signals to the calling thread only, so no other thread polls.
    caller: ThreadId,
    next_poll_ms: AtomicU64,
    interrupted: AtomicBool,
    time_is_up: Option<&'a AtomicBool>,
    /// The bytes that must be free at each poll.
    headroom: AtomicU64,
    ran_short: AtomicBool,
    outer: Option<&'a Watch<'a>>,
    done: AtomicU64,
    total: AtomicU64,
}

impl<'a> Watch<'a> {
    /// `limit` counts from now. `poll` is called about twenty times a second on this thread, with
    /// the work done and the total, and interrupts the work by answering true.
    pub fn new(limit: Option<Duration>, poll: Option<Poll<'a>>) -> Self {
        Self {
            start: Instant::now(),
            limit,
            meter: None,
            is_spent: AtomicBool::new(false),
            poll,
            caller: thread::current().id(),
            next_poll_ms: AtomicU64::new(POLL_INTERVAL_MS),
            interrupted: AtomicBool::new(false),
            time_is_up: None,
            headroom: AtomicU64::new(0),
            ran_short: AtomicBool::new(false),
            outer: None,
            done: AtomicU64::new(0),
            total: AtomicU64::new(0),
        }
    }

    /// Setting `flag` brings the deadline forward to that moment.
    pub fn cut_short_by(mut self, flag: &'a AtomicBool) -> Self {
        self.time_is_up = Some(flag);
        self
    }

    /// A watch that expires with this one, or once `flag` is set.
    #[doc(hidden)]
    pub fn or_until(&'a self, flag: &'a AtomicBool) -> Self {
        Self {
            outer: Some(self),
            ..Self::unlimited().cut_short_by(flag)
        }
    }

    /// This watch, but it also expires after `limit`, or once `meter` says no.
    #[doc(hidden)]
    pub fn metered(&'a self, limit: Option<Duration>, meter: Meter<'a>) -> Self {
        Self {
            outer: Some(self),
            meter: Some(meter),
            ..Self::new(limit, None)
        }
    }

    /// A watch that never stops the work.
    pub fn unlimited() -> Self {
        Self::new(None, None)
    }

    /// The time until the deadline, if there is one.
    pub fn left(&self) -> Option<Duration> {
        let own = (self.limit).map(|limit| limit.saturating_sub(self.start.elapsed()));
        own.into_iter()
            .chain(self.outer.and_then(Watch::left))
            .min()
    }

    /// Tells the meter, if there is one, of work that was done.
    #[doc(hidden)]
    pub fn count(&self, work: usize) {
        match self.meter {
            Some(meter) => {
                _ = self
                    .is_spent
                    .fetch_or(!meter(work, self.done.load(Relaxed)), Relaxed)
            }
            None => self.outer.into_iter().for_each(|outer| outer.count(work)),
        }
    }

    /// The one that progress, interrupts and a lack of memory go to.
    fn host(&self) -> &Self {
        self.outer.filter(|_| self.meter.is_some()).unwrap_or(self)
    }

    /// Abandons the work.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Relaxed);
    }

    /// Records progress for the next poll. A total of 0 means that it is unknown.
    #[doc(hidden)]
    pub fn report(&self, done: u64, total: u64) {
        self.done.store(done, Relaxed);
        self.host().done.store(done, Relaxed);
        self.host().total.store(total, Relaxed);
    }

    /// Interrupts the work unless `bytes` can be allocated. From then on a quarter of that must
    /// stay free, so that no array which doubles between two polls finds too little.
    #[doc(hidden)]
    pub fn make_room(&self, bytes: u64) -> Result<(), Interrupted> {
        self.host().headroom.fetch_max(bytes / 4, Relaxed);
        self.host().interrupt_unless(memory::allows(bytes))
    }

    /// Interrupts the work unless `bytes` are free, now and at each poll.
    #[doc(hidden)]
    pub fn keep_room(&self, bytes: u64) -> Result<(), Interrupted> {
        self.headroom.fetch_max(bytes, Relaxed);
        self.interrupt_unless(memory::can_allocate(bytes))
    }

    /// Whether a lack of memory has interrupted the work.
    pub fn ran_short(&self) -> bool {
        self.ran_short.load(Relaxed)
    }

    fn interrupt_unless(&self, has_room: bool) -> Result<(), Interrupted> {
        if !has_room {
            self.ran_short.store(true, Relaxed);
            self.interrupted.store(true, Relaxed);
        }
        has_room.then_some(()).ok_or(Interrupted)
    }

    /// Fails once the caller has interrupted. The deadline is not an error: see [`Self::expired`].
    #[doc(hidden)]
    pub fn check(&self) -> Result<(), Interrupted> {
        if self.meter.is_some() {
            return self.host().check();
        }
        if let Some(poll) = self.poll {
            let now = self.start.elapsed().as_millis() as u64;
            if now >= self.next_poll_ms.load(Relaxed)
                && !self.interrupted.load(Relaxed)
                && thread::current().id() == self.caller
            {
                self.next_poll_ms.store(now + POLL_INTERVAL_MS, Relaxed);
                if poll(self.done.load(Relaxed), self.total.load(Relaxed)) {
                    self.interrupted.store(true, Relaxed);
                }
                self.interrupt_unless(memory::can_allocate(self.headroom.load(Relaxed)))?;
            }
        }
        if self.interrupted.load(Relaxed) {
            return Err(Interrupted);
        }
        Ok(())
    }

    /// Whether to stop and return the best result so far: past the deadline, or interrupted.
    pub fn expired(&self) -> bool {
        self.check().is_err()
            || self.time_is_up.is_some_and(|flag| flag.load(Relaxed))
            || self.outer.is_some_and(Watch::expired)
            || self.is_spent.load(Relaxed)
            || self.limit.is_some_and(|l| self.start.elapsed() >= l)
    }
}

/// Time or the budget ran out, so the work under way proves nothing.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Stopped;

/// How every loop learns that it should stop: it counts its work here, and once a turn the pace
/// looks at the budget and the watch. Without a deadline, it always stops at the same place.
pub struct Pace<'a> {
    watch: Option<&'a Watch<'a>>,
    go_on: Option<&'a mut dyn FnMut() -> bool>,
    budget: usize,
    spent: usize,
    /// What of that the watch has been told.
    counted: usize,
    /// 0 once it has stopped.
    next_look: usize,
}

impl<'a> Pace<'a> {
    #[inline]
    pub fn new(watch: &'a Watch<'a>) -> Self {
        Self {
            watch: Some(watch),
            ..Self::unwatched()
        }
    }

    #[inline]
    pub fn unwatched() -> Self {
        Self {
            watch: None,
            go_on: None,
            budget: usize::MAX,
            spent: 0,
            counted: 0,
            next_look: TURN,
        }
    }

    /// Also stops at the first look after `budget` is spent.
    pub fn within(mut self, budget: usize) -> Self {
        (self.budget, self.next_look) = (budget, TURN.min(budget.saturating_add(1)));
        self
    }

    /// Also asks `go_on` at each look.
    pub fn asking(mut self, go_on: &'a mut dyn FnMut() -> bool) -> Self {
        self.go_on = Some(go_on);
        self
    }

    #[inline]
    pub fn spend(&mut self, work: usize) -> Result<(), Stopped> {
        self.reach(self.spent + work)
    }

    /// As [`Self::spend`], for a caller that keeps the total.
    #[inline]
    pub fn reach(&mut self, spent: usize) -> Result<(), Stopped> {
        self.spent = spent;
        if spent < self.next_look {
            return Ok(());
        }
        self.look()
    }

    pub fn spent(&self) -> usize {
        self.spent
    }

    /// As if its budget were spent.
    pub fn stop(&mut self) {
        self.next_look = 0;
    }

    pub fn has_stopped(&self) -> bool {
        self.next_look == 0
    }

    /// Tells the watch of the work since the last look.
    pub fn count(&mut self) {
        let work = self
            .spent
            .saturating_sub(std::mem::replace(&mut self.counted, self.spent));
        self.watch.into_iter().for_each(|watch| watch.count(work));
    }

    #[cold]
    fn look(&mut self) -> Result<(), Stopped> {
        self.count();
        let goes_on = !self.has_stopped()
            && self.spent <= self.budget
            && !self.watch.is_some_and(Watch::expired)
            && self.go_on.as_mut().is_none_or(|go_on| go_on());
        self.next_look = if goes_on { self.spent + TURN } else { 0 };
        goes_on.then_some(()).ok_or(Stopped)
    }
}

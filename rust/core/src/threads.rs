//! Work on several threads, with results in the order of the jobs.
//!
//! Threads live for one call. A lasting pool would be lost when a Python process forks.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::mpsc::channel;
use std::thread::{self, Builder};

use crate::memory;

/// Reading and building are bound by memory, so more threads gain nothing.
const MAX_THREADS: usize = 8;
/// In a pipeline. With fewer, a worker runs dry while the calling thread waits for a core.
const JOBS_PER_WORKER: usize = 8;

thread_local! {
    /// The most threads that work on this one may use.
    static MOST: Cell<usize> = const { Cell::new(usize::MAX) };
}

/// Limits the threads that later work on this one uses, and returns the limit before.
pub fn set_most(most: usize) -> usize {
    MOST.replace(most.max(1))
}

/// Runs `work` with at most this many threads.
pub fn at_most<T>(most: usize, work: impl FnOnce() -> T) -> T {
    let before = set_most(most);
    let result = work();
    MOST.set(before);
    result
}

/// The limit that was set, or `STARCROWN_THREADS`, or else the cores that this process may use.
pub fn available() -> usize {
    let set = Some(MOST.get()).filter(|&most| most < usize::MAX);
    let asked = || std::env::var("STARCROWN_THREADS").ok()?.parse().ok();
    let cores = || thread::available_parallelism().map_or(1, usize::from);
    set.or_else(asked).unwrap_or_else(cores).max(1)
}

/// The threads for work that is bound by memory. One if memory is tight.
pub fn count() -> usize {
    match available() {
        many if many > 1 && memory::allows_threads() => many.min(MAX_THREADS),
        _ => 1,
    }
}

/// The result of each job. The calling thread takes part, so that it can poll a `Watch`.
pub fn map<J: Send, R: Send>(jobs: Vec<J>, work: impl Fn(J) -> R + Sync) -> Vec<R> {
    if jobs.len() <= 1 {
        return jobs.into_iter().map(work).collect();
    }
    let threads = count().min(jobs.len());
    let mut results: Vec<Option<R>> = jobs.iter().map(|_| None).collect();
    let queue = Mutex::new(jobs.into_iter().zip(&mut results));
    let take = || queue.lock().ok()?.next();
    let drain = || {
        while let Some((job, result)) = take() {
            *result = Some(work(job));
        }
    };
    thread::scope(|scope| {
        for _ in 1..threads {
            // If the system refuses a thread, the others do its share.
            let _ = Builder::new().spawn_scoped(scope, drain);
        }
        drain();
    });
    results.into_iter().flatten().collect()
}

/// Passes a stream of jobs through `work`, and the results to `fold`. Only `work` leaves the
/// calling thread. Few jobs are held at a time, and the error is the first in stream order.
pub fn pipeline<J: Send, R: Send, E>(
    jobs: impl Iterator<Item = Result<J, E>>,
    work: impl Fn(J) -> R + Sync,
    mut fold: impl FnMut(R) -> Result<(), E>,
) -> Result<(), E> {
    let mut jobs = jobs.fuse().peekable();
    if let Some(first) = jobs.next() {
        fold(work(first?))?;
    }
    if jobs.peek().is_none() {
        return Ok(());
    }
    thread::scope(|scope| {
        let start_worker = |_| {
            let (send_job, inbox) = channel();
            let (outbox, results) = channel();
            let work = &work;
            let serve = move || inbox.iter().all(|job| outbox.send(work(job)).is_ok());
            Builder::new().spawn_scoped(scope, serve).ok()?;
            Some((send_job, results))
        };
        let wanted = Some(count()).filter(|&threads| threads > 1).unwrap_or(0);
        let workers: Vec<_> = (0..wanted).filter_map(start_worker).collect();
        if workers.is_empty() {
            return jobs.try_for_each(|job| fold(work(job?)));
        }
        let (mut sent, mut folded, mut outcome) = (0, 0, Ok(()));
        loop {
            while outcome.is_ok() && sent - folded < JOBS_PER_WORKER * workers.len() {
                match jobs.next() {
                    Some(Ok(job)) => {
                        let _ = workers[sent % workers.len()].0.send(job);
                        sent += 1;
                    }
                    Some(Err(error)) => outcome = Err(error),
                    None => break,
                }
            }
            if folded == sent {
                return outcome;
            }
            // A worker hangs up only by a panic, which the scope passes on.
            let Ok(result) = workers[folded % workers.len()].1.recv() else {
                return outcome;
            };
            fold(result)?;
            folded += 1;
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn map_keeps_the_order() {
        let doubled = map((0..1000).collect(), |x: u32| 2 * x);
        assert!(doubled.into_iter().eq((0..2000).step_by(2)));
    }

    #[test]
    fn pipeline_folds_everything_before_an_error() {
        let jobs = (0..100).map(|x| if x == 70 { Err(x) } else { Ok(x) });
        let mut seen = Vec::new();
        let fold = |x| {
            seen.push(x);
            Ok(())
        };
        assert_eq!(pipeline(jobs, |x| x + 1, fold), Err(70));
        assert!(seen.into_iter().eq(1..=70));
    }
}

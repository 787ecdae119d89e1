//! The threads of one solver. No pool outlives it, since that would be lost when Python forks.

use std::sync::{Mutex, OnceLock, PoisonError};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

use crate::{memory, threads};

pub struct Pool {
    threads: usize,
    /// The calling thread takes part, so there is one worker less. None if the system refuses them.
    workers: OnceLock<Option<ThreadPool>>,
}

impl Pool {
    pub fn new(threads: usize) -> Self {
        let workers = OnceLock::new();
        Self { threads, workers }
    }

    /// Works on each item, on at most `lanes` cores. The calling thread takes the first.
    pub fn each<T: Send>(&self, items: &mut [T], lanes: usize, work: impl Fn(&mut T) + Sync) {
        let helpers = lanes.min(items.len()).min(self.threads).saturating_sub(1);
        let start = || {
            let builder = ThreadPoolBuilder::new().num_threads(self.threads - 1);
            memory::allows_threads().then(|| builder.build().ok())?
        };
        let workers = (helpers > 0).then(|| self.workers.get_or_init(start).as_ref());
        let mut items = items.iter_mut();
        let first = items.next();
        let queue = Mutex::new(items);
        let next = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = |first: Option<&mut T>| {
            threads::at_most(1, || {
                first.into_iter().for_each(&work);
                std::iter::from_fn(next).for_each(&work);
            });
        };
        match workers.flatten() {
            Some(workers) => workers.in_place_scope(|scope| {
                (0..helpers).for_each(|_| scope.spawn(|_| drain(None)));
                drain(first);
            }),
            None => drain(first),
        }
    }
}

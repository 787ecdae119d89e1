//! Lets code that cannot return in the middle pause all the same, on a thread of its own.
//!
//! That thread runs only while its caller waits. So it takes no further core, and results repeat.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{Builder, JoinHandle};

use super::method::Turn;
use crate::budgets::TURN;
use crate::budgets::scheduling::LONGEST_SLICE;
use crate::watch::Pace;
use crate::{memory, threads};

pub struct Coroutine<In, Out> {
    inputs: Option<Sender<In>>,
    outputs: Receiver<Out>,
    thread: Option<JoinHandle<()>>,
}

pub struct Yielder<In, Out> {
    inputs: Receiver<In>,
    outputs: Sender<Out>,
}

impl<In, Out> Yielder<In, Out> {
    /// Hands `output` to the caller and waits. None means that the coroutine is to end.
    pub fn suspend(&self, output: Out) -> Option<In> {
        self.outputs.send(output).ok()?;
        self.inputs.recv().ok()
    }
}

impl<In: Send + 'static, Out: Send + 'static> Coroutine<In, Out> {
    /// `body` begins at the first call of [`Self::resume`]. None if there can be no thread.
    pub fn new(body: impl FnOnce(Yielder<In, Out>, In) + Send + 'static) -> Option<Self> {
        let ((send_input, inputs), (outputs, receive_output)) = (channel(), channel());
        let run = move || {
            if let Ok(first) = inputs.recv() {
                threads::at_most(1, || body(Yielder { inputs, outputs }, first));
            }
        };
        let thread = memory::allows_threads().then(|| Builder::new().spawn(run).ok())??;
        Some(Self {
            inputs: Some(send_input),
            outputs: receive_output,
            thread: Some(thread),
        })
    }

    /// Runs it until it suspends. None if it has ended instead.
    pub fn resume(&mut self, input: In) -> Option<Out> {
        _ = self.inputs.as_ref()?.send(input);
        let output = self.outputs.recv().ok();
        if output.is_none()
            && let Err(panic) = self.thread.take()?.join()
        {
            resume_unwind(panic);
        }
        output
    }
}

impl<In, Out> Drop for Coroutine<In, Out> {
    fn drop(&mut self) {
        self.inputs = None;
        _ = self.thread.take().map(JoinHandle::join);
    }
}

/// The work that a coroutine may do before it suspends.
pub fn slice_of(turn: &Turn) -> usize {
    turn.work_left().min(LONGEST_SLICE)
}

/// A computation that counts its work in a [`Pace`], taken a slice at a time.
///
/// Most end within their first slice, so that runs without a thread. If there can be none, each
/// slice starts again, with twice the work.
pub struct Sliced<T> {
    compute: Arc<dyn Fn(&mut Pace) -> T + Send + Sync>,
    coroutine: Option<Coroutine<usize, Option<T>>>,
    /// The work of the next try without a thread.
    allowance: usize,
}

impl<T: Send + 'static> Sliced<T> {
    pub fn new(compute: impl Fn(&mut Pace) -> T + Send + Sync + 'static) -> Self {
        Self {
            compute: Arc::new(compute),
            coroutine: None,
            allowance: TURN,
        }
    }

    /// The result, once it is there.
    pub fn advance(&mut self, turn: &mut Turn) -> Option<T> {
        if let Some(coroutine) = &mut self.coroutine {
            let looks = slice_of(turn).div_ceil(TURN).max(1);
            turn.spend(looks * TURN);
            return coroutine.resume(looks)?;
        }
        let pace = &mut Pace::new(turn.setting.watch).within(self.allowance);
        let result = (self.compute)(pace);
        turn.spend(pace.spent());
        if !pace.has_stopped() {
            return Some(result);
        }
        let compute = self.compute.clone();
        self.allowance *= 2;
        self.coroutine = Coroutine::new(move |yielder, mut looks: usize| {
            let mut go_on = || {
                looks -= 1;
                if looks == 0 {
                    looks = yielder.suspend(None).unwrap_or(0);
                }
                looks > 0
            };
            let result = compute(&mut Pace::unwatched().asking(&mut go_on));
            yielder.suspend(Some(result));
        });
        None
    }
}

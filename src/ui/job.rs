//! Work that runs beside the frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use egui::{Context, Id};

/// Counts the jobs of one window.
#[derive(Default)]
pub struct Tally {
    started: AtomicUsize,
    ended: AtomicUsize,
}

impl Tally {
    pub fn of(ctx: &Context) -> Arc<Self> {
        ctx.data_mut(|data| {
            data.get_temp_mut_or_default::<Arc<Self>>(Id::unique("jobs"))
                .clone()
        })
    }

    pub fn started(&self) -> usize {
        self.started.load(Ordering::Acquire)
    }

    pub fn ended(&self) -> usize {
        self.ended.load(Ordering::Acquire)
    }
}

/// Counts a job as ended and wakes the window, even if the job panics.
struct Finish(Context, Arc<Tally>);

impl Drop for Finish {
    fn drop(&mut self) {
        self.1.ended.fetch_add(1, Ordering::Release);
        self.0.request_repaint();
    }
}

pub struct Job<T>(Receiver<T>);

/// The job ended without a result, which only a bug makes it do.
#[derive(Debug, thiserror::Error)]
#[error("an internal error stopped this")]
pub struct Crashed;

impl<T: Send + 'static> Job<T> {
    pub fn start(ctx: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        let finish = Finish(ctx.clone(), Tally::of(ctx));
        finish.1.started.fetch_add(1, Ordering::Relaxed);
        std::thread::spawn(move || {
            let (_finish, sender) = (finish, sender);
            _ = sender.send(work());
        });
        Self(receiver)
    }

    /// The outcome, once.
    pub fn poll(&self) -> Option<Result<T, Crashed>> {
        match self.0.try_recv() {
            Err(TryRecvError::Empty) => None,
            outcome => Some(outcome.map_err(|_| Crashed)),
        }
    }
}

/// A value that is worked out again whenever its key changes, one job at a time.
pub struct Latest<K, T> {
    done: Option<(K, Option<T>)>,
    running: Option<(K, Job<T>)>,
}

impl<K, T> Default for Latest<K, T> {
    fn default() -> Self {
        Self {
            done: None,
            running: None,
        }
    }
}

impl<K: PartialEq, T: Send + 'static> Latest<K, T> {
    /// The last value that was worked out, and whether it is the one for `key`.
    pub fn get<W>(
        &mut self,
        ctx: &Context,
        key: K,
        prepare: impl FnOnce() -> W,
    ) -> (Option<&T>, bool)
    where
        W: FnOnce() -> T + Send + 'static,
    {
        if let Some(outcome) = self.running.as_ref().and_then(|(_, job)| job.poll()) {
            self.done = self.running.take().map(|(key, _)| (key, outcome.ok()));
        }
        let is_current = self.done.as_ref().is_some_and(|(done, _)| *done == key);
        if !is_current && self.running.is_none() {
            self.running = Some((key, Job::start(ctx, prepare())));
        }
        (
            self.done.as_ref().and_then(|(_, value)| value.as_ref()),
            is_current,
        )
    }
}

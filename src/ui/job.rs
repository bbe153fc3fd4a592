//! Work that runs beside the frame.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{self, Receiver, TryRecvError};

use egui::{Context, Id};

/// Counts the jobs of one window.
#[derive(Default)]
pub struct JobCounts {
    started: AtomicUsize,
    ended: AtomicUsize,
}

impl JobCounts {
    pub fn of(ctx: &Context) -> Arc<Self> {
        let id = Id::unique("jobs");
        ctx.data_mut(|data| data.get_temp_mut_or_default::<Arc<Self>>(id).clone())
    }

    pub fn started(&self) -> usize {
        self.started.load(Ordering::Acquire)
    }

    pub fn ended(&self) -> usize {
        self.ended.load(Ordering::Acquire)
    }
}

/// When dropped, it counts a job as ended and wakes the window, even if the job has panicked.
struct EndOfJob {
    ctx: Context,
    counts: Arc<JobCounts>,
}

impl Drop for EndOfJob {
    fn drop(&mut self) {
        self.counts.ended.fetch_add(1, Ordering::Release);
        self.ctx.request_repaint();
    }
}

/// A value that a thread of its own is working out.
pub struct Job<T>(Receiver<T>);

/// The job ended without a result, which only a bug makes it do.
#[derive(Debug, thiserror::Error)]
#[error("an internal error stopped this")]
pub struct Crashed;

impl<T: Send + 'static> Job<T> {
    pub fn start(ctx: &Context, work: impl FnOnce() -> T + Send + 'static) -> Self {
        let (sender, receiver) = mpsc::channel();
        let end = EndOfJob {
            ctx: ctx.clone(),
            counts: JobCounts::of(ctx),
        };
        end.counts.started.fetch_add(1, Ordering::Relaxed);
        std::thread::spawn(move || {
            // Locals drop in reverse, so the frame that `end` asks for finds the channel closed.
            let _end = end;
            let sender = sender;
            // Nobody may be waiting for it any more.
            _ = sender.send(work());
        });
        Self(receiver)
    }

    /// The outcome, once.
    pub fn poll(&self) -> Option<Result<T, Crashed>> {
        match self.0.try_recv() {
            Ok(value) => Some(Ok(value)),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(Crashed)),
        }
    }
}

/// A value that is worked out again whenever its key changes, one job at a time.
pub struct Latest<K, T> {
    /// The key of the last job that ended.
    key: Option<K>,
    /// What that job gave, unless it crashed.
    value: Option<T>,
    running: Option<(K, Job<T>)>,
}

impl<K, T> Default for Latest<K, T> {
    fn default() -> Self {
        Self {
            key: None,
            value: None,
            running: None,
        }
    }
}

impl<K: PartialEq, T: Send + 'static> Latest<K, T> {
    /// The last value that was worked out, and whether it is the one for `key`.
    ///
    /// If a job is due, `prepare` runs in this frame, and the work that it returns beside it.
    pub fn get<W>(
        &mut self,
        ctx: &Context,
        key: K,
        prepare: impl FnOnce() -> W,
    ) -> (Option<&T>, bool)
    where
        W: FnOnce() -> T + Send + 'static,
    {
        if let Some((running_key, job)) = self.running.take() {
            match job.poll() {
                Some(outcome) => {
                    self.key = Some(running_key);
                    self.value = outcome.ok();
                }
                None => self.running = Some((running_key, job)),
            }
        }
        let is_current = self.key.as_ref() == Some(&key);
        if !is_current && self.running.is_none() {
            self.running = Some((key, Job::start(ctx, prepare())));
        }
        (self.value.as_ref(), is_current)
    }
}

//! Works out what a write will do, and then does it, both beside the frame.

use std::sync::Arc;

use egui::Ui;

use super::{message, weak_note};
use crate::lint::Severity;
use crate::ui::job::{Job, Latest};
use crate::words::sentence;
use crate::workspace::Error;

/// `K` is all that the plan `P` depends on, other than the disk.
pub struct Writing<K, P> {
    planned: Latest<(K, u32), Result<Arc<P>, String>>,
    /// The plan that was just shown, if it is up to date.
    ready: Option<Arc<P>>,
    job: Option<Job<Result<Arc<P>, String>>>,
    failure: Option<String>,
    /// After each, the disk must be looked at again.
    attempts: u32,
}

impl<K, P> Default for Writing<K, P> {
    fn default() -> Self {
        Self {
            planned: Latest::default(),
            ready: None,
            job: None,
            failure: None,
            attempts: 0,
        }
    }
}

impl<K: PartialEq, P: Send + Sync + 'static> Writing<K, P> {
    /// The latest plan, for the caller to show. Without one, it shows why.
    pub fn plan<W>(&mut self, ui: &mut Ui, key: K, prepare: impl FnOnce() -> W) -> Option<Arc<P>>
    where
        W: FnOnce() -> Result<P, Error> + Send + 'static,
    {
        let (planned, is_current) = self.planned.get(ui.ctx(), (key, self.attempts), || {
            let plan = prepare();
            move || plan().map(Arc::new).map_err(sentence)
        });
        match planned {
            None => _ = weak_note(ui, "Looking at the folder…"),
            Some(Err(cause)) => message(ui, Severity::Error, cause, |_| {}),
            Some(Ok(_)) => {}
        }
        let plan = planned.and_then(|planned| planned.clone().ok());
        self.ready = plan.clone().filter(|_| is_current);
        plan
    }

    /// The plan that was shown in this frame, if it may be carried out.
    pub fn take_ready(&mut self) -> Option<Arc<P>> {
        self.ready.take().filter(|_| !self.is_running())
    }

    pub fn start(&mut self, ui: &Ui, plan: Arc<P>, carry_out: fn(&P) -> Result<(), Error>) {
        self.failure = None;
        self.job = Some(Job::start(ui.ctx(), move || {
            carry_out(&plan).map(|()| plan).map_err(sentence)
        }));
    }

    pub fn is_running(&self) -> bool {
        self.job.is_some()
    }

    /// Shows how the write is going, and returns its plan once, when it has succeeded.
    pub fn progress(&mut self, ui: &mut Ui) -> Option<Arc<P>> {
        let outcome = self
            .job
            .as_ref()
            .and_then(Job::poll)
            .map(|outcome| outcome.map_err(sentence).flatten());
        if let Some(outcome) = &outcome {
            (self.job, self.ready, self.failure) = (None, None, outcome.clone().err());
            self.attempts += 1;
            ui.ctx().request_repaint();
        }
        if self.is_running() {
            weak_note(ui, "Writing…");
        }
        if let Some(failure) = &self.failure {
            message(
                ui,
                Severity::Error,
                &format!("Nothing was changed. {failure}"),
                |_| {},
            );
        }
        outcome?.ok()
    }
}

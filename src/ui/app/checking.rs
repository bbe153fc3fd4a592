//! Checks a large document beside the frames.

use super::App;
use super::tasks::Activity;
use crate::workspace::CheckRequest;

/// How far the check of the latest revision has come.
#[derive(Default)]
pub(super) struct Checking {
    /// The document's number, and its revision.
    revision: (u64, u64),
    /// A check that has crashed is not tried again on the same text.
    is_started: bool,
}

impl App {
    /// Starts a check if the problems that are shown lag. One runs at a time.
    pub(super) fn check_if_lagging(&mut self) {
        if self.is_running(Activity::Checking) {
            return;
        }
        let Some(request) = self.due_check() else {
            return;
        };
        let check = move || request.run();
        self.start_for_document(Activity::Checking, check, |app, checked| {
            if let Some(editor) = &mut app.editor {
                editor.update(|workspace| workspace.learn_findings(checked));
            }
        });
    }

    /// A revision is checked once it has lasted a frame, so that it does not slow a drag down.
    fn due_check(&mut self) -> Option<CheckRequest> {
        let workspace = self.editor.as_ref()?.workspace();
        if !workspace.analysis().is_lagging() {
            return None;
        }
        let revision = (self.document_number, workspace.revision());
        if self.checking.revision != revision {
            self.checking = Checking {
                revision,
                is_started: false,
            };
            self.ctx.request_repaint();
            return None;
        }
        if self.checking.is_started {
            return None;
        }
        self.checking.is_started = true;
        workspace.check_request()
    }
}

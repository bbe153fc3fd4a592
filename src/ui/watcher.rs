//! Notices that something in a folder changed. What it was is for the storage to find out.

use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher};

pub struct FolderWatcher {
    may_have_changed: Arc<AtomicBool>,
    /// `None` where the system cannot watch. Changes are then seen when the window gets the focus.
    _watcher: Option<RecommendedWatcher>,
}

impl FolderWatcher {
    /// Anything may have happened before it began, so it starts out with a change to report.
    pub fn new(ctx: &egui::Context, folder: &Path) -> Self {
        let may_have_changed = Arc::new(AtomicBool::new(true));
        Self {
            _watcher: watch(ctx.clone(), folder, may_have_changed.clone()).ok(),
            may_have_changed,
        }
    }

    /// Reports a change although the system has told of none.
    pub fn assume_change(&self) {
        self.may_have_changed.store(true, Ordering::Relaxed);
    }

    /// Whether the folder may have changed since this was last asked.
    pub fn take_change(&self) -> bool {
        self.may_have_changed.swap(false, Ordering::Relaxed)
    }
}

fn watch(
    ctx: egui::Context,
    folder: &Path,
    may_have_changed: Arc<AtomicBool>,
) -> notify::Result<RecommendedWatcher> {
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        // Our own reading is an event too.
        if !event.is_ok_and(|event| event.kind.is_access()) {
            may_have_changed.store(true, Ordering::Relaxed);
            ctx.request_repaint();
        }
    })?;
    watcher.watch(folder, RecursiveMode::NonRecursive)?;
    Ok(watcher)
}

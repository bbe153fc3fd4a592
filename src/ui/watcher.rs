use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use notify::{RecursiveMode, Watcher};

/// Notices that something in a folder changed. What it was is for the workspace to find out.
pub struct FolderWatcher {
    pub folder: PathBuf,
    is_stirred: Arc<AtomicBool>,
    /// `None` where the system cannot watch. The folder is then looked at when the window gets the focus.
    _watcher: Option<notify::RecommendedWatcher>,
}

impl FolderWatcher {
    pub fn new(ctx: &egui::Context, folder: &Path) -> Self {
        let is_stirred = Arc::new(AtomicBool::new(true));
        let (ctx, flag) = (ctx.clone(), is_stirred.clone());
        let watcher = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Our own reading is an event too.
            if !event.is_ok_and(|event| event.kind.is_access()) {
                flag.store(true, Ordering::Relaxed);
                ctx.request_repaint();
            }
        });
        let watcher = watcher.and_then(|mut watcher| {
            watcher
                .watch(folder, RecursiveMode::NonRecursive)
                .map(|()| watcher)
        });
        Self {
            folder: folder.into(),
            is_stirred,
            _watcher: watcher.ok(),
        }
    }

    pub fn stir(&self) {
        self.is_stirred.store(true, Ordering::Relaxed);
    }

    pub fn take_stir(&self) -> bool {
        self.is_stirred.swap(false, Ordering::Relaxed)
    }
}

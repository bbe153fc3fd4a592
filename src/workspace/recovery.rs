//! Keeps unsaved work on disk, so that a crash or a kill loses none of it.
//!
//! Each window writes one file and holds a lock beside it. A file whose lock is free belongs to a window that is gone.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread::JoinHandle;
use std::time::{Duration, Instant, SystemTime};

use base64::Engine;
use base64::engine::general_purpose::STANDARD as BASE64;
use serde::{Deserialize, Serialize};

use super::disk;
use super::open::{Home, State, Workspace};
use super::store::{self, Loaded};
use super::transaction;
use crate::json::{Decoded, Encoding};
use crate::terminal::{Fragment, FragmentFile, Guid, LocalPath, Version};

/// Changes within this time are written as one.
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Stored {
    home: Home,
    app: String,
    terminal: String,
    files: Vec<StoredFile>,
    /// Each pending file's name, and its bytes in Base64.
    media: Vec<(String, String)>,
    removed_media: Vec<String>,
    draft_guids: Vec<String>,
}

#[derive(Serialize, Deserialize)]
struct StoredFile {
    path: PathBuf,
    edited: StoredText,
    /// What was on disk, to tell later whether somebody else changed it.
    saved: Option<StoredText>,
}

#[derive(Serialize, Deserialize)]
struct StoredText {
    text: String,
    encoding: String,
    damaged: bool,
}

impl StoredText {
    fn of(fragment: &Fragment) -> Self {
        Self {
            text: fragment.json.text().into(),
            encoding: fragment.encoding.to_string(),
            damaged: fragment.damaged,
        }
    }

    fn load(self, app: &str, version: Version) -> Option<Fragment> {
        Some(Fragment::load(
            Decoded {
                text: self.text,
                encoding: Encoding::named(&self.encoding)?,
                damaged: self.damaged,
            },
            app,
            version,
        ))
    }
}

impl Stored {
    fn into_workspace(self) -> Option<Workspace> {
        let version = self.terminal.parse().unwrap_or_default();
        let (mut files, mut saved) = (Vec::new(), Vec::new());
        for file in self.files {
            files.push(FragmentFile::new(
                file.path,
                file.edited.load(&self.app, version)?,
            ));
            saved.push(
                file.saved
                    .and_then(|text| text.load(&self.app, version))
                    .map(Arc::new),
            );
        }
        let removed_media = self
            .removed_media
            .iter()
            .map(|path| LocalPath::new(path))
            .filter(LocalPath::is_inside)
            .collect();
        let mut workspace = Workspace::of(
            self.home,
            State {
                app: self.app,
                files: Some(files).filter(|files| !files.is_empty())?,
                removed_media,
            },
            saved,
            version,
        );
        for (name, bytes) in self.media {
            workspace.pending_media.insert(
                Some(LocalPath::new(&name)).filter(LocalPath::is_inside)?,
                BASE64.decode(bytes).ok()?.into(),
            );
        }
        workspace.draft_guids = self
            .draft_guids
            .iter()
            .filter_map(|guid| guid.parse().ok())
            .collect();
        workspace.is_recovered = true;
        Some(workspace)
    }
}

/// Builds the stored form on the journal's thread. `None` means that nothing is unsaved.
type Snapshot = Option<Box<dyn FnOnce() -> Stored + Send>>;

fn snapshot(workspace: &Workspace) -> Box<dyn FnOnce() -> Stored + Send> {
    let (
        home,
        State {
            app,
            files,
            removed_media,
        },
        saved,
    ) = (
        workspace.home.clone(),
        workspace.state.clone(),
        workspace.saved.clone(),
    );
    let media: Vec<_> = workspace
        .media_to_write()
        .map(|(path, bytes)| (path.to_string(), bytes.clone()))
        .collect();
    let (drafts, version) = (workspace.draft_guids.clone(), workspace.version);
    Box::new(move || Stored {
        home,
        app,
        terminal: version.to_string(),
        draft_guids: files
            .iter()
            .flat_map(|file| &file.fragment.stubs)
            .filter_map(|stub| stub.guid)
            .filter(|guid| drafts.contains(guid))
            .map(|guid: Guid| guid.to_string())
            .collect(),
        files: files
            .into_iter()
            .zip(saved)
            .map(|(file, saved)| StoredFile {
                path: file.path,
                edited: StoredText::of(&file.fragment),
                saved: saved.as_deref().map(StoredText::of),
            })
            .collect(),
        media: media
            .into_iter()
            .map(|(name, bytes)| (name, BASE64.encode(bytes)))
            .collect(),
        removed_media: removed_media.iter().map(LocalPath::to_string).collect(),
    })
}

/// The right to a recovery file. The system takes it back when the process ends, however it ends.
struct Claim {
    file: PathBuf,
    lock: Option<File>,
}

impl Claim {
    fn take(file: PathBuf) -> std::io::Result<Self> {
        fs::create_dir_all(disk::folder_of(&file))?;
        let lock = File::options()
            .create(true)
            .truncate(false)
            .write(true)
            .open(file.with_extension("lock"))?;
        lock.try_lock()?;
        Ok(Self {
            file,
            lock: Some(lock),
        })
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.lock = None;
        if !self.file.exists() {
            _ = fs::remove_file(self.file.with_extension("lock"));
        }
    }
}

/// One window's recovery file, written beside the frame.
pub struct Journal {
    sender: Option<Sender<Snapshot>>,
    writer: Option<JoinHandle<()>>,
    failure: Arc<Mutex<Option<String>>>,
    /// The file of a window that is gone, to delete once its work is safe in ours.
    adopted: Arc<Mutex<Vec<Claim>>>,
}

impl Journal {
    pub fn start(own_folder: &Path) -> Self {
        let file = own_folder
            .join("recovery")
            .join(format!("{}.json", uuid::Uuid::new_v4().simple()));
        let (sender, receiver) = mpsc::channel::<Snapshot>();
        let (failure, adopted) = (
            Arc::<Mutex<Option<String>>>::default(),
            Arc::<Mutex<Vec<Claim>>>::default(),
        );
        let (report, replaced) = (failure.clone(), adopted.clone());
        let writer = std::thread::spawn(move || {
            let mut claim = None;
            while let Ok(mut latest) = receiver.recv() {
                let deadline = Instant::now() + PAUSE;
                while let Ok(newer) =
                    receiver.recv_timeout(deadline.saturating_duration_since(Instant::now()))
                {
                    latest = newer;
                }
                let result = write(&file, &mut claim, latest);
                if let (Ok(()), Ok(mut replaced)) = (&result, replaced.lock()) {
                    replaced
                        .drain(..)
                        .for_each(|claim| _ = fs::remove_file(&claim.file));
                }
                if let Ok(mut report) = report.lock() {
                    *report = result.err();
                }
            }
        });
        Self {
            sender: Some(sender),
            writer: Some(writer),
            failure,
            adopted,
        }
    }

    /// Keeps the unsaved work of `workspace`, or with `None` lets go of what was kept.
    pub fn keep(&self, workspace: Option<&Workspace>) {
        _ = self
            .sender
            .as_ref()
            .map(|sender| sender.send(workspace.filter(|it| it.has_work_to_lose()).map(snapshot)));
    }

    /// Why the last attempt to keep work failed.
    pub fn failure(&self) -> Option<String> {
        self.failure.lock().ok()?.clone()
    }
}

fn write(file: &Path, claim: &mut Option<Claim>, snapshot: Snapshot) -> Result<(), String> {
    let Some(snapshot) = snapshot else {
        _ = fs::remove_file(file);
        return Ok(());
    };
    if claim.is_none() {
        *claim = Some(
            Claim::take(file.into())
                .map_err(|error| disk::DiskError::on("write", file)(error).to_string())?,
        );
    }
    store::save(file, &snapshot()).map_err(|error| error.to_string())
}

impl Drop for Journal {
    /// Waits for the last write, which matters most when a panic is unwinding.
    fn drop(&mut self) {
        self.sender = None;
        _ = self.writer.take().map(JoinHandle::join);
    }
}

/// Unsaved work of a window that is gone. No other window is offered it while this exists.
pub struct Recoverable {
    pub workspace: Workspace,
    pub when: Option<SystemTime>,
    claim: Claim,
}

impl Recoverable {
    /// The latest first.
    pub fn find(own_folder: &Path) -> Vec<Self> {
        let files = disk::entries(&own_folder.join("recovery")).unwrap_or_default();
        let read = |file: PathBuf| {
            let claim = Claim::take(file.with_extension("json")).ok()?;
            let Loaded::Read(stored) = store::load::<Stored>(&claim.file) else {
                return None;
            };
            let workspace = stored.into_workspace().or_else(|| {
                store::set_aside(&claim.file);
                None
            })?;
            // If the window died in a save, this work belongs on top of the files from before that.
            if let Some(folder) = workspace.home().folder() {
                transaction::recover(folder);
            }
            Some(Self {
                workspace,
                when: fs::metadata(&claim.file).and_then(|it| it.modified()).ok(),
                claim,
            })
        };
        let is_ours = |file: &PathBuf| {
            file.extension()
                .is_some_and(|it| it == "json" || it == "lock")
        };
        let mut found: Vec<_> = files.into_iter().filter(is_ours).filter_map(read).collect();
        found.sort_by_key(|it| std::cmp::Reverse(it.when));
        found
    }

    /// The old file goes only once `journal` has written the work anew.
    pub fn restore(self, journal: &Journal) -> Workspace {
        if let Ok(mut adopted) = journal.adopted.lock() {
            adopted.push(self.claim);
        }
        journal.keep(Some(&self.workspace));
        self.workspace
    }

    pub fn discard(self) {
        _ = fs::remove_file(&self.claim.file);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::workspace::NewMedia;
    use crate::workspace::transaction::tests::interrupt;

    fn unsaved() -> Workspace {
        let mut workspace = Workspace::new(
            "Acme",
            r#"{"profiles": [{"name": "A", "icon": "a.png"}]}"#,
            Version::V1_24,
        );
        workspace.add_media(NewMedia {
            name: "a.png".into(),
            bytes: [0, 255].into(),
        });
        workspace.add_profile(0);
        workspace
    }

    #[test]
    fn work_is_offered_once_its_window_is_gone_and_to_one_window_only() {
        let (folder, workspace) = (tempfile::tempdir().unwrap(), unsaved());
        let (file, mut claim) = (folder.path().join("recovery/a.json"), None);
        write(&file, &mut claim, Some(snapshot(&workspace))).unwrap();
        assert!(Recoverable::find(folder.path()).is_empty());

        drop(claim);
        let found = Recoverable::find(folder.path());
        assert!(Recoverable::find(folder.path()).is_empty());
        let restored = &found[0].workspace;
        assert_eq!(
            restored.fragment(0).json.text(),
            workspace.fragment(0).json.text()
        );
        assert_eq!(
            (
                &restored.pending_media,
                &restored.draft_guids,
                restored.version
            ),
            (
                &workspace.pending_media,
                &workspace.draft_guids,
                Version::V1_24
            )
        );
    }

    #[test]
    fn restored_work_is_never_without_a_file_and_saved_work_leaves_none() {
        let folder = tempfile::tempdir().unwrap();
        Journal::start(folder.path()).keep(Some(&unsaved()));
        let journal = Journal::start(folder.path());
        Recoverable::find(folder.path()).remove(0).restore(&journal);
        drop(journal);

        let (journal, mut found) = (
            Journal::start(folder.path()),
            Recoverable::find(folder.path()),
        );
        assert_eq!(found.len(), 1);
        found.remove(0).restore(&journal);
        journal.keep(None);
        drop(journal);
        assert_eq!(
            disk::entries(&folder.path().join("recovery")).unwrap(),
            Vec::<PathBuf>::new()
        );
    }

    #[test]
    fn a_save_that_was_killed_is_undone_before_its_work_is_offered_or_its_folder_opened() {
        let (own, app) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
        let open = || Workspace::open(app.path(), None, Version::default()).unwrap();
        let kill = || {
            drop(interrupt(
                app.path(),
                &[("a.json", Some("// new")), ("b.json", Some("// new"))],
                1,
            ))
        };
        fs::write(app.path().join("a.json"), "{}").unwrap();
        let mut workspace = open();
        workspace.add_profile(0);
        Journal::start(own.path()).keep(Some(&workspace));

        kill();
        assert!(Recoverable::find(own.path())[0].workspace.inspector()().is_none());
        kill();
        assert_eq!(open().fragment(0).json.text(), "{}");
    }

    #[test]
    fn format_1_opens_whole_and_a_damaged_file_is_set_aside() {
        let folder = tempfile::tempdir().unwrap();
        let recovery = folder.path().join("recovery");
        fs::create_dir(&recovery).unwrap();
        let stored = include_str!("../../tests/stored/1/recovery.json");
        fs::write(recovery.join("a.json"), stored).unwrap();
        fs::write(recovery.join("b.json"), &stored[..stored.len() / 2]).unwrap();

        let found = Recoverable::find(folder.path());
        assert!(found.len() == 1 && recovery.join("b.damaged").exists());
        let mut again = serde_json::to_value(snapshot(&found[0].workspace)()).unwrap();
        again["format"] = 1.into();
        assert_eq!(
            again,
            serde_json::from_str::<serde_json::Value>(stored).unwrap()
        );
    }
}

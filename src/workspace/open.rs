//! The document in the window: an app's fragment files and their media.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::analysis::Analysis;
use super::audience::{Audience, Sample};
use super::disk::{self, Error};
use super::history::History;
use super::media::MediaFolders;
use super::scan::{self, Kind, Place};
use super::transaction;
use crate::terminal::{Fragment, FragmentFile, Guid, LocalPath, Version, file_name_from};

/// Where the document is saved.
#[derive(Clone, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Home {
    #[default]
    Unsaved,
    /// One loose file. Other JSON files beside it are not ours.
    File(PathBuf),
    Folder(PathBuf),
}

impl Home {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Unsaved => None,
            Self::File(path) | Self::Folder(path) => Some(path),
        }
    }

    pub fn folder(&self) -> Option<&Path> {
        if let Self::File(path) = self {
            path.parent()
        } else {
            self.path()
        }
    }
}

/// All that undo restores. Cloning it copies no text.
#[derive(Clone, Default)]
pub(super) struct State {
    pub app: String,
    pub files: Vec<FragmentFile>,
    pub removed_media: BTreeSet<LocalPath>,
}

pub struct Workspace {
    pub(super) home: Home,
    pub(super) is_named_by_place: bool,
    pub(super) version: Version,
    pub(super) state: State,
    /// Each file as it is on disk, if it is.
    pub(super) saved: Vec<Option<Arc<Fragment>>>,
    pub(super) pending_media: BTreeMap<LocalPath, Arc<[u8]>>,
    pub(super) media_folders: MediaFolders,
    /// The derived GUIDs that have never been saved, and so still follow their profile's name.
    pub(super) draft_guids: HashSet<Guid>,
    pub(super) history: History,
    pub(super) is_recovered: bool,
    pub(super) audience: Audience,
    /// The release to compare with, if it is not the saved one.
    pub(super) previous: Option<(PathBuf, Vec<FragmentFile>)>,
    pub(super) revision: u64,
    /// Grows whenever something may have happened in the folder.
    pub folder_epoch: u64,
    pub(super) analysis: Analysis,
}

impl Workspace {
    /// An unsaved document with one file.
    pub fn new(app: &str, text: &str, version: Version) -> Self {
        let file = FragmentFile::new(
            Self::file_name_for(app).into(),
            Fragment::load(text.into(), app, version),
        );
        Self::of(
            Home::Unsaved,
            State {
                app: app.into(),
                files: vec![file],
                ..State::default()
            },
            vec![None],
            version,
        )
    }

    /// An unsaved document with one new profile, and nothing to undo.
    pub fn with_profile(app: &str, version: Version) -> Self {
        let mut workspace = Self::new(app, "{}\n", version);
        workspace.add_profile(0);
        workspace.history = History::default();
        workspace
    }

    /// Opens a file or a folder. A file in a folder that Terminal reads opens with that folder. `app` names a loose one.
    ///
    /// A save that was killed halfway there is undone first.
    pub fn open(path: &Path, app: Option<&str>, version: Version) -> Result<Self, Error> {
        let path = disk::absolute(path);
        transaction::recover(if path.is_dir() {
            &path
        } else {
            disk::folder_of(&path)
        });
        let mut found = scan::scan(&path, None, version)?;
        if found.kind == Kind::File
            && found.is_named_by_place
            && found.files[0].misplacement.is_none()
        {
            found = scan::scan(disk::folder_of(&path), None, version)?;
        } else if app.is_some() && !found.is_named_by_place {
            found = scan::scan(&path, app, version)?;
        }
        let home = match found.kind {
            Kind::File => Home::File(found.path),
            Kind::AppFolder => Home::Folder(found.path),
            Kind::Root => {
                return Err(Error::unusable(
                    &path,
                    "it is a Fragments root. Open one of the app folders in it",
                ));
            }
        };
        let saved = found
            .files
            .iter()
            .map(|file| Some(file.fragment.clone()))
            .collect();
        let state = State {
            app: found.app.unwrap_or_default(),
            files: found.files,
            ..State::default()
        };
        Ok(Self::of(home, state, saved, version))
    }

    pub(super) fn of(
        home: Home,
        state: State,
        saved: Vec<Option<Arc<Fragment>>>,
        version: Version,
    ) -> Self {
        Self {
            is_named_by_place: home
                .folder()
                .and_then(|folder| Place::of(folder).ok())
                .is_some_and(|place| place.is_read_by_terminal),
            home,
            version,
            state,
            saved,
            pending_media: BTreeMap::new(),
            media_folders: MediaFolders::default(),
            draft_guids: HashSet::new(),
            history: History::default(),
            is_recovered: false,
            audience: Audience::sample(Sample::FreshInstall, "", version),
            previous: None,
            revision: 0,
            folder_epoch: 0,
            analysis: Analysis::default(),
        }
    }

    pub fn file_name_for(app: &str) -> String {
        format!(
            "{}.json",
            file_name_from(&app.to_lowercase().replace(' ', "-"))
        )
    }

    pub fn home(&self) -> &Home {
        &self.home
    }

    pub fn app(&self) -> &str {
        &self.state.app
    }

    /// Whether the document lies where Terminal reads it, so that its folder gives the app's name.
    pub fn is_named_by_place(&self) -> bool {
        self.is_named_by_place
    }

    pub fn version(&self) -> Version {
        self.version
    }

    /// There is always at least one.
    pub fn files(&self) -> &[FragmentFile] {
        &self.state.files
    }

    pub fn fragment(&self, file: usize) -> &Fragment {
        &self.state.files[file].fragment
    }

    pub fn saved_fragment(&self, file: usize) -> Option<&Fragment> {
        self.saved[file].as_deref()
    }

    /// A new document or an example that was never touched is unsaved, but no work.
    pub fn has_work_to_lose(&self) -> bool {
        self.is_dirty() && (self.home != Home::Unsaved || self.can_undo() || self.is_recovered)
    }

    pub fn audience(&self) -> &Audience {
        &self.audience
    }

    /// Grows with every change.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn set_version(&mut self, version: Version) {
        self.version = version;
        let previous = self.previous.iter_mut().flat_map(|(_, files)| files);
        let fragments = self
            .state
            .files
            .iter_mut()
            .chain(previous)
            .map(|file| &mut file.fragment);
        for fragment in fragments.chain(self.saved.iter_mut().flatten()) {
            *fragment = fragment.reloaded(&fragment.source, version).into();
        }
        self.audience.read_for(version);
        self.touch();
    }

    pub fn set_audience(&mut self, mut audience: Audience) {
        audience.read_for(self.version);
        self.audience = audience;
        self.touch();
    }

    /// Edits the user's settings in memory, to ask "what if".
    pub fn edit_audience(&mut self, text: String) {
        self.audience.settings = crate::json::Json::read(text);
        self.audience.read_for(self.version);
        self.touch();
    }

    /// Chooses the release that users upgrade from. `None` is the saved one.
    pub fn set_previous(&mut self, previous: Option<(PathBuf, Vec<FragmentFile>)>) {
        self.previous = previous;
        self.touch();
    }

    pub fn previous_path(&self) -> Option<&Path> {
        self.previous.as_ref().map(|(path, _)| path.as_path())
    }

    /// Starts a new revision: everything derived is worked out again when it is next asked for.
    pub(super) fn touch(&mut self) {
        // Until it is saved, a document's one file is named after the app.
        if let (Home::Unsaved, [only]) = (&self.home, self.state.files.as_mut_slice()) {
            only.path = Self::file_name_for(&self.state.app).into();
        }
        self.revision += 1;
        self.analysis = Analysis::default();
    }
}

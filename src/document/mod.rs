//! What the author edits: files, their items and their media. Nothing here touches the disk.

mod app_draft;
mod change;
mod drafts;
pub mod examples;
mod file;
mod history;
mod identity;
mod item;
mod lists;
mod media;
mod moving;
mod position;
pub mod project;
mod references;
mod saved;
mod scheme_names;
mod settings;
mod values;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

pub use change::{Change, Created, Gesture, Refusal, Transaction};
pub use file::{File, FileId};
pub use history::{Effect, NameChange};
pub use item::{Direction, Item, ItemId};
pub use media::{MediaEntry, MediaStatus, PendingMedia, SavedMedia, local_media};
pub use moving::Landing;
pub use references::PROFILE_ARGUMENT;
pub use scheme_names::SchemeNames;
pub use settings::ProjectChange;
pub use values::{member_for, path_in};

use self::history::History;
use self::identity::Serials;
use self::media::Media;
use self::references::Followers;
use self::settings::Settings;
use crate::color::Scheme;
use crate::json::Edit;
use crate::terminal::load::{FragmentKind, List, Stub, wsl};
use crate::terminal::{Fragment, FragmentFile, Guid, Version, file_name_from};

/// An app's fragment files and the media that was added to them or removed.
///
/// # Model
///
/// The text of each [`File`] is the truth, and its tree and items are read anew from it after
/// every edit. Positions therefore last for one revision. What must last longer is named by a
/// [`FileId`] or an [`ItemId`].
///
/// The author's work arrives as a [`Transaction`], which is made whole or not at all and can be
/// undone. What the disk does arrives through the methods in `saved.rs`.
///
/// # Limits
///
/// Undo restores text, the app's name, the project's settings and media, and tells its caller to
/// take a file's rename back. It does not add or remove a file.
pub struct Document {
    app: String,
    /// The files lie where Terminal reads them, so that their folder gives the app's name.
    is_named_by_place: bool,
    /// The app's name still follows the first profile's or scheme's.
    is_app_draft: bool,
    version: Version,
    /// In the order in which Terminal loads them.
    files: Vec<File>,
    /// Where each file is in `files`.
    indexes: HashMap<FileId, usize>,
    media: Media,
    settings: Settings,
    /// The derived GUIDs that nobody has been given yet, and that still follow their names.
    draft_guids: HashSet<Guid>,
    /// The actions that nobody has been given yet, whose ids still follow their names.
    draft_actions: HashSet<ItemId>,
    /// What names the item that was renamed last, while its name does not tell.
    followers: Option<Arc<Followers>>,
    serials: Serials,
    history: History,
}

impl Document {
    /// A document that was never saved, with one file.
    pub fn new(app: &str, text: &str, version: Version) -> Self {
        let fragment = Fragment::load(text.into(), app, version);
        let file = FragmentFile::new(file_name_for(app).into(), fragment);
        Self::with_saved_texts(app, version, vec![(file, None)])
    }

    /// A document that was never saved, with one new profile and nothing to undo.
    pub fn with_profile(app: &str, version: Version) -> Self {
        let mut document = Self::new(app, "{}\n", version);
        let added = document.add_profile(document.files[0].id());
        debug_assert!(added.is_ok(), "an empty object has room for a profile");
        document
    }

    /// A WSL distribution's profile template that was never saved.
    pub fn wsl_template(distribution: &str, version: Version) -> Self {
        let text = include_str!("../../assets/wsl-template.json");
        let mut document = Self::new(distribution, text, version);
        document.change_project(ProjectChange::SetKind(FragmentKind::Wsl));
        document.files[0].move_to(wsl::FILE_NAME.into(), None);
        document
    }

    /// Files as they were just read from the disk.
    pub fn of_files(app: &str, version: Version, files: Vec<FragmentFile>) -> Self {
        let with_saved = |file: FragmentFile| {
            let saved = file.fragment.clone();
            (file, Some(saved))
        };
        Self::with_saved_texts(app, version, files.into_iter().map(with_saved).collect())
    }

    /// Files, each with what the disk was last known to hold for it.
    pub fn with_saved_texts(
        app: &str,
        version: Version,
        files: Vec<(FragmentFile, Option<Arc<Fragment>>)>,
    ) -> Self {
        let mut document = Self {
            app: app.into(),
            is_named_by_place: false,
            is_app_draft: false,
            version,
            files: Vec::new(),
            indexes: HashMap::new(),
            media: Media::default(),
            settings: Settings::new(app),
            draft_guids: HashSet::new(),
            draft_actions: HashSet::new(),
            followers: None,
            serials: Serials::default(),
            history: History::default(),
        };
        for (source, saved) in files {
            let file = File::new(source, saved, &mut document.serials);
            document.files.push(file);
        }
        document.index_files();
        document.is_app_draft = document.has_placeholder_name();
        document
    }

    /// A copy without the undo history, for work beside the frame. It copies no text.
    pub fn snapshot(&self) -> Self {
        Self {
            app: self.app.clone(),
            is_named_by_place: self.is_named_by_place,
            is_app_draft: self.is_app_draft,
            version: self.version,
            files: self.files.clone(),
            indexes: self.indexes.clone(),
            media: self.media.clone(),
            settings: self.settings.clone(),
            draft_guids: self.draft_guids.clone(),
            draft_actions: self.draft_actions.clone(),
            followers: self.followers.clone(),
            serials: self.serials,
            history: History::default(),
        }
    }

    pub fn app(&self) -> &str {
        &self.app
    }

    /// Whether the app's name is its folder's, and so cannot be edited.
    pub fn is_named_by_place(&self) -> bool {
        self.is_named_by_place
    }

    /// The version of Terminal that the files are read for.
    pub fn version(&self) -> Version {
        self.version
    }

    /// Reads the files as another version of Terminal does. That is no edit.
    pub fn set_version(&mut self, version: Version) {
        self.version = version;
        for file in &mut self.files {
            file.set_version(version, &mut self.serials);
        }
    }

    /// In the order in which Terminal loads them. A document in the window has at least one.
    pub fn files(&self) -> &[File] {
        &self.files
    }

    /// The files in the form that the merge and the checks take.
    pub fn fragment_files(&self) -> Vec<FragmentFile> {
        self.files
            .iter()
            .map(|file| file.source().clone())
            .collect()
    }

    pub fn file(&self, id: FileId) -> Option<&File> {
        Some(&self.files[self.index_of(id)?])
    }

    /// Where a file is among [`Self::files`] in this revision.
    pub fn index_of(&self, id: FileId) -> Option<usize> {
        self.indexes.get(&id).copied()
    }

    pub fn item(&self, id: ItemId) -> Option<Item<'_>> {
        self.file(id.file)?.item(id)
    }

    /// One list's items in all files.
    pub fn items(&self, list: List) -> impl Iterator<Item = Item<'_>> {
        self.files.iter().flat_map(move |file| file.items(list))
    }

    pub fn stubs(&self) -> impl Iterator<Item = &Stub> {
        self.files.iter().flat_map(|file| &file.fragment().stubs)
    }

    pub fn schemes(&self) -> impl Iterator<Item = &Scheme> {
        let entries = self.files.iter().flat_map(|file| &file.fragment().schemes);
        entries.map(|entry| &*entry.scheme)
    }

    /// Whether a save would write or delete anything.
    pub fn is_dirty(&self) -> bool {
        self.files.iter().any(File::is_dirty)
            || self.has_unsaved_settings()
            || !self.pending_media().is_empty()
    }

    fn set_app(&mut self, app: &str) {
        let usual_name = file_name_for(&self.app);
        self.app = app.into();
        for file in &mut self.files {
            file.set_app(app, &mut self.serials);
        }
        if let [only] = self.files.as_mut_slice()
            && only.has_no_folder()
            && only.name() == usual_name
            && only.fragment().kind == FragmentKind::Fragment
        {
            only.move_to(file_name_for(app).into(), None);
        }
    }

    /// Makes all `edits` at once. Their spans refer to the file as it is now.
    fn edit(&mut self, file: FileId, edits: &[Edit]) -> Result<(), Refusal> {
        let index = self.index_of(file).ok_or(Refusal::Gone)?;
        self.files[index].edit(edits, &mut self.serials);
        Ok(())
    }

    fn insert_file(&mut self, mut source: FragmentFile, saved: Option<Arc<Fragment>>) -> FileId {
        source.set_kind(self.kind());
        if let Some(neighbor) = self.files.first() {
            source.site = neighbor.source().site;
        }
        let file = File::new(source, saved, &mut self.serials);
        let id = file.id();
        self.files.push(file);
        self.sort_files();
        id
    }

    fn sort_files(&mut self) {
        self.files.sort_by_cached_key(File::load_order);
        self.index_files();
    }

    fn index_files(&mut self) {
        let files = self.files.iter().enumerate();
        self.indexes = files.map(|(index, file)| (file.id(), index)).collect();
    }
}

/// The name for an app's fragment file, such as `my-app.json`.
fn file_name_for(app: &str) -> String {
    let stem = file_name_from(&app.to_lowercase().replace(' ', "-"));
    format!("{stem}.json")
}

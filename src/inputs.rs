//! Reads from the disk what a check or a merge is about: fragments, a user, an earlier release.

use std::cell::RefCell;
use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::Path;

use crate::analysis::{Release, UserPc, syntax_error};
use crate::json::{Decoded, Json, decode};
use crate::lint::{self, Context, Findings};
use crate::storage::disk::{self, MAX_TEXT_BYTES};
use crate::storage::scan::{self, Installed, Sources, Terminal};
use crate::storage::{Error, Installation, MediaFinder, Places, Scope};
use crate::terminal::load::List;
use crate::terminal::pinning::in_utf8;
use crate::terminal::{Fragment, FragmentFile, MediaKey, Merged, User, Version, merge};

/// Fragment files of any number of apps, which are judged as they lie and not edited.
pub struct Inputs {
    /// In the order of loading.
    pub files: Vec<FragmentFile>,
    pub user: Option<User>,
    pub previous: Option<Vec<FragmentFile>>,
    pub version: Version,
    /// For each file, the codes that are left out.
    pub allowed: Vec<BTreeSet<&'static str>>,
    /// About skipped files and the settings file.
    pub notes: Vec<String>,
    /// `files` hold a root, and so tell which other apps are installed.
    has_whole_root: bool,
}

impl Inputs {
    pub fn new(files: Vec<FragmentFile>, version: Version) -> Self {
        Self {
            allowed: vec![BTreeSet::new(); files.len()],
            files,
            user: None,
            previous: None,
            version,
            notes: Vec::new(),
            has_whole_root: false,
        }
    }

    pub fn of(sources: &Sources) -> Self {
        Self {
            allowed: sources.allowed(),
            notes: sources.notes.clone(),
            has_whole_root: sources.has_whole_root,
            ..Self::new(sources.files.clone(), sources.version)
        }
    }

    pub fn read_user(
        &mut self,
        settings: Option<&Path>,
        state: Option<&Path>,
    ) -> Result<(), Error> {
        let Some(path) = settings.or(state) else {
            return Ok(());
        };
        let settings = settings.map(read_text).transpose()?.unwrap_or_default();
        let state = state.map(read_state).transpose()?;
        let pc = UserPc::new(disk::name_of(path), settings, state, self.version);
        if let Some(error) = pc.syntax_error() {
            return Err(Error::unusable(path, error));
        }
        for note in pc.notes() {
            self.notes.push(format!("{}: {note}", path.display()));
        }
        let beside = path.with_file_name("state.json");
        if pc.is_state_used().is_none() && beside.is_file() {
            self.notes.push(format!(
                "{} lies beside the settings; --state with it tells which profiles were deleted",
                beside.display()
            ));
        }
        let mut user = pc.user;
        if !self.has_whole_root {
            let given: HashSet<_> = self
                .files
                .iter()
                .map(|file| &*file.fragment.source)
                .collect();
            user.assume_installed(|source| given.contains(source));
        }
        self.user = Some(user);
        Ok(())
    }

    pub fn merge(&self) -> Merged {
        let nobody = User::default();
        merge(
            &self.files,
            self.user.as_ref().unwrap_or(&nobody),
            self.version,
        )
    }

    pub fn check(&self) -> Findings {
        let finder = RefCell::new(MediaFinder::default());
        // Many profiles name one file, which is opened only once.
        let contents = RefCell::new(HashMap::new());
        let content_of = |file: &Path, key: &MediaKey| {
            let folder = disk::folder_of(file);
            let read = || Some(finder.borrow_mut().find(Some(folder), key)?.content());
            let mut contents = contents.borrow_mut();
            *contents
                .entry((folder.to_owned(), key.clone()))
                .or_insert_with(read)
        };
        let findings = lint::check(&Context {
            files: &self.files,
            subjects: 0..self.files.len(),
            merged: &self.merge(),
            user: self.user.as_ref(),
            previous: self.previous.as_deref(),
            content_of: &content_of,
            is_for_list: true,
        });
        findings.without(|file, code| self.allowed[file].contains(code))
    }
}

/// An earlier release of `app`.
pub fn read_release(path: &Path, app: &str, version: Version) -> Result<Release, Error> {
    Ok(Release {
        path: path.into(),
        files: read_baseline(path, None, Some(app), version)?,
    })
}

/// The one app of `files`, if `old` is a copy of a file under another name.
///
/// The folder that `git show v1:acme.json > old.json` happens to write into names no app.
pub fn app_of_copy<'a>(old: &Path, files: &'a [FragmentFile]) -> Option<&'a str> {
    let app: &str = &files.first()?.fragment.source;
    let is_one_app = files.iter().all(|file| *file.fragment.source == *app);
    let is_namesake = |file: &FragmentFile| file.path.file_name() == old.file_name();
    let is_copy = !old.is_dir() && !files.iter().any(is_namesake);
    (is_one_app && is_copy).then_some(app)
}

/// The files of an earlier release, as an install would have written them.
///
/// `app` is its name for certain. `usual_app` is its name unless its place or its project has one.
///
/// # Errors
/// If Terminal would load nothing of a file: against that, any upgrade would pass.
pub fn read_baseline(
    path: &Path,
    app: Option<&str>,
    usual_app: Option<&str>,
    version: Version,
) -> Result<Vec<FragmentFile>, Error> {
    // A pipe can be read only once, and lies in no app's folder.
    let is_pipe = !path.is_file() && !path.is_dir();
    let app = if is_pipe { app.or(usual_app) } else { app };
    let mut found = scan::survey(path, app, Terminal::Given(version))?;
    // Outside a root, a folder's name says little about the app's.
    let has_name = app.is_some() || found.is_named_by_place || found.project.app.is_some();
    if !has_name && usual_app.is_some() {
        found = scan::survey(path, usual_app, Terminal::Given(version))?;
    }
    if let [only] = found.files.as_mut_slice() {
        // Such as `old.json.bak`, or a pipe from `git show`.
        only.misplacement = None;
    }
    found.files.retain(|file| file.misplacement.is_none());
    if found.files.is_empty() {
        return Err(found.no_fragment());
    }
    for file in &mut found.files {
        // Users have a file in a code page as Terminal garbles it, and the GUIDs from that.
        if file.fragment.encoding.is_wide() {
            file.fragment = in_utf8(&file.fragment);
        }
        let has_item = |loaded: &Fragment| {
            let mut lists = List::ALL.into_iter();
            lists.any(|list| loaded.count(list) > loaded.count_dropped(list))
        };
        if !file.as_loaded().is_some_and(has_item) {
            let cause = "it is broken or empty, so there is no earlier release to compare with. \
                         Check it by itself to see why";
            return Err(Error::unusable(&file.path, cause));
        }
    }
    Ok(found.files)
}

/// The user of a settings file, with the `state.json` beside it if there is one.
pub fn read_user_pc(settings: &Path, version: Version) -> Result<UserPc, Error> {
    let mut left_out = Vec::new();
    let state = match read_state(&settings.with_file_name("state.json")) {
        Ok(state) => Some(state),
        Err(Error::Disk(error)) if error.is_missing() => None,
        Err(error) => {
            left_out.push(format!("{error}; it was left out"));
            None
        }
    };
    let mut pc = UserPc::new(
        disk::name_of(settings),
        read_text(settings)?,
        state,
        version,
    );
    pc.left_out = left_out;
    Ok(pc)
}

/// The user of this PC, with the fragments that are installed on it.
pub fn read_this_pc(
    installation: &Installation,
    places: &Places,
    version: Version,
) -> Result<UserPc, Error> {
    let mut pc = read_user_pc(&installation.settings, version)?;
    pc.label = format!("This PC: {}", installation.name);
    pc.has_whole_roots = true;
    for scope in Scope::BOTH {
        let Some(root) = places.root(scope) else {
            continue;
        };
        let installed = Installed::in_root(&root, version);
        for error in installed.failures {
            pc.left_out.push(format!("{error}; it was left out"));
        }
        match scope {
            Scope::User => pc.user_fragments = installed.files,
            Scope::AllUsers => pc.machine_fragments = installed.files,
        }
    }
    Ok(pc)
}

fn read_text(path: &Path) -> Result<Decoded, Error> {
    let decoded = decode(&disk::read(path, MAX_TEXT_BYTES)?);
    // Only the limits count here. The text is read for good once its Terminal is known.
    Json::read_within_limits(Version::default().dialect(), decoded.text.clone())
        .map_err(|cause| Error::unusable(path, cause))?;
    Ok(decoded)
}

fn read_state(path: &Path) -> Result<Json, Error> {
    let json = Json::read(read_text(path)?.text);
    match syntax_error(&json) {
        Some(error) => Err(Error::unusable(path, error)),
        None => Ok(json),
    }
}

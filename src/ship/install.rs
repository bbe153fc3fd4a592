//! Puts a fragment into a root, and takes it out again.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::bundle::{Bundle, is_fragment_name, parse_app_name};
use crate::document::Document;
use crate::json::{Json, decode};
use crate::storage::{Error, Finder, Operation, OutFile, Plan, disk, for_windows, scan};
use crate::terminal::load::wsl::{self, FragmentKind};
use crate::terminal::placeholder::{self, Folders, Placeholder};
use crate::terminal::{AppName, FragmentFile, LocalPath};

pub const RESTART_NOTE: &str = "Restart Windows Terminal to see the change.";

/// The plan to install one app or several into a root.
pub struct Install {
    pub plan: Plan,
    /// Fragment files from an earlier install, which Terminal would go on loading.
    pub leftovers: Vec<PathBuf>,
    root: PathBuf,
    app_dir: Option<String>,
    finder: Finder,
}

impl Install {
    /// With no app so far. `app_dir` is what `${app.dir}` stands for.
    pub fn into_root(root: &Path, app_dir: Option<&str>) -> Self {
        Self {
            plan: Plan::default(),
            leftovers: Vec::new(),
            root: root.into(),
            app_dir: app_dir.map(resolve_app_dir),
            finder: Finder::default(),
        }
    }

    /// Adds an app, and returns the folder that it gets. `bundle` is made of `sources`.
    pub fn add(&mut self, bundle: &Bundle, sources: &[FragmentFile]) -> Result<PathBuf, Error> {
        let folder = app_folder(&self.root, &bundle.app, &mut self.finder);
        let files = self.files_for(&folder, bundle, sources)?;
        self.plan.write_below(&folder, &files)?;
        self.plan.notes.extend(bundle.notes.iter().cloned());

        let listed = self.finder.listed(&self.root, bundle.app.as_str());
        if let Some(existing) = listed.map(disk::name_of)
            && existing != bundle.app.as_str()
        {
            self.plan.notes.push(format!(
                "The folder is already there as {existing:?}, and Terminal takes that for the \
                 app's name. Uninstall first to change it."
            ));
        }

        let ours: HashSet<_> = bundle.files.iter().map(|file| file.path.folded()).collect();
        let present = if folder.is_dir() {
            disk::entries(&folder)?
        } else {
            Vec::new()
        };
        for path in present {
            let is_ours = ours.contains(&disk::name_of(&path).to_lowercase());
            if !is_ours && scan::is_read_by_terminal(&path) {
                self.leftovers.push(path);
            }
        }
        Ok(folder)
    }

    /// The bundle's files as Terminal is to find them in `folder`.
    fn files_for(
        &self,
        folder: &Path,
        bundle: &Bundle,
        sources: &[FragmentFile],
    ) -> Result<Vec<OutFile>, Error> {
        let mut files = bundle.files.clone();
        let Some(template) = sources.iter().find(|source| source.fragment.is_template()) else {
            return Ok(files);
        };
        if let Ok(source) = template.path.canonicalize()
            && let Ok(folder) = folder.canonicalize()
            && source.parent() == Some(&folder)
        {
            let cause = "installing would fill in the template itself. \
                         Keep it outside Fragments, and install it from there";
            return Err(Error::unusable(&template.path, cause));
        }

        let folders = Folders {
            app: self.app_dir.clone(),
            fragment: Some(for_windows(&disk::absolute(folder))),
        };
        for file in &mut files {
            if !is_fragment_name(&file.path) {
                continue;
            }
            let path = Path::new(file.path.as_str());
            let decoded = decode(&file.bytes);
            let json = Json::read(decoded.text);
            let text = match template.fragment.kind {
                FragmentKind::Fragment => filled(&json, &folders, path)?,
                FragmentKind::Wsl => wsl::complete(json.text(), bundle.app.as_str())
                    .map_err(|_| Error::unusable(path, "WSL would make no profile of it"))?,
            };
            file.bytes = decoded.encoding.save_as_utf8(&text).into();
        }
        Ok(files)
    }

    /// Whether the root already holds all of it, and nothing else that Terminal would load.
    pub fn is_in_place(&self) -> bool {
        let mut operations = self.plan.operations();
        self.leftovers.is_empty() && operations.all(|(_, operation)| operation == Operation::Keep)
    }

    pub fn delete_leftovers(&mut self) -> Result<(), Error> {
        for path in &self.leftovers {
            self.plan.delete(path.clone())?;
        }
        Ok(())
    }
}

fn filled(json: &Json, folders: &Folders, path: &Path) -> Result<String, Error> {
    if folders.app.is_none() && placeholder::is_used(json, Placeholder::AppDir) {
        let cause = format!(
            "it has {}, and no folder was given for it",
            Placeholder::AppDir
        );
        return Err(Error::unusable(path, cause));
    }
    Ok(placeholder::fill(json, folders))
}

/// The app's folder as Terminal needs it: in full, and as Windows writes it.
pub fn resolve_app_dir(folder: &str) -> String {
    // It may be a folder of another PC, or of Windows as seen from WSL.
    match folder.as_bytes() {
        [_, b':', ..] | [b'\\', b'\\', ..] | [b'%', ..] => folder.into(),
        _ => for_windows(&disk::absolute(Path::new(folder))),
    }
}

/// The install of a document with its unsaved changes, ready to be planned on any thread.
pub struct InstallRequest {
    pub document: Document,
    /// Where the document is saved.
    pub home: Option<PathBuf>,
    pub root: PathBuf,
    pub app_dir: Option<String>,
}

impl InstallRequest {
    /// Returns the plan, and the app's folder.
    pub fn plan(&self) -> Result<(Install, PathBuf), Error> {
        let bundle = Bundle::of_document(&self.document, self.home.as_deref())?;
        let mut install = Install::into_root(&self.root, self.app_dir.as_deref());
        let folder = install.add(&bundle, &self.document.fragment_files())?;
        Ok((install, folder))
    }
}

/// The plan to remove an app's folder with all that is in it.
pub struct Uninstall {
    pub folder: PathBuf,
    pub plan: Plan,
}

impl Uninstall {
    /// `None` if the app has no folder in `root`.
    pub fn from_root(root: &Path, app: &str) -> Result<Option<Self>, Error> {
        let folder = app_folder(root, &parse_app_name(app)?, &mut Finder::default());
        if !folder.is_dir() {
            return Ok(None);
        }
        let plan = Plan::removing_folder(&folder)?;
        Ok(Some(Self { folder, plan }))
    }
}

/// The app's folder in `root`, in whatever letter case it has there.
fn app_folder(root: &Path, app: &AppName, finder: &mut Finder) -> PathBuf {
    finder.join(root, &LocalPath::new(app.as_str()))
}

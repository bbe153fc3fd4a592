//! Puts a fragment into a root, and takes it out again.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::disk::{self, DiskError, Error};
use super::finder::Finder;
use super::plan::Plan;
use crate::terminal::{AppName, Bundle, LocalPath};

pub const RESTART_NOTE: &str = "Restart Windows Terminal to see the change.";

/// The app's folder in `root`, in whatever letter case it has there.
fn folder(root: &Path, app: &AppName, finder: &mut Finder) -> PathBuf {
    finder.join(root, &LocalPath::new(app.as_str()))
}

pub struct Install {
    pub folder: PathBuf,
    pub plan: Plan,
    /// Fragment files from an earlier install, which Terminal would go on loading.
    pub leftovers: Vec<PathBuf>,
}

pub fn plan(root: &Path, bundle: &Bundle, finder: &mut Finder) -> Result<Install, Error> {
    let folder = folder(root, &bundle.app, finder);
    let mut plan = Plan::writing(&folder, &bundle.files)?;
    plan.notes.clone_from(&bundle.notes);
    if let Some(existing) = finder
        .listed(root, bundle.app.as_str())
        .map(disk::name_of)
        .filter(|name| name != bundle.app.as_str())
    {
        plan.notes.push(format!("The folder is already there as {existing:?}, and Terminal takes that for the app's name. Uninstall first to change it."));
    }
    let ours: HashSet<_> = bundle.files.iter().map(|file| file.path.folded()).collect();
    let is_ours = |path: &PathBuf| ours.contains(&disk::name_of(path).to_lowercase());
    let mut leftovers = disk::entries(&folder).unwrap_or_default();
    leftovers.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "json")
            && path.is_file()
            && !is_ours(path)
    });
    Ok(Install {
        folder,
        plan,
        leftovers,
    })
}

/// An app's folder and all that is in it.
#[derive(Clone, Debug)]
pub struct Uninstall {
    pub folder: PathBuf,
    pub files: Vec<PathBuf>,
}

impl Uninstall {
    /// `None` if the app has no folder in `root`.
    pub fn plan(root: &Path, app: &AppName) -> Result<Option<Self>, Error> {
        let folder = folder(root, app, &mut Finder::default());
        let mut files = Vec::new();
        let mut pending = vec![folder.clone()];
        // Links are not followed: what they lead to is not the app's.
        while let Some(path) = pending.pop() {
            if path.is_dir() && !path.is_symlink() {
                pending.extend(disk::entries(&path)?.into_iter().rev())
            } else {
                files.push(path)
            }
        }
        Ok(folder.is_dir().then_some(Self { folder, files }))
    }

    /// Moves the folder out of Terminal's sight in one step, so that a refusal leaves it whole.
    pub fn carry_out(&self) -> Result<(), DiskError> {
        let failed = || DiskError::on("remove", &self.folder);
        let is_link = self.folder.is_symlink();
        for file in self.files.iter().filter(|_| !is_link) {
            // Only emptying each folder would show whether we may, and by then it would be too late.
            let probe =
                disk::folder_of(file).join(format!(".{}.tmp", uuid::Uuid::new_v4().simple()));
            fs::File::create_new(&probe)
                .and_then(|_| fs::remove_file(&probe))
                .map_err(DiskError::on("remove", file))?;
        }
        // A file that another program holds open could be moved along and then not deleted.
        for file in self
            .files
            .iter()
            .filter(|file| cfg!(windows) && !file.is_symlink())
        {
            let refusal = fs::OpenOptions::new().write(true).open(file).err();
            refusal
                .filter(|error| error.kind() != std::io::ErrorKind::PermissionDenied)
                .map_or(Ok(()), |error| Err(DiskError::on("remove", file)(error)))?;
        }
        let aside = disk::folder_of(&self.folder)
            .join(format!(".removing-{}", uuid::Uuid::new_v4().simple()));
        fs::create_dir(&aside).map_err(failed())?;
        let moved = fs::rename(&self.folder, aside.join("app")).map_err(failed());
        let removed = fs::remove_dir_all(&aside).map_err(DiskError::on("remove", &aside));
        moved.and(removed)
    }
}

/// The app folders in `root` that hold a fragment.
pub fn installed(root: &Path) -> Vec<PathBuf> {
    let has_json = |folder: &PathBuf| {
        disk::entries(folder).is_ok_and(|paths| {
            paths
                .iter()
                .any(|path| path.extension().is_some_and(|it| it == "json"))
        })
    };
    disk::entries(root)
        .unwrap_or_default()
        .into_iter()
        .filter(has_json)
        .collect()
}

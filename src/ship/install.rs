//! Puts a fragment into a root, and takes it out again.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use super::bundle::{Bundle, parse_app_name};
use crate::storage::{Error, Finder, Plan, disk, scan};
use crate::terminal::{AppName, LocalPath};

pub const RESTART_NOTE: &str = "Restart Windows Terminal to see the change.";

/// The plan to install one app or several into a root.
pub struct Install {
    pub plan: Plan,
    /// Fragment files from an earlier install, which Terminal would go on loading.
    pub leftovers: Vec<PathBuf>,
    root: PathBuf,
    finder: Finder,
}

impl Install {
    /// With no app so far.
    pub fn into_root(root: &Path) -> Self {
        Self {
            plan: Plan::default(),
            leftovers: Vec::new(),
            root: root.into(),
            finder: Finder::default(),
        }
    }

    /// Adds an app, and returns the folder that it gets.
    pub fn add(&mut self, bundle: &Bundle) -> Result<PathBuf, Error> {
        let folder = app_folder(&self.root, &bundle.app, &mut self.finder);
        self.plan.write_below(&folder, &bundle.files)?;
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

    pub fn delete_leftovers(&mut self) -> Result<(), Error> {
        for path in &self.leftovers {
            self.plan.delete(path.clone())?;
        }
        Ok(())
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

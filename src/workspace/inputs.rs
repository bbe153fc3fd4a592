//! The files and the user that a check or a merge is about.

use std::path::{Path, PathBuf};

use super::audience::Audience;
use super::disk::Error;
use super::media::MediaFolders;
use super::scan::scan;
use crate::lint::{self, Context, Findings};
use crate::terminal::{FragmentFile, LocalPath, Merged, User, Version, merge};

pub struct Inputs {
    /// In the order of loading.
    pub files: Vec<FragmentFile>,
    pub user: Option<User>,
    pub previous: Option<Vec<FragmentFile>>,
    pub version: Version,
    /// About the settings file.
    pub notes: Vec<String>,
}

impl Inputs {
    pub fn of(
        paths: &[impl AsRef<Path>],
        app: Option<&str>,
        version: Version,
    ) -> Result<Self, Error> {
        let mut files = Vec::new();
        for path in paths {
            files.extend(scan(path.as_ref(), app, version)?.files);
        }
        // A file that is named twice, or with its folder, must not clash with itself.
        if paths.len() > 1 {
            let mut seen = std::collections::HashSet::<PathBuf>::new();
            files.retain(|file| seen.insert(super::disk::absolute(&file.path)));
        }
        Ok(Self {
            files,
            user: None,
            previous: None,
            version,
            notes: Vec::new(),
        })
    }

    pub fn read_user(
        &mut self,
        settings: Option<&Path>,
        state: Option<&Path>,
    ) -> Result<(), Error> {
        if let Some(path) = settings.or(state) {
            let audience = Audience::from_files(settings, state, self.version)?;
            if let Some(error) = audience.syntax_error() {
                return Err(Error::unusable(path, error));
            }
            self.notes.extend(
                audience
                    .notes()
                    .iter()
                    .map(|note| format!("{}: {note}", path.display())),
            );
            self.user = Some(audience.user);
        }
        Ok(())
    }

    pub fn merge(&self) -> Merged {
        merge(
            &self.files,
            self.user.as_ref().unwrap_or(&User::default()),
            self.version,
        )
    }

    pub fn check(&self) -> Findings {
        let folders = MediaFolders::default();
        lint::check(&Context {
            files: &self.files,
            subjects: 0..self.files.len(),
            merged: &self.merge(),
            user: self.user.as_ref(),
            previous: self.previous.as_deref(),
            has_media: &|beside: &Path, path: &LocalPath| folders.find(beside, path).is_some(),
        })
    }
}

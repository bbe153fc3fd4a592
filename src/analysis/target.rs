//! What a document is judged against.

use std::path::PathBuf;
use std::sync::Arc;

use super::user_pc::{Sample, UserPc};
use crate::terminal::{FragmentFile, Version};

/// The user whom a fragment is merged for, and the release that they upgrade from.
#[derive(Clone)]
pub struct Target {
    pub pc: UserPc,
    /// Without one, the saved files are the earlier release.
    pub previous: Option<Release>,
}

/// An earlier release of the fragment.
#[derive(Clone)]
pub struct Release {
    pub path: PathBuf,
    pub files: Vec<FragmentFile>,
}

impl Target {
    /// A fresh install of Terminal.
    pub fn new(version: Version) -> Self {
        Self {
            pc: UserPc::sample(Sample::FreshInstall, "", version),
            previous: None,
        }
    }

    /// Reads everything as this version of Terminal does.
    pub fn set_version(&mut self, version: Version) {
        self.pc.set_version(version);
        let previous = self
            .previous
            .iter_mut()
            .flat_map(|release| &mut release.files);
        for file in self.pc.fragments_mut().chain(previous) {
            if file.fragment.version != version {
                file.fragment = Arc::new(file.fragment.reloaded(&file.fragment.source, version));
            }
        }
    }
}

//! Adding files to the document, and taking them back.

use super::disk;
use super::open::{Home, Workspace};
use crate::terminal::{Fragment, FragmentFile};
use crate::words::free_name;

impl Workspace {
    /// Adds an empty file to the app's folder. A loose file has no folder of its own to add to.
    pub fn add_file(&mut self, name: &str) -> Option<usize> {
        let folder = if let Home::File(_) = self.home {
            return None;
        } else {
            self.home.path().unwrap_or("".as_ref())
        };
        let is_taken = |stem: &str| {
            let name = Self::file_name_for(stem);
            self.files()
                .iter()
                .any(|file| disk::name_of(&file.path).to_lowercase() == name)
                || self.home.path().is_some_and(|_| folder.join(name).exists())
        };
        let path = folder.join(Self::file_name_for(&free_name(name, "-", is_taken)));
        let text = format!("{{}}{}", self.fragment(0).json.layout().newline);
        self.end_gesture();
        self.state.files.push(FragmentFile::new(
            path,
            Fragment::load(text.as_str().into(), &self.state.app, self.version),
        ));
        self.saved.push(None);
        self.touch();
        Some(self.files().len() - 1)
    }

    pub fn can_discard_file(&self, file: usize) -> bool {
        let is_blank =
            self.fragment(file).is_empty() && self.fragment(file).json.faults().is_empty();
        self.files().len() > 1 && self.saved[file].is_none() && is_blank
    }

    /// Takes back an empty file that was never saved.
    pub fn discard_file(&mut self, file: usize) {
        self.history.forget_file(&self.state, file);
        self.state.files.remove(file);
        self.saved.remove(file);
        self.touch();
    }
}

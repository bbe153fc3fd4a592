//! Renames one of a document's files. Its text on the disk and its unsaved edits stay as they are.

use std::ffi::OsStr;
use std::path::PathBuf;

use super::Storage;
use super::disk::{self, Error};
use super::home::Home;
use super::path_rename::{is_same_name, refuse_taken};
use super::plan::Plan;
use super::scan::Place;
use crate::document::{Document, File, FileId, NameChange};
use crate::terminal::load::Misplacement;

/// A rename that is ready to run on any thread.
pub struct FileRename {
    file: FileId,
    from: PathBuf,
    to: PathBuf,
    /// The document's folder, unless it was never saved.
    folder: Option<PathBuf>,
    is_on_disk: bool,
}

/// A rename that was carried out.
pub struct RenamedFile {
    file: FileId,
    pub from: PathBuf,
    pub to: PathBuf,
    misplacement: Option<Misplacement>,
}

impl RenamedFile {
    pub fn name_change(&self) -> NameChange {
        NameChange {
            file: self.file,
            from: self.from.file_name().unwrap_or_default().into(),
            to: self.to.file_name().unwrap_or_default().into(),
        }
    }
}

impl Storage {
    /// `None` if another file of the document has that name.
    pub fn file_rename(
        &self,
        document: &Document,
        file: &File,
        name: &OsStr,
    ) -> Option<FileRename> {
        let to = file.path().with_file_name(name);
        let is_there =
            |other: &File| other.path().parent() == to.parent() && is_same_name(other.path(), &to);
        let mut others = document.files().iter().filter(|it| it.id() != file.id());
        if others.any(is_there) {
            return None;
        }
        Some(FileRename {
            file: file.id(),
            from: file.path().into(),
            to,
            folder: self.home.folder().map(Into::into),
            is_on_disk: file.saved().is_some() && !file.is_missing(),
        })
    }

    pub fn note_renamed(&mut self, document: &mut Document, renamed: RenamedFile) {
        self.saves += 1;
        if let Home::File(path) = &mut self.home {
            path.clone_from(&renamed.to);
        }
        document.move_file(renamed.file, renamed.to, renamed.misplacement);
    }
}

impl FileRename {
    pub fn is_on_disk(&self) -> bool {
        self.is_on_disk
    }

    pub fn carry_out(&self) -> Result<RenamedFile, Error> {
        let mut misplacement = None;
        if let Some(folder) = &self.folder {
            let name = PathBuf::from(disk::name_of(&self.to));
            let inside = self.to.strip_prefix(folder).unwrap_or(&name);
            misplacement = Place::of(folder)?.misplacement_of(inside);
            refuse_taken(&self.to, &self.from)?;
        }
        if self.is_on_disk {
            let mut plan = Plan::default();
            plan.rename_first(&self.from, &self.to)?;
            plan.carry_out()?;
        }
        Ok(RenamedFile {
            file: self.file,
            from: self.from.clone(),
            to: self.to.clone(),
            misplacement,
        })
    }
}

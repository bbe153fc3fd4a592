//! Gathers what an install or an export writes.

use std::collections::HashSet;
use std::path::Path;

use crate::document::{Document, local_media};
use crate::storage::{
    Error, MediaFinder, MediaSource, OutFile, conversion_note, disk, refuse_guess,
};
use crate::terminal::load::Misplacement;
use crate::terminal::pinning::in_utf8;
use crate::terminal::placeholder::paths_in_fragment_dir;
use crate::terminal::{AppName, FragmentFile, LocalPath};

/// A fragment that is ready to leave the editor: its files in UTF-8, and the media that they name.
#[derive(Clone, Debug)]
pub struct Bundle {
    pub app: AppName,
    /// The media before the JSON, so that no JSON ever names a file that is not there yet.
    pub files: Vec<OutFile>,
    /// What was converted or left out.
    pub notes: Vec<String>,
}

impl Bundle {
    /// One app's files as they are on the disk.
    pub fn of_files(app: &str, files: &[FragmentFile]) -> Result<Self, Error> {
        let mut finder = MediaFinder::default();
        Self::gather(app, files, |file, path| {
            finder.in_folder(disk::folder_of(&file.path), path)
        })
    }

    /// A document with its unsaved changes. `folder` is where it is saved.
    pub fn of_document(document: &Document, folder: Option<&Path>) -> Result<Self, Error> {
        let mut finder = MediaFinder::default();
        Self::gather(document.app(), &document.fragment_files(), |_, path| {
            finder.in_document(document, folder, path)
        })
    }

    fn gather(
        app: &str,
        files: &[FragmentFile],
        mut find: impl FnMut(&FragmentFile, &LocalPath) -> Option<MediaSource>,
    ) -> Result<Self, Error> {
        let mut bundle = Self {
            app: parse_app_name(app)?,
            files: Vec::new(),
            notes: Vec::new(),
        };
        let mut json_files = Vec::new();
        let mut taken = HashSet::new();
        for file in files {
            // A file that was named by itself is meant, wherever it lies.
            if files.len() > 1 && is_stray(file) {
                let name = disk::name_of(&file.path);
                bundle.leave_out(&name, "Terminal would not read it");
                continue;
            }
            let name = installed_name(file);
            if !taken.insert(name.to_lowercase()) {
                let cause = "another file's name differs from it only in letter case, \
                             and Windows takes them for one";
                return Err(Error::unusable(&file.path, cause));
            }
            refuse_guess(file)?;
            bundle.notes.extend(conversion_note(file));
            let fragment = in_utf8(&file.fragment);
            let bytes = fragment.encoding.save_as_utf8(fragment.json.text());
            json_files.push(OutFile::new(&name, bytes));

            for path in local_media(&file.fragment) {
                if taken.insert(path.folded()) {
                    bundle.add_media(path, find(file, path))?;
                }
            }
            // Such a path may be a folder, or a file that the program makes, so none is missed.
            for path in paths_in_fragment_dir(&file.fragment.json) {
                let mut names = files.iter().map(installed_name);
                if names.any(|name| name.to_lowercase() == path.folded()) {
                    continue;
                }
                let Some(source) = find(file, &path) else {
                    continue;
                };
                if !taken.insert(path.folded()) {
                    continue;
                }
                if is_fragment_name(&path) {
                    let reason = "Terminal would read it as a fragment. Move it to a subfolder";
                    bundle.leave_out(path.as_str(), reason);
                } else {
                    bundle.add_media(&path, Some(source))?;
                }
            }
        }
        bundle.files.append(&mut json_files);
        Ok(bundle)
    }

    /// Refuses a name that only another system allows. No installer's script can even quote it.
    pub(super) fn refuse_foreign_names(&self) -> Result<(), Error> {
        for file in &self.files {
            for name in file.path.parts() {
                // Windows itself trims a name's end.
                if let Err(cause) = name.trim_end_matches(['.', ' ']).parse::<AppName>() {
                    return Err(Error::unusable(Path::new(file.path.as_str()), cause));
                }
            }
        }
        Ok(())
    }

    fn add_media(&mut self, path: &LocalPath, source: Option<MediaSource>) -> Result<(), Error> {
        match source {
            Some(source) if path.is_inside() => self.files.push(OutFile {
                path: path.clone(),
                bytes: source.bytes()?,
            }),
            Some(_) => self.leave_out(path.as_str(), "it lies outside the fragment's folder"),
            None => self.leave_out(path.as_str(), "it is missing"),
        }
        Ok(())
    }

    fn leave_out(&mut self, name: &str, reason: &str) {
        self.notes.push(format!("{name} is left out: {reason}."));
    }
}

pub(super) fn parse_app_name(name: &str) -> Result<AppName, Error> {
    name.parse().map_err(|cause| Error::AppName {
        name: name.into(),
        cause,
    })
}

/// Whether Terminal would load a file at this path in an app's folder.
pub(super) fn is_fragment_name(path: &LocalPath) -> bool {
    path.parts().count() == 1 && disk::is_json(Path::new(path.as_str()))
}

fn is_stray(file: &FragmentFile) -> bool {
    matches!(
        file.misplacement,
        Some(Misplacement::Extension | Misplacement::InSubfolder)
    )
}

/// The file's name with the one ending that Terminal reads: `a.json` for `a.jsonc` or `a.json.txt`.
fn installed_name(file: &FragmentFile) -> String {
    let name = disk::name_of(&file.path);
    let name = name.strip_suffix(".txt").unwrap_or(&name);
    disk::name_of(&Path::new(name).with_extension("json"))
}

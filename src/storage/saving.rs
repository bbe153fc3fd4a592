//! Saving a document: what is written where, and when the author must be asked first.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Storage;
use super::conversion::{conversion_note, note_of_earlier_conversion, refuse_guess};
use super::difference::Difference;
use super::disk::{self, Error};
use super::finder::Finder;
use super::home::Home;
use super::media::{MediaFinder, MediaSource};
use super::media_index::{MediaAnswers, MediaSearch};
use super::plan::{Operation, Plan};
use super::project::{self, SavedProject};
use super::renaming;
use super::scan::Place;
use crate::document::{Change, Document, File, PendingMedia, SavedMedia};
use crate::json::{Decoded, decode};
use crate::terminal::load::Site;
use crate::terminal::pinning::in_utf8;
use crate::terminal::placeholder::paths_in_fragment_dir;
use crate::terminal::{AppName, Fragment, FragmentFile, LocalPath};

/// Which files a save writes, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum SaveKind {
    /// The edited files, and those that are not in UTF-8 yet, where they are.
    InPlace,
    /// The edited files alone. Nobody is there to ask, so another program's change is an error.
    Unattended,
    /// Everything, in another place.
    As(Destination),
    /// Everything, in a folder of this name that takes the place of the document's.
    Rename(AppName),
}

/// Where "Save as" writes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Destination {
    pub folder: PathBuf,
    /// The new name of a document's only file.
    pub file_name: Option<String>,
}

/// A save that is ready to be worked out on any thread.
pub struct SaveRequest {
    document: Document,
    home: Home,
    kind: SaveKind,
    media_search: MediaSearch,
    /// Where the app is installed. A root that was chosen by hand does not show in its name.
    installed: Vec<PathBuf>,
}

/// A save that is worked out and can be shown.
pub struct Save {
    pub plan: Plan,
    /// The files whose content on the disk was not written here, and would be lost.
    pub overwritten: Vec<Overwritten>,
    /// It loses nothing and has nothing to tell, so it can happen unasked.
    is_routine: bool,
    home: Home,
    /// The app's name, if Terminal takes it from the place that is saved to.
    name_from_place: Option<String>,
    /// The folder that a rename empties.
    vacated: Option<PathBuf>,
    files: Vec<WrittenFile>,
    project: Option<SavedProject>,
    media: Vec<(LocalPath, SavedMedia)>,
    media_search: MediaSearch,
}

/// Another program's work that a save would replace.
pub struct Overwritten {
    pub path: PathBuf,
    /// `None` for media.
    pub difference: Option<Difference>,
}

impl Overwritten {
    pub fn note(&self) -> String {
        let name = disk::name_of(&self.path);
        format!("{name} on disk holds changes that were not made here. This overwrites them.")
    }
}

struct WrittenFile {
    /// As it was in the document when the save was asked for.
    before: File,
    /// At its new path, and in UTF-8.
    written: FragmentFile,
}

/// A save that was carried out.
pub struct Saved {
    save: Arc<Save>,
    /// The media as it is on the disk now, so that no file seems missing for a moment.
    media: MediaAnswers,
}

impl Saved {
    pub fn folder(&self) -> Option<&Path> {
        self.save.folder()
    }
}

impl Storage {
    pub fn save_request(&self, document: &Document, kind: SaveKind) -> SaveRequest {
        let search = self.media.search_again(self.home.folder());
        SaveRequest {
            document: document.snapshot(),
            home: self.home.clone(),
            kind,
            media_search: search.and(document.named_media()),
            installed: Vec::new(),
        }
    }

    /// The save that follows an install into `folder`, if any does: a document that has no other
    /// home, or whose home that is, counts as saved there from then on.
    pub fn save_after_install(&self, folder: PathBuf) -> Option<SaveKind> {
        match self.home.folder() {
            Some(home) if home == folder => Some(SaveKind::InPlace),
            Some(_) => None,
            None => Some(SaveKind::As(Destination {
                folder,
                file_name: None,
            })),
        }
    }

    /// Takes note of a save. Edits that were made since it was asked for stay unsaved.
    pub fn note_saved(&mut self, document: &mut Document, Saved { save, media }: Saved) {
        document.end_gesture();
        document.pin_guids();
        if save.home.folder() != self.home.folder() {
            document.forget_media_left_behind();
        }
        self.home = save.home.clone();
        self.saves += 1;
        self.learn_media(media);
        document.set_name_from_place(save.name_from_place.as_deref());
        if let Some(project) = &save.project {
            project.note_in(document);
        }

        let mut conversions = Vec::new();
        for WrittenFile { before, written } in &save.files {
            let id = before.id();
            self.theirs.remove(&id);
            document.move_file(id, written.path.clone(), written.misplacement.clone());
            document.set_site(id, written.site);
            document.set_saved(before, written.fragment.clone());
            let is_unedited = |file: &File| file.reads_like(before.fragment());
            if !before.reads_like(&written.fragment) && document.file(id).is_some_and(is_unedited) {
                conversions.push(Change::replace(before, written.fragment.clone()));
            }
        }
        let converted = document.apply(conversions.into());
        debug_assert!(converted.is_ok(), "each file was just seen to be as it was");
        for (path, saved) in &save.media {
            document.set_saved_media(path.clone(), saved.clone());
        }
    }
}

impl Save {
    /// The folder that it writes to.
    pub fn folder(&self) -> Option<&Path> {
        self.home.folder()
    }

    pub fn carry_out(self: Arc<Self>) -> Result<Saved, Error> {
        self.plan.carry_out()?;
        if let Some(folder) = &self.vacated {
            renaming::remove_if_empty(folder);
        }
        let media = self.media_search.clone().in_folder(self.folder()).run();
        Ok(Saved { save: self, media })
    }

    fn note_overwritten(&mut self, path: &Path, difference: Option<Difference>) {
        let overwritten = Overwritten {
            path: path.into(),
            difference,
        };
        self.plan.notes.push(overwritten.note());
        self.overwritten.push(overwritten);
    }
}

impl SaveRequest {
    pub fn installed_in(self, installed: Vec<PathBuf>) -> Self {
        Self { installed, ..self }
    }

    /// `None` if the save must be shown to the author first. Nothing is written then.
    pub fn carry_out_if_routine(self) -> Result<Option<Saved>, Error> {
        let save = self.plan()?;
        if !save.is_routine {
            return Ok(None);
        }
        Arc::new(save).carry_out().map(Some)
    }

    /// Looks at the disk, and works out what the save would do. It writes nothing.
    pub fn plan(self) -> Result<Save, Error> {
        let mut save = Save {
            plan: Plan::default(),
            overwritten: Vec::new(),
            is_routine: true,
            home: self.home.clone(),
            name_from_place: None,
            vacated: None,
            files: Vec::new(),
            project: None,
            media: Vec::new(),
            media_search: self.media_search.clone(),
        };
        if self.document.is_named_by_place() {
            save.name_from_place = Some(self.document.app().into());
        }
        let files = match &self.kind {
            SaveKind::As(destination) => self.move_to(destination, &mut save)?,
            SaveKind::Rename(app) => self.rename_to(app, &mut save)?,
            SaveKind::InPlace | SaveKind::Unattended => self.files_in_place()?,
        };
        // The media goes first, so that no JSON ever names a file that is not there yet.
        self.plan_media(&mut save)?;
        for (file, target) in files {
            self.plan_file(file, target, &mut save)?;
        }
        self.plan_project(&mut save)?;
        if let (Some(old), Some(new)) = (&save.vacated, save.home.folder()) {
            renaming::plan_move(&self.document, old, new, &mut save.plan)?;
        }
        if !save.plan.notes.is_empty() {
            save.is_routine = false;
        }
        Ok(save)
    }

    /// A file that the author has not touched is left alone, whatever has happened to it.
    fn files_in_place(&self) -> Result<Vec<(&File, FragmentFile)>, Error> {
        if self.home == Home::Unsaved {
            let document = Path::new("the document");
            return Err(Error::unusable(document, "it has no folder yet"));
        }
        let is_folder_gone = self.home.folder().is_some_and(|folder| !folder.exists());
        let mut files = Vec::new();
        for file in self.document.files() {
            let needs_conversion = self.kind == SaveKind::InPlace
                && refuse_guess(file.source()).is_ok()
                && conversion_note(file.source()).is_some();
            if file.is_dirty() || needs_conversion || is_folder_gone {
                files.push((file, file.source().clone()));
            }
        }
        Ok(files)
    }

    fn rename_to(
        &self,
        app: &AppName,
        save: &mut Save,
    ) -> Result<Vec<(&File, FragmentFile)>, Error> {
        let Home::Folder(old) = &self.home else {
            let document = Path::new("the document");
            return Err(Error::unusable(document, "it has no folder of its own"));
        };
        let destination = Destination {
            folder: renaming::new_folder(old, app)?,
            file_name: None,
        };
        save.vacated = Some(old.clone());
        self.move_to(&destination, save)
    }

    /// Gives `save` its new home, and returns where each file goes.
    fn move_to(
        &self,
        destination: &Destination,
        save: &mut Save,
    ) -> Result<Vec<(&File, FragmentFile)>, Error> {
        if let Some(name) = &destination.file_name
            && let Err(cause) = name.parse::<AppName>()
        {
            return Err(Error::unusable(Path::new(name), cause));
        }
        let folder = disk::absolute(&destination.folder);
        let place = Place::of(&folder)?;
        let mut files = Vec::new();
        for file in self.document.files() {
            let inside = match &destination.file_name {
                Some(name) => name.into(),
                None => self.path_inside(file),
            };
            let target = FragmentFile {
                misplacement: place.misplacement_of(&inside),
                site: place.site(),
                path: folder.join(inside),
                fragment: file.fragment().clone(),
            };
            files.push((file, target));
        }

        save.home = match files.as_slice() {
            [(_, only)] if !place.is_read_by_terminal => Home::File(only.path.clone()),
            _ => Home::Folder(folder),
        };
        save.name_from_place = None;
        if place.is_read_by_terminal {
            if place.name != self.document.app() {
                save.plan.notes.push(format!(
                    "The app's name becomes {:?}, since Terminal takes it from this folder.",
                    place.name
                ));
            }
            save.name_from_place = Some(place.name);
        }
        Ok(files)
    }

    /// A file's path from the document's folder. One in a subfolder stays in that, since its
    /// name alone may be another file's too.
    fn path_inside(&self, file: &File) -> PathBuf {
        match self
            .home
            .folder()
            .map(|home| file.path().strip_prefix(home))
        {
            Some(Ok(inside)) if self.document.files().len() > 1 => inside.into(),
            _ => file.name().into(),
        }
    }

    fn plan_media(&self, save: &mut Save) -> Result<(), Error> {
        let Some(folder) = save.folder().map(Path::to_owned) else {
            return Ok(());
        };
        let old_folder = self.home.folder();
        let is_moving = old_folder != Some(&folder);
        let mut finder = Finder::default();
        let mut media_finder = MediaFinder::default();

        for (path, pending) in self.document.pending_media() {
            let saved = match pending {
                PendingMedia::Write(bytes) => {
                    let target = finder.join(&folder, &path);
                    let planned = save.plan.write(target.clone(), bytes.clone())?;
                    let is_ours = planned.found.as_deref() == self.document.written_media(&path);
                    if planned.operation == Operation::Replace && !is_ours {
                        save.note_overwritten(&target, None);
                    }
                    SavedMedia::Written(bytes)
                }
                // The old folder keeps the file. Undo must still be able to bring it to the new.
                PendingMedia::Delete if is_moving => {
                    let left = old_folder.and_then(|old| media_finder.in_folder(old, &path));
                    SavedMedia::Deleted(left.as_ref().map(MediaSource::bytes).transpose()?)
                }
                PendingMedia::Delete => {
                    SavedMedia::Deleted(save.plan.delete(finder.join(&folder, &path))?)
                }
            };
            save.media.push((path, saved));
        }

        if is_moving {
            let mut done: HashSet<_> = save.media.iter().map(|(path, _)| path.folded()).collect();
            for path in &self.companions() {
                if path.is_inside()
                    && done.insert(path.folded())
                    && let Some(source) = media_finder.in_document(&self.document, old_folder, path)
                {
                    save.plan
                        .write(finder.join(&folder, path), source.bytes()?)?;
                }
            }
        }

        if save
            .plan
            .operations()
            .any(|(_, operation)| operation != Operation::Keep)
        {
            save.is_routine = false;
        }
        Ok(())
    }

    /// What goes with the fragment to another folder: its media, and files such as a script.
    fn companions(&self) -> Vec<LocalPath> {
        let files = self.document.files();
        // These are written from the document, with their unsaved changes.
        let mut own = HashSet::from([project::FILE_NAME.to_owned()]);
        for file in files {
            own.insert(LocalPath::new(&self.path_inside(file).to_string_lossy()).folded());
        }
        let mut paths: Vec<_> = self.document.named_media().cloned().collect();
        for file in files {
            paths.extend(paths_in_fragment_dir(file.json()));
        }
        paths.retain(|path| !own.contains(&path.folded()));
        paths
    }

    fn plan_project(&self, save: &mut Save) -> Result<(), Error> {
        let Some(folder) = save.home.folder() else {
            return Ok(());
        };
        let old_folder = self.home.folder();
        save.project = SavedProject::plan(&self.document, old_folder, folder, &mut save.plan)?;
        let mut paths = save.plan.operations().map(|(path, _)| path);
        if paths.any(|path| path.ends_with(project::FILE_NAME)) {
            save.is_routine = false;
        }
        Ok(())
    }

    fn plan_file(
        &self,
        file: &File,
        mut target: FragmentFile,
        save: &mut Save,
    ) -> Result<(), Error> {
        refuse_guess(&target)?;
        let note = conversion_note(&target).or_else(|| note_of_earlier_conversion(file));
        target.fragment = in_utf8(&target.fragment);
        let Fragment { encoding, json, .. } = &*target.fragment;
        let bytes = encoding.save_as_utf8(json.text());
        let planned = save.plan.write(target.path.clone(), bytes.into())?.clone();

        let found = planned.found.as_deref().map(decode);
        self.protect_installed_copy(&target, found.as_ref())?;
        let is_as_saved = match (&found, file.saved()) {
            (Some(found), Some(saved)) => {
                let is_same = found.text == saved.json.text() && found.encoding == saved.encoding;
                is_same && !file.lacks_outside_change()
            }
            (None, None) => true,
            _ => false,
        };
        if planned.operation != Operation::Keep {
            if !is_as_saved && self.kind == SaveKind::Unattended {
                return Err(Error::Changed(target.path));
            }
            save.plan.notes.extend(note);
            if !is_as_saved && let Some(found) = found {
                let difference = Difference::between(json.text(), &found.text);
                save.note_overwritten(&target.path, Some(difference));
            }
        }
        save.files.push(WrittenFile {
            before: file.clone(),
            written: target,
        });
        Ok(())
    }

    /// Refuses to put a template where Terminal reads it, unless one is being mended there.
    fn protect_installed_copy(
        &self,
        target: &FragmentFile,
        found: Option<&Decoded>,
    ) -> Result<(), Error> {
        let template = &target.fragment;
        if !template.is_template() {
            return Ok(());
        }
        let is_in_place = matches!(self.kind, SaveKind::InPlace | SaveKind::Unattended);
        let was_template = |found: &Decoded| template.with_text(found.text.clone()).is_template();
        if is_in_place && found.is_some_and(was_template) {
            return Ok(());
        }
        let folder = disk::folder_of(&target.path);
        let is_installed = self.installed.iter().any(|installed| installed == folder);
        if !is_installed && Place::of(folder)?.site() != Site::Root {
            return Ok(());
        }
        let cause = "Terminal would read this template unfinished, in the place of an installed \
                     copy. Save it outside Fragments, and install it from there";
        Err(Error::unusable(&target.path, cause))
    }
}

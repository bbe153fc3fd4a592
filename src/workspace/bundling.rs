//! Gathers what an install or an export writes.

use std::collections::{HashMap, HashSet};
use std::path::Path;

use super::disk::{self, Error};
use super::media::{MediaSource, local_media};
use super::open::Workspace;
use crate::lint::in_utf8;
use crate::terminal::load::Misplacement;
use crate::terminal::{Bundle, FragmentFile, LocalPath, OutFile};

impl Workspace {
    /// Works out later, on any thread, what an install or export writes.
    pub fn bundler(&self) -> impl FnOnce() -> Result<Bundle, Error> + Send + use<> {
        let (app, files) = (self.app().to_owned(), self.files().to_vec());
        let media: HashMap<_, _> = local_media(&files)
            .filter_map(|path| Some((path.clone(), self.find_media(path)?)))
            .collect();
        move || bundle(&app, &files, |_, path| media.get(path).cloned())
    }
}

/// The fragment's files in UTF-8, and the media that they name.
pub fn bundle(
    app: &str,
    files: &[FragmentFile],
    find: impl Fn(&Path, &LocalPath) -> Option<MediaSource>,
) -> Result<Bundle, Error> {
    let app = app.parse().map_err(|cause| Error::AppName {
        name: app.into(),
        cause,
    })?;
    let (mut media, mut json, mut notes, mut seen) =
        (Vec::new(), Vec::new(), Vec::new(), HashSet::new());
    for file in files {
        let name = disk::name_of(&file.path);
        let is_stray = files.len() > 1
            && matches!(
                file.misplacement,
                Some(Misplacement::Extension | Misplacement::InSubfolder)
            );
        if is_stray {
            notes.push(format!("{name} is left out: Terminal would not read it."));
            continue;
        }
        let name = disk::name_of(
            &Path::new(name.strip_suffix(".txt").unwrap_or(&name)).with_extension("json"),
        );
        if !seen.insert(name.to_lowercase()) {
            return Err(Error::unusable(
                &file.path,
                "another file's name differs from it only in letter case, and Windows takes them for one",
            ));
        }
        notes.extend(conversion_note(file));
        let fragment = in_utf8(&file.fragment);
        json.push(OutFile::new(
            &name,
            fragment.encoding.save_as_utf8(fragment.json.text()),
        ));
        for path in
            local_media(std::slice::from_ref(file)).filter(|path| seen.insert(path.folded()))
        {
            match find(&file.path, path) {
                Some(source) if path.is_inside() => media.push(OutFile {
                    path: path.clone(),
                    bytes: source.bytes()?,
                }),
                Some(_) => notes.push(format!(
                    "{path} is left out: it lies outside the fragment's folder."
                )),
                None => notes.push(format!("{path} is left out: it is missing.")),
            }
        }
    }
    media.append(&mut json);
    Ok(Bundle {
        app,
        files: media,
        notes,
    })
}

/// What writing this file as UTF-8 changes about it.
pub(super) fn conversion_note(file: &FragmentFile) -> Option<String> {
    let (name, encoding) = (disk::name_of(&file.path), file.fragment.encoding);
    match (encoding.is_utf8(), file.fragment.damaged) {
        (true, false) => None,
        (_, true) => Some(format!(
            "{name} has bytes that mean nothing in {encoding}. They are written as \u{FFFD}, in UTF-8."
        )),
        (false, false) => Some(format!("{name} is converted from {encoding} to UTF-8.")),
    }
}

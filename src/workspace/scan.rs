//! Finds the fragment files that a path stands for, as Terminal would.

use std::path::{Path, PathBuf};

use super::disk::{self, DiskError, Error, MAX_TEXT_BYTES};
use super::finder::Finder;
use crate::json::decode;
use crate::terminal::load::Misplacement;
use crate::terminal::package::{DECLARATION_NAME, MANIFEST_NAMES, Package};
use crate::terminal::{Fragment, FragmentFile, LocalPath, Version};

/// How many folders deep misplaced files are looked for, and how far up a package's manifest.
const DEPTH: usize = 3;
/// Endings that people give a fragment and that Terminal does not read.
const NEAR_MISSES: [&str; 5] = [".json", ".jsonc", ".json5", ".json.txt", ".jsn"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    File,
    AppFolder,
    Root,
}

pub struct Found {
    pub kind: Kind,
    /// The file, or the folder that holds the files.
    pub path: PathBuf,
    /// The app's name, unless this is a root.
    pub app: Option<String>,
    /// Terminal takes the app's name from this place, so that no other can be given.
    pub is_named_by_place: bool,
    pub files: Vec<FragmentFile>,
}

/// `app` overrides the folder's name, except in a root.
pub fn scan(path: &Path, app: Option<&str>, version: Version) -> Result<Found, Error> {
    let is_folder = std::fs::metadata(path)
        .map_err(DiskError::on("read", path))?
        .is_dir();
    if is_folder && let Some(package) = package_in(path)? {
        return scan_package(path, &package, app, version);
    }
    if is_folder && let Some(folder) = awaiting_package(path) {
        let place = Place::of(path)?;
        let source = app.unwrap_or(&place.name);
        let files = scan_app(&folder, source, version)?;
        return Ok(Found {
            kind: Kind::AppFolder,
            path: folder,
            app: Some(source.into()),
            is_named_by_place: false,
            files,
        });
    }
    if is_folder && is_root(path) {
        return Ok(Found {
            kind: Kind::Root,
            path: path.into(),
            app: None,
            is_named_by_place: true,
            files: scan_root(path, version)?,
        });
    }
    let place = Place::of(if is_folder {
        path
    } else {
        disk::folder_of(path)
    })?;
    let source = app.unwrap_or(&place.name);
    let mut files = if is_folder {
        scan_app(path, source, version)?
    } else {
        vec![load(path, source, version)?]
    };
    if files.is_empty() {
        return Err(Error::unusable(path, "the folder holds no .json file"));
    }
    // With an app name given, the file is on its way to a root and not meant to be read where it lies.
    if let Some(misplacement) = place.misplacement.as_ref().filter(|_| app.is_none()) {
        files
            .iter_mut()
            .for_each(|file| file.misplacement = Some(misplacement.clone()));
    }
    let kind = if is_folder {
        Kind::AppFolder
    } else {
        Kind::File
    };
    Ok(Found {
        kind,
        path: path.into(),
        app: Some(source.into()),
        is_named_by_place: place.is_read_by_terminal,
        files,
    })
}

/// What a folder's place means for the files in it.
pub struct Place {
    /// The folder's name, or its package's family name.
    pub name: String,
    pub is_read_by_terminal: bool,
    pub misplacement: Option<Misplacement>,
}

impl Place {
    pub fn of(folder: &Path) -> Result<Self, Error> {
        let folder = disk::absolute(folder);
        if let Some((top, package)) = package_around(&folder)? {
            let misplacement = undeclared(&top, &package, &folder);
            return Ok(Self {
                name: package.family_name,
                is_read_by_terminal: true,
                misplacement,
            });
        }
        // Any folder may be called Fragments, but only in that spelling is a file there surely meant for Terminal.
        let misplacement = match folder.ancestors().position(is_root) {
            Some(0) if disk::name_of(&folder) == "Fragments" => Some(Misplacement::InRoot),
            Some(2)
                if folder
                    .ancestors()
                    .nth(2)
                    .is_some_and(|root| disk::name_of(root) == "Fragments") =>
            {
                Some(Misplacement::InSubfolder)
            }
            _ => None,
        };
        Ok(Self {
            name: disk::name_of(&folder),
            is_read_by_terminal: folder.parent().is_some_and(is_root),
            misplacement,
        })
    }
}

fn has_root_name(folder: &Path) -> bool {
    disk::name_of(&disk::absolute(folder)).ends_with("Fragments")
}

pub fn is_root(folder: &Path) -> bool {
    has_root_name(folder) && matches!(package_around(&disk::absolute(folder)), Ok(None))
}

pub fn manifest_in(folder: &Path) -> Option<PathBuf> {
    MANIFEST_NAMES
        .iter()
        .map(|name| folder.join(name))
        .find(|path| path.is_file())
}

fn package_in(folder: &Path) -> Result<Option<Package>, Error> {
    let Some(path) = manifest_in(folder) else {
        return Ok(None);
    };
    Package::read(&decode(&disk::read(&path, MAX_TEXT_BYTES)?).text)
        .map(Some)
        .map_err(|cause| Error::unusable(&path, cause))
}

/// The package whose `Fragments` folder this is.
fn package_around(folder: &Path) -> Result<Option<(PathBuf, Package)>, Error> {
    let top = folder
        .ancestors()
        .skip(1)
        .take(DEPTH)
        .filter(|_| has_root_name(folder))
        .find(|top| manifest_in(top).is_some());
    Ok(top
        .map(package_in)
        .transpose()?
        .flatten()
        .zip(top)
        .map(|(package, top)| (top.into(), package)))
}

/// The `Fragments` folder of an MSIX export that has no app manifest beside it yet.
fn awaiting_package(top: &Path) -> Option<PathBuf> {
    let files = top
        .join(DECLARATION_NAME)
        .is_file()
        .then(|| disk::files_below(top, DEPTH))?;
    files
        .iter()
        .filter(|file| is_near_miss(file))
        .map(|file| disk::folder_of(file))
        .find(|it| has_root_name(it))
        .map(Path::to_owned)
}

fn declared_folder(top: &Path, public: &LocalPath) -> PathBuf {
    Finder::default().join(top, &LocalPath::new(&format!("{public}/Fragments")))
}

fn undeclared(top: &Path, package: &Package, folder: &Path) -> Option<Misplacement> {
    Some(Misplacement::Undeclared(match &package.public_folder {
        Ok(public) if declared_folder(top, public) == folder => return None,
        Ok(public) => {
            format!(
                r"the package's manifest points to {public}\Fragments. Move it there, or change PublicFolder"
            )
        }
        Err(cause) => cause.clone(),
    }))
}

fn scan_package(
    top: &Path,
    package: &Package,
    app: Option<&str>,
    version: Version,
) -> Result<Found, Error> {
    let is_in_fragments = |file: &&PathBuf| {
        file.ancestors()
            .skip(1)
            .take(2)
            .any(|it| it.starts_with(top) && has_root_name(it))
    };
    let elsewhere = || {
        let files = disk::files_below(top, DEPTH);
        let file = files
            .iter()
            .filter(is_in_fragments)
            .find(|file| is_near_miss(file))?;
        file.ancestors()
            .find(|it| has_root_name(it))
            .map(Path::to_owned)
    };
    let declared = package
        .public_folder
        .as_ref()
        .ok()
        .map(|public| declared_folder(top, public))
        .filter(|it| it.is_dir());
    let folder = declared
        .or_else(elsewhere)
        .ok_or_else(|| Error::unusable(top, "the package has no Fragments folder"))?;
    scan(&folder, app, version)
}

fn scan_root(root: &Path, version: Version) -> Result<Vec<FragmentFile>, Error> {
    let mut files = Vec::new();
    for path in disk::entries(root)? {
        if path.is_dir() {
            files.extend(scan_app(&path, &disk::name_of(&path), version)?);
        } else {
            files.extend(stray(
                &path,
                &disk::name_of(&disk::absolute(root)),
                Misplacement::InRoot,
                version,
            ));
        }
    }
    Ok(files)
}

/// The files that Terminal reads in an app folder, then those that look meant for it and that it does not.
pub fn scan_app(folder: &Path, source: &str, version: Version) -> Result<Vec<FragmentFile>, Error> {
    let (mut files, mut strays) = (Vec::new(), Vec::new());
    for path in disk::entries(folder)? {
        if path.is_dir() {
            let below = if disk::name_of(&path).starts_with('.') {
                Vec::new()
            } else {
                disk::files_below(&path, DEPTH - 1)
            };
            strays.extend(
                below
                    .iter()
                    .filter_map(|path| stray(path, source, Misplacement::InSubfolder, version)),
            );
        } else if path
            .extension()
            .is_some_and(|extension| extension == "json")
            && path.is_file()
        {
            files.push(load(&path, source, version)?);
        } else {
            strays.extend(stray(&path, source, Misplacement::Extension, version));
        }
    }
    files.append(&mut strays);
    Ok(files)
}

pub fn load(path: &Path, source: &str, version: Version) -> Result<FragmentFile, DiskError> {
    Ok(FragmentFile::new(
        path.into(),
        Fragment::load(disk::read(path, MAX_TEXT_BYTES)?.into(), source, version),
    ))
}

fn is_near_miss(path: &Path) -> bool {
    let name = disk::name_of(path).to_lowercase();
    NEAR_MISSES.iter().any(|ending| name.ends_with(ending)) || !name.contains('.')
}

/// A file that Terminal does not read, if it holds a fragment. Any other file is the app's own business.
fn stray(
    path: &Path,
    source: &str,
    misplacement: Misplacement,
    version: Version,
) -> Option<FragmentFile> {
    let file = Some(path)
        .filter(|path| is_near_miss(path) && path.is_file())
        .and_then(|path| load(path, source, version).ok())?;
    let is_bare_scheme = || {
        file.fragment
            .json
            .root()
            .is_some_and(|root| root.get("brightBlack").is_some())
    };
    let starts_as_json = file
        .fragment
        .json
        .faults()
        .first()
        .is_none_or(|fault| fault.span.start() > 0);
    (starts_as_json && (!file.fragment.is_empty() || is_bare_scheme())).then_some(FragmentFile {
        misplacement: Some(misplacement),
        ..file
    })
}

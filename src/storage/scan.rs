//! Finds the fragment files that a path stands for, as Terminal would.
//!
//! Terminal's own search is `SettingsLoader::FindFragmentsAndMergeIntoUserSettings` in
//! CascadiaSettingsSerialization.cpp. It reads the files that end in exactly `.json`, directly in
//! each folder of a root, and in the `Fragments` folder that a package declares.

use std::path::{Path, PathBuf};

use super::disk::{self, DiskError, Error, MAX_TEXT_BYTES};
use super::finder::Finder;
use crate::json::decode;
use crate::terminal::load::Misplacement;
use crate::terminal::package::{DECLARATION_NAME, MANIFEST_NAMES, Package};
use crate::terminal::{Fragment, FragmentFile, LocalPath, Version};

const ROOT_NAME: &str = "Fragments";
/// How many folders deep misplaced files are looked for, and how far up a package's manifest.
const DEPTH: usize = 3;
/// Endings that people give a fragment, whether or not Terminal reads them.
const FRAGMENT_ENDINGS: [&str; 5] = [".json", ".jsonc", ".json5", ".json.txt", ".jsn"];

/// What a path turned out to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathKind {
    File,
    AppFolder,
    Root,
}

/// The fragment files at a path.
pub struct Found {
    pub kind: PathKind,
    /// The file, or the folder that holds the files.
    pub path: PathBuf,
    /// The app's name, unless this is a root.
    pub app: Option<String>,
    /// Terminal takes the app's name from this place, so that no other can be given.
    pub is_named_by_place: bool,
    pub files: Vec<FragmentFile>,
}

/// Reads a file, an app folder, a package or a root. `app` overrides the folder's name, except in
/// a root.
pub fn scan(path: &Path, app: Option<&str>, version: Version) -> Result<Found, Error> {
    let metadata = path.metadata().map_err(DiskError::reading(path))?;
    if !metadata.is_dir() {
        return scan_in_place(path, PathKind::File, app, version);
    }
    if let Some(package) = package_in(path)? {
        return scan(&fragments_of(path, &package)?, app, version);
    }
    if let Some(folder) = awaiting_package(path) {
        let place = Place::of(path)?;
        let app = app.unwrap_or(&place.name);
        return Ok(Found {
            kind: PathKind::AppFolder,
            files: scan_app(&folder, app, version)?,
            path: folder,
            app: Some(app.into()),
            is_named_by_place: false,
        });
    }
    if is_root(path) {
        return Ok(Found {
            kind: PathKind::Root,
            path: path.into(),
            app: None,
            is_named_by_place: true,
            files: scan_root(path, version)?,
        });
    }
    scan_in_place(path, PathKind::AppFolder, app, version)
}

/// Reads one file or one app folder, and judges where it lies.
fn scan_in_place(
    path: &Path,
    kind: PathKind,
    app: Option<&str>,
    version: Version,
) -> Result<Found, Error> {
    let is_file = kind == PathKind::File;
    let place = Place::of(if is_file { disk::folder_of(path) } else { path })?;
    let source = app.unwrap_or(&place.name);
    let mut files = if is_file {
        vec![load(path, source, version)?]
    } else {
        scan_app(path, source, version)?
    };
    if files.is_empty() {
        return Err(Error::unusable(path, "the folder holds no .json file"));
    }
    // With an app's name given, the files are on their way to a root, not meant to be read here.
    if app.is_none() && place.misplacement.is_some() {
        for file in &mut files {
            file.misplacement = place.misplacement.clone();
        }
    }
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
            return Ok(Self {
                misplacement: undeclared(&top, &package, &folder),
                name: package.family_name,
                is_read_by_terminal: true,
            });
        }
        Ok(Self {
            name: disk::name_of(&folder),
            is_read_by_terminal: folder.parent().is_some_and(is_root),
            misplacement: misplacement_near_root(&folder),
        })
    }

    /// Why Terminal would not read a file at this path from the folder.
    pub fn misplacement_of(&self, inside: &Path) -> Option<Misplacement> {
        if self.misplacement.is_some() {
            self.misplacement.clone()
        } else if inside.components().count() > 1 {
            Some(Misplacement::InSubfolder)
        } else if disk::is_json(inside) {
            None
        } else {
            Some(Misplacement::Extension)
        }
    }
}

/// Whether the files in `folder` lie one level too high or too low in a root.
fn misplacement_near_root(folder: &Path) -> Option<Misplacement> {
    let mut ancestors = folder.ancestors().enumerate();
    let (depth, root) = ancestors.find(|(_, ancestor)| is_root(ancestor))?;
    // A name may end in "Fragments" by chance. Only in that very one is a file surely for Terminal.
    if disk::name_of(root) != ROOT_NAME {
        return None;
    }
    match depth {
        0 => Some(Misplacement::InRoot),
        2 => Some(Misplacement::InSubfolder),
        _ => None,
    }
}

fn has_root_name(folder: &Path) -> bool {
    disk::name_of(&disk::absolute(folder)).ends_with(ROOT_NAME)
}

fn is_root(folder: &Path) -> bool {
    has_root_name(folder) && matches!(package_around(&disk::absolute(folder)), Ok(None))
}

/// The app manifest in `folder`, if there is one.
pub fn manifest_in(folder: &Path) -> Option<PathBuf> {
    let mut paths = MANIFEST_NAMES.iter().map(|name| folder.join(name));
    paths.find(|path| path.is_file())
}

fn package_in(folder: &Path) -> Result<Option<Package>, Error> {
    let Some(path) = manifest_in(folder) else {
        return Ok(None);
    };
    let manifest = decode(&disk::read(&path, MAX_TEXT_BYTES)?);
    match Package::read(&manifest.text) {
        Ok(package) => Ok(Some(package)),
        Err(cause) => Err(Error::unusable(&path, cause)),
    }
}

/// The package whose `Fragments` folder this is, and the folder of its manifest.
fn package_around(folder: &Path) -> Result<Option<(PathBuf, Package)>, Error> {
    if !has_root_name(folder) {
        return Ok(None);
    }
    for top in folder.ancestors().skip(1).take(DEPTH) {
        if let Some(package) = package_in(top)? {
            return Ok(Some((top.into(), package)));
        }
    }
    Ok(None)
}

/// The `Fragments` folder of an MSIX export that has no app manifest beside it yet.
fn awaiting_package(top: &Path) -> Option<PathBuf> {
    if !top.join(DECLARATION_NAME).is_file() {
        return None;
    }
    for file in disk::files_below(top, DEPTH) {
        let folder = disk::folder_of(&file);
        if may_be_fragment(&file) && has_root_name(folder) {
            return Some(folder.into());
        }
    }
    None
}

fn declared_folder(top: &Path, public: &LocalPath) -> PathBuf {
    Finder::default().join(top, &LocalPath::new(&format!("{public}/{ROOT_NAME}")))
}

/// Why the package's manifest does not lead Terminal to `folder`, if it does not.
fn undeclared(top: &Path, package: &Package, folder: &Path) -> Option<Misplacement> {
    let cause = match &package.public_folder {
        Ok(public) if declared_folder(top, public) == folder => return None,
        Ok(public) => format!(
            "the package's manifest points to {public}\\Fragments. \
             Move it there, or change PublicFolder"
        ),
        Err(cause) => cause.to_string(),
    };
    Some(Misplacement::Undeclared(cause))
}

/// The folder that a package declares, or else the one that its author seems to have meant.
fn fragments_of(top: &Path, package: &Package) -> Result<PathBuf, Error> {
    if let Ok(public) = &package.public_folder {
        let declared = declared_folder(top, public);
        if declared.is_dir() {
            return Ok(declared);
        }
    }
    for file in disk::files_below(top, DEPTH) {
        // People lay a package out like a root, with an app folder in between.
        let mut near = file.ancestors().skip(1).take(2);
        if may_be_fragment(&file)
            && let Some(folder) = near.find(|near| near.starts_with(top) && has_root_name(near))
        {
            return Ok(folder.into());
        }
    }
    Err(Error::unusable(top, "the package has no Fragments folder"))
}

fn scan_root(root: &Path, version: Version) -> Result<Vec<FragmentFile>, Error> {
    let root_name = disk::name_of(&disk::absolute(root));
    let mut files = Vec::new();
    for path in disk::entries(root)? {
        if path.is_dir() {
            files.extend(scan_app(&path, &disk::name_of(&path), version)?);
        } else {
            files.extend(stray(&path, &root_name, Misplacement::InRoot, version));
        }
    }
    Ok(files)
}

/// What is installed in one of this PC's roots.
#[derive(Default)]
pub struct Installed {
    /// The app folders that hold a fragment, or that may and cannot be read.
    pub app_folders: Vec<PathBuf>,
    /// The files that Terminal reads, in its order.
    pub files: Vec<FragmentFile>,
    /// Why a file or folder is not among them. One app's fault does not hide the others.
    pub failures: Vec<DiskError>,
}

impl Installed {
    pub fn in_root(root: &Path, version: Version) -> Self {
        let mut installed = Self::default();
        match disk::entries(root) {
            Ok(paths) => {
                for folder in paths.into_iter().filter(|path| path.is_dir()) {
                    installed.add_app(folder, version);
                }
            }
            Err(error) if error.is_missing() => {}
            Err(error) => installed.failures.push(error),
        }
        installed
    }

    fn add_app(&mut self, folder: PathBuf, version: Version) {
        let mut paths = match disk::entries(&folder) {
            Ok(paths) => paths,
            Err(error) => {
                self.failures.push(error);
                self.app_folders.push(folder);
                return;
            }
        };
        paths.retain(|path| is_read_by_terminal(path));
        for path in &paths {
            match load(path, &disk::name_of(&folder), version) {
                Ok(file) => self.files.push(file),
                Err(error) => self.failures.push(error),
            }
        }
        if !paths.is_empty() {
            self.app_folders.push(folder);
        }
    }
}

/// Whether Terminal reads this entry of an app folder.
pub fn is_read_by_terminal(path: &Path) -> bool {
    disk::is_json(path) && path.is_file()
}

/// The files that Terminal reads in an app folder, then those that only look meant for it.
pub fn scan_app(folder: &Path, source: &str, version: Version) -> Result<Vec<FragmentFile>, Error> {
    let mut files = Vec::new();
    let mut strays = Vec::new();
    for path in disk::entries(folder)? {
        if is_read_by_terminal(&path) {
            files.push(load(&path, source, version)?);
        } else if !path.is_dir() {
            strays.extend(stray(&path, source, Misplacement::Extension, version));
        } else if !disk::name_of(&path).starts_with('.') {
            for below in disk::files_below(&path, DEPTH - 1) {
                strays.extend(stray(&below, source, Misplacement::InSubfolder, version));
            }
        }
    }
    files.append(&mut strays);
    Ok(files)
}

pub fn load(path: &Path, source: &str, version: Version) -> Result<FragmentFile, DiskError> {
    let bytes = disk::read(path, MAX_TEXT_BYTES)?;
    let fragment = Fragment::load(bytes.into(), source, version);
    Ok(FragmentFile::new(path.into(), fragment))
}

/// Whether a file's name is one that somebody might give a fragment.
fn may_be_fragment(path: &Path) -> bool {
    let name = disk::name_of(path).to_lowercase();
    !name.contains('.') || FRAGMENT_ENDINGS.iter().any(|ending| name.ends_with(ending))
}

/// Whether the text is one color scheme with no fragment around it.
pub fn is_bare_scheme(fragment: &Fragment) -> bool {
    let root = fragment.json.root();
    root.is_some_and(|root| root.get("brightBlack").is_some())
}

/// A file that Terminal does not read, if it holds a fragment. Any other is the app's own business.
fn stray(
    path: &Path,
    source: &str,
    misplacement: Misplacement,
    version: Version,
) -> Option<FragmentFile> {
    if !may_be_fragment(path) || !path.is_file() {
        return None;
    }
    let mut file = load(path, source, version).ok()?;
    let first_fault = file.fragment.json.faults().first();
    let starts_as_json = first_fault.is_none_or(|fault| fault.span.start() > 0);
    let has_content = !file.fragment.is_empty() || is_bare_scheme(&file.fragment);
    if !starts_as_json || !has_content {
        return None;
    }
    file.misplacement = Some(misplacement);
    Some(file)
}

//! Reading files within limits, and saying plainly what went wrong.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};

use crate::terminal::InvalidAppName;

/// The most that a fragment, settings or scheme file may weigh.
pub const MAX_TEXT_BYTES: u64 = 32 << 20;
pub const MAX_MEDIA_BYTES: u64 = 256 << 20;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Disk(#[from] DiskError),
    #[error("{name:?} cannot be the app's name: {cause}")]
    AppName { name: String, cause: InvalidAppName },
    /// The file or folder is not what is needed.
    #[error("cannot use {}: {cause}", path.display())]
    Unusable { path: PathBuf, cause: String },
}

impl Error {
    pub fn unusable(path: &Path, cause: impl ToString) -> Self {
        Self::Unusable {
            path: path.into(),
            cause: cause.to_string(),
        }
    }
}

#[derive(Debug, thiserror::Error)]
#[error("cannot {verb} {}: {}", path.display(), self.cause())]
pub struct DiskError {
    verb: &'static str,
    path: PathBuf,
    source: io::Error,
}

impl DiskError {
    /// For `map_err`.
    pub fn on(verb: &'static str, path: &Path) -> impl FnOnce(io::Error) -> Self {
        move |source| Self {
            verb,
            path: path.into(),
            source,
        }
    }

    pub fn is_missing(&self) -> bool {
        matches!(
            self.source.kind(),
            ErrorKind::NotFound | ErrorKind::NotADirectory
        )
    }

    fn cause(&self) -> String {
        /// Windows' sharing and lock violations.
        const LOCKED: [i32; 2] = [32, 33];
        match (self.source.kind(), self.source.raw_os_error()) {
            (_, None) => return self.source.to_string(),
            (_, Some(code)) if cfg!(windows) && LOCKED.contains(&code) => {
                "another program has it open. Close that and try again"
            }
            (ErrorKind::NotFound, _) => "it does not exist",
            (ErrorKind::PermissionDenied, _) if self.verb == "read" => "access is denied",
            (ErrorKind::PermissionDenied, _) => "access is denied. This needs administrator rights",
            (ErrorKind::StorageFull | ErrorKind::QuotaExceeded, _) => "the disk is full",
            (ErrorKind::ReadOnlyFilesystem, _) => "the disk is read-only",
            (ErrorKind::IsADirectory, _) => "it is a folder",
            (ErrorKind::NotADirectory | ErrorKind::AlreadyExists, _) => {
                "a file stands where a folder is needed"
            }
            _ => return self.source.to_string(),
        }
        .into()
    }
}

pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>, DiskError> {
    let too_large = || {
        io::Error::new(
            ErrorKind::FileTooLarge,
            format!("it is larger than the limit of {} MB", limit >> 20),
        )
    };
    let read = || {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let mut bytes = Vec::with_capacity(
            Some(size)
                .filter(|&size| size <= limit)
                .ok_or_else(too_large)? as usize,
        );
        // A pipe has no size.
        if file.take(limit + 1).read_to_end(&mut bytes)? as u64 > limit {
            Err(too_large())
        } else {
            Ok(bytes)
        }
    };
    read().map_err(DiskError::on("read", path))
}

pub fn read_if_there(path: &Path, limit: u64) -> Result<Option<Vec<u8>>, DiskError> {
    match read(path, limit) {
        Err(error) if error.is_missing() => Ok(None),
        result => result.map(Some),
    }
}

/// A folder's entries in NTFS's order, by upper-cased name.
pub fn entries(folder: &Path) -> Result<Vec<PathBuf>, DiskError> {
    let list = || {
        fs::read_dir(folder)?
            .map(|entry| Ok(entry?.path()))
            .collect::<io::Result<Vec<_>>>()
    };
    let mut paths = list().map_err(DiskError::on("read", folder))?;
    paths.sort_by_cached_key(|path| {
        (
            name_of(path)
                .to_uppercase()
                .encode_utf16()
                .collect::<Vec<_>>(),
            path.clone(),
        )
    });
    Ok(paths)
}

/// The files in a folder and up to `depth` folders below it. Hidden and build folders are passed over.
pub fn files_below(folder: &Path, depth: usize) -> Vec<PathBuf> {
    let is_passed_over = |path: &Path| {
        let name = name_of(path);
        path.is_symlink() || name.starts_with('.') || name == "node_modules" || name == "target"
    };
    let below = |path: PathBuf| match path.is_dir() {
        false => Vec::from_iter(Some(path).filter(|path| path.is_file())),
        true if depth > 0 && !is_passed_over(&path) => files_below(&path, depth - 1),
        true => Vec::new(),
    };
    entries(folder)
        .unwrap_or_default()
        .into_iter()
        .flat_map(below)
        .collect()
}

pub fn name_of(path: &Path) -> String {
    path.file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .into_owned()
}

/// The path from the file system's root, without `.` or `..`. Links stay, since a link's name can be the app's.
pub fn absolute(path: &Path) -> PathBuf {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.into());
    let mut normal = PathBuf::new();
    for part in path.components() {
        if part == std::path::Component::ParentDir {
            normal.pop();
        } else {
            normal.push(part);
        }
    }
    normal
}

/// The folder that holds `path`, even if that is only a file name.
pub fn folder_of(path: &Path) -> &Path {
    path.parent()
        .filter(|parent| !parent.as_os_str().is_empty())
        .unwrap_or(Path::new("."))
}

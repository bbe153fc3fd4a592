//! Keeps an export away from its own inputs, and clears away what the one before it left.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use crate::document::local_media;
use crate::storage::disk::{self, MAX_MEDIA_BYTES};
use crate::storage::scan::exported::{self, Checksums, ExportRecord, PAYLOAD_FOLDER, RECORD_NAME};
use crate::storage::{Error, Finder, Operation, Plan, project};
use crate::terminal::placeholder::paths_in_fragment_dir;
use crate::terminal::{FragmentFile, LocalPath};

/// What an install or an export reads: the fragments, the files they name, and their settings.
pub struct InputFiles(HashSet<PathBuf>);

impl InputFiles {
    pub fn of(files: &[FragmentFile]) -> Self {
        let mut finder = Finder::default();
        let mut paths = Vec::new();
        for file in files {
            let folder = disk::folder_of(&file.path);
            paths.push(file.path.clone());
            paths.push(folder.join(project::FILE_NAME));
            for media in local_media(&file.fragment) {
                paths.push(finder.join(folder, media));
            }
            for named in paths_in_fragment_dir(&file.fragment.json) {
                paths.push(finder.join(folder, &named));
            }
        }
        // Links and other spellings lead to the same file.
        Self(paths.iter().flat_map(|path| path.canonicalize()).collect())
    }

    /// Adds a file of the author's that is patched, and so must never count as exported.
    pub fn add(&mut self, path: Option<PathBuf>) {
        self.0
            .extend(path.and_then(|path| path.canonicalize().ok()));
    }

    fn contains(&self, path: &Path) -> bool {
        path.canonicalize().is_ok_and(|real| self.0.contains(&real))
    }

    pub fn refuse_changes(&self, plan: &Plan) -> Result<(), Error> {
        for (path, operation) in plan.operations() {
            if operation != Operation::Keep && self.contains(path) {
                let cause = "it is one of the fragment's own files, and would be overwritten. \
                             Choose another folder";
                return Err(Error::unusable(path, cause));
            }
        }
        Ok(())
    }
}

/// Has `plan` record what it writes into `folder`, and delete what the same `export` wrote last
/// time and no longer does. A file that was edited since then stays.
pub fn replace_earlier(
    plan: &mut Plan,
    folder: &Path,
    export: &str,
    inputs: &InputFiles,
) -> Result<(), Error> {
    let mut written = Checksums::new();
    for (path, bytes) in plan.contents() {
        if let Ok(inside) = path.strip_prefix(folder)
            && !inputs.contains(path)
        {
            written.insert(slashed(inside), exported::checksum(bytes));
        }
    }
    let mut record = ExportRecord::in_folder(folder);
    let earlier = record.exports.remove(export);
    let earlier = earlier.unwrap_or_else(|| unrecorded_payload(folder, &written, inputs));

    let planned = planned_files(plan);
    for (inside, checksum) in earlier {
        let Some(path) = stale_file(folder, &inside, &planned, inputs) else {
            continue;
        };
        if record.lists(&inside) {
            continue;
        }
        if exported::checksum(&disk::read(&path, MAX_MEDIA_BYTES)?) == checksum {
            plan.delete(path)?;
        } else {
            let note = format!("{inside} is no longer exported. It stays, since it was edited.");
            plan.notes.push(note);
        }
    }
    record.exports.insert(export.into(), written);
    plan.write(folder.join(RECORD_NAME), record.text().as_bytes().into())?;
    Ok(())
}

/// Has `plan` delete those of an earlier export's files that it does not write again.
pub fn delete_unplanned<'a>(
    plan: &mut Plan,
    folder: &Path,
    earlier: impl Iterator<Item = &'a str>,
    inputs: &InputFiles,
) -> Result<(), Error> {
    let planned = planned_files(plan);
    for inside in earlier {
        if let Some(path) = stale_file(folder, inside, &planned, inputs) {
            plan.delete(path)?;
        }
    }
    Ok(())
}

/// The files that are there already, by their real paths.
fn planned_files(plan: &Plan) -> HashSet<PathBuf> {
    let paths = plan.operations().map(|(path, _)| path);
    paths.flat_map(Path::canonicalize).collect()
}

/// The file at `inside`, unless it is gone, still needed, or behind a link out of `folder`.
fn stale_file(
    folder: &Path,
    inside: &str,
    planned: &HashSet<PathBuf>,
    inputs: &InputFiles,
) -> Option<PathBuf> {
    let path = folder.join(inside);
    let real = path.canonicalize().ok()?;
    let is_within = real.starts_with(folder.canonicalize().ok()?) && real.is_file();
    (is_within && !planned.contains(&real) && !inputs.contains(&path)).then_some(path)
}

/// Version 0.1 left no record, but the include that is about to be replaced names its files.
fn unrecorded_payload(folder: &Path, written: &Checksums, inputs: &InputFiles) -> Checksums {
    const DEPTH: usize = 4;

    let mut includes = String::new();
    for name in written.keys().filter(|name| name.starts_with("fragment.")) {
        includes += &exported::text_of(&folder.join(name)).replace('\\', "/");
    }
    let mut files = Checksums::new();
    if !includes.contains("Installs a Windows Terminal fragment") {
        return files;
    }
    let payload = folder.join(PAYLOAD_FOLDER);
    let paths = disk::files_below(&payload, DEPTH);
    // The source itself may lie there, and then all of the files are the author's.
    if paths.iter().any(|path| inputs.contains(path)) {
        return files;
    }
    for path in paths {
        let inside = slashed(path.strip_prefix(&payload).unwrap_or(&path));
        let starts = ["SOURCE}", "Source}", "\"fragment"];
        let is_named = |start| includes.contains(&format!("{start}/{inside}\""));
        if starts.into_iter().any(is_named)
            && let Ok(bytes) = disk::read(&path, MAX_MEDIA_BYTES)
        {
            let checksum = exported::checksum(&bytes);
            files.insert(format!("{PAYLOAD_FOLDER}/{inside}"), checksum);
        }
    }
    files
}

fn slashed(path: &Path) -> String {
    LocalPath::new(&path.to_string_lossy()).to_string()
}

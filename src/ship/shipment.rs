//! Joins an export's list of files to the disk, for the window and the command line alike.

use std::path::{Path, PathBuf};

use crate::color::formats::Format;
use crate::json::{Decoded, decode};
use crate::ship::msix::Declaration;
use crate::ship::vscode::manifest::Manifest;
use crate::ship::{self, Installer, Reach, vscode};
use crate::terminal::package::Package;
use crate::terminal::{Bundle, FragmentFile, LocalPath};
use crate::workspace::disk::{self, MAX_TEXT_BYTES};
use crate::workspace::{Error, Finder, Plan, scan};

#[derive(Clone, Debug, PartialEq)]
pub enum Shipment {
    /// Without a `manifest`, one in the folder is used.
    Msix {
        id: Option<String>,
        public_folder: Option<String>,
        manifest: Option<PathBuf>,
    },
    Installer(Installer, Reach),
    Extension(Manifest),
    Schemes(Format),
}

/// Reads a file of an earlier export.
pub fn reader(folder: &Path) -> impl Fn(&str) -> Option<Vec<u8>> {
    move |name| {
        let path = Some(LocalPath::new(name)).filter(LocalPath::is_inside)?;
        disk::read(&Finder::default().join(folder, &path), MAX_TEXT_BYTES).ok()
    }
}

/// The `package.json` of an earlier export, if there is one.
pub fn existing_manifest(folder: &Path) -> Result<Option<Manifest>, Error> {
    let path = folder.join(vscode::MANIFEST_FILE);
    let read = |Decoded {
                    text,
                    encoding,
                    damaged,
                }| match damaged {
        true => Err(format!(
            "it has bytes that mean nothing in {encoding}, and exporting would replace them"
        )),
        false => Manifest::read(&text),
    };
    let bytes = disk::read_if_there(&path, MAX_TEXT_BYTES)?;
    bytes
        .map(|bytes| read(bytes.into()).map_err(|cause| Error::unusable(&path, cause)))
        .transpose()
}

fn manifest_conversion_note(folder: &Path) -> Option<String> {
    let encoding = decode(&reader(folder)(vscode::MANIFEST_FILE)?).encoding;
    (!encoding.is_utf8()).then(|| {
        format!(
            "{} is converted from {encoding} to UTF-8.",
            vscode::MANIFEST_FILE
        )
    })
}

impl Shipment {
    pub fn plan(
        &self,
        files: &[FragmentFile],
        bundle: &Bundle,
        folder: &Path,
    ) -> Result<Plan, Error> {
        let schemes = || {
            let schemes = vscode::schemes_of(files);
            if schemes.is_empty() {
                Err(Error::unusable(
                    &files[0].path,
                    "it has no scheme that Terminal would load",
                ))
            } else {
                Ok(schemes)
            }
        };
        let mut plan = match self {
            Self::Msix {
                id,
                public_folder,
                manifest,
            } => plan_package(
                id.as_deref(),
                public_folder.as_deref(),
                manifest.clone().or_else(|| scan::manifest_in(folder)),
                files,
                bundle,
                folder,
            )?,
            Self::Installer(installer, reach) => {
                Plan::writing(folder, &installer.files(bundle, *reach))?
            }
            Self::Schemes(format) => {
                return Plan::writing(folder, &ship::scheme_files(*format, &schemes()?));
            }
            Self::Extension(manifest) => {
                let (schemes, path) = (schemes()?, folder.join(vscode::MANIFEST_FILE));
                existing_manifest(folder)?;
                let (errors, warnings): (Vec<_>, Vec<_>) = manifest
                    .complaints(reader(folder))
                    .into_iter()
                    .partition(|it| it.is_error);
                let described = |it: &vscode::complaints::Complaint| {
                    format!("\"{}\": {}", it.path.join("."), it.message)
                };
                if let Some(error) = errors.first() {
                    return Err(Error::unusable(&path, described(error)));
                }
                let written = vscode::files(
                    manifest,
                    &schemes,
                    &vscode::icon(files, bundle, &schemes[0]),
                    reader(folder),
                );
                return Ok(Plan {
                    notes: warnings
                        .iter()
                        .map(described)
                        .chain(manifest_conversion_note(folder))
                        .collect(),
                    ..Plan::writing(folder, &written)?
                });
            }
        };
        plan.notes.extend(bundle.notes.iter().cloned());
        Ok(plan)
    }
}

fn plan_package(
    id: Option<&str>,
    public_folder: Option<&str>,
    manifest: Option<PathBuf>,
    files: &[FragmentFile],
    bundle: &Bundle,
    folder: &Path,
) -> Result<Plan, Error> {
    let bytes = manifest
        .as_ref()
        .map(|path| disk::read(path, MAX_TEXT_BYTES))
        .transpose()?;
    let text = bytes.as_deref().map(|bytes| decode(bytes).text);
    let refused = |cause: String| {
        Error::unusable(
            manifest.as_deref().unwrap_or(Path::new("the declaration")),
            cause,
        )
    };
    let declaration = Declaration::new(bundle.app.as_str(), id, public_folder, text.as_deref())
        .map_err(refused)?;
    let mut plan = Plan::writing(folder, &declaration.files(bundle))?;
    if let Some((path, bytes)) = manifest.as_ref().zip(bytes) {
        plan.write(
            path.clone(),
            declaration.added_to(&bytes).map_err(refused)?.into(),
        )?;
    }
    let family_name = text
        .and_then(|text| Package::read(&text).ok())
        .map(|package| package.family_name);
    let mut stubs = files.iter().flat_map(|file| &file.fragment.stubs);
    if stubs.any(|stub| !stub.is_update() && stub.written_guid().is_none())
        && family_name.as_deref() != Some(bundle.app.as_str())
    {
        let name = family_name
            .map(|name| format!(" ({name})"))
            .unwrap_or_default();
        plan.notes.push(format!(
            "In a package, a profile with no guid gets one from the package family name{name}, not from {:?}.",
            bundle.app.as_str()
        ));
    }
    Ok(plan)
}

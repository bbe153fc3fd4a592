//! The public API.
//!
//! Its types are plain data, and serialize to what `fragment-cli` prints with `--json`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::color::{Colors, Slot};
use crate::inputs::{Inputs, app_of_copy, read_baseline};
use crate::lint::{self, Severity};
use crate::storage;
use crate::storage::scan::{Reading, Sources, Terminal};
use crate::terminal::{AppName, FragmentFile, Guid, Merged, Profile, Version};

/// A path could not be read, or is not what was asked for.
///
/// The message names the path and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(pub(crate) storage::Error);

/// What fragments are checked and merged against.
///
/// What is left at its default is taken from the `fragment.toml` beside the files, if any.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The app's name, if it is not the folder's.
    pub app: Option<String>,
    /// A user's `settings.json`.
    pub settings: Option<PathBuf>,
    /// A user's `state.json`.
    pub state: Option<PathBuf>,
    /// The version of Terminal.
    pub terminal: Version,
    /// The previous release, for [`check`] to tell what an upgrade breaks.
    pub against: Option<PathBuf>,
}

impl Options {
    fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Inputs, storage::Error> {
        let terminal = if self.terminal == Version::default() {
            Terminal::default()
        } else {
            Terminal::Given(self.terminal)
        };
        let reading = Reading {
            app: self.app.as_deref(),
            terminal,
            takes_stdin: false,
        };
        self.inputs(&Sources::read(paths, reading)?)
    }

    /// The sources, with the user and the earlier release that these options name.
    pub(crate) fn inputs(&self, sources: &Sources) -> Result<Inputs, storage::Error> {
        let mut inputs = Inputs::of(sources);
        inputs.read_user(self.settings.as_deref(), self.state.as_deref())?;
        if let Some(old) = &self.against {
            let first = sources.files.first();
            let projects = first.and_then(|file| sources.project_of(file).1.app.as_ref());
            let app = self.app.as_deref();
            let usual_app = projects
                .map(AppName::as_str)
                .or(app_of_copy(old, &sources.files));
            inputs.previous = Some(read_baseline(old, app, usual_app, sources.version)?);
        }
        Ok(inputs)
    }
}

/// Something that Terminal drops, ignores or garbles, or a piece of advice.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Problem {
    /// The fragment file.
    #[serde(serialize_with = "lossy")]
    pub file: PathBuf,
    /// From 1.
    pub line: usize,
    /// From 1, in characters.
    pub column: usize,
    /// The rule's stable name, such as `unknown-key`.
    pub code: &'static str,
    /// How much it costs.
    pub severity: Severity,
    /// What Terminal will do, and what to change. The wording may improve between releases.
    pub message: String,
}

fn lossy<S: serde::Serializer>(path: &Path, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(&path.display())
}

impl Problem {
    pub(crate) fn of(problem: &lint::Problem, files: &[FragmentFile]) -> Self {
        let file = &files[problem.file];
        let position = file.fragment.json.position(problem.span.start());
        Self {
            file: file.path.clone(),
            line: position.line,
            column: position.column,
            code: problem.code,
            severity: problem.severity,
            message: problem.message.clone(),
        }
    }
}

/// Lists the problems of fragment files, app folders or roots: at most 100 of one code for a file.
///
/// # Errors
/// If a path cannot be read, or the settings are not JSON. A faulty fragment is no error.
pub fn check(paths: &[impl AsRef<Path>], options: &Options) -> Result<Vec<Problem>, Error> {
    let inputs = options.read(paths).map_err(Error)?;
    let findings = inputs.check();
    let public = |problem| Problem::of(problem, &inputs.files);
    Ok(findings.shown().map(public).collect())
}

/// What Terminal holds once it has loaded the fragments.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Merge {
    /// In Terminal's order, the built-in ones included.
    pub profiles: Vec<MergedProfile>,
    /// The built-in ones included.
    pub schemes: Vec<MergedScheme>,
    /// The fragments' top-level actions. A group is one.
    pub actions: Vec<MergedAction>,
}

/// A profile with all its layers applied.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MergedProfile {
    /// Its identity.
    pub guid: Guid,
    /// The name in the menu.
    pub name: String,
    /// `visible`, `hidden`, `deleted` or `orphaned`.
    pub status: &'static str,
    /// What some layer sets, under dotted keys such as `font.size`.
    pub settings: BTreeMap<String, MergedSetting>,
}

/// A setting's winning value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MergedSetting {
    /// The value as Terminal holds it.
    pub value: serde_json::Value,
    /// `user`, `userDefaults`, `update`, `builtIn`, `generated` or `fragment`.
    pub layer: &'static str,
    /// The app or generator that supplies that layer.
    pub source: Option<String>,
}

/// The scheme that holds a name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MergedScheme {
    /// The name that profiles use.
    pub name: String,
    /// `user`, `fragment` or `builtIn`.
    pub layer: &'static str,
    /// All twenty as `#RRGGBB`, under Terminal's keys.
    pub colors: BTreeMap<&'static str, String>,
}

/// An entry that a fragment adds to the command palette.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct MergedAction {
    /// What users bind keys to.
    pub id: Option<String>,
    /// As written. Without one, Terminal makes one up.
    pub name: Option<String>,
    /// The app.
    pub source: String,
}

fn by_key(colors: &Colors) -> BTreeMap<&'static str, String> {
    Slot::all()
        .map(|slot| (slot.key(), colors[slot].to_string()))
        .collect()
}

impl MergedProfile {
    fn of(profile: &Profile) -> Self {
        let mut settings = BTreeMap::new();
        for (setting, focus, value, placed) in profile.winners() {
            let source = if placed.origin.is_users() {
                None
            } else {
                placed.source.as_deref().map(String::from)
            };
            let winner = MergedSetting {
                value: value.to_json(),
                layer: placed.origin.keyword(),
                source,
            };
            settings.insert(focus.key_of(setting), winner);
        }
        Self {
            guid: profile.guid,
            name: profile.name().into(),
            status: profile.status.keyword(),
            settings,
        }
    }
}

impl Merge {
    pub(crate) fn of(merged: &Merged, files: &[FragmentFile]) -> Self {
        let mut merge = Self {
            profiles: merged.profiles.iter().map(MergedProfile::of).collect(),
            schemes: Vec::new(),
            actions: Vec::new(),
        };
        for held in &merged.schemes {
            merge.schemes.push(MergedScheme {
                name: held.scheme.name.clone(),
                layer: held.origin.keyword(),
                colors: by_key(&held.scheme.colors),
            });
        }
        for item in &merged.actions {
            let Some(fragment) = files[item.file].as_loaded() else {
                continue;
            };
            let action = &fragment.actions[item.index];
            merge.actions.push(MergedAction {
                id: action.id.clone(),
                name: action.name.clone(),
                source: fragment.source.to_string(),
            });
        }
        merge
    }
}

/// Merges fragment files, app folders or roots, in this order, over a user's settings.
///
/// # Errors
/// If a path cannot be read, or the settings are not JSON. What Terminal would drop is left out.
pub fn merge(paths: &[impl AsRef<Path>], options: &Options) -> Result<Merge, Error> {
    let inputs = options.read(paths).map_err(Error)?;
    Ok(Merge::of(&inputs.merge(), &inputs.files))
}

/// A scheme from another terminal's file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ImportedScheme {
    /// From inside the file, or else the file's own.
    pub name: String,
    /// All twenty as `#RRGGBB`, under Terminal's keys.
    pub colors: BTreeMap<&'static str, String>,
    /// Whatever had to be derived or converted.
    pub notes: Vec<String>,
}

/// Reads the schemes in a file. Its format is found from its content.
///
/// # Errors
/// If the file cannot be read or holds no scheme.
pub fn import_schemes(file: impl AsRef<Path>) -> Result<Vec<ImportedScheme>, Error> {
    let mut schemes = Vec::new();
    for imported in storage::import::from_file(file.as_ref()).map_err(Error)? {
        schemes.push(ImportedScheme {
            colors: by_key(&imported.scheme.colors),
            name: imported.scheme.name,
            notes: imported.notes,
        });
    }
    Ok(schemes)
}

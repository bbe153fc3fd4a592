//! The public API. Its types are plain data, and serialize to what `fragment-cli` prints with `--json`.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::color::{Colors, Slot};
use crate::lint::{self, Severity};
use crate::terminal::{FragmentFile, Guid, Merged, Version};
use crate::workspace::{self, Inputs};

/// A path could not be read, or is not what was asked for. The message names the path and the cause.
#[derive(Debug, thiserror::Error)]
#[error(transparent)]
pub struct Error(pub(crate) workspace::Error);

/// What fragments are checked and merged against.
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
    pub(crate) fn read(&self, paths: &[impl AsRef<Path>]) -> Result<Inputs, workspace::Error> {
        let mut inputs = Inputs::of(paths, self.app.as_deref(), self.terminal)?;
        inputs.read_user(self.settings.as_deref(), self.state.as_deref())?;
        inputs.previous = self
            .against
            .as_ref()
            .map(|old| Inputs::of(&[old], self.app.as_deref(), self.terminal))
            .transpose()?
            .map(|old| old.files);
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
        let (file, &lint::Problem { code, severity, .. }) = (&files[problem.file], problem);
        let position = file.fragment.json.position(problem.span.start());
        Self {
            file: file.path.clone(),
            line: position.line,
            column: position.column,
            code,
            severity,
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
    Ok(inputs
        .check()
        .shown()
        .map(|problem| Problem::of(problem, &inputs.files))
        .collect())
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

impl Merge {
    pub(crate) fn of(merged: &Merged, files: &[FragmentFile]) -> Self {
        let profiles = merged.profiles.iter().map(|profile| {
            let settings = profile.winners().map(|(setting, focus, value, placed)| {
                let source = placed
                    .source
                    .as_deref()
                    .filter(|_| !placed.origin.is_users())
                    .map(String::from);
                (
                    focus.key_of(setting),
                    MergedSetting {
                        value: value.to_json(),
                        layer: placed.origin.keyword(),
                        source,
                    },
                )
            });
            MergedProfile {
                guid: profile.guid,
                name: profile.name().into(),
                status: profile.status.keyword(),
                settings: settings.collect(),
            }
        });
        let schemes = merged.schemes.iter().map(|it| MergedScheme {
            name: it.scheme.name.clone(),
            layer: it.origin.keyword(),
            colors: by_key(&it.scheme.colors),
        });
        let actions = merged.actions.iter().filter_map(|item| {
            let fragment = files[item.file].as_loaded()?;
            let action = &fragment.actions[item.index];
            Some(MergedAction {
                id: action.id.clone(),
                name: action.name.clone(),
                source: fragment.source.to_string(),
            })
        });
        Self {
            profiles: profiles.collect(),
            schemes: schemes.collect(),
            actions: actions.collect(),
        }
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
    let imported = workspace::import::from_file(file.as_ref()).map_err(Error)?;
    Ok(imported
        .into_iter()
        .map(|it| ImportedScheme {
            colors: by_key(&it.scheme.colors),
            name: it.scheme.name,
            notes: it.notes,
        })
        .collect())
}

//! The user whom a fragment is merged for.

use std::path::{Path, PathBuf};

use super::disk::{self, Error, MAX_TEXT_BYTES};
use super::places::{Installation, Places, Scope};
use super::scan;
use crate::json::{Encoding, FaultKind, Json, Kind, decode, string};
use crate::lint::describe_fault;
use crate::terminal::{FragmentFile, SettingsError, User, Version};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sample {
    FreshInstall,
    PowerUser,
    ClashingScheme,
}

impl Sample {
    pub const ALL: [Self; 3] = [Self::FreshInstall, Self::PowerUser, Self::ClashingScheme];

    pub fn label(self) -> &'static str {
        match self {
            Self::FreshInstall => "Sample: fresh install",
            Self::PowerUser => "Sample: power user",
            Self::ClashingScheme => "Sample: clashing scheme",
        }
    }
}

pub struct Audience {
    pub label: String,
    /// Its clashes count as problems. A sample's are only shown in the preview.
    pub is_real: bool,
    pub settings: Json,
    pub user: User,
    /// The other fragments on the user's PC: the per-user root's, then the all-users root's.
    pub neighbors: Vec<(Scope, FragmentFile)>,
    encoding: Encoding,
    damaged: bool,
    state: Option<Json>,
}

impl Audience {
    /// The clashing sample has a scheme of its own called `scheme_name`.
    pub fn sample(sample: Sample, scheme_name: &str, version: Version) -> Self {
        let text = match sample {
            Sample::FreshInstall => include_str!("../../assets/users/fresh-install.json").into(),
            Sample::PowerUser => include_str!("../../assets/users/power-user.json").into(),
            Sample::ClashingScheme => include_str!("../../assets/users/clashing-scheme.json")
                .replace("\"Your scheme\"", &string::quote(scheme_name)),
        };
        Self::new(
            sample.label().into(),
            false,
            Json::read(text),
            None,
            version,
        )
    }

    pub fn from_files(
        settings: Option<&Path>,
        state: Option<&Path>,
        version: Version,
    ) -> Result<Self, Error> {
        let read = |path: &Path| disk::read(path, MAX_TEXT_BYTES).map(|bytes| decode(&bytes));
        let decoded = settings.map(read).transpose()?.unwrap_or_default();
        let state = state.map(|path| -> Result<_, Error> {
            let json = Json::read(read(path)?.text);
            syntax_error(&json).map_or(Ok(json), |error| Err(Error::unusable(path, error)))
        });
        let label = settings.map(disk::name_of).unwrap_or_default();
        Ok(Self {
            encoding: decoded.encoding,
            damaged: decoded.damaged,
            ..Self::new(
                label,
                true,
                Json::read(decoded.text),
                state.transpose()?,
                version,
            )
        })
    }

    /// A settings file, with the `state.json` beside it if there is a sound one.
    pub fn from_settings(settings: &Path, version: Version) -> Result<Self, Error> {
        let state: PathBuf = settings.with_file_name("state.json");
        Self::from_files(Some(settings), Some(&state), version)
            .or_else(|_| Self::from_files(Some(settings), None, version))
    }

    pub fn on_this_pc(
        installation: &Installation,
        places: &Places,
        version: Version,
    ) -> Result<Self, Error> {
        let in_root = |scope| {
            let files = places
                .root(scope)
                .and_then(|root| scan::scan(&root, None, version).ok())
                .map(|found| found.files);
            files.into_iter().flatten().map(move |file| (scope, file))
        };
        let neighbors = Scope::BOTH.into_iter().flat_map(in_root).collect();
        Ok(Self {
            label: format!("This PC: {}", installation.name),
            neighbors,
            ..Self::from_settings(&installation.settings, version)?
        })
    }

    fn new(
        label: String,
        is_real: bool,
        settings: Json,
        state: Option<Json>,
        version: Version,
    ) -> Self {
        let mut audience = Self {
            label,
            is_real,
            settings,
            user: User::default(),
            neighbors: Vec::new(),
            encoding: Encoding::Utf8,
            damaged: false,
            state,
        };
        audience.read_for(version);
        audience
    }

    pub(super) fn read_for(&mut self, version: Version) {
        let user = User::read(&self.settings, version);
        self.user = self.state.iter().fold(user, User::with_state);
        for (_, file) in self
            .neighbors
            .iter_mut()
            .filter(|(_, file)| file.fragment.version != version)
        {
            file.fragment = file
                .fragment
                .reloaded(&file.fragment.source, version)
                .into();
        }
    }

    /// Why Terminal could not read the settings at all.
    pub fn syntax_error(&self) -> Option<SettingsError> {
        syntax_error(&self.settings)
    }

    /// What else Terminal would make differently of the settings than we did.
    pub fn notes(&self) -> Vec<String> {
        let encoding = (!self.encoding.is_utf8()).then(|| {
            let effect = if self.encoding.is_wide() {
                "could not read it"
            } else {
                "would garble its non-ASCII text"
            };
            format!(
                "the file is {}, so Terminal {effect}; it was read as meant",
                self.encoding
            )
        });
        let wrong = self.user.wrong_values.iter().map(|error| {
            format!("{error}, so Terminal would refuse these settings; the value was left out")
        });
        let damage = self.damaged.then(|| {
            format!(
                "the file has bytes that mean nothing in {}; they were read as \u{FFFD}",
                self.encoding
            )
        });
        encoding
            .into_iter()
            .chain(damage)
            .chain(wrong.take(10))
            .collect()
    }
}

fn syntax_error(json: &Json) -> Option<SettingsError> {
    // Terminal starts afresh from an empty file.
    match json
        .faults()
        .iter()
        .find(|fault| fault.kind != FaultKind::NoValue)
    {
        Some(&fault) => Some(SettingsError {
            line: json.line(fault.span.start()),
            cause: describe_fault(json, fault),
        }),
        None => json
            .root()
            .filter(|root| !root.is(Kind::Object))
            .map(|root| SettingsError {
                line: json.line(root.span().start()),
                cause: format!("it holds {}, not an object", root.kind().described()),
            }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terminal_would_accept_every_sample() {
        for (sample, version) in Sample::ALL
            .into_iter()
            .zip([Version::V1_21, Version::default()].into_iter().cycle())
        {
            let audience = Audience::sample(sample, "Night \"1\"", version);
            assert_eq!(
                (audience.syntax_error(), audience.notes()),
                (None, Vec::new())
            );
            assert!(audience.user.entries.len() >= 2);
        }
    }
}

//! The user whom a fragment is merged for.

use std::ops::Range;
use std::sync::Arc;

use crate::json::{Decoded, Encoding, FaultKind, Json, Kind, string};
use crate::lint::describe_fault;
use crate::terminal::{Fragment, FragmentFile, SettingsError, User, Version, inbox};

/// More wrong values than this in one settings file are not worth listing.
const MOST_WRONG_VALUES: usize = 10;

/// A made-up user.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sample {
    FreshInstall,
    /// A fresh install with Ubuntu, whose profile comes from WSL's own fragment.
    ModernWsl,
    PowerUser,
    ClashingScheme,
}

impl Sample {
    pub const ALL: [Self; 4] = [
        Self::FreshInstall,
        Self::PowerUser,
        Self::ClashingScheme,
        Self::ModernWsl,
    ];

    pub fn label(self) -> &'static str {
        match self {
            Self::FreshInstall => "Sample: fresh install",
            Self::ModernWsl => "Sample: modern WSL",
            Self::PowerUser => "Sample: power user",
            Self::ClashingScheme => "Sample: clashing scheme",
        }
    }
}

/// All that Terminal finds on one user's PC: their settings, its state, and other apps' fragments.
#[derive(Clone)]
pub struct UserPc {
    pub label: String,
    /// A real user's clashes count as problems. A sample's are only shown in the preview.
    pub is_real: bool,
    pub settings: Arc<Json>,
    /// What Terminal makes of the settings and the state.
    pub user: User,
    /// The fragments in this user's root.
    pub user_fragments: Vec<FragmentFile>,
    /// The fragments in the root for all users, which Terminal loads after those.
    pub machine_fragments: Vec<FragmentFile>,
    /// The two lists hold all that is in the roots. A package's fragment lies elsewhere.
    pub has_whole_roots: bool,
    /// One sentence for each file or folder that was left out, with the cause.
    pub left_out: Vec<String>,
    encoding: Encoding,
    damaged: bool,
    state: Option<Arc<Json>>,
    is_state_used: bool,
}

impl UserPc {
    /// A real user, with no other fragments so far.
    pub fn new(label: String, settings: Decoded, state: Option<Json>, version: Version) -> Self {
        let mut pc = Self {
            label,
            is_real: true,
            settings: Arc::new(Json::read_as(version.dialect(), settings.text)),
            user: User::default(),
            user_fragments: Vec::new(),
            machine_fragments: Vec::new(),
            has_whole_roots: false,
            left_out: Vec::new(),
            encoding: settings.encoding,
            damaged: settings.damaged,
            state: state.map(Arc::new),
            is_state_used: true,
        };
        pc.read_settings(version);
        pc
    }

    /// The clashing sample has a scheme of its own called `scheme_name`.
    pub fn sample(sample: Sample, scheme_name: &str, version: Version) -> Self {
        let text = match sample {
            Sample::FreshInstall => include_str!("../../assets/users/fresh-install.json").into(),
            Sample::ModernWsl => include_str!("../../assets/users/modern-wsl.json").into(),
            Sample::PowerUser => include_str!("../../assets/users/power-user.json").into(),
            Sample::ClashingScheme => include_str!("../../assets/users/clashing-scheme.json")
                .replace("\"Your scheme\"", &string::quote(scheme_name)),
        };
        let mut user_fragments = Vec::new();
        if sample == Sample::ModernWsl {
            let text = include_str!("../../assets/users/modern-wsl.fragment.json");
            let fragment = Fragment::load(text.into(), inbox::MODERN_WSL, version);
            user_fragments.push(FragmentFile::new("Ubuntu.json".into(), fragment));
        }
        Self {
            is_real: false,
            user_fragments,
            ..Self::new(sample.label().into(), text.as_str().into(), None, version)
        }
    }

    /// The same PC with other settings, to ask "what if".
    pub fn with_settings(&self, text: String, version: Version) -> Self {
        let mut pc = self.clone();
        pc.settings = Arc::new(Json::read_as(version.dialect(), text));
        pc.read_settings(version);
        pc
    }

    /// Whether the `state.json` beside the settings counts, if there is one.
    pub fn is_state_used(&self) -> Option<bool> {
        self.state.as_ref().map(|_| self.is_state_used)
    }

    /// The same PC with or without its `state.json`.
    pub fn using_state(&self, is_used: bool, version: Version) -> Self {
        let mut pc = self.clone();
        pc.is_state_used = is_used;
        pc.read_settings(version);
        pc
    }

    /// Why Terminal could not read the settings at all.
    pub fn syntax_error(&self) -> Option<SettingsError> {
        syntax_error(&self.settings)
    }

    /// Where Terminal would make something else of this PC than we did.
    pub fn notes(&self) -> Vec<String> {
        let encoding = self.encoding;
        let mut notes = Vec::new();
        if !encoding.is_utf8() {
            let effect = if encoding.is_wide() {
                "could not read it"
            } else {
                "would garble its non-ASCII text"
            };
            notes.push(format!(
                "the file is {encoding}, so Terminal {effect}; it was read as meant"
            ));
        }
        if self.damaged {
            notes.push(format!(
                "the file has bytes that mean nothing in {encoding}; they were read as \u{FFFD}"
            ));
        }
        for error in self.user.wrong_values.iter().take(MOST_WRONG_VALUES) {
            notes.push(format!(
                "{error}, so Terminal would refuse these settings; the value was left out"
            ));
        }
        notes.extend(self.left_out.iter().cloned());
        notes
    }

    /// Reads the settings again, from their text, as another version of Terminal does.
    pub(super) fn set_version(&mut self, version: Version) {
        self.settings = Arc::new(Json::read_as(version.dialect(), self.settings.text()));
        self.read_settings(version);
    }

    fn read_settings(&mut self, version: Version) {
        let user = User::read(&self.settings, version);
        self.user = match &self.state {
            Some(state) if self.is_state_used => user.with_state(state),
            _ => user,
        };
    }

    /// The user, for whom every app counts as installed that is not known to be absent.
    /// `is_judged` tells the names that the author's app has and has had.
    pub(super) fn user_among_other_apps(&self, is_judged: impl Fn(&str) -> bool) -> User {
        let mut user = self.user.clone();
        user.assume_installed(|source| {
            is_judged(source) || self.has_whole_roots && !is_family_name(source)
        });
        user
    }

    pub(super) fn fragments_mut(&mut self) -> impl Iterator<Item = &mut FragmentFile> {
        self.user_fragments
            .iter_mut()
            .chain(&mut self.machine_fragments)
    }

    /// All the fragments in the order of loading, with `own` installed for this user as `app` in
    /// place of any copy that is installed, and where `own` is among them.
    pub(super) fn with_installed(
        &self,
        app: &str,
        own: &[FragmentFile],
    ) -> (Vec<FragmentFile>, Range<usize>) {
        let app = app.to_uppercase();
        let folder_of = |file: &FragmentFile| file.fragment.source.to_uppercase();
        let earlier = self
            .user_fragments
            .iter()
            .filter(|file| folder_of(file) < app);
        let later = self
            .user_fragments
            .iter()
            .filter(|file| folder_of(file) > app);
        let for_all = self
            .machine_fragments
            .iter()
            .filter(|file| folder_of(file) != app);

        let mut files: Vec<_> = earlier.cloned().collect();
        let range = files.len()..files.len() + own.len();
        files.extend(own.iter().chain(later).chain(for_all).cloned());
        (files, range)
    }
}

/// Whether `source` ends in a publisher's id, as a package's family name does.
fn is_family_name(source: &str) -> bool {
    const ID_LENGTH: usize = 13;
    source
        .rsplit_once('_')
        .is_some_and(|(_, id)| id.len() == ID_LENGTH)
}

/// Why Terminal could not read this `settings.json` or `state.json` at all.
pub fn syntax_error(json: &Json) -> Option<SettingsError> {
    // Terminal starts afresh from an empty file.
    let fault = json
        .faults()
        .iter()
        .find(|fault| fault.kind != FaultKind::NoValue);
    if let Some(&fault) = fault {
        return Some(SettingsError {
            line: json.line(fault.span.start()),
            cause: describe_fault(json, fault),
        });
    }
    let root = json.root()?;
    if root.is(Kind::Object) {
        return None;
    }
    Some(SettingsError {
        line: json.line(root.span().start()),
        cause: format!("it holds {}, not an object", root.kind().described()),
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn terminal_would_accept_every_sample() {
        for sample in Sample::ALL {
            for version in [Version::V1_21, Version::default()] {
                let pc = UserPc::sample(sample, "Night \"1\"", version);
                assert_eq!(pc.syntax_error(), None);
                assert_eq!(pc.notes(), Vec::<String>::new());
                assert!(pc.user.entries.len() >= 2);
            }
        }
    }

    #[test]
    fn the_state_can_be_left_out_and_taken_back() {
        let version = Version::default();
        let state = r#"{"generatedProfiles": ["{0caa0dad-35be-5f56-a8ff-afceeeaa6101}"]}"#;
        let pc = UserPc::new(String::new(), "{}".into(), Some(Json::read(state)), version);
        let without = pc.using_state(false, version);
        assert!(without.user.seen.is_empty());
        assert_eq!(without.using_state(true, version).user.seen.len(), 1);
    }
}

//! The part of a user's `settings.json` and `state.json` that fragments meet.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::catalog;
use super::guid::Guid;
use super::layer::Layer;
use super::load::{Action, Cause, Ledger, Loss, users_actions};
use super::menu::MenuEntry;
use super::palette::PaletteLine;
use super::setting::Setting;
use super::value::Value;
use super::version::Version;
use crate::color::Scheme;
use crate::json::{Json, Kind, Node};

/// From this version `profiles.defaults` cannot give every profile a name or a command line
/// (`SettingsLoader::_parse` in CascadiaSettingsSerialization.cpp).
const DEFAULTS_RESTRICTED_SINCE: Version = Version::V1_24;

/// A global setting that has since become a profile's.
struct FormerGlobal {
    key: &'static str,
    /// The value that is carried over. The other one is the default anyway.
    value: bool,
    setting: &'static Setting,
}

/// `SettingsLoader::FixupUserSettings` in CascadiaSettingsSerialization.cpp moves these into
/// `profiles.defaults`.
static FORMER_GLOBALS: [FormerGlobal; 2] = [
    FormerGlobal {
        key: "compatibility.reloadEnvironmentVariables",
        value: false,
        setting: &catalog::RELOAD_ENVIRONMENT,
    },
    FormerGlobal {
        key: "experimental.input.forceVT",
        value: true,
        setting: &catalog::FORCE_VT,
    },
];

/// Why Terminal would refuse a user's file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct SettingsError {
    pub line: usize,
    pub cause: String,
}

/// An item of `profiles` in the user's settings.
#[derive(Clone, Debug)]
pub struct UserProfile {
    /// As written, or else derived from the name and the source.
    pub guid: Guid,
    /// The app or generator that the profile is said to come from.
    pub source: Option<Arc<str>>,
    pub layer: Arc<Layer>,
}

/// Someone who installs a fragment, as far as their files decide what becomes of it.
///
/// This is one side of a [merge](super::merge()), and the fragments are the other. The user's
/// profiles and defaults lie above every fragment's layers, their schemes compete for names, and
/// they can turn a whole source off. The default is a user with empty settings.
///
/// It is read for one version of Terminal, and never written back. Terminal refuses the whole of
/// `settings.json` for one wrong value. Here such a value is only left out and listed, so that the
/// rest can still be previewed.
#[derive(Clone, Debug, Default)]
pub struct User {
    /// `profiles.defaults`.
    pub defaults: Arc<Layer>,
    /// The user's profiles in the order of their menu, each GUID once.
    pub entries: Vec<UserProfile>,
    pub schemes: Vec<Arc<Scheme>>,
    /// They compete with the fragments' for ids and names.
    pub actions: Vec<Action>,
    /// How each of the actions with an id is listed.
    pub lines_by_id: HashMap<String, PaletteLine>,
    /// `newTabMenu`. Without one, the menu lists all profiles.
    pub menu: Vec<MenuEntry>,
    /// `disabledProfileSources`.
    pub disabled_sources: HashSet<String>,
    /// The apps whose fragments count as installed, though they are not among those merged.
    pub assumed_sources: HashSet<Arc<str>>,
    /// `defaultProfile`, which is a GUID or a name.
    pub default_profile: Option<String>,
    /// `generatedProfiles` in `state.json`: every profile that Terminal has ever added for them.
    pub seen: HashSet<Guid>,
    /// Values that Terminal would refuse. They are left out.
    pub wrong_values: Vec<SettingsError>,
}

impl User {
    /// Reads as much of `settings.json` as can be read. [`Json::faults`] tells whether Terminal
    /// could. This follows `SettingsLoader::_parse` in CascadiaSettingsSerialization.cpp.
    pub fn read(json: &Json, version: Version) -> Self {
        let Some(root) = json.root() else {
            return Self::default();
        };
        let mut ledger = Ledger::new(version);
        let entries = read_profiles(root, &mut ledger);
        let schemes = read_schemes(root, &mut ledger);
        let defaults = read_defaults(root, &mut ledger);
        let actions = users_actions(root, version);
        let wrong_values = ledger
            .losses
            .iter()
            .filter_map(|loss| wrong_value(json, loss, version));
        Self {
            defaults: Arc::new(defaults),
            entries,
            schemes,
            lines_by_id: lines_by_id(json, &actions, version),
            actions,
            menu: MenuEntry::read_all(root.get("newTabMenu"), version),
            disabled_sources: strings_under(root, "disabledProfileSources").collect(),
            assumed_sources: HashSet::new(),
            // Files from 2019 keep it in a `globals` block, which Terminal no longer reads.
            default_profile: root.get_str("defaultProfile").map(String::from),
            seen: HashSet::new(),
            wrong_values: wrong_values.collect(),
        }
    }

    /// The same user with this `state.json`.
    pub fn with_state(self, state: &Json) -> Self {
        let mut seen = HashSet::new();
        if let Some(root) = state.root() {
            let listed = strings_under(root, "generatedProfiles");
            seen.extend(listed.filter_map(|text| text.parse::<Guid>().ok()));
        }
        Self { seen, ..self }
    }

    /// Takes the apps that the user's profiles come from as installed, unless all that is installed
    /// of one `is_known`. Settings alone do not say whether another app's fragment is there.
    pub fn assume_installed(&mut self, is_known: impl Fn(&str) -> bool) {
        let sources = self.entries.iter().filter_map(|entry| entry.source.clone());
        let assumed = sources.filter(|source| !is_known(source) && !self.has_disabled(source));
        self.assumed_sources = assumed.collect();
    }

    pub fn has_disabled(&self, source: &str) -> bool {
        self.disabled_sources.contains(source)
    }
}

fn lines_by_id(json: &Json, actions: &[Action], version: Version) -> HashMap<String, PaletteLine> {
    let mut lines = HashMap::new();
    for action in actions {
        if let Some(id) = action.stored_id() {
            let line = PaletteLine::of(action, json.node(action.node), version);
            lines.insert(id.into(), line);
        }
    }
    lines
}

/// The strings in the list under `key`. One string alone counts as a list of one.
fn strings_under(object: Node<'_>, key: &str) -> impl Iterator<Item = String> {
    let value = object.get(key);
    let items = value.into_iter().flat_map(Node::children);
    let candidates = value.into_iter().chain(items);
    candidates.filter_map(Node::as_str).map(String::from)
}

/// Of two profiles with one GUID the first is kept (`SettingsLoader::_appendProfile` in
/// CascadiaSettingsSerialization.cpp).
fn read_profiles(root: Node<'_>, ledger: &mut Ledger) -> Vec<UserProfile> {
    let mut profiles = Vec::new();
    let mut guids = HashSet::new();
    for item in ledger.profile_items(root) {
        if let Some(profile) = read_profile(item, ledger)
            && guids.insert(profile.guid)
        {
            profiles.push(profile);
        }
    }
    profiles
}

/// `None` for a profile that has neither a GUID nor a name to derive one from.
fn read_profile(item: Node<'_>, ledger: &mut Ledger) -> Option<UserProfile> {
    let layer = ledger.layer(item);
    let source = item.get_str("source").filter(|source| !source.is_empty());
    let written = layer.value(&catalog::GUID).and_then(Value::as_guid);
    let guid = match (written, &source) {
        (Some(guid), _) => guid,
        (None, Some(source)) => Guid::for_fragment(source, layer.text(&catalog::NAME)?),
        (None, None) => Guid::for_user(layer.text(&catalog::NAME)?),
    };
    Some(UserProfile {
        guid,
        source: source.map(Arc::from),
        layer: Arc::new(layer),
    })
}

fn read_schemes(root: Node<'_>, ledger: &mut Ledger) -> Vec<Arc<Scheme>> {
    let entries = ledger.schemes(root).into_iter();
    entries
        .filter(|entry| !entry.is_dropped)
        .map(|entry| entry.scheme)
        .collect()
}

fn read_defaults(root: Node<'_>, ledger: &mut Ledger) -> Layer {
    let mut layer = match root.get_path(&["profiles", "defaults"]) {
        Some(defaults) if defaults.is(Kind::Object) => ledger.layer(defaults),
        _ => Layer::default(),
    };
    layer.clear(&catalog::GUID);
    if ledger.version >= DEFAULTS_RESTRICTED_SINCE {
        layer.clear(&catalog::NAME);
        layer.clear(&catalog::COMMANDLINE);
    }
    for global in &FORMER_GLOBALS {
        let written = root.get(global.key).and_then(Node::as_bool);
        if written == Some(global.value) && global.setting.exists_in(ledger.version) {
            layer.set(global.setting, Value::Bool(global.value));
        }
    }
    layer
}

/// The error for `loss`, if its cause is a refused value.
fn wrong_value(json: &Json, loss: &Loss, version: Version) -> Option<SettingsError> {
    let node = json.node(loss.node);
    let cause = match loss.cause {
        Cause::WrongType(value_type) => {
            format!("{} must be {}", node.key(), value_type.described(version))
        }
        Cause::TooNew(needs) => format!("{} needs Terminal {needs}", node.source()),
        _ => return None,
    };
    Some(SettingsError {
        line: json.line(node.span().start()),
        cause,
    })
}

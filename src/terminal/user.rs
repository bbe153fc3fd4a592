//! The part of a user's `settings.json` and `state.json` that fragments meet.

use std::collections::HashSet;
use std::sync::Arc;

use super::catalog;
use super::guid::Guid;
use super::layer::Layer;
use super::load::{Cause, Ledger};
use super::value::Value;
use super::version::Version;
use crate::color::Scheme;
use crate::json::{Json, Kind, Node};

/// Why Terminal would refuse a user's file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {line}: {cause}")]
pub struct SettingsError {
    pub line: usize,
    pub cause: String,
}

#[derive(Clone, Debug)]
pub struct Entry {
    pub guid: Guid,
    pub source: Option<Arc<str>>,
    pub layer: Arc<Layer>,
}

#[derive(Clone, Debug, Default)]
pub struct User {
    pub defaults: Arc<Layer>,
    pub entries: Vec<Entry>,
    pub schemes: Vec<Scheme>,
    pub disabled_sources: HashSet<String>,
    pub default_profile: Option<String>,
    /// `state.json`'s `generatedProfiles`: every profile that Terminal has ever added for this user.
    pub seen: HashSet<Guid>,
    /// Values that Terminal would refuse. They are left out.
    pub wrong_values: Vec<SettingsError>,
}

impl User {
    /// Reads as much as can be read. [`Json::faults`] tells whether Terminal could.
    pub fn read(json: &Json, version: Version) -> Self {
        let Some(root) = json.root() else {
            return Self::default();
        };
        let mut ledger = Ledger::new(version);
        let mut guids = HashSet::new();
        let items = ledger.profile_items(root);
        let entries = items
            .filter_map(|item| entry(item, &mut ledger))
            .filter(|entry| guids.insert(entry.guid));
        let entries = entries.collect();
        let schemes = ledger
            .schemes(root)
            .into_iter()
            .filter(|entry| !entry.is_dropped)
            .map(|entry| entry.scheme)
            .collect();
        let defaults = Arc::new(defaults(root, &mut ledger));
        let wrong_values = ledger.losses.iter().filter_map(|loss| {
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
        });
        Self {
            defaults,
            entries,
            schemes,
            disabled_sources: strings(root.get("disabledProfileSources")).collect(),
            // Files from 2019 keep it in a `globals` block, which Terminal no longer reads.
            default_profile: root.get_str("defaultProfile").map(String::from),
            seen: HashSet::new(),
            wrong_values: wrong_values.collect(),
        }
    }

    pub fn with_state(self, state: &Json) -> Self {
        let listed = strings(state.root().and_then(|root| root.get("generatedProfiles")));
        Self {
            seen: listed.filter_map(|guid| guid.parse().ok()).collect(),
            ..self
        }
    }

    pub fn has_disabled(&self, source: &str) -> bool {
        self.disabled_sources.contains(source)
    }
}

/// A list of strings, or one alone.
fn strings(node: Option<Node<'_>>) -> impl Iterator<Item = String> {
    node.into_iter()
        .flat_map(|node| std::iter::once(node).chain(node.children()))
        .filter_map(|item| Some(item.as_str()?.into()))
}

fn entry(item: Node<'_>, ledger: &mut Ledger) -> Option<Entry> {
    let layer = ledger.layer(item);
    let source = item.get_str("source").filter(|source| !source.is_empty());
    let derived = || {
        let name = layer.text(&catalog::NAME)?;
        Some(source.as_ref().map_or_else(
            || Guid::for_user(name),
            |source| Guid::for_fragment(source, name),
        ))
    };
    let guid = layer
        .value(&catalog::GUID)
        .and_then(Value::as_guid)
        .or_else(derived)?;
    Some(Entry {
        guid,
        source: source.map(Arc::from),
        layer: Arc::new(layer),
    })
}

fn defaults(root: Node<'_>, ledger: &mut Ledger) -> Layer {
    let object = root
        .get_path(&["profiles", "defaults"])
        .filter(|defaults| defaults.is(Kind::Object));
    let mut layer = object
        .map(|object| ledger.layer(object))
        .unwrap_or_default();
    layer.clear(&catalog::GUID);
    if ledger.version >= Version::V1_24 {
        layer.clear(&catalog::NAME);
        layer.clear(&catalog::COMMANDLINE);
    }
    let former_globals = [
        (
            "compatibility.reloadEnvironmentVariables",
            false,
            &catalog::RELOAD_ENVIRONMENT,
        ),
        ("experimental.input.forceVT", true, &catalog::FORCE_VT),
    ];
    for (key, value, setting) in former_globals {
        if root.get(key).and_then(Node::as_bool) == Some(value) && setting.exists_in(ledger.version)
        {
            layer.set(setting, Value::Bool(value));
        }
    }
    layer
}

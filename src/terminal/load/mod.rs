//! Reads a fragment as Terminal does, and keeps account of everything that Terminal drops or passes over.
//!
//! What is dropped stays in the result, marked, so that the window can still show it.

mod action;
mod items;
mod ledger;
mod scheme;
mod stub;

use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

pub use action::Action;
pub use ledger::{Cause, Dropped, List, Loss, Parent, Unread};
pub use scheme::SchemeEntry;
pub use stub::Stub;

pub(super) use self::ledger::Ledger;
use super::media::MediaUse;
use super::setting::Setting;
use super::value::ValueType;
use super::version::Version;
use crate::json::{Decoded, Encoding, Json, Kind, Node, NodeId};

/// A fragment and where it lies.
#[derive(Clone, Debug)]
pub struct FragmentFile {
    pub path: PathBuf,
    pub fragment: Arc<Fragment>,
    pub misplacement: Option<Misplacement>,
}

/// Why Terminal never opens a file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Misplacement {
    Extension,
    InRoot,
    InSubfolder,
    /// It is in a package, and this is wrong with the manifest.
    Undeclared(String),
}

impl FragmentFile {
    pub fn new(path: PathBuf, fragment: Fragment) -> Self {
        let misplacement = path
            .extension()
            .is_none_or(|extension| extension != "json")
            .then_some(Misplacement::Extension);
        Self {
            path,
            fragment: Arc::new(fragment),
            misplacement,
        }
    }

    /// The fragment as Terminal reads it, or `None` if Terminal gets nothing from this file.
    pub fn as_loaded(&self) -> Option<&Fragment> {
        self.fragment
            .as_loaded()
            .filter(|_| self.misplacement.is_none())
    }
}

#[derive(Debug)]
pub struct Fragment {
    pub json: Json,
    pub encoding: Encoding,
    /// Some bytes could not be decoded.
    pub damaged: bool,
    /// The app folder's name, or the package family name.
    pub source: Arc<str>,
    pub version: Version,
    pub stubs: Vec<Stub>,
    pub schemes: Vec<SchemeEntry>,
    /// Groups and their members too, in the order of the text.
    pub actions: Vec<Action>,
    pub media: Vec<MediaUse>,
    pub losses: Vec<Loss>,
    pub unread: Vec<Unread>,
    /// For a file in a code page: what Terminal makes of it by reading it as UTF-8.
    garbled: Option<Box<Fragment>>,
    items_by_node: OnceLock<Vec<(NodeId, List, usize)>>,
}

impl Fragment {
    pub fn load(
        Decoded {
            text,
            encoding,
            damaged,
        }: Decoded,
        source: &str,
        version: Version,
    ) -> Self {
        let garbled = encoding
            .misread_as_utf8(&text)
            .map(|text| Box::new(Self::load(text.as_str().into(), source, version)));
        let json = Json::read(text);
        let mut ledger = Ledger::new(version);
        let (mut stubs, mut schemes, mut actions) = Default::default();
        if let Some(root) = json.root() {
            stubs = ledger.stubs(root, source);
            schemes = ledger.schemes(root);
            actions = ledger.actions(root);
            ledger.pass_over(
                root,
                Parent::Root,
                &["profiles", "schemes", "actions", "$schema", "$help"],
            );
        }
        let Ledger {
            media,
            losses,
            unread,
            ..
        } = ledger;
        Self {
            json,
            encoding,
            damaged,
            source: source.into(),
            version,
            stubs,
            schemes,
            actions,
            media,
            losses,
            unread,
            garbled,
            items_by_node: OnceLock::new(),
        }
    }

    /// The same file with another text.
    pub fn with_text(&self, text: String) -> Self {
        Self::load(
            Decoded {
                text,
                encoding: self.encoding,
                damaged: self.damaged,
            },
            &self.source,
            self.version,
        )
    }

    /// The same file in another app folder, or for another version of Terminal.
    pub fn reloaded(&self, source: &str, version: Version) -> Self {
        Self::load(
            Decoded {
                text: self.json.text().into(),
                encoding: self.encoding,
                damaged: self.damaged,
            },
            source,
            version,
        )
    }

    /// The fragment as Terminal reads its bytes, or `None` if Terminal loses the whole file.
    pub fn as_loaded(&self) -> Option<&Self> {
        match &self.garbled {
            Some(garbled) => garbled.as_loaded(),
            None => (!self.encoding.is_wide() && self.is_sound()).then_some(self),
        }
    }

    /// Whether the text would load once it is in UTF-8.
    pub fn is_sound(&self) -> bool {
        self.json.faults().is_empty()
            && self.json.root().is_some_and(|root| root.is(Kind::Object))
            && self.losses.iter().all(|loss| loss.dropped != Dropped::File)
    }

    /// The strings in profiles and actions that name a scheme.
    pub fn scheme_references(&self) -> Vec<Node<'_>> {
        let fields = self
            .stubs
            .iter()
            .flat_map(|stub| &stub.layer.fields)
            .filter(|field| field.setting.value_type == ValueType::SchemeName);
        let arguments = self.actions.iter().filter_map(|action| {
            self.json
                .node(action.node)
                .get_path(&["command", Setting::SCHEME])
        });
        let mut nodes: Vec<_> = fields
            .map(|field| self.json.node(field.node))
            .chain(arguments)
            .collect();
        nodes.dedup();
        nodes.retain(|node| {
            node.as_str()
                .is_some_and(|name| !ledger::has_placeholder(&name))
        });
        nodes
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::terminal::{Focus, Guid, Value, catalog};

    fn load(text: &str) -> Fragment {
        Fragment::load(text.into(), "Acme", Version::default())
    }

    fn dropped(text: &str) -> Vec<bool> {
        load(text)
            .stubs
            .iter()
            .map(|stub| stub.is_dropped)
            .collect()
    }

    #[test]
    fn a_wrong_value_drops_only_its_profile_and_only_if_it_is_the_last_of_its_key() {
        let text = r#"{"profiles": [{"name": "A", "hidden": 1}, {"name": "B", "hidden": 1, "hidden": true}, 5]}"#;
        assert_eq!(dropped(text), [true, false, true]);
    }

    #[test]
    fn a_stub_is_keyed_by_guid_then_name_then_updates() {
        let (a, cmd) = (Guid::for_fragment("Acme", "A"), Guid::for_generated("cmd"));
        let text = format!(
            r#"{{"profiles": [{{"name": "A"}}, {{"guid": "{a}"}}, {{"updates": "{cmd}"}}, {{"updates": "{cmd}", "name": "B"}},
                {{"updates": "{cmd}"}}, {{"name": "C", "updates": null}}, {{"name": "C", "guid": null}}]}}"#
        );
        assert_eq!(
            dropped(&text),
            [false, true, false, false, true, true, false]
        );
    }

    #[test]
    fn older_keys_give_way_and_any_font_object_silences_its_own() {
        let fragment = load(
            r#"{"profiles": [{"name": "A", "acrylicOpacity": 0.57, "fontSize": "bad", "font": null,
            "unfocusedAppearance": {"opacity": 20, "acrylicOpacity": 0.9}}]}"#,
        );
        let stub = &fragment.stubs[0];
        assert!(!stub.is_dropped);
        assert_eq!(
            stub.layer.value(&catalog::OPACITY),
            Some(&Value::Number(57.0))
        );
        assert_eq!(
            stub.layer.value_in(&catalog::OPACITY, Focus::Unfocused),
            Some(&Value::Number(20.0))
        );
    }

    #[test]
    fn a_wrong_argument_loses_the_file_but_inside_a_group_only_that_action() {
        let action = r#"{"id": "x", "command": {"action": "sendInput", "input": 5}}"#;
        assert!(
            load(&format!(r#"{{"actions": [{action}]}}"#))
                .as_loaded()
                .is_none()
        );
        assert!(
            load(&format!(r#"{{"keybindings": [{action}]}}"#))
                .as_loaded()
                .is_none()
        );
        let grouped = load(&format!(
            r#"{{"actions": [{{"name": "G", "commands": [{action}, {{"command": "find"}}]}}]}}"#
        ));
        let dropped: Vec<_> = grouped
            .as_loaded()
            .unwrap()
            .actions
            .iter()
            .map(|action| action.is_dropped)
            .collect();
        assert_eq!(dropped, [false, true, false]);
    }

    #[test]
    fn a_code_page_garbles_the_name_that_the_guid_comes_from() {
        let decoded = crate::json::decode(b"{\"profiles\": [{\"name\": \"Caf\xE9\"}]}");
        let fragment = Fragment::load(decoded, "Acme", Version::default());
        assert_eq!(fragment.stubs[0].name(), Some("Café"));
        assert_eq!(
            fragment.as_loaded().unwrap().stubs[0].guid,
            Some(Guid::for_fragment("Acme", "Caf\u{FFFD}"))
        );
    }
}

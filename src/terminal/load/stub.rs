use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::Arc;

use super::ledger::{Cause, Dropped, Ledger, List, Parent};
use crate::json::{Kind, Node, NodeId};
use crate::terminal::catalog::{self, Key};
use crate::terminal::guid::Guid;
use crate::terminal::layer::{Field, Focus, Layer};
use crate::terminal::setting::Setting;
use crate::terminal::value::{Value, ValueType};

const PROFILE: Dropped = Dropped::Item(List::Profiles);

/// An item of `profiles`: a new profile, or with `updates` a change to one.
#[derive(Clone, Debug)]
pub struct Stub {
    pub node: NodeId,
    pub layer: Arc<Layer>,
    /// As written, or else derived from the name.
    pub guid: Option<Guid>,
    pub updates: Option<Guid>,
    pub is_dropped: bool,
}

impl Stub {
    pub fn name(&self) -> Option<&str> {
        self.layer.text(&catalog::NAME)
    }

    /// The profile that it creates or changes.
    pub fn target(&self) -> Option<Guid> {
        self.updates.or(self.guid)
    }

    /// Whether it has the key `updates`, sound or not.
    pub fn is_update(&self) -> bool {
        self.layer
            .field(&catalog::UPDATES, Focus::Focused)
            .is_some()
    }

    pub fn written_guid(&self) -> Option<Guid> {
        self.layer.value(&catalog::GUID)?.as_guid()
    }
}

impl Ledger {
    pub fn profile_items<'a>(
        &mut self,
        root: Node<'a>,
    ) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let Some(object) = root
            .get("profiles")
            .filter(|profiles| profiles.is(Kind::Object))
        else {
            return self.items(root.get("profiles"), List::Profiles);
        };
        if object.get("list").is_none()
            && ["name", "guid", "updates", "commandline"]
                .iter()
                .any(|key| object.get(key).is_some())
        {
            self.lose(object, Cause::NotAList, PROFILE);
        } else {
            self.pass_over(object, Parent::Profiles, &["list"]);
        }
        self.items(object.get("list"), List::Profiles)
    }

    pub(super) fn stubs(&mut self, root: Node<'_>, source: &str) -> Vec<Stub> {
        let mut keys = HashMap::new();
        let items = self.profile_items(root);
        items
            .filter_map(|item| {
                Some(self.stub(item, source, &mut keys)).filter(|stub| self.keeps(stub.is_dropped))
            })
            .collect()
    }

    fn stub(&mut self, item: Node<'_>, source: &str, keys: &mut HashMap<Guid, NodeId>) -> Stub {
        let earlier_losses = self.loss_count;
        let layer = self.layer(item);
        let written = |setting| layer.value(setting).and_then(Value::as_guid);
        let guid = written(&catalog::GUID)
            .or_else(|| Some(Guid::for_fragment(source, layer.text(&catalog::NAME)?)));
        let updates = written(&catalog::UPDATES).filter(|guid| !guid.is_nil());
        let has_faulty_identity = || {
            let identity = [&catalog::NAME, &catalog::GUID, &catalog::UPDATES];
            !item.is(Kind::Object)
                || layer
                    .fields
                    .iter()
                    .any(|field| field.is_faulty && identity.contains(&field.setting))
        };
        match guid
            .or(updates)
            .filter(|key| !key.is_nil())
            .map(|key| keys.entry(key))
        {
            None if !has_faulty_identity() => self.lose(item, Cause::NoIdentity, PROFILE),
            Some(Entry::Vacant(free)) if self.loss_count == earlier_losses => {
                _ = free.insert(item.id())
            }
            Some(Entry::Occupied(first)) if !has_faulty_identity() => {
                self.lose(item, Cause::Repeats(*first.get()), PROFILE)
            }
            _ => {}
        }
        Stub {
            node: item.id(),
            layer: Arc::new(layer),
            guid,
            updates,
            is_dropped: self.loss_count > earlier_losses,
        }
    }

    /// Reads the settings in a profile object.
    pub fn layer(&mut self, profile: Node<'_>) -> Layer {
        let mut layer = Layer::default();
        if profile.is(Kind::Object) {
            self.settings(profile, Parent::Profile, Focus::Focused, &mut layer);
        } else {
            self.lose(profile, Cause::NotAnObject, PROFILE);
        }
        layer
    }

    fn settings(&mut self, object: Node<'_>, parent: Parent, focus: Focus, layer: &mut Layer) {
        if !matches!(object.kind(), Kind::Object | Kind::Null) {
            return self.lose(object, Cause::NotAnObject, PROFILE);
        }
        let members = object.distinct_members();
        let has_font = members.iter().any(|member| member.key() == Setting::FONT);
        for member in members {
            match (parent, member.key().as_ref()) {
                (Parent::Profile, Setting::FONT) => {
                    self.settings(member, Parent::Font, focus, layer)
                }
                (Parent::Profile, Setting::UNFOCUSED) => {
                    layer.has_unfocused = true;
                    self.settings(member, Parent::Unfocused, Focus::Unfocused, layer);
                }
                (Parent::Profile | Parent::Unfocused, Setting::SCHEME) => {
                    match member.kind() {
                        Kind::Object => self.settings(member, Parent::SchemePair, focus, layer),
                        Kind::String => layer.fields.extend(
                            [&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME].map(|setting| {
                                self.field(
                                    member,
                                    Key {
                                        setting,
                                        is_older: false,
                                    },
                                    focus,
                                )
                            }),
                        ),
                        _ => self.skip(member, parent),
                    }
                }
                // It is overwritten, but read first.
                (Parent::Profile, "source") => {
                    if self.value(member, ValueType::Text, PROFILE).is_some() {
                        self.skip(member, parent);
                    }
                }
                (_, name) => match self.key_in(parent, name, has_font) {
                    Some(key) => layer.fields.push(self.field(member, key, focus)),
                    None => self.skip(member, parent),
                },
            }
        }
    }

    fn key_in(&self, parent: Parent, name: &str, has_font: bool) -> Option<Key> {
        let holder = match parent {
            Parent::Font => Some(Setting::FONT),
            Parent::SchemePair => Some(Setting::SCHEME),
            _ => None,
        };
        catalog::find(holder, name).filter(|&Key { setting, is_older }| {
            let is_read = if is_older {
                !has_font || setting.place().0.is_none()
            } else {
                setting.since <= self.version
            };
            is_read && (parent != Parent::Unfocused || setting.is_appearance)
        })
    }

    fn field(&mut self, member: Node<'_>, Key { setting, is_older }: Key, focus: Focus) -> Field {
        let value_type = if is_older {
            setting.older_type()
        } else {
            setting.value_type
        };
        let read = if setting == &catalog::UPDATES && member.is(Kind::Null) {
            self.lose(member, Cause::WrongType(value_type), PROFILE);
            None
        } else {
            self.value(member, value_type, PROFILE)
        };
        let is_faulty = read.is_none();
        let value = read.flatten().map(|value| match value {
            Value::Number(fraction) if value_type != setting.value_type => {
                Value::Number((fraction * 100.0).round().clamp(0.0, 100.0))
            }
            value => value,
        });
        Field {
            setting,
            focus,
            node: member.id(),
            is_older,
            is_faulty,
            value,
        }
    }
}

//! Which of the fragments' top-level actions are in effect.
//!
//! Each fragment and the user's settings is a layer of Terminal's `ActionMap`. The functions that
//! are named here are in ActionMap.cpp.

use std::collections::HashMap;

use super::Merged;
use crate::terminal::load::{Action, ActionKey};
use crate::terminal::profile::ItemRef;
use crate::terminal::version::Version;

/// The actions of one fragment or of the user.
#[derive(Clone, Copy)]
pub(super) struct ActionLayer<'a> {
    /// The fragment's index among those merged. The user's layer has none.
    pub file: Option<usize>,
    pub actions: &'a [Action],
}

/// An action that holds a name or an id.
#[derive(Clone, Copy)]
struct Holder<'a> {
    /// `None` if it is the user's.
    item: Option<ItemRef>,
    action: &'a Action,
}

type Holders<'a> = HashMap<&'a str, Holder<'a>>;

impl<'a> ActionLayer<'a> {
    fn top_level(self) -> impl Iterator<Item = Holder<'a>> {
        let actions = self.actions.iter().enumerate();
        actions
            .filter(|(_, action)| action.depth == 0)
            .map(move |(index, action)| Holder {
                item: self.file.map(|file| ItemRef { file, index }),
                action,
            })
    }

    /// The plain actions that load.
    fn plain(self) -> impl Iterator<Item = Holder<'a>> {
        self.top_level()
            .filter(|holder| holder.action.is_plain() && !holder.action.is_dropped)
    }

    /// Within a layer, a name goes to its first group (`ActionMap::AddAction`). Before there were
    /// ids, a later plain action of that name took the group away (`ActionMap::_TryUpdateName`).
    fn groups(self, version: Version) -> Holders<'a> {
        let mut groups = Holders::new();
        for holder in self.top_level() {
            let Some(name) = holder.action.name.as_deref() else {
                continue;
            };
            if holder.action.is_group {
                groups.entry(name).or_insert(holder);
            } else if holder.action.is_plain() && version < Action::IDS_SINCE {
                groups.remove(name);
            }
        }
        groups
    }

    /// Within a layer, an id goes to its last action (`ActionMap::_TryUpdateActionMap`).
    fn ids(self) -> Holders<'a> {
        self.plain()
            .filter_map(|holder| Some((holder.action.id.as_deref()?, holder)))
            .collect()
    }
}

impl Merged {
    /// Settles who holds each name and id. `fragments` are in the order of loading.
    pub(super) fn add_actions(&mut self, fragments: &[ActionLayer<'_>], users: &[Action]) {
        let user = ActionLayer {
            file: None,
            actions: users,
        };
        let mut names = special_names(fragments.iter().chain([&user]), self.version);
        let mut ids = Holders::new();
        if self.version < Action::IDS_SINCE {
            // The last to come takes the name, even from the user
            // (`ActionMap::_PopulateNameMapWithStandardCommands`).
            for layer in [&user].into_iter().chain(fragments) {
                take_names(&mut names, layer.plain());
            }
        } else {
            // The first layer keeps an id (`ActionMap::_PopulateCumulativeActionMap`).
            for layer in fragments.iter().rev().chain([&user]) {
                ids.extend(layer.ids());
            }
            // Only the user's plain actions take a name from a group.
            let in_effect = user.plain().filter(|holder| match &holder.action.id {
                Some(id) => ids[id.as_str()].action.node == holder.action.node,
                None => true,
            });
            take_names(&mut names, in_effect);
        }

        for (key, holders) in [(ActionKey::Name, names), (ActionKey::Id, ids)] {
            for (text, holder) in holders {
                self.add_holder(key, text, holder);
            }
        }
        // Terminal makes up a name for an action that has none, and nothing competes for it.
        for holder in fragments.iter().flat_map(|layer| layer.top_level()) {
            if !holder.action.is_dropped && holder.action.identity(self.version).is_none() {
                self.actions.extend(holder.item);
            }
        }
        self.actions.sort_unstable();
    }

    fn add_holder(&mut self, key: ActionKey, text: &str, holder: Holder<'_>) {
        let Some(item) = holder.item else {
            return;
        };
        self.action_owners.insert((key, text.into()), item.file);
        // An empty group holds its name too, which takes the name out of the palette.
        if !holder.action.is_dropped {
            self.actions.push(item);
        }
    }
}

/// The names of groups and of repeated actions. The last layer wins, and within a layer a repeated
/// action beats a group (`ActionMap::_PopulateNameMapWithSpecialCommands`).
fn special_names<'a, 'b: 'a>(
    layers: impl Iterator<Item = &'a ActionLayer<'b>>,
    version: Version,
) -> Holders<'b> {
    let mut names = Holders::new();
    for layer in layers {
        names.extend(layer.groups(version));
        let repeated = layer
            .top_level()
            .filter(|holder| holder.action.is_repeated && !holder.action.is_group);
        take_names(&mut names, repeated);
    }
    names
}

fn take_names<'a>(names: &mut Holders<'a>, holders: impl Iterator<Item = Holder<'a>>) {
    for holder in holders {
        if let Some(name) = &holder.action.name {
            names.insert(name, holder);
        }
    }
}

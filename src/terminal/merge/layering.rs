//! The first half of a merge: gathering every profile's layers, and the schemes.
//!
//! The functions of `SettingsLoader` that are named here are in CascadiaSettingsSerialization.cpp.

use std::sync::Arc;

use super::{Merged, SchemeName, WinningScheme};
use crate::color::{Colors, Scheme, Slot};
use crate::terminal::guid::Guid;
use crate::terminal::load::{Fragment, Stub};
use crate::terminal::profile::{ItemRef, Origin, Profile, StackedLayer};
use crate::terminal::user::{User, UserProfile};
use crate::terminal::{catalog, inbox};

impl Merged {
    pub(super) fn add_user(&mut self, user: &User) {
        for profile in &user.entries {
            let placed = StackedLayer {
                origin: Origin::User,
                source: profile.source.clone(),
                layer: profile.layer.clone(),
            };
            self.add_layer(profile.guid, placed);
            if let Some(generated) = generated_layer_of(profile, user) {
                self.add_layer(profile.guid, generated);
            }
        }
        for scheme in &user.schemes {
            self.add_scheme(scheme, Origin::User);
        }
    }

    pub(super) fn add_built_in_profiles(&mut self) {
        for known in inbox::built_in_profiles() {
            let placed = StackedLayer::without_source(Origin::BuiltIn, &known.layer);
            self.add_layer(known.guid, placed);
        }
    }

    /// Adds the profiles and schemes of the fragment at the index `file` of those merged.
    pub(super) fn add_fragment(&mut self, file: usize, fragment: &Fragment) {
        for (index, stub) in fragment.stubs.iter().enumerate() {
            if !stub.is_dropped {
                self.add_stub(stub, ItemRef { file, index }, fragment);
            }
        }
        for (index, entry) in fragment.schemes.iter().enumerate() {
            if !entry.is_dropped {
                self.add_scheme(&entry.scheme, Origin::Fragment(ItemRef { file, index }));
            }
        }
    }

    /// An update reaches only a profile that exists at this moment, and never creates one
    /// (`SettingsLoader::_parseFragment`).
    fn add_stub(&mut self, stub: &Stub, item: ItemRef, fragment: &Fragment) {
        let placed = |origin| StackedLayer {
            origin,
            source: Some(fragment.source.clone()),
            layer: stub.layer.clone(),
        };
        if let Some(target) = stub.updates {
            if self.profile(target).is_some() {
                self.add_layer(target, placed(Origin::Update(item)));
            } else {
                self.missed_updates.push(item);
            }
        } else if let Some(guid) = stub.guid {
            self.add_layer(guid, placed(Origin::Fragment(item)));
        }
    }

    /// The first layer with a GUID creates the profile, which fixes its place in the menu and its
    /// source (`SettingsLoader::_addUserProfileParent`).
    fn add_layer(&mut self, guid: Guid, placed: StackedLayer) {
        let next_index = self.profiles.len();
        let index = *self.profile_index.entry(guid).or_insert(next_index);
        if index == next_index {
            let mut profile = Profile::new(guid, placed.source.clone(), self.version);
            profile.is_listed = placed.origin == Origin::User;
            self.profiles.push(profile);
        }
        self.profiles[index].layers.push(placed);
    }

    /// Adds a scheme, as `SettingsLoader::_addOrMergeUserColorScheme` does.
    ///
    /// Schemes are never layered. The first to come keeps its name, unless it is the user's: that
    /// gives way to a fragment's or a built-in one. If the user's was a mere copy, it is gone. If
    /// they changed it, it stays under another name.
    pub(super) fn add_scheme(&mut self, scheme: &Arc<Scheme>, origin: Origin) {
        let added = WinningScheme {
            scheme: scheme.clone(),
            origin,
        };
        let next_index = self.schemes.len();
        let name = SchemeName(scheme.clone());
        let index = *self.scheme_index.entry(name).or_insert(next_index);
        if index == next_index {
            self.schemes.push(added);
            return;
        }
        let holder = &mut self.schemes[index];
        let gives_way = holder.origin == Origin::User && origin != Origin::User;
        if !gives_way {
            return;
        }
        let users = std::mem::replace(holder, added).scheme;
        if !are_equivalent(&users.colors, &scheme.colors) {
            self.keep_under_another_name(Arc::unwrap_or_clone(users));
        }
    }

    /// Keeps a user's scheme as "Name (modified)", or else "Name (modified 2)" and so on.
    fn keep_under_another_name(&mut self, Scheme { name, colors }: Scheme) {
        let mut new_name = format!("{name} (modified)");
        let mut number = 1;
        while self.scheme(&new_name).is_some() {
            number += 1;
            new_name = format!("{name} (modified {number})");
        }
        self.renamed_schemes.insert(name, new_name.clone());
        let renamed = Scheme {
            name: new_name,
            colors,
        };
        self.add_scheme(&Arc::new(renamed), Origin::User);
    }
}

/// The layer that a generator gives a profile in the user's settings, if its source is a generator.
///
/// What is generated depends on the PC, so whatever the user lists counts as installed.
fn generated_layer_of(profile: &UserProfile, user: &User) -> Option<StackedLayer> {
    let source = profile.source.as_ref()?;
    if user.has_disabled(source) {
        return None;
    }
    let name = match inbox::known(profile.guid) {
        Some(known) => Some(known.name),
        None => profile.layer.text(&catalog::NAME),
    };
    let layer = inbox::generated_layer(source, name)?;
    Some(StackedLayer {
        origin: Origin::Generated,
        source: Some(source.clone()),
        layer,
    })
}

/// The cursor and the selection do not count (`ColorScheme::IsEquivalentForSettingsMergePurposes`
/// in ColorScheme.cpp).
fn are_equivalent(first: &Colors, second: &Colors) -> bool {
    let mut compared = Slot::table().chain([Slot::BACKGROUND, Slot::FOREGROUND]);
    compared.all(|slot| first[slot] == second[slot])
}

//! The second half of a merge: what Terminal settles and mends once every layer is in.
//!
//! The functions that are named here without a file are in CascadiaSettingsSerialization.cpp.

use std::sync::Arc;

use super::Merged;
use crate::terminal::guid::Guid;
use crate::terminal::layer::{Field, Focus};
use crate::terminal::profile::{Origin, Profile, StackedLayer, Status};
use crate::terminal::user::User;
use crate::terminal::value::{Value, ValueType};
use crate::terminal::{catalog, inbox};

impl Merged {
    pub(super) fn finish(&mut self, user: &User) {
        // The profiles are taken out so that they can change while the schemes are looked up.
        let mut profiles = std::mem::take(&mut self.profiles);
        for profile in &mut profiles {
            let defaults = StackedLayer::without_source(Origin::UserDefaults, &user.defaults);
            profile.layers.push(defaults);
            profile.sort_layers();
            for placed in &mut profile.layers {
                self.mend_scheme_names(placed);
            }
            mend_commandline(profile);
            profile.draw_up_shortlist();
            profile.status = status(profile, user);
        }
        self.default_profile = default_profile(&profiles, user);
        self.profiles = profiles;
    }

    /// Mends the names of schemes in one layer, which is copied only if it changes.
    ///
    /// A name follows the user's scheme that had to give it up
    /// (`SettingsLoader::RemapColorSchemeForProfile`). In the user's own profile, a name that no
    /// scheme has is cleared, so that the next layer shows
    /// (`CascadiaSettings::_validateAllSchemesExist` in CascadiaSettings.cpp).
    fn mend_scheme_names(&self, placed: &mut StackedLayer) {
        for index in 0..placed.layer.fields.len() {
            let Some(name) = scheme_name(&placed.layer.fields[index]) else {
                continue;
            };
            let mended = if let Some(new_name) = self.renamed_schemes.get(name) {
                Some(Value::Text(new_name.clone()))
            } else if placed.origin == Origin::User && self.scheme(name).is_none() {
                None
            } else {
                continue;
            };
            Arc::make_mut(&mut placed.layer).fields[index].value = mended;
        }
    }
}

fn scheme_name(field: &Field) -> Option<&str> {
    if field.setting.value_type != ValueType::SchemeName {
        return None;
    }
    field.value.as_ref()?.as_text()
}

/// Makes a built-in profile start its program by the full path, if the user's entry has the bare
/// `cmd.exe` or `powershell.exe` (`SettingsLoader::FixupUserSettings`).
///
/// The bare name is removed. If the profile would then inherit something else, as from an update,
/// the full path is written in its place.
fn mend_commandline(profile: &mut Profile) {
    let commandline = &catalog::COMMANDLINE;
    if !profile.is_listed() {
        return;
    }
    let Some(known) = inbox::known(profile.guid) else {
        return;
    };
    let Some(full_path) = known.layer.text(commandline) else {
        return;
    };
    let file_name = full_path.rsplit('\\').next().unwrap_or(full_path);
    // The top layer of a listed profile is the user's.
    let written = profile.layers[0].layer.text(commandline);
    if !written.is_some_and(|written| written.eq_ignore_ascii_case(file_name)) {
        return;
    }
    Arc::make_mut(&mut profile.layers[0].layer).clear(commandline);
    if profile.text(commandline, Focus::Focused) != full_path {
        let value = Value::Text(full_path.into());
        Arc::make_mut(&mut profile.layers[0].layer).set(commandline, value);
    }
}

fn status(profile: &Profile, user: &User) -> Status {
    if is_orphaned(profile) {
        return Status::Orphaned;
    }
    // Terminal does not add a profile for a second time (`SettingsLoader::DisableDeletedProfiles`).
    if !profile.is_listed() && user.seen.contains(&profile.guid) {
        return Status::Deleted;
    }
    if profile.value(&catalog::HIDDEN, Focus::Focused) == Some(&Value::Bool(true)) {
        return Status::Hidden;
    }
    Status::Visible
}

/// A profile with a source needs a layer from that source (the constructor of `CascadiaSettings`).
fn is_orphaned(profile: &Profile) -> bool {
    let is_from_source =
        |placed: &StackedLayer| placed.origin != Origin::User && placed.source == profile.source;
    profile.source.is_some() && !profile.layers.iter().any(is_from_source)
}

/// The profile that `defaultProfile` gives by GUID or by name, or else the first
/// (`CascadiaSettings::_resolveDefaultProfile`).
fn default_profile(profiles: &[Profile], user: &User) -> Option<Guid> {
    let mut present = profiles
        .iter()
        .filter(|profile| profile.status != Status::Orphaned);
    if let Some(wanted) = &user.default_profile {
        let wanted_guid = wanted.parse::<Guid>().ok();
        for profile in present.clone() {
            if Some(profile.guid) == wanted_guid || profile.name() == wanted {
                return Some(profile.guid);
            }
        }
    }
    present.next().map(|profile| profile.guid)
}

//! The second half of a merge: what Terminal settles and mends once every layer is in.
//!
//! The functions that are named here without a file are in CascadiaSettingsSerialization.cpp.

use std::sync::Arc;

use super::Merged;
use crate::terminal::guid::Guid;
use crate::terminal::layer::{Focus, Layer};
use crate::terminal::profile::{Origin, Profile, StackedLayer, Status};
use crate::terminal::setting::Setting;
use crate::terminal::user::User;
use crate::terminal::value::Value;
use crate::terminal::{catalog, inbox};

static SCHEME_SETTINGS: [&Setting; 2] = [&catalog::DARK_SCHEME, &catalog::LIGHT_SCHEME];

impl Merged {
    pub(super) fn finish(&mut self, user: &User) {
        let defaults = self.mended_defaults(user);
        // The profiles are taken out so that they can change while the schemes are looked up.
        let mut profiles = std::mem::take(&mut self.profiles);
        for profile in &mut profiles {
            profile.layers.push(defaults.clone());
            profile.sort_layers();
            drop_assumed_values(profile);
            self.follow_renamed_schemes(profile);
            self.clear_unknown_schemes(profile);
            mend_commandline(profile);
            profile.draw_up_shortlist();
            profile.status = status(profile, user);
        }
        self.default_profile = default_profile(&profiles, user);
        self.profiles = profiles;
    }

    /// The user's defaults follow a renamed scheme as a profile does, even if they name none and so
    /// stand for Campbell. From there the new name beats every fragment's scheme
    /// (`SettingsLoader::FixupUserSettings`).
    fn mended_defaults(&self, user: &User) -> StackedLayer {
        let defaults = StackedLayer::without_source(Origin::UserDefaults, &user.defaults);
        let mut alone = Profile::new(Guid::for_user(""), None, self.version);
        alone.layers.push(defaults);
        for focus in [Focus::Focused, Focus::Unfocused] {
            for (setting, new_name) in self.new_scheme_names(&alone, focus) {
                Arc::make_mut(&mut alone.layers[0].layer).set_in(setting, focus, new_name);
            }
        }
        alone.layers.remove(0)
    }

    /// A profile that would draw with a scheme whose name the user had to give up gets the new
    /// name, in the look that is on top (`SettingsLoader::RemapColorSchemeForProfile`).
    fn follow_renamed_schemes(&self, profile: &mut Profile) {
        if self.renamed_schemes.is_empty() {
            return;
        }
        for (setting, new_name) in self.new_scheme_names(profile, Focus::Focused) {
            users_layer(profile).set(setting, new_name);
        }
        for (setting, new_name) in self.new_scheme_names(profile, Focus::Unfocused) {
            if let Some(layer) = unfocused_layer(profile) {
                layer.set_in(setting, Focus::Unfocused, new_name);
            }
        }
    }

    /// The settings of one look that name a renamed scheme, with its new name.
    fn new_scheme_names(&self, profile: &Profile, focus: Focus) -> Vec<(&'static Setting, Value)> {
        let mut new_names = Vec::new();
        if focus == Focus::Unfocused && profile.unfocused_holder().is_none() {
            return new_names;
        }
        for setting in SCHEME_SETTINGS {
            if let Some(new_name) = self.renamed_schemes.get(profile.text(setting, focus)) {
                new_names.push((setting, Value::Text(new_name.clone())));
            }
        }
        new_names
    }

    /// A name that no scheme has is cleared from the user's own layer, so that the next layer
    /// shows, and from the unfocused look, so that the focused scheme does. In any other layer it
    /// stays (`CascadiaSettings::_validateAllSchemesExist` in CascadiaSettings.cpp).
    fn clear_unknown_schemes(&self, profile: &mut Profile) {
        for setting in SCHEME_SETTINGS {
            let is_unknown = |placed: &StackedLayer, focus| {
                let name = placed
                    .layer
                    .value_in(setting, focus)
                    .and_then(Value::as_text);
                name.is_some_and(|name| self.scheme(name).is_none())
            };
            let top = &profile.layers[0];
            if top.origin == Origin::User && is_unknown(top, Focus::Focused) {
                users_layer(profile).clear_in(setting, Focus::Focused);
            }
            let holder = profile.unfocused_holder();
            if holder.is_some_and(|holder| is_unknown(holder, Focus::Unfocused))
                && let Some(layer) = unfocused_layer(profile)
            {
                layer.clear_in(setting, Focus::Unfocused);
            }
        }
    }
}

/// What a generated profile starts depends on the PC, and is only assumed here. So it gives way to
/// what a full stub with the same GUID states, although the generator's layer ranks higher.
///
/// This follows the recorded verdicts, whose generators were stand-ins that set none of these. A
/// real generator that sets one wins.
fn drop_assumed_values(profile: &mut Profile) {
    let mut origins = profile.layers.iter().map(|placed| placed.origin);
    let Some(index) = origins.position(|origin| origin == Origin::Generated) else {
        return;
    };
    for setting in [
        &catalog::COMMANDLINE,
        &catalog::ICON,
        &catalog::STARTING_DIRECTORY,
    ] {
        let mut below = profile.layers[index + 1..].iter();
        if below.any(|placed| placed.layer.value(setting).is_some()) {
            Arc::make_mut(&mut profile.layers[index].layer).clear(setting);
        }
    }
}

/// The profile's top layer, to write into. Terminal gives one to a profile without an entry too
/// (`SettingsLoader::_addUserProfileParent`).
fn users_layer(profile: &mut Profile) -> &mut Layer {
    if profile.layers[0].origin != Origin::User {
        let empty = StackedLayer::without_source(Origin::User, &Arc::default());
        profile.layers.insert(0, empty);
    }
    Arc::make_mut(&mut profile.layers[0].layer)
}

/// The layer whose `unfocusedAppearance` is in effect, to write into.
fn unfocused_layer(profile: &mut Profile) -> Option<&mut Layer> {
    let mut layers = profile.layers.iter_mut();
    let holder = layers.find(|placed| placed.layer.has_unfocused)?;
    Some(Arc::make_mut(&mut holder.layer))
}

/// Makes a built-in profile start its program by the full path, if the user's entry has the bare
/// `cmd.exe` or `powershell.exe` (`SettingsLoader::FixupUserSettings`).
///
/// The bare name is removed. If the profile would then inherit something else, as from an update,
/// the full path is written in its place.
fn mend_commandline(profile: &mut Profile) {
    let commandline = &catalog::COMMANDLINE;
    if !profile.is_listed() || !inbox::is_built_in(profile.guid) {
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
    users_layer(profile).clear(commandline);
    if profile.text(commandline, Focus::Focused) != full_path {
        let value = Value::Text(full_path.into());
        users_layer(profile).set(commandline, value);
    }
}

fn status(profile: &Profile, user: &User) -> Status {
    if is_orphaned(profile) && !is_assumed_present(profile, user) {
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

/// If a fragment at hand defines the profile, the other source is only that app's former name.
fn is_assumed_present(profile: &Profile, user: &User) -> bool {
    let source = profile.source.as_ref();
    source.is_some_and(|source| user.assumed_sources.contains(source))
        && profile.defining_stub().is_none()
}

/// The profile that `defaultProfile` gives, even if it is orphaned, or else the first
/// (`CascadiaSettings::_resolveDefaultProfile`).
fn default_profile(profiles: &[Profile], user: &User) -> Option<Guid> {
    let wanted = user.default_profile.as_deref();
    let chosen = wanted.and_then(|wanted| Profile::called(wanted, profiles));
    chosen.or(profiles.first()).map(|profile| profile.guid)
}

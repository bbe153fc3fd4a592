//! Lays fragments over a user's settings, in the order in which Terminal does.

mod actions;
mod fixups;
mod layering;
mod scheme_name;

use std::sync::Arc;

use foldhash::{HashMap, HashMapExt};

use self::actions::ActionLayer;
use self::scheme_name::SchemeName;
use super::guid::Guid;
use super::inbox;
use super::load::{ActionKey, FragmentFile, List, Stub};
use super::menu::Menu;
use super::palette::line_with_id;
use super::profile::{ItemRef, Origin, Profile, StackedLayer, Status};
use super::user::User;
use super::version::Version;
use crate::color::{Colors, Scheme, built_in};

/// Room for the profiles or schemes that Terminal and the user bring along.
const SPARE_CAPACITY: usize = 32;

/// The scheme that holds a name, and whose it is.
#[derive(Clone, Debug)]
pub struct WinningScheme {
    pub scheme: Arc<Scheme>,
    pub origin: Origin,
}

/// What one version of Terminal holds after it has loaded one user's settings and some fragments.
///
/// The three lists merge in three ways. Profiles with one GUID become the layers of one
/// [`Profile`]. Of the schemes with one name, one wins whole. And so does one of the actions with
/// one id or name.
///
/// A merge is made anew after every edit, so it shares layers and schemes with the loaded files,
/// and copies one only to mend it. It points back at items by [`ItemRef`], which means something
/// only beside the files that it was made from.
#[derive(Debug)]
pub struct Merged {
    /// In the order of the new-tab menu, with those that the menu leaves out.
    pub profiles: Vec<Profile>,
    pub schemes: Vec<WinningScheme>,
    /// The top-level actions in effect.
    pub actions: Vec<ItemRef>,
    /// The index of the file that holds each [identity](super::load::Action::identity).
    pub action_owners: HashMap<(ActionKey, String), usize>,
    /// Updates whose target did not exist when they loaded.
    pub missed_updates: Vec<ItemRef>,
    /// The user's schemes that had to give up their names, and their new ones.
    pub renamed_schemes: HashMap<String, String>,
    pub default_profile: Option<Guid>,
    /// What the user's `newTabMenu` lists, if they have one.
    pub menu: Option<Menu>,
    pub version: Version,
    /// Where each GUID is in `profiles`.
    profile_index: HashMap<Guid, usize>,
    /// Where each name is in `schemes`.
    scheme_index: HashMap<SchemeName, usize>,
}

/// Merges `files`, which are in the order in which Terminal loads them.
///
/// The steps are those of `CascadiaSettings::LoadAll` in CascadiaSettingsSerialization.cpp. The
/// user's and the built-in profiles come first, so any update reaches them. The built-in schemes
/// come last, so a fragment's scheme takes their names.
pub fn merge(files: &[FragmentFile], user: &User, version: Version) -> Merged {
    let mut merged = Merged::with_room_for(files, version);
    merged.add_user(user);
    merged.add_built_in_profiles();
    let mut action_layers = Vec::new();
    for (index, file) in files.iter().enumerate() {
        if let Some(fragment) = file.as_loaded()
            && !user.has_disabled(&fragment.source)
        {
            merged.add_fragment(index, fragment);
            action_layers.push(ActionLayer {
                file: Some(index),
                actions: &fragment.actions,
            });
        }
    }
    merged.add_actions(&action_layers, &user.actions);
    for scheme in inbox::schemes(version) {
        merged.add_scheme(&Arc::new(scheme.clone()), Origin::BuiltIn);
    }
    merged.finish(user);
    if !user.menu.is_empty() {
        let action = |id: &str| line_with_id(id, &merged, files, user);
        merged.menu = Some(Menu::new(&user.menu, &merged.profiles, &action));
    }
    merged
}

impl Merged {
    fn with_room_for(files: &[FragmentFile], version: Version) -> Self {
        let capacity = |list| {
            let counts = files.iter().map(|file| file.fragment.count(list));
            counts.sum::<usize>() + SPARE_CAPACITY
        };
        let profile_capacity = capacity(List::Profiles);
        let scheme_capacity = capacity(List::Schemes);
        Self {
            profiles: Vec::with_capacity(profile_capacity),
            schemes: Vec::with_capacity(scheme_capacity),
            actions: Vec::new(),
            action_owners: HashMap::new(),
            missed_updates: Vec::new(),
            renamed_schemes: HashMap::new(),
            default_profile: None,
            menu: None,
            version,
            profile_index: HashMap::with_capacity(profile_capacity),
            scheme_index: HashMap::with_capacity(scheme_capacity),
        }
    }

    pub fn profile(&self, guid: Guid) -> Option<&Profile> {
        let index = *self.profile_index.get(&guid)?;
        Some(&self.profiles[index])
    }

    /// Whether the new-tab menu lists the profile, in a folder or not.
    pub fn is_in_menu(&self, profile: &Profile) -> bool {
        let menu = self.menu.as_ref();
        profile.status == Status::Visible && menu.is_none_or(|menu| menu.lists(profile.guid))
    }

    pub fn scheme(&self, name: &str) -> Option<&WinningScheme> {
        let index = *self.scheme_index.get(name)?;
        Some(&self.schemes[index])
    }

    /// The colors that Terminal draws for a profile that asks for the scheme `name`.
    pub fn colors(&self, name: &str) -> Colors {
        let name = self.renamed_schemes.get(name).map_or(name, String::as_str);
        let found = self
            .scheme(name)
            .or_else(|| self.scheme(built_in::FALLBACK));
        found.map(|found| found.scheme.colors).unwrap_or_default()
    }

    /// The profile that `stub` creates or changes, as it is without that stub. The form shows its
    /// values as the inherited ones.
    pub fn beneath(&self, stub: &Stub, item: ItemRef) -> Profile {
        // A stub without an identity still needs some GUID for its preview.
        let guid = stub.target().unwrap_or_else(|| Guid::for_user(""));
        match self.profile(guid) {
            Some(profile) => profile.without(item),
            None => self.absent_profile(guid),
        }
    }

    /// A profile that this user does not have. If it is a common one, as Ubuntu's is, it has the
    /// layer that its generator would give it.
    fn absent_profile(&self, guid: Guid) -> Profile {
        let mut profile = Profile::new(guid, None, self.version);
        if let Some(known) = inbox::known(guid) {
            let generated = StackedLayer::without_source(Origin::Generated, &known.layer);
            profile.layers.push(generated);
        }
        profile
    }

    /// The profile as it would be if Terminal took all that can be read of `stub`.
    pub fn as_designed(&self, stub: &Stub, item: ItemRef) -> Profile {
        let mut profile = self.beneath(stub, item);
        // A dropped stub may repeat another's GUID, whose layers would hide its own.
        if stub.is_dropped && !stub.is_update() {
            profile.layers.clear();
        }
        let origin = if stub.is_update() {
            Origin::Update(item)
        } else {
            Origin::Fragment(item)
        };
        profile
            .layers
            .push(StackedLayer::without_source(origin, &stub.layer));
        profile.sort_layers();
        profile
    }
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    use super::*;
    use crate::json::Json;
    use crate::terminal::{Focus, Setting, catalog};
    use crate::testing::fragment_file;

    fn merged_in(version: Version, settings: &Value, fragments: &[Value]) -> Merged {
        let load = |fragment: &Value| fragment_file(&fragment.to_string(), version);
        let files: Vec<_> = fragments.iter().map(load).collect();
        let user = User::read(&Json::read(settings.to_string()), version);
        merge(&files, &user, version)
    }

    fn merged(settings: &Value, fragments: &[Value]) -> Merged {
        merged_in(Version::default(), settings, fragments)
    }

    /// Such as "14 from userDefaults".
    fn winner(merged: &Merged, guid: Guid, setting: &Setting) -> String {
        let profile = merged.profile(guid).unwrap();
        let (value, placed) = profile.winner(setting, Focus::Focused).unwrap();
        format!("{value} from {}", placed.origin.keyword())
    }

    #[test]
    fn the_last_update_and_the_first_full_stub_win() {
        let guid = Guid::for_fragment("Acme", "A");
        let update = |title| json!({"profiles": [{"updates": guid, "tabTitle": title}]});
        let full = |size| json!({"profiles": [{"guid": guid, "historySize": size}]});
        let fragments = [
            update("too early"),
            full(1),
            update("first"),
            full(2),
            update("last"),
        ];
        let result = merged(&json!({}), &fragments);
        let winner = |setting| winner(&result, guid, setting);
        assert_eq!(winner(&catalog::TAB_TITLE), "last from update");
        assert_eq!(winner(&catalog::HISTORY_SIZE), "1 from fragment");
        assert_eq!(result.missed_updates, [ItemRef { file: 0, index: 0 }]);
    }

    #[test]
    fn the_users_defaults_lose_name_and_commandline_from_1_24() {
        let guid = Guid::for_fragment("Acme", "A");
        let settings = json!({"profiles": {"defaults": {"commandline": "mine.exe"}}});
        let fragments = [json!({"profiles": [{"name": "A", "commandline": "acme.exe"}]})];
        let commandline = |version| {
            let result = merged_in(version, &settings, &fragments);
            winner(&result, guid, &catalog::COMMANDLINE)
        };
        assert_eq!(commandline(Version::V1_23), "mine.exe from userDefaults");
        assert_eq!(commandline(Version::V1_24), "acme.exe from fragment");
    }

    #[test]
    fn terminal_mends_the_users_layers() {
        let cmd = Guid::for_generated("cmd");
        let settings = json!({
            "experimental.input.forceVT": true,
            "profiles": [{"guid": cmd, "commandline": "CMD.exe", "colorScheme": "Gone"}],
        });
        let alone = merged(&settings, &[]);
        assert_eq!(
            winner(&alone, cmd, &catalog::COMMANDLINE),
            r"%SystemRoot%\System32\cmd.exe from builtIn"
        );
        assert_eq!(
            winner(&alone, cmd, &catalog::DARK_SCHEME),
            "Campbell from builtIn"
        );
        assert_eq!(
            winner(&alone, cmd, &catalog::FORCE_VT),
            "true from userDefaults"
        );

        let update = json!({"profiles": [{"updates": cmd, "commandline": "other.exe"}]});
        let updated = merged(&settings, &[update]);
        assert_eq!(
            winner(&updated, cmd, &catalog::COMMANDLINE),
            r"%SystemRoot%\System32\cmd.exe from user"
        );
    }

    #[test]
    fn a_users_changed_copy_takes_the_next_free_name() {
        let scheme = |name: &str, colors_of| {
            let scheme = Scheme {
                name: name.into(),
                colors: built_in::colors(colors_of).unwrap(),
            };
            scheme.to_json()
        };
        let schemes = [
            scheme("Campbell", "Vintage"),
            scheme("Campbell (modified)", "CGA"),
            scheme("Vintage", "Vintage"),
        ];
        let result = merged(&json!({ "schemes": schemes }), &[]);
        assert_eq!(
            result.renamed_schemes,
            HashMap::from_iter([("Campbell".into(), "Campbell (modified 2)".into())])
        );
        assert_eq!(result.scheme("Vintage").unwrap().origin, Origin::BuiltIn);
    }

    #[test]
    fn what_an_unfocused_look_leaves_out_comes_from_its_own_layer() {
        let settings = json!({"profiles": {"defaults": {"opacity": 50}}});
        let stub = json!({"name": "A", "opacity": 90, "unfocusedAppearance": {}});
        let result = merged(&settings, &[json!({"profiles": [stub]})]);
        let profile = result.profile(Guid::for_fragment("Acme", "A")).unwrap();
        let opacity = |focus| profile.value(&catalog::OPACITY, focus).unwrap().to_string();
        assert_eq!(opacity(Focus::Focused), "50");
        assert_eq!(opacity(Focus::Unfocused), "90");
    }

    #[test]
    fn the_default_profile_is_found_by_name_or_is_the_first() {
        let default = |name| merged(&json!({"defaultProfile": name}), &[]).default_profile;
        assert_eq!(default("Command Prompt"), Some(Guid::for_generated("cmd")));
        assert_eq!(
            default("Gone"),
            Some(Guid::for_generated("Windows PowerShell"))
        );
    }

    #[test]
    fn a_deep_stack_has_the_winners_that_a_look_through_every_layer_finds() {
        let cmd = Guid::for_generated("cmd");
        let updates = [
            json!({"updates": cmd, "unfocusedAppearance": {"opacity": 7}}),
            json!({"updates": cmd, "opacity": 5}),
            json!({"updates": cmd, "opacity": null}),
            json!({"updates": cmd, "tabTitle": "A"}),
        ];
        let mut fragments = Vec::new();
        for update in updates {
            fragments.extend(std::iter::repeat_n(json!({"profiles": [update]}), 25));
        }
        let result = merged(&json!({}), &fragments);
        let deep = result.profile(cmd).unwrap();
        // Three of the updates win something, and so does the built-in layer.
        assert_eq!(deep.shortlist.len(), 4);

        let winners = |profile: &Profile| -> Vec<_> {
            profile
                .winners()
                .map(|(setting, focus, _, placed)| (focus.key_of(setting), placed.origin))
                .collect()
        };
        let without_shortlist = Profile {
            shortlist: Vec::new(),
            ..deep.clone()
        };
        assert_eq!(winners(deep), winners(&without_shortlist));
    }

    #[test]
    fn another_apps_profile_is_an_orphan_only_if_all_that_is_installed_is_known() {
        let version = Version::default();
        let entry =
            |name, source| json!({"guid": Guid::for_fragment("Acme", name), "source": source});
        let entries = [
            entry("Theirs", "Git"),
            entry("Gone", "Acme"),
            entry("A", "Acme Old"),
        ];
        let settings = Json::read(json!({ "profiles": entries }).to_string());
        let files = [fragment_file(r#"{"profiles": [{"name": "A"}]}"#, version)];
        let statuses = |user: &User| -> Vec<_> {
            let profiles = merge(&files, user, version).profiles;
            profiles[..3].iter().map(|it| it.status.keyword()).collect()
        };
        let mut user = User::read(&settings, version);
        assert_eq!(statuses(&user), ["orphaned"; 3]);
        user.assume_installed(|source| source == "Acme");
        assert_eq!(statuses(&user), ["visible", "orphaned", "orphaned"]);
    }
}
